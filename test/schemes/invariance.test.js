import { advection, burgers, createSimulation, euler, exactRiemann, grid, weno } from 'sharpwave';
import { blast3d, sod } from 'sharpwave/problems';
import { describe, expect, test } from 'vitest';

import { greatest, largestDifference, least } from '../support/numbers.js';
import { box, solve } from '../support/runs.js';

/** The field of a cubic grid, with each cell's indices rearranged. */
function rearranged(field, n, move) {
  return field.map((_, index) => {
    const [i, j, k = 0] = move([index % n, Math.floor(index / n) % n, Math.floor(index / n / n)]);
    return field[i + n * (j + n * k)];
  });
}

describe('symmetry holds to the bit', () => {
  const diamond = (n, ambient, options) => ({
    equation: euler(),
    grid: box(-1, 1, n, n),
    initial: ({ x, y }) => ({ density: 1, pressure: Math.abs(x) + Math.abs(y) < 0.3 ? 10 : ambient }),
    boundary: 'wall',
    scheme: weno(options),
    until: 1,
  });

  test.each([
    [64, 0.1, {}],
    [65, 0.1, {}],
    [33, 1e-10, {}],
    [64, 0.1, { hybrid: true }],
    [65, 0.1, { hybrid: true }],
    [33, 0.1, { variables: 'conserved', weights: 'jiang-shu' }],
  ])('in a walled box of %i² cells at pressure %d, with %o', async (n, ambient, options) => {
    const density = (await solve(diamond(n, ambient, options))).field('density');
    expect(greatest(density) - least(density)).toBeGreaterThan(1);
    for (const move of [([i, j]) => [n - 1 - i, j], ([i, j]) => [i, n - 1 - j], ([i, j]) => [j, i]]) {
      expect(largestDifference(density, rearranged(density, n, move))).toBe(0);
    }
  });

  test('under every exchange of axes in 3D, with the limiter at work', async () => {
    const initial = ({ x, y, z }) => ({ density: 1, pressure: x === 0 && y === 0 && z === 0 ? 1e8 : 1e-12 });
    const sim = await solve({ ...blast3d({ cells: 11 }), initial, until: 1e-4 });
    expect(sim.status().repairsByKind.limitedFluxes).toBeGreaterThan(0);
    const density = sim.field('density');
    for (const move of [([i, j, k]) => [j, i, k], ([i, j, k]) => [j, k, i], ([i, j, k]) => [i, j, 10 - k]]) {
      expect(largestDifference(density, rearranged(density, 11, move))).toBe(0);
    }
  });
});

test.each(['x', 'y', 'z'])('a shock tube along %s of a 3D grid is the 1D one', async (along) => {
  const tube = { ...sod({ cells: 50 }), dt: 0.002 };
  const axes = Object.fromEntries(
    ['x', 'y', 'z'].map((name) => [name, { from: 0, to: 1, cells: name === along ? 50 : 1 }]),
  );
  const initial = (point) => ({ ...tube.initial({ x: point[along] }) });
  const [line, solid] = [await solve(tube), await solve({ ...tube, grid: grid(axes), initial })];
  expect(solid.field('density')).toEqual(line.field('density'));
  expect(solid.field(`momentum${along.toUpperCase()}`)).toEqual(line.field('momentumX'));
});

test('a uniform flow stays uniform to the bit', async () => {
  const initial = { density: 0.7, velocityX: 0.3, velocityY: -1.1, velocityZ: 2.3, pressure: 0.9 };
  const sim = createSimulation({ equation: euler(), grid: box(0, 1, 5, 6, 7), initial, boundary: 'outflow' });
  const before = sim.conservedFields.map((name) => sim.field(name));
  await sim.run({ until: 0.3 });
  expect(sim.conservedFields.map((name) => sim.field(name))).toEqual(before);
});

describe.each([false, true])('results do not depend on units (hybrid: %s)', (hybrid) => {
  const scheme = weno({ hybrid });
  const squareWave = async (height, level = 0) => {
    const initial = ({ x }) => level + (Math.abs(x - 0.5) < 0.25 ? height : 0);
    const problem = {
      equation: advection({ velocity: [1] }),
      grid: box(0, 1, 100),
      initial,
      boundary: 'periodic',
      scheme,
      until: 1,
    };
    return (await solve(problem)).field('u');
  };

  test.each([2 ** -40, 2 ** 40, 3e-60, 7e60])('for a square wave of height %d', async (height) => {
    const scaled = (await squareWave(height)).map((value) => value / height);
    expect(largestDifference(scaled, await squareWave(1))).toBeLessThan(1e-10);
  });

  test('for zeros', async () => {
    expect(await squareWave(0)).toEqual(new Float64Array(100));
  });

  test('or on a constant added to an advected field', async () => {
    const shifted = (await squareWave(1, 1000)).map((value) => value - 1000);
    expect(largestDifference(shifted, await squareWave(1))).toBeLessThan(1e-10);
  });

  test('or on one added to a field in a swirl', async () => {
    const [sin, cos] = [(x) => Math.sin(Math.PI * x), (x) => Math.cos(Math.PI * x)];
    const swirled = async (level) => {
      const sim = await solve({
        equation: advection({ velocity: ({ x, y }) => [sin(x) * cos(y), -cos(x) * sin(y)] }),
        grid: box(0, 1, 32, 32),
        initial: ({ x, y }) => level + (Math.hypot(x - 0.5, y - 0.7) < 0.2 ? 1 : 0),
        boundary: 'wall',
        scheme,
        until: 0.5,
      });
      return sim.field('u').map((value) => value - level);
    };
    expect(largestDifference(await swirled(1000), await swirled(0))).toBeLessThan(1e-10);
  });

  test("for Burgers' equation", async () => {
    const steepened = async (scale) => {
      const initial = ({ x }) => scale * Math.sin(Math.PI * x);
      const sim = await solve({
        equation: burgers(),
        grid: box(0, 2, 64),
        initial,
        boundary: 'periodic',
        scheme,
        until: 1 / scale,
      });
      return sim.field('u').map((value) => value / scale);
    };
    expect(largestDifference(await steepened(3e-12), await steepened(1))).toBeLessThan(1e-10);
  });

  test.each(['characteristic', 'conserved'])('for Sod in astrophysical units, with %s variables', async (variables) => {
    const [density, speed, length] = [1.67e-24, 1e6, 3.086e18];
    const scheme = weno({ variables, hybrid });
    const pressure = density * speed ** 2;
    const right = { density: density / 8, pressure: pressure / 10 };
    const initial = exactRiemann({ left: { density, pressure }, right, position: length / 2 });
    const problem = { equation: euler(), grid: box(0, length, 200), initial, boundary: 'outflow', scheme };
    const [scaled, plain] = [
      await solve({ ...problem, until: (0.2 * length) / speed }),
      await solve({ ...sod(), scheme }),
    ];
    expect(scaled.steps).toBe(plain.steps);
    for (const [name, unit] of Object.entries({ density, velocityX: speed, pressure })) {
      expect(
        largestDifference(
          scaled.field(name).map((value) => value / unit),
          plain.field(name),
        ),
      ).toBeLessThan(1e-10);
    }
  });
});
