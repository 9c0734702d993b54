import * as sharpwave from 'sharpwave';
import { bgkCavity, bgkHeatedPlates, broadwellRiemann, sod, xinJinStep } from 'sharpwave/problems';
import { expect, test } from 'vitest';

import { gasTube, maxwellianAt, phaseBox } from '../../support/gases.js';
import { greatest, largestDifference } from '../../support/numbers.js';
import { box, expectRefusal, solve } from '../../support/runs.js';

const { bgk, broadwell, createSimulation, diffuseWall, dirichlet, relaxationBdf, relaxationDirk } = sharpwave;
const { semiLagrangianWeno, slidingAverage, trigonometricWeno } = sharpwave;

const deviation = (values, expected) => greatest(values.map((value) => Math.abs(value - expected)));

test.each([
  [semiLagrangianWeno(), relaxationDirk(), 1e-8],
  [slidingAverage({ order: 7 }), relaxationDirk({ tableau: 'dirk3' }), 1e-2],
  [trigonometricWeno(), relaxationBdf({ order: 3 }), 1],
  [slidingAverage({ reconstruction: 'parabola' }), relaxationDirk(), 1e-3],
])('no mass crosses a diffuse wall under %s and %s', async (scheme, stepper, knudsen) => {
  const xMin = diffuseWall({ temperature: (_, t) => 1.5 + Math.sin(9 * t) });
  const tube = gasTube([1, -0.5, 1], [0.3, 0, 0.8], knudsen, phaseBox([24], [14], 7));
  // One wall at a time, so that two leaks cannot cancel.
  for (const boundary of [
    { xMin, xMax: 'wall' },
    { xMin: 'wall', xMax: xMin },
  ]) {
    const sim = await solve({ ...tube, boundary, scheme, stepper, until: 0.3 });
    expect(Math.abs(sim.totals().mass - 0.65)).toBeLessThan(1e-14);
  }
});

test('a step that would cross the whole domain is shortened, and loses no mass', async () => {
  const stepper = relaxationDirk({ tableau: 'backward-euler' });
  const sim = await solve({ ...bgkHeatedPlates({ cells: 12 }), stepper, dt: 1, until: 1 });
  expect(sim.totals().mass).toBeCloseTo(1, 13);
});

test('a driven cavity keeps its mass, and turns with its lid', async () => {
  const sim = await solve({ ...bgkCavity({ cells: 10, velocities: 8 }), until: 1 });
  expect(sim.totals().mass).toBeCloseTo(1, 13);
  expect(sim.sample('velocityX', { x: 0.5, y: 0.95 })).toBeGreaterThan(0.05);
  expect(sim.sample('velocityY', { x: 0.9, y: 0.7 })).toBeLessThan(-0.01);
});

test('a gas with the temperature and velocity of its walls stays as it is', async () => {
  const sim = await solve({
    equation: bgk({ knudsen: 1e-3 }),
    grid: phaseBox([9, 2], [8, 9]),
    initial: { density: 2, velocityY: 0.3, temperature: 1.2 },
    boundary: { x: diffuseWall({ temperature: 1.2, tangentialVelocity: 0.3 }), y: 'periodic' },
    until: 0.2,
  });
  for (const [name, value] of Object.entries({ density: 2, velocityX: 0, velocityY: 0.3, temperature: 1.2 })) {
    expect(deviation(sim.field(name), value), name).toBeLessThan(1e-13);
  }
});

test('without collisions, plates pass the heat of two half Maxwellians', async () => {
  const sim = await solve({ ...bgkHeatedPlates({ cells: 10, knudsen: 1e9, velocities: 60 }), until: 12 });
  // Each way the flux of mass is j, and that of energy is j T.
  const flux = Math.sqrt(2 / Math.PI) / (1 + Math.SQRT1_2);
  expect(deviation(sim.field('heatFluxX'), -flux)).toBeLessThan(0.005 * flux);
  expect(deviation(sim.field('temperature'), Math.SQRT2)).toBeLessThan(0.005);
});

test('Couette flow has the stress of the viscosity and slip of BGK', async () => {
  const [knudsen, speed] = [0.1, 0.01];
  const sliding = (tangentialVelocity) => diffuseWall({ temperature: 1, tangentialVelocity });
  const sim = await solve({
    equation: bgk({ knudsen }),
    grid: phaseBox([1, 16], [6, 20], 5),
    initial: ({ y }) => ({ density: 1, velocityX: 0.8 * speed * (y - 0.5), temperature: 1 }),
    boundary: { x: 'periodic', yMin: sliding(-speed / 2), yMax: sliding(speed / 2) },
    until: 4,
  });
  // The slip length is 1.016 times knudsen times the most probable speed.
  const stress = (-knudsen * speed) / (1 + 2 * 1.016 * Math.SQRT2 * knudsen);
  expect(Math.abs(sim.field('shearStress')[8] / stress - 1)).toBeLessThan(0.02);
});

test('a specular wall is a mirror', async () => {
  const state = (x) => ({ density: 1 + x * x, velocityX: 0.5 * Math.sin(Math.PI * x), temperature: 1 });
  const v = { from: -6, to: 6, cells: 12 };
  const scheme = semiLagrangianWeno({ epsilon: 1e-6 });
  for (const [equation, velocity, initial] of [
    [bgk({ knudsen: 0.01 }), { v }, ({ x }) => state(x)],
    [broadwell({ knudsen: 0.01 }), {}, ({ x }) => ({ density: state(x).density, momentumX: state(x).velocityX })],
  ]) {
    const run = (from, cells, boundary) =>
      solve({
        equation,
        grid: sharpwave.grid({ x: { from, to: 1, cells }, ...velocity }),
        initial,
        boundary,
        scheme,
        until: 0.4,
      });
    const [half, whole] = [await run(0, 16, 'wall'), await run(-1, 32, 'periodic')];
    expect(largestDifference(half.field('density'), whole.field('density').slice(16))).toBeLessThan(1e-12);
  }
});

const STREAM = { density: 2, velocityX: 3, temperature: 0.8 };

test.each([
  ['a constant', STREAM],
  ['a function', (_, t) => (t < 0.1 ? { density: 1, temperature: 1 } : STREAM)],
  ['values of f', ({ v }) => maxwellianAt(v, 2, 3, 0.8)],
])('a supersonic inflow that is given as %s fills the domain', async (_, state) => {
  const sim = await solve({
    ...gasTube([1, 3, 1], [1, 3, 1], 1e-3, phaseBox([16], [30], 10)),
    boundary: { xMin: dirichlet(state), xMax: 'outflow' },
    until: 2,
  });
  for (const name in STREAM) expect(deviation(sim.field(name), STREAM[name]), name).toBeLessThan(1e-4);
});

test('a shock comes in through the side of a Xin-Jin system at its own speed', async () => {
  const boundary = { xMin: dirichlet(0.9), xMax: 'outflow' };
  const sim = await solve({ ...xinJinStep(), grid: box(0, 1, 100), boundary });
  expect(Math.abs(sim.totals().u - 0.405)).toBeLessThan(0.005);
  expect(deviation(sim.field('u').slice(0, 35), 0.9)).toBeLessThan(1e-4);
});

const plates = bgkHeatedPlates({ cells: 10 });
const warm = diffuseWall({ temperature: 1 });

test.each([
  [{ ...sod(), boundary: warm }, 'INCOMPATIBLE', /diffuseWall is for bgk/],
  [{ ...broadwellRiemann(), boundary: warm }, 'INCOMPATIBLE', /diffuseWall at xMin/],
  [{ ...xinJinStep(), boundary: 'wall' }, 'INCOMPATIBLE', /xMin cannot be a wall/],
  [bgkHeatedPlates({ cells: 5 }), 'INCOMPATIBLE', /needs 8 cells along x/],
  [{ ...plates, boundary: diffuseWall({ temperature: 1, tangentialVelocity: 1 }) }, 'INCOMPATIBLE', /cannot slide/],
  [
    { ...plates, boundary: diffuseWall({ temperature: ({ x }) => 0.5 - x }) },
    'INVALID_DATA',
    /xMax at x = 1, t = 0: temp/,
  ],
  [{ ...plates, boundary: dirichlet({ density: -1, temperature: 1 }) }, 'INVALID_DATA', /xMin at .* density is -1/],
])('bad boundary %# is refused', async (problem, code, message) => {
  await expectRefusal(() => createSimulation(problem), code, message);
});
