// Unstructured meshes of one size for the catalogue, whose problems come without files.
import Delaunator from 'delaunator';

import { checkMeshFits, triangleMesh } from '../grids/triangles/generate.js';
import { TriangleMesh } from '../grids/triangles/mesh.js';

type Place = readonly [number, number];

/** A named part of the boundary, traced as its parameter goes from 0 to 1. It ends where the next of its loop starts. */
export interface Curve {
  readonly name: string;
  readonly length: number;
  at(share: number): Place;
}

export interface Outline {
  /** The box around the domain. */
  readonly corner: Place;
  readonly extent: Place;
  readonly loops: readonly (readonly Curve[])[];
  contains(x: number, y: number): boolean;
}

/** Straight sides, each from its own corner to that of the next. */
export function polygon(...sides: readonly (readonly [name: string, x: number, y: number])[]): Curve[] {
  return sides.map(([name, x, y], n) => {
    const [, endX, endY] = sides[(n + 1) % sides.length];
    const at = (share: number): Place => [x + share * (endX - x), y + share * (endY - y)];
    return { name, length: Math.hypot(endX - x, endY - y), at };
  });
}

/** In spacings. An edge of the boundary then has no node in the circle on it, so Delaunay's triangles include it. */
const LEAST_DISTANCE = 0.8;
const TRIES = 18;
const GOLDEN_ANGLE = Math.PI * (3 - Math.sqrt(5));
const SMOOTHINGS = 6;

/** Adds nodes one spacing from earlier ones, wherever there is room, so that a front advances from the boundary. */
function fillWithNodes(nodes: number[], outline: Outline, spacing: number): void {
  const { corner, extent } = outline;
  const width = Math.ceil(extent[0] / spacing) + 3;
  const bins = Array.from({ length: width * (Math.ceil(extent[1] / spacing) + 3) }, (): number[] => []);
  const binOf = (x: number, y: number): number =>
    Math.floor((x - corner[0]) / spacing + 1) + width * Math.floor((y - corner[1]) / spacing + 1);
  const around = [-width, 0, width].flatMap((row) => [row - 1, row, row + 1]);
  for (let at = 0; at < nodes.length; at += 2) bins[binOf(nodes[at], nodes[at + 1])].push(at);
  for (let at = 0; at < nodes.length; at += 2) {
    for (let turn = 0; turn < TRIES; turn++) {
      const angle = at * GOLDEN_ANGLE + (2 * Math.PI * turn) / TRIES;
      const [x, y] = [nodes[at] + spacing * Math.cos(angle), nodes[at + 1] + spacing * Math.sin(angle)];
      const isClose = (other: number): boolean =>
        (nodes[other] - x) ** 2 + (nodes[other + 1] - y) ** 2 < (LEAST_DISTANCE * spacing) ** 2;
      const bin = binOf(x, y);
      if (!outline.contains(x, y) || around.some((step) => bins[bin + step].some(isClose))) continue;
      bins[bin].push(nodes.push(x, y) - 2);
    }
  }
}

function trianglesOf(nodes: Float64Array, outline: Outline): Uint32Array {
  const { triangles } = new Delaunator(nodes);
  const centre = (first: number, axis: number): number =>
    (nodes[2 * triangles[first] + axis] +
      nodes[2 * triangles[first + 1] + axis] +
      nodes[2 * triangles[first + 2] + axis]) /
    3;
  return triangles.filter((_, at) => outline.contains(centre(at - (at % 3), 0), centre(at - (at % 3), 1)));
}

/** Moves each node after the fixed ones to the centroid of its triangles, which evens out their areas. */
function smooth(nodes: Float64Array, fixed: number, triangles: Uint32Array): void {
  const [sums, areas] = [new Float64Array(nodes.length), new Float64Array(nodes.length)];
  for (let first = 0; first < triangles.length; first += 3) {
    const [a, b, c] = [2 * triangles[first], 2 * triangles[first + 1], 2 * triangles[first + 2]];
    const area =
      (nodes[b] - nodes[a]) * (nodes[c + 1] - nodes[a + 1]) - (nodes[b + 1] - nodes[a + 1]) * (nodes[c] - nodes[a]);
    for (let axis = 0; axis < 2; axis++) {
      for (const node of [a, b, c]) {
        sums[node + axis] += (area * (nodes[a + axis] + nodes[b + axis] + nodes[c + axis])) / 3;
        areas[node + axis] += area;
      }
    }
  }
  for (let at = 2 * fixed; at < nodes.length; at++) nodes[at] = sums[at] / areas[at];
}

/** `cells` counts spacings across the box, and the axis with the smaller spacing decides. */
export function outlineMesh(outline: Outline, cells: readonly number[]): TriangleMesh {
  const spacing = Math.min(...outline.extent.map((length, axis) => length / cells[axis]));
  checkMeshFits(Math.ceil(outline.extent[0] / spacing), Math.ceil(outline.extent[1] / spacing));
  const places: number[] = [];
  const boundaries: Record<string, number[]> = {};
  for (const loop of outline.loops) {
    const first = places.length / 2;
    for (const curve of loop) {
      const count = Math.ceil(curve.length / spacing - 1e-9);
      for (let n = 0; n < count; n++) {
        const node = places.push(...curve.at(n / count)) / 2 - 1;
        (boundaries[curve.name] ??= []).push(node, curve === loop.at(-1) && n === count - 1 ? first : node + 1);
      }
    }
  }
  const fixed = places.length / 2;
  fillWithNodes(places, outline, spacing);
  const nodes = Float64Array.from(places);
  for (let round = 0; round < SMOOTHINGS; round++) smooth(nodes, fixed, trianglesOf(nodes, outline));
  const [x, y] = [0, 1].map((axis) => nodes.filter((_, at) => at % 2 === axis));
  const { triangulation } = triangleMesh({ nodes: { x, y }, triangles: trianglesOf(nodes, outline), boundaries });
  return new TriangleMesh(triangulation, { cells, withCells: (others) => outlineMesh(outline, others) });
}
