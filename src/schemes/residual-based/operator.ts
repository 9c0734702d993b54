import { velocitySite } from '../../core/callbacks.js';
import type { Moment } from '../../core/moment.js';
import { createPoint } from '../../core/point.js';
import { layoutOf, offsetOfPoint } from '../../grids/layout.js';
import type { State } from '../../grids/state.js';
import type { ResidualSweep } from '../../kernels/residual-plan.js';
import { CELL, FACE, facePlanes, RESIDUAL_GHOSTS, RESIDUAL_PLANES } from '../../kernels/residual-plan.js';
import type { Fault, SemiDiscrete, Stage } from '../../steppers/stepper.js';
import { allocateState, checkStateFits } from '../allocate.js';
import type { SchemeContext } from '../scheme.js';
import { ResidualGhosts } from './ghosts.js';
import { VolumeMesh } from './mesh.js';
import { writeMetrics } from './metrics.js';
import type { ResidualPhysics } from './physics.js';
import { physicsOf } from './physics.js';

export interface ResidualMethod {
  /** The weight of the third-order correction. */
  readonly theta: number;
  /** With Baldwin-Lomax: the share of the wall's length in x that stays laminar. */
  readonly transition: number | undefined;
  readonly upwindsEntropy: boolean;
}

/** Wave speeds in the implicit stage stay above this share of the speed of sound, or a shear layer may not settle. */
const SPEED_FLOOR = 0.05;

/** The net flux out of every cell. It keeps all that it derived from the last state that it saw. */
export class ResidualOperator implements SemiDiscrete {
  /** The least limit of section 4 over all directions, which is that of theta = 0 along a diagonal. */
  readonly courantLimit = 0.85;
  readonly isReversible = false;
  readonly physics: ResidualPhysics;
  readonly mesh: VolumeMesh;
  readonly ghosts: ResidualGhosts;
  readonly planes: Float64Array;
  /** The offset in `planes` of each of the model's fields. */
  readonly fieldPlanes: readonly number[];
  /** The offset in a state of each of the mesh's cells. */
  readonly homes: Uint32Array;
  /** An implicit stepper sets them, and gets them filled with each residual. */
  blocks: Float64Array | undefined;
  /** Whether the step heeds diffusion as well as waves. */
  heedsDiffusion = true;
  private readonly layout: State['layout'];
  private readonly sweep: ResidualSweep;
  /** Pairs of offsets, in a state and in the mesh. */
  private readonly endNodes: (readonly [number, number])[] = [];
  private readonly u: Float64Array;
  private seen: { state: State; revision: number; time: number; rate: number } | undefined;

  constructor(
    readonly context: SchemeContext,
    readonly method: ResidualMethod,
  ) {
    const { model, grid, sides, kernels } = context;
    const physics = (this.physics = physicsOf(model));
    const isGas = physics.law === 'gas';
    checkStateFits(layoutOf(grid, RESIDUAL_GHOSTS), RESIDUAL_PLANES);
    this.layout = layoutOf(grid, 0);
    const mesh = (this.mesh = new VolumeMesh(grid, sides));
    const { layout, first } = mesh;
    const slots = model.fields.length === 3 ? [0, 1, 3] : model.fields.map((_, field) => field);
    this.fieldPlanes = slots.map((slot) => (CELL.state + slot) * layout.planeLength);
    this.planes = allocateState(kernels, layout, RESIDUAL_PLANES).values;
    this.homes = mesh.points.map((point) => offsetOfPoint(this.layout, point));
    this.ghosts = new ResidualGhosts(mesh, model, this.fieldPlanes, physics.isViscous && !isGas);
    this.sweep = kernels.residualSweep({
      ...physics,
      layout,
      speedFloor: SPEED_FLOOR,
      upwindsEntropy: method.upwindsEntropy,
    });
    this.u = new Float64Array(slots.length);
    writeMetrics(mesh, this.planes, physics, method.theta);
    const velocity = 'velocity' in model.physics ? model.physics.velocity : undefined;
    velocity?.forEach((part, d) => this.plane(CELL.velocity + d).fill(part));
    mesh.forEach(1, (at, i, j) => {
      const [x, y, [nx, ny]] = [i + first[0], j + first[1], this.layout.cells];
      const isGhost = i < 0 || j < 0 || i >= layout.cells[0] || j >= layout.cells[1];
      if (isGhost && x >= 0 && y >= 0 && x < nx && y < ny)
        this.endNodes.push([offsetOfPoint(this.layout, x + y * nx), at]);
    });
  }

  plane(index: number): Float64Array {
    const { planeLength } = this.mesh.layout;
    return this.planes.subarray(index * planeLength, (index + 1) * planeLength);
  }

  createState(planes = this.u.length): State {
    return allocateState(this.context.kernels, this.layout, planes);
  }

  inspect(state: State): Fault | undefined {
    const { u, homes, mesh } = this;
    const { values, layout } = state;
    for (let n = 0; n < homes.length; n++) {
      for (let field = 0; field < u.length; field++) u[field] = values[homes[n] + field * layout.planeLength];
      if (this.context.model.findFault(u) !== undefined) return { state, index: mesh.points[n] };
    }
    return undefined;
  }

  /** Also brings the planes up to this state. */
  rate(state: State, { time }: Moment): number {
    const { seen, sweep, planes } = this;
    if (seen?.state === state && seen.revision === state.revision && seen.time === time) return seen.rate;
    this.seen = undefined;
    this.load(state, time);
    this.writeVelocity(time);
    sweep.run('derive', planes);
    sweep.run('central', planes);
    sweep.run('faces', planes, this.blocks);
    this.joinCut();
    sweep.run('balance', planes);
    const [volume, waves, diffusion] = [CELL.volume, CELL.waveRate, CELL.diffusionRate].map((n) => this.plane(n));
    const [{ cells }, weight] = [this.mesh, this.heedsDiffusion ? 1 : 0];
    let rate = 0;
    for (let n = 0; n < cells.length; n++) {
      rate = Math.max(rate, (waves[cells[n]] + weight * diffusion[cells[n]]) / volume[cells[n]]);
    }
    this.seen = { state, revision: state.revision, time, rate };
    return rate;
  }

  stage({ input, base, output, weight, dt, moment }: Stage): Fault | undefined {
    this.rate(input, moment);
    const { homes, planes, mesh } = this;
    const volume = this.plane(CELL.volume);
    this.fieldPlanes.forEach((plane, field) => {
      const residual = plane + CELL.residual * mesh.layout.planeLength;
      for (let n = 0; n < homes.length; n++) {
        const [home, cell] = [homes[n] + field * this.layout.planeLength, mesh.cells[n]];
        const stepped = input.values[home] - (dt * planes[residual + cell]) / volume[cell];
        output.values[home] = base.values[home] + weight * (stepped - base.values[home]);
      }
    });
    return this.finish(output, moment.start + moment.step);
  }

  /** Checks a state whose cells have just been written, and sets its end nodes. */
  finish(state: State, time: number): Fault | undefined {
    state.touch();
    const fault = this.inspect(state);
    if (fault || this.endNodes.length === 0) return fault;
    this.seen = undefined;
    this.load(state, time);
    for (const [home, at] of this.endNodes) state.values[home] = this.planes[at];
    return undefined;
  }

  private load({ values }: State, time: number): void {
    const { homes, planes, mesh } = this;
    const length = mesh.layout.cells[0];
    this.fieldPlanes.forEach((plane, field) => {
      for (let n = 0; n < homes.length; n += length) {
        const home = homes[n] + field * this.layout.planeLength;
        planes.set(values.subarray(home, home + length), plane + mesh.cells[n]);
      }
    });
    this.ghosts.fill(planes, time);
  }

  private writeVelocity(time: number): void {
    const { mesh, planes } = this;
    const { velocityField } = this.context.model;
    if (!velocityField) return;
    const [site, point, velocity] = [velocitySite(mesh.grid.axes), createPoint(), new Float64Array(2)];
    mesh.forEach(1, (at) => {
      point.x = mesh.centres[0][at];
      point.y = mesh.centres[1][at];
      site.read(velocityField, point, time, velocity);
      for (let d = 0; d < 2; d++) planes[(CELL.velocity + d) * mesh.layout.planeLength + at] = velocity[d];
    });
    // A periodic side then conserves, whatever the function does beyond it.
    for (const values of [this.plane(CELL.velocity), this.plane(CELL.velocity + 1)]) {
      for (const { link, cell, step } of mesh.edges) if (link) values[cell + step] = values[link.cell];
    }
  }

  /** Each side of the cut sees a wall's ghost at the trailing edge. Their mean flux conserves. */
  private joinCut(): void {
    const { mesh, planes } = this;
    for (const plane of this.fieldPlanes) {
      const first = plane + (facePlanes(1) + FACE.flux) * mesh.layout.planeLength + mesh.layout.origin;
      for (let i = 0; i < mesh.wakeCells; i++) {
        const [lower, upper] = [first + i, first + mesh.layout.cells[0] - 1 - i];
        planes[lower] = (planes[lower] - planes[upper]) / 2;
        planes[upper] = -planes[lower];
      }
    }
  }
}
