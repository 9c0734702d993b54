// A C-mesh by the square-root map, which unwraps the airfoil and its wake into a nearly straight line.
import { SharpwaveError } from '../core/errors.js';
import {
  isRecord,
  nonNegative,
  numberWhere,
  optionsOf,
  parseOptions,
  positive,
  positiveInteger,
  satisfying,
} from '../core/options.js';
import { bisect } from '../math/bisect.js';
import type { Airfoil } from './airfoil.js';
import type { AirfoilSurface } from './airfoil-surface.js';
import { surfaceOf } from './airfoil-surface.js';
import { CurvilinearGrid } from './curvilinear.js';

/** Lengths are in chords. */
export interface CMeshOptions {
  airfoil: Airfoil;
  /** Along the C, and outwards. By default [256, 64]. */
  cells?: readonly [number, number];
  /** How many of the cells along the C lie on the body. By default about four fifths. */
  bodyCells?: number;
  /** The height of the cells on the body. By default 0.001. */
  wallSpacing?: number;
  /** What that height gains with each chord along the wake. By default 0.002. */
  wakeGrowth?: number;
  /** The length of the cells at the trailing edge. By default 0.5 / bodyCells. */
  trailingEdgeSpacing?: number;
  /** The distance to the outer boundary, ahead and behind. By default 15. */
  farField?: number;
}

interface Recipe {
  readonly surface: AirfoilSurface;
  readonly cells: readonly number[];
  readonly wakeCells: number;
  readonly wallSpacing: number;
  readonly wakeGrowth: number;
  /** 0 gives the cosine spacing, and 1 even steps in the root of x. */
  readonly evenness: number;
  readonly farField: number;
}

const FEWEST_BODY_CELLS = 8;
const BODY_SHARE = 0.8;
/** The singular point of the map must not touch a sharp nose. */
const LEAST_NOSE_RADIUS = 2e-4;

/** The ends of steps that grow by one ratio from `first`, and add up to `length`. They never shrink. */
function geometric(first: number, length: number, steps: number): number[] {
  const reach = (rate: number, step: number): number => Math.expm1(rate * step) / Math.expm1(rate);
  const isEven = first * steps >= length || steps === 1;
  const rate = isEven ? 0 : bisect(0, Math.log(length / first), (trial) => first * reach(trial, steps) > length);
  return Array.from({ length: steps + 1 }, (_, step) =>
    isEven ? (length * step) / steps : (length * reach(rate, step)) / reach(rate, steps),
  );
}

/** The nodes of side yMin. */
function innerLine({ surface, cells, wakeCells, evenness, farField }: Recipe): [number, number][] {
  const bodyCells = cells[0] - 2 * wakeCells;
  const body = Array.from({ length: bodyCells + 1 }, (_, node) => {
    const along = (2 * node - bodyCells) / bodyCells;
    const sine = Math.sin((Math.PI * along) / 2);
    return surface.at(sine + evenness * (along - sine));
  });
  const wake = geometric(1 - body[1][0], farField, wakeCells).map((behind): [number, number] => [1 + behind, 0]);
  return [...wake.slice(1).reverse(), ...body, ...wake.slice(1)];
}

function nodesOf(recipe: Recipe): Float64Array[] {
  const { surface, cells, wakeCells, wallSpacing, wakeGrowth, farField } = recipe;
  const line = innerLine(recipe);
  // Half the nose radius behind the nose, the map turns a parabolic nose into a straight line.
  const depth = Math.sqrt(Math.max(surface.noseRadius, LEAST_NOSE_RADIUS) / 2);
  const [below, above] = [surface.at(-depth), surface.at(depth)];
  const focus = [above[0], (below[1] + above[1]) / 2];
  const [x, y] = [0, 1].map(() => new Float64Array(line.length * (cells[1] + 1)));
  let angle = 2 * Math.PI;
  line.forEach(([wallX, wallY], i) => {
    const principal = Math.atan2(wallY - focus[1], wallX - focus[0]);
    angle = principal + 2 * Math.PI * Math.round((angle - principal) / (2 * Math.PI));
    const size = Math.sqrt(Math.hypot(wallX - focus[0], wallY - focus[1]));
    const [real, imaginary] = [size * Math.cos(angle / 2), size * Math.sin(angle / 2)];
    const isOnCut = Math.min(i, cells[0] - i) < wakeCells;
    // The offset that moves the square of the root by the wall spacing, to second order at the nose.
    const first = wallSpacing / (size + Math.sqrt(size * size + (wallSpacing * Math.max(imaginary, 0)) / size));
    // The wake's growth is mixed in as even steps. A ratio of its own would shear the cells behind the trailing edge.
    const even = Math.sqrt(farField) / cells[1];
    const gain = isOnCut ? (wakeGrowth * (wallX - 1)) / (2 * size) : 0;
    const share = first + gain < even ? gain / (even - first) : 1;
    geometric(first, Math.sqrt(farField), cells[1]).forEach((grown, j) => {
      const offset = grown + share * (j * even - grown);
      x[i + j * line.length] = wallX - offset * (2 * imaginary + offset);
      y[i + j * line.length] = wallY + 2 * real * offset;
    });
  });
  return [x, y];
}

const schema = optionsOf({
  airfoil: satisfying<Airfoil>(
    "an airfoil, from naca('0012'), airfoil({ x, y }) or await readAirfoil(path)",
    (value) => isRecord(value) && value.role === 'airfoil',
  ),
  cells: satisfying<readonly number[]>(
    'two whole numbers, of the cells along the C and outwards',
    (value) => Array.isArray(value) && value.length === 2 && value.every((n) => positiveInteger.safeParse(n).success),
  ).default([256, 64]),
  bodyCells: positiveInteger.optional(),
  wallSpacing: numberWhere('a number from 1e-10 to 1', (value) => value >= 1e-10 && value <= 1).default(1e-3),
  wakeGrowth: nonNegative.default(0.002),
  trailingEdgeSpacing: positive.optional(),
  farField: numberWhere('a number from 1 to 10000', (value) => value >= 1 && value <= 1e4).default(15),
});

const refusal = (message: string): SharpwaveError => new SharpwaveError('INVALID_OPTION', `cMesh: ${message}`);

/**
 * A grid around an airfoil. Its first axis runs from the lower outflow along the wake cut, around the body and back to
 * the upper outflow; its second runs outwards. With other numbers of cells, the spacings scale with them.
 */
export function cMesh(options: CMeshOptions): CurvilinearGrid {
  const { airfoil, cells, farField, ...given } = parseOptions('cMesh', schema, options);
  const { bodyCells = cells[0] - 2 * Math.max(1, Math.round((cells[0] * (1 - BODY_SHARE)) / 2)) } = given;
  const wakeCells = (cells[0] - bodyCells) / 2;
  if (!Number.isInteger(wakeCells) || wakeCells < 1) {
    const cause = `${bodyCells} bodyCells of ${cells[0]} leave ${wakeCells} for each side of the wake`;
    throw refusal(`${cause}. Make the difference even, and 2 or more.`);
  }
  const evenness = ((given.trailingEdgeSpacing ?? 0.5 / bodyCells) * bodyCells) / 4;
  if (evenness > 1) throw refusal(`trailingEdgeSpacing must be at most 4 / bodyCells, which is ${4 / bodyCells}.`);
  const surface = surfaceOf(airfoil);
  return new CurvilinearGrid(
    cells.map((count) => ({ from: 0, to: 1, cells: count })),
    ([along, outwards], wake) => {
      if (along.cells - 2 * wake < FEWEST_BODY_CELLS) {
        throw refusal(`the body needs ${FEWEST_BODY_CELLS} cells or more. Give more cells along the C.`);
      }
      const scale = cells[1] / outwards.cells;
      const spacings = { wallSpacing: scale * given.wallSpacing, wakeGrowth: scale * given.wakeGrowth };
      return nodesOf({
        surface,
        cells: [along.cells, outwards.cells],
        wakeCells: wake,
        evenness,
        farField,
        ...spacings,
      });
    },
    wakeCells,
    `cMesh around ${airfoil.name}`,
  );
}
