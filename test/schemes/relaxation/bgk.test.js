import { bgk, createSimulation, exactRiemann, grid, relaxationDirk, slidingAverage, splitting, weno } from 'sharpwave';
import { describe, expect, test } from 'vitest';

import { gasTube, maxwellianAt, phaseBox } from '../../support/gases.js';
import { largestDifference, least, orders } from '../../support/numbers.js';
import { expectRefusal, solve } from '../../support/runs.js';

const SOD = [
  [1, 0.2, 1],
  [0.125, 0, 0.8],
];

async function expectConserved(problem) {
  const sim = createSimulation(problem);
  const before = sim.totals();
  const summary = await sim.run();
  for (const [name, total] of Object.entries(sim.totals())) {
    expect(Math.abs(total - before[name]), name).toBeLessThan(1e-14 * Math.max(1, before.energy));
  }
  return { sim, summary };
}

describe('the defaults', () => {
  test.each([1e-300, 1e-8, 1e-2, 1e6])('conserve on nine velocities at a Knudsen number of %s', async (knudsen) => {
    const { summary } = await expectConserved({ ...gasTube(...SOD, knudsen, phaseBox([40], [9], 8)), until: 0.2 });
    expect(summary.warnings).toEqual([]);
    // Those of CFL 2 are 29.
    expect(summary.steps).toBeLessThan(36);
  });

  test('conserve in 2+2 dimensions, with unlike axes', async () => {
    const initial = ({ x, y }) => ({
      density: x + y < 0.8 ? 1 : 0.2,
      velocityX: 0.4,
      velocityY: -0.3,
      temperature: 1 + x,
    });
    await expectConserved({
      equation: bgk({ knudsen: 1e-7 }),
      grid: phaseBox([13, 10], [7, 9]),
      initial,
      boundary: 'periodic',
      until: 0.1,
    });
  });

  test.each([
    ['a vacuum opens', [1, -2, 0.4], [1, 2, 0.4], 10, 40, 0.1],
    ['the gas runs into next to none', [1, 0, 1], [1e-6, 0, 1], 8, 32, 0.1],
    ['temperatures differ a thousandfold', [1, 0, 1000], [1, 0, 1], 190, 200, 0.003],
  ])('survive where %s', async (_, left, right, fastest, velocities, until) => {
    const problem = gasTube(left, right, 1e-10, phaseBox([200], [velocities], fastest));
    const { sim, summary } = await expectConserved({ ...problem, until });
    expect(summary.repairsByKind.firstOrderSteps).toBeGreaterThan(0);
    expect(Math.min(least(sim.field('density')), least(sim.field('temperature')))).toBeGreaterThan(0);
  });

  test.each([
    [3, phaseBox([160], [24], 8)],
    [2, phaseBox([160, 1], [16, 12], 7)],
  ])("tend to Euler's equations with gamma %s", async (gamma, phaseSpace) => {
    const sim = await solve({ ...gasTube(...SOD, 1e-9, phaseSpace), boundary: 'outflow', until: 0.15 });
    const [left, right] = SOD.map(([density, velocityX, temperature]) => ({
      density,
      velocityX,
      pressure: density * temperature,
    }));
    const exact = exactRiemann({ left, right, gamma, position: 0.5 });
    const x = sim.grid.space.coordinates('x');
    for (const name of ['density', 'velocityX', 'pressure']) {
      const error = sim
        .field(name)
        .reduce((sum, value, n) => sum + Math.abs(value - exact({ x: x[n] }, 0.15)[name]), 0);
      expect(error / x.length, name).toBeLessThan(0.01);
    }
  });

  test('do not depend on units', async () => {
    const [dense, fast] = [2 ** -60, 2 ** 10];
    const plain = await solve({ ...gasTube(...SOD, 1e-3, phaseBox([40], [12])), until: 0.1 });
    const [left, right] = SOD.map(([density, velocity, temperature]) => [
      dense * density,
      fast * velocity,
      300 * temperature,
    ]);
    const scaled = await solve({
      ...gasTube(left, right, 1, phaseBox([40], [12], 6 * fast)),
      equation: bgk({ knudsen: 1e-3 / fast, gasConstant: fast ** 2 / 300 }),
      until: 0.1 / fast,
    });
    const temperature = scaled.field('temperature').map((value) => value / 300);
    expect(largestDifference(temperature, plain.field('temperature'))).toBeLessThan(1e-10);
  });
});

test.each([
  [{ knudsen: 0.5 }, () => 0.5],
  [{ knudsen: 0.5, gasConstant: 4, densityExponent: -1, temperatureExponent: 0.7 }, () => (0.5 * 0.5 ** 0.7) / 3],
  [{ knudsen: ({ x }) => x }, (x) => x],
])('two beams relax at the rate of %o', async (options, timeAt) => {
  const beams = ({ v }) => maxwellianAt(v, 1.5, 1, 1) + maxwellianAt(v, 1.5, -1, 1);
  const exact = (point, t) => {
    const end = maxwellianAt(point.v, 3, 0, 2);
    return end + (beams(point) - end) * Math.exp(-t / timeAt(point.x));
  };
  const stepper = relaxationDirk({ tableau: 'sdirk43-0.25' });
  const problem = { equation: bgk(options), grid: phaseBox([1], [40], 12), boundary: 'periodic', stepper, dt: 0.002 };
  expect((await solve({ ...problem, initial: beams, exact, until: 0.2 })).errors().f.max).toBeLessThan(1e-8);
});

test('a source that feeds a travelling Maxwellian keeps second order', async () => {
  const phase = (x, t) => 2 * Math.PI * (x - t);
  const exact = ({ x, v }, t) => maxwellianAt(v, 2 + Math.sin(phase(x, t)), 0, 1);
  const source = ([f], { x, v }, t) => [
    (f * 2 * Math.PI * (v - 1) * Math.cos(phase(x, t))) / (2 + Math.sin(phase(x, t))),
  ];
  const errors = [];
  for (const cells of [24, 48]) {
    const problem = { equation: bgk({ knudsen: 0.1 }), grid: phaseBox([cells], [16]), boundary: 'periodic', cfl: 1 };
    errors.push((await solve({ ...problem, initial: exact, exact, source, until: 0.05 })).errors().f.l1);
  }
  expect(orders(errors)[0]).toBeGreaterThan(1.8);
});

test('a gas starts with exactly the fields that it is given, as a function or as arrays', () => {
  const problem = {
    equation: bgk({ knudsen: 1, gasConstant: 2 }),
    grid: phaseBox([2, 1], [6, 7]),
    boundary: 'periodic',
  };
  const expected = {
    density: [1, 3],
    velocityX: [0, 0],
    velocityY: [0.4, 0.4],
    pressure: [2, 9],
    temperature: [1, 1.5],
  };
  for (const initial of [
    { density: [1, 3], velocityY: 0.4, pressure: [2, 9] },
    ({ x }) => ({ density: 4 * x, velocityY: 0.4, temperature: 0.75 + x }),
  ]) {
    const sim = createSimulation({ ...problem, initial });
    for (const name in expected) expect(largestDifference(sim.field(name), expected[name]), name).toBeLessThan(1e-14);
    expect(least(sim.field('f'))).toBeGreaterThan(0);
  }
});

test('heat flux and shear stress are the central moments', () => {
  const beam = ({ vx, vy }, density, a, b) => maxwellianAt(vx, density, a, 1) * maxwellianAt(vy, 1, b, 1);
  const initial = (point) => beam(point, 2, 1.5, 0.5) + beam(point, 1, -1.5, -1);
  const sim = createSimulation({
    equation: bgk({ knudsen: 1 }),
    grid: phaseBox([1, 1], [30, 30], 10),
    initial,
    boundary: 'periodic',
  });
  // About their mean, the beams move at (1, 1/2) and (-2, -1).
  const found = ['heatFluxX', 'heatFluxY', 'shearStress'].map((name) => sim.field(name)[0]);
  expect(largestDifference(found, [-3.75, -1.875, 3])).toBeLessThan(1e-10);
});

describe('trouble', () => {
  const tube = { ...gasTube(...SOD, 1e-6, phaseBox([20], [16])), until: 0.1 };

  test('a box that cuts off the distribution gets a warning', async () => {
    const sim = await solve({ ...tube, grid: phaseBox([20], [16], 3) });
    expect(sim.status().warnings).toEqual([expect.stringMatching(/velocity box cuts off/)]);
  });

  test("the fluid's waves, and not the box, say whether a step is too long", async () => {
    expect((await solve({ ...tube, grid: phaseBox([20], [32], 20), cfl: 5 })).status().warnings).toEqual([]);
    expect((await solve({ ...tube, cfl: 5 })).status().warnings.join()).toMatch(/oscillates or breaks down at shocks/);
  });

  test('a source that empties a cell is an error that names it, and the last state survives', async () => {
    const source = (_, { x, v }) => [Math.abs(x - 0.725) < 0.01 ? -maxwellianAt(v, 500, 0, 0.8) : 0];
    const sim = createSimulation({ ...tube, source, dt: 0.002 });
    await expectRefusal(() => sim.run(), 'BREAKDOWN', /At x = 0.725, density is -.*must be positive/);
    expect(least(sim.field('density'))).toBeGreaterThan(0);
  });

  test.each([
    [
      { initial: ({ x }) => ({ density: 1, temperature: Math.sign(0.5 - x) }) },
      'INVALID_DATA',
      /x = 0.525, t = 0: temperature is -1/,
    ],
    [{ initial: ({ x }) => (x > 0.9 ? 0 : 1) }, 'INVALID_DATA', /x = 0.925: density is 0, but must be positive/],
    [{ initial: ({ v }) => (v > 1 && v < 1.2 ? 0.3 : 0) }, 'INVALID_DATA', /x = 0.025: temperature is 0/],
    [{ initial: { density: 1, temprature: 1 } }, 'INVALID_DATA', /Did you mean 'temperature'/],
    [{ initial: { density: 1, temperature: 1, pressure: 1 } }, 'INVALID_DATA', /either temperature or pressure/],
    [{ initial: { density: [1, 2], temperature: 1 } }, 'INVALID_DATA', /each of 20 points/],
    [{ initial: { density: 1, temperature: 0.01 } }, 'INVALID_DATA', /less than the thermal speed/],
    [{ initial: { density: 1, velocityX: 7, temperature: 1 } }, 'INVALID_DATA', /Widen the v axis/],
    [{ equation: bgk({ knudsen: ({ x }) => 0.5 - x }) }, 'INVALID_DATA', /knudsen function at x = 0.525/],
    [{ grid: phaseBox([20], [2]) }, 'INCOMPATIBLE', /needs 3 points along v/],
    [{ grid: grid({ x: { from: 0, to: 1, cells: 8 } }) }, 'INCOMPATIBLE', /no velocity axes/],
    [{ scheme: weno() }, 'INCOMPATIBLE', /slidingAverage/],
    [{ scheme: slidingAverage(), stepper: splitting() }, 'INCOMPATIBLE', /relaxationDirk\(\) or relaxationBdf\(\)/],
  ])('%o is refused', async (change, code, message) => {
    await expectRefusal(() => createSimulation({ ...tube, ...change }), code, message);
  });
});
