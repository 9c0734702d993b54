import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';

import {
  advection,
  bdf2,
  createSimulation,
  dirichlet,
  eno,
  euler,
  linearisedImplicit,
  subsonicInflow,
  subsonicOutflow,
} from 'sharpwave';
import { expect, test } from 'vitest';

import { projectFolder, sharpwave } from '../support/processes.js';
import { box, expectRefusal } from '../support/runs.js';

const exact = ({ x }) => Math.exp(-x);
const decay = {
  equation: advection({ velocity: [1] }),
  grid: box(0, 1, 20),
  initial: () => 0,
  boundary: dirichlet(exact),
  source: ([u]) => [-u],
  exact,
};

test('a run stops at the first step that meets the tolerance, on the exact steady state', async () => {
  const sim = createSimulation(decay);
  const seen = [];
  const observers = [{ atEnd: true, observe: ({ steps }) => seen.push(steps) }];
  const { converged, residual, residuals, steps, warnings } = await sim.runToSteady({ tolerance: 1e-10, observers });
  expect([converged, warnings, residuals.length, residuals.at(-1), seen]).toEqual([true, [], steps, residual, [steps]]);
  expect(residuals.findIndex((value) => value <= 1e-10)).toBe(steps - 1);
  expect(sim.errors().u.max).toBeLessThan(1e-7);
});

test('a flow that never settles is reported, and the search can go on', async () => {
  const sim = createSimulation({ ...decay, source: undefined, boundary: 'periodic', initial: exact });
  const summary = await sim.runToSteady({ maxSteps: 30 });
  expect(summary).toMatchObject({ converged: false, steps: 30, warnings: [expect.stringMatching(/No steady state/)] });
  expect((await sim.runToSteady({ maxSteps: 5 })).steps).toBe(35);
  await expectRefusal(() => sim.runToSteady({ maxStep: 1 }), 'INVALID_OPTION', /Did you mean 'maxSteps'/);
});

test('fields that are zero, or decay to it, do not keep a run from converging', async () => {
  const rest = { density: 1, pressure: 1 };
  const initial = ({ x }) => ({ density: 1, pressure: 1 + 0.01 * x });
  const source = (u) => [0, -u[1], 0];
  const gas = createSimulation({ equation: euler(), grid: box(0, 1, 10), initial, boundary: dirichlet(rest), source });
  const fading = createSimulation({ ...decay, boundary: 'periodic', initial: () => 1 });
  for (const sim of [gas, fading]) expect((await sim.runToSteady({ tolerance: 1e-5 })).converged).toBe(true);
  expect(fading.time).toBeCloseTo(Math.log(1e5), 1);
});

test('the command gives the history, and fails when it does not converge', async () => {
  const file = join(projectFolder(), 'case.mjs');
  writeFileSync(
    file,
    `import { advection, dirichlet, grid } from 'sharpwave';
     export default { equation: advection({ velocity: [1] }), grid: grid({ x: { from: 0, to: 1, cells: 10 } }),
       initial: () => 0, boundary: dirichlet(1) };`,
  );
  const [done, cut, ...refused] = await Promise.all(
    [['--json'], ['--max-steps', '3'], ['--tolerance', '0'], ['--until', '1']].map((flags) =>
      sharpwave(['steady', file, ...flags]),
    ),
  );
  const report = JSON.parse(done.stdout);
  expect([done.status, report.converged, report.residuals.length]).toEqual([0, true, report.steps]);
  expect(report.totals.u).toBeCloseTo(1, 5);
  expect(cut).toMatchObject({ status: 1, stdout: expect.stringMatching(/not converged/) });
  expect(cut.stderr).toMatch(/No steady state was reached in 3 steps/);
  expect(refused.map(({ status }) => status)).toEqual([2, 2]);
});

test('the nozzle converges from the command line, and its results are written', async () => {
  const out = join(projectFolder(), 'nozzle');
  const flags = ['--set', 'column=1', '--cells', '51', '--out', out, '--json'];
  const { status, stdout } = await sharpwave(['steady', 'nozzle', ...flags]);
  const { converged, steps, errors } = JSON.parse(stdout);
  expect([status, converged]).toEqual([0, true]);
  expect(steps).toBeLessThan(40);
  expect(errors.density.l1).toBeLessThan(0.01);
  expect(readFileSync(join(out, 'final.csv'), 'utf8').trim().split('\n').at(-1)).toMatch(/^10,/);
});

test.each([linearisedImplicit(), bdf2()])(
  '%s reaches the steady state between characteristic sides',
  async (stepper) => {
    const sim = createSimulation({
      equation: euler(),
      grid: box(0, 1, 12),
      initial: () => ({ density: 1, velocityX: 0.2, pressure: 0.9 }),
      boundary: {
        xMin: subsonicInflow({ totalPressure: 1, totalDensity: 1 }),
        xMax: subsonicOutflow({ pressure: 0.8 }),
      },
      scheme: eno({ order: 2 }),
      stepper,
      cfl: stepper.name === 'bdf2' ? 10 : undefined,
    });
    expect((await sim.runToSteady({ maxSteps: stepper.name === 'bdf2' ? 500 : 20 })).converged).toBe(true);
    expect(sim.sample('mach', { x: 0.5 })).toBeCloseTo(Math.sqrt(5 * (0.8 ** (-2 / 7) - 1)), 6);
  },
);

test.each([
  [
    'stalled',
    {
      source: (_, __, t) => [(0.01 + Math.min(1, Math.abs(t - 1))) * Math.sign(Math.cos(3 * t))],
      initial: () => 10,
      dt: 0.02,
    },
  ],
  ['diverged', { source: ([u]) => [u * u - 0.01], initial: () => 0.11, dt: 0.02 }],
])('a run that has %s says so, and goes back to its best state', async (outcome, change) => {
  const sim = createSimulation({ ...decay, equation: advection({ velocity: [0] }), boundary: 'periodic', ...change });
  const states = [];
  const summary = await sim.runToSteady({ patience: 900, observers: [() => states.push(sim.field('u'))] });
  expect(summary).toMatchObject({ converged: false, outcome, residual: Math.min(...summary.residuals) });
  expect(summary.warnings.at(-1)).toMatch(new RegExp(`the run ${outcome}.* The best state is kept`));
  const best = summary.residuals.indexOf(summary.residual) + 1;
  expect(best).toBeLessThan(summary.steps - 100);
  expect(sim.field('u')).toEqual(states[best]);
});

test('a steady problem fails in run and in a sweep unless it converges, and its results have the loads', async () => {
  const file = join(projectFolder(), 'plate.mjs');
  writeFileSync(
    file,
    `import { flatPlate } from 'sharpwave/problems';
     export default ({ maxSteps }) => ({ ...flatPlate({ cells: 20, reynolds: 1e4 }), steady: { maxSteps, tolerance: 1e-7 } });`,
  );
  const [sweep, run] = await Promise.all([
    sharpwave(['sweep', file, '--set', 'maxSteps=3,2000', '--workers', '1']),
    sharpwave(['run', file, '--set', 'maxSteps=3']),
  ]);
  const [cut, done] = sweep.stdout
    .trim()
    .split('\n')
    .map((line) => JSON.parse(line));
  expect([sweep.status, run.status, cut.error.code, done.converged]).toEqual([1, 1, 'NOT_CONVERGED', true]);
  expect(done.forces.frictionDrag / (1.328 / 100)).toBeCloseTo(1, 0.7);
  expect(done.surface.skinFriction).toHaveLength(15);
});
