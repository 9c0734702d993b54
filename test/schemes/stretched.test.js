import {
  advection,
  bdf2,
  burgers,
  conservationLaw,
  createSimulation,
  dirichlet,
  eno,
  enoPade,
  euler,
  fct,
  finiteVolumeEno,
  grid,
  laxWendroff,
  linearisedImplicit,
  muscl,
  shallowWater,
  sspRk4,
  thetaMethod,
  tvd,
  weno,
} from 'sharpwave';
import { sod } from 'sharpwave/problems';
import { describe, expect, test } from 'vitest';

import { supportedTargets } from '../../dist/kernels/backend.js';
import { greatest, largestDifference, least, orders } from '../support/numbers.js';
import { box, fingerprint, solve } from '../support/runs.js';
import { growing, stretchedBox, wavy } from '../support/stretched.js';

function stepped(problem, steps, options) {
  const sim = createSimulation(problem, options);
  for (let step = 0; step < steps; step++) sim.step();
  return sim;
}

const bump = ({ x, y, z }) => 1 + 0.3 * Math.sin(7 * x + 5 * y + 3 * z) + (x > 0.5 ? 0.2 : 0);
const gas = { equation: euler(), state: (level) => ({ density: level, velocityX: 0.5, pressure: level }) };
const water = {
  equation: shallowWater(),
  state: (level) => ({ depth: level, velocityX: 0.5, bed: level / 4 }),
  most: 2,
};
const cubic = {
  equation: conservationLaw({ fields: ['u'], flux: ([u]) => [u ** 3], maxSpeed: ([u]) => 3 * u * u }),
  state: (level) => level,
};

describe.each([
  ['weno', gas, { scheme: weno() }],
  ['subcell resolution', gas, { scheme: eno({ sharpening: 'subcell' }) }],
  ['finiteVolumeEno', gas, { scheme: finiteVolumeEno() }],
  ['laxWendroff', gas, { scheme: laxWendroff() }],
  ['fct', gas, { scheme: fct({ form: 'boris-book' }) }],
  ['enoPade', gas, { scheme: enoPade() }],
  ['bdf2', gas, { scheme: enoPade(), stepper: bdf2() }],
  ['thetaMethod', { ...gas, most: 1 }, { scheme: eno(), stepper: thetaMethod() }],
  ['shallow water', water, { scheme: tvd() }],
  ["a user's law by weno", cubic, { scheme: weno() }],
  ["a user's law by muscl", cubic, { scheme: muscl() }],
])('%s', (_, { equation, state, most = 3 }, method) => {
  const on = (mesh, level = bump) => ({
    equation,
    grid: mesh,
    initial: (point) => state(level(point)),
    boundary: 'periodic',
    ...method,
  });
  const first = (sim) => sim.field(sim.conservedFields[0]);
  const shapes = [[19], [9, 5], [5, 3, 4]].slice(0, most);

  test.each(shapes.map((counts) => [counts]))('conserves, and has the bits of its twin, on %j cells', (counts) => {
    const problem = on(stretchedBox([growing, wavy], ...counts));
    const [before, twin] = [stepped(problem, 0), stepped(problem, 2, { backend: 'reference' })];
    const [total] = Object.keys(before.totals());
    expect(Math.abs(twin.totals()[total] - before.totals()[total])).toBeLessThan(1e-14);
    expect(largestDifference(first(twin), first(before))).toBeGreaterThan(1e-3);
    for (const simd of supportedTargets()) expect(fingerprint(stepped(problem, 2, { simd }))).toBe(fingerprint(twin));
  });

  test('keeps a uniform flow', () => {
    const problem = on(stretchedBox([growing, wavy], ...shapes.at(-1)), () => 1);
    expect(largestDifference(first(stepped(problem, 2)), first(stepped(problem, 0)))).toBeLessThan(1e-15);
  });

  test('gives the uniform result for a straight map', () => {
    const [even, mapped] = [box(0, 1, 19), stretchedBox([(s) => s], 19)].map((mesh) => stepped(on(mesh), 2));
    expect(largestDifference(first(even), first(mapped))).toBeLessThan(1e-10);
  });
});

test('blocks and threads find the widths of their own cells', () => {
  const problem = {
    equation: burgers(),
    grid: stretchedBox([growing, wavy], 300, 16),
    initial: bump,
    boundary: 'periodic',
  };
  expect(fingerprint(stepped(problem, 1, { threads: 3 }))).toBe(
    fingerprint(stepped(problem, 1, { backend: 'reference' })),
  );
});

async function orderOf(counts, problemOn, norm = 'l1') {
  const errors = [];
  for (const count of counts) errors.push((await solve(problemOn(count))).errors().u[norm]);
  return orders(errors)[0];
}

test.each([
  ['enoPade', 5.7, { scheme: enoPade({ bias: 3 }), stepper: sspRk4(), cfl: 0.05 }],
  ['weno', 4.8, { scheme: weno(), stepper: sspRk4(), cfl: 0.1 }],
  ['finiteVolumeEno', 1.9, { scheme: finiteVolumeEno() }],
  ['laxWendroff', 1.9, { scheme: laxWendroff({ form: 'unlimited' }) }],
  ['bdf2', 1.9, { scheme: enoPade(), stepper: bdf2(), cfl: 0.5 }],
  ['thetaMethod', 1.9, { scheme: eno(), stepper: thetaMethod({ theta: 0.5 }), cfl: 1 }],
])('%s has an order above %f on a periodic axis', async (_, order, method) => {
  const exact = ({ x }, t) => Math.sin(2 * Math.PI * (x - t));
  const problem = {
    equation: advection({ velocity: [1] }),
    initial: (point) => exact(point, 0),
    exact,
    boundary: 'periodic',
    until: 0.2,
    ...method,
  };
  expect(await orderOf([64, 128], (cells) => ({ ...problem, grid: stretchedBox([wavy], cells) }))).toBeGreaterThan(
    order,
  );
});

test.each([
  ['cells', 4.7, { scheme: weno(), stepper: sspRk4(), cfl: 0.1 }],
  ['nodes', 4.7, { scheme: weno(), stepper: sspRk4(), cfl: 0.1 }],
  ['nodes', 1.9, { scheme: eno(), stepper: thetaMethod({ theta: 0.5 }), cfl: 1 }],
  ['nodes', 0.9, { scheme: eno(), stepper: linearisedImplicit(), cfl: 1 }],
])('between Dirichlet sides, %s give an order above %f', async (centring, order, method) => {
  const exact = ({ x }, t = 0) => Math.exp(2 * (x - t));
  const problem = {
    equation: advection({ velocity: [1] }),
    initial: exact,
    exact,
    boundary: dirichlet(exact),
    until: 0.2,
    ...method,
  };
  const problemOn = (count) => ({ ...problem, grid: grid({ x: { from: 0, to: 1, [centring]: count, map: growing } }) });
  expect(await orderOf([32, 64], problemOn)).toBeGreaterThan(order);
});

test('ENO-Padé keeps its order in 2D', async () => {
  const exact = ({ x, y }, t = 0) => Math.sin(2 * Math.PI * (x + y - t / 2));
  const problem = {
    equation: advection({ velocity: [1, -0.5] }),
    initial: exact,
    exact,
    boundary: 'periodic',
    until: 0.01,
  };
  const method = { scheme: enoPade({ bias: 3 }), stepper: sspRk4() };
  expect(await orderOf([32, 64], (n) => ({ ...problem, ...method, grid: stretchedBox([wavy], n, n) }))).toBeGreaterThan(
    5.5,
  );
});

test.each([weno(), muscl(), fct()])("$name finds Sod's waves", async (scheme) => {
  const sim = await solve({ ...sod(), grid: stretchedBox([wavy], 200), scheme });
  expect(sim.errors().density.l1).toBeLessThan(4e-3);
});

test.each([laxWendroff(), fct()])('$name makes no new extremum', async (scheme) => {
  const initial = ({ x }) => (x > 0.2 && x < 0.6 ? 1 : 0);
  const problem = {
    equation: advection({ velocity: [1] }),
    grid: stretchedBox([wavy], 40),
    initial,
    boundary: 'periodic',
  };
  const u = (await solve({ ...problem, scheme, cfl: 0.9, until: 1 })).field('u');
  expect(Math.max(-least(u), greatest(u) - 1)).toBeLessThan(1e-14);
});

test('a lake stays at rest', () => {
  const initial = (point) => ({ depth: 2 - bump(point), bed: bump(point) });
  const sim = stepped(
    { equation: shallowWater(), grid: stretchedBox([growing, wavy], 12, 9), initial, boundary: 'wall' },
    10,
  );
  for (const name of ['velocityX', 'velocityY']) expect(greatest(sim.field(name).map(Math.abs))).toBeLessThan(1e-13);
});
