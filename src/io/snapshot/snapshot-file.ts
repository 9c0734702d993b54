// Writes snapshot files. docs/file-formats.md gives the layout.
import type { FileHandle } from 'node:fs/promises';
import { open } from 'node:fs/promises';

import type { Grid } from '../../grids/grid.js';
import type { Partition } from '../../grids/partition.js';
import { writeAtomically } from '../files.js';
import { piecePath, removePieces, writeInPieces } from '../pieces.js';
import { BLANK_CHECKSUM, seal } from './checksum.js';
import type { SlabVisitor } from './hdf5-file.js';
import { Hdf5File } from './hdf5-file.js';
import { withHdf5 } from './hdf5-library.js';
import type { Header } from './header.js';
import { HEADER_PATH, liesOnGrid, PIECES_VERSION, timeOf } from './header.js';
import { storeGrid } from './stored-grid.js';

/** An array of a snapshot, and the way to and from where it lies in memory. */
export interface StoredArray {
  readonly path: string;
  readonly shape: readonly number[];
  readonly read: SlabVisitor;
  readonly write: SlabVisitor;
}

export function storedList(path: string, list: Float64Array, shape: readonly number[] = [list.length]): StoredArray {
  return {
    path,
    shape,
    read: (start, into) => into.set(list.subarray(start, start + into.length)),
    write: (start, from) => list.set(from, start),
  };
}

export interface SnapshotContent {
  readonly header: Header;
  readonly grid: Grid;
  readonly arrays: readonly StoredArray[];
}

function fill(file: Hdf5File, { header, grid, arrays }: SnapshotContent): void {
  file.writeText('/checksum', BLANK_CHECKSUM);
  file.writeText(HEADER_PATH, JSON.stringify(header));
  // For other programs. Reading goes by the header alone.
  file.setAttribute('formatVersion', BigInt(header.formatVersion));
  file.setAttribute('time', timeOf(header));
  file.setAttribute('steps', BigInt(header.progress.steps));
  file.setAttribute('equation', header.equation.description);

  const geometry = storeGrid(grid).arrays();
  const all = [...geometry.map(({ path, values, shape }) => storedList(path, values, shape)), ...arrays];
  for (const group of new Set(all.map(({ path }) => path.slice(0, path.lastIndexOf('/'))))) file.createGroup(group);
  for (const { path, shape, read } of all) file.writeArray(path, shape, read);
}

export async function using<Result>(
  path: string,
  mode: string,
  work: (handle: FileHandle) => Promise<Result>,
): Promise<Result> {
  const handle = await open(path, mode);
  try {
    return await work(handle);
  } finally {
    await handle.close();
  }
}

async function writeOneFile(path: string, content: () => SnapshotContent): Promise<void> {
  await writeAtomically(path, async (temporaryPath) => {
    await withHdf5((library) => {
      const file = new Hdf5File(library, temporaryPath, 'create');
      fill(file, content());
      file.close();
    });
    await using(temporaryPath, 'r+', seal);
  });
}

/** The content is asked for and copied in one turn of the event loop, so no step comes between its parts. */
export async function writeSnapshotFile(
  path: string,
  content: () => SnapshotContent,
  partition?: Partition,
): Promise<void> {
  if (!partition) {
    await writeOneFile(path, content);
    removePieces(path);
    return;
  }
  const { team, whole, cuts } = partition;
  let index: SnapshotContent;
  const pieceOf = (id: string): SnapshotContent => {
    const { grid, arrays, header: own } = content();
    const header: Header = {
      ...own,
      formatVersion: PIECES_VERSION,
      pieces: { id, cuts: cuts.map((edges) => [...edges]) },
    };
    index = { header, grid: whole, arrays: arrays.filter((array) => !liesOnGrid(array.path)) };
    return { header: { ...header, piece: team.rank }, grid, arrays: arrays.filter((array) => liesOnGrid(array.path)) };
  };
  await writeInPieces(
    team,
    path,
    (id) => writeOneFile(piecePath(path, id, team.rank, '.h5'), () => pieceOf(id)),
    () => writeOneFile(path, () => index),
  );
}
