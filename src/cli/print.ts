import type { RunReport } from '../batch/report.js';
import { brief } from '../core/text.js';
import { fallbackWarning } from '../kernels/backend.js';
import type { BackendInfo } from '../kernels/kernels.js';

export function printJson(value: unknown): void {
  console.log(JSON.stringify(value));
}

/** Prints rows with their columns aligned. */
export function printTable(rows: readonly (readonly string[])[]): void {
  const width = (column: number): number =>
    Math.max(...rows.map((row) => (column < row.length - 1 ? row[column].length : 0)));
  for (const row of rows)
    console.log(
      row
        .map((cell, column) => cell.padEnd(width(column)))
        .join('  ')
        .trimEnd(),
    );
}

export function describeBackend({ backend, simd, threads }: BackendInfo): string {
  return backend === 'native' ? `native, ${simd}, ${threads} thread${threads === 1 ? '' : 's'}` : backend;
}

export function printWarnings(warnings: readonly string[]): void {
  // Node has already printed the one about the backend.
  for (const warning of warnings) if (warning !== fallbackWarning()) console.error(`sharpwave: warning: ${warning}`);
}

function listed<Value>(values: Readonly<Record<string, Value>>, format: (value: Value) => string): string {
  return Object.entries(values)
    .map(([name, value]) => `${name} ${format(value)}`)
    .join(', ');
}

export function printReport(report: RunReport, files: readonly string[], moreRows: readonly string[][] = []): void {
  printTable([
    [
      'Problem',
      `${report.problem ? `${report.problem}: ` : ''}${report.equation} on ${report.cells.join(' x ')} cells`,
    ],
    ['Scheme', `${report.scheme}, ${report.stepper}`],
    ['Backend', describeBackend(report)],
    ...(report.blocks
      ? [['Ranks', `${report.blocks.reduce((a, b) => a * b)}, as ${report.blocks.join(' x ')} blocks`]]
      : []),
    ['Reached', `t = ${brief(report.time)} in ${report.steps} steps and ${report.seconds.toPrecision(3)} s`],
    ...moreRows,
    ['Repairs', listed(report.repairsByKind, String) || 'none'],
    ['Totals', listed(report.totals, brief)],
    ...(report.forces ? [['Forces', listed({ ...report.forces }, brief)]] : []),
    ...(report.errors ? [['Mean errors', listed(report.errors, ({ l1 }) => l1.toExponential(2))]] : []),
    ...files.map((file) => ['Wrote', file]),
  ]);
}
