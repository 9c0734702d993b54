import { partitionOf } from '../grids/partition.js';
import type { BackendInfo } from '../kernels/kernels.js';
import type { ErrorNorms } from '../math/norms.js';
import type { RunSummary, Simulation } from '../simulation/simulation.js';
import type { Forces } from '../simulation/surface.js';

/** A finished run, as plain data. */
export interface RunReport extends RunSummary, BackendInfo {
  readonly problem: string | undefined;
  readonly equation: string;
  readonly cells: readonly number[];
  /** In a distributed run, how many blocks lie along each axis. Each has a rank, with `threads` threads. */
  readonly blocks?: readonly number[];
  readonly scheme: string;
  readonly stepper: string;
  readonly totals: Readonly<Record<string, number>>;
  /** Where the problem has a `freeStream`. */
  readonly forces?: Forces;
  readonly surface?: Readonly<Record<string, readonly number[]>>;
  /** Where the exact solution is known. */
  readonly errors?: Readonly<Record<string, ErrorNorms>>;
}

function listsOf(arrays: Record<string, Float64Array>): Record<string, number[]> {
  return Object.fromEntries(Object.entries(arrays).map(([name, values]) => [name, Array.from(values)]));
}

export function reportOf(simulation: Simulation, summary: RunSummary, caseWarnings: readonly string[] = []): RunReport {
  const { problem, equation, wholeGrid: grid, scheme, stepper } = simulation;
  const partition = partitionOf(simulation.grid);
  return {
    problem: problem.name,
    equation: equation.description,
    cells: grid.kind === 'triangles' && !grid.recipe ? [grid.size] : grid.axes.map(({ cells }) => cells),
    ...(partition && { blocks: partition.cuts.map(({ length }) => length - 1) }),
    scheme: scheme.description,
    stepper: stepper.description,
    ...simulation.backendInfo,
    ...summary,
    warnings: [...summary.warnings, ...caseWarnings],
    totals: simulation.totals(),
    ...(problem.freeStream && { forces: simulation.forces(), surface: listsOf({ ...simulation.surface() }) }),
    ...(problem.exact && { errors: simulation.errors() }),
  };
}
