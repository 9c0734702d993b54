import type { Command } from 'commander';

import { steppers } from '../batch/named-parts.js';
import { catalogue } from '../problems/index.js';
import { schemes } from '../schemes/registry.js';
import { printJson, printTable } from './print.js';

function list({ json }: { json?: boolean }): void {
  const problems = [...catalogue.values()].map((entry) => {
    const { grid, until } = entry();
    return {
      name: entry.id,
      summary: entry.summary,
      cells: grid.axes.map(({ cells }) => cells),
      until,
      parameters: entry.parameters,
    };
  });
  const parts = { schemes: Object.keys(schemes), steppers: Object.keys(steppers) };
  if (json) {
    printJson({ problems, ...parts });
    return;
  }

  printTable([
    ['Problem', 'Cells', 'What it is'],
    ...problems.map(({ name, cells, summary, parameters }) => [
      name,
      cells.join('x'),
      parameters.length > 0 ? `${summary} [--set ${parameters.join(', ')}]` : summary,
    ]),
  ]);
  console.log(`\nSchemes: ${parts.schemes.join(', ')}\nSteppers: ${parts.steppers.join(', ')}`);
}

export function addListCommand(program: Command): void {
  program
    .command('list')
    .description('list the problems, schemes and steppers')
    .option('--json', 'print one JSON object')
    .action(list);
}
