import fc from 'fast-check';
import { advection, burgers, createSimulation, dirichlet, euler, weno } from 'sharpwave';
import { expect, test } from 'vitest';

import { supportedTargets } from '../../dist/kernels/backend.js';
import { seededRandom } from '../support/numbers.js';
import { box, fingerprint } from '../support/runs.js';

const BACKENDS = supportedTargets().flatMap((simd) => [1, 3].map((threads) => ({ backend: 'native', simd, threads })));

const LAWS = {
  euler: () => euler({ gamma: 1.3 }),
  advection: (dimensions) => advection({ velocity: [0.7, -1.3, 0.4].slice(0, dimensions) }),
  swirl: (dimensions) =>
    advection({ velocity: ({ x, y, z }, t) => [y - x + 0.4, Math.sin(9 * x + t), z - y].slice(0, dimensions) }),
  burgers: () => burgers(),
};

/** Rough data, on which every branch of the weights and the limiter is taken. */
function roughProblem({ law, counts, seed, options, forced }) {
  const random = seededRandom(seed);
  const gas = () => ({
    density: 10 ** (-3 * random()),
    pressure: 10 ** (-5 * random()),
    ...Object.fromEntries(counts.map((_, axis) => [`velocity${'XYZ'[axis]}`, 4 * random() - 2])),
  });
  const state = law === 'euler' ? gas : () => 2 * random() - 1;
  return {
    equation: LAWS[law](counts.length),
    grid: box(0, 1, ...counts),
    initial: state,
    boundary: forced ? dirichlet(state()) : 'periodic',
    source: forced ? (u, { x }) => u.map((value) => x * value) : undefined,
    scheme: weno(options),
  };
}

function outcome(setting, backend) {
  const sim = createSimulation(roughProblem(setting), backend);
  sim.step();
  return { bits: fingerprint(sim), repairs: sim.status().repairsByKind, totals: sim.totals() };
}

function expectSameEverywhere(setting) {
  const expected = outcome(setting, { backend: 'reference' });
  for (const backend of BACKENDS) expect(outcome(setting, backend), JSON.stringify(backend)).toEqual(expected);
  return expected;
}

test('the native kernels are the ones under test', () => {
  expect(BACKENDS.length).toBeGreaterThanOrEqual(2);
});

test('every target agrees with the TypeScript twin, at lengths around the vector width', () => {
  const across = fc.array(fc.integer({ min: 1, max: 7 }), { maxLength: 2 });
  const setting = fc.record({
    law: fc.constantFrom('euler', 'euler', 'euler', ...Object.keys(LAWS)),
    counts: fc.tuple(fc.integer({ min: 1, max: 26 }), across).map(([first, others]) => [first, ...others]),
    seed: fc.nat(),
    forced: fc.boolean(),
    options: fc.record({
      weights: fc.constantFrom('z', 'jiang-shu'),
      variables: fc.constantFrom('characteristic', 'conserved'),
    }),
  });
  fc.assert(
    fc.property(setting, (drawn) => void expectSameEverywhere(drawn)),
    { seed: 2, numRuns: 200 },
  );
});

test.each([[[7001]], [[523, 37]], [[257, 3, 9]], [[9, 35, 34]]])(
  'threads and blocks change nothing on %j cells',
  (counts) => {
    const { repairs } = expectSameEverywhere({ law: 'euler', counts, seed: 3, forced: false });
    expect(repairs.limitedFluxes).toBeGreaterThan(0);
    expectSameEverywhere({ law: 'swirl', counts, seed: 4, forced: true });
  },
);

test('every backend blames the same cell for a breakdown', () => {
  const messages = [{ backend: 'reference' }, ...BACKENDS].map((backend) => {
    const setting = { law: 'euler', counts: [300, 30], seed: 5, options: { positivity: false } };
    try {
      return createSimulation(roughProblem(setting), backend).step();
    } catch (error) {
      return error.message;
    }
  });
  expect(messages[0]).toMatch(/At x = .*, y = .* must be positive/);
  expect(new Set(messages).size).toBe(1);
});
