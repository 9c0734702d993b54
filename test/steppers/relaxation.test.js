import { join } from 'node:path';

import * as sharpwave from 'sharpwave';
import {
  bgkCavity,
  bgkShockTube,
  broadwellRiemann,
  sod,
  twoVelocityWave,
  xinJinBump2d,
  xinJinSine,
} from 'sharpwave/problems';
import { expect, test } from 'vitest';

import { orderDefects, TABLEAUS } from '../../dist/steppers/tableaus.js';
import { folderWith } from '../support/folders.js';
import { greatest, largestDifference, orders } from '../support/numbers.js';
import { stateOf, takeSteps } from '../support/restarts.js';
import { box, expectRefusal, fingerprint, solve } from '../support/runs.js';

const { createSimulation, fourierShift, relaxationBdf, relaxationDirk, relaxationStability } = sharpwave;
const { readSnapshot, semiLagrangianWeno, twoVelocity, xinJin } = sharpwave;

test.each(Object.keys(TABLEAUS))('%s meets its conditions of order', (tableau) => {
  const order = { 'backward-euler': 1, sdirk2: 2 }[tableau] ?? 3;
  expect(greatest(orderDefects(TABLEAUS[tableau]).slice(0, order))).toBeLessThan(1e-13);
  expect(relaxationDirk({ tableau }).order).toBe(order);
});

/** The implicit midpoint rule, with its weights as one more stage. */
const MIDPOINT = [
  [0.5, 0],
  [1, 0],
];

test.each([
  [relaxationDirk({ tableau: 'backward-euler' }), 1],
  [relaxationDirk({ tableau: MIDPOINT }), 2],
  [relaxationDirk({ tableau: 'esdirk43' }), 3],
  [relaxationBdf(), 2],
  [relaxationBdf({ order: 3 }), 3],
])('%s has order %i in uneven steps, with stops and a source', async (stepper, order) => {
  const wave = twoVelocityWave({ cells: 24, knudsen: 0.3 });
  const growth = (t) => Math.exp(Math.sin(3 * t));
  const exact = (point, t) =>
    Object.fromEntries(Object.entries(wave.exact(point, t)).map(([name, u]) => [name, u * growth(t)]));
  const source = (u, _, t) => u.map((value) => 3 * Math.cos(3 * t) * value);
  const errors = [];
  for (const step of [0.005, 0.0025]) {
    const dt = ({ steps }) => step * [1, 0.7, 1.2][steps % 3];
    const sim = createSimulation({ ...wave, exact, source, scheme: fourierShift(), stepper, dt });
    for (const until of [0.2, 0.2 + 1e-11, 0.5]) await sim.run({ until });
    errors.push(sim.errors().rightward.max);
  }
  expect(stepper.order).toBe(order);
  expect(Math.abs(orders(errors)[0] - order)).toBeLessThan(0.25);
});

test('the amplification matrix is that of a real step', () => {
  const [cells, cfl, stiffness, tableau] = [16, 1.7, 3, 'sdirk43-0.5'];
  const sim = createSimulation({
    equation: twoVelocity({ knudsen: cfl / stiffness }),
    grid: box(0, cells, cells),
    initial: ({ x }) => ({ rightward: 0, leftward: Math.cos((3 * Math.PI * x) / 8) }),
    boundary: 'periodic',
    scheme: semiLagrangianWeno({ weights: 'linear' }),
    stepper: relaxationDirk({ tableau }),
    cfl,
  });
  sim.step();
  const matrix = relaxationStability({ tableau, cfl, stiffness }).matrixAt((3 * Math.PI) / 8);
  const phases = sim.grid.coordinates('x').map((x) => (3 * Math.PI * x) / 8);
  sim.conservedFields.forEach((name, row) => {
    const [real, imaginary] = matrix[row][1];
    const expected = phases.map((phase) => real * Math.cos(phase) - imaginary * Math.sin(phase));
    expect(largestDifference(sim.field(name), expected)).toBeLessThan(1e-14);
  });
});

const warningsOf = async (problem) => (await solve(problem)).status().warnings.join('\n');

test('known unstable choices get a warning, and only when the relaxation is stiff', async () => {
  const run = (tableau, knudsen, cfl) =>
    warningsOf({ ...twoVelocityWave({ cells: 20, knudsen }), stepper: relaxationDirk({ tableau }), cfl, until: 0.3 });
  expect(await run('sdirk43-4.026', 1e-6, 1)).toMatch(/^[^\n]*is unstable: waves grow by/);
  expect(await run('sdirk43-0.127', 1e-6, 4)).toMatch(/is unstable: waves grow by/);
  expect(await run('sdirk43-0.127', 1, 4)).toBe('');
  expect(await run('backward-euler', 1e-6, 4)).toBe('');
  const stiff = broadwellRiemann({ regime: 'stiff' });
  for (const stepper of [relaxationDirk(), relaxationBdf()]) {
    expect(await warningsOf({ ...stiff, stepper, cfl: 1.9, until: 0.02 })).toMatch(/oscillates or breaks down/);
    expect(await warningsOf({ ...stiff, stepper, cfl: 0.8, until: 0.02 })).toBe('');
  }
  const slow = { ...xinJinSine({ cells: 20 }), equation: xinJin({ knudsen: 1, speed: 0.8 }), until: 0.1 };
  expect(await warningsOf(slow)).toMatch(/unstable at x = .*Raise speed/);
});

test('an explicit first stage is not taken on stiff data far from equilibrium', async () => {
  const stepper = relaxationDirk({ tableau: 'esdirk43' });
  const sim = await solve({ ...broadwellRiemann({ regime: 'stiff' }), stepper });
  expect(sim.status()).toMatchObject({
    repairsByKind: { implicitStarts: 1 },
    warnings: [expect.stringMatching(/explicit/)],
  });
  expect(greatest(sim.field('density'))).toBeLessThan(1.01);
  expect((await solve({ ...xinJinSine({ cells: 40 }), stepper })).status().repairs).toBe(0);
});

test("Xin-Jin tends to a user's conservation law, at any speed", async () => {
  const exact = ({ x }, t) => Math.sin(2 * Math.PI * (x + 1.5 * t));
  const equation = xinJin({ knudsen: 1e-10, speed: 2, flux: (u) => -1.5 * u });
  const sim = await solve({ equation, grid: box(0, 1, 100), initial: exact, exact, boundary: 'periodic', until: 0.3 });
  expect(sim.errors().u.max).toBeLessThan(5e-4);
});

test.each([
  ['a shock tube', bgkShockTube({ cells: 30 }), relaxationBdf({ order: 3 }), 1],
  ['a cavity', bgkCavity({ cells: 9, velocities: 6 }), relaxationBdf(), 4],
  ['a Broadwell gas', broadwellRiemann({ cells: 30 }), relaxationBdf({ order: 3 }), 4],
  ['a 2D Xin-Jin system', xinJinBump2d({ cells: 12 }), relaxationDirk({ tableau: 'esdirk43' }), 3],
])('%s restarts bit for bit, on the other backend', async (_, problem, stepper, steps) => {
  const create = (backend) => createSimulation({ ...problem, stepper, until: 10 }, { backend });
  const path = join(folderWith(), 'run.h5');
  const unbroken = takeSteps(create('native'), steps);
  await unbroken.save(path);
  const stored = await readSnapshot(path);
  for (const name of [...unbroken.derivedFields, ...unbroken.spaceFields])
    expect(stored.field(name)).toEqual(unbroken.field(name));
  const restarted = create('reference');
  await restarted.restore(path);
  expect(stateOf(takeSteps(restarted, 3))).toEqual(stateOf(takeSteps(unbroken, 3)));
});

test('a tableau of your own runs as the named one does', async () => {
  const run = async (tableau) =>
    fingerprint(await solve({ ...xinJinSine({ cells: 20 }), stepper: relaxationDirk({ tableau }) }));
  expect(await run(TABLEAUS.dirk3)).toBe(await run('dirk3'));
});

test.each([
  [[]],
  [[[0.5]]],
  [
    [
      [0.5, 1],
      [0.5, 0.5],
    ],
  ],
  [[[-1], [0.5, 0.5]]],
  [[[1], [1]]],
  [[[NaN], [0, 1]]],
  ['sdirk9'],
])('the tableau %j is refused', async (tableau) => {
  await expectRefusal(() => relaxationDirk({ tableau }), 'INVALID_OPTION', /'sdirk2'.*lower triangular/);
});

test('each family of implicit steppers points to the other', async () => {
  await expectRefusal(() => createSimulation({ ...sod(), stepper: relaxationBdf() }), 'INCOMPATIBLE', /Use bdf2\(\)/);
  await expectRefusal(
    () => createSimulation({ ...xinJinSine(), stepper: sharpwave.bdf2() }),
    'INCOMPATIBLE',
    /relaxationBdf/,
  );
});
