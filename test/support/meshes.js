import { triangleMesh } from 'sharpwave';

/** A mesh of the unit square, or of one with another side. */
export const square = (cells, jitter = 0.2, side = 1) =>
  triangleMesh({ x: { from: 0, to: side, cells }, y: { from: 0, to: side, cells }, jitter });

export const triplesOf = (mesh) => {
  const corners = mesh.triangles();
  return Array.from({ length: mesh.size }, (_, cell) => [...corners.subarray(3 * cell, 3 * cell + 3)]);
};

export const nodesOf = (mesh) => ({ x: mesh.nodes('x'), y: mesh.nodes('y') });

/** All that defines a mesh, in a form that can be compared. */
export function contentOf(mesh) {
  const groups = [...mesh.triangulation.groups].map(([name, edges]) => [name, [...edges]]);
  return { ...nodesOf(mesh), triangles: mesh.triangles(), groups };
}

/** The mesh turned about the origin, with its groups. */
export function turned(mesh, angle) {
  const { x, y } = nodesOf(mesh);
  const [cos, sin] = [Math.cos(angle), Math.sin(angle)];
  const { triangulation } = mesh;
  return triangleMesh({
    nodes: { x: x.map((at, n) => cos * at - sin * y[n]), y: x.map((at, n) => sin * at + cos * y[n]) },
    triangles: mesh.triangles(),
    boundaries: Object.fromEntries(
      [...triangulation.groups].map(([name, edges]) => [name, triangulation.endsOf(edges)]),
    ),
  });
}
