import { join } from 'node:path';

import * as sharpwave from 'sharpwave';
import { viscousShock } from 'sharpwave/problems';
import { expect, test } from 'vitest';

import { layoutOf } from '../../dist/grids/layout.js';
import { supportedTargets } from '../../dist/kernels/backend.js';
import { loadAddon } from '../../dist/kernels/native/addon.js';
import { jittered, mapped, wavy } from '../support/curvilinear.js';
import { greatest, largestDifference, least, orders, seededRandom } from '../support/numbers.js';
import { projectFolder } from '../support/processes.js';
import { box, expectRefusal, fingerprint, solve } from '../support/runs.js';
import { couette, shearWave } from '../support/viscous.js';

const { adiabaticWall, cMesh, createSimulation, dirichlet, grid, isothermalWall, muscl, naca, navierStokes } =
  sharpwave;

const map = (s) => s + 0.05 * Math.sin(2 * Math.PI * s);
const stretched = (...counts) =>
  grid(Object.fromEntries(counts.map((cells, axis) => ['xyz'[axis], { from: 0, to: 1, cells, map }])));
const twisted = (n) => mapped([n, n, n], ({ x, y, z }) => [x + map(y) - y, y + map(z) - z, z + map(x) - x]);
const skewed = (n) => mapped([n, n], ({ x, y }) => [x + 0.5 * y, y + 0.5 * (map(x) - x) * Math.sin(Math.PI * y)]);
const foil = () => cMesh({ airfoil: naca('2412'), cells: [40, 8], wallSpacing: 0.03, farField: 2 });
const AIR = { reference: 0.05, temperature: 1, sutherland: 0.4 };

async function errorsOn(grids, problem, errorOf) {
  const errors = [];
  for (const each of grids) errors.push(errorOf(await solve({ ...problem, grid: each })));
  return errors;
}
const errorIn = (name) => (sim) => largestDifference(sim.field(name), sim.exactField(name));

test.each([
  ['a square', (n) => box(0, 1, n, n), 16, 3.8, 2e-6],
  ['stretched axes', (n) => stretched(n, n), 16, 3.5, 2e-5],
  ['a wavy grid', (n) => wavy([n, n]), 16, 1.75, 3e-3],
  ['a cube', (n) => box(0, 1, n, n, n), 8, 2.5, 3e-5],
  ['a twisted cube', twisted, 8, 1.5, 2e-2],
])('a shear wave decays at its exact rate on %s', async (_, gridOf, cells, order, bound) => {
  const grids = [gridOf(cells), gridOf(2 * cells)];
  const problem = { ...shearWave({ dimensions: grids[0].dimensions, viscosity: 0.5 }), until: 0.02 };
  const errors = await errorsOn(grids, problem, errorIn('velocityX'));
  expect(orders(errors)[0]).toBeGreaterThan(order);
  expect(errors[1] / 1e-6).toBeLessThan(bound);
});

test('with given data on every side, the corners keep second order', async () => {
  const wave = shearWave({ dimensions: 2, viscosity: 0.5 });
  const problem = { ...wave, boundary: dirichlet(wave.exact), until: 0.005 };
  const errors = await errorsOn([box(0, 1, 10, 10), box(0, 1, 20, 20)], problem, errorIn('velocityX'));
  expect(orders(errors)[0]).toBeGreaterThan(1.8);
});

test.each([
  ['even', (n) => box(-1, 1, n), 3.7, 7e-4],
  ['reversed curvilinear', (n) => mapped([n], ({ x }) => 1 - 2 * map(x)), 1.9, 4e-3],
])("Becker's shock keeps its profile as it moves over %s cells", async (_, gridOf, order, bound) => {
  const errors = await errorsOn([gridOf(40), gridOf(80)], viscousShock(), errorIn('density'));
  expect(orders(errors)[0]).toBeGreaterThan(order);
  expect(errors[1]).toBeLessThan(bound);
});

test.each([
  ['an adiabatic wall', true, (n) => box(0, 1, 1, n), 6],
  ['isothermal walls', false, (n) => box(0, 1, 1, n), 6],
  ['an adiabatic wall, on a skewed grid', true, skewed, 5],
])('Couette flow heats the gas over %s, and loses no mass', async (_, isAdiabatic, gridOf, cells) => {
  const { problem, temperature } = couette({ isAdiabatic });
  const errors = await errorsOn([gridOf(cells), gridOf(2 * cells)], { ...problem, cfl: 1, until: 12 }, (sim) => {
    const heights = sim.grid.coordinates('y');
    expect(sim.totals().mass).toBeCloseTo(1, 12);
    expect(largestDifference(sim.field('velocityX'), heights)).toBeLessThan(0.12 / sim.grid.axes[1].cells ** 2);
    return largestDifference(sim.field('temperature'), heights.map(temperature));
  });
  expect(orders(errors)[0]).toBeGreaterThan(1.7);
  expect(errors[1]).toBeLessThan(5e-4);
});

test("heat flows between two walls by Sutherland's law", async () => {
  const { reference, sutherland: s } = AIR;
  const sim = await solve({
    equation: navierStokes({ viscosity: { ...AIR, reference: 4 * reference }, gasConstant: 2 }),
    grid: box(0, 1, 16),
    initial: () => ({ density: 1, pressure: 3 }),
    boundary: { xMin: isothermalWall({ temperature: 1 }), xMax: isothermalWall({ temperature: 3 }) },
    cfl: 1,
    until: 3,
  });
  // The integral of the viscosity over the temperature is linear in x.
  const integral = (t) => t ** 1.5 / 3 - s * Math.sqrt(t) + s ** 1.5 * Math.atan(Math.sqrt(t / s));
  const shares = sim.field('temperature').map((t) => (integral(t) - integral(1)) / (integral(3) - integral(1)));
  expect(largestDifference(shares, sim.grid.coordinates('x'))).toBeLessThan(2e-3);
});

function roughProblem(mesh, boundary, spread = 0.6) {
  const random = seededRandom(mesh.size);
  const velocity = () => mesh.axes.map(({ name }) => [`velocity${name.toUpperCase()}`, random() - 0.5]);
  const initial = () => ({ density: 1 + spread * random(), pressure: 1 + random(), ...Object.fromEntries(velocity()) });
  return { equation: navierStokes({ viscosity: AIR }), grid: mesh, initial, boundary };
}

test.each([
  ['stretched axes', () => stretched(9, 7)],
  ['a jittered cube', () => jittered([5, 4, 3])],
  ['a C-mesh', foil],
])('between slipping and adiabatic walls on %s, mass and energy stay', (_, gridOf) => {
  const boundary = sharpwave.piecewise(({ x }) => (x < 0.5 ? 'wall' : adiabaticWall()));
  const sim = createSimulation(roughProblem(gridOf(), boundary));
  const before = sim.totals();
  for (let step = 0; step < 30; step++) sim.step();
  for (const name of ['mass', 'energy']) expect(sim.totals()[name] / before[name]).toBeCloseTo(1, 14);
});

const SCHEMES = ['weno', 'eno', 'convexEno', 'muscl', 'finiteVolumeEno', 'firstOrder', 'tvd', 'enoPade', 'centralPade'];

test.each(SCHEMES)('%s is stable at the viscous limit, and keeps the momentum', (name) => {
  const problem = { ...roughProblem(box(0, 1, 12, 10), 'periodic'), equation: navierStokes({ viscosity: 5 }) };
  const sim = createSimulation({ ...problem, scheme: sharpwave[name](), cfl: 1 });
  const before = sim.totals();
  for (let step = 0; step < 300; step++) sim.step();
  expect(sim.totals().momentumY).toBeCloseTo(before.momentumY, 14);
  expect(greatest(sim.field('velocityX')) - least(sim.field('velocityX'))).toBeLessThan(0.01);
  expect(sim.status().repairsByKind.retakenSteps ?? 0).toBe(0);
});

test('a uniform stream stays on a C-mesh, and a source adds to the viscous terms', async () => {
  const stream = { density: 1, velocityX: 0.5, velocityY: 0.2, pressure: 1 };
  const equation = navierStokes({ viscosity: 0.1 });
  const sim = createSimulation({ equation, grid: foil(), initial: () => stream, boundary: dirichlet(stream) });
  for (let step = 0; step < 10; step++) sim.step();
  expect(greatest(sim.field('velocityY').map((value) => Math.abs(value - 0.2)))).toBeLessThan(1e-13);

  const channel = await solve({
    ...{ equation, grid: box(0, 1, 1, 16), initial: () => ({ density: 1, pressure: 1 }), cfl: 1, until: 8 },
    boundary: { x: 'periodic', y: adiabaticWall() },
    source: ([, momentum]) => [0, 0.008, 0, 0.008 * momentum],
  });
  const poiseuille = channel.grid.coordinates('y').map((y) => 0.04 * y * (1 - y));
  expect(largestDifference(channel.field('velocityX'), poiseuille)).toBeLessThan(5e-5);
});

test('a blast into cold gas stays positive', async () => {
  const sim = await solve({
    equation: navierStokes({ viscosity: { ...AIR, reference: 1e-3 } }),
    grid: box(0, 1, 100),
    initial: ({ x }) => ({ density: 1, pressure: x < 0.5 ? 1000 : 1e-4 }),
    boundary: isothermalWall({ temperature: 1 }),
    until: 0.005,
  });
  expect(least(sim.field('pressure'))).toBeGreaterThan(0.99e-4);
  expect(sim.totals().mass).toBeCloseTo(1, 13);
});

test.each([
  ['a line', () => box(0, 1, 300)],
  ['stretched axes', () => stretched(261, 17)],
  ['a thin box', () => box(0, 1, 9, 2, 5)],
  ['a C-mesh', foil],
  ['a jittered cube', () => jittered([7, 3, 4])],
])('every target and thread count gives the bits of the twin on %s', (_, gridOf) => {
  const mesh = gridOf();
  const walls = { x: isothermalWall({ temperature: 1.5 }), y: adiabaticWall(), z: 'outflow' };
  const boundary = Object.fromEntries(mesh.axes.map(({ name }) => [name, walls[name]]));
  for (const scheme of [undefined, muscl()]) {
    const bits = (backend) => {
      const sim = createSimulation({ ...roughProblem(mesh, boundary), scheme, stepper: sharpwave.sspRk1() }, backend);
      sim.step();
      return fingerprint(sim);
    };
    const expected = bits({ backend: 'reference' });
    for (const simd of supportedTargets()) expect(bits({ backend: 'native', simd, threads: 2 })).toBe(expected);
  }
});

test('what cannot take viscous terms is refused', async () => {
  const build = (more) => () => createSimulation({ ...roughProblem(box(0, 1, 8), 'wall'), scheme: muscl(), ...more });
  await expectRefusal(build({ stepper: sharpwave.bdf2() }), 'INCOMPATIBLE', /explicit stepper/);
  await expectRefusal(build({ scheme: sharpwave.laxWendroff() }), 'INCOMPATIBLE', /viscous terms/);
  await expectRefusal(build({ boundary: adiabaticWall({ velocity: [1, 0] }) }), 'INCOMPATIBLE', /2 components/);
});

test('the native kernel rechecks its arrays', () => {
  const layout = layoutOf(box(0, 1, 8), 3);
  const spacings = { inverseGaps: [new Float64Array(11)], inverseWidths: [new Float64Array(8)] };
  const plan = { layout, order: 4, inverseHeatCapacity: 1, conductivity: 1, scale: 1, ...spacings };
  const create = (changes) => new (loadAddon().addon.ViscousSweep)({ ...plan, ...changes }, 'baseline', 1);
  const [a, b] = [0, 1].map(() => new Float64Array(3 * layout.planeLength));
  expect(() => create({ layout: layoutOf(box(0, 1, 8), 2) })).toThrow(/ghosts/);
  expect(() => create({ inverseGaps: spacings.inverseWidths })).toThrow(/too short/);
  expect(() => create().derive(a, b.subarray(1))).toThrow(/too short/);
  expect(() => create().faces(0, a, a)).toThrow(/overlap/);
  expect(() => create().faces(1, a, b)).toThrow(/axis/);
});

test('a viscous run on a C-mesh restarts bit for bit', async () => {
  const path = join(projectFolder(), 'viscous.h5');
  const [sim, again] = [0, 1].map(() => createSimulation(roughProblem(foil(), adiabaticWall())));
  sim.step();
  await sim.save(path);
  await again.restore(path);
  for (const each of [sim, again]) each.step();
  expect(fingerprint(again)).toBe(fingerprint(sim));
});
