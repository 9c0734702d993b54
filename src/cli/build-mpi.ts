import type { Command } from 'commander';

import { asRun } from './exit-status.js';

async function buildMpi({ mpicxx }: { mpicxx?: string }): Promise<void> {
  const { buildMpiAddon } = await import('../distributed/build.js');
  const { mpiLibrary } = await import('../distributed/addon.js');
  await asRun(async () => {
    await buildMpiAddon(mpicxx);
    console.log(`Built the MPI addon against ${mpiLibrary()}. Try: mpirun -n 2 sharpwave run sod --mpi`);
  });
}

export function addBuildMpiCommand(program: Command): void {
  program
    .command('build-mpi')
    .description("compile the addon for distributed runs, against this system's MPI")
    .option('--mpicxx <program>', "the MPI's C++ compiler; by default the one on the path")
    .action(buildMpi);
}
