// Two ranks against one, with one thread each. It needs Open MPI and `sharpwave build-mpi`.
import { execFileSync } from 'node:child_process';
import { fileURLToPath } from 'node:url';

import { mpiEnvironment, mpirunArguments } from '../test/support/mpirun.js';
import { printTable } from './timing.js';

const PROBLEMS = ['Euler 1024²', 'Euler 96³', 'Vlasov 64² × 64²'];
const ROUNDS = 5;

function measure(problem, ranks) {
  const args = mpirunArguments(ranks, [fileURLToPath(new URL('mpi/rank.js', import.meta.url)), problem]);
  return JSON.parse(execFileSync('mpirun', args, { env: mpiEnvironment, encoding: 'utf8' }));
}

const rows = PROBLEMS.flatMap((problem) => {
  const rounds = Array.from({ length: ROUNDS }, () => [1, 2].map((ranks) => measure(problem, ranks)));
  // The best time would favour one rank, which needs only one core to be left in peace.
  const mean = (ranks, name) => rounds.reduce((sum, round) => sum + round[ranks - 1][name], 0) / ROUNDS;
  const withRatio = (ranks, name) =>
    `${mean(ranks, name).toFixed(0)}${ranks > 1 ? ` (1/${(mean(1, name) / mean(ranks, name)).toFixed(2)})` : ''}`;
  return [1, 2].map((ranks) => [
    problem,
    ranks,
    ...['step', 'busy', 'data', 'process'].map((name) => withRatio(ranks, name)),
    ...['reductions', 'exchanges'].map((name) => mean(ranks, name)),
    mean(ranks, 'sent').toFixed(2),
  ]);
});
console.log(
  'For a step and a rank. "Busy" is processor time outside MPI, which other work on the machine hardly changes.',
);
printTable(
  ['', 'ranks', 'step, ms', 'busy, ms', 'data, MB', 'process, MB', 'reductions', 'exchanges', 'sent, MB'],
  rows,
);
