// What happens to a few waves at one point.
import type { RelaxationPhysics } from '../../equations/relaxation.js';
import type { State } from '../../grids/state.js';
import { added, dot, planes, scaled, times } from '../../kernels/formulas/formula.js';
import { assigned, numbersOfCall, pointwise } from '../../kernels/formulas/pointwise.js';
import type { ShiftDomain } from '../semi-lagrangian/domain.js';

/** `to` may be `from`. */
export function transformOf(
  { kernels, layout }: ShiftDomain,
  matrix: RelaxationPhysics['toWaves'],
): (from: State, to: State) => void {
  const [given, results] = [0, 1].map((array) => planes(array, matrix.length));
  const assignments = matrix.map((row, n) => ({ to: results[n], value: dot(row, given) }));
  const run = pointwise(kernels, layout, { assignments });
  return (from, to) => {
    run([from.values, to.values]);
    to.touch();
  };
}

/** A backward Euler step of `steps` Knudsens, in place. `rates` gets Knudsen times the rate of each wave. */
export function collisionsOf(
  { kernels, layout }: ShiftDomain,
  physics: RelaxationPhysics,
): (state: State, steps: number, rates: State | undefined) => void {
  const { exchange, flux, toFields } = physics;
  const [waves, [fluxPlane], ratePlanes] = [0, 1, 2].map((array) => planes(array, exchange.length));
  const [duration] = numbersOfCall();
  const imbalance = physics.imbalance(waves, duration, fluxPlane);
  const relaxed = assigned(waves, added(waves, scaled(exchange, times(duration, imbalance))));
  const [alone, withRates, writeFirstField] = [
    relaxed,
    [...relaxed, ...assigned(ratePlanes, scaled(exchange, imbalance))],
    [{ to: fluxPlane, value: dot(toFields[0], waves) }],
  ].map((assignments) => pointwise(kernels, layout, { assignments }));
  const fluxes = kernels.allocate(flux ? layout.planeLength : 0);
  const { cells, strides } = layout;
  return ({ values }, steps, rates) => {
    if (flux) {
      writeFirstField([values, fluxes]);
      for (let row = 0; row < cells[1]; row++) {
        for (let at = row * strides[1], end = at + cells[0]; at < end; at++) fluxes[at] = flux(fluxes[at]);
      }
    }
    if (rates) withRates([values, fluxes, rates.values], steps);
    else alone([values, fluxes], steps);
  };
}
