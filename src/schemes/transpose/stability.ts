// The longest stable shift, by von Neumann's analysis of the linear quadrature.
import { CELL } from '../../kernels/convolution-plan.js';
import { MOST_STAGES } from '../../kernels/transpose-plan.js';
import type { CellRule } from '../convolution/weights.js';
import type { Tableau } from './tableaus.js';
import { mixOf } from './tableaus.js';

/** Slower growth than this would take a million steps to show. */
const MOST_GAIN = 1 + 1e-6;
const [LEAST_CFL, MOST_CFL, MODES] = [0.5, 1000, 96];

/** What D multiplies the wave of this angle by. */
function symbolOf(row: Float64Array, angle: number): [number, number] {
  const [cos, sin] = [Math.cos(angle), Math.sin(angle)];
  let [real, imaginary] = [row[CELL.chord] * (1 - cos), row[CELL.chord] * sin];
  for (let k = 0; k < 4; k++) {
    const bend = row[CELL.linear + k] * 2 * (cos - 1);
    real += bend * Math.cos((k - 2) * angle);
    imaginary += bend * Math.sin((k - 2) * angle);
  }
  const [p, q] = [1 - row[CELL.decay] * cos, row[CELL.decay] * sin];
  return [(real * p + imaginary * q) / (p * p + q * q), (imaginary * p - real * q) / (p * p + q * q)];
}

function isStable(rule: CellRule, tableau: Tableau, courant: number): boolean {
  const mix = mixOf(tableau);
  const rows = tableau.a.map((entries, stage) => {
    const row = new Float64Array(CELL.length);
    rule.write(1 / (entries[stage] * courant), row, 0);
    return row;
  });
  for (let mode = 1; mode <= MODES; mode++) {
    const changes: [number, number][] = [];
    let [real, imaginary] = [1, 0];
    rows.forEach((row, stage) => {
      // Long waves grow first, so the modes crowd there.
      const [p, q] = symbolOf(row, Math.PI * (mode / MODES) ** 2);
      changes.push([p * real - q * imaginary, p * imaginary + q * real]);
      real = changes.reduce((sum, change, k) => sum - mix[stage * MOST_STAGES + k] * change[0], 1);
      imaginary = changes.reduce((sum, change, k) => sum - mix[stage * MOST_STAGES + k] * change[1], 0);
    });
    if (Math.hypot(real, imaginary) > MOST_GAIN) return false;
  }
  return true;
}

/** In cells, rounded down to hundredths. It is infinite where no shift makes a wave grow. */
export function courantLimitOf(rule: CellRule, tableau: Tableau): number {
  let [stable, unstable] = [0, LEAST_CFL];
  for (; isStable(rule, tableau, unstable); unstable *= 2) {
    stable = unstable;
    if (stable > MOST_CFL) return Infinity;
  }
  while (unstable - stable > 1e-3) {
    const middle = (stable + unstable) / 2;
    if (isStable(rule, tableau, middle)) stable = middle;
    else unstable = middle;
  }
  return Math.floor(100 * stable) / 100;
}
