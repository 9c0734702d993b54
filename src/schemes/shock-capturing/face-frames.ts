import type { CurvilinearGrid } from '../../grids/curvilinear.js';
import type { Layout } from '../../grids/layout.js';
import { offsetOfCell } from '../../grids/layout.js';
import type { FluxPlan } from '../../kernels/flux-plan.js';
import { MetricPlanes } from '../../kernels/metric-planes.js';
import { allocateState } from '../allocate.js';
import type { SchemeContext } from '../scheme.js';
import type { LawCalls } from './law-calls.js';

/** Takes a user's law to the centres of the faces of a curvilinear grid, and turns it along their normals. */
export class FaceFrames {
  private readonly layout: Layout;
  private readonly index: MetricPlanes;
  private readonly centres: readonly Float64Array[];
  private readonly isPeriodic: readonly boolean[];
  private readonly normal: Float64Array;

  constructor(
    { mesh, axes }: CurvilinearGrid,
    plan: Pick<FluxPlan, 'layout' | 'physics'>,
    private readonly metrics: Float64Array,
    { kernels, sides }: SchemeContext,
  ) {
    const layout = (this.layout = plan.layout);
    this.index = new MetricPlanes(plan);
    this.normal = new Float64Array(axes.length);
    this.isPeriodic = axes.map((_, axis) => sides[2 * axis].condition === 'periodic');
    this.centres = axes.map((_, axis) => {
      const { values } = allocateState(kernels, layout, 3);
      for (const face of facesAcross(layout, axis)) {
        const offset = offsetOfCell(layout, face[0], face[1], face[2]);
        mesh.faceCentre(axis, face).forEach((value, d) => (values[offset + d * layout.planeLength] = value));
      }
      return values;
    });
  }

  /** To a face of the line that starts at the offset `first`. One between ghosts stands for the nearest real one. */
  moveTo(calls: LawCalls, axis: number, first: number, face: number): Float64Array {
    const { normal, metrics } = this;
    const { cells, strides, planeLength } = this.layout;
    const count = cells[axis];
    const original = this.isPeriodic[axis] ? ((face % count) + count) % count : Math.max(0, Math.min(face, count));
    const offset = first + original * strides[axis];
    const centres = this.centres[axis];
    calls.point.x = centres[offset];
    calls.point.y = centres[offset + planeLength];
    calls.point.z = centres[offset + 2 * planeLength];
    for (let d = 0; d < normal.length; d++) normal[d] = metrics[offset + (this.index.normal(axis) + d) * planeLength];
    return (calls.normal = normal);
  }

  /** The area through which a field passes. At a wall there is none, but for the components of a vector. */
  areaFor(isVector: boolean, axis: number, offset: number): number {
    const { metrics, index } = this;
    const { planeLength } = this.layout;
    const area = metrics[offset + index.area(axis) * planeLength];
    return isVector ? area : area * metrics[offset + index.openness(axis) * planeLength];
  }

  divideByVolumes(values: Float64Array): void {
    const { metrics } = this;
    const { planeLength } = this.layout;
    const inverseVolumes = this.index.inverseVolume * planeLength;
    for (let plane = 0; plane < values.length; plane += planeLength) {
      for (let at = 0; at < planeLength; at++) values[plane + at] *= metrics[inverseVolumes + at];
    }
  }
}

/** The indices of every face that an axis crosses. */
export function* facesAcross({ cells }: Layout, axis: number): Generator<number[]> {
  const [nx, ny, nz] = cells.with(axis, cells[axis] + 1);
  for (let n = 0; n < nx * ny * nz; n++) yield [n % nx, Math.floor(n / nx) % ny, Math.floor(n / (nx * ny))];
}
