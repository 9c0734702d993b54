// The snapshot code loads on first use, which keeps the import of the package quick.
import { checkPath } from '../files.js';
import type { Snapshot } from './snapshot.js';

export type { Snapshot };

/** Checks a snapshot and reads its fields into memory, to be plotted, written or measured like a simulation's. */
export async function readSnapshot(path: string | URL): Promise<Snapshot> {
  const source = checkPath('readSnapshot', path);
  const { loadSnapshot } = await import('./snapshot.js');
  return loadSnapshot(source);
}
