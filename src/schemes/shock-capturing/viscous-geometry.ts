// What turns differences into gradients. The coordinates go through the same differences, so linear fields are exact.
import { Corners } from '../../boundaries/corners.js';
import { locateGhost } from '../../boundaries/side-geometry.js';
import { AXIS_NAMES, createPoint } from '../../core/point.js';
import { cellCentre, spacingAt } from '../../grids/cartesian.js';
import type { CurvilinearGrid } from '../../grids/curvilinear.js';
import type { Layout } from '../../grids/layout.js';
import { lineStarts, offsetOfCell, pointOfOffset } from '../../grids/layout.js';
import { spanOf } from '../../grids/partition.js';
import type { ViscousPlan } from '../../kernels/viscous-plan.js';
import { viscousMetricsPerAxis } from '../../kernels/viscous-plan.js';
import { allocateState } from '../allocate.js';
import type { SchemeContext } from '../scheme.js';
import { facesAcross } from './face-frames.js';

export function spacingsOf(
  { grid, sides }: SchemeContext,
  order: number,
): Pick<ViscousPlan, 'inverseGaps' | 'inverseWidths'> {
  const inverseGaps = grid.axes.map((line, axis) => {
    const { whole, first } = spanOf(line);
    const { cells, from, to } = whole;
    const placeOf = (own: number): number => {
      const cell = first + own;
      const laps = sides[2 * axis].condition === 'periodic' ? Math.floor(cell / cells) : 0;
      return cellCentre(whole, cell - laps * cells) + laps * (to - from);
    };
    return new Float64Array(line.cells + 3).map((_, n) => {
      if (!line.stretching) return 1 / line.spacing;
      const near = placeOf(n - 1) - placeOf(n - 2);
      const wide = 1.125 * near - (placeOf(n) - placeOf(n - 3)) / 24;
      // A map with a kink has no slope to fourth order.
      return 1 / (order === 4 && wide > near / 2 ? wide : near);
    });
  });
  const inverseWidths = grid.axes.map((line) => new Float64Array(line.cells).map((_, n) => 1 / spacingAt(line, n)));
  return { inverseGaps, inverseWidths };
}

/** A plane for each coordinate of the centroids, with one layer of ghosts. */
function centroidsOf(grid: CurvilinearGrid, layout: Layout, { kernels, sides }: SchemeContext): Float64Array {
  const { dimensions, cells, strides, planeLength } = layout;
  const centroids = allocateState(kernels, layout, dimensions);
  const { values } = centroids;
  grid.mesh.centroids.forEach((list, d) => centroids.writeRange(d, 0, list));
  const point = createPoint();
  for (const side of sides) {
    const { axis, outward } = side;
    const [span, period] = [(cells[axis] - 1) * strides[axis], grid.mesh.period(axis)];
    lineStarts(layout, axis).forEach((first, line) => {
      const edge = outward < 0 ? first : first + span;
      const isOnCut = side.name === 'yMin' && Math.min(line, cells[0] - 1 - line) < grid.wakeCells;
      locateGhost(grid, side, pointOfOffset(layout, edge), 0, point);
      for (let d = 0, at = edge; d < dimensions; d++, at += planeLength) {
        let place = isOnCut ? values[at + cells[0] - 1 - 2 * line] : point[AXIS_NAMES[d]];
        if (side.condition === 'periodic') place = values[at - outward * span] + outward * period[d];
        values[at + outward * strides[axis]] = place;
      }
    });
  }
  new Corners(layout, sides, 1).fill(values, dimensions);
  return values;
}

const cross = (a: readonly number[], b: readonly number[]): number[] =>
  [0, 1, 2].map((d) => a[(d + 1) % 3] * b[(d + 2) % 3] - a[(d + 2) % 3] * b[(d + 1) % 3]);

export function viscousMetrics(grid: CurvilinearGrid, layout: Layout, context: SchemeContext): Float64Array {
  const { dimensions, strides, planeLength } = layout;
  const perAxis = viscousMetricsPerAxis(dimensions);
  const metrics = allocateState(context.kernels, layout, dimensions * perAxis + 1);
  metrics.writeRange(
    dimensions * perAxis,
    0,
    grid.mesh.volumes.map((volume) => 1 / volume),
  );
  const places = centroidsOf(grid, layout, context);
  for (let axis = 0; axis < dimensions; axis++) {
    const mean = (at: number): number => 0.5 * (places[at - strides[axis]] + places[at]);
    for (const face of facesAcross(layout, axis)) {
      const offset = offsetOfCell(layout, face[0], face[1], face[2]);
      const steps = strides.map((step, b) =>
        strides.map((_, d) => {
          if (b >= dimensions || d >= dimensions) return Number(b === d);
          const at = offset + d * planeLength;
          return b === axis ? places[at] - places[at - step] : 0.5 * (mean(at + step) - mean(at - step));
        }),
      );
      const duals = steps.map((_, b) => cross(steps[(b + 1) % 3], steps[(b + 2) % 3]));
      const volume = duals[0].reduce((sum, part, d) => sum + part * steps[0][d], 0);
      const parts = duals
        .slice(0, dimensions)
        .flatMap((dual) => dual.slice(0, dimensions).map((part) => part / volume));
      [...grid.mesh.faceVector(axis, face), ...parts].forEach((value, plane) => {
        metrics.values[offset + (axis * perAxis + plane) * planeLength] = value;
      });
    }
  }
  return metrics.values;
}
