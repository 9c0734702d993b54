// Potentials of densities on cells and on panels. Each gives its value, and perhaps its gradient, at fixed targets.
import type { Kernels } from '../../kernels/kernels.js';
import { treeOutputs } from '../../kernels/treecode-plan.js';
import { gaussPoints } from '../../math/quadrature.js';
import { AXES3, length3, vector3 } from '../../math/vector3.js';
import type { Cells } from './cells.js';
import { addCharge, addLayer, green, panelSelfIntegral } from './green.js';
import { NearField } from './near-field.js';
import type { Parallelogram } from './panels.js';
import type { PackedPoints, TreeAccuracy } from './treecode.js';
import { Treecode } from './treecode.js';

export type Potential = (densities: Float64Array) => Float64Array[];

export interface Summation extends TreeAccuracy {
  readonly kernels: Kernels;
  readonly cells: Cells;
  readonly screening: number;
}

export interface Targets {
  readonly points: PackedPoints;
  readonly derivatives: 0 | 1;
}

/** In cells: how far panels are integrated in full, and how far a dipole's charges lie from its panel. */
const [NEAR_RADIUS, DIPOLE_OFFSET] = [2.2, 0.1];

/** The midpoint sum (4.1), without a cell's own centre. A target within half a cell sees its charge as a ball. */
export function volumePotential(summation: Summation, { points, derivatives }: Targets): Potential {
  const { kernels, cells, screening } = summation;
  const { centres, volume } = cells;
  const tree = new Treecode(kernels, centres, points, summation);
  const radius = 0.499 * Math.min(...cells.spacings);
  const soften = (sums: Float64Array, cell: number, target: readonly number[]): void => {
    const d = vector3((axis) => target[axis] - centres[3 * cell + axis]);
    const rim = volume * green(radius, screening);
    const bend = (-rim * (1 + screening * radius)) / radius ** 2;
    addCharge(sums, -volume, ...d, screening);
    sums[0] += rim + (bend * (length3(d) ** 2 - radius ** 2)) / 2;
    for (const axis of AXES3) sums[1 + axis] += bend * d[axis];
  };
  const near =
    points === centres ? undefined : new NearField(centres, points, radius, treeOutputs(derivatives), soften);
  return (densities) => {
    const sums = tree.sum(
      densities.map((density) => volume * density),
      screening,
      derivatives,
    );
    return near?.addTo(sums, densities) ?? sums;
  };
}

/** Single layers, and double ones where `isDouble` says so. At a panel's own centre it gives the principal value. */
export function layerPotential(
  summation: Summation,
  panels: readonly Parallelogram[],
  isDouble: readonly boolean[],
  { points, derivatives }: Targets,
): Potential {
  const { kernels, cells, screening } = summation;
  const offset = DIPOLE_OFFSET * Math.min(...cells.spacings);
  // From afar a panel is four charges at its Gauss points, or four pairs of them.
  const [positions, weights, firsts]: number[][] = [[], [], [0]];
  const gauss = gaussPoints(2).map(({ place }) => place);
  panels.forEach(({ centre, edges: [u, v], normal, area }, panel) => {
    for (let k = 0; k < 4; k++) {
      for (const lift of isDouble[panel] ? [-offset, offset] : [0]) {
        positions.push(...vector3((d) => centre[d] + gauss[k & 1] * u[d] + gauss[k >> 1] * v[d] + lift * normal[d]));
        weights.push(area / 4 / (lift === 0 ? 1 : 2 * lift));
      }
    }
    firsts.push(weights.length);
  });
  const tree = new Treecode(kernels, Float64Array.from(positions), points, summation);
  const centres = Float64Array.from(panels.flatMap(({ centre }) => centre));
  const radius = NEAR_RADIUS * Math.max(...cells.spacings);
  const near = new NearField(centres, points, radius, treeOutputs(derivatives), (sums, panel, target) => {
    const [x, y, z] = target;
    for (let k = firsts[panel]; k < firsts[panel + 1]; k++) {
      addCharge(sums, -weights[k], x - positions[3 * k], y - positions[3 * k + 1], z - positions[3 * k + 2], screening);
    }
    const isOwn = panels[panel].centre.every((coordinate, axis) => coordinate === target[axis]);
    if (!isOwn) addLayer(sums, panels[panel], isDouble[panel], target, screening);
    else if (!isDouble[panel]) sums[0] += panelSelfIntegral(panels[panel], screening);
  });
  const charges = new Float64Array(weights.length);
  return (densities) => {
    densities.forEach((density, panel) => {
      for (let k = firsts[panel]; k < firsts[panel + 1]; k++) charges[k] = weights[k] * density;
    });
    return near.addTo(tree.sum(charges, screening, derivatives), densities);
  };
}
