// From a Plot3D block to a 2D grid, with a wake cut where C-meshes have it.
import type { CurvilinearGrid } from '../../grids/curvilinear.js';
import { gridThrough } from '../../grids/curvilinear.js';
import { coincidentFaces } from '../../grids/wake-cut.js';
import type { Block } from './plot3d-file.js';
import { fileFault, readBlock } from './plot3d-file.js';

/** A coordinate is constant if it varies by less than this share of the widest one. */
const FLAT = 1e-9;

function renumbered({ coordinates }: Block, counts: number[], nodeAt: (i: number, j: number) => number): Block {
  const pick = (values: Float64Array): Float64Array =>
    new Float64Array(counts[0] * counts[1]).map((_, n) => values[nodeAt(n % counts[0], Math.floor(n / counts[0]))]);
  return { counts, coordinates: coordinates.map(pick) };
}

/** Programs for 3D keep a 2D grid as one plane, or as two equal planes, along any axis. */
function planeOf(path: string, block: Block): Block {
  const { counts, coordinates } = block;
  if (counts.length === 2) return block;
  const strides = [1, counts[0], counts[0] * counts[1]];
  const thin = counts.lastIndexOf(Math.min(...counts));
  const [a, b] = [0, 1, 2].filter((axis) => axis !== thin);
  const plane = renumbered(block, [counts[a], counts[b]], (i, j) => i * strides[a] + j * strides[b]);
  const extents = plane.coordinates.map((values) =>
    values.reduce((most, value) => Math.max(most, Math.abs(value - values[0])), 0),
  );
  const [across, slack] = [extents.lastIndexOf(Math.min(...extents)), FLAT * Math.max(...extents)];
  const inPlane = (_: unknown, d: number): boolean => d !== across;
  const layerOf = (node: number): number => Math.floor(node / strides[thin]) % counts[thin];
  const isExtruded = coordinates
    .filter(inPlane)
    .every((values) =>
      values.every((value, node) => Math.abs(value - values[node - layerOf(node) * strides[thin]]) <= slack),
    );
  if (counts[thin] > 2 || extents[across] > slack || !isExtruded) {
    throw fileFault(
      path,
      `is a 3D grid of ${counts.join(' x ')} nodes. Export one plane of it, at a constant x, y or z.`,
    );
  }
  return { counts: plane.counts, coordinates: plane.coordinates.filter(inPlane) };
}

/** The block with each of its sides in turn as yMin. */
function turnsOf(block: Block): Block[] {
  const [ni, nj] = block.counts;
  return [
    block,
    renumbered(block, [ni, nj], (i, j) => i + (nj - 1 - j) * ni),
    renumbered(block, [nj, ni], (i, j) => j + i * ni),
    renumbered(block, [nj, ni], (i, j) => ni - 1 - j + i * ni),
  ];
}

function wakeOf({ counts, coordinates }: Block): number {
  const faces = coincidentFaces(counts[0] - 1, coordinates);
  // A side that folds onto itself all the way has no body to tell from a wake.
  return counts[0] - 1 - 2 * faces > 2 ? faces : 0;
}

/** A C-mesh starts at the lower outflow, which makes it right-handed. */
function rightHanded(block: Block): Block {
  const [[ni], [x, y]] = [block.counts, block.coordinates];
  const area = (x[ni + 1] - x[0]) * (y[ni] - y[1]) - (y[ni + 1] - y[0]) * (x[ni] - x[1]);
  return area > 0 ? block : renumbered(block, [...block.counts], (i, j) => ni - 1 - i + j * ni);
}

export async function loadPlot3d(path: string): Promise<CurvilinearGrid> {
  const stored = await readBlock(path);
  const bad = Math.max(...stored.coordinates.map((values) => values.findIndex((value) => !Number.isFinite(value))));
  if (bad >= 0) throw fileFault(path, `has a coordinate that is not finite, at node ${bad}. Export the grid again.`);
  const plane = planeOf(path, stored);
  if (plane.counts.includes(1))
    throw fileFault(path, `is a line of ${plane.counts.join(' x ')} nodes. Export a 2D grid.`);
  const gridOf = ({ counts, coordinates }: Block, wakeCells: number): CurvilinearGrid => {
    const axes = counts.map((count) => ({ from: 0, to: 1, cells: count - 1 }));
    return gridThrough(axes, coordinates, wakeCells, `'${path}'`);
  };
  // Built first as it is stored, so that a folded cell goes by the file's own indices.
  const asStored = gridOf(plane, 0);
  const cMesh = turnsOf(plane).find((turn) => wakeOf(turn) > 0);
  return cMesh ? gridOf(rightHanded(cMesh), wakeOf(cMesh)) : asStored;
}
