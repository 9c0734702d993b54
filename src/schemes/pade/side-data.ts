// The means, over the faces of a side, of its prescribed value or slope.
import { nameOf } from '../../boundaries/conditions.js';
import { DirichletData } from '../../boundaries/dirichlet-data.js';
import type { Side } from '../../boundaries/sides.js';
import { CallSite } from '../../core/callbacks.js';
import { SharpwaveError } from '../../core/errors.js';
import type { Moment } from '../../core/moment.js';
import { createPoint } from '../../core/point.js';
import type { Model } from '../../equations/equation.js';
import { readState } from '../../equations/point-reader.js';
import type { Axis } from '../../grids/cartesian.js';
import { cellCentre, spacingAt } from '../../grids/cartesian.js';
import { gaussPoints } from '../../math/quadrature.js';

const QUADRATURE_POINTS = 4;

/** Gives one number for each line that ends on the side, in the order of `lineStarts`. A slope is per cell, upwards. */
export function sideData(
  { name, axis, outward, condition }: Side,
  axes: readonly Axis[],
  model: Model,
): (moment: Moment) => Float64Array {
  const across = axes.filter((_, other) => other !== axis);
  const lines = across.reduce((product, { cells }) => product * cells, 1);
  if (typeof condition === 'string') {
    const zeros = new Float64Array(lines);
    return () => zeros;
  }
  if (condition.name !== 'dirichlet' && condition.name !== 'neumann') {
    const remedy = "Use 'periodic', 'outflow', 'wall', dirichlet(...) or neumann(...).";
    throw new SharpwaveError(
      'INCOMPATIBLE',
      `padeFiniteVolume() has no closure for the ${nameOf(condition)} at ${name}. ${remedy}`,
    );
  }
  const [given, scale] =
    condition.name === 'dirichlet' ? [condition.state, 1] : [condition.slope, outward * axes[axis].spacing];
  const site = new CallSite(`The ${condition.name} data of ${name}`, axes);
  const point = createPoint();
  point[axes[axis].name] = outward < 0 ? axes[axis].from : axes[axis].to;
  if (typeof given !== 'function') {
    const u = new Float64Array(1);
    readState(model, site, () => given, point, 0, u);
    const constant = new Float64Array(lines).fill(scale * u[0]);
    return () => constant;
  }

  const rule = gaussPoints(QUADRATURE_POINTS);
  function meanOver(depth: number, line: number, time: number, u: Float64Array): number {
    if (depth === across.length) {
      readState(model, site, given as () => unknown, point, time, u);
      return u[0];
    }
    const along = across[depth];
    const cell = line % along.cells;
    return rule.reduce((sum, { place, weight }) => {
      point[along.name] = cellCentre(along, cell - 0.5) + (0.5 + place) * spacingAt(along, cell);
      return sum + weight * meanOver(depth + 1, Math.floor(line / along.cells), time, u);
    }, 0);
  }
  const data = new DirichletData(
    lines,
    1,
    (line, time, u) => (u[0] = scale * meanOver(0, line, time, u)),
    () => true,
  );
  return (moment) => data.statesAt(moment);
}
