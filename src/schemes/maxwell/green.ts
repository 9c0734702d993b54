// Integrals of the Green's function G = -exp(-κr) / (4πr) over cells and panels.
import { gaussPoints } from '../../math/quadrature.js';
import type { Vector3 } from '../../math/vector3.js';
import { AXES3, length3, vector3 } from '../../math/vector3.js';
import type { Parallelogram } from './panels.js';

const GAUSS = gaussPoints(6);
const MOST_HALVINGS = 4;
/** Lattice sums stop where the kernel has decayed by this exponent. */
const REACH = 25;
/** Below this κh a lattice sum is long, and what it adds to the self weights no longer changes. */
const LEAST_DEPTH = 0.2;

export const green = (distance: number, screening: number): number =>
  -Math.exp(-screening * distance) / (4 * Math.PI * distance);

/** Adds a charge's G, and its gradient, at the offset (dx, dy, dz) from it. Nothing is added at the charge itself. */
export function addCharge(
  sums: Float64Array,
  charge: number,
  dx: number,
  dy: number,
  dz: number,
  screening: number,
): void {
  const distance = Math.sqrt(dx * dx + dy * dy + dz * dz);
  if (distance === 0) return;
  const value = charge * green(distance, screening);
  const slope = (-value * (1 + screening * distance)) / (distance * distance);
  sums[0] += value;
  sums[1] += slope * dx;
  sums[2] += slope * dy;
  sums[3] += slope * dz;
}

/** The same for a dipole, whose kernel is the derivative of G as the source moves along `axis`. */
function addDipole(sums: Float64Array, strength: number, axis: Vector3, d: Vector3, screening: number): void {
  const distance = length3(d);
  const [depth, along] = [screening * distance, d[0] * axis[0] + d[1] * axis[1] + d[2] * axis[2]];
  const perSquare = (strength * green(distance, screening)) / (distance * distance);
  const bend = (perSquare * (3 + depth * (3 + depth)) * along) / (distance * distance);
  sums[0] += perSquare * (1 + depth) * along;
  for (let k = 0; k < 3; k++) sums[1 + k] += perSquare * (1 + depth) * axis[k] - bend * d[k];
}

/** Adds the potential and gradient of a single or double layer of unit density, at a point off the panel. */
export function addLayer(
  sums: Float64Array,
  panel: Parallelogram,
  isDouble: boolean,
  point: Vector3,
  screening: number,
  halvings = 0,
): void {
  const { centre, edges, normal, area } = panel;
  const [u, v] = edges;
  const d = vector3((axis) => point[axis] - centre[axis]);
  if (halvings < MOST_HALVINGS && length3(d) < 0.45 * Math.max(length3(u), length3(v))) {
    const halves = [vector3((axis) => u[axis] / 2), vector3((axis) => v[axis] / 2)] as const;
    for (let k = 0; k < 4; k++) {
      const middle = vector3(
        (axis) => centre[axis] + ((k & 1) - 0.5) * halves[0][axis] + ((k >> 1) - 0.5) * halves[1][axis],
      );
      addLayer(
        sums,
        { centre: middle, edges: halves, normal, area: area / 4 },
        isDouble,
        point,
        screening,
        halvings + 1,
      );
    }
    return;
  }
  for (const { place: s, weight: first } of GAUSS) {
    for (const { place: t, weight: second } of GAUSS) {
      const dx = d[0] - s * u[0] - t * v[0];
      const dy = d[1] - s * u[1] - t * v[1];
      const dz = d[2] - s * u[2] - t * v[2];
      if (isDouble) addDipole(sums, area * first * second, normal, [dx, dy, dz], screening);
      else addCharge(sums, area * first * second, dx, dy, dz, screening);
    }
  }
}

/** The integral of G over a panel from its own centre, in polar form. Those of its derivatives vanish by symmetry. */
export function panelSelfIntegral({ edges, area }: Parallelogram, screening: number): number {
  let sum = 0;
  for (const [across, along] of [edges, [edges[1], edges[0]]]) {
    for (const { place, weight } of GAUSS) {
      const reach = length3(vector3((axis) => across[axis] / 2 + place * along[axis]));
      const depth = screening * reach;
      sum += (weight * (depth > 0 ? Math.expm1(-depth) / depth : -1)) / (4 * Math.PI * reach);
    }
  }
  return area * sum;
}

/** The integral of G over a cell from its own centre (4.2), as a flux through its faces. */
export function cellSelfIntegral(spacings: Vector3, screening: number): number {
  let sum = 0;
  for (const axis of AXES3) {
    for (const s of GAUSS) {
      for (const t of GAUSS) {
        const reach = Math.hypot(
          spacings[axis] / 2,
          s.place * spacings[(axis + 1) % 3],
          t.place * spacings[(axis + 2) % 3],
        );
        const x = screening * reach;
        const share = x < 1e-3 ? 1 / 2 - x / 3 + (x * x) / 8 : (-Math.expm1(-x) - x * Math.exp(-x)) / (x * x);
        sum -= (s.weight * t.weight * share) / (4 * Math.PI * reach);
      }
    }
  }
  return spacings[0] * spacings[1] * spacings[2] * sum;
}

/** What a cell adds at its own centre: times the density to the potential, and times its slopes to the gradient. */
export interface SelfWeights {
  readonly value: number;
  readonly slopes: Vector3;
}

/** The κ at which the errors of midpoint sums are measured. */
export function correctedScreening([hx, hy, hz]: Vector3, screening: number): number {
  return Math.max(screening, LEAST_DEPTH / Math.cbrt(hx * hy * hz));
}

/** The weights that make midpoint sums over an endless lattice exact for a linear density. */
export function latticeSelfWeights(spacings: Vector3, screening: number): SelfWeights {
  const [hx, hy, hz] = spacings;
  const volume = hx * hy * hz;
  const rate = correctedScreening(spacings, screening);
  const reach = REACH / rate;
  const sums = new Float64Array(4);
  for (let z = 0, k = 0; z < reach; z = ++k * hz) {
    for (let y = 0, j = 0; y * y + z * z < reach * reach; y = ++j * hy) {
      for (let i = j + k === 0 ? 1 : 0, x = i * hx; x * x + y * y + z * z < reach * reach; x = ++i * hx) {
        const distance = Math.sqrt(x * x + y * y + z * z);
        const value = (i ? 2 : 1) * (j ? 2 : 1) * (k ? 2 : 1) * volume * green(distance, rate);
        const slope = (value * (1 + rate * distance)) / (distance * distance);
        sums[0] += value;
        sums[1] += slope * x * x;
        sums[2] += slope * y * y;
        sums[3] += slope * z * z;
      }
    }
  }
  const [missed, ...slopes] = sums.map((sum) => -1 / rate ** 2 - sum);
  const value = missed + (cellSelfIntegral(spacings, screening) - cellSelfIntegral(spacings, rate));
  return { value, slopes: vector3((axis) => slopes[axis]) };
}
