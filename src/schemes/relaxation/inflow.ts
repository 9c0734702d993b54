import type { Dirichlet } from '../../boundaries/conditions.js';
import { CallSite } from '../../core/callbacks.js';
import { isGasState } from '../../equations/bgk.js';
import { readState } from '../../equations/point-reader.js';
import type { Move } from '../semi-lagrangian/transport.js';
import { fastestOf } from '../semi-lagrangian/transport.js';
import type { Equilibria } from './equilibria.js';
import type { GasSide } from './gas-side.js';
import { ghostDepth, growing } from './ghosts.js';

/** Gives the ghosts of a side beyond which f, or a gas in equilibrium, is prescribed. Nothing collides out there. */
export function inflow(
  side: GasSide,
  { state }: Dirichlet,
  equilibria: Equilibria,
): (move: Move, isRate: boolean) => Float64Array {
  const { lines, places, speeds, along } = side;
  const { grid, context } = side.domain;
  const name = `The dirichlet state of ${side.side.name}`;
  const [inSpace, inPhaseSpace] = [grid.space, grid].map(({ axes }) => new CallSite(name, axes));
  const stateAt = typeof state === 'function' ? state : () => state;
  const [u, fastest] = [new Float64Array(1), fastestOf(speeds)];

  function fill(ghosts: Float64Array, place: number, layer: number, time: number): void {
    const point = side.locate(place, layer);
    let given: unknown;
    try {
      given = stateAt(point, time);
    } catch (error) {
      throw inSpace.threw(error, point, time);
    }
    const isGas = isGasState(given);
    const complaint = isGas ? equilibria.read(given) : undefined;
    if (complaint !== undefined) throw inSpace.invalid(complaint, point, time);
    for (let line = place, velocity = 0; line < lines; line += places, velocity++) {
      if (speeds[line] <= 0) continue;
      if (!isGas) readState(context.model, inPhaseSpace, stateAt, side.locate(line, layer), time, u);
      ghosts[layer * lines + line] = isGas ? equilibria.values[velocity] : u[0];
    }
  }

  const layersOf = growing();
  function layersAt(time: number, depth: number): Float64Array {
    const ghosts = layersOf(depth * lines);
    for (let layer = 0; layer < depth; layer++) {
      for (let place = 0; place < places; place++) fill(ghosts, place, layer, time);
    }
    return ghosts;
  }

  const [first, zeros] = [layersAt(0, 1).slice(), new Float64Array(lines)];
  return ({ input, time, duration }, isRate) => {
    if (isRate || typeof state !== 'function') return side.continueOutgoing(input, isRate ? zeros : first);
    return side.continueOutgoing(input, layersAt(time, ghostDepth(fastest, duration, along.spacing)));
  };
}
