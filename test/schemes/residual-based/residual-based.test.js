import { join } from 'node:path';

import * as sharpwave from 'sharpwave';
import { steadyResidual } from 'sharpwave/operators';
import { burgersSteadyShock, circularAdvection, naca0012, rae2822 } from 'sharpwave/problems';
import { describe, expect, test, vi } from 'vitest';

import { loadAddon } from '../../../dist/kernels/native/addon.js';
import { largestDifference } from '../../support/numbers.js';
import { projectFolder } from '../../support/processes.js';
import { takeSteps } from '../../support/restarts.js';
import { box, expectRefusal, fingerprint, solve } from '../../support/runs.js';

const { adiabaticWall, convectionDiffusion, createSimulation, curvilinearGrid, dirichlet, euler, grid } = sharpwave;
const { isothermalWall, lineRelaxation, navierStokes, residualBased, sspRk1 } = sharpwave;
const { sin, cos, exp, PI } = Math;

const scheme = residualBased();
const unit = (cells) => ({ from: 0, to: 1, cells });
const wavy = (cells) =>
  curvilinearGrid({
    x: unit(cells),
    y: unit(cells),
    map: ({ x, y }) => [x + 0.05 * sin(2 * PI * y), y + 0.05 * sin(2 * PI * x)],
  });

describe('the residual forms', () => {
  // Fluxes without divergence, with different wave numbers so that the errors of the axes do not cancel.
  function size(form, waves, weights, count) {
    const phaseAt = (n) => waves.reduce((sum, k, d) => sum + (2 * PI * k * Math.floor(n / count ** d)) / count, 0);
    const wave = new Float64Array(count ** waves.length).map((_, n) => sin(phaseAt(n)));
    const fluxes = weights.map((weight) => wave.map((value) => weight * value));
    const residual = steadyResidual(fluxes, {
      shape: waves.map(() => count),
      spacing: waves.map(() => 1 / count),
      form,
    });
    return residual.reduce((most, value) => Math.max(most, value));
  }

  test.each([
    ['centred', 2],
    ['non-compact', 4],
    ['pade', 4],
    ['residual-based', 4],
    ['residual-based-6', 6],
  ])('%s has order %d', (form, order) => {
    expect(Math.log2(size(form, [1, 2], [2, -1], 32) / size(form, [1, 2], [2, -1], 64))).toBeCloseTo(order, 0.7);
  });

  test.each([
    ['residual-based', 4],
    ['residual-based-6', 6],
  ])('%s has order %d in 3D', (form, order) => {
    const [coarse, fine] = [16, 32].map((count) => size(form, [1, 2, 3], [5, -1, -1], count));
    expect(Math.log2(coarse / fine)).toBeCloseTo(order, 0);
  });

  test('the compact forms have a sixth of the error of the wide one', () => {
    const [wide, ...compact] = ['non-compact', 'pade', 'residual-based'].map((form) => size(form, [1, 2], [2, -1], 64));
    for (const error of compact) expect(wide / error).toBeCloseTo(6, 0.7);
  });
});

test.each([2, 3])('an explicit step of order %d multiplies a mode by its amplification factor', (order) => {
  const angles = [(2 * PI) / 8, (4 * PI) / 6];
  const phase = ({ x, y }) => angles[0] * x + angles[1] * y;
  const [convection, diffusion] = [
    [0.2, -0.3],
    [0.05, 0.02],
  ];
  const { real, imaginary } = sharpwave.residualAmplification({ convection, diffusion, angles, order });
  const sim = createSimulation({
    equation: convectionDiffusion({ velocity: convection, diffusivity: diffusion }),
    grid: grid({ x: { from: 0, to: 8, cells: 8 }, y: { from: 0, to: 6, cells: 6 } }),
    initial: (point) => cos(phase(point)),
    exact: (point) => real * cos(phase(point)) - imaginary * sin(phase(point)),
    boundary: 'periodic',
    scheme: residualBased({ order }),
    stepper: sspRk1(),
    dt: 1,
  });
  expect(takeSteps(sim, 1).errors().u.max).toBeLessThan(1e-14);
});

test("in 1D a step is Roe's", () => {
  const tube = {
    equation: euler(),
    grid: box(0, 1, 20),
    initial: ({ x }) => ({ density: x < 0.5 ? 1 : 0.3, velocityX: x < 0.3 ? 0.2 : -0.1, pressure: x < 0.5 ? 1 : 0.4 }),
    boundary: 'periodic',
    stepper: sspRk1(),
    dt: 0.01,
  };
  const [own, roe] = [scheme, sharpwave.firstOrder({ flux: 'roe' })].map((given) =>
    takeSteps(createSimulation({ ...tube, scheme: given }), 5),
  );
  for (const name of own.conservedFields)
    expect(largestDifference(own.field(name), roe.field(name))).toBeLessThan(1e-14);
});

test('the added term upwinds the entropy at the speed at which the flow parts, and nowhere else', () => {
  // At the jump the Roe average is at rest, the flow parts at 0.3, and the density rises by 3.
  const parting = {
    equation: euler(),
    grid: box(0, 1, 8, 2),
    initial: ({ x }) => ({ density: x < 0.5 ? 1 : 4, velocityX: x < 0.5 ? -0.2 : 0.1, velocityY: 0.3, pressure: 1 }),
    boundary: { x: 'outflow', y: 'periodic' },
    stepper: sspRk1(),
    dt: 0.01,
  };
  const [added, published] = [scheme, residualBased({ upwindEntropy: false })].map((given) =>
    takeSteps(createSimulation({ ...parting, scheme: given }), 1).field('density'),
  );
  const moved = 0.5 * 0.3 * 3 * 0.01 * 8;
  const expected = published.map((density, n) => density + moved * [0, 0, 0, 1, -1, 0, 0, 0][n % 8]);
  expect(largestDifference(added, expected)).toBeLessThan(1e-14);
});

test('Baldwin-Lomax gives an exponential profile its inner and outer eddy viscosity', () => {
  const [density, speed, thickness, viscosity] = [1.2, 0.3, 0.02, 8e-8];
  const turbulent = residualBased({ turbulence: 'baldwin-lomax' });
  let bound;
  const sim = createSimulation({
    equation: navierStokes({ viscosity }),
    grid: grid({ x: unit(2), y: { from: 0, to: 0.1, cells: 2000 } }),
    initial: ({ y }) => ({ density, velocityX: -speed * Math.expm1(-y / thickness), pressure: 1 }),
    boundary: { x: 'periodic', yMin: adiabaticWall(), yMax: 'outflow' },
    scheme: { ...turbulent, bind: (context) => (bound = turbulent.bind(context)) },
  });
  sim.step();
  const vorticity = (y) => (speed / thickness) * exp(-y / thickness);
  const wallUnit = Math.sqrt(viscosity / (density * vorticity(0)));
  const inner = (y) => density * (0.4 * y * Math.expm1(-y / (26 * wallUnit))) ** 2 * vorticity(y);
  // The distance times the vorticity peaks at the thickness, at the speed over e.
  const outer = (y) => (0.0168 * 1.6 * density * thickness * speed) / Math.E / (1 + 5.5 * ((0.3 * y) / thickness) ** 6);
  const { values, layout } = bound.integrator.history.states[0];
  for (const [row, law] of [
    [5, inner],
    [15, inner],
    [30, inner],
    [60, inner],
    [200, outer],
    [400, outer],
    [1200, outer],
  ]) {
    // A step takes a fifth of the way from zero.
    const found = 5 * values[layout.origin + row * layout.strides[1]];
    expect(found / law((row + 0.5) * 5e-5)).toBeCloseTo(1, 2);
  }
});

test.each([
  ['a periodic wavy grid', wavy(9), () => 'periodic'],
  ['a C-mesh', naca0012({ cells: 40 }).grid, dirichlet],
])('a uniform stream stays on %s', (_, given, conditionOf) => {
  const stream = { density: 1.2, velocityX: 0.5, velocityY: 0.2, pressure: 1 };
  const problem = { equation: navierStokes({ viscosity: 0.01 }), grid: given, initial: () => stream, scheme };
  const sim = takeSteps(createSimulation({ ...problem, boundary: conditionOf(stream) }), 5);
  expect(largestDifference(sim.field('pressure'), sim.field('pressure').fill(1))).toBeLessThan(1e-13);
});

test('explicit steps conserve mass and energy across the wake cut and between walls', () => {
  const sim = createSimulation({
    equation: navierStokes({ viscosity: 1e-3 }),
    grid: sharpwave.cMesh({ airfoil: sharpwave.naca('2412'), cells: [30, 8], wallSpacing: 0.02, farField: 2 }),
    initial: ({ x, y }) => ({ density: 1 + 0.1 * sin(x + y), velocityY: 0.2, pressure: 1 }),
    boundary: adiabaticWall(),
    scheme,
    stepper: sspRk1(),
  });
  const before = sim.totals();
  const after = takeSteps(sim, 30).totals();
  for (const name of ['mass', 'energy']) expect(after[name] / before[name]).toBeCloseTo(1, 13);
});

test.each([
  ['stretched', (n) => grid({ x: { ...unit(n), map: (s) => (s + s * s) / 2 }, y: unit(n) })],
  ['curvilinear', wavy],
])('convection and diffusion converge at second order on a %s grid', async (_, gridOf) => {
  const exact = ({ x, y }) => exp(2 * x) + exp(y);
  const problem = { equation: convectionDiffusion({ velocity: [1, 0.5], diffusivity: 0.5 }), initial: () => 0, exact };
  const errors = [];
  for (const n of [24, 48]) {
    const sim = await solve({
      ...problem,
      grid: gridOf(n),
      boundary: dirichlet(exact),
      scheme,
      cfl: 1e4,
      steady: true,
    });
    errors.push(sim.errors().u.l1);
  }
  expect(Math.log2(errors[0] / errors[1])).toBeGreaterThan(1.8);
});

test('Couette flow has its linear velocity, its parabolic temperature and its shear', async () => {
  const sim = await solve({
    equation: navierStokes({ viscosity: 0.1, prandtl: 0.7 }),
    grid: grid({ x: { from: 0, to: 100, cells: 2 }, y: unit(20) }),
    initial: () => ({ density: 1, pressure: 1 }),
    boundary: { x: 'periodic', yMin: adiabaticWall(), yMax: isothermalWall({ temperature: 1, velocity: [1, 0] }) },
    scheme,
    freeStream: { density: 1, velocityX: 1, pressure: 1 },
    steady: { tolerance: 1e-12 },
  });
  const y = sim.grid.coordinates('y');
  expect(largestDifference(sim.field('velocityX'), y)).toBeLessThan(1e-6);
  expect(
    largestDifference(
      sim.field('temperature'),
      y.map((at) => 1 + 0.1 * (1 - at * at)),
    ),
  ).toBeLessThan(1e-4);
  expect(largestDifference(sim.surface().skinFriction, [0.2, 0.2, -0.2, -0.2])).toBeLessThan(1e-6);
});

test('explicit and implicit steps find the same steady state', async () => {
  const problem = circularAdvection({ cells: 13 });
  const [implicit, explicit] = [await solve(problem), await solve({ ...problem, stepper: sspRk1() })];
  expect(largestDifference(implicit.field('u'), explicit.field('u'))).toBeLessThan(1e-11);
  expect(implicit.steps).toBeLessThan(explicit.steps / 5);
});

describe('the same bits', () => {
  const run = (problem, options, steps = 3) => fingerprint(takeSteps(createSimulation(problem, options), steps));

  test.each([
    ['a turbulent gas', rae2822({ cells: [37, 13] })],
    ['a laminar gas', naca0012({ cells: [37, 9] })],
    ['the published flux', { ...naca0012({ cells: [37, 9] }), scheme: residualBased({ upwindEntropy: false }) }],
    ['advection', circularAdvection({ cells: [14, 11] })],
    ['Burgers', burgersSteadyShock()],
  ])('come from every backend and target for %s', (_, problem) => {
    const expected = run(problem, { backend: 'reference' });
    for (const target of loadAddon().addon.targets) {
      vi.stubEnv('SHARPWAVE_SIMD', target);
      expect(run(problem, { backend: 'native' })).toBe(expected);
    }
    vi.unstubAllEnvs();
  });

  test('come from any number of threads', () => {
    const problem = naca0012({ cells: [330, 20] });
    expect(run(problem, { threads: 3 })).toBe(run(problem, { threads: 1 }));
  });

  test('come from a restart, with the eddy viscosity and the samples of the extrapolation', async () => {
    const problem = { ...rae2822({ cells: [40, 16] }), stepper: lineRelaxation({ extrapolation: 2 }) };
    const path = join(projectFolder(), 'half.h5');
    await takeSteps(createSimulation(problem), 25).save(path);
    const sim = createSimulation(problem);
    await sim.restore(path);
    expect(fingerprint(takeSteps(sim, 25))).toBe(run(problem, {}, 50));
    expect((await sharpwave.readSnapshot(path)).derivedFields).toContain('temperature');
  });
});

test.each([
  [{ grid: box(0, 1, 4, 4, 4) }, /1D and 2D/],
  [{ source: () => [0, 0, 0, 0] }, /no source/],
  [{ grid: box(0, 1, 4, 1) }, /y axis is too short/],
  [{ stepper: sharpwave.bdf2() }, /needs lineRelaxation/],
  [{ scheme: sharpwave.weno(), stepper: lineRelaxation() }, /residualBased\(\) alone/],
  [{ scheme: residualBased({ turbulence: 'baldwin-lomax' }) }, /needs viscosity/],
  [{ freeStream: { density: 1, velocityX: 1, pressure: 1 } }, /there is no body/],
])('what cannot work is refused: %#', async (change, message) => {
  const gas = { equation: euler(), grid: box(0, 1, 4, 4), initial: () => ({ density: 1, pressure: 1 }), scheme };
  await expectRefusal(() => createSimulation({ ...gas, boundary: 'outflow', ...change }), 'INCOMPATIBLE', message);
});
