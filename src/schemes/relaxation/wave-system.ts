// Xin-Jin, Broadwell and the two-velocity model: a few waves, each on a plane of its own.
import type { Side } from '../../boundaries/sides.js';
import { CallSite } from '../../core/callbacks.js';
import { SharpwaveError } from '../../core/errors.js';
import { createPoint, describePoint } from '../../core/point.js';
import { brief } from '../../core/text.js';
import { readState } from '../../equations/point-reader.js';
import type { RelaxationPhysics } from '../../equations/relaxation.js';
import { cellCentre } from '../../grids/cartesian.js';
import { offsetOfPoint } from '../../grids/layout.js';
import type { State } from '../../grids/state.js';
import type { LineEnd } from '../../kernels/shift-plan.js';
import { forEachStart, lineNumbering } from '../../kernels/shift-plan.js';
import { allocateState } from '../allocate.js';
import type { ShiftDomain } from '../semi-lagrangian/domain.js';
import type { Move, Mover, MovingAxis, Range, Transport } from '../semi-lagrangian/transport.js';
import { moverOf, UNBOUNDED } from '../semi-lagrangian/transport.js';
import { ghostDepth, growing } from './ghosts.js';
import type { Failure, RelaxationSystem, Survey, Term } from './system.js';
import { remembering } from './system.js';
import { collisionsOf, transformOf } from './wave-algebra.js';

const planeOf = ({ values, layout }: State, plane: number): Float64Array =>
  values.subarray(plane * layout.planeLength, (plane + 1) * layout.planeLength);

export class WaveSystem implements RelaxationSystem {
  readonly rate: number;
  readonly longestMove = Infinity;
  readonly rateUnit: number;
  readonly waves: RelaxationSystem['waves'];
  readonly survey = remembering((state) => this.surveyOf(state));
  private readonly signalRate: number;
  private readonly collide: ReturnType<typeof collisionsOf>;
  private readonly movers: readonly Mover[];
  /** The one that is being moved. */
  private term: Term | undefined;

  constructor(
    private readonly domain: ShiftDomain,
    private readonly physics: RelaxationPhysics,
    transport: Transport,
  ) {
    if (transport.min !== undefined || transport.max !== undefined) {
      const cause = 'A relaxation system moves waves and not its fields, so it has no bounds for a limiter';
      throw new SharpwaveError('INCOMPATIBLE', `${cause}. Leave min and max out.`);
    }
    const { axes } = domain.grid;
    const rates = axes.map(({ spacing }) => Math.max(...physics.speeds) / spacing);
    this.rate = rates.reduce((sum, rate) => sum + rate);
    this.signalRate = Math.max(...rates);
    this.rateUnit = physics.knudsen;
    this.waves = {
      fromFields: transformOf(domain, physics.toWaves),
      toFields: transformOf(domain, physics.toFields),
    };
    this.collide = collisionsOf(domain, physics);
    const axesOf = (wave: number): MovingAxis[] => axes.map((_, axis) => this.movingAxis(axis, wave));
    this.movers = physics.speeds.map((_, wave) => moverOf(transport, axesOf(wave), domain));
  }

  createState(): State {
    return allocateState(this.domain.kernels, this.domain.layout, this.physics.speeds.length);
  }

  rangeOf(state: State): Range {
    const found = new Float64Array(2);
    let [least, most] = [Infinity, -Infinity];
    for (let plane = 0; plane < state.fieldCount; plane++) {
      this.domain.sums.extrema(planeOf(state, plane), found);
      [least, most] = [Math.min(least, found[0]), Math.max(most, found[1])];
    }
    return [least, most];
  }

  /** The initial state bounds the later ones, but for what comes from outside. */
  review(state: State, time: number): void {
    const { physics, domain } = this;
    const { grid } = domain;
    if (!physics.findInstability || (time > 0 && !domain.isFed && !domain.context.source)) return;
    const u = new Float64Array(state.fieldCount);
    for (let index = 0; index < grid.size; index++) {
      state.readPoint(index, u);
      const complaint = physics.findInstability(u);
      if (complaint === undefined) continue;
      const place = `${describePoint(grid.locate(index, createPoint()), grid.axes)}, t = ${brief(time)}`;
      domain.warn('subcharacteristic', `The relaxation is unstable at ${place}: ${complaint}`);
      return;
    }
  }

  move(term: Term, output: State, accumulates: boolean): number {
    const { input, time, duration, weight, range } = (this.term = term);
    const move = { time, duration, weight, range, accumulates, bounds: UNBOUNDED };
    return this.movers.reduce(
      (sum, mover, wave) => sum + mover.move({ ...move, input: planeOf(input, wave), output: planeOf(output, wave) }),
      0,
    );
  }

  relax(state: State, duration: number, rates: State | undefined): undefined {
    this.collide(state, duration / this.physics.knudsen, rates);
  }

  private surveyOf(state: State): Survey {
    const { signalRate, physics, domain } = this;
    const [range, density] = [this.rangeOf(state), Float64Array.of(1, 1)];
    if (physics.hasDensity) domain.sums.extrema(planeOf(state, 0), density);
    const isSound = !Number.isNaN(range[0]) && density[0] > 0;
    return {
      failure: isSound ? undefined : this.findFailure(state),
      range,
      signalRate,
      relaxationTime: physics.knudsen,
    };
  }

  private findFailure({ values, layout, fieldCount }: State): Failure | undefined {
    const { cells, strides, planeLength } = layout;
    const { model } = this.domain.context;
    const u = new Float64Array(fieldCount);
    for (let row = 0, index = 0; row < cells[1]; row++) {
      for (let at = row * strides[1], end = at + cells[0]; at < end; at++, index++) {
        for (let field = 0; field < fieldCount; field++) u[field] = values[field * planeLength + at];
        const cause = model.findFault(u);
        if (cause !== undefined) return { cause, index };
      }
    }
    return undefined;
  }

  private movingAxis(axis: number, wave: number): MovingAxis {
    const { domain } = this;
    const sides = domain.context.sides.filter((side) => side.axis === axis);
    const [low, high] = sides.map((side) => this.endOf(side, wave));
    const readers = sides.map((side) =>
      side.condition === 'wall' ? this.reflector(side, wave) : this.feeder(side, wave),
    );
    return {
      axis,
      spacing: domain.grid.axes[axis].spacing,
      speeds: Float64Array.of(this.physics.speeds[wave]),
      speedStrides: [0, 0, 0, 0],
      ends: [low, high],
      ghostsOf: (end, move) => readers[end](move),
    };
  }

  /** Only the waves that come in are prescribed. */
  private endOf(side: Side, wave: number): LineEnd {
    const { domain } = this;
    if (side.condition !== 'wall') {
      const end = domain.endOf(side);
      if (typeof side.condition === 'string') return end;
      return this.physics.speeds[wave] * side.outward < 0 ? 'given' : 'copy';
    }
    const isOnNode = domain.grid.axes[side.axis].centring === 'node';
    const cause = isOnNode ? 'the axis has nodes and not cells' : domain.context.model.refuseWall(side.axis);
    if (cause === undefined) return 'given';
    throw new SharpwaveError('INCOMPATIBLE', `boundary: ${side.name} cannot be a wall: ${cause}. Use 'outflow'.`);
  }

  private depthFor({ axis }: Side, wave: number, { duration }: Move): number {
    return ghostDepth(this.physics.speeds[wave], duration, this.domain.grid.axes[axis].spacing);
  }

  /** Walls are on lines alone. Beyond the image of the line lies that of the other end, a wall or not. */
  private reflector(side: Side, wave: number): (move: Move) => Float64Array {
    const { grid, context } = this.domain;
    const isEnclosed = context.sides.every(({ condition }) => condition === 'wall');
    const layersOf = growing();
    return (move) => {
      const ghosts = layersOf(this.depthFor(side, wave, move));
      for (let layer = 0; this.term && layer < ghosts.length; layer++) {
        const depth = isEnclosed ? layer % (2 * grid.size) : Math.min(layer, grid.size - 1);
        const isImage = depth < grid.size;
        const inward = isImage ? depth : 2 * grid.size - 1 - depth;
        const { values, layout } = this.term.input;
        const plane = isImage ? (this.physics.reflections?.[wave] ?? wave) : wave;
        const at = offsetOfPoint(layout, side.outward < 0 ? inward : grid.size - 1 - inward);
        ghosts[layer] = values[plane * layout.planeLength + at];
      }
      return ghosts;
    };
  }

  /** Nothing collides outside, so rates are zero there. */
  private feeder(side: Side, wave: number): (move: Move) => Float64Array {
    const { domain } = this;
    const { name, axis, outward, condition } = side;
    const given = typeof condition === 'object' && condition.name === 'dirichlet' ? condition.state : 0;
    const stateAt = typeof given === 'function' ? given : () => given;
    const { lines } = lineNumbering(domain.lattice, axis);
    const along = domain.grid.axes[axis];
    const site = new CallSite(`The dirichlet state of ${name}`, domain.grid.axes);
    const [point, u, layersOf] = [createPoint(), new Float64Array(this.physics.speeds.length), growing()];
    return (move) => {
      if (this.term?.isRate) return layersOf(lines).fill(0);
      const depth = typeof given === 'function' ? this.depthFor(side, wave, move) : 1;
      const ghosts = layersOf(depth * lines);
      forEachStart(domain.lattice, [axis], (index, line) => {
        domain.locate(index, point);
        for (let layer = 0; layer < depth; layer++) {
          point[along.name] = cellCentre(along, outward < 0 ? -1 - layer : along.cells + layer);
          readState(domain.context.model, site, stateAt, point, move.time, u);
          ghosts[layer * lines + line] = this.physics.toWaves[wave].reduce((sum, entry, n) => sum + entry * u[n], 0);
        }
      });
      return ghosts;
    };
  }
}
