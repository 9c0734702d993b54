// The longest stable step, by von Neumann's analysis of the linear quadrature on a periodic grid.
import { grid } from '../../grids/cartesian.js';
import { layoutOf } from '../../grids/layout.js';
import { State } from '../../grids/state.js';
import { CELL } from '../../kernels/convolution-plan.js';
import type { Complex } from '../../math/complex.js';
import { plus, times } from '../../math/complex.js';
import type { Stepper } from '../../steppers/stepper.js';
import type { Method } from './method.js';
import type { Stencil } from './weights.js';
import { CellRule } from './weights.js';

/** One derivative in an equation. A first derivative is taken upwind, and its coefficient is the speed. */
export interface Derivative {
  readonly rank: 1 | 2;
  readonly coefficient: number;
  readonly spacing: number;
  readonly stencil: Stencil;
  alphaFor(step: number): number;
}

/** Slower growth than this would take a million steps to show. */
const MOST_GAIN = 1 + 1e-6;
const [LEAST_CFL, MOST_CFL, MODES, MOST_STAGES] = [0.01, 1000, 160, 16];

const wave = (size: number, angle: number): Complex => [size * Math.cos(angle), size * Math.sin(angle)];

/** What a step multiplies a mode by, as a polynomial in dt times its rate. The stepper works it out on coefficients. */
function growthPolynomial(stepper: Stepper): Float64Array {
  const layout = layoutOf(grid({ x: { from: 0, to: 1, cells: MOST_STAGES } }), 0);
  const integrator = stepper.bind({
    courantLimit: Infinity,
    isReversible: false,
    createState: () => new State(layout, 1, new Float64Array(layout.planeLength)),
    inspect: () => undefined,
    rate: () => 0,
    stage({ input: { values: input }, base: { values: base }, output, weight, dt }) {
      output.values.set(input.map((term, n) => base[n] + weight * (term + (n > 0 ? dt * input[n - 1] : 0) - base[n])));
      return undefined;
    },
  });
  integrator.state.values[0] = 1;
  integrator.attempt(0, 1, Infinity);
  return integrator.state.values;
}

/** What the sum of the terms multiplies the mode of this angle by. */
function sumSymbol(row: Float64Array, angle: number, rank: number, { order, damping }: Method): Complex {
  const bend = -4 * Math.sin(angle / 2) ** 2;
  let cell = times([row[CELL.chord], 0], plus([1, 0], -1, wave(1, -angle)));
  for (let k = 0; k < 4; k++) cell = plus(cell, row[CELL.linear + k], wave(bend, (k - 2) * angle));
  const [real, imaginary] = plus([1, 0], -1, wave(row[CELL.decay], -angle));
  const size = real * real + imaginary * imaginary;
  const forward = times(cell, [real / size, -imaginary / size]);
  const first: Complex = rank === 1 ? forward : [forward[0], 0];
  if (order === 1) return first;
  const last = order === 2 ? ([0, 0] as const) : plus(first, 1, [rank === 1 && damping ? -forward[0] : 0, 0]);
  return plus(first, 1, times(times(first, first), plus([1, 0], 1, last)));
}

/** The CFL number up to which no mode grows, where a step's CFL number is its size times `rate`. */
export function courantLimitOf(
  derivatives: readonly Derivative[],
  rate: number,
  timeRank: 1 | 2,
  method: Method,
  stepper: Stepper,
): number {
  const growth = growthPolynomial(stepper);
  const parts = derivatives.map((part) => ({
    part,
    rule: new CellRule(part.stencil),
    row: new Float64Array(CELL.length),
  }));
  const isStable = (courant: number): boolean => {
    const step = courant / rate;
    for (const { part, rule, row } of parts) rule.write(part.alphaFor(step) * part.spacing, row, 0);
    for (let mode = 0; mode < MODES; mode++) {
      const angle = Math.PI * 1e-5 ** ((mode / MODES) ** 2);
      let z: Complex = [0, 0];
      for (const { part, row } of parts) {
        const scale = -(step ** timeRank) * part.coefficient * part.alphaFor(step) ** part.rank;
        z = plus(z, scale, sumSymbol(row, angle, part.rank, method));
      }
      const exponent: Complex = timeRank === 1 ? z : [0, Math.sqrt(Math.abs(z[0]))];
      const gain = growth.reduceRight<Complex>((value, term) => plus(times(value, exponent), term, [1, 0]), [0, 0]);
      if (Math.hypot(...gain) > MOST_GAIN) return false;
    }
    return true;
  };
  if (!isStable(LEAST_CFL)) return 0;
  let stable = LEAST_CFL;
  for (const factor of [1.5, 1.05, 1.005]) {
    while (isStable(stable * factor)) if ((stable *= factor) > MOST_CFL) return Infinity;
  }
  return Number(stable.toPrecision(2));
}
