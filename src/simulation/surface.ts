// What a gas does to the walls of a 2D grid. It comes from the state alone, so it serves every scheme.
import type { LocalCondition } from '../boundaries/conditions.js';
import { isNoSlipWall, slidingVelocity } from '../boundaries/no-slip.js';
import { patchesOf } from '../boundaries/patches.js';
import { locateFace, outwardNormal } from '../boundaries/side-geometry.js';
import type { Side } from '../boundaries/sides.js';
import { SharpwaveError } from '../core/errors.js';
import { createPoint } from '../core/point.js';
import { fieldFormula } from '../equations/fields.js';
import { viscosityAt } from '../equations/navier-stokes.js';
import { spacingAt } from '../grids/cartesian.js';
import { partitionOf } from '../grids/partition.js';
import type { FreeStream } from './problem.js';
import type { Simulation } from './simulation.js';

/** One number for each face of the walls, in the order of the grid. On a C-mesh the lower surface comes first. */
export interface Surface {
  readonly x: Float64Array;
  readonly y: Float64Array;
  /** The excess over the free stream's pressure, divided by its dynamic pressure. */
  readonly pressureCoefficient: Float64Array;
  /** The shear stress over the dynamic pressure. It is negative where the gas runs against the free stream. */
  readonly skinFriction: Float64Array;
}

/** Coefficients, on the dynamic pressure and the chord. */
export interface Forces {
  readonly lift: number;
  readonly drag: number;
  readonly pressureDrag: number;
  readonly frictionDrag: number;
  /** About (chord / 4, 0), and positive nose up. */
  readonly moment: number;
}

interface WallFace {
  readonly x: number;
  readonly y: number;
  readonly area: number;
  /** Into the wall, and along it with the stream. */
  readonly normal: readonly number[];
  readonly tangent: readonly number[];
  readonly pressure: number;
  readonly friction: number;
}

interface Wall {
  readonly side: Side;
  readonly condition: LocalCondition;
  readonly index: number;
}

/** In a viscous gas, `'wall'` is a plane of symmetry and no body. */
function wallsOf({ grid, sides, model }: Simulation): Wall[] {
  return sides.flatMap((side) =>
    patchesOf(grid, side)
      .flatMap(({ condition, points }) =>
        condition !== 'periodic' && (model.transport ? isNoSlipWall(condition) : condition === 'wall')
          ? points.map((index) => ({ side, condition, index }))
          : [],
      )
      .sort((a, b) => a.index - b.index),
  );
}

/** Says why there can be no loads, if there cannot. */
export function refuseLoads(simulation: Simulation): string | undefined {
  const { model, grid, problem } = simulation;
  if (partitionOf(grid)) return 'loads are not distributed. Leave freeStream out, or run in one process.';
  if (model.physics.law !== 'euler' || grid.dimensions !== 2) return 'loads need a gas in 2D. Leave freeStream out.';
  if (!problem.freeStream) return 'the problem has no freeStream. Give it { density, velocityX, velocityY, pressure }.';
  if (wallsOf(simulation).length > 0) return undefined;
  return `there is no body. Give a side ${model.transport ? 'adiabaticWall() or isothermalWall(...)' : "'wall'"}.`;
}

function facesOf(owner: string, simulation: Simulation): { faces: WallFace[]; stream: number[]; chord: number } {
  const refusal = refuseLoads(simulation);
  if (refusal !== undefined) throw new SharpwaveError('INCOMPATIBLE', `${owner}: ${refusal}`);
  const { grid, model, integrator, problem } = simulation;
  const { density, velocityX = 0, velocityY = 0, pressure, chord = 1 } = problem.freeStream as FreeStream;
  const speed = Math.hypot(velocityX, velocityY);
  const [stream, dynamic] = [[velocityX / speed, velocityY / speed], (density * speed * speed) / 2];
  const [u, pressureOf] = [new Float64Array(4), fieldFormula(model, 'pressure')];
  const volumes = grid.volumes();
  const faces = wallsOf(simulation).map(({ side, condition, index }): WallFace => {
    const { x, y } = locateFace(grid, side, index, createPoint());
    const [centre, normal] = [grid.locate(index, createPoint()), outwardNormal(grid, side, index)];
    const sign = normal[1] * stream[0] - normal[0] * stream[1] < 0 ? -1 : 1;
    const tangent = [sign * normal[1], -sign * normal[0]];
    const area =
      grid.kind === 'curvilinear'
        ? Math.hypot(...grid.mesh.faceVector(side.axis, grid.mesh.endFace(index, side.axis, side.outward)))
        : volumes[index] / spacingAt(grid.axes[side.axis], side.outward < 0 ? 0 : grid.axes[side.axis].cells - 1);
    integrator.state.readPoint(index, u);
    let stress = 0;
    if (model.transport && isNoSlipWall(condition)) {
      const slip = slidingVelocity(condition, normal).reduce(
        (sum, part, d) => sum + (u[1 + d] / u[0] - part) * tangent[d],
        0,
      );
      const temperature = condition.temperature ?? pressureOf(u) / (u[0] * model.transport.gasConstant);
      const distance = (x - centre.x) * normal[0] + (y - centre.y) * normal[1];
      stress = (viscosityAt(model.transport, temperature) * slip) / distance;
    }
    return { x, y, area, normal, tangent, pressure: (pressureOf(u) - pressure) / dynamic, friction: stress / dynamic };
  });
  return { faces, stream, chord };
}

export function surfaceOf(simulation: Simulation): Surface {
  const { faces } = facesOf('surface', simulation);
  const column = (name: 'x' | 'y' | 'pressure' | 'friction'): Float64Array =>
    Float64Array.from(faces, (face) => face[name]);
  return { x: column('x'), y: column('y'), pressureCoefficient: column('pressure'), skinFriction: column('friction') };
}

export function forcesOf(simulation: Simulation): Forces {
  const { faces, stream, chord } = facesOf('forces', simulation);
  let [lift, pressureDrag, frictionDrag, moment] = [0, 0, 0, 0];
  for (const { x, y, area, normal, tangent, pressure, friction } of faces) {
    const [push, pull] = [(pressure * area) / chord, (friction * area) / chord];
    const [fx, fy] = normal.map((part, d) => push * part + pull * tangent[d]);
    lift += fy * stream[0] - fx * stream[1];
    pressureDrag += push * (normal[0] * stream[0] + normal[1] * stream[1]);
    frictionDrag += pull * (tangent[0] * stream[0] + tangent[1] * stream[1]);
    moment += (y * fx - (x - chord / 4) * fy) / chord;
  }
  return { lift, drag: pressureDrag + frictionDrag, pressureDrag, frictionDrag, moment };
}
