// Gathers the nodes and elements of a Gmsh file, whichever version and encoding they come in.
import { brief } from '../../core/text.js';
import { rangeOf } from '../../grids/triangles/ordering.js';
import type { MeshArrays } from '../../grids/triangles/triangulation.js';
import type { Numbers, Scanner } from './scanner.js';
import { WRITE_AGAIN } from './scanner.js';

export const [LINE, TRIANGLE, POINT] = [1, 2, 15];
const QUADRANGLES = [3, 10, 16, 36, 37, 38];
const CURVED = [8, 9, 20, 21, 22, 23, 24, 25, 26, 27, 28];
const SOLIDS = [4, 5, 6, 7, 11, 12, 13, 14, 17, 18, 19, 29, 30, 31, 92, 93];
/** The nodes may leave the plane by this share of the mesh's size. */
const MOST_TILT = 1e-9;

export class GmshContent {
  /** Of the physical curves. */
  readonly names = new Map<number, string>();
  tags = new Float64Array();
  coordinates: Float64Array[] = [];
  /** The tags of the triangles. */
  numbers = new Float64Array();
  private triangles = 0;
  private corners = new Int32Array();
  private readonly lines = new Map<number, number[]>();
  /** From a tag to one more than the index of its node. Tags may be too far apart for an array. */
  private indices: Int32Array | Map<number, number> | undefined;
  private readonly nodes = new Int32Array(3);

  constructor(private readonly scanner: Scanner) {}

  startNodes(count: number, { leastBytes }: Numbers): void {
    if (this.indices) throw this.scanner.fault(`there is a second list of nodes. ${WRITE_AGAIN}`);
    this.tags = new Float64Array(this.scanner.checkFits(count, 'nodes', 4 * leastBytes));
    this.coordinates = [0, 1, 2].map(() => new Float64Array(count));
  }

  readCoordinates(node: number, numbers: Numbers, parameters: number): void {
    for (const values of this.coordinates) {
      values[node] = numbers.real('a coordinate');
      if (!Number.isFinite(values[node])) throw this.scanner.unexpected('a coordinate', values[node]);
    }
    for (let n = 0; n < parameters; n++) numbers.real('a parametric coordinate');
  }

  endNodes(): void {
    const { tags } = this;
    const largest = Math.max(rangeOf(tags).to, 0);
    const indices = (this.indices =
      largest < 8 * tags.length ? new Int32Array(largest + 1) : new Map<number, number>());
    tags.forEach((tag, node) => {
      if (this.indexOf(tag) >= 0)
        throw this.scanner.fault(`two of the nodes above have the tag ${tag}. ${WRITE_AGAIN}`);
      if (indices instanceof Map) indices.set(tag, node + 1);
      else indices[tag] = node + 1;
    });
  }

  startElements(count: number, { leastBytes }: Numbers): void {
    const { scanner } = this;
    if (!this.indices)
      throw scanner.fault('no $Nodes come before the elements. Export again without -save_parametric.');
    if (this.numbers.length > 0) throw scanner.fault(`there is a second list of elements. ${WRITE_AGAIN}`);
    this.numbers = new Float64Array(scanner.checkFits(count, 'elements', 2 * leastBytes));
    this.corners = new Int32Array(3 * count);
  }

  checkType(type: number): void {
    if (type === LINE || type === TRIANGLE || type === POINT) return;
    const [kind, remedy] = CURVED.includes(type)
      ? ['of second or higher order, as six-node triangles are', 'Export again with -order 1.']
      : QUADRANGLES.includes(type)
        ? ['quadrangles', 'Mesh again without Recombine.']
        : SOLIDS.includes(type)
          ? ['solids', 'Mesh a plane surface, with -2.']
          : ['of an unknown kind', 'Export again with -2 -order 1.'];
    throw this.scanner.fault(
      `elements of type ${type} are ${kind}, and only three-node triangles can be used. ${remedy}`,
    );
  }

  /** Reads the nodes of an element of a checked type. `groups` are the physical tags of a line. */
  readElement(type: number, tag: number, groups: readonly number[], numbers: Numbers): void {
    const { nodes, corners } = this;
    for (let n = 0; n < (type === POINT ? 1 : type + 1); n++) {
      const node = numbers.size('the tag of a node');
      nodes[n] = this.indexOf(node);
      if (nodes[n] < 0)
        throw this.scanner.fault(`element ${tag} has the node ${node}, which is not listed. ${WRITE_AGAIN}`);
    }
    if (type === TRIANGLE) {
      const at = 3 * this.triangles;
      // Version 2 repeats an element for each physical group that it is in.
      if (corners[at - 3] === nodes[0] && corners[at - 2] === nodes[1] && corners[at - 1] === nodes[2]) return;
      for (let n = 0; n < 3; n++) corners[at + n] = nodes[n];
      this.numbers[this.triangles++] = tag;
    } else if (type === LINE) {
      for (const group of groups) {
        const ends = this.lines.get(group) ?? [];
        ends.push(nodes[0], nodes[1]);
        this.lines.set(group, ends);
      }
    }
  }

  /** Or a complaint. */
  toArrays(): MeshArrays | string {
    if (this.triangles === 0) {
      return this.lines.size > 0
        ? 'it has physical curves but no triangles. Gmsh saves only what is in a physical group: add a Physical Surface, and mesh with -2.'
        : 'it has no triangles. Define a Plane Surface, and mesh with -2.';
    }
    const [x, y, z] = this.coordinates;
    const corners = this.corners.subarray(0, 3 * this.triangles);
    const extent = Math.max(...[x, y].map(rangeOf).map(({ from, to }) => to - from));
    const tilted = corners.find((node) => Math.abs(z[node] - z[corners[0]]) > MOST_TILT * extent);
    if (tilted !== undefined) {
      const heights = [corners[0], tilted].map((node) => `node ${this.tags[node]} has z = ${brief(z[node])}`);
      return `${heights.join(' and ')}. Put the surface in a plane of constant z.`;
    }
    const groups = new Map<string, number[]>();
    for (const [tag, ends] of this.lines) {
      const name = this.names.get(tag) ?? String(tag);
      groups.set(name, (groups.get(name) ?? []).concat(ends));
    }
    return { x, y, corners, groups };
  }

  private indexOf(tag: number): number {
    const { indices } = this;
    return ((indices instanceof Map ? indices.get(tag) : indices?.[tag]) ?? 0) - 1;
  }
}
