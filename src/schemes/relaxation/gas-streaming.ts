import { isDiffuseWall } from '../../boundaries/diffuse-wall.js';
import { isTrueOnAny } from '../../core/team.js';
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
    this.longestMove = -domain.team.max([-Math.min(...walls.flat().map(({ longestMove }) => longestMove))])[0];
    const alongLines: Transport['alongLines'] = (axis, context) => {
      const mover = transport.alongLines(axis, context);
      const hasWalls = isTrueOnAny(domain.team, walls[axis.axis].length > 0);
      return {
        move: (given) => {
          for (const wall of walls[axis.axis]) wall.prepare(given);
          // The strip beside a wall holds only part of the data, and must be shifted within the bounds of the whole.
          const move = transport.widensBounds && hasWalls ? domain.widened(given, axis) : given;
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

  private withSides(axis: MovingAxis, walls: WallEmitter[]): MovingAxis {
    const { domain, equilibria } = this;
    const sides = domain.context.sides.filter((side) => side.axis === axis.axis);
    const readers = sides.map((side): ((move: Move, isRate: boolean) => Float64Array) | undefined => {
      const { condition } = side;
      if (typeof condition === 'string' || side.isShared) return undefined;
      if (condition.name === 'dirichlet') return inflow(new GasSide(domain, side), condition, equilibria);
      if (!isDiffuseWall(condition)) return undefined;
      const wall = new WallEmitter(new GasSide(domain, side), condition, equilibria, this.transport, axis);
      walls.push(wall);
      return () => wall.ghosts;
    });
    return { ...axis, ghostsOf: (end, move) => readers[end]?.(move, this.isRate) ?? new Float64Array(0) };
  }
}
