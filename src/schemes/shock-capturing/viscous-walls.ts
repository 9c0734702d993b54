// Walls in a viscous gas. Convection sees every wall as a mirror, which passes no mass; sticking is left to the stress.
import type { LocalCondition } from '../../boundaries/conditions.js';
import { isConditionObject, piecewise } from '../../boundaries/conditions.js';
import type { NoSlipWall } from '../../boundaries/no-slip.js';
import { isNoSlipWall, slidingVelocity } from '../../boundaries/no-slip.js';
import { patchesOf } from '../../boundaries/patches.js';
import { outwardNormal } from '../../boundaries/side-geometry.js';
import type { Side } from '../../boundaries/sides.js';
import type { Layout } from '../../grids/layout.js';
import { offsetOfPoint } from '../../grids/layout.js';
import type { SchemeContext } from '../scheme.js';

interface WallPatch {
  readonly side: Side;
  /** Absent where the gas slips. */
  readonly wall: NoSlipWall | undefined;
  readonly faces: readonly { cell: number; normal: readonly number[]; velocity: readonly number[] }[];
}

export function withSlipWalls(side: Side): Side {
  const { condition } = side;
  if (typeof condition === 'string') return side;
  const slipping = (local: LocalCondition): LocalCondition =>
    isConditionObject(local) && isNoSlipWall(local) ? 'wall' : local;
  if (condition.name !== 'piecewise') return { ...side, condition: slipping(condition) };
  return { ...side, condition: piecewise((point) => slipping(condition.choose(point))) };
}

export class ViscousWalls {
  private readonly patches: WallPatch[] = [];
  private readonly wakeCells: number;

  constructor(
    { grid, sides, model }: SchemeContext,
    private readonly layout: Layout,
    private readonly order: number,
  ) {
    this.wakeCells = grid.kind === 'curvilinear' ? grid.wakeCells : 0;
    for (const { side, condition, points } of sides.flatMap((each) => patchesOf(grid, each))) {
      const wall = isNoSlipWall(condition) ? condition : undefined;
      if (!wall && condition !== 'wall') continue;
      // Refuses a velocity that does not fit the grid.
      wall?.bind(model);
      const faces = points.map((index) => {
        const normal = outwardNormal(grid, side, index);
        return { cell: offsetOfPoint(layout, index), normal, velocity: wall ? slidingVelocity(wall, normal) : [] };
      });
      this.patches.push({ side, wall, faces });
    }
  }

  /** Makes the ghosts' velocity and temperature odd about the wall's. */
  stick(primitives: Float64Array): void {
    const { dimensions, strides, planeLength } = this.layout;
    for (let layer = 1; layer < this.order; layer++) {
      for (const { side, wall, faces } of this.patches) {
        if (!wall) continue;
        const step = side.outward * strides[side.axis];
        const planes = wall.temperature === undefined ? dimensions : dimensions + 1;
        for (const { cell, velocity } of faces) {
          for (let d = 0, at = cell + planeLength; d < planes; d++, at += planeLength) {
            const held = d < dimensions ? velocity[d] : (wall.temperature ?? 0);
            primitives[at + layer * step] = 2 * held - primitives[at + (1 - layer) * step];
          }
        }
      }
    }
  }

  /** Holds the fluxes through walls to their conditions exactly, which mirrored ghosts do only on an orthogonal grid. */
  close(axis: number, fluxes: Float64Array): void {
    const { dimensions, strides, planeLength } = this.layout;
    const [stride, energy] = [strides[axis], (dimensions + 1) * planeLength];
    for (const { side, wall, faces } of this.patches) {
      if (side.axis !== axis) continue;
      for (const { cell, normal, velocity } of faces) {
        const face = side.outward < 0 ? cell : cell + stride;
        let along = 0;
        for (let d = 0; d < dimensions; d++)
          along += fluxes[face + (d + 1) * planeLength] * (wall ? velocity : normal)[d];
        for (let d = 0; !wall && d < dimensions; d++) fluxes[face + (d + 1) * planeLength] = along * normal[d];
        if (wall?.temperature === undefined) fluxes[face + energy] = wall ? along : 0;
        // With the flux straight through the wall, fourth order has nothing to correct there.
        for (let at = face + planeLength; this.order === 4 && at <= face + energy; at += planeLength) {
          fluxes[at + side.outward * stride] = 2 * fluxes[at] - fluxes[at - side.outward * stride];
        }
      }
    }
    if (axis === 1) this.joinCut(fluxes);
  }

  /** At the trailing edge the two sides of a cut see different ghosts, yet they are one face. */
  private joinCut(fluxes: Float64Array): void {
    const { dimensions, origin, cells, planeLength } = this.layout;
    for (let field = 1; field <= dimensions + 1; field++) {
      const first = origin + field * planeLength;
      for (let lower = first, upper = first + cells[0] - 1; lower < first + this.wakeCells; lower++, upper--) {
        fluxes[lower] = 0.5 * (fluxes[lower] - fluxes[upper]);
        fluxes[upper] = -fluxes[lower];
      }
    }
  }
}
