import { isDiffuseWall } from '../../boundaries/diffuse-wall.js';
import type { ShiftDomain } from '../semi-lagrangian/domain.js';
import type { Move, Mover, MovingAxis, Transport } from '../semi-lagrangian/transport.js';
import { boundsOf, moverOf, rateOf, UNBOUNDED } from '../semi-lagrangian/transport.js';
import type { Equilibria } from './equilibria.js';
import { GasSide } from './gas-side.js';
import { inflow } from './inflow.js';
import { WallEmitter } from './wall-emitter.js';

/** The free flight of a gas, with what its sides send in. */
export class GasStreaming {
  readonly rate: number;
  readonly longestMove: number;
  private readonly mover: Mover;
  private isRate = false;

  constructor(
    private readonly domain: ShiftDomain,
    private readonly transport: Transport,
    private readonly equilibria: Equilibria,
  ) {
    const walls: WallEmitter[][] = [];
    const axes = domain.streamingAxes().map((axis) => this.withSides(axis, (walls[axis.axis] = [])));
    this.rate = rateOf(axes);
    this.longestMove = Math.min(...walls.flat().map(({ longestMove }) => longestMove));
    const alongLines: Transport['alongLines'] = (axis, context) => {
      const mover = transport.alongLines(axis, context);
      return {
        move: (given) => {
          for (const wall of walls[axis.axis]) wall.prepare(given);
          const move = transport.widensBounds && walls[axis.axis].length > 0 ? this.widened(given, axis) : given;
          for (const wall of walls[axis.axis]) wall.measureGain(move);
          const limited = mover.move(move);
          for (const wall of walls[axis.axis]) wall.balance(move);
          return limited;
        },
      };
    };
    this.mover = moverOf({ ...transport, alongLines }, axes, domain);
  }

  move(move: Omit<Move, 'bounds'>, isRate: boolean): number {
    this.isRate = isRate;
    return this.mover.move({ ...move, bounds: isRate ? UNBOUNDED : boundsOf(this.transport, 0) });
  }

  /** The strip beside a wall holds only part of the data, and must be shifted within the same bounds as the whole. */
  private widened(move: Move, axis: MovingAxis): Move {
    const range = new Float64Array(2);
    this.domain.sums.extrema(move.input, range);
    let [least, most] = move.bounds.map((bound) => (Number.isFinite(bound) ? bound : 0));
    for (const values of [range, axis.ghostsOf?.(0, move), axis.ghostsOf?.(1, move)]) {
      for (const value of values ?? []) [least, most] = [Math.min(least, value), Math.max(most, value)];
    }
    return { ...move, bounds: [least, most] };
  }

  private withSides(axis: MovingAxis, walls: WallEmitter[]): MovingAxis {
    const { domain, equilibria } = this;
    const sides = domain.context.sides.filter((side) => side.axis === axis.axis);
    const readers = sides.map((side): ((move: Move, isRate: boolean) => Float64Array) | undefined => {
      const { condition } = side;
      if (typeof condition === 'string') return undefined;
      if (condition.name === 'dirichlet') return inflow(new GasSide(domain, side), condition, equilibria);
      if (!isDiffuseWall(condition)) return undefined;
      const wall = new WallEmitter(new GasSide(domain, side), condition, equilibria, this.transport, axis);
      walls.push(wall);
      return () => wall.ghosts;
    });
    return { ...axis, ghostsOf: (end, move) => readers[end]?.(move, this.isRate) ?? new Float64Array(0) };
  }
}
