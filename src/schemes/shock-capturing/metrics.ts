// What a scheme of face fluxes needs on a curvilinear grid.
import type { GhostCells } from '../../boundaries/ghost-cells.js';
import { SharpwaveError } from '../../core/errors.js';
import type { Model } from '../../equations/equation.js';
import type { CurvilinearGrid } from '../../grids/curvilinear.js';
import type { Layout } from '../../grids/layout.js';
import { lineStarts, offsetOfCell, offsetOfPoint } from '../../grids/layout.js';
import { State } from '../../grids/state.js';
import type { FaceFlux } from '../../kernels/face-flux.js';
import type { Physics } from '../../kernels/flux-plan.js';
import { LawTable } from '../../kernels/law-table.js';
import { MetricPlanes } from '../../kernels/metric-planes.js';
import { allocateState } from '../allocate.js';
import type { SchemeContext } from '../scheme.js';
import { FaceFrames, facesAcross } from './face-frames.js';
import { fluxPhysics, physicsFor } from './flux-table.js';
import { MappedTable } from './mapped-table.js';
import { VelocityField } from './velocity-field.js';

function refuse(subject: string, remedy: string): never {
  throw new SharpwaveError(
    'INCOMPATIBLE',
    `${subject} cannot run on a curvilinear grid. Use ${remedy}, or a grid(), whose axes may be stretched.`,
  );
}

/** Refuses whatever needs more of the grid than one face's stencil and normal. */
export function checkMappable({ stepper }: SchemeContext, faceFlux: FaceFlux): void {
  const schemes = 'weno(), eno(), convexEno(), muscl() or tvd()';
  if (stepper?.isImplicit) refuse(`The implicit stepper ${stepper.name}`, 'an explicit stepper such as sspRk3()');
  if (faceFlux.method === 'tvd' && faceFlux.isOneStep) refuse('A one-step scheme', schemes);
  if (faceFlux.method === 'eno' && faceFlux.sharpening.endsWith('subcell')) {
    refuse('Subcell resolution', "sharpening: 'compression'");
  }
  if (!['weno', 'eno', 'convex-eno', 'linear-upwind', 'finite-volume', 'tvd'].includes(faceFlux.method)) {
    refuse('A compact scheme', schemes);
  }
}

function mappedPhysics(model: Model, faceFlux: FaceFlux): Physics {
  const physics = physicsFor(fluxPhysics(model), faceFlux);
  if (physics.law === 'advection') return { law: 'variable-advection' };
  if (physics.law !== 'tabulated') return physics;
  const vectorFields = [...new Set(model.vectors.flat())].reduce((mask, field) => mask + 2 ** field, 0);
  return { ...physics, table: physics.fields > 1 ? 'bounds' : physics.table, vectorFields };
}

/** Drops most of the lists that another one matches or exceeds in every entry. */
function undominated(size: number, listOf: (index: number) => number[]): Float64Array {
  const champions: number[][] = [];
  const scores: number[] = [];
  for (let index = 0; index < size; index++) {
    const list = listOf(index);
    [...list, list.reduce((sum, entry) => sum + entry)].forEach((score, n) => {
      if (index === 0 || score > scores[n]) [scores[n], champions[n]] = [score, list];
    });
  }
  const kept = champions.flat();
  for (let index = 0; index < size; index++) {
    const list = listOf(index);
    if (!champions.some((champion) => list.every((entry, n) => entry <= champion[n]))) kept.push(...list);
  }
  return Float64Array.from(kept);
}

/** The normals, areas and volumes in the planes that the sweep reads, and the CFL rule that goes with them. */
export class Metrics {
  /** The law that the sweep solves. A constant velocity varies from normal to normal. */
  readonly physics: Physics;
  readonly planes: State;
  /** The largest speed of advection across the faces of each axis. */
  readonly speeds = new Float64Array(3);
  readonly isForced: boolean;
  /** A user's law, which fills the first planes. */
  readonly table: MappedTable | undefined;
  private readonly index: MetricPlanes;
  private readonly velocity: VelocityField | undefined;
  /** For the cells that may limit the step, the mean area of the two faces along each axis over the volume. */
  private readonly inverseWidths: Float64Array;
  private time = NaN;

  constructor(
    grid: CurvilinearGrid,
    private readonly layout: Layout,
    context: SchemeContext,
    ghosts: GhostCells,
    faceFlux: FaceFlux,
  ) {
    const { model, sides, kernels } = context;
    const { velocityField, userLaw } = model;
    const physics = fluxPhysics(model);
    this.physics = mappedPhysics(model, faceFlux);
    this.index = new MetricPlanes({ layout, physics: this.physics });
    this.planes = allocateState(kernels, layout, this.index.count);
    this.isForced = velocityField !== undefined || userLaw !== undefined;
    this.planes.writeRange(
      this.index.inverseVolume,
      0,
      grid.mesh.volumes.map((volume) => 1 / volume),
    );
    grid.axes.forEach((_, axis) => this.fillFaces(grid, axis, sides[2 * axis].condition === 'periodic'));
    for (const { side, offsets } of ghosts.walls) {
      const shift = side.outward > 0 ? layout.strides[side.axis] : 0;
      for (const offset of offsets) this.plane(this.index.openness(side.axis))[offset + shift] = 0;
    }
    this.inverseWidths = undominated(grid.size, (cell) => this.inverseWidthsAt(offsetOfPoint(layout, cell)));

    const components = new State(layout, grid.dimensions, this.planes.values);
    this.velocity = velocityField && new VelocityField(velocityField, grid, ghosts, components);
    if (physics.law === 'advection') {
      physics.velocity.forEach((component, d) => this.plane(d).fill(component));
      this.measureSpeeds();
    }
    if (userLaw && this.physics.law === 'tabulated') {
      const frames = new FaceFrames(grid, { layout, physics: this.physics }, this.planes.values, context);
      const table = new LawTable(this.physics.fields, this.physics.table);
      this.table = new MappedTable(userLaw, table, faceFlux, this.planes, context, ghosts, frames);
    }
  }

  moveTo(time: number): void {
    if (!this.velocity || time === this.time) return;
    this.time = NaN;
    this.velocity.moveTo(time);
    this.measureSpeeds();
    this.time = time;
  }

  /** The largest, over the cells, of the sum across axes of speed over width. */
  rateOf(speeds: readonly number[]): number {
    const { inverseWidths } = this;
    let rate = 0;
    for (let at = 0; at < inverseWidths.length; at += speeds.length) {
      let sum = 0;
      for (let axis = 0; axis < speeds.length; axis++) sum += speeds[axis] * inverseWidths[at + axis];
      rate = Math.max(rate, sum);
    }
    return rate;
  }

  private plane(plane: number): Float64Array {
    const { planeLength } = this.layout;
    return this.planes.values.subarray(plane * planeLength, (plane + 1) * planeLength);
  }

  private fillFaces({ mesh }: CurvilinearGrid, axis: number, isPeriodic: boolean): void {
    const { layout, index } = this;
    const { values } = this.planes;
    if (isPeriodic) mesh.checkPeriodic(axis);
    for (const face of facesAcross(layout, axis)) {
      const offset = offsetOfCell(layout, face[0], face[1], face[2]);
      // The two ends of a periodic axis are one face, to the bit.
      if (isPeriodic) face[axis] %= layout.cells[axis];
      const vector = mesh.faceVector(axis, face);
      const area = Math.hypot(...vector);
      vector.forEach((part, d) => (values[offset + (index.normal(axis) + d) * layout.planeLength] = part / area));
      values[offset + index.area(axis) * layout.planeLength] = area;
      values[offset + index.openness(axis) * layout.planeLength] = 1;
    }
  }

  private inverseWidthsAt(offset: number): number[] {
    const { index } = this;
    const { values } = this.planes;
    const { dimensions, strides, planeLength } = this.layout;
    const areaAt = (axis: number, face: number): number => {
      const area = values[face + index.area(axis) * planeLength];
      if (this.physics.law !== 'burgers') return area;
      // Its waves run along the diagonal.
      let share = 0;
      for (let d = 0; d < dimensions; d++) share += values[face + (index.normal(axis) + d) * planeLength];
      return area * Math.abs(share);
    };
    const inverseVolume = values[offset + index.inverseVolume * planeLength];
    return strides
      .slice(0, dimensions)
      .map((stride, axis) => 0.5 * (areaAt(axis, offset) + areaAt(axis, offset + stride)) * inverseVolume);
  }

  private measureSpeeds(): void {
    const { values } = this.planes;
    const { dimensions, cells, strides, planeLength } = this.layout;
    for (let axis = 0; axis < dimensions; axis++) {
      const [normal, stride] = [this.index.normal(axis) * planeLength, strides[axis]];
      let largest = 0;
      for (const first of lineStarts(this.layout, axis)) {
        for (let face = first; face <= first + cells[axis] * stride; face += stride) {
          let [behind, ahead] = [0, 0];
          for (let d = 0, at = face; d < dimensions; d++, at += planeLength) {
            behind += values[at - stride] * values[at + normal];
            ahead += values[at] * values[at + normal];
          }
          largest = Math.max(largest, Math.abs(behind), Math.abs(ahead));
        }
      }
      this.speeds[axis] = largest;
    }
  }
}
