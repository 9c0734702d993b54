// The Fourier and stability analysis of Kobayashi (1999). Angles are radians a cell, from 0 to π.
import { SharpwaveError } from '../../core/errors.js';
import {
  finite,
  isRecord,
  nonNegative,
  numberWhere,
  oneOf,
  optionsOf,
  parseOptions,
  satisfying,
} from '../../core/options.js';
import { partSchema } from '../../core/part.js';
import { cellAt } from '../../kernels/banded-plan.js';
import { bisect } from '../../math/bisect.js';
import type { Complex } from '../../math/complex.js';
import { over, plus, times } from '../../math/complex.js';
import { eigenvalues } from '../../math/eigenvalues.js';
import { invert } from '../../math/inverse.js';
import type { Scheme } from '../scheme.js';
import { faceEquations, LEAST_CELLS } from './face-system.js';
import type { Formula } from './formulas.js';
import { range } from './formulas.js';
import type { EndKind, LineMethod, ResolvedPadeOptions } from './method.js';
import { GIVEN, isCoupled, lineMethods } from './method.js';
import { accumulated, ANGLES, modifiedPowers, spectralError } from './symbols.js';

/** The step times c/h, times ν/h², and over h³ for the third derivative. Those left out are zero. */
export interface StepNumbers {
  convection?: number;
  diffusion?: number;
  dispersion?: number;
}

export interface StabilityOptions extends StepNumbers {
  /** The order of a Runge-Kutta method with as many stages, or the degree of its polynomial. By default 4. */
  order?: number;
  /** So many cells between a given value upwind and an open end or given slope. By default the line is periodic. */
  cells?: number;
}

/** The Fourier and stability analysis of one Padé scheme. */
export interface PadeAnalysis {
  /** The formulas for the value at a face and, if coupled or asked for, a derivative. Each is the sum of its terms. */
  formulas(derivative?: 1 | 2): readonly Formula[];
  /** By how much a wave of size 1 misses the formula for the value. */
  spectralError(angle: number): number;
  /** The integral of its size over the waves a cell, from 0 to 1/2. */
  readonly accumulatedError: number;
  /** Over the exact one. `direction` is the angle of the wave to the x axis of a square grid. */
  phaseSpeed(angle: number, direction?: number): number;
  groupVelocity(angle: number): number;
  /** The rate at which diffusion damps a wave, over the exact one. */
  decay(angle: number): number;
  /** The size of the sawtooth wave that an open end sends back, for a wave of frequency ω h / c up to the root of 3. */
  reflection(frequency: number): { ratio: Complex; published: Complex };
  /**
   * The eigenvalues of the operator times the step. For a speed that varies along a periodic line, give `convection`
   * alone, with its signed value at each face.
   */
  spectrum(options: Omit<StabilityOptions, 'order'> | { convection: readonly number[] }): Complex[];
  /** The largest stable value of one of the step's numbers, with the others as given. */
  stabilityLimit(of: keyof StepNumbers, options?: StabilityOptions): number;
}

const angleSchema = numberWhere('an angle from 0 to π', (angle) => angle >= 0 && angle <= Math.PI * (1 + 1e-12));
/** A dense matrix of more cells takes too long. */
const MOST_CELLS = 512;
const isDenseCount = (cells: number): boolean => Number.isInteger(cells) && cells >= LEAST_CELLS && cells <= MOST_CELLS;
const stabilitySchema = optionsOf({
  convection: nonNegative.default(0),
  diffusion: nonNegative.default(0),
  dispersion: nonNegative.default(0),
  order: oneOf(1, 2, 3, 4, 5, 6, 7, 8).default(4),
  cells: numberWhere(`a whole number from ${LEAST_CELLS} to ${MOST_CELLS}`, isDenseCount).optional(),
});
const varyingSchema = optionsOf({
  convection: satisfying<readonly number[]>(
    `an array of ${LEAST_CELLS} to ${MOST_CELLS} finite numbers`,
    (numbers) => Array.isArray(numbers) && isDenseCount(numbers.length) && Array.from(numbers).every(Number.isFinite),
  ),
});

const gainOf = (z: Complex, order: number): number =>
  Math.hypot(...range(1, order).reduceRight<Complex>((sum, power) => plus([1, 0], 1 / power, times(z, sum)), [1, 0]));

/**
 * The differences across each cell of the values and of the derivatives, as dense matrices on the means. A periodic line
 * has no `ends`. What a face holds is first multiplied by its factor.
 */
function denseDifferences(
  methods: readonly LineMethod[],
  cells: number,
  ends: readonly EndKind[] | undefined,
  factors?: readonly number[],
): number[][][] {
  const differences = [0, 1].map(() => range(0, cells).map(() => Array<number>(cells).fill(0)));
  for (const method of methods) {
    const equations = faceEquations(method, cells, ends);
    const size = equations.length;
    const placeOf = ({ face, plane }: { face: number; plane: number }): number =>
      method.interior.length > 1 ? 2 * face + plane : face;
    const [matrix, inverse] = [new Float64Array(size * size), new Float64Array(size * size)];
    equations.forEach(({ unknowns }, row) =>
      unknowns.forEach((term) => (matrix[row * size + placeOf(term)] += term.weight)),
    );
    invert(matrix, inverse, size);
    equations.forEach(({ face, plane }, row) => {
      equations.forEach(({ means }, other) => {
        for (const { cell, weight } of means) {
          const column = cellAt(cell, cells, true);
          const entry = (factors?.[face] ?? 1) * inverse[row * size + other] * weight;
          if (face > 0 || !ends) differences[plane][cellAt(face - 1, cells, true)][column] += entry;
          if (face < cells) differences[plane][face][column] -= entry;
        }
      });
    });
  }
  return differences;
}

/** Section 5. Two waves solve the interior, and the closure fixes their ratio in the last cell. */
function reflectionBy(outlet: Formula, s: number): ReturnType<PadeAnalysis['reflection']> {
  const root = Math.sqrt(3 * (3 - s * s));
  const [smooth, sawtooth] = [-root, root].map((imaginary) => {
    const inwards = over([s, -3], [-2 * s, imaginary]);
    const power = (count: number): Complex =>
      range(0, count).reduce<Complex>((product) => times(product, inwards), [1, 0]);
    const face = over([0, -s], plus([1, 0], -1, inwards));
    const sumOf = (of: 0 | 'mean'): Complex =>
      outlet.terms.reduce<Complex>(
        (sum, term) => (term.of === of ? plus(sum, term.weight, power(term.at)) : sum),
        [0, 0],
      );
    const ofFaces = plus([1, 0], -1, sumOf(0));
    return { miss: plus(sumOf('mean'), -1, times(ofFaces, face)), ofFaces };
  });
  const ratio = over(smooth.miss, plus([0, 0], -1, sawtooth.miss));
  // The paper lets each wave meet the closure on its own, which scales the ratio by this.
  return { ratio, published: times(ratio, over(sawtooth.ofFaces, smooth.ofFaces)) };
}

/** How a `padeFiniteVolume` scheme treats waves, and how long its steps may be. */
export function padeAnalysis(scheme: Scheme): PadeAnalysis {
  parseOptions('padeAnalysis', partSchema<Scheme>('scheme', 'padeFiniteVolume()'), scheme);
  const options = scheme.options as unknown as ResolvedPadeOptions;
  if (scheme.name !== 'padeFiniteVolume' || options.order === 'spectral') {
    throw new SharpwaveError(
      'INCOMPATIBLE',
      `padeAnalysis: ${scheme.description} has no fixed formulas. Use padeFiniteVolume({ order }).`,
    );
  }
  const methodsFor = (diffusion: boolean, dispersion = false, convection = true): LineMethod[] =>
    lineMethods(options, { convection, diffusion, dispersion }, 0);
  const powerOf = (methods: readonly LineMethod[], of: number, angle: number): number =>
    methods.reduce(
      (sum, { interior }) => sum + (modifiedPowers(interior, angle).find((_, n) => interior[n].of === of) ?? 0),
      0,
    );
  const [convective, diffusive] = [methodsFor(false), methodsFor(true, false, false)];
  const [value] = convective[0].interior;
  const checked = (name: string, angle: number): number => Math.max(parseOptions(name, angleSchema, angle), 1e-9);

  /** The eigenvalues, as a function of the three numbers. */
  function spectraFor({
    cells,
    ...present
  }: Required<StepNumbers> & { cells?: number }): (numbers: Required<StepNumbers>) => Complex[] {
    const needs = { convection: true, diffusion: present.diffusion > 0, dispersion: present.dispersion > 0 };
    if (needs.dispersion && (needs.diffusion || cells !== undefined)) {
      throw new SharpwaveError(
        'INCOMPATIBLE',
        'padeAnalysis: dispersion is solved only on a periodic line without diffusion. Leave one out.',
      );
    }
    const methods = lineMethods(options, { ...needs, convection: present.convection > 0 || !needs.diffusion }, 0);
    if (cells === undefined) {
      const powers = ANGLES.map((angle) => [0, 1, 2].map((of) => powerOf(methods, of, angle)));
      return ({ convection, diffusion, dispersion }) =>
        powers.map(([first, second, third]) => [-diffusion * second, dispersion * third - convection * first]);
    }
    const [first, second] = denseDifferences(methods, cells, [
      'value',
      needs.diffusion || isCoupled(options, needs) ? 'slope' : 'open',
    ]);
    return ({ convection, diffusion }) =>
      eigenvalues(first.map((row, i) => row.map((entry, j) => diffusion * second[i][j] - convection * entry)));
  }

  return {
    formulas: (derivative) =>
      methodsFor(derivative === 1, derivative === 2).flatMap(({ interior }) => structuredClone(interior)),
    spectralError: (angle) => spectralError(value, checked('spectralError', angle)),
    accumulatedError: accumulated((angle) => spectralError(value, angle), 1 / 2),
    phaseSpeed(angle, direction = 0) {
      const size = checked('phaseSpeed', angle);
      const shares = [Math.cos(parseOptions('phaseSpeed', finite, direction)), Math.sin(direction)];
      return shares.reduce((sum, share) => sum + share * powerOf(convective, 0, share * size), 0) / size;
    },
    groupVelocity(angle) {
      const at = checked('groupVelocity', angle);
      return (powerOf(convective, 0, at + 1e-5) - powerOf(convective, 0, at - 1e-5)) / 2e-5;
    },
    decay(angle) {
      const at = Math.max(checked('decay', angle), 1e-5);
      return powerOf(diffusive, 1, at) / at ** 2;
    },
    reflection(frequency) {
      parseOptions(
        'reflection',
        numberWhere('a frequency between 0 and the root of 3', (s) => s > 0 && s * s < 3),
        frequency,
      );
      const isPlain = options.order === 4 && value.terms.length === 4 && !options.explicit;
      const outlet = isPlain ? convective[0].closures('open').faces[0][0] : GIVEN;
      if (outlet !== GIVEN) return reflectionBy(outlet, frequency);
      throw new SharpwaveError(
        'INCOMPATIBLE',
        'reflection: it is known for padeFiniteVolume({ order: 4 }) alone. Use that.',
      );
    },
    spectrum(given) {
      if (isRecord(given) && Array.isArray(given.convection)) {
        const inflows = parseOptions('spectrum', varyingSchema, given).convection.map((number) => -number);
        return eigenvalues(denseDifferences(convective, inflows.length, undefined, inflows)[0]);
      }
      const numbers = parseOptions('spectrum', stabilitySchema.omit({ order: true }), given);
      return spectraFor(numbers)(numbers);
    },
    stabilityLimit(of, given = {}) {
      parseOptions('stabilityLimit', oneOf('convection', 'diffusion', 'dispersion'), of);
      const { order, ...numbers } = parseOptions('stabilityLimit', stabilitySchema, given);
      const spectrumAt = spectraFor({ ...numbers, [of]: 1 });
      const isUnstable = (trial: number): boolean =>
        spectrumAt({ ...numbers, [of]: trial }).some((z) => gainOf(z, order) > 1 + 1e-12);
      return bisect(0, 8, isUnstable, 1e-6);
    },
  };
}
