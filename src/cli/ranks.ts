// What `--mpi` does to the process.
import { setTimeout } from 'node:timers/promises';

import type { World } from '../distributed/world.js';

export const MPI_FLAG = ['--mpi', 'share the grid out among the ranks of mpirun or srun'] as const;

/** Without MPI, a rank that has failed cannot tell when rank 0 has too. The launcher cuts this wait short. */
const MILLISECONDS_FOR_RANK_0 = 5000;

let joined: World | undefined;
let isSilent = false;

function silence(): void {
  isSilent = true;
  for (const stream of [process.stdout, process.stderr]) {
    stream.write = (...given: unknown[]) => {
      (given.find((argument) => typeof argument === 'function') as (() => void) | undefined)?.();
      return true;
    };
  }
}

/** Goes by what launchers set, so that bad usage or a missing addon, which come before MPI, are also reported once. */
export function silenceLaterRanks(): void {
  const { OMPI_COMM_WORLD_RANK, PMIX_RANK, PMI_RANK } = process.env;
  if (Number(OMPI_COMM_WORLD_RANK ?? PMIX_RANK ?? PMI_RANK) > 0) silence();
}

/** Starts MPI. From here on only rank 0 prints, whatever a case file does. */
export async function joinRanks(): Promise<World> {
  const { world } = await import('../distributed/world.js');
  joined = world();
  if (joined.rank > 0) silence();
  return joined;
}

/** A launcher kills all ranks when one fails, so none may end before rank 0 has said why. */
export async function leaveRanks(status: number): Promise<void> {
  if (joined) joined.team.leave();
  else if (status !== 0 && isSilent) await setTimeout(MILLISECONDS_FOR_RANK_0);
}
