import { existsSync } from 'node:fs';
import { createRequire } from 'node:module';
import { join } from 'node:path';

import { messageOf, SharpwaveError } from '../core/errors.js';
import { packageRoot } from '../core/package-root.js';

/** Messages between two ranks with the same tag arrive in the order in which they are listed. */
export interface Message {
  readonly peer: number;
  readonly tag: number;
  readonly values: Float64Array;
}

/** What native/mpi exports. Reductions work in place. */
export interface MpiAddon {
  start(): { rank: number; size: number; ranksOnMachine: number };
  finish(): void;
  /** The name and version of the MPI library, and whatever else it says of itself. */
  library(): string;
  max(values: Float64Array): void;
  sum(values: Float64Array): void;
  broadcast(root: number, text: string | undefined): string;
  exchange(outgoing: readonly Message[], incoming: readonly Message[]): void;
}

export const MPI_ADDON_PATH = join(
  packageRoot,
  'prebuilds',
  `${process.platform}-${process.arch}`,
  'sharpwave-mpi.node',
);

export const MPI_PREREQUISITES =
  'MPI, CMake and a C++ compiler (on Debian: libopenmpi-dev, openmpi-bin, cmake and g++)';

export function loadMpiAddon(): MpiAddon {
  try {
    return createRequire(import.meta.url)(MPI_ADDON_PATH) as MpiAddon;
  } catch (error) {
    const message = existsSync(MPI_ADDON_PATH)
      ? `The MPI addon did not load (${messageOf(error)}). Load the MPI that it was built with, or run`
      : `The MPI addon is not built. Install ${MPI_PREREQUISITES}, then run`;
    throw new SharpwaveError('NATIVE_UNAVAILABLE', `${message} \`sharpwave build-mpi\`.`, { cause: error });
  }
}

/** The first words with which the library describes itself, such as `Open MPI v4.1.4`. */
export function mpiLibrary(): string {
  return loadMpiAddon().library().split(/[,\n]/)[0].replace(/\s+/g, ' ');
}
