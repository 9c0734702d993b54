import { mpiEnvironment, mpirunArguments } from './mpirun.js';
import { command, execute } from './processes.js';

export const onRanks = (ranks, args, options) =>
  execute('mpirun', mpirunArguments(ranks, args), { env: mpiEnvironment, ...options });

export const sharpwaveOnRanks = (ranks, args, options) => onRanks(ranks, [command, ...args, '--mpi'], options);
