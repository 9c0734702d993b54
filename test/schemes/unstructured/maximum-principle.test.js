import * as sharpwave from 'sharpwave';
import { meshSpot } from 'sharpwave/problems';
import { expect, test } from 'vitest';

import { supportedTargets } from '../../../dist/kernels/backend.js';
import { square, turned } from '../../support/meshes.js';
import { greatest, largestDifference, least, orders, seededRandom } from '../../support/numbers.js';
import { box, expectRefusal, fingerprint, solve } from '../../support/runs.js';

const { advection, burgers, conservationLaw, createSimulation, dirichlet, incompressibleTransport, maximumPrinciple } =
  sharpwave;

const eddy = ({ x, y }, t) => Math.sin(Math.PI * x) * Math.sin(Math.PI * y) * Math.cos(x + t);
const wavy = conservationLaw({ fields: ['u'], flux: ([u]) => [Math.sin(3 * u)], maxSpeed: () => 3 });

function rough(equation, cells, boundary, options) {
  const [grid, random] = [square(cells, 0.249), seededRandom(cells)];
  const u = grid.volumes().map(() => (random() < 0.5 ? Math.sign(random() - 0.5) : 2 * random() - 1));
  return { equation, grid, initial: { u }, boundary, scheme: maximumPrinciple(options) };
}

test.each([
  ['advection', advection({ velocity: [1, -0.4] }), 'periodic'],
  ...['godunov', 'engquist-osher', 'llf', 'lf'].map((flux) => [`Burgers by ${flux}`, burgers(), 'periodic', { flux }]),
  ['an eddy', incompressibleTransport({ streamFunction: eddy, flux: (u) => u ** 3, maxSlope: 3 }), 'wall'],
  ["a user's law", wavy, 'periodic'],
  ["a user's law by godunov", wavy, 'periodic', { flux: 'godunov' }],
])('%s keeps random data in range and conserves them, on a distorted mesh', (_, equation, boundary, options) => {
  const sim = createSimulation(rough(equation, 12, boundary, options));
  const total = sim.totals().u;
  for (let step = 0, before = sim.field('u'); step < 40; step++) {
    sim.step();
    const u = sim.field('u');
    expect(Math.max(greatest(u) - greatest(before), least(before) - least(u))).toBeLessThan(1e-12);
    before = u;
  }
  expect(sim.totals().u).toBeCloseTo(total, 13);
});

test.each(['bounded', 'original'])('the %s limiter has the same bits on every backend', (limiter) => {
  const outcome = (cells, backend) => {
    const boundary = { x: 'periodic', yMin: 'wall', yMax: dirichlet(0.5) };
    const sim = createSimulation(rough(advection({ velocity: [1, 0] }), cells, boundary, { limiter }), backend);
    for (let step = 0; step < 2; step++) sim.step();
    return fingerprint(sim);
  };
  for (const cells of [1, 3, 47]) {
    const expected = outcome(cells, { backend: 'reference' });
    for (const simd of supportedTargets())
      expect(outcome(cells, { backend: 'native', simd, threads: 2 })).toBe(expected);
  }
});

test.each([
  ['original', [0.75, 1, 1.25]],
  ['bounded', [1, 1, 1]],
])("the %s limiter gives the edge values of the paper's counter-example", (limiter, expected) => {
  const scheme = maximumPrinciple({ limiter });
  let traces;
  const bind = (context) => {
    const boundedSlopes = (plan) => ({
      reconstruct: (values, into) => context.kernels.boundedSlopes(plan).reconstruct(values, (traces = into)),
    });
    return scheme.bind({ ...context, kernels: { ...context.kernels, boundedSlopes } });
  };
  const { grid } = createSimulation({ ...meshSpot(), scheme: { ...scheme, bind } });
  const edges = [0, 1, 2].map((edge) => traces[edge * grid.size + grid.order.offsets[10 * 44 + 21]]);
  expect(largestDifference(edges.sort(), expected)).toBeLessThan(1e-12);
});

test("Burgers' equation is within a half of second order", async () => {
  const initial = ({ x, y }) => 0.5 + 0.25 * Math.sin(Math.PI * (x + y));
  const exact = ({ x, y }, t) => Array.from({ length: 20 }).reduce((u) => initial({ x: x - u * t, y: y - u * t }), 0.5);
  const errors = [];
  for (const cells of [32, 64]) {
    const grid = square(cells, 0.2, 2);
    const problem = { equation: burgers(), grid, initial, exact, boundary: 'periodic', until: 0.2 };
    errors.push((await solve({ ...problem, scheme: maximumPrinciple() })).errors().u.l1);
  }
  expect(orders(errors)[0]).toBeGreaterThan(1.5);
});

test('a stream function keeps a constant, and a linear velocity gives the same as advection', async () => {
  const problem = { grid: turned(square(8), 0.2), initial: () => 0.7, boundary: dirichlet(0.7), dt: 0.002, until: 0.1 };
  const constant = await solve({ ...problem, equation: incompressibleTransport({ streamFunction: eddy }) });
  expect(greatest(constant.field('u').map((u) => Math.abs(u - 0.7)))).toBeLessThan(1e-14);
  const [stream, velocity] = await Promise.all(
    [
      incompressibleTransport({ streamFunction: ({ x, y }) => x * y }),
      advection({ velocity: ({ x, y }) => [x, -y] }),
    ].map((equation) => solve({ ...problem, equation, initial: ({ x, y }) => x * y, scheme: sharpwave.firstOrder() })),
  );
  expect(largestDifference(stream.field('u'), velocity.field('u'))).toBeLessThan(1e-14);
});

test("the paper's test of a mesh finds the distorted triangles", async () => {
  const { irregularTriangles, triangleMesh } = sharpwave;
  for (const mesh of [meshSpot().grid, square(5, 0), square(9, 0.05)]) expect(irregularTriangles(mesh)).toHaveLength(0);
  // A triangle between three others. With y below 3, two of their centroids sink below the midpoints of its sides.
  const withApexAt = (x, y) =>
    triangleMesh({
      nodes: { x: [-3, 3, 0, 0, x, -x], y: [0, 0, 6, -6, y, y] },
      triangles: [0, 3, 1, 0, 1, 2, 1, 4, 2, 0, 2, 5],
    });
  expect([...irregularTriangles(withApexAt(6, 3.1))]).toEqual([]);
  expect([...irregularTriangles(withApexAt(6, 2.9))]).toEqual([1]);
  await expectRefusal(() => irregularTriangles(box(0, 1, 4)), 'INVALID_OPTION', /triangleMesh/);
});

test('what cannot work is refused', async () => {
  const problem = rough(burgers(), 3, 'outflow');
  const carrying = (options) => ({ equation: incompressibleTransport({ streamFunction: eddy, ...options }) });
  for (const [change, code, message] of [
    [{ grid: box(0, 1, 4) }, 'INCOMPATIBLE', /maximumPrinciple\(\) runs only on triangles/],
    [
      { ...carrying(), grid: box(0, 1, 4, 4), scheme: undefined },
      'INCOMPATIBLE',
      /incompressibleTransport\(\) runs only/,
    ],
    [{ equation: sharpwave.euler() }, 'INCOMPATIBLE', /cannot solve euler\(\).*use meshEno\(\), firstOrder\(\)\.$/],
    [carrying({ flux: (u) => -u, maxSlope: 1 }), 'INVALID_DATA', /slope of -1 .*may not decrease/],
    [carrying({ flux: (u) => 2 * u, maxSlope: 1 }), 'INVALID_DATA', /slope of 2 .*Raise maxSlope/],
    [carrying({ streamFunction: ({ x }) => Math.log(x) }), 'INVALID_DATA', /stream function at x = 0.*-Infinity/],
  ]) {
    await expectRefusal(() => createSimulation({ ...problem, ...change }), code, message);
  }
  await expectRefusal(() => carrying({ flux: (u) => u }), 'INVALID_OPTION', /maxSlope must be/);
});
