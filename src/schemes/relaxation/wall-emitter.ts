// A diffusely reflecting wall. Its ghosts hold the Maxwellian that a first-order balance of mass asks for. The net flux
// that the transport then makes is measured, by the same shift of a strip of cells beside the wall, and taken back.
import type { DiffuseWall } from '../../boundaries/diffuse-wall.js';
import { CallSite, notFinite } from '../../core/callbacks.js';
import { SharpwaveError } from '../../core/errors.js';
import { createGas, findGasFault } from '../../equations/bgk.js';
import { spanOf } from '../../grids/partition.js';
import { forEachStart, latticeWith, offsetOf } from '../../kernels/shift-plan.js';
import type { Move, Mover, MovingAxis, Transport } from '../semi-lagrangian/transport.js';
import { fastestOf } from '../semi-lagrangian/transport.js';
import type { Equilibria } from './equilibria.js';
import type { GasSide } from './gas-side.js';
import { ghostDepth, STENCIL_CELLS } from './ghosts.js';

/** The cells beside the wall, and then as many empty ones, so that nothing crosses its other end. */
interface Strip {
  readonly mover: Mover;
  readonly length: number;
  readonly edges: Uint32Array;
  readonly inward: number;
}

export class WallEmitter {
  /** Those of the last call of `prepare`. */
  readonly ghosts: Float64Array;
  /** A move must not reach across the domain. */
  readonly longestMove: number;
  private readonly fastest: number;
  /** For each line that comes in, the wall's Maxwellian of unit density. */
  private readonly emitted: Float64Array;
  /** For each place, the mass that it carries in, in cells; and the mass that the move would gain. */
  private readonly capacity: Float64Array;
  private readonly gain: Float64Array;
  private readonly strips = new Map<number, Strip>();
  private readonly site: CallSite;
  private buffer: Float64Array = new Float64Array(0);

  constructor(
    private readonly side: GasSide,
    private readonly wall: DiffuseWall,
    private readonly equilibria: Equilibria,
    private readonly transport: Transport,
    private readonly axis: MovingAxis,
  ) {
    const { along, lines, places, speeds, domain } = side;
    const refuseIf = (isWrong: boolean, needs: string): void => {
      if (isWrong) throw new SharpwaveError('INCOMPATIBLE', `boundary: the diffuseWall at ${side.side.name} ${needs}.`);
    };
    refuseIf(along.centring === 'node', 'is on an axis of nodes. Give the axis cells');
    const { cells } = spanOf(along).whole;
    refuseIf(cells < STENCIL_CELLS + 2, `needs ${STENCIL_CELLS + 2} cells along ${along.name}. Use more`);
    const cannotSlide = domain.grid.space.dimensions === 1 && wall.tangentialVelocity !== 0;
    refuseIf(cannotSlide, 'cannot slide in one dimension. Leave tangentialVelocity out');
    this.fastest = fastestOf(speeds);
    this.longestMove = ((cells - STENCIL_CELLS - 0.5) * along.spacing) / this.fastest;
    [this.ghosts, this.emitted] = [new Float64Array(lines), new Float64Array(lines)];
    [this.capacity, this.gain] = [new Float64Array(places), new Float64Array(places)];
    this.site = new CallSite(`The diffuseWall of ${side.side.name}`, domain.grid.space.axes);
    this.readWall(0);
  }

  /** Fills the ghosts for a move. */
  prepare(move: Move): void {
    const { ghosts, emitted, capacity, gain, wall } = this;
    const { lines, places, speeds, edges, inward } = this.side;
    const { input, time, duration } = move;
    this.checkReach(duration);
    if (typeof wall.temperature === 'function' || typeof wall.tangentialVelocity === 'function') {
      this.readWall(time + duration / 2);
    }
    const cellsPerSpeed = Math.abs(duration) / this.axis.spacing;
    const arriving = gain.fill(0);
    capacity.fill(0);
    for (let line = 0; line < lines; line++) {
      const cells = speeds[line] * cellsPerSpeed;
      capacity[line % places] += cells * emitted[line];
      for (let n = 0; n < -cells; n++)
        arriving[line % places] += Math.min(-cells - n, 1) * input[edges[line] + n * inward];
    }
    for (let line = 0; line < lines; line++) {
      // A move of no duration reads no ghosts, but they must be finite.
      ghosts[line] = duration === 0 ? 0 : (emitted[line] * arriving[line % places]) / capacity[line % places];
    }
    this.side.continueOutgoing(input, ghosts);
  }

  /** To be called after the move. It changes the density of what the wall has sent in. */
  balance({ output, duration, weight = 1 }: Move): void {
    const { emitted, capacity, gain } = this;
    const { lines, places, speeds, edges, inward } = this.side;
    const cellsPerSpeed = Math.abs(duration) / this.axis.spacing;
    for (let line = 0; line < lines; line++) {
      const cells = speeds[line] * cellsPerSpeed;
      const excess = (weight * emitted[line] * gain[line % places]) / capacity[line % places];
      for (let n = 0; n < cells; n++) output[edges[line] + n * inward] -= Math.min(cells - n, 1) * excess;
    }
  }

  /** To be called after `prepare`, and before the move, which may overwrite its input. */
  measureGain(move: Move): void {
    const { input } = move;
    const { lines, places, edges, inward, along } = this.side;
    const depth = Math.min(ghostDepth(this.fastest, move.duration, along.spacing), along.cells);
    const strip = this.strips.get(depth) ?? this.createStrip(depth);
    const values = this.buffer.subarray(0, strip.length).fill(0);
    for (let line = 0; line < lines; line++) {
      for (let n = 0; n < depth; n++) values[strip.edges[line] + n * strip.inward] = input[edges[line] + n * inward];
    }
    strip.mover.move({ ...move, input: values, output: values, weight: 1, accumulates: false });
    const gain = this.gain.fill(0);
    for (let line = 0; line < lines; line++) {
      let sum = 0;
      for (let n = 0; n < 2 * depth; n++) {
        sum += values[strip.edges[line] + n * strip.inward] - (n < depth ? input[edges[line] + n * inward] : 0);
      }
      gain[line % places] += sum;
    }
  }

  /** What a wall sends in and takes out is found within its own block. */
  private checkReach(duration: number): void {
    const { along, side } = this.side;
    const depth = ghostDepth(this.fastest, duration, along.spacing);
    if (!along.span || depth <= along.cells) return;
    const cause = `The diffuseWall at ${side.name} needs ${depth} cells along ${along.name} on one rank, and has ${along.cells}`;
    throw new SharpwaveError('INCOMPATIBLE', `${cause}. Use fewer ranks, or lower cfl or dt.`);
  }

  private createStrip(depth: number): Strip {
    const { domain, lines } = this.side;
    const { axis, outward } = this.side.side;
    const lattice = latticeWith(domain.lattice.counts.with(axis, 2 * depth));
    const ends: MovingAxis['ends'] = outward < 0 ? ['given', 'zero'] : ['zero', 'given'];
    const context = { lattice, kernels: domain.kernels, warn: domain.warn };
    const strip = {
      mover: this.transport.alongLines({ ...this.axis, ends, ghostsOf: () => this.ghosts }, context),
      length: 2 * depth * lines,
      edges: new Uint32Array(lines),
      inward: -outward * lattice.strides[axis],
    };
    forEachStart(lattice, [axis], (index, line) => {
      strip.edges[line] = offsetOf(index.with(axis, outward < 0 ? 0 : 2 * depth - 1), lattice.strides);
    });
    if (this.buffer.length < strip.length) this.buffer = domain.kernels.allocate(strip.length);
    this.strips.set(depth, strip);
    return strip;
  }

  private readWall(time: number): void {
    const { side, wall, equilibria, emitted, site } = this;
    const gas = createGas();
    for (let place = 0; place < side.places; place++) {
      const point = side.locate(place, -0.5);
      const [temperature, sliding] = (['temperature', 'tangentialVelocity'] as const).map((name) => {
        const given = wall[name];
        let value: unknown;
        try {
          value = typeof given === 'function' ? given(point, time) : given;
        } catch (error) {
          throw site.threw(error, point, time);
        }
        if (typeof value === 'number' && Number.isFinite(value)) return value;
        throw site.invalid(notFinite(name, value), point, time);
      });
      gas.temperature = temperature;
      gas.velocity[1 - side.side.axis] = sliding;
      const complaint = findGasFault(1, temperature) ?? equilibria.make(gas);
      if (complaint !== undefined) throw site.invalid(complaint, point, time);
      let flux = 0;
      for (let line = place, velocity = 0; line < side.lines; line += side.places, velocity++) {
        emitted[line] = side.speeds[line] > 0 ? equilibria.values[velocity] : 0;
        flux += side.speeds[line] * emitted[line];
      }
      if (!(flux > 0)) throw site.invalid('no velocity of the grid leads away from it. Widen the axis.', point, time);
    }
  }
}
