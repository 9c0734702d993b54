// The checked geometry and connections of triangles. Cells keep the order that they were given in, and edge
// 3 * cell + k runs anticlockwise from corner k to the next.
import type { SharpwaveError } from '../../core/errors.js';
import { brief, show } from '../../core/text.js';

export interface MeshArrays {
  readonly x: Float64Array;
  readonly y: Float64Array;
  /** Three indices of nodes for each triangle, in either sense. */
  readonly corners: Int32Array;
  /** Two indices of nodes for each edge of each named group. */
  readonly groups: ReadonlyMap<string, ArrayLike<number>>;
}

/** Where the arrays came from, in the words of an error. */
export interface MeshOrigin {
  refuse(complaint: string): SharpwaveError;
  /** The number by which the user knows a triangle. */
  numberOf(cell: number): number;
}

export const nextEdge = (edge: number): number => (edge % 3 === 2 ? edge - 2 : edge + 1);
export const cellOfEdge = (edge: number): number => (edge / 3) | 0;

/** Finds an edge by its ends, in a time that does not grow with the number of triangles at a node. */
class EdgeTable {
  private readonly edges: Int32Array;
  private readonly shift: number;

  constructor(private readonly corners: Int32Array) {
    this.shift = Math.clz32(corners.length) - 1;
    this.edges = new Int32Array(2 ** (32 - this.shift)).fill(-1);
  }

  /** Returns the edge that had the same ends, or -1. */
  add(edge: number): number {
    const place = this.placeOf(this.corners[edge], this.corners[nextEdge(edge)]);
    const earlier = this.edges[place];
    this.edges[place] = edge;
    return earlier;
  }

  find(from: number, to: number): number {
    return this.edges[this.placeOf(from, to)];
  }

  private placeOf(from: number, to: number): number {
    const { edges, corners } = this;
    let place = Math.imul(Math.imul(from, 0x85ebca6b) ^ to, 0x9e3779b1) >>> this.shift;
    while (edges[place] >= 0 && (corners[edges[place]] !== from || corners[nextEdge(edges[place])] !== to)) {
      place = (place + 1) & (edges.length - 1);
    }
    return place;
  }
}

export class Triangulation {
  readonly size: number;
  /** The nodes that some triangle uses, in their given order. */
  readonly x: Float64Array;
  readonly y: Float64Array;
  /** Anticlockwise from the leftmost, so that no result depends on how a triangle was listed. */
  readonly corners: Int32Array;
  readonly areas: Float64Array;
  readonly centroids: readonly [Float64Array, Float64Array];
  /** For each edge, the neighbour's edge that runs against it, or -1 on the boundary. */
  readonly twins: Int32Array;
  /** The edges on the boundary, in rising order. */
  readonly rim: Int32Array;
  /** The edges of each group that lie on the boundary, in rising order. A group with none is left out. */
  readonly groups = new Map<string, Int32Array>();

  constructor(given: MeshArrays, origin: MeshOrigin) {
    const renumbered = new Int32Array(given.x.length).fill(-1);
    for (const node of given.corners) renumbered[node] = 0;
    let used = 0;
    for (let node = 0; node < renumbered.length; node++) if (renumbered[node] === 0) renumbered[node] = used++;
    [this.x, this.y] = [new Float64Array(used), new Float64Array(used)];
    for (let node = 0; node < renumbered.length; node++) {
      if (renumbered[node] < 0) continue;
      this.x[renumbered[node]] = given.x[node];
      this.y[renumbered[node]] = given.y[node];
    }
    const size = (this.size = given.corners.length / 3);
    const corners = (this.corners = given.corners.map((node) => renumbered[node]));
    this.areas = new Float64Array(size);
    this.centroids = [new Float64Array(size), new Float64Array(size)];
    for (let cell = 0; cell < size; cell++) this.measure(cell, origin);

    const table = new EdgeTable(corners);
    for (let edge = 0; edge < corners.length; edge++) {
      const other = table.add(edge);
      if (other < 0) continue;
      const pair = [other, edge].map((each) => origin.numberOf(cellOfEdge(each))).join(' and ');
      throw origin.refuse(`triangles ${pair} overlap at the edge ${this.describeEdge(edge)}. Mesh that part again.`);
    }
    this.twins = corners.map((from, edge) => table.find(corners[nextEdge(edge)], from));
    const rim: number[] = [];
    for (let edge = 0; edge < corners.length; edge++) if (this.twins[edge] < 0) rim.push(edge);
    this.rim = Int32Array.from(rim);

    for (const [name, ends] of [...given.groups].sort(([a], [b]) => (a < b ? -1 : 1))) {
      const edges = new Set<number>();
      for (let at = 0; at < ends.length; at += 2) {
        const [from, to] = [renumbered[ends[at]], renumbered[ends[at + 1]]];
        const edge = Math.max(table.find(from, to), table.find(to, from));
        if (edge < 0) {
          const line = [ends[at], ends[at + 1]].map((node) => describeNode(given, node)).join(' to ');
          const remedy = 'Take it out of the group, or add the triangles beside it.';
          throw origin.refuse(`the line from ${line} in ${show(name)} is no edge of a triangle. ${remedy}`);
        }
        if (this.twins[edge] < 0) edges.add(edge);
      }
      if (edges.size > 0) this.groups.set(name, Int32Array.from(edges).sort());
    }
  }

  /** The two nodes of each of these edges in turn. */
  endsOf(edges: Int32Array): Int32Array {
    return new Int32Array(2 * edges.length).map(
      (_, at) => this.corners[at % 2 === 0 ? edges[at >> 1] : nextEdge(edges[at >> 1])],
    );
  }

  describeEdge(edge: number): string {
    return `from ${describeNode(this, this.corners[edge])} to ${describeNode(this, this.corners[nextEdge(edge)])}`;
  }

  private measure(cell: number, origin: MeshOrigin): void {
    const { x, y, corners } = this;
    let first = 3 * cell;
    for (let edge = first + 1; edge < 3 * cell + 3; edge++) {
      const ahead = x[corners[edge]] - x[corners[first]];
      if (ahead < 0 || (ahead === 0 && y[corners[edge]] < y[corners[first]])) first = edge;
    }
    const a = corners[first];
    const b = corners[nextEdge(first)];
    const c = corners[nextEdge(nextEdge(first))];
    const cross = (x[b] - x[a]) * (y[c] - y[a]) - (y[b] - y[a]) * (x[c] - x[a]);
    const width = Math.max(x[b], x[c]) - x[a];
    const height = Math.max(y[a], y[b], y[c]) - Math.min(y[a], y[b], y[c]);
    // What the rounding of the coordinates alone can make of three points on a line.
    const noise = 4 * Number.EPSILON * (width * (Math.abs(y[a]) + height) + height * (Math.abs(x[a]) + width));
    if (!(Math.abs(cross) > noise && Math.abs(cross) < Infinity)) {
      const places = [a, b, c].map((node) => describeNode(this, node)).join(', ');
      const cause = Number.isFinite(cross) ? `is flat: its corners ${places} lie on a line` : `is too large: ${places}`;
      throw origin.refuse(`triangle ${origin.numberOf(cell)} ${cause}. Remove it, or move a corner.`);
    }
    corners[3 * cell] = a;
    corners[3 * cell + 1] = cross > 0 ? b : c;
    corners[3 * cell + 2] = cross > 0 ? c : b;
    this.areas[cell] = Math.abs(cross) / 2;
    this.centroids[0][cell] = (x[a] + (x[b] + x[c])) / 3;
    this.centroids[1][cell] = (y[a] + (y[b] + y[c])) / 3;
  }
}

function describeNode({ x, y }: Pick<MeshArrays, 'x' | 'y'>, node: number): string {
  return `(${brief(x[node])}, ${brief(y[node])})`;
}
