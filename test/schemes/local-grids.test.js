import { join } from 'node:path';

import {
  bgk,
  createSimulation,
  dirichlet,
  grid,
  localVelocityGrids,
  readSnapshot,
  relaxationDirk,
  semiLagrangianWeno,
} from 'sharpwave';
import { matchMoments } from 'sharpwave/operators';
import { argonBlastWaves, bgkPulses, bgkTwoBeams } from 'sharpwave/problems';
import { expect, test } from 'vitest';

import { selectKernels, supportedTargets } from '../../dist/kernels/backend.js';
import { distance } from '../../validation/plasmas.js';
import { folderWith } from '../support/folders.js';
import { greatest, largestDifference, orders } from '../support/numbers.js';
import { expectRefusal, fingerprint, solve } from '../support/runs.js';

const phaseSpace = (to, cells, from = 0) => grid({ x: { from, to, cells }, v: { from: -8, to: 8, cells: 32 } });
const hotSpot = {
  equation: bgk({ knudsen: 0.02 }),
  grid: phaseSpace(1, 20),
  initial: ({ x }) => ({ density: 1 + x, temperature: x < 0.3 ? 1.5 : 0.2 }),
  boundary: 'wall',
  scheme: localVelocityGrids(),
  until: 0.1,
};

function driftOf(sim, name) {
  return Math.abs(sim.totals()[name] / createSimulation(sim.problem).totals()[name] - 1);
}

test.each(['periodic', 'wall', 'outflow'])('every backend gives the same bits with %s ends', async (boundary) => {
  const backends = [{ backend: 'reference' }, ...supportedTargets().map((simd, n) => ({ simd, threads: n + 1 }))];
  const problem = { ...hotSpot, grid: phaseSpace(1, boundary === 'wall' ? 90 : 9), boundary, until: 0.005, dt: 0.002 };
  const runs = await Promise.all(backends.map((backend) => solve(problem, backend)));
  expect(new Set(runs.map((sim) => fingerprint(sim) + JSON.stringify(sim.totals()))).size).toBe(1);
});

test('growing tails keep mass and energy, where narrow grids lose them', async () => {
  const [grown, narrow] = await Promise.all(
    [{}, { tails: false }].map((options) =>
      solve({ ...hotSpot, scheme: localVelocityGrids({ width: 4, ...options }) }),
    ),
  );
  expect(Math.max(driftOf(grown, 'mass'), driftOf(grown, 'energy'))).toBeLessThan(1e-12);
  expect(driftOf(narrow, 'energy')).toBeGreaterThan(1e-9);
});

test('a walled gas is half of its periodic mirror image', async () => {
  const walled = await solve(hotSpot);
  const doubled = await solve({
    ...hotSpot,
    grid: phaseSpace(1, 40, -1),
    initial: ({ x }) => hotSpot.initial({ x: Math.abs(x) }),
    boundary: 'periodic',
  });
  for (const name of ['density', 'velocityX', 'heatFluxX']) {
    expect(largestDifference(walled.field(name), doubled.field(name).subarray(20))).toBeLessThan(1e-11);
  }
});

test('a fast uniform stream stays uniform, far outside the grid on which f is shown', async () => {
  const sim = await solve({
    ...hotSpot,
    initial: { density: 2, velocityX: 300, temperature: 0.5 },
    boundary: 'periodic',
    until: 0.003,
  });
  for (const [name, value] of [
    ['density', 2],
    ['velocityX', 300],
    ['temperature', 0.5],
    ['velocityFrom', 300 - 10 * Math.SQRT1_2],
  ]) {
    expect(largestDifference(sim.field(name), Array(20).fill(value))).toBeLessThan(1e-8);
  }
  expect(greatest(sim.field('velocityPoints'))).toBe(41);
});

test('from beams far from equilibrium, it converges at second order to the result on one grid', async () => {
  const errors = [];
  for (const cells of [30, 60]) {
    const problem = bgkTwoBeams({ cells, velocities: 2 * cells });
    const local = await solve({ ...problem, scheme: localVelocityGrids({ spacing: 15 / cells }) });
    const common = await solve({ ...problem, scheme: semiLagrangianWeno(), cfl: 1 });
    errors.push(distance(local.field('f'), common.field('f')).l1);
    expect(largestDifference(local.field('temperature'), common.field('temperature'))).toBeLessThan(0.1 / cells);
  }
  expect(orders(errors)[0]).toBeGreaterThan(1.7);
});

test('slivers of steps for output cost far less than the error of a step', async () => {
  const problem = { ...bgkPulses({ cells: 40 }), scheme: localVelocityGrids({ spacing: 0.2 }), dt: 0.01, until: 0.1 };
  const [plain, finer] = await Promise.all([problem, { ...problem, dt: 0.005 }].map((each) => solve(each)));
  const cut = createSimulation(problem);
  await cut.run({ observers: [{ every: 0.02000001, observe: () => undefined }] });
  const gapFrom = (sim) => distance(plain.field('density'), sim.field('density')).l1;
  expect(gapFrom(cut)).toBeLessThan(gapFrom(finer) / 10);
});

test('blast waves need repairs, which are counted, and their snapshot shows the grids', async () => {
  const sim = await solve({
    ...argonBlastWaves({ cells: 30 }),
    scheme: localVelocityGrids({ tails: false }),
    until: 0.0015,
  });
  expect(sim.status().repairsByKind).toMatchObject({ firstOrderCells: expect.any(Number) });
  const path = join(folderWith({}), 'state.h5');
  await sim.save(path);
  expect(greatest((await readSnapshot(path)).field('velocityPoints'))).toBeGreaterThan(5000);
});

test('bad input is refused', async () => {
  const refusal = (change, code, message) => expectRefusal(() => solve({ ...hotSpot, ...change }), code, message);
  await refusal({ boundary: dirichlet({ density: 1, temperature: 1 }) }, 'INCOMPATIBLE', /Use semiLagrangianWeno/);
  await refusal({ stepper: relaxationDirk() }, 'INCOMPATIBLE', /Leave the stepper out/);
  await refusal({ initial: ({ x }) => (x > 0.9 ? 0 : 1) }, 'INVALID_DATA', /at x = 0.925: density is 0/);
  await refusal(
    { initial: ({ x }) => ({ density: 1, temperature: x < 0.5 ? 1 : 1e-14 }), dt: 0.01 },
    'BREAKDOWN',
    /At x = .*needs \d+ velocities/,
  );
  await expectRefusal(
    () => matchMoments([1, 1, 1], { from: 0, to: 1, mass: 1, momentum: 2, energy: 1 }),
    'INVALID_DATA',
    /positive temperature/,
  );
});

test('the addon refuses grids that do not fit their nodes', () => {
  const { kernels } = selectKernels({ backend: 'native' });
  const attempt = (grid, change) => () => {
    const level = () => ({ grids: Float64Array.from(grid), nodes: new Float64Array(27) });
    const work = {
      task: 'transport',
      cells: 1,
      ends: ['copy', 'copy'],
      earlier: [level()],
      target: level(),
      records: new Float64Array(8),
    };
    kernels.workOnLocalGrids({
      ...work,
      cellsPerSpeed: [1, 1],
      weights: [1, 0],
      steepness: 1,
      corrects: true,
      ...change,
    });
  };
  expect(attempt([0, 1, 3, 0])).not.toThrow();
  expect(attempt([0, 1, 4, 0])).toThrow(/nodes is too short/);
  expect(attempt([0, 1, 2, 1])).toThrow(/do not follow/);
  expect(attempt([NaN, 1, 3, 0])).toThrow(/not finite/);
  expect(attempt([0, 1, 3, 0], { cellsPerSpeed: [1e30, 1] })).toThrow(/step is out of range/);
});
