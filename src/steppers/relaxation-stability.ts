// Von Neumann analysis of a DIRK step on the two-velocity model: Li, Qiu and Russo, (3.19) to (3.28).
import { finite, nonNegative, oneOf, optionsOf, parseOptions } from '../core/options.js';
import type { Complex } from '../math/complex.js';
import { plus, times } from '../math/complex.js';
import { lagrangeWeights } from '../math/lagrange.js';
import type { Tableau, TableauName } from './tableaus.js';
import { stageTimes, tableauOf, tableauSchema } from './tableaus.js';

type Pair = readonly [Complex, Complex];

/** Options of `relaxationStability`. */
export interface RelaxationStabilityOptions {
  /** As for `relaxationDirk`. */
  tableau?: TableauName | Tableau;
  cfl: number;
  /** The step over the relaxation time. By default 1e12, the fluid limit. */
  stiffness?: number;
  /** Of the linear shift, by default 5. */
  shiftOrder?: 1 | 3 | 5 | 7;
}

/** The von Neumann analysis that `relaxationStability` gives. */
export interface RelaxationStability {
  /** The largest over all waves. Above 1, the step is unstable. */
  readonly spectralRadius: number;
  /** The wave that has it, in radians a cell. */
  readonly angle: number;
  /** The amplification matrix of a wave, row by row: it multiplies the rightward and leftward amplitudes. */
  matrixAt(angle: number): readonly (readonly Complex[])[];
  spectralRadiusAt(angle: number): number;
}

const ANGLES = 256;

/** What a shift by so many cells does to a wave. With linear weights it is Lagrange interpolation. */
function shiftSymbol(cells: number, order: number): (angle: number, waves: Pair) => Pair {
  const first = Math.floor(cells) - (order - 1) / 2;
  const weights = lagrangeWeights(order + 1, cells - first);
  return (angle, [rightward, leftward]) => {
    const gain = weights.reduce<Complex>(
      (sum, weight, n) => plus(sum, weight, [Math.cos((first + n) * angle), -Math.sin((first + n) * angle)]),
      [0, 0],
    );
    return [times(gain, rightward), times([gain[0], -gain[1]], leftward)];
  };
}

function radiusOf([[a, b], [c, d]]: readonly (readonly Complex[])[]): number {
  const [sum, difference] = [plus(a, 1, d), plus(a, -1, d)];
  const square = plus(times(difference, difference), 4, times(b, c));
  const [size, turn] = [Math.sqrt(Math.hypot(...square)), Math.atan2(square[1], square[0]) / 2];
  const root: Complex = [size * Math.cos(turn), size * Math.sin(turn)];
  return Math.max(Math.hypot(...plus(sum, 1, root)), Math.hypot(...plus(sum, -1, root))) / 2;
}

export function stabilityOf(tableau: Tableau, cfl: number, stiffness: number, order: number): RelaxationStability {
  const c = stageTimes(tableau);
  const shifts = c.map((own, stage) => [0, ...c.slice(0, stage)].map((from) => shiftSymbol((own - from) * cfl, order)));

  function step(angle: number, start: Pair): Pair {
    const rates: Pair[] = [];
    let waves = start;
    tableau.forEach((row, stage) => {
      waves = shifts[stage][0](angle, start);
      const add = (weight: number, [right, left]: Pair): Pair => [
        plus(waves[0], weight, right),
        plus(waves[1], weight, left),
      ];
      rates.forEach((rate, earlier) => (waves = add(row[earlier], shifts[stage][earlier + 1](angle, rate))));
      const gap = plus(waves[1], -1, waves[0]);
      const share = stiffness / (2 * (1 + row[stage] * stiffness));
      rates.push([plus([0, 0], share, gap), plus([0, 0], -share, gap)]);
      waves = add(row[stage], rates[stage]);
    });
    return waves;
  }

  function matrixAt(angle: number): Complex[][] {
    const [one, zero]: Complex[] = [
      [1, 0],
      [0, 0],
    ];
    const columns = [step(angle, [one, zero]), step(angle, [zero, one])];
    return [0, 1].map((row) => columns.map((column) => column[row]));
  }

  const radii = Array.from({ length: ANGLES + 1 }, (_, n) => radiusOf(matrixAt((Math.PI * n) / ANGLES)));
  const spectralRadius = Math.max(...radii);
  return {
    spectralRadius,
    angle: (Math.PI * radii.indexOf(spectralRadius)) / ANGLES,
    matrixAt: (angle) => matrixAt(parseOptions('matrixAt', finite, angle)),
    spectralRadiusAt: (angle) => radiusOf(matrixAt(parseOptions('spectralRadiusAt', finite, angle))),
  };
}

const schema = optionsOf({
  tableau: tableauSchema.default('sdirk2'),
  cfl: nonNegative,
  stiffness: nonNegative.default(1e12),
  shiftOrder: oneOf(1, 3, 5, 7).default(5),
});

/** How a step of `relaxationDirk` amplifies the waves of `twoVelocity`, where the shift has linear weights. */
export function relaxationStability(options: RelaxationStabilityOptions): RelaxationStability {
  const { tableau, cfl, stiffness, shiftOrder } = parseOptions('relaxationStability', schema, options);
  return stabilityOf(tableauOf(tableau), cfl, stiffness, shiftOrder);
}
