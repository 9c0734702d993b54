import { join } from 'node:path';
import { pathToFileURL } from 'node:url';

import { createSimulation, readSnapshot } from 'sharpwave';
import { catalogue } from 'sharpwave/problems';
import { expect, test } from 'vitest';

import { projectFolder } from '../../support/processes.js';

const NAMES =
  `sod dam-break viscous-shock heat-rod drum soliton hj-riemann-graded ramp mesh-cone landau-damping bgk-pulses
  bgk-cavity argon-shock-tube broadwell-wave xin-jin-sine two-velocity-wave cubic-cavity spherical-cavity`.split(/\s+/);

test.each(NAMES)('a snapshot of %s reads back with every field of the simulation', async (name) => {
  const sim = createSimulation(catalogue.get(name)({ cells: /^(cubic|spherical)/.test(name) ? 5 : 16 }));
  sim.step();
  const path = join(projectFolder(), 'state.h5');
  await sim.save(path);
  const snapshot = await readSnapshot(pathToFileURL(path));
  for (const field of [...sim.conservedFields, ...sim.derivedFields, ...sim.spaceFields])
    expect(snapshot.field(field), field).toEqual(sim.field(field));
});
