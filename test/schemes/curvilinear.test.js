import * as sharpwave from 'sharpwave';
import { isentropicVortex, ramp, sod } from 'sharpwave/problems';
import { expect, test } from 'vitest';

import { interiorOf, layoutOf } from '../../dist/grids/layout.js';
import { loadAddon } from '../../dist/kernels/native/addon.js';
import { annulus, jittered, mapped, wavy } from '../support/curvilinear.js';
import { greatest, largestDifference, least } from '../support/numbers.js';
import { box, expectRefusal, fingerprint, solve } from '../support/runs.js';
import { SCHEMES } from './schemes.js';

const { advection, burgers, createSimulation, dirichlet, eno, euler, muscl, piecewise, tvd, weno } = sharpwave;

function stepped(problem, steps, options) {
  const sim = createSimulation(problem, options);
  for (let step = 0; step < steps; step++) sim.step();
  return sim;
}

const stream = (dimensions) => ({
  density: 1.3,
  pressure: 0.9,
  ...Object.fromEntries([0.7, -0.4, 0.2].slice(0, dimensions).map((speed, d) => [`velocity${'XYZ'[d]}`, speed])),
});
const lawsIn = (dimensions) => ({
  euler: [
    euler(),
    stream(dimensions),
    (lump) => ({ ...stream(dimensions), density: 1 + lump, pressure: 1 + 3 * lump }),
  ],
  advection: [advection({ velocity: [0.7, -0.4, 0.2].slice(0, dimensions) }), 1.5, (lump) => lump],
  burgers: [burgers(), -1.5, (lump) => lump - 0.4],
});
const lumpAt = ({ x, y, z }) => (Math.hypot(x - 0.4, y - 0.3, z) < 0.4 ? 1 : 0.1 * Math.sin(5 * x + y + z));

const isRefused = ({ name, options }) =>
  ['enoPade', 'centralPade', 'laxWendroff', 'fct'].includes(name) || /subcell/.test(options.sharpening);
const rows = SCHEMES.map((row) => [row.scheme.description, row]);
const [ROUGH_2D, ROUGH_3D] = [jittered([9, 5]), jittered([4, 3, 3])];

test.each(rows.filter(([, { scheme }]) => !isRefused(scheme)))(
  '%s keeps a uniform flow on jittered grids, and agrees with its twin',
  (_, { scheme, laws, problem }) => {
    for (const grid of [ROUGH_2D, ROUGH_3D]) {
      for (const [law, [equation, state, stateOf]] of Object.entries(lawsIn(grid.dimensions))) {
        if (laws && !laws.includes(law)) continue;
        const uniform = { ...problem, equation, scheme, grid, initial: () => state, boundary: dirichlet(state) };
        const [before, after] = [stepped(uniform, 0), stepped(uniform, 3)];
        for (const name of before.conservedFields) {
          expect(largestDifference(after.field(name), before.field(name))).toBeLessThan(2e-14);
        }
        const lumpy = { ...uniform, initial: (point) => stateOf(lumpAt(point)) };
        expect(fingerprint(stepped(lumpy, 1, { backend: 'reference' }))).toBe(fingerprint(stepped(lumpy, 1)));
      }
    }
  },
);

test.each([
  ...rows.filter(([, { scheme }]) => isRefused(scheme)).map(([name, { scheme }]) => [name, { scheme }]),
  ['an implicit stepper', { stepper: sharpwave.bdf2() }],
])('%s is refused, with what would work', async (_, change) => {
  const problem = { equation: euler(), grid: ROUGH_2D, initial: () => stream(2), boundary: 'outflow', ...change };
  await expectRefusal(() => createSimulation(problem), 'INCOMPATIBLE', /cannot run on a curvilinear grid\. Use \w+/);
});

const blast = ({ x, y }) => ({ density: 1, pressure: Math.hypot(x - 1.3, y - 0.3) < 0.3 ? 1e4 : 1e-6 });
const swirl = advection({ velocity: ({ x, y }, t) => [-y * (1 + t) + 0.3, x] });

test.each([
  ['a blast', { equation: euler(), grid: annulus([300, 21]), initial: blast, boundary: { x: 'periodic', y: 'wall' } }],
  ['a swirl', { equation: swirl, grid: annulus([67, 9]), initial: lumpAt, boundary: { x: 'periodic', y: 'wall' } }],
  ['3D', { equation: euler(), grid: jittered([17, 16, 18]), initial: blast, boundary: 'wall' }],
])('%s has the same bits and repairs on every target and thread count', (_, problem) => {
  const outcome = (options) => {
    const sim = stepped(problem, 2, options);
    return [fingerprint(sim), sim.progress.toRecord().repairs];
  };
  const expected = outcome({ backend: 'reference' });
  for (const simd of loadAddon().addon.targets) {
    for (const threads of [1, 3]) expect(outcome({ backend: 'native', simd, threads })).toEqual(expected);
  }
});

test.each([weno(), eno({ flux: 'roe' }), muscl(), tvd()])(
  '%s keeps a blast positive and within curved walls',
  (scheme) => {
    const problem = { equation: euler(), scheme, grid: annulus([48, 10]), initial: blast };
    const walled = { ...problem, boundary: { x: 'periodic', y: 'wall' } };
    const [before, after] = [stepped(walled, 0).totals(), stepped(walled, 120)];
    expect(after.totals().mass / before.mass).toBeCloseTo(1, 13);
    expect(after.totals().energy / before.energy).toBeCloseTo(1, 13);
    expect(least(after.field('pressure'))).toBeGreaterThan(0);
  },
);

test('a velocity that crosses a wall carries nothing through it, and a constant one is refused', async () => {
  const problem = {
    equation: swirl,
    grid: annulus([32, 6]),
    initial: ({ x }) => 3 + x,
    boundary: { x: 'periodic', y: 'wall' },
  };
  expect(stepped(problem, 30).totals().u).toBeCloseTo(stepped(problem, 0).totals().u, 12);
  const crossing = { ...problem, equation: advection({ velocity: [1, 0] }) };
  await expectRefusal(() => createSimulation(crossing), 'INCOMPATIBLE', /yMin cannot be a wall/);
  const open = { ...problem, boundary: 'periodic' };
  await expectRefusal(() => createSimulation(open), 'INCOMPATIBLE', /y cannot be periodic.*yMax is no shifted copy/);
});

test.each([[[24]], [[14, 11]], [[7, 6, 5]]])('the identity map on %j cells gives the Cartesian result', (cells) => {
  for (const [equation, state, stateOf] of Object.values(lawsIn(cells.length))) {
    const side = equation.name === 'euler' ? 'wall' : 'outflow';
    const driven = dirichlet((point, t) => stateOf(0.2 * Math.sin(point.x + 2 * point.y + t)));
    const problem = {
      equation,
      initial: (point) => stateOf(lumpAt(point)),
      source: (u, { x }) => u.map((value) => 0.1 * x * value),
      boundary: {
        ...{ xMin: driven, xMax: piecewise(({ x, y }) => (x > 0.999 && y < 0.45 ? side : dirichlet(state))) },
        ...(cells.length > 1 && { y: 'periodic' }),
        ...(cells.length > 2 && { z: side }),
      },
    };
    const [plain, curved] = [box(0, 1, ...cells), mapped(cells, (point) => point)].map((grid) =>
      stepped({ ...problem, grid }, 6),
    );
    expect(curved.time).toBeCloseTo(plain.time, 12);
    for (const name of plain.conservedFields) {
      expect(largestDifference(curved.field(name), plain.field(name))).toBeLessThan(1e-11);
    }
  }
});

test.each([1, -1])('a shock tube that is turned, with handedness %i, gives the 1D result', async (hand) => {
  const [cos, sin] = [Math.cos(2.2), Math.sin(2.2)];
  const tube = { ...sod({ cells: 60 }), cfl: undefined, dt: 0.002 };
  const [{ from, to }] = tube.grid.axes;
  const line = await solve(tube);
  const turned = await solve({
    ...tube,
    grid: mapped([60, 3], ({ x, y }) => [x * cos - hand * y * sin, x * sin + hand * y * cos], from, to),
    initial: ({ x, y }) => tube.initial({ x: x * cos + y * sin }, 0),
    exact: undefined,
    boundary: { x: 'outflow', y: 'wall' },
  });
  const row = (name) => turned.field(name).subarray(60, 120);
  expect(largestDifference(row('density'), line.field('density'))).toBeLessThan(1e-10);
  const along = line.field('momentumX');
  expect(
    largestDifference(
      row('momentumY'),
      along.map((value) => value * sin),
    ),
  ).toBeLessThan(1e-10);
});

const orderOf = async (problemOn, field, [coarse, fine]) => {
  const error = async (cells) => (await solve(problemOn(cells))).errors()[field].l1;
  return Math.log((await error(coarse)) / (await error(fine))) / Math.log(fine / coarse);
};

test.each([weno(), muscl()])('%s takes the vortex over a wavy grid at second order', async (scheme) => {
  const vortex = isentropicVortex();
  const [{ from, to }] = vortex.grid.axes;
  const problemOn = (cells) => ({ ...vortex, scheme, grid: wavy([cells, cells], from, to), until: 0.5 });
  expect(await orderOf(problemOn, 'density', [48, 96])).toBeGreaterThan(1.8);
});

const profile = (at) => 0.5 + 0.2 * Math.sin(at);
function burgersWave({ x, y }, t) {
  let u = 0.5;
  for (let n = 0; n < 30; n++) u = profile(x + y - 2 * u * t);
  return u;
}
test.each([
  ['Burgers on an O-grid', burgers(), burgersWave],
  [
    'a rotation',
    advection({ velocity: ({ x, y }) => [-y, x] }),
    ({ x, y }, t) => profile(x * Math.cos(t) + y * Math.sin(t)),
  ],
])('%s converges at second order between Dirichlet sides', async (_, equation, exact) => {
  const boundary = { x: 'periodic', y: dirichlet(exact) };
  const problemOn = (n) => ({ equation, grid: annulus([6 * n, n]), initial: exact, exact, boundary, until: 0.3 });
  expect(await orderOf(problemOn, 'u', [8, 16])).toBeGreaterThan(1.8);
});

test('a wave crosses a stretched line at second order', async () => {
  const exact = ({ x }, t) => Math.sin(2 * Math.PI * (x - t));
  const problemOn = (cells) => ({
    ...{ equation: advection({ velocity: [1] }), initial: exact, exact, boundary: 'periodic', until: 0.4 },
    grid: mapped([cells], ({ x }) => 1 - x - 0.1 * Math.sin(2 * Math.PI * x)),
  });
  expect(await orderOf(problemOn, 'u', [50, 100])).toBeGreaterThan(1.8);
});

test('the addon refuses metrics that are missing or short', () => {
  const { addon } = loadAddon();
  const layout = layoutOf(ROUGH_2D, 1);
  const planes = (count) => new Float64Array(count * layout.planeLength);
  const faceFlux = { method: 'central', projection: 'roe' };
  const plan = {
    layout,
    inverseSpacing: [1, 1],
    physics: { law: 'burgers' },
    faceFlux,
    positivity: false,
    metrics: planes(9),
  };
  const [sweep, exchange] = [new addon.FluxSweep(plan, 'baseline', 1), new Float64Array(64)];
  const state = planes(1);
  for (const metrics of [undefined, planes(8)]) {
    expect(() => sweep.survey(state, interiorOf(layout), exchange, metrics)).toThrow(/metrics/);
    expect(() => sweep.stage(state, state, state, planes(1), undefined, metrics, exchange)).toThrow(/coefficients/);
  }
  const constant = { ...plan, physics: { law: 'advection', velocity: [1, 0] } };
  expect(() => new addon.FluxSweep(constant, 'baseline', 1)).toThrow(/no mapped sweep/);
});

test('responsive conditions get the outward normal of each face', () => {
  const cosines = [];
  const watch = sharpwave.boundaryFunction((interior, { x, y }, _, normal) => {
    cosines.push((x * normal[0] + y * normal[1]) / Math.hypot(x, y));
    return interior;
  });
  const boundary = { x: 'periodic', yMin: sharpwave.farField(stream(2)), yMax: watch };
  const sim = stepped({ equation: euler(), grid: annulus([20, 4]), initial: () => stream(2), boundary }, 5);
  expect([least(cosines), greatest(cosines)]).toEqual([expect.closeTo(1, 12), expect.closeTo(1, 12)]);
  expect(greatest(sim.field('pressure').map((value) => Math.abs(value - 0.9)))).toBeLessThan(1e-13);
});

test.each([weno(), muscl()])('%s gives the oblique shock on a ramp', async (scheme) => {
  // At Mach 2 and 15 degrees, the shock stands at 45.344 degrees (NACA Report 1135).
  const [pressure, density, slope] = [2.1947 / 1.4, 1.7289, Math.tan((45.344 * Math.PI) / 180)];
  const problem = ramp({ cells: 60 });
  expect(problem.exact({ x: 0.8, y: 0.5 }, 0)).toMatchObject({ pressure: expect.closeTo(pressure, 3) });
  const sim = await solve({ ...problem, scheme });
  expect(sim.sample('pressure', { x: 0.8, y: 0.5 }) / pressure).toBeCloseTo(1, 2);
  expect(sim.sample('density', { x: 0.8, y: 0.5 }) / density).toBeCloseTo(1, 2);
  const isBehind = (y) => sim.sample('density', { x: 0.8, y }) > (1 + density) / 2;
  expect([isBehind(0.8 * slope - 0.02), isBehind(0.8 * slope + 0.02)]).toEqual([true, false]);
  await expectRefusal(() => ramp({ angle: 30 }), 'INVALID_OPTION', /only below 22\.7\d degrees/);
});
