// Takes each of the cases named three steps further, from the snapshots in one folder if that is given, and saves them
// in another.
import { join } from 'node:path';

import { writeVtk } from 'sharpwave';
import { communicator } from 'sharpwave/mpi';

import { takeSteps } from '../../support/restarts.js';
import { create } from './cases.js';

const { from, to, names } = JSON.parse(process.argv[2]);
for (const name of names) {
  const sim = create(name, communicator());
  if (from) await sim.restore(join(from, `${name}.h5`));
  await takeSteps(sim, 3).save(join(to, `${name}.h5`));
  if (sim.grid.dimensions === 4) continue;
  await writeVtk(sim, join(to, `${name}.${sim.grid.kind === 'stretched' ? 'pvtr' : 'pvti'}`));
}
