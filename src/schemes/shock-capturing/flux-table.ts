import type { Side } from '../../boundaries/sides.js';
import type { Model, UserLaw } from '../../equations/equation.js';
import type { Axis } from '../../grids/cartesian.js';
import { cellCentre } from '../../grids/cartesian.js';
import type { Layout } from '../../grids/layout.js';
import { offsetOfCell } from '../../grids/layout.js';
import { spanOf } from '../../grids/partition.js';
import type { FaceFlux } from '../../kernels/face-flux.js';
import type { Physics } from '../../kernels/flux-plan.js';
import type { LawTableKind } from '../../kernels/law-table.js';
import { LawTable } from '../../kernels/law-table.js';
import { allocateState } from '../allocate.js';
import type { SchemeContext } from '../scheme.js';
import { LawPlanes } from './law-planes.js';

/** The physics of a model that a scheme of face fluxes is registered for. */
export function fluxPhysics({ physics }: Model): Physics {
  return physics as Physics;
}

/** Leaves out of a tabulated law whatever this face flux would not read. */
export function physicsFor(physics: Physics, faceFlux: FaceFlux): Physics {
  if (physics.law !== 'tabulated') return physics;
  const isSplit = faceFlux.method === 'weno' || ('splitting' in faceFlux && ['llf', 'lf'].includes(faceFlux.splitting));
  const isSharpened = faceFlux.method === 'eno' && faceFlux.sharpening !== 'none';
  const isUnsigned = (isSplit && !isSharpened) || faceFlux.method === 'finite-volume';
  const needsOnlyBounds = physics.fields > 1 ? faceFlux.projection === 'component' : isUnsigned;
  return needsOnlyBounds ? { ...physics, table: 'bounds' } : physics;
}

/**
 * Where the flux of each cell and ghost is evaluated, from the first ghost on. A ghost that copies a cell takes that
 * cell's position, so periodic sides and walls conserve even if the flux depends on position.
 */
function placesAlong(axis: Axis, [low, high]: readonly Side[], ghosts: number): Float64Array {
  const { whole, first } = spanOf(axis);
  const { cells } = whole;
  const original = (cell: number): number => {
    if (cell >= 0 && cell < cells) return cell;
    const { condition } = cell < 0 ? low : high;
    if (condition === 'periodic') return original(cell - Math.sign(cell) * cells);
    if (condition === 'wall') return original(cell < 0 ? -1 - cell : 2 * cells - 1 - cell);
    return condition === 'outflow' ? Math.max(0, Math.min(cell, cells - 1)) : cell;
  };
  return new Float64Array(axis.cells + 2 * ghosts).map((_, n) => cellCentre(whole, original(first + n - ghosts)));
}

/** Where a law is evaluated for a face, which may lie between ghosts. The two ends of a periodic axis are one face. */
export function facePlace(line: Axis, sides: readonly Side[], axis: number, face: number): number {
  if (line.span) return facePlace(line.span.whole, sides, axis, line.span.first + face);
  const { cells } = line;
  const { condition } = sides[2 * axis + (face > 0 ? 1 : 0)];
  let original = face;
  if (condition === 'periodic') original = ((face % cells) + cells) % cells;
  else if (condition === 'wall') original = face > cells ? 2 * cells - face : Math.abs(face);
  return Math.max(line.from, Math.min(cellCentre(line, original - 0.5), line.to));
}

/** A user's law on the product of some axes. */
export class FluxTable extends LawPlanes {
  private readonly places: readonly Float64Array[];

  constructor(law: UserLaw, kind: LawTableKind, faceFlux: FaceFlux, layout: Layout, context: SchemeContext) {
    const { model, grid, sides, kernels } = context;
    const table = new LawTable(model.fields.length, kind);
    super(law, table, faceFlux, allocateState(kernels, layout, table.planesPerAxis * grid.dimensions), context);
    this.places = grid.axes.map((axis, n) => placesAlong(axis, sides.slice(2 * n), layout.ghosts));
  }

  /** Visits the rows that lie within `before` and `after` cells of the interior along `axis`. */
  private forEachRow(axis: number, before: number, after: number, visit: (j: number, k: number) => void): void {
    const { cells, ghosts, dimensions } = this.layout;
    const { point } = this.calls;
    for (let k = axis === 2 ? -before : 0; k < cells[2] + (axis === 2 ? after : 0); k++) {
      for (let j = axis === 1 ? -before : 0; j < cells[1] + (axis === 1 ? after : 0); j++) {
        if (dimensions > 1) point.y = this.places[1][j + ghosts];
        if (dimensions > 2) point.z = this.places[2][k + ghosts];
        visit(j, k);
      }
    }
  }

  protected fillCells(axis: number, values: Float64Array, planes: Float64Array): number {
    const { layout } = this;
    const { ghosts } = layout;
    const xs = axis === 0 ? this.places[0] : this.places[0].subarray(ghosts, ghosts + layout.cells[0]);
    let largest = 0;
    this.forEachRow(axis, ghosts, ghosts, (j, k) => {
      const first = offsetOfCell(layout, axis === 0 ? -ghosts : 0, j, k);
      largest = Math.max(largest, this.fillRow(axis, values, planes, first, xs.length, xs));
    });
    return largest;
  }

  protected fillFaces(axis: number, values: Float64Array, planes: Float64Array): number {
    const { layout, calls, table } = this;
    if (table.fields > 1 && table.kind === 'bounds') return 0;
    const faces = this.faceSpeeds(axis, planes);
    const line = this.context.grid.axes[axis];
    const { outerFaces } = this;
    const isFirstCounted = spanOf(line).first === 0;
    let largest = 0;
    this.forEachRow(axis, outerFaces, 1 + outerFaces, (j, k) => {
      for (let i = axis === 0 ? -outerFaces : 0; i < layout.cells[0] + (axis === 0 ? 1 + outerFaces : 0); i++) {
        const face = axis === 0 ? i : axis === 1 ? j : k;
        calls.point.x = this.places[0][i + layout.ghosts];
        calls.point[line.name] = facePlace(line, this.context.sides, axis, face);
        const right = offsetOfCell(layout, i, j, k);
        const left = right - layout.strides[axis];
        largest = Math.max(largest, this.fillFace(faces, values, left, right, face > 0 || isFirstCounted));
      }
    });
    return largest;
  }
}
