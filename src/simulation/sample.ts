import { periodicAxes } from '../boundaries/sides.js';
import { SharpwaveError } from '../core/errors.js';
import type { z } from '../core/options.js';
import { finite, numberWhere, optionsOf, parseOptions } from '../core/options.js';
import type { AxisName, Point } from '../core/point.js';
import { COORDINATE_NAMES, createPoint, describePoint } from '../core/point.js';
import { fieldFormula } from '../equations/fields.js';
import { isEmbedded } from '../grids/embedded.js';
import type { Grid } from '../grids/grid.js';
import type { Interpolant } from '../grids/interpolation.js';
import { interpolantOn } from '../grids/interpolation.js';
import { indexInBlock, partitionOf, wholeOf } from '../grids/partition.js';
import type { Simulation } from './simulation.js';

const pointSchemas = new WeakMap<Grid, z.ZodType<Partial<Point>>>();

/** A point handed to a callback has zeros for the axes that the grid lacks, and may be passed on as it is. */
function pointOn(grid: Grid, position: unknown, ignored: readonly { name: AxisName }[] = []): Point {
  let schema = pointSchemas.get(grid);
  if (!schema) {
    const absent = numberWhere(`left out on a ${grid.dimensions}D grid`, (value) => value === 0).optional();
    const has = (axes: readonly { name: AxisName }[], name: AxisName): boolean =>
      axes.some((axis) => axis.name === name);
    const shape = COORDINATE_NAMES.map((name): [AxisName, z.ZodType<number | undefined>] => [
      name,
      has(grid.axes, name) ? finite : has(ignored, name) ? finite.optional() : absent,
    ]);
    pointSchemas.set(grid, (schema = optionsOf(Object.fromEntries(shape))));
  }
  return Object.assign(createPoint(), parseOptions('sample', schema, position));
}

/** In a distributed run the neighbours of a point may lie in several blocks, which all tell their values. */
function interpolantAcross(grid: Grid, { sides, meshBoundary }: Simulation): Interpolant {
  const interpolate = interpolantOn(wholeOf(grid), periodicAxes(sides), 2, meshBoundary?.joins.shifts);
  const partition = partitionOf(grid);
  if (!partition) return interpolate;
  return (point, valueAt) => {
    const indices: number[] = [];
    interpolate(point, (index) => indices.push(index));
    const values = indices
      .map((index) => indexInBlock(grid, index))
      .map((own) => (own === undefined ? -Infinity : valueAt(own)));
    partition.team.max(values);
    return interpolate(point, (index) => values[indices.indexOf(index)]);
  };
}

function pointReader({ model, integrator }: Simulation, name: string): (index: number) => number {
  const [formula, u] = [fieldFormula(model, name), new Float64Array(model.fields.length)];
  return (index) => {
    integrator.state.readPoint(index, u);
    return formula(u);
  };
}

/** A derived field is formed at the neighbours and then interpolated, so that a sample lies on the field's graph. */
export function sampleOf(simulation: Simulation, name: string, position: unknown): number {
  const { grid, model } = simulation;
  const field = simulation.spaceView && !model.fields.includes(name) ? simulation.field(name) : undefined;
  if (field && grid.space !== grid) {
    return interpolantAcross(grid.space, simulation)(pointOn(grid.space, position, grid.axes), (index) => field[index]);
  }
  const point = pointOn(grid, position);
  const interpolate = interpolantAcross(grid, simulation);
  const value = interpolate(point, field ? (index) => field[index] : pointReader(simulation, name));
  if (!isEmbedded(grid)) return value;
  // Fields are zero outside the domain, so this leaves the neighbours inside to share the whole weight.
  const weight = interpolate(point, (index) => grid.mask[index]);
  if (weight > 0 && grid.isInside?.(point)) return value / weight;
  const cause = `${describePoint(point, grid.axes)} lies outside the embedded domain, or far from its points`;
  throw new SharpwaveError('OUT_OF_RANGE', `sample: ${cause}. Choose a point where the level set is negative.`);
}
