import { availableParallelism, cpus } from 'node:os';
import { isMainThread } from 'node:worker_threads';

import { SharpwaveError } from '../core/errors.js';
import { parseOptions, satisfying } from '../core/options.js';
import type { CartesianGrid, StretchedGrid } from '../grids/cartesian.js';
import type { Grid } from '../grids/grid.js';
import type { Partition } from '../grids/partition.js';
import { rangesOf } from '../grids/partition.js';
import { ExactSum } from '../math/exact-sum.js';
import type { Communicator } from '../simulation/communicator.js';
import { loadMpiAddon } from './addon.js';
import { cutsFor } from './decomposition.js';
import { haloExchange } from './halo.js';
import { MpiTeam } from './mpi-team.js';
import { checkDistributed } from './suitability.js';
import { WideHaloMover } from './wide-halo.js';

const numberSchema = satisfying<number>('a number', (value) => typeof value === 'number');
const termsSchema = satisfying<number | ArrayLike<number>>(
  'a number, or an array of them',
  (terms) =>
    typeof terms === 'number' ||
    (ArrayBuffer.isView(terms) && typeof (terms as Float64Array)[0] !== 'bigint') ||
    (Array.isArray(terms) && terms.every((term) => typeof term === 'number')),
);

/** Velocity axes stay whole, so moments, collisions and shifts in velocity need no other rank. */
function blockOf(whole: CartesianGrid | StretchedGrid, team: MpiTeam): Grid {
  const [cells, { dimensions }] = [whole.axes.map((axis) => axis.cells), whole.space];
  const cuts = [...cutsFor(cells.slice(0, dimensions), team.size), ...cells.slice(dimensions).map((all) => [0, all])];
  const partition: Partition = { team, whole, cuts, haloOf: (...halo) => haloExchange(team, cuts, ...halo) };
  return whole.block(rangesOf(cuts, team.rank), partition);
}

function sumOver(team: MpiTeam, given: number | ArrayLike<number>): number {
  const terms = typeof given === 'number' ? [given] : given;
  const sum = new ExactSum();
  for (let n = 0; n < terms.length; n++) sum.add(terms[n]);
  return sum.over(team);
}

export interface World extends Communicator {
  readonly team: MpiTeam;
}

function start(): World {
  if (!isMainThread) {
    throw new SharpwaveError('INCOMPATIBLE', 'communicator: MPI cannot start in a worker. Call it in the main thread.');
  }
  const addon = loadMpiAddon();
  const { rank, size, ranksOnMachine } = addon.start();
  const team = new MpiTeam(addon, rank, size);
  // A rank that fails leaves MPI unfinished, at which the launcher ends the others at once.
  process.once('exit', (status) => {
    if (status === 0) team.leave();
  });
  return {
    role: 'communicator',
    rank,
    size,
    max: (value) => team.max([parseOptions('max', numberSchema, value)])[0],
    min: (value) => -team.max([-parseOptions('min', numberSchema, value)])[0],
    sum: (values) => sumOver(team, parseOptions('sum', termsSchema, values)),
    team,
    ranksOnMachine,
    // A launcher that binds ranks to cores has shared them out already.
    processors: Math.max(1, Math.min(availableParallelism(), Math.floor(cpus().length / ranksOnMachine))),
    blockOf: (...parts) => blockOf(checkDistributed(...parts), team),
    acrossBlocks: (...parts) => new WideHaloMover(team, ...parts),
  };
}

let started: World | undefined;

export function world(): World {
  return (started ??= start());
}
