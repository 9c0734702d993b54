// A distributed run writes a file as a piece from each rank, in a folder beside it, and then an index in its place.
import { readdirSync, rmdirSync, rmSync } from 'node:fs';
import { join } from 'node:path';

import { randomTag } from '../core/hashes.js';
import type { Team } from '../core/team.js';
import { awaitLeader, onLeader } from '../core/team.js';
import { changing, systemCode, targetOfTemporary } from './files.js';

export const PIECES_SUFFIX = '.pieces';

/** `id` tells the pieces of one write from those of another, so a file is replaced only when its index is. */
export function piecePath(index: string, id: string, rank: number, extension: string): string {
  return join(`${index}${PIECES_SUFFIX}`, `${id}-${rank}${extension}`);
}

/** Removes the pieces of the file at `index`, or those whose id passes a test. Other files in their folder stay. */
export function removePieces(index: string, isSpent: (id: string) => boolean = () => true): void {
  const folder = `${index}${PIECES_SUFFIX}`;
  changing(folder, () => {
    try {
      for (const name of readdirSync(folder)) {
        const id = /^([0-9a-f]{12})-\d+\.\w+$/.exec(targetOfTemporary(name) ?? name)?.[1];
        if (id !== undefined && isSpent(id)) rmSync(join(folder, name), { force: true });
      }
      rmdirSync(folder);
    } catch (error) {
      if (!['ENOENT', 'ENOTDIR', 'ENOTEMPTY', 'ENAMETOOLONG'].some((code) => code === systemCode(error))) throw error;
    }
  });
}

/** Removes a file, and then its pieces if it has any. */
export function removeFile(path: string): void {
  changing(path, () => rmSync(path, { force: true }));
  removePieces(path);
}

/** Each rank writes its piece. Once all have, rank 0 writes the index. Each writer must be atomic. */
export async function writeInPieces(
  team: Team,
  index: string,
  writePiece: (id: string) => Promise<void>,
  writeIndex: (id: string) => Promise<void>,
): Promise<void> {
  const id = onLeader(team, randomTag);
  try {
    await team.awaitTogether(() => writePiece(id));
    await awaitLeader(team, () => writeIndex(id));
  } catch (error) {
    try {
      if (team.rank === 0) removePieces(index, (other) => other === id);
    } catch {
      // The first failure says more, and the next write tidies up.
    }
    throw error;
  }
  onLeader(team, () => removePieces(index, (other) => other !== id));
}
