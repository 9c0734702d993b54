// One rank's part in every case. It leaves what it found in the folder that is named.
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';

import { communicator } from 'sharpwave/mpi';

import { blockOf, cases, digestOf, measuresOf, simulate } from './cases.js';

const world = communicator();
const results = {};
for (const name of Object.keys(cases)) {
  try {
    const sim = simulate(name, world);
    results[name] = { block: blockOf(sim), digest: digestOf(sim), measures: measuresOf(sim) };
  } catch (error) {
    results[name] = { error: error.stack };
  }
}
writeFileSync(join(process.argv[2], `${world.size}-${world.rank}.json`), JSON.stringify(results));
