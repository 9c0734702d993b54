import { periodicAxes } from '../boundaries/sides.js';
import { SharpwaveError } from '../core/errors.js';
import { isRecord, optionsOf, parseOptions, positive, satisfying } from '../core/options.js';
import { brief } from '../core/text.js';
import { refuseBlock } from '../grids/partition.js';
import { distancesOf } from '../schemes/hamilton-jacobi/signed-distance.js';
import type { Simulation } from './simulation.js';

/** Options of `reinitialise`. */
export interface ReinitialiseOptions {
  /** Distances are cut off at this magnitude, which saves finding those beyond it. */
  band?: number;
}

const simulationSchema = satisfying('a simulation', (value) => isRecord(value) && isRecord(value.integrator));
const schema = optionsOf({ band: positive.optional() }).default({});

/** Replaces `phi` by the signed distance to its zero contour. Call it between runs, or from an observer. */
export function reinitialise(simulation: Simulation<'phi'>, options?: ReinitialiseOptions): void {
  parseOptions('reinitialise', simulationSchema, simulation);
  const { band } = parseOptions('reinitialise', schema, options);
  const { grid, model, sides, equation, integrator, progress } = simulation;
  if (model.physics.law !== 'hamilton-jacobi') {
    const remedy = "Use hamiltonJacobi(), or signedDistance from 'sharpwave/operators' on a field.";
    throw new SharpwaveError('INCOMPATIBLE', `reinitialise: ${equation.name}() has no level set. ${remedy}`);
  }
  if (grid.kind !== 'cartesian') {
    throw new SharpwaveError('INCOMPATIBLE', `reinitialise: the grid is ${grid.kind}. Use one with even spacings.`);
  }
  refuseBlock('reinitialise', grid, 'Leave it out, or run in one process');
  const distances = distancesOf(simulation.field('phi'), grid, periodicAxes(sides), band);
  if (distances) integrator.state.writeRange(0, 0, distances);
  else
    progress.warn('reinitialise', `At t = ${brief(simulation.time)} phi had no zero contour, so reinitialise left it.`);
}
