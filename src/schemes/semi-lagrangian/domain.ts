// A problem's grid, as the lattice that lines are shifted on.
import { nameOf } from '../../boundaries/conditions.js';
import type { Side } from '../../boundaries/sides.js';
import { CallSite } from '../../core/callbacks.js';
import { SharpwaveError } from '../../core/errors.js';
import type { MutablePoint } from '../../core/point.js';
import { createPoint, isVelocity } from '../../core/point.js';
import type { Team } from '../../core/team.js';
import { widenRanges } from '../../core/team.js';
import { readState } from '../../equations/point-reader.js';
import type { CartesianGrid } from '../../grids/cartesian.js';
import { cellCentre } from '../../grids/cartesian.js';
import type { Layout } from '../../grids/layout.js';
import { rowLayoutOf } from '../../grids/layout.js';
import { teamOf } from '../../grids/partition.js';
import type { State } from '../../grids/state.js';
import type { Kernels } from '../../kernels/kernels.js';
import type { Lattice, LatticeSums, LineEnd, Quadruple } from '../../kernels/shift-plan.js';
import { forEachStart, latticeWith, lineNumbering } from '../../kernels/shift-plan.js';
import { allocateState, checkStateFits } from '../allocate.js';
import type { SchemeContext } from '../scheme.js';
import { sideData } from './side-data.js';
import type { Move, MoverContext, MovingAxis, Range, Transport } from './transport.js';
import { fastestOf } from './transport.js';

/** The ghosts that a stencil and its limiter read beyond those that a shift brings in. */
const STENCIL_GHOSTS = 6;

function refuse(cause: string, remedy: string): never {
  throw new SharpwaveError('INCOMPATIBLE', `${cause}. ${remedy}.`);
}

/** The domain of one field. */
export class ShiftDomain implements MoverContext {
  readonly grid: CartesianGrid;
  readonly layout: Layout;
  readonly lattice: Lattice;
  readonly kernels: Kernels;
  readonly warn: SchemeContext['warn'];
  readonly sums: LatticeSums;
  readonly team: Team;
  private readonly ranges = new WeakMap<State, { revision: number; range: Range }>();

  constructor(
    readonly context: SchemeContext,
    private readonly takesSlopes = false,
  ) {
    const { grid, kernels, warn } = context;
    if (grid.kind !== 'cartesian')
      refuse('Lines are shifted only on a uniform grid', 'Use one, or a scheme such as weno()');
    this.grid = grid;
    this.kernels = kernels;
    this.warn = warn;
    this.team = teamOf(grid);
    this.layout = rowLayoutOf(grid);
    checkStateFits(this.layout, 1);
    this.lattice = latticeWith(
      grid.axes.map(({ cells }) => cells),
      this.layout.strides[1],
    );
    this.sums = kernels.latticeSums(this.lattice);
  }

  /** Whether any side brings in data. */
  get isFed(): boolean {
    return this.context.sides.some(({ condition }) => typeof condition !== 'string');
  }

  createState(): State {
    return allocateState(this.kernels, this.layout, 1);
  }

  /** It is NaN if any value is not finite. */
  rangeOf(state: State): Range {
    const known = this.ranges.get(state);
    if (known?.revision === state.revision) return known.range;
    const found = new Float64Array(2);
    this.sums.extrema(state.values, found);
    widenRanges(this.team, found.subarray(0, 1), found.subarray(1));
    const range: Range = [found[0], found[1]];
    this.ranges.set(state, { revision: state.revision, range });
    return range;
  }

  /** For a transport that `widensBounds`: the move with the bounds that it would find, for shifts of parts of the data. */
  widened(move: Move, axis: MovingAxis): Move {
    const range = new Float64Array(2);
    this.sums.extrema(move.input, range);
    let [least, most] = move.bounds.map((bound) => (Number.isFinite(bound) ? bound : 0));
    const ghosts = axis.ends.map((kind, end) =>
      kind === 'given' && !this.context.sides[2 * axis.axis + end].isShared ? axis.ghostsOf?.(end, move) : undefined,
    );
    for (const values of [range, ...ghosts]) {
      for (const value of values ?? []) [least, most] = [Math.min(least, value), Math.max(most, value)];
    }
    const [negated, upper] = this.team.max([-least, most]);
    return { ...move, bounds: [-negated, upper] };
  }

  /** The transport for this domain, which on a block has to reach into the others. */
  spread(transport: Transport): Transport {
    const { acrossBlocks } = this.context;
    if (!acrossBlocks) return transport;
    return {
      ...transport,
      alongLines: (axis, context) => {
        if (context !== this) return transport.alongLines(axis, context);
        const isCut = this.grid.axes[axis.axis].span !== undefined;
        const mover = isCut ? acrossBlocks(transport, axis, this) : transport.alongLines(axis, this);
        return {
          move: (move) => this.team.sum([mover.move(transport.widensBounds ? this.widened(move, axis) : move)])[0],
        };
      },
    };
  }

  locate(index: readonly number[], point: MutablePoint): MutablePoint {
    this.grid.axes.forEach((axis, d) => (point[axis.name] = cellCentre(axis, index[d])));
    return point;
  }

  endsOf(axis: number): [LineEnd, LineEnd] {
    const [low, high] = this.context.sides.filter((side) => side.axis === axis).map((side) => this.endOf(side));
    return [low, high];
  }

  /** An axis with the problem's conditions at its ends. */
  movingAxis(axis: number, speeds: Float64Array, speedStrides: Quadruple): MovingAxis {
    const sides = this.context.sides.filter((side) => side.axis === axis);
    const ends = this.endsOf(axis);
    const readers = sides.map((side) => this.ghostReader(side, speeds));
    return {
      axis,
      spacing: this.grid.axes[axis].spacing,
      speeds,
      speedStrides,
      ends,
      mirrorAxis: ends.includes('mirror') ? axis + this.grid.space.dimensions : undefined,
      ghostsOf: (end, move) => readers[end](move),
      sides: sides.map((side) => sideData(this, side)),
      hasEndNodes: this.grid.axes[axis].centring === 'node',
    };
  }

  /** The axes of a phase space's `space`, along which each line moves at its own velocity. */
  streamingAxes(): MovingAxis[] {
    const { axes, space } = this.grid;
    return space.axes.map((_, axis) => {
      const partner = axis + space.dimensions;
      const speeds = new Float64Array(axes[partner].cells).map((_, cell) => cellCentre(axes[partner], cell));
      const [a, b, c, d] = [0, 1, 2, 3].map((other) => Number(other === partner));
      return this.movingAxis(axis, speeds, [a, b, c, d]);
    });
  }

  endOf({ name, axis, condition }: Side): LineEnd {
    const { axes, space } = this.grid;
    const hasEndNodes = axes[axis].centring === 'node' && !isVelocity(axes[axis]);
    if (hasEndNodes && (condition === 'periodic' || condition === 'wall')) {
      refuse(`boundary: ${name} cannot be '${condition}' on an axis of nodes`, 'Give the axis cells');
    }
    if (condition === 'periodic') return condition;
    if (condition === 'outflow') return 'copy';
    if (condition === 'wall' && space !== this.grid && axis < space.dimensions) {
      const velocity = axes[axis + space.dimensions];
      if (velocity.from === -velocity.to) return 'mirror';
      refuse(`boundary: the wall at ${name} reverses ${velocity.name}`, `Make ${velocity.name} symmetric about zero`);
    }
    if (condition !== 'wall' && condition.name === 'dirichlet') return condition.state === 0 ? 'zero' : 'given';
    if (nameOf(condition) === 'diffuseWall' && this.context.model.physics.law === 'bgk') return 'given';
    const isSlope = nameOf(condition) === 'neumann';
    if (isSlope && this.takesSlopes) return 'given';
    const remedy = `Use 'periodic', 'outflow' or dirichlet(...)${isSlope ? ', or the scheme linesTranspose()' : ''}`;
    return refuse(`boundary: lines cannot be shifted through the ${nameOf(condition)} at ${name}`, remedy);
  }

  /** A function is called at every ghost point that a move reaches, and a constant is read once. */
  private ghostReader({ name, axis, outward, condition }: Side, speeds: Float64Array): (move: Move) => Float64Array {
    const given = typeof condition !== 'string' && condition.name === 'dirichlet' ? condition.state : 0;
    const stateAt = typeof given === 'function' ? given : () => given;
    const { lines } = lineNumbering(this.lattice, axis);
    const along = this.grid.axes[axis];
    const site = new CallSite(`The dirichlet state of ${name}`, this.grid.axes);
    const [point, u] = [createPoint(), new Float64Array(1)];
    let ghosts = new Float64Array(0);
    return ({ time, duration }) => {
      if (typeof given !== 'function' && ghosts.length > 0) return ghosts;
      const reach = Math.ceil((fastestOf(speeds) * Math.abs(duration)) / along.spacing) + STENCIL_GHOSTS;
      const depth = typeof given === 'function' ? reach : 1;
      const layers = ghosts.length < depth * lines ? new Float64Array(depth * lines) : ghosts;
      forEachStart(this.lattice, [axis], (index, line) => {
        this.locate(index, point);
        for (let layer = 0; layer < depth; layer++) {
          point[along.name] = cellCentre(along, outward < 0 ? -1 - layer : along.cells + layer);
          readState(this.context.model, site, stateAt, point, time, u);
          layers[layer * lines + line] = u[0];
        }
      });
      ghosts = layers;
      return ghosts.subarray(0, depth * lines);
    };
  }
}
