// The wake cut of a C-mesh: the two ends of side yMin lie on each other, so that cell i faces cell n - 1 - i.

/** Nodes count as one if they are nearer than this share of the shortest edge that leaves them. */
const SEAM_GAP = 1e-3;

/** How many faces at each end of side yMin of a 2D grid coincide. */
export function coincidentFaces(cells: number, [x, y]: readonly Float64Array[]): number {
  const distance = (a: number, b: number): number => Math.hypot(x[a] - x[b], y[a] - y[b]);
  const meets = (i: number): boolean =>
    distance(i, cells - i) <= SEAM_GAP * Math.min(distance(i, i + 1), distance(i, i + cells + 1));
  let nodes = 0;
  while (2 * nodes < cells && meets(nodes)) nodes++;
  return Math.max(0, nodes - 1);
}

/** Gives both sides of the cut the same nodes to the bit, so that what leaves one enters the other. */
export function weldCut(cells: number, wakeCells: number, nodes: Float64Array[]): Float64Array[] {
  if (wakeCells === 0) return nodes;
  for (const values of nodes) for (let i = 0; i <= wakeCells; i++) values[cells - i] = values[i];
  return nodes;
}

/** Where a node of a line of `cells` lies on a line of `givenCells`, so that the trailing edges stay nodes. */
export function placeAlongC(node: number, [cells, wake]: number[], [givenCells, givenWake]: number[]): number {
  if (node < wake) return (node * givenWake) / wake;
  if (node > cells - wake) return givenCells - ((cells - node) * givenWake) / wake;
  return givenWake + ((node - wake) * (givenCells - 2 * givenWake)) / (cells - 2 * wake);
}
