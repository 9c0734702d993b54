import { CallSite } from '../core/callbacks.js';
import { SharpwaveError } from '../core/errors.js';
import type { Moment } from '../core/moment.js';
import { exactly } from '../core/moment.js';
import type { Point } from '../core/point.js';
import { createPoint } from '../core/point.js';
import type { Model } from '../equations/equation.js';
import { readState } from '../equations/point-reader.js';
import type { Grid } from '../grids/grid.js';
import { cellCentre } from '../grids/cartesian.js';
import { averaging } from '../grids/cell-averages.js';
import type { Box, Layout, Triple } from '../grids/layout.js';
import { offsetOfPoint } from '../grids/layout.js';
import type { HaloExchange } from '../grids/partition.js';
import { partitionOf } from '../grids/partition.js';
import type { Dirichlet } from './conditions.js';
import { DirichletData } from './dirichlet-data.js';
import type { Patch } from './patches.js';
import { patchesOf } from './patches.js';
import type { Responsive } from './responsive.js';
import { locateGhost, mirror, outwardNormal } from './side-geometry.js';
import type { Side } from './sides.js';
import { periodicAxes } from './sides.js';

/** Planes other than the conserved fields, as far as ghost filling has to know them. */
export interface Planes {
  readonly count: number;
  /** The planes that form vectors, each in the order of the axes. */
  readonly vectors: readonly (readonly number[])[];
  /** Gives the values at a ghost point of a Dirichlet boundary. */
  readonly prescribe: (point: Point, time: number, into: Float64Array) => void;
}

/** Ghosts of a patch are numbered layer by layer, from the boundary outward. */
interface PlacedPatch extends Patch {
  readonly offsets: Uint32Array;
  /** On a wall of a curvilinear grid, the normal of each face. */
  readonly normals?: readonly (readonly number[])[];
  /** Where ghosts are not plain copies, the fields of each ghost in turn. */
  readonly statesAt: ((moment: Moment, values: Float64Array) => Float64Array) | undefined;
}

/**
 * Fills the ghost cells beyond each side, from its condition or from the block that lies there. Those beyond edges and
 * corners, which sweeps never read, are left alone.
 */
export class GhostCells {
  /** The ghosts that may hold values that the interior does not. */
  readonly prescribedBoxes: readonly Box[];
  private readonly patches: readonly PlacedPatch[];
  private readonly point = createPoint();
  private readonly exchange: HaloExchange | undefined;

  constructor(
    private readonly grid: Grid,
    private readonly layout: Layout,
    private readonly model: Model,
    sides: readonly Side[],
    private readonly quadraturePoints = 1,
  ) {
    this.exchange = partitionOf(grid)?.haloOf(layout, periodicAxes(sides), false);
    this.patches = sides.flatMap((side) => patchesOf(grid, side)).map((patch) => this.place(patch));
    this.prescribedBoxes = sides
      .filter((side) => this.patches.some((patch) => patch.side === side && patch.statesAt))
      .map((side) => this.boxBeyond(side));
  }

  /** The cells next to each wall. */
  get walls(): readonly { side: Side; offsets: Uint32Array }[] {
    return this.patches.filter(({ condition }) => condition === 'wall');
  }

  get dependsOnTime(): boolean {
    return this.patches.some(
      ({ condition }) =>
        typeof condition === 'object' && (condition.name !== 'dirichlet' || typeof condition.state === 'function'),
    );
  }

  fill(values: Float64Array, moment: Moment): void {
    const { fields, vectors } = this.model;
    for (const patch of this.patches) {
      if (patch.statesAt) this.scatter(values, patch, patch.statesAt(moment, values), fields.length);
    }
    this.copyLayers(values, fields.length, vectors);
    this.exchange?.(values, fields.length);
  }

  fillPlanes(values: Float64Array, time: number, { count, vectors, prescribe }: Planes): void {
    const cell = new Float64Array(count);
    for (const patch of this.patches.filter(({ statesAt }) => statesAt)) {
      const states = new Float64Array(patch.points.length * this.layout.ghosts * count);
      for (let ghost = 0; ghost * count < states.length; ghost++) {
        prescribe(this.locate(patch, ghost), time, cell);
        states.set(cell, ghost * count);
      }
      this.scatter(values, patch, states, count);
    }
    this.copyLayers(values, count, vectors);
    this.exchange?.(values, count);
  }

  private place(patch: Patch): PlacedPatch {
    const { side, condition } = patch;
    const isCurvedWall = condition === 'wall' && this.grid.kind === 'curvilinear';
    const normals = isCurvedWall ? patch.points.map((index) => outwardNormal(this.grid, side, index)) : undefined;
    const refusal = condition === 'wall' ? this.model.refuseWall(side.axis, normals) : undefined;
    if (refusal !== undefined) {
      const remedy = "Use 'outflow', 'periodic' or dirichlet(...).";
      throw new SharpwaveError(
        'INCOMPATIBLE',
        `boundary: ${side.name} cannot be a wall, because ${refusal}. ${remedy}`,
      );
    }
    const offsets = Uint32Array.from(patch.points, (index) => offsetOfPoint(this.layout, index));
    if (typeof condition === 'string') return { ...patch, offsets, normals, statesAt: undefined };
    if (condition.name === 'neumann') {
      const remedy = "Use kernelBased(), or 'outflow' or boundaryFunction(...) with this scheme.";
      throw new SharpwaveError('INCOMPATIBLE', `boundary: this scheme has no neumann condition. ${remedy}`);
    }
    const statesAt =
      condition.name === 'dirichlet' ? this.dataOf(patch, condition) : this.responseOf(patch, offsets, condition);
    return { ...patch, offsets, statesAt };
  }

  private responseOf(patch: Patch, offsets: Uint32Array, condition: Responsive<string>): PlacedPatch['statesAt'] {
    const { model, grid } = this;
    const { side } = patch;
    const { ghosts, strides, cells, planeLength } = this.layout;
    const respond = condition.bind(model);
    const normals = patch.points.map((index) => outwardNormal(grid, side, index));
    let [normal] = normals;
    const site = new CallSite(`The ${condition.name} of ${side.name}`, grid.dimensions);
    const [interior, u] = [new Float64Array(model.fields.length), new Float64Array(model.fields.length)];
    const stateAt = (point: Point, time: number): unknown => respond(interior, point, time, normal);
    const states = new Float64Array(offsets.length * ghosts * u.length);
    return ({ time }, values) => {
      const layers = condition.mirrors ? ghosts : 1;
      for (let ghost = 0; ghost < layers * offsets.length; ghost++) {
        const depth = Math.min(Math.floor(ghost / offsets.length), cells[side.axis] - 1);
        const offset = offsets[ghost % offsets.length] - side.outward * depth * strides[side.axis];
        for (let field = 0; field < u.length; field++) interior[field] = values[offset + field * planeLength];
        normal = normals[ghost % offsets.length];
        readState(model, site, stateAt, this.locate(patch, ghost), time, u);
        states.set(u, ghost * u.length);
      }
      const layerLength = offsets.length * u.length;
      for (let layer = layers; layer < ghosts; layer++) states.copyWithin(layer * layerLength, 0, layerLength);
      return states;
    };
  }

  private dataOf(patch: Patch, { state }: Dirichlet): PlacedPatch['statesAt'] {
    const { model } = this;
    const stateAt = typeof state === 'function' ? state : () => state;
    const site = new CallSite(`The dirichlet state of ${patch.side.name}`, this.grid.dimensions);
    const read = averaging(
      (point, time, u) => readState(model, site, stateAt, point, time, u),
      this.grid,
      model.fields.length,
      this.quadraturePoints,
    );
    const data = new DirichletData(
      patch.points.length * this.layout.ghosts,
      model.fields.length,
      (ghost, time, u) => read(this.locate(patch, ghost), time, u),
      (u) => model.findFault(u) === undefined,
    );
    return (moment) => data.statesAt(typeof state === 'function' ? moment : exactly(0));
  }

  private locate({ side, points }: Patch, ghost: number): Point {
    const layer = Math.floor(ghost / points.length);
    return locateGhost(this.grid, side, points[ghost - layer * points.length], layer, this.point);
  }

  /** How far a layer of ghosts lies beyond the edge, in units of the last gap between points. */
  private reachOf({ axis: index, outward }: Side, layer: number): number {
    if (this.grid.kind !== 'stretched') return layer;
    const axis = this.grid.axes[index];
    const placeOf = (beyond: number): number => cellCentre(axis, (outward < 0 ? 0 : axis.cells - 1) + outward * beyond);
    return (placeOf(layer) - placeOf(0)) / (placeOf(0) - placeOf(-1));
  }

  private boxBeyond({ axis, outward }: Side): Box {
    const { cells, ghosts } = this.layout;
    const start = outward < 0 ? -ghosts : cells[axis];
    const replaced = ([x, y, z]: Triple, value: number): Triple => [
      axis === 0 ? value : x,
      axis === 1 ? value : y,
      axis === 2 ? value : z,
    ];
    return { from: replaced([0, 0, 0], start), to: replaced(cells, start + ghosts) };
  }

  private scatter(values: Float64Array, { side, offsets }: PlacedPatch, states: Float64Array, count: number): void {
    const { ghosts, strides, planeLength } = this.layout;
    for (let layer = 1, at = 0; layer <= ghosts; layer++) {
      const shift = layer * side.outward * strides[side.axis];
      for (let n = 0; n < offsets.length; n++) {
        for (let plane = 0; plane < count; plane++) values[offsets[n] + shift + plane * planeLength] = states[at++];
      }
    }
  }

  /** Beyond a wake cut lie the cells of its other side. */
  private copyAcrossCut(values: Float64Array, count: number, layer: number): void {
    if (this.grid.kind !== 'curvilinear') return;
    const { origin, strides, cells, planeLength } = this.layout;
    for (let plane = 0; plane < count; plane++) {
      const ghosts = plane * planeLength + origin - layer * strides[1];
      const originals = ghosts + (2 * layer - 1) * strides[1];
      for (let lower = 0, upper = cells[0] - 1; lower < this.grid.wakeCells; lower++, upper--) {
        values[ghosts + lower] = values[originals + upper];
        values[ghosts + upper] = values[originals + lower];
      }
    }
  }

  /** Layer by layer, because on an axis with fewer cells than ghosts an outer layer copies an inner one. */
  private copyLayers(values: Float64Array, count: number, vectors: Planes['vectors']): void {
    const { ghosts, strides, cells, planeLength } = this.layout;
    for (let layer = 1; layer <= ghosts; layer++) {
      this.copyAcrossCut(values, count, layer);
      for (const { side, condition, offsets, normals, statesAt } of this.patches) {
        if (statesAt) continue;
        const step = side.outward * strides[side.axis];
        if (condition === 'outflow' && this.model.extrapolatesOutflow && cells[side.axis] > 1) {
          const reach = this.reachOf(side, layer);
          for (let first = 0; first < count * planeLength; first += planeLength) {
            for (const offset of offsets) {
              const edge = first + offset;
              values[edge + layer * step] = values[edge] + reach * (values[edge] - values[edge - step]);
            }
          }
          continue;
        }
        const original = condition === 'periodic' ? layer - cells[side.axis] : condition === 'wall' ? 1 - layer : 0;
        for (let plane = 0; plane < count; plane++) {
          const sign =
            condition === 'wall' && !normals && vectors.some((vector) => vector[side.axis] === plane) ? -1 : 1;
          const to = plane * planeLength + layer * step;
          const from = plane * planeLength + original * step;
          for (let n = 0; n < offsets.length; n++) values[offsets[n] + to] = sign * values[offsets[n] + from];
        }
        if (!normals) continue;
        for (const vector of vectors) {
          const planes = vector.map((plane) => plane * planeLength);
          normals.forEach((normal, n) => mirror(values, offsets[n] + layer * step, planes, normal));
        }
      }
    }
  }
}
