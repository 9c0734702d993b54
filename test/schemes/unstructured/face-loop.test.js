import * as sharpwave from 'sharpwave';
import { expect, test } from 'vitest';

import { part } from '../../../dist/core/part.js';
import { supportedTargets } from '../../../dist/kernels/backend.js';
import { loadAddon } from '../../../dist/kernels/native/addon.js';
import { referenceKernels } from '../../../dist/kernels/reference/index.js';
import { bindOnMesh } from '../../../dist/schemes/unstructured/mesh-operator.js';
import { nodesOf, square, turned } from '../../support/meshes.js';
import { greatest, largestDifference, least, orders, seededRandom } from '../../support/numbers.js';
import { expectRefusal, fingerprint, solve as solveWith } from '../../support/runs.js';

const { advection, burgers, conservationLaw, createSimulation, dirichlet, euler, firstOrder, triangleMesh } = sharpwave;

const solve = (problem) => solveWith({ scheme: firstOrder(), ...problem });

const GAS_FLUXES = ['hll', 'hllc', 'roe', 'roe-fixed', 'llf', 'lf'];
const SCALAR_FLUXES = ['godunov', 'engquist-osher', 'hll', 'roe', 'roe-fixed', 'llf', 'lf'];
const BACKENDS = supportedTargets().map((simd) => ({ backend: 'native', simd, threads: 1 }));
const stream = { density: 1.4, velocityX: 0.6, velocityY: -0.3, pressure: 1 };

function stepped(problem, steps, backend) {
  const sim = createSimulation(problem, backend);
  for (let step = 0; step < steps; step++) sim.step();
  return sim;
}

function drift(problem, steps) {
  const [start, end] = [stepped(problem, 0), stepped(problem, steps)];
  return greatest(start.conservedFields.map((name) => largestDifference(start.field(name), end.field(name))));
}

test.each(GAS_FLUXES)('a uniform stream stays uniform under %s', (flux) => {
  const problem = {
    equation: euler(),
    grid: turned(square(9, 0.24), 0.4),
    initial: () => stream,
    scheme: firstOrder({ flux }),
  };
  for (const boundary of ['periodic', dirichlet(stream), sharpwave.farField(stream)]) {
    expect(drift({ ...problem, boundary }, 300)).toBeLessThan(1e-12);
  }
  const fast = { density: 1.4, velocityX: 3 * Math.cos(0.4), velocityY: 3 * Math.sin(0.4), pressure: 1 };
  const boundary = { xMin: dirichlet(fast), xMax: 'outflow', default: 'wall' };
  expect(drift({ ...problem, initial: () => fast, boundary }, 300)).toBeLessThan(1e-12);
});

test('it does so between periodic sides that match only to the digits of a file', () => {
  const [mesh, random] = [square(8), seededRandom(3)];
  const { x, y } = nodesOf(mesh);
  const nodes = { x: x.map((at) => at + 1e-8 * random()), y: y.map((at) => at + 1e-8 * random()) };
  const grid = triangleMesh({ nodes, triangles: mesh.triangles() });
  expect(drift({ equation: euler(), grid, initial: () => stream, boundary: 'periodic' }, 200)).toBeLessThan(1e-12);
});

function roughProblem(law, flux, cells) {
  const random = seededRandom(cells);
  const gas = () => ({
    density: 0.5 + random(),
    velocityX: 4 * random() - 2,
    velocityY: random(),
    pressure: 1 + random(),
  });
  const state = law === 'euler' ? gas : () => 2 * random() - 1;
  const equation = {
    euler: euler(),
    burgers: burgers(),
    swirl: advection({ velocity: ({ x, y }, t) => [y - 0.5, t - x] }),
  }[law];
  const states = Array.from({ length: 2 * cells * cells }, state);
  const initial =
    law === 'euler'
      ? Object.fromEntries(Object.keys(stream).map((name) => [name, states.map((each) => each[name])]))
      : { u: states };
  const boundary = { x: 'periodic', yMin: law === 'burgers' ? 'outflow' : 'wall', yMax: dirichlet(state()) };
  return {
    equation,
    grid: square(cells),
    initial,
    boundary,
    scheme: firstOrder({ flux }),
    stepper: sharpwave.sspRk2(),
  };
}

test.each([
  ...GAS_FLUXES.map((flux) => ['euler', flux]),
  ...SCALAR_FLUXES.map((flux) => ['burgers', flux]),
  ['swirl', 'godunov'],
  ['swirl', 'lf'],
])('%s with %s has the bits of the twin on every target', (law, flux) => {
  for (const cells of [1, 3, 13]) {
    const problem = { ...roughProblem(law, flux, cells), source: (u, { x }) => u.map((value) => x * value) };
    const expected = fingerprint(stepped(problem, 3, { backend: 'reference' }));
    for (const backend of BACKENDS) expect(fingerprint(stepped(problem, 3, backend))).toBe(expected);
  }
});

test('the number of threads changes no bit', () => {
  const problem = roughProblem('euler', 'hllc', 67);
  expect(new Set([1, 2, 3].map((threads) => fingerprint(stepped(problem, 3, { threads })))).size).toBe(1);
});

test.each(['hll', 'hllc', 'llf'])(
  'a blast in a near vacuum stays positive under %s, and walls lose nothing',
  async (flux) => {
    const initial = ({ x, y }) =>
      x + y < 0.3 ? { density: 1, pressure: 1e4 } : { density: 1e-4, velocityX: 3, pressure: 1e-9 };
    const sim = createSimulation({
      equation: euler(),
      grid: turned(square(14), 0.3),
      initial,
      boundary: 'wall',
      scheme: firstOrder({ flux }),
    });
    const before = sim.totals();
    await sim.run({ until: 0.02 });
    expect(least(sim.field('pressure'))).toBeGreaterThan(0);
    for (const name of ['mass', 'energy']) expect(sim.totals()[name] / before[name]).toBeCloseTo(1, 13);
  },
);

test("Sod's tube converges to its exact solution", async () => {
  const { sod } = await import('sharpwave/problems');
  const { exact, initial, until, grid } = sod();
  const errors = [];
  for (const cells of [50, 200]) {
    const { from, to } = grid.axes[0];
    const mesh = triangleMesh({
      x: { from, to, cells },
      y: { from: 0, to: (3 * (to - from)) / cells, cells: 3 },
      jitter: 0.2,
    });
    errors.push(
      (
        await solve({ equation: euler(), grid: mesh, initial, exact, boundary: { x: 'outflow', y: 'wall' }, until })
      ).errors().density.l1,
    );
  }
  // A contact holds a first-order scheme between the orders 1/2 and 1.
  expect(Math.log2(errors[0] / errors[1]) / 2).toBeGreaterThan(0.5);
  expect(errors[1]).toBeLessThan(0.015);
});

test("Burgers' equation has order 1 in 2D", async () => {
  const initial = ({ x, y }) => 0.5 + 0.25 * Math.sin(Math.PI * (x + y));
  const exact = ({ x, y }, t) => Array.from({ length: 25 }).reduce((u) => initial({ x: x - u * t, y: y - u * t }), 0.5);
  const errors = [];
  for (const cells of [16, 32]) {
    errors.push(
      (
        await solve({
          equation: burgers(),
          grid: square(cells, 0.2, 2),
          initial,
          exact,
          boundary: 'periodic',
          until: 0.2,
        })
      ).errors().u.l1,
    );
  }
  expect(orders(errors)[0]).toBeCloseTo(1, 0.5);
});

test('data that enter in time, and a velocity field, are met at order 1', async () => {
  const exact = ({ x, y }, t) => Math.sin(3 * (x * Math.cos(t) + y * Math.sin(t)));
  const equation = advection({ velocity: ({ x, y }) => [-y, x] });
  const errors = [];
  for (const cells of [12, 24]) {
    errors.push(
      (
        await solve({ equation, grid: square(cells), initial: exact, exact, boundary: dirichlet(exact), until: 0.5 })
      ).errors().u.l1,
    );
  }
  expect(orders(errors)[0]).toBeCloseTo(1, 0.5);
});

test("a user's law gives what the built-in one does", async () => {
  const equation = conservationLaw({
    fields: ['u'],
    flux: ([u], axis) => [axis === 0 ? u : 0],
    maxSpeed: (_, axis) => 1 - axis,
  });
  const problem = {
    grid: square(7),
    initial: ({ x, y }) => Math.sin(5 * x + y),
    boundary: dirichlet(0.3),
    dt: 0.01,
    until: 0.4,
  };
  const [own, builtIn] = await Promise.all(
    [equation, advection({ velocity: [1, 0] })].map((law) => solve({ ...problem, equation: law })),
  );
  expect(largestDifference(own.field('u'), builtIn.field('u'))).toBeLessThan(1e-13);
});

test("a user's sound waves reflect from slanted walls", async () => {
  const equation = conservationLaw({
    fields: ['p', 'u', 'v'],
    flux: ([p, u, v], axis) => (axis === 0 ? [u, p, 0] : [v, 0, p]),
    maxSpeed: () => 1,
    vectors: [['u', 'v']],
  });
  const along = ({ x, y }) => Math.PI * (x * Math.cos(0.3) + y * Math.sin(0.3));
  const exact = (point, t) => {
    const speed = Math.sin(along(point)) * Math.sin(Math.PI * t);
    return {
      p: 1 + Math.cos(along(point)) * Math.cos(Math.PI * t),
      u: speed * Math.cos(0.3),
      v: speed * Math.sin(0.3),
    };
  };
  const errors = [];
  for (const cells of [12, 24]) {
    const sim = await solve({
      equation,
      grid: turned(square(cells), 0.3),
      initial: exact,
      exact,
      boundary: 'wall',
      until: 0.7,
    });
    expect(sim.totals().p).toBeCloseTo(1, 9);
    errors.push(sim.errors().u.l1);
  }
  expect(orders(errors)[0]).toBeGreaterThan(0.75);
});

/** A scheme whose traces are a given field, and which leaves its plan in `seen`. */
function tracing(formula, points, seen = {}) {
  const reconstruction = (_, { mesh, rule }) => {
    const { x, y, corners, rim } = mesh.triangulation;
    const outerOffset = 3 * points * mesh.size;
    const traces = new Float64Array(outerOffset + points * rim.length);
    const offsetOf = (cell, edge, point) => (edge * points + point) * mesh.size + cell;
    corners.forEach((from, edge) => {
      const [cell, to] = [Math.floor(edge / 3), corners[edge % 3 === 2 ? edge - 2 : edge + 1]];
      rule.forEach(({ place }, point) => {
        const [atX, atY] = [x, y].map((values) => values[from] + (0.5 + place) * (values[to] - values[from]));
        traces[offsetOf(mesh.order.offsets[cell], edge % 3, point)] = formula({ x: atX, y: atY });
      });
    });
    return { planeLength: traces.length, outerOffset, offsetOf, reconstruct: () => traces };
  };
  const bind = (context) => {
    const kernels = { ...context.kernels, faceLoop: (plan) => context.kernels.faceLoop((seen.plan = plan)) };
    return bindOnMesh({ ...context, kernels }, { flux: 'llf', points, reconstruction, stepper: sharpwave.sspRk1() });
  };
  return { ...part('scheme', 'firstOrder'), bind };
}

test.each([
  ['burgers', burgers()],
  ["a user's law", conservationLaw({ fields: ['u'], flux: ([u]) => [(u * u) / 2], maxSpeed: ([u]) => Math.abs(u) })],
])('three Gauss points integrate the quartic flux of %s exactly', (_, equation) => {
  const field = ({ x, y }) => x * x - y + x * y;
  const divergence = ({ x, y }) => field({ x, y }) * (3 * x + y - 1);
  const problem = {
    equation,
    grid: square(5),
    initial: () => 0,
    boundary: dirichlet(field),
    scheme: tracing(field, 3),
    dt: 1e-3,
  };
  const expected = stepped({ ...problem, initial: (point) => -1e-3 * divergence(point) }, 0).field('u');
  for (const backend of [...BACKENDS, { backend: 'reference' }]) {
    expect(largestDifference(stepped(problem, 1, backend).field('u'), expected)).toBeLessThan(1e-16);
  }
});

test('the addon refuses a plan or arrays that would lead it out of bounds', () => {
  const seen = {};
  createSimulation({
    equation: burgers(),
    grid: square(3),
    initial: () => 0,
    boundary: 'outflow',
    scheme: tracing(() => 0, 2, seen),
  });
  const { plan } = seen;
  const loopOf = (change) => new (loadAddon().addon.FaceLoop)({ ...plan, ...change }, 'baseline', 1);
  expect(() => loopOf({ tracePlaneLength: 5 })).toThrow(/traceOffsets is out of range/);
  expect(() => loopOf({ facesAround: plan.facesAround.map(() => -1) })).toThrow(/out of range/);
  expect(() => loopOf({ cells: 1000 })).toThrow(/statePlaneLength/);
  expect(() => loopOf({ fields: 4 })).toThrow(/fields/);
  expect(() => loopOf({}).solve(new Float64Array(3), undefined, new Float64Array(999), 0)).toThrow(/traces/);
  const values = new Float64Array(plan.statePlaneLength).fill(NaN, 11);
  expect([loopOf({}), referenceKernels.faceLoop(plan)].map((loop) => loop.inspect(values))).toEqual([11, 11]);
});

test('a breakdown names the place, and what cannot run is refused with what can', async () => {
  const problem = { equation: euler(), grid: square(4, 0), initial: () => stream, boundary: 'periodic', until: 1 };
  const source = (_, { x, y }) => [x > 0.9 && y < 0.1 ? -1e6 : 0, 0, 0, 0];
  await expectRefusal(
    () => solve({ ...problem, source, dt: 0.01 }),
    'BREAKDOWN',
    /At x = 0.916667, y = 0.0833333, density/,
  );
  const refusals = [
    [{ scheme: sharpwave.weno() }, /weno\(\) cannot solve euler\(\) on a triangle mesh.*firstOrder\(\)/],
    [{ equation: sharpwave.shallowWater() }, /No scheme solves shallowWater\(\) on a triangle mesh/],
    [{ stepper: sharpwave.bdf2() }, /bdf2\(\) cannot run on a triangle mesh.*sspRk3/],
    [{ stepper: sharpwave.tvdRk4() }, /tvdRk4/],
  ];
  for (const [change, message] of refusals)
    await expectRefusal(() => solve({ ...problem, ...change }), 'INCOMPATIBLE', message);
});
