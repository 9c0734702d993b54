// The field of a charge density: div E = density - background, with E = -grad phi.
import { SharpwaveError } from '../../core/errors.js';
import { oneOf } from '../../core/options.js';
import type { Axis, CartesianGrid } from '../../grids/cartesian.js';
import { indexInWhole, teamOf } from '../../grids/partition.js';
import { FourierTransform, transformAll, waveNumber } from '../../math/fourier.js';

export interface PoissonOptions {
  /** The order of the Laplacian on a periodic grid. By default it is exact for every wave. */
  poisson?: 'spectral' | 2 | 4;
  /** The order of the central difference that gives the field. By default that of `poisson`. */
  gradient?: 'spectral' | 2 | 4 | 6 | 8;
}

export const poissonShape = {
  poisson: oneOf('spectral', 2, 4).optional(),
  gradient: oneOf('spectral', 2, 4, 6, 8).optional(),
};

/** Fills one array for each axis. */
export type FieldSolver = (density: Float64Array, field: readonly Float64Array[]) => void;

const FIRST_DIFFERENCES = {
  2: [1 / 2],
  4: [2 / 3, -1 / 12],
  6: [3 / 4, -3 / 20, 1 / 60],
  8: [4 / 5, -1 / 5, 4 / 105, -1 / 280],
};
const SECOND_DIFFERENCES = { 2: [1], 4: [4 / 3, -1 / 12] };

/** What the two operators multiply each wave of an axis by. Dividing by a stencil's symbol solves its cyclic system. */
function symbolsOf(
  { cells, spacing }: Axis,
  { poisson = 'spectral', gradient = poisson }: PoissonOptions,
): { slope: number; bend: number }[] {
  return Array.from({ length: cells }, (_, entry) => {
    const angle = (2 * Math.PI * waveNumber(entry, cells)) / cells;
    const slope =
      gradient === 'spectral'
        ? angle
        : FIRST_DIFFERENCES[gradient].reduce((sum, c, n) => sum + 2 * c * Math.sin((n + 1) * angle), 0);
    const bend =
      poisson === 'spectral'
        ? angle ** 2
        : SECOND_DIFFERENCES[poisson].reduce((sum, c, n) => sum + 4 * c * Math.sin(((n + 1) * angle) / 2) ** 2, 0);
    return { slope: 2 * entry === cells ? 0 : slope / spacing, bend: bend / spacing ** 2 };
  });
}

function periodicSolver({ axes, size }: CartesianGrid, options: PoissonOptions): FieldSolver {
  const transforms = axes.map(({ cells }) => new FourierTransform(cells));
  const [alongX, alongY = [{ slope: 0, bend: 0 }]] = axes.map((axis) => symbolsOf(axis, options));
  const data = new Float64Array(2 * size);
  return (density, [fieldX, fieldY]) => {
    for (let n = 0; n < size; n++) {
      data[2 * n] = density[n];
      data[2 * n + 1] = 0;
    }
    transformAll(transforms, data, false);
    // Both components are real, so one transform brings back Ex + i Ey. The mean, which has no field, is dropped.
    for (let n = 0; n < size; n++) {
      const x = alongX[n % alongX.length];
      const y = alongY[Math.floor(n / alongX.length)];
      const real = n === 0 ? 0 : data[2 * n] / (x.bend + y.bend);
      const imaginary = n === 0 ? 0 : data[2 * n + 1] / (x.bend + y.bend);
      data[2 * n] = y.slope * real + x.slope * imaginary;
      data[2 * n + 1] = y.slope * imaginary - x.slope * real;
    }
    transformAll(transforms, data, true);
    for (let n = 0; n < size; n++) fieldX[n] = data[2 * n];
    for (let n = 0; axes.length > 1 && n < size; n++) fieldY[n] = data[2 * n + 1];
  };
}

/** The trapezoid rule between two earthed walls, where the mean of the field is zero. */
function boundedSolver(space: CartesianGrid, background: number | undefined): FieldSolver {
  const [{ spacing, from, to }] = space.axes;
  const volumes = space.volumes();
  const meanOf = (values: Float64Array): number =>
    values.reduce((sum, value, n) => sum + value * volumes[n], 0) / (to - from);
  return (density, [field]) => {
    const ions = background ?? meanOf(density);
    field[0] = 0;
    for (let n = 1; n < field.length; n++)
      field[n] = field[n - 1] + spacing * ((density[n - 1] + density[n]) / 2 - ions);
    const mean = meanOf(field);
    for (let n = 0; n < field.length; n++) field[n] -= mean;
  };
}

/**
 * Every rank gathers the density into `wholeDensity`, solves for the whole field and keeps its block's part. That is one
 * number for each point of space, where f has one for each velocity as well.
 */
export function onBlock(solve: FieldSolver, space: CartesianGrid, wholeDensity: Float64Array): FieldSolver {
  const places = new Uint32Array(space.size).map((_, index) => indexInWhole(space, index));
  const wholeField = space.axes.map(() => new Float64Array(wholeDensity.length));
  return (density, field) => {
    wholeDensity.fill(-Infinity);
    places.forEach((place, index) => (wholeDensity[place] = density[index]));
    solve(teamOf(space).max(wholeDensity), wholeField);
    field.forEach((component, d) => places.forEach((place, index) => (component[index] = wholeField[d][place])));
  };
}

export function fieldSolver(
  space: CartesianGrid,
  isPeriodic: boolean,
  background: number | undefined,
  options: PoissonOptions,
): FieldSolver {
  if (isPeriodic) return periodicSolver(space, options);
  if (space.dimensions > 1) {
    throw new SharpwaveError(
      'INCOMPATIBLE',
      "In 2+2 dimensions the field is solved for a periodic plasma alone. Use 'periodic'.",
    );
  }
  if (options.poisson === undefined && options.gradient === undefined) return boundedSolver(space, background);
  throw new SharpwaveError(
    'INCOMPATIBLE',
    'Between walls the field comes from the trapezoid rule. Leave poisson and gradient out.',
  );
}
