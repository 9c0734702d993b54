import { periodicAxes } from '../boundaries/sides.js';
import { CallSite } from '../core/callbacks.js';
import { SharpwaveError } from '../core/errors.js';
import type { Point } from '../core/point.js';
import { createPoint } from '../core/point.js';
import { show } from '../core/text.js';
import type { PointValues } from '../equations/equation.js';
import { readState } from '../equations/point-reader.js';
import type { FieldReader } from '../grids/cell-averages.js';
import { averaging } from '../grids/cell-averages.js';
import { isInDomain } from '../grids/embedded.js';
import type { Grid } from '../grids/grid.js';
import { indexInWhole, refuseBlock, wholeOf } from '../grids/partition.js';
import type { Discretisation, SpaceStates } from '../schemes/scheme.js';
import { placeRows, placeSolution } from './placement.js';
import type { Simulation } from './simulation.js';
import type { StoredData } from './stored-data.js';
import { isCsv, isInterpolated, isStoredData } from './stored-data.js';
import { storedFields } from './stored-fields.js';

/**
 * A function of the point; named arrays in the order of a field, where a number stands for a uniform array; or a CSV
 * file, a snapshot or another simulation.
 */
export type Initial<Field extends string = string> =
  | ((point: Point, time: number) => PointValues<Field>)
  | Readonly<Partial<Record<Field, ArrayLike<number> | number>>>
  | StoredData;

/** Returns a function that gathers the values of the point with an index. On a block, arrays may cover it or the whole. */
function columnReader(arrays: Readonly<Record<string, unknown>>, grid: Grid): (index: number) => unknown {
  const { size } = wholeOf(grid);
  const values: Record<string, unknown> = { ...arrays };
  const columns = Object.entries(arrays)
    .filter(([, column]) => typeof column !== 'number')
    .map(([name, column]): [string, ArrayLike<unknown>] => {
      const length = (column as Partial<ArrayLike<unknown>> | null | undefined)?.length;
      if (length === size || length === grid.size) return [name, column as ArrayLike<unknown>];
      const found = typeof column === 'object' && length !== undefined ? `it has ${length}` : `got ${show(column)}`;
      throw new SharpwaveError(
        'INVALID_DATA',
        `initial.${name} must have one number for each of ${size} points, but ${found}.`,
      );
    });
  return (index) => {
    for (const [name, column] of columns)
      values[name] = column[column.length === grid.size ? index : indexInWhole(grid, index)];
    return values;
  };
}

function storedArrays(stored: StoredData, { grid, model, sides, progress }: Simulation): Record<string, Float64Array> {
  const data = isInterpolated(stored) ? stored.source : stored;
  if (!isCsv(data)) refuseBlock('initial', data.grid);
  if (!isInterpolated(stored)) {
    const remedy = 'Use restore or `sharpwave resume` for a snapshot, and interpolated(data) or --interpolate for data';
    refuseBlock('initial', grid, `${remedy} that each rank can hold`);
  }
  const target = { grid, isPeriodic: periodicAxes(sides), mayInterpolate: isInterpolated(stored) };
  const place = isCsv(data) ? placeRows(data, target) : placeSolution(data, target);
  const { conserved, warnings } = storedFields(data, model, grid);
  for (const warning of warnings) progress.warn(warning, warning);
  return Object.fromEntries(model.fields.map((name, field) => [name, place(conserved[field])]));
}

/** Returns false, having written nothing, for a state that is given on the whole of phase space. */
function fillOverSpace(initial: Exclude<Initial, StoredData>, grid: Grid, states: SpaceStates): boolean {
  const { space } = grid;
  const site = new CallSite('The initial state', space.axes);
  const point = grid.locate(0, createPoint());
  const call = (stateAt: (point: Point, time: number) => unknown): unknown => {
    try {
      return stateAt(point, 0);
    } catch (error) {
      throw site.threw(error, point, 0);
    }
  };
  if (!states.accepts(typeof initial === 'function' ? call(initial) : initial)) return false;
  const valuesAt = typeof initial === 'function' ? () => call(initial) : columnReader(initial, space);
  for (let index = 0; index < space.size; index++) {
    grid.locate(index, point);
    const complaint = states.write(index, valuesAt(index));
    if (complaint !== undefined) throw site.invalid(complaint, point, 0);
  }
  return true;
}

export function fillInitial(simulation: Simulation, { quadraturePoints, spaceStates }: Discretisation): void {
  const { grid, model, problem } = simulation;
  const { state } = simulation.integrator;
  const initial = isStoredData(problem.initial) ? storedArrays(problem.initial, simulation) : problem.initial;
  if (spaceStates && fillOverSpace(initial, grid, spaceStates)) return;
  let index = 0;
  const gather = typeof initial === 'function' ? undefined : columnReader(initial, grid);
  const stateAt = typeof initial === 'function' ? initial : () => gather?.(index);
  const site = new CallSite('The initial state', grid.axes);
  const point = createPoint();
  const u = new Float64Array(model.fields.length);
  const readPoint: FieldReader = (at, time, into) => readState(model, site, stateAt, at, time, into);
  const read = gather ? readPoint : averaging(readPoint, grid, u.length, quadraturePoints);
  for (; index < grid.size; index++) {
    if (!isInDomain(grid, index)) continue;
    read(grid.locate(index, point), 0, u, index);
    state.writePoint(index, u);
  }
}
