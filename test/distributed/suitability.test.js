import * as sw from 'sharpwave';
import { bgkExplosion2d, landauDamping, slottedCylinder, sod, xinJinSine } from 'sharpwave/problems';
import { test } from 'vitest';

import { checkDistributed } from '../../dist/distributed/suitability.js';
import { jittered } from '../support/curvilinear.js';
import { expectRefusal } from '../support/runs.js';

test.each([
  [sod, { scheme: sw.enoPade() }, /enoPade\(\) is not distributed: it couples all the cells of a line. Use weno\(\)/],
  [sod, { scheme: sw.weno(), stepper: sw.bdf2() }, /implicit stepper bdf2\(\) is not distributed: .* Use sspRk3/],
  [sod, { scheme: sw.residualBased() }, /is not distributed: it has ghost cells of its own/],
  [sod, { scheme: sw.weno(), grid: jittered([5, 4]) }, /curvilinear grid is not distributed: only a box/],
  [landauDamping, { scheme: sw.fourierShift() }, /is not distributed: it couples .* Use semiLagrangianWeno/],
  [landauDamping, { scheme: sw.unsplitWeno() }, /is not distributed: it reads across phase space/],
  [bgkExplosion2d, { scheme: sw.slidingAverage({ planes: true }) }, /planes is not distributed: halos have no corners/],
  [slottedCylinder, { scheme: sw.slidingAverage() }, /a velocity that varies is not distributed: .* Use weno/],
  [xinJinSine, { scheme: sw.slidingAverage() }, /is not distributed: halos carry one field.* Run it in one process/],
])('what is not distributed is refused with the reason: %#', async (create, changes, message) => {
  const problem = { ...create(), ...changes };
  const model = problem.equation.bind(problem.grid.space.dimensions);
  await expectRefusal(() => checkDistributed(problem, problem.scheme, model), 'INCOMPATIBLE', message);
});

test('only a communicator is taken for one', async () => {
  const create = () => sw.createSimulation(sod(), { communicator: { rank: 0, size: 1 } });
  await expectRefusal(create, 'INVALID_OPTION', /communicator.*sharpwave\/mpi/);
});
