import { readFileSync } from 'node:fs';
import { join } from 'node:path';

import {
  advection,
  bdf2,
  burgers,
  convectionDiffusion,
  createSimulation,
  dirichlet,
  euler,
  exponential,
  grid,
  heat,
  neumann,
  padeAnalysis,
  padeFiniteVolume,
  plotResolution,
  sspRk2,
  thetaMethod,
  weno,
} from 'sharpwave';
import { faceValues } from 'sharpwave/operators';
import { advectedBell, burgersSine, soliton, spreadingBell } from 'sharpwave/problems';
import { describe, expect, test } from 'vitest';

import { resolutionOf } from '../../dist/batch/resolution.js';
import { supportedTargets } from '../../dist/kernels/backend.js';
import { folderWith } from '../support/folders.js';
import { greatest, largestDifference, least, orders } from '../support/numbers.js';
import { box, expectRefusal, fingerprint, solve } from '../support/runs.js';

const { sin, cos, exp, PI } = Math;
const TURN = 2 * PI;

async function orderOf(problemOn, counts) {
  const errors = await Promise.all(counts.map(async (cells) => (await solve(problemOn(cells))).errors().u.max));
  return orders(errors)[0];
}

const withExact = (exact, rest) => ({ initial: exact, exact, ...rest });

describe('the formulas', () => {
  /** The weights on the right-hand side, nearest first, by what they multiply. */
  function weightsOf(options, derivative, index) {
    const { terms } = padeAnalysis(padeFiniteVolume(options)).formulas(derivative).at(index);
    const side = (of) =>
      terms
        .filter((term) => term.of === of && term.at >= 0)
        .sort((a, b) => a.at - b.at)
        .map(({ exact }) => exact)
        .join(' ');
    return [0, 1, 2, 'mean'].map(side);
  }

  test.each([
    ['I', { order: 8 }, undefined, 0, ['-4/9 -1/36', '', '', '185/216 25/216']],
    ['I', { order: 12 }, undefined, 0, ['-9/16 -9/100 -1/400', '', '', '1799/2000 973/4000 49/4000']],
    ['II', { order: 8, explicit: true }, undefined, 0, ['', '', '', '533/840 -139/840 29/840 -1/280']],
    ['IV', { order: 8, coupled: false }, 1, 1, ['', '-344/1179 -23/2358', '', '265/262 155/786']],
    ['V', { order: 12 }, 1, 0, ['-4/9 23/432', '4/27 -1/216', '', '2755/2592 -445/2592']],
    ['VI', { order: 12 }, 1, 1, ['-40/27 25/432', '8/27 -1/216', '', '15/4 -65/324']],
    ['VII', { order: 8 }, 2, 0, ['-11/48', '', '1/48', '109/144 -1/36']],
    ['VIII', { order: 6 }, 2, 1, ['-15 -75/32', '', '1/32', '315/32']],
  ])('of Table %s are the exact fractions for %j', (_, options, derivative, index, expected) => {
    expect(weightsOf(options, derivative, index)).toEqual(expected);
  });

  test.each([2, 4, 6].flatMap((order) => [[order, false], ...(order === 6 ? [[6, true]] : [])]))(
    'of order %i, coupled: %s, are exact on polynomials up to every end',
    (order, coupled) => {
      const means = Array.from({ length: 9 }, (_, n) => ((n + 1) ** order - n ** order) / order);
      const [value, slope] = [(x) => x ** (order - 1), (x) => (order - 1) * x ** (order - 2)];
      for (const ends of [
        { low: { value: value(0) }, high: { slope: slope(9) } },
        { low: { slope: slope(0) }, high: { value: value(9) } },
      ]) {
        const { values, slopes } = faceValues(means, {
          scheme: padeFiniteVolume({ order, coupled }),
          slopes: true,
          ...ends,
        });
        expect(
          largestDifference(
            values,
            values.map((_, x) => value(x)),
          ),
        ).toBeLessThan(1e-13 * value(9));
        expect(
          largestDifference(
            slopes,
            slopes.map((_, x) => slope(x)),
          ),
        ).toBeLessThan(1e-13 * value(9));
      }
    },
  );
});

describe.each([4, 6])('the design order %i holds', (order) => {
  const scheme = padeFiniteVolume({ order });
  const stepOn = (cells, size) => size * (16 / cells) ** (order / 4);
  const expectOrder = async (problemOn, counts, expected = order) =>
    expect(await orderOf(problemOn, counts)).toBeGreaterThan(expected - 0.3);

  test('for a wave in 3D', async () => {
    const exact = ({ x, y, z }, t) => sin(x + y - z + 0.5 * t);
    const common = withExact(exact, {
      equation: advection({ velocity: [1, -1, 0.5] }),
      boundary: 'periodic',
      scheme,
      stepper: exponential(),
      until: 0.2,
    });
    await expectOrder((cells) => ({ ...common, grid: box(0, TURN, cells, cells, cells) }), [6, 12]);
  });

  test('in the velocity x', () =>
    expectOrder((cells) => ({ ...spreadingBell({ cells }), scheme, stepper: exponential() }), [128, 256]));

  test('for a rotation, whose speed varies along each face, with data that come in on part of each side', async () => {
    const exact = ({ x, y }, t) => sin(2 * (x * cos(t) + y * sin(t)) + 1);
    const common = withExact(exact, {
      equation: advection({ velocity: ({ x, y }) => [-y, x] }),
      boundary: dirichlet(exact),
      scheme,
      until: 0.1,
    });
    // The data of a Runge-Kutta stage are of third order, hence the short steps.
    await expectOrder(
      (cells) => ({ ...common, grid: box(-1, 1, cells, cells), dt: stepOn(cells, 0.005) }),
      [16, 32],
      order - 1,
    );
  });

  test("for Burgers' equation in 2D", () =>
    expectOrder((cells) => ({ ...burgersSine({ cells }), scheme, until: 0.05, dt: stepOn(cells, 0.02) }), [32, 64]));

  test('on stretched axes, with a source', async () => {
    const exact = ({ x, y }, t) => 2 + exp(-t) * sin(x + y - t);
    const common = withExact(exact, {
      equation: advection({ velocity: ({ y }) => [cos(y), 1] }),
      boundary: 'periodic',
      scheme,
      until: 0.1,
    });
    const source = ([u], { x, y }, t) => [2 - u + cos(y) * exp(-t) * cos(x + y - t)];
    const axis = (cells) => ({ from: 0, to: TURN, cells, map: (s) => s + 0.05 * sin(TURN * s) });
    await expectOrder(
      (cells) => ({ ...common, source, grid: grid({ x: axis(cells), y: axis(cells) }), dt: stepOn(cells, 0.05) }),
      [20, 40],
    );
  });

  test.each([0, 1])('for heat between a given value and a given slope, at the speed %i', async (speed) => {
    const exact = ({ x }, t) => exp(-0.9 * t) * sin(3 * (x - speed * t) + 1);
    const equation =
      speed === 0 ? heat({ diffusivity: 0.1 }) : convectionDiffusion({ velocity: [speed], diffusivity: 0.1 });
    const boundary = {
      xMin: neumann(({ x }, t) => -3 * exp(-0.9 * t) * cos(3 * (x - speed * t) + 1)),
      xMax: dirichlet(exact),
    };
    await expectOrder(
      (cells) => withExact(exact, { equation, grid: box(0, 1, cells), boundary, scheme, until: 0.2 }),
      [16, 32],
    );
  });
});

test.each([
  [{ order: 4, explicit: true }, 0],
  [{ order: 4 }, 1 / 4],
  [{ order: 6 }, 1 / 3],
  [{ neighbourWeight: 0.4 }, 0.4],
])('%j carries a short wave at the speed of the fourth-order family with the weight %d', async (options, weight) => {
  const angle = TURN / 4;
  const ofMeans = ((7 + 8 * weight) * cos(angle / 2) + (4 * weight - 1) * cos((3 * angle) / 2)) / 6;
  const frequency = (2 * sin(angle / 2) * ofMeans) / (1 + 2 * weight * cos(angle));
  const waveAt = (time) => Array.from({ length: 12 }, (_, n) => sin(angle * n - frequency * time));
  const sim = await solve({
    equation: advection({ velocity: [1] }),
    grid: box(0, 12, 12),
    initial: { u: waveAt(0) },
    boundary: 'periodic',
    scheme: padeFiniteVolume(options),
    dt: 0.01,
    until: 1,
  });
  expect(largestDifference(sim.field('u'), waveAt(1))).toBeLessThan(1e-8);
});

test.each([4, 6, 8])('the explicit formulas of order %i have that order in a run', async (order) => {
  const exact = ({ x }, t) => sin(x - t);
  const common = withExact(exact, {
    equation: advection({ velocity: [1] }),
    boundary: 'periodic',
    scheme: padeFiniteVolume({ order, explicit: true }),
    dt: 0.002,
    until: 0.2,
  });
  const found = await orderOf((cells) => ({ ...common, grid: box(0, TURN, cells) }), [16, 32]);
  expect(Math.abs(found - order)).toBeLessThan(0.1);
});

test.each([6, 8])('with the formulas of order %i, a soliton converges two orders more slowly', async (order) => {
  // The error of the face values is divided by the square of the spacing in the formula for the second derivative.
  const found = await orderOf(
    (cells) => ({ ...soliton({ cells }), scheme: padeFiniteVolume({ order }), until: 0.3 }),
    [120, 240],
  );
  expect(Math.abs(found - (order - 2))).toBeLessThan(0.3);
});

test.each([true, false])(
  'steps along characteristics are of third order either way, periodic: %s',
  async (isPeriodic) => {
    for (const speed of [1, -1]) {
      const exact = ({ x }, t) => sin(x - speed * t);
      const common = withExact(exact, {
        equation: advection({ velocity: [speed] }),
        boundary: isPeriodic ? 'periodic' : dirichlet(exact),
        scheme: padeFiniteVolume({ characteristic: 'parabola' }),
        cfl: 0.7,
        until: 2.2,
      });
      expect(await orderOf((cells) => ({ ...common, grid: box(0, TURN, cells) }), [32, 64])).toBeGreaterThan(2.7);
    }
  },
);

test.each([
  [1, 1],
  [0.5, 2],
])('theta %d is of order %i, far beyond the explicit limit', async (theta, order) => {
  const exact = ({ x }, t) => exp(-t / 2) * sin(x - t);
  const common = withExact(exact, {
    equation: convectionDiffusion({ velocity: [1], diffusivity: 0.5 }),
    grid: box(0, TURN, 64),
    stepper: thetaMethod({ theta }),
    until: 1,
  });
  for (const [boundary, options] of [
    ['periodic', { order: 8 }],
    [dirichlet(exact), { order: 4 }],
  ]) {
    const found = await orderOf(
      (steps) => ({ ...common, boundary, scheme: padeFiniteVolume(options), dt: 1 / steps }),
      [16, 32],
    );
    expect(Math.abs(found - order)).toBeLessThan(0.1);
  }
});

test.each([{}, { stepper: thetaMethod({ theta: 1 }), cfl: 50 }])(
  'a square wave keeps its sum, and its energy never grows: %#',
  async (stepping) => {
    const sim = createSimulation({ ...advectedBell({ shape: 'square' }), ...stepping });
    const energies = [];
    await sim.run({ until: 2, observers: [() => energies.push(Math.hypot(...sim.field('u')))] });
    expect(sim.totals().u).toBeCloseTo(0.25, 14);
    expect(greatest(energies.slice(1).map((energy, n) => energy - energies[n]))).toBeLessThan(1e-15);
  },
);

test('a uniform state stays uniform on a stretched axis with open ends', async () => {
  const stretchedLine = grid({ x: { from: 0, to: 1, cells: 12, map: (s) => (s + s * s) / 2 } });
  const sim = await solve({
    equation: advection({ velocity: [-1] }),
    grid: stretchedLine,
    initial: () => 3,
    boundary: dirichlet(3),
    scheme: padeFiniteVolume(),
    until: 1,
  });
  expect(largestDifference(sim.field('u'), Array(12).fill(3))).toBeLessThan(1e-13);
});

test.each([2, 4, 6])('at order %i, noise decays under the default step with every kind of end', async (order) => {
  const common = {
    grid: box(0, 1, 16),
    initial: ({ x }) => sin(1e3 * x * x),
    scheme: padeFiniteVolume({ order }),
    until: 6,
  };
  const equations = [
    heat({ diffusivity: 0.1 }),
    advection({ velocity: [1] }),
    convectionDiffusion({ velocity: [1], diffusivity: 0.05 }),
  ];
  for (const equation of equations) {
    for (const boundary of [dirichlet(0), 'outflow', { xMin: dirichlet(0), xMax: 'outflow' }]) {
      const field = (await solve({ ...common, equation, boundary })).field('u');
      expect(
        greatest(field.map((value) => Math.abs(value - field[0]))),
        `${equation} ${JSON.stringify(boundary)}`,
      ).toBeLessThan(order === 2 ? 1.5 : 1);
    }
  }
});

test('every backend gives the same bits', async () => {
  const problem = {
    equation: convectionDiffusion({ velocity: [1, -0.5], diffusivity: 0.01 }),
    grid: box(0, 1, 131, 70),
    initial: { u: Array.from({ length: 131 * 70 }, (_, n) => sin(n * n)) },
    boundary: { x: 'periodic', yMin: neumann(0.5), yMax: dirichlet(({ x }) => x) },
    until: 1e-3,
  };
  for (const scheme of [padeFiniteVolume(), padeFiniteVolume({ coupled: false })]) {
    const backends = [{ backend: 'reference' }, ...supportedTargets().map((simd, n) => ({ simd, threads: n + 1 }))];
    const runs = await Promise.all(backends.map((backend) => solve({ ...problem, scheme }, backend)));
    expect(new Set(runs.map(fingerprint)).size).toBe(1);
  }
});

describe('the analysis', () => {
  test.each([3, 4])('gives the sawtooth wave that an outlet of order %i really sends back', async (outletOrder) => {
    // The reflection keeps the packet's length in time, so its height is the ratio.
    const [scheme, angle] = [padeFiniteVolume({ order: 4, outletOrder }), 0.8];
    const u = Array.from({ length: 1200 }, (_, n) => exp(-(((n - 1080) / 30) ** 2)) * cos(angle * n));
    const sim = await solve({
      equation: advection({ velocity: [1] }),
      grid: box(0, 1200, 1200),
      initial: { u },
      boundary: dirichlet(0),
      scheme,
      cfl: 0.25,
      until: 260,
    });
    const analysis = padeAnalysis(scheme);
    const { ratio } = analysis.reflection(angle * analysis.phaseSpeed(angle));
    expect(greatest(sim.field('u').map(Math.abs)) / Math.hypot(...ratio)).toBeCloseTo(1, 1);
  });

  test('has the spectrum of a speed that varies', async () => {
    const analysis = padeAnalysis(padeFiniteVolume({ order: 4 }));
    const frequencies = (convection) => analysis.spectrum({ convection }).map(([, imaginary]) => imaginary);
    const angles = Array.from({ length: 9 }, (_, n) => (2 * PI * n) / 9);
    const rising = (a, b) => a - b;
    const uniform = angles.map((angle) => (1.5 * sin(angle)) / (2 + cos(angle)));
    expect(largestDifference(frequencies(Array(9).fill(0.5)).sort(rising), uniform.sort(rising))).toBeLessThan(1e-13);
    // At the speed 2 + sin, a lap of 32 cells takes 32 over the root of 3.
    const varying = frequencies(Array.from({ length: 32 }, (_, n) => 2 + sin((PI * n) / 16)));
    expect(least(varying.filter((frequency) => frequency > 1e-6))).toBeCloseTo((2 * PI * Math.sqrt(3)) / 32, 4);
    await expectRefusal(() => frequencies([1, 2]), 'INVALID_OPTION', /8 to 512 finite numbers/);
  });

  test('finds the spectra of cyclic and defective operators, whose squares sum to the trace of the square', () => {
    const analysis = padeAnalysis(padeFiniteVolume({ order: 2 }));
    for (const speedAt of [() => 0, () => 0.5, (n) => n % 2, (n) => (-1) ** n, (n) => sin((PI * n) / 4)]) {
      for (let cells = 8; cells <= 32; cells += 4) {
        const convection = Array.from({ length: cells }, (_, n) => speedAt(n));
        const trace = convection.reduce((sum, speed, n) => sum - (speed * convection.at(n - 1)) / 2, 0);
        const squares = analysis.spectrum({ convection }).reduce((sum, [x, y]) => sum + x * x - y * y, 0);
        expect(squares).toBeCloseTo(trace, 11);
      }
    }
  });

  test('agrees with what a run does to a sine, and with the closed forms of order 4', () => {
    const scheme = padeFiniteVolume({ order: 4 });
    const analysis = padeAnalysis(scheme);
    const measured = resolutionOf(scheme, 'phaseSpeed');
    expect(
      largestDifference(
        measured,
        measured.map((_, n) => analysis.phaseSpeed((PI * (n + 1)) / 64)),
      ),
    ).toBeLessThan(1e-9);
    expect(analysis.phaseSpeed(2)).toBeCloseTo((3 * sin(2)) / (2 * (2 + cos(2))), 14);
    expect(analysis.phaseSpeed(2, PI / 4)).toBeCloseTo(analysis.phaseSpeed(Math.SQRT2), 14);
    expect(analysis.decay(PI)).toBeCloseTo(6 / PI ** 2, 14);
  });

  test.each([0.3, 2, PI])('has the closed forms of the spectral error of order 4 at the angle %d', (angle) => {
    const errorOf = (options) => padeAnalysis(padeFiniteVolume({ order: 4, ...options })).spectralError(angle);
    expect(errorOf({})).toBeCloseTo(1 + cos(angle) / 2 - (3 * sin(angle)) / (2 * angle), 14);
    expect(errorOf({ explicit: true })).toBeCloseTo(1 - (8 * sin(angle) - sin(2 * angle)) / (6 * angle), 14);
  });

  test('is plotted for any schemes', async () => {
    const path = join(folderWith({}), 'speeds.svg');
    await plotResolution({ compact: padeFiniteVolume(), 'WENO <5>': weno() }, path, { quantity: 'damping' });
    expect(readFileSync(path, 'utf8')).toMatch(/>WENO &lt;5&gt;</);
  });
});

test('a step beyond the limit, and methods that are unstable, get warnings', async () => {
  const warningsOf = async (change) =>
    (await solve({ ...advectedBell({ cells: 16 }), ...change })).status().warnings.join();
  expect(await warningsOf({ cfl: 1.6 })).toBe('');
  expect(await warningsOf({ cfl: 1.7 })).toMatch(/only up to 1\.63/);
  expect(await warningsOf({ stepper: sspRk2() })).toMatch(/lets every wave/);
  expect(await warningsOf({ scheme: padeFiniteVolume({ characteristic: 'hermite' }) })).toMatch(/unstable/);
});

test('what cannot work is refused', async () => {
  const refusal = (change, message) =>
    expectRefusal(() => solve({ ...advectedBell({ cells: 16 }), ...change }), 'INCOMPATIBLE', message);
  await refusal({ equation: euler() }, /cannot solve euler/);
  await refusal({ boundary: 'outflow', scheme: padeFiniteVolume({ order: 8 }) }, /orders 2, 4 and 6 have closures/);
  await refusal({ boundary: neumann(0) }, /no slope to prescribe at xMin/);
  await refusal({ boundary: 'outflow', grid: box(0, 1, 7) }, /needs 8 cells/);
  await refusal({ stepper: bdf2() }, /thetaMethod/);
  await refusal({ equation: burgers(), stepper: thetaMethod({ theta: 1 }) }, /linear equation on a line/);
  await refusal({ equation: burgers(), stepper: exponential() }, /linear equation/);
  await refusal({ scheme: weno(), stepper: exponential() }, /under padeFiniteVolume/);
  await refusal({ boundary: dirichlet((_, t) => t), stepper: exponential() }, /do not change in time/);
  await refusal({ ...soliton(), boundary: 'outflow', scheme: undefined }, /third derivative/);
  await expectRefusal(() => padeFiniteVolume({ order: 5 }), 'INVALID_OPTION', /an even number/);
  await expectRefusal(() => padeFiniteVolume({ order: 4, coupled: true }), 'INVALID_OPTION', /6, 8 or 12/);
  await expectRefusal(() => padeFiniteVolume({ outletOrder: 3 }), 'INVALID_OPTION', /one less/);
});
