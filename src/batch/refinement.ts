// One case on a series of grids, from coarse to fine.
import { SharpwaveError } from '../core/errors.js';
import { latticeOf } from '../grids/interpolation.js';
import type { Cells } from '../problems/entry.js';
import type { Problem } from '../simulation/problem.js';
import type { Simulation } from '../simulation/simulation.js';
import type { Case, LoadedCase, CaseParameters } from './case.js';
import { loadCase } from './case.js';

export interface Level extends LoadedCase {
  readonly cells: readonly number[];
  /** Relative to the coarsest grid: the geometric mean over the axes that are refined. */
  readonly spacing: number;
}

function cellsOf({ problem }: LoadedCase): number[] {
  return latticeOf(problem.grid).map(({ points }) => points.length);
}

function intervalsOf({ problem }: LoadedCase): number {
  return problem.grid.axes.reduce(
    (product, { cells, centring }) => product * (centring === 'node' ? cells - 1 : cells),
    1,
  );
}

/** Two halvings of the case's own grid, or doublings where that would leave it too coarse to tell anything. */
async function usualSeries(target: Case, parameters: CaseParameters): Promise<number[]> {
  const [own] = cellsOf(await loadCase(target, parameters));
  const coarsest = Math.max(Math.round(own / 4), 10);
  return [coarsest, 2 * coarsest, 4 * coarsest];
}

export async function loadLevels(
  target: Case,
  parameters: CaseParameters,
  series?: readonly Cells[],
): Promise<Level[]> {
  const loaded: LoadedCase[] = [];
  for (const cells of series ?? (await usualSeries(target, parameters))) {
    loaded.push(await loadCase(target, { ...parameters, cells }));
  }
  loaded.sort((a, b) => a.problem.grid.size - b.problem.grid.size);
  const counts = loaded.map(cellsOf);
  const [coarsest, finest] = [counts[0], counts[counts.length - 1]];
  const refinedAxes = finest.filter((count, axis) => count !== coarsest[axis]).length;

  return loaded.map((level, index) => {
    const cells = counts[index];
    if (index > 0) {
      const before = counts[index - 1];
      if (cells.some((count, axis) => count < before[axis]) || cells.join() === before.join()) {
        const cause = `${cells.join('x')} cells do not refine ${before.join('x')}`;
        throw new SharpwaveError('INVALID_OPTION', `converge: ${cause}. Give each grid once, and coarsen no axis.`);
      }
      if (level.problem.until !== loaded[0].problem.until) {
        throw new SharpwaveError('INCOMPATIBLE', 'converge: until differs between the grids. Give them the same one.');
      }
    }
    return { ...level, cells, spacing: (intervalsOf(loaded[0]) / intervalsOf(level)) ** (1 / refinedAxes) };
  });
}

/** Gives each level the coarsest one's step, times its relative spacing to the `power`. */
export function stepScaler(coarsest: Simulation, power: number | undefined): (level: Level) => Problem {
  if (power === undefined) return ({ problem }) => problem;
  const { stepRule } = coarsest;
  if ('cfl' in stepRule) {
    return ({ problem, spacing }) => ({ ...problem, dt: undefined, cfl: stepRule.cfl * spacing ** (power - 1) });
  }
  const { dt } = coarsest.problem;
  if (typeof dt === 'number')
    return ({ problem, spacing }) => ({ ...problem, cfl: undefined, dt: dt * spacing ** power });
  const remedy = 'Give cfl or a number for dt, or scale the step in that function.';
  throw new SharpwaveError('INCOMPATIBLE', `converge: stepPower cannot scale a dt that is a function. ${remedy}`);
}
