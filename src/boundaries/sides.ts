import { SharpwaveError } from '../core/errors.js';
import { isRecord } from '../core/options.js';
import { isVelocity } from '../core/point.js';
import { suggestName } from '../core/text.js';
import { isEmbedded } from '../grids/embedded.js';
import type { Grid } from '../grids/grid.js';
import type { BoundaryCondition, SideName } from './conditions.js';
import { checkCondition, isConditionObject } from './conditions.js';

/** One side of a structured grid, with the condition that holds there. */
export interface Side {
  readonly name: SideName;
  readonly axis: number;
  /** -1 at the low end of the axis, 1 at the high end. */
  readonly outward: -1 | 1;
  readonly condition: BoundaryCondition;
  /** Around an embedded domain, which need not reach it, a side may have been given no condition. */
  readonly isUnset?: boolean;
  /** Beyond it lies another block of the grid. The condition is then that of the whole grid's side. */
  readonly isShared?: boolean;
}

/** Whether each axis is periodic. */
export function periodicAxes(sides: readonly Side[]): boolean[] {
  return sides.filter(({ outward }) => outward < 0).map(({ condition }) => condition === 'periodic');
}

/** Checks a problem's `boundary`, and returns the sides in the order xMin, xMax, yMin and so on. */
export function resolveSides(grid: Grid, boundary: unknown): Side[] {
  const byName = isRecord(boundary) && !isConditionObject(boundary) ? boundary : undefined;
  const known = grid.axes.flatMap(({ name }) => [name, `${name}Min`, `${name}Max`]);
  if (isEmbedded(grid)) known.push('embedded');
  const unknown = Object.keys(byName ?? {}).find((key) => !known.includes(key));
  if (unknown !== undefined) {
    const remedy = suggestName(unknown, known);
    throw new SharpwaveError('INVALID_OPTION', `boundary: the grid has no axis or side '${unknown}'. ${remedy}`);
  }

  return grid.axes.flatMap(({ name: axisName, cells, span }, axis) => {
    const [low, high] = ([-1, 1] as const).map((outward): Side => {
      const name: SideName = `${axisName}${outward < 0 ? 'Min' : 'Max'}`;
      const given = byName ? (byName[name] ?? byName[axisName]) : isVelocity({ name: axisName }) ? undefined : boundary;
      // What leaves through one end of a velocity axis comes back through the other, so no mass is lost.
      if (given === undefined && isVelocity({ name: axisName })) return { name, axis, outward, condition: 'periodic' };
      if (given === undefined && isEmbedded(grid)) return { name, axis, outward, condition: 'outflow', isUnset: true };
      if (given === undefined) {
        throw new SharpwaveError('INVALID_OPTION', `boundary: ${name} has no condition. Set ${name} or ${axisName}.`);
      }
      return { name, axis, outward, condition: checkCondition(byName ? `boundary.${name}` : 'boundary', given) };
    });
    if ((low.condition === 'periodic') !== (high.condition === 'periodic')) {
      const cause = `only one of ${low.name} and ${high.name} is periodic`;
      throw new SharpwaveError('INCOMPATIBLE', `boundary: ${cause}. Make both periodic, or neither.`);
    }
    if (!span) return [low, high];
    const isPeriodic = low.condition === 'periodic';
    return [
      { ...low, isShared: isPeriodic || span.first > 0 },
      { ...high, isShared: isPeriodic || span.first + cells < span.whole.cells },
    ];
  });
}

/** The condition on the edge of an embedded domain, if there is one. */
export function resolveEmbedded(grid: Grid, boundary: unknown): BoundaryCondition | undefined {
  const given = isRecord(boundary) && !isConditionObject(boundary) ? boundary.embedded : boundary;
  return isEmbedded(grid) && given !== undefined ? checkCondition('boundary.embedded', given) : undefined;
}
