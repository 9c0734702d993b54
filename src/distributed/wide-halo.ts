// Shifts lines that run through several blocks. To the kernel both ends of a block's line are given, and they are given
// what the whole line has there: cells of any other block, their mirror images, or the ghosts of a boundary.
import { SharpwaveError } from '../core/errors.js';
import { brief } from '../core/text.js';
import type { CellSource } from '../kernels/line-ends.js';
import { sourceOf } from '../kernels/line-ends.js';
import type { LineEnd } from '../kernels/shift-plan.js';
import { latticeWith, lineNumbering, offsetOf } from '../kernels/shift-plan.js';
import { growing } from '../schemes/relaxation/ghosts.js';
import type { ShiftDomain } from '../schemes/semi-lagrangian/domain.js';
import type { Move, Mover, MovingAxis, Transport } from '../schemes/semi-lagrangian/transport.js';
import { fastestOf } from '../schemes/semi-lagrangian/transport.js';
import type { Message } from './addon.js';
import { ranksAlong } from './decomposition.js';
import type { MpiTeam } from './mpi-team.js';
import { pack } from './strided-box.js';

/** The widest stencil and its limiter read so many cells beyond those that a shift brings in whole. */
const STENCIL_REACH = 5;
/** In 2+2 dimensions a halo can be as large as its block, so it is exchanged and used in so many slices. */
const SLICES = 16;

/** Consecutive layers, from `layer` on, that go from one block to beyond an end of another. Blocks go by their places. */
interface Route {
  readonly from: number;
  readonly to: number;
  readonly end: number;
  readonly layer: number;
  readonly sources: CellSource[];
}

/** What fills so many layers beyond each end of each block. The ghosts of a boundary come from the block beside it. */
function routesAlong(edges: readonly number[], ends: readonly LineEnd[], depths: readonly number[]): Route[] {
  const blocks = edges.length - 1;
  const routes: Route[] = [];
  for (let to = 0; to < blocks; to++) {
    for (const end of [0, 1]) {
      for (let layer = 0; layer < depths[end]; layer++) {
        const source = sourceOf(end === 0 ? edges[to] - 1 - layer : edges[to + 1] + layer, ends, edges[blocks]);
        const { kind, cell } = source;
        const from =
          kind === 'line' ? edges.findLastIndex((edge) => edge <= cell) : kind === 'zero' ? to : kind * (blocks - 1);
        const last = routes.at(-1);
        if (layer > 0 && last?.from === from) last.sources.push(source);
        else routes.push({ from, to, end, layer, sources: [source] });
      }
    }
  }
  return routes;
}

/** Some of the lines of a block. */
interface Slice {
  readonly start: number;
  /** Of one layer. */
  readonly counts: readonly number[];
  readonly lines: number;
  /** A view that holds the speeds of these lines, and perhaps of others. */
  readonly speeds: Float64Array;
  readonly mover: Mover;
}

/**
 * In 2+2 dimensions, the velocity axis to slice. Lines of nearly one speed need a deep halo on one side only. But a
 * mirror shows lines of the opposite speed, which an earlier slice would have moved already.
 */
function sliceAxisOf({ axis, ends }: MovingAxis): number {
  return 2 + (ends.includes('mirror') ? 1 - axis : axis);
}

export class WideHaloMover implements Mover {
  private readonly edges: readonly number[];
  private readonly ranks: readonly number[];
  private readonly place: number;
  private readonly sliceAxis: number;
  private readonly slices: readonly Slice[];
  private readonly routes = new Map<string, Route[]>();
  private readonly buffers = [growing(), growing(), growing()];
  private halos: readonly Float64Array[] = [];

  constructor(
    private readonly team: MpiTeam,
    transport: Transport,
    private readonly axis: MovingAxis,
    private readonly domain: ShiftDomain,
  ) {
    const { grid, lattice, kernels, warn } = domain;
    const cuts = grid.partition?.cuts ?? [];
    this.edges = cuts[axis.axis];
    this.ranks = ranksAlong(cuts, team.rank, axis.axis);
    this.place = this.ranks.indexOf(team.rank);
    const sliceAxis = (this.sliceAxis = grid.dimensions === 4 ? sliceAxisOf(axis) : 3);
    const [cells, count] = [lattice.counts[sliceAxis], Math.min(SLICES, lattice.counts[sliceAxis])];
    const given: MovingAxis = { ...axis, ends: ['given', 'given'], ghostsOf: (end) => this.halos[end] };
    this.slices = Array.from({ length: count }, (_, n) => {
      const [start, end] = [n, n + 1].map((edge) => Math.floor((edge * cells) / count));
      const own = { ...lattice, counts: latticeWith(lattice.counts.with(sliceAxis, end - start)).counts };
      const first = start * axis.speedStrides[sliceAxis];
      const last = offsetOf(
        own.counts.map((all) => all - 1),
        axis.speedStrides,
      );
      const speeds = axis.speeds.subarray(first, first + last + 1);
      const mover = transport.alongLines({ ...given, speeds }, { lattice: own, kernels, warn });
      return {
        start,
        counts: own.counts.with(axis.axis, 1),
        lines: lineNumbering(own, axis.axis).lines,
        speeds,
        mover,
      };
    });
  }

  move(move: Move): number {
    const { axis, place, ranks } = this;
    this.checkReach(move);
    const boundaries = axis.ends.map((kind, end) =>
      kind === 'given' && place === end * (ranks.length - 1) ? axis.ghostsOf?.(end, move) : undefined,
    );
    let limited = 0;
    for (const slice of this.slices) {
      this.fillHalos(slice, this.depthsFor(slice, move), move.input, boundaries);
      const offset = slice.start * this.domain.lattice.strides[this.sliceAxis];
      limited += slice.mover.move({
        ...move,
        input: move.input.subarray(offset),
        output: move.output.subarray(offset),
      });
    }
    return limited;
  }

  private checkReach({ duration }: Move): void {
    const { axis, edges } = this;
    const cells = fastestOf(axis.speeds) * Math.abs(duration / axis.spacing);
    if (cells <= edges[edges.length - 1]) return;
    const cause = `A line moves ${brief(cells)} cells along ${this.domain.grid.axes[axis.axis].name} at once`;
    const limit = 'and a distributed run allows the length of the axis';
    throw new SharpwaveError('INCOMPATIBLE', `${cause}, ${limit}. Lower cfl or dt.`);
  }

  private depthsFor({ speeds }: Slice, { duration }: Move): number[] {
    const cellsPerSpeed = duration / this.axis.spacing;
    return [1, -1].map((inwards) => {
      const cells = speeds.reduce((most, speed) => Math.max(most, inwards * speed * cellsPerSpeed), -Infinity);
      return Math.max(1, Math.floor(cells) + STENCIL_REACH);
    });
  }

  private routesFor(depths: readonly number[]): Route[] {
    const { edges, axis, place } = this;
    const routes =
      this.routes.get(depths.join()) ??
      routesAlong(edges, axis.ends, depths).filter(({ from, to }) => from === place || to === place);
    this.routes.set(depths.join(), routes);
    return routes;
  }

  private fillHalos(
    slice: Slice,
    depths: readonly number[],
    input: Float64Array,
    boundaries: readonly (Float64Array | undefined)[],
  ): void {
    const { place, ranks, buffers } = this;
    const { lines } = slice;
    const routes = this.routesFor(depths);
    const halos = (this.halos = [0, 1].map((end) => buffers[end](depths[end] * lines)));
    let spare = buffers[2](
      routes.reduce((sum, { to, sources }) => sum + (to === place ? 0 : sources.length * lines), 0),
    );
    const [outgoing, incoming]: Message[][] = [[], []];
    for (const { from, to, end, layer, sources } of routes) {
      const values = (to === place ? halos[end].subarray(layer * lines) : spare).subarray(0, sources.length * lines);
      if (from !== place) {
        incoming.push({ peer: ranks[from], tag: end, values });
        continue;
      }
      sources.forEach((source, n) => this.packLayer(slice, source, input, boundaries, values.subarray(n * lines)));
      if (to === place) continue;
      outgoing.push({ peer: ranks[to], tag: end, values });
      spare = spare.subarray(values.length);
    }
    this.team.exchange(outgoing, incoming);
  }

  private packLayer(
    { start, counts, lines }: Slice,
    { kind, cell, isMirrored }: CellSource,
    input: Float64Array,
    boundaries: readonly (Float64Array | undefined)[],
    into: Float64Array,
  ): void {
    const { lattice } = this.domain;
    const { axis, mirrorAxis = axis } = this.axis;
    const values = kind === 'line' ? input : kind === 'zero' ? undefined : boundaries[kind];
    if (!values) {
      into.fill(0, 0, lines);
      return;
    }
    const numbering = lineNumbering(lattice, axis);
    const strides = [...(kind === 'line' ? lattice : numbering).strides];
    // The last layer of a boundary's ghosts goes on for ever.
    let offset =
      kind === 'line'
        ? (cell - this.edges[this.place]) * strides[axis]
        : Math.min(cell, Math.floor(values.length / numbering.lines) - 1) * numbering.lines;
    offset += start * strides[this.sliceAxis];
    if (isMirrored) {
      offset += (counts[mirrorAxis] - 1) * strides[mirrorAxis];
      strides[mirrorAxis] *= -1;
    }
    pack(values, { offset, counts, strides }, into);
  }
}
