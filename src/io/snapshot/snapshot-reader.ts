// Checks and reads snapshots: one file or an index with pieces, into a whole grid or a block of it.
import type { Stats } from 'node:fs';
import { statSync } from 'node:fs';

import { messageOf, SharpwaveError } from '../../core/errors.js';
import { SOLO } from '../../core/team.js';
import type { Grid } from '../../grids/grid.js';
import { blockCount, partitionOf, rangesOf, spanOf } from '../../grids/partition.js';
import { parseJson, readFailure, systemCode } from '../files.js';
import { refuseNewerFormat } from '../format-version.js';
import { piecePath } from '../pieces.js';
import { findDamage } from './checksum.js';
import { Hdf5File } from './hdf5-file.js';
import type { Hdf5Library } from './hdf5-library.js';
import { withHdf5 } from './hdf5-library.js';
import type { Header } from './header.js';
import { HEADER_PATH, headerSchema, liesOnGrid, PIECES_VERSION } from './header.js';
import type { Region } from './regions.js';
import { copyingOverlap, overlaps } from './regions.js';
import type { StoredArray } from './snapshot-file.js';
import { using } from './snapshot-file.js';
import { shapeOf } from './stored-grid.js';

/** Says which arrays to fill from a file with this header, or throws to refuse it. `done` follows at once. */
export type SnapshotReader<Result> = (header: Header) => { arrays: readonly StoredArray[]; done(): Result };

/** A file whose checksum holds. */
interface Verified {
  readonly path: string;
  readonly stats: Stats;
}

/** A file, and what is read from it. */
interface Source extends Verified {
  readonly arrays: readonly Omit<StoredArray, 'read'>[];
}

function unusable(path: string, cause: string): SharpwaveError {
  const remedy = 'Use an earlier snapshot, or copy this one again from its source.';
  return new SharpwaveError('INVALID_FILE', `'${path}' is not a usable snapshot: ${cause}. ${remedy}`);
}

function blaming<Result>(path: string, work: () => Result): Result {
  try {
    return work();
  } catch (error) {
    throw error instanceof SharpwaveError ? error : unusable(path, messageOf(error));
  }
}

async function verify(path: string, whenMissing: () => SharpwaveError): Promise<Verified> {
  try {
    if (!statSync(path).isFile()) throw new SharpwaveError('INVALID_FILE', `'${path}' is not a file. Name a snapshot.`);
    return await using(path, 'r', async (handle) => {
      const stats = await handle.stat();
      const damage = await findDamage(handle);
      if (damage !== undefined) throw unusable(path, damage);
      return { path, stats };
    });
  } catch (error) {
    throw systemCode(error) === 'ENOENT' ? whenMissing() : readFailure(path, error);
  }
}

function within<Result>(library: Hdf5Library, { path, stats }: Verified, work: (file: Hdf5File) => Result): Result {
  const present = statSync(path, { throwIfNoEntry: false });
  if (present?.ino !== stats.ino || present.mtimeMs !== stats.mtimeMs) {
    throw new SharpwaveError('BUSY', `'${path}' was replaced while it was being checked. Try again.`);
  }
  return blaming(path, () => {
    const file = new Hdf5File(library, path, 'read');
    const result = work(file);
    file.close();
    return result;
  });
}

function headerIn(library: Hdf5Library, verified: Verified): Header {
  const stored = within(library, verified, (file) => parseJson(file.readText(HEADER_PATH)));
  refuseNewerFormat(verified.path, stored, PIECES_VERSION);
  const { data: header, error } = headerSchema.safeParse(stored);
  if (header) return header;
  throw unusable(verified.path, `${[HEADER_PATH, ...error.issues[0].path].join('.')} is not as the format has it`);
}

/** The files that hold cells of `target`, each with its own cells. */
async function holdersOf(index: Verified, header: Header, target: Region): Promise<[Verified, Region][]> {
  const { pieces } = header;
  if (!pieces) return [[index, wholeRegion(header)]];
  const holders: [Verified, Region][] = [];
  for (let rank = 0; rank < blockCount(pieces.cuts); rank++) {
    const region = rangesOf(pieces.cuts, rank);
    if (!overlaps(region, target)) continue;
    const path = piecePath(index.path, pieces.id, rank, '.h5');
    const piece = await verify(path, () => unusable(index.path, `its piece '${path}' is missing`));
    const own = await withHdf5((library) => headerIn(library, piece));
    if (own.piece !== rank || own.pieces?.id !== pieces.id) throw unusable(index.path, `'${path}' is another piece`);
    holders.push([piece, region]);
  }
  return holders;
}

function wholeRegion({ grid }: Header): Region {
  return shapeOf(grid)
    .reverse()
    .map((cells) => ({ first: 0, cells }));
}

/** A field over space alone lies on the first axes. */
function partOf({ path, shape, write }: StoredArray, source: Region, target: Region): Source['arrays'][number] {
  const [from, to] = [source, target].map((region) => region.slice(0, shape.length));
  return { path, shape: from.map(({ cells }) => cells).reverse(), write: copyingOverlap(from, to, write) };
}

function fill(library: Hdf5Library, source: Source): void {
  try {
    within(library, source, (file) =>
      source.arrays.forEach(({ path, shape, write }) => file.readArray(path, shape, write)),
    );
  } catch (error) {
    const cause = `'${source.path}' passed its checks, but reading it then failed: ${messageOf(error)}`;
    throw new SharpwaveError('IO_FAILED', `${cause} Only part of it was loaded, so load it again.`, { cause: error });
  }
}

/**
 * Checks every file that is needed before anything is filled, and then fills all arrays in one turn of the event loop.
 * Where `grid` is a block, the arrays on it get their part, and no rank fills anything unless all can.
 */
export function readSnapshotFile<Result>(path: string, reader: SnapshotReader<Result>, grid?: Grid): Promise<Result> {
  const partition = grid && partitionOf(grid);
  const team = partition?.team ?? SOLO;
  const block = partition && grid.axes.map((axis) => ({ first: spanOf(axis).first, cells: axis.cells }));
  return team.awaitTogether(async () => {
    const missing = `There is no snapshot '${path}'. Check the path.`;
    const index = await verify(path, () => new SharpwaveError('INVALID_FILE', missing));
    const header = await withHdf5((library) => headerIn(library, index));
    if (header.piece !== undefined) {
      const remedy = 'Name its index, which lies beside the folder of pieces.';
      throw new SharpwaveError('INVALID_FILE', `'${path}' is one piece of a snapshot. ${remedy}`);
    }
    const target = block ?? wholeRegion(header);
    const holders = (block ?? header.pieces) ? await holdersOf(index, header, target) : undefined;

    return withHdf5((library) => {
      const plan = blaming(path, () => reader(header));
      const isCut = (array: StoredArray): boolean => holders !== undefined && liesOnGrid(array.path);
      const sources: Source[] = [
        { ...index, arrays: plan.arrays.filter((array) => !isCut(array)) },
        ...(holders ?? []).map(([file, region]) => ({
          ...file,
          arrays: plan.arrays.filter(isCut).map((array) => partOf(array, region, target)),
        })),
      ];
      team.together(() => {
        for (const source of sources) {
          within(library, source, (file) => source.arrays.forEach((array) => file.checkArray(array.path, array.shape)));
        }
      });
      for (const source of sources) fill(library, source);
      return blaming(path, () => plan.done());
    });
  });
}
