// The entry `sharpwave/mpi`.
import { optionsOf, parseOptions } from '../core/options.js';
import type { Communicator } from '../simulation/communicator.js';
import { world } from './world.js';

export type { Communicator };

/** Starts MPI, and gives all the ranks of the job. Later calls give the same. MPI ends with the process. */
export function communicator(options?: Record<string, never>): Communicator {
  parseOptions('communicator', optionsOf({}).optional(), options);
  return world();
}
