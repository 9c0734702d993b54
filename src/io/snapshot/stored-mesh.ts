// A triangle mesh in a snapshot: its nodes, its triangles and the edges of its groups.
import { startSha256 } from '../../core/hashes.js';
import { z } from '../../core/options.js';
import type { TriangleMesh } from '../../grids/triangles/mesh.js';
import { triangleMesh } from '../../grids/triangles/generate.js';
import type { GridArray, StoredGrid } from './stored-grid.js';

const count = z.number().int().positive();

export const meshRecordSchema = z.object({
  kind: z.literal('triangles'),
  triangles: count,
  nodes: count,
  groups: z.array(z.object({ name: z.string(), edges: count })),
  meshSha256: z.string(),
});

type MeshRecord = z.output<typeof meshRecordSchema>;

function placesOf({ nodes, triangles, groups }: Omit<MeshRecord, 'meshSha256'>): Omit<GridArray, 'values'>[] {
  return [
    { path: '/nodes/x', shape: [nodes] },
    { path: '/nodes/y', shape: [nodes] },
    { path: '/mesh/triangles', shape: [triangles, 3] },
    ...groups.map(({ edges }, index) => ({ path: `/mesh/group${index}`, shape: [edges, 2] })),
  ];
}

export function storeMesh({ kind, size, triangulation: mesh }: TriangleMesh): StoredGrid {
  const groups = [...mesh.groups].map(([name, edges]) => ({ name, edges: edges.length }));
  const counts = { kind, triangles: size, nodes: mesh.x.length, groups } as const;
  const lists = [mesh.x, mesh.y, mesh.corners, ...[...mesh.groups.values()].map((edges) => mesh.endsOf(edges))];
  const meshSha256 = lists.reduce((hash, values) => hash.update(values), startSha256()).digest('hex');
  return {
    record: { ...counts, meshSha256 },
    arrays: () => [
      ...mesh.centroids.map((values, d) => ({ path: `/coordinates/${'xy'[d]}`, values, shape: [size] })),
      ...placesOf(counts).map((place, n) => ({ ...place, values: new Float64Array(lists[n]) })),
    ],
  };
}

export function openMesh(record: MeshRecord): { arrays: GridArray[]; build(): TriangleMesh } {
  const arrays = placesOf(record).map((place) => ({
    ...place,
    values: new Float64Array(place.shape.reduce((product, length) => product * length)),
  }));
  const [x, y, triangles, ...edges] = arrays.map(({ values }) => values);
  const boundaries = Object.fromEntries(record.groups.map(({ name }, index) => [name, edges[index]]));
  return { arrays, build: () => triangleMesh({ nodes: { x, y }, triangles, boundaries }) };
}

export function describeMesh({ triangles, meshSha256 }: MeshRecord): string {
  return `${triangles} triangles, whose nodes and groups hash to ${meshSha256.slice(0, 8)}`;
}
