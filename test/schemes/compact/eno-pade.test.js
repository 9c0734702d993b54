import {
  advection,
  burgers,
  centralPade,
  createSimulation,
  dirichlet,
  enoPade,
  euler,
  shallowWater,
  sspRk1,
} from 'sharpwave';
import { staggeredDerivative } from 'sharpwave/operators';
import { advectedSine, isentropicVortex, shockReflection } from 'sharpwave/problems';
import { expect, test } from 'vitest';

import { greatest, largestDifference, orders, seededRandom } from '../../support/numbers.js';
import { box, expectRefusal, fingerprint, solve } from '../../support/runs.js';

/** The derivative at the cells of a line, from a function at its faces. */
function differentiate(f, length, cells, boundary) {
  const faces = Array.from({ length: cells + 1 }, (_, face) => f((face * length) / cells));
  const slopes = staggeredDerivative(faces, { spacing: length / cells, boundary });
  return { x: box(0, length, cells).coordinates('x'), slopes, rise: faces[cells] - faces[0] };
}

test.each([20, 40, 80])('the Padé step has the error 61 h⁶ / 358400 on %d cells', (cells) => {
  const { x, slopes } = differentiate(Math.sin, 2 * Math.PI, cells, 'periodic');
  const leading = (61 / 358400) * ((2 * Math.PI) / cells) ** 6;
  expect(largestDifference(slopes, x.map(Math.cos)) / leading).toBeCloseTo(1, 1.5);
});

test('the boundary rows are exact on cubics, and conserve a weighted sum of any data', () => {
  const { x, slopes } = differentiate((at) => at ** 3, 1, 9, 'bounded');
  expect(
    largestDifference(
      slopes,
      x.map((at) => 3 * at * at),
    ),
  ).toBeLessThan(1e-13);

  const noise = differentiate(seededRandom(5), 12, 12, 'bounded');
  const weightOf = (cell) => [13 / 12, 7 / 8, 25 / 24][Math.min(cell, 11 - cell)] ?? 1;
  expect(noise.slopes.reduce((sum, slope, cell) => sum + weightOf(cell) * slope, 0)).toBeCloseTo(noise.rise, 13);
});

test.each([enoPade({ bias: 3 }), centralPade()])('%s is of sixth order on a periodic line', async (scheme) => {
  const errors = [];
  for (const cells of [20, 40]) {
    errors.push((await solve({ ...advectedSine({ cells }), scheme, dt: 2e-4, until: 0.1 })).errors().u.l1);
  }
  expect(orders(errors)[0]).toBeGreaterThan(5.7);
});

test.each(['roe', 'central'])('the %s flux of a gas converges fast on a vortex', async (flux) => {
  const errors = [];
  for (const cells of [32, 64]) {
    const problem = { ...isentropicVortex({ cells }), scheme: enoPade({ flux, bias: 3 }), until: 0.05 };
    errors.push((await solve(problem)).errors().density.l1);
  }
  expect(orders(errors)[0]).toBeGreaterThan(4.5);
});

test.each([enoPade(), centralPade()])('%s lets a pulse leave through its boundary rows', async (scheme) => {
  const initial = ({ x }) => Math.exp(-100 * (x - 0.5) ** 2);
  const boundary = { xMin: dirichlet(0), xMax: 'outflow' };
  const problem = { equation: advection({ velocity: [1] }), grid: box(0, 1, 40), initial, boundary, scheme };
  expect(greatest((await solve({ ...problem, until: 20 })).field('u').map(Math.abs))).toBeLessThan(1e-3);
});

test('a wind from the right gives the mirror image', async () => {
  const [forward, backward] = await Promise.all(
    [1, -1].map(async (sign) => {
      const initial = ({ x }) => (Math.abs(sign * x + 0.3) < 0.2 ? 2 + sign * x : Math.sin(sign * x));
      const problem = { equation: advection({ velocity: [sign] }), grid: box(-1, 1, 50), initial, until: 0.05 };
      return (await solve({ ...problem, boundary: 'outflow', scheme: enoPade() })).field('u');
    }),
  );
  expect(largestDifference(forward, backward.reverse())).toBeLessThan(1e-10);
});

test('the entropy fix opens an expansion shock, which the printed scheme keeps', async () => {
  const [ahead, behind] = [
    { density: 1, velocityX: 2 * Math.sqrt(1.4), pressure: 1 },
    { density: 8 / 3, velocityX: 0.75 * Math.sqrt(1.4), pressure: 4.5 },
  ];
  for (const [equation, left, right] of [
    [burgers(), -1, 1],
    [euler(), behind, ahead],
  ]) {
    const problem = { equation, grid: box(-1, 1, 60), initial: ({ x }) => (x < 0 ? left : right), boundary: 'outflow' };
    const jumpWith = async (entropyFix) => {
      const sim = await solve({ ...problem, scheme: enoPade({ entropyFix }), until: 0.3 });
      const values = sim.field(sim.conservedFields[0]);
      return Math.abs(values[30] - values[29]);
    };
    expect(await jumpWith(false)).toBeGreaterThan(1.6);
    expect(await jumpWith(true)).toBeLessThan(0.3);
  }
});

test('the guard carries the shock reflection through its start, and is counted alike on both backends', async () => {
  const problem = { ...shockReflection({ cells: [40, 20] }), until: 0.5 };
  await expectRefusal(() => solve({ ...problem, scheme: enoPade({ guard: false }) }), 'BREAKDOWN', /weno/);
  expect((await solve({ ...problem, scheme: enoPade() })).status().repairsByKind.limitedFluxes).toBeGreaterThan(0);

  for (const flux of ['roe', 'central']) {
    const [native, reference] = ['native', 'reference'].map((backend) => {
      const random = seededRandom(2);
      const initial = () => ({ density: 0.01 + random() ** 4, pressure: 0.01 + random() ** 4 });
      const rough = { equation: euler(), grid: box(0, 1, 270, 24), initial, boundary: 'wall', dt: 1e-7 };
      const sim = createSimulation({ ...rough, scheme: enoPade({ flux }), stepper: sspRk1() }, { backend, threads: 2 });
      sim.step();
      return [fingerprint(sim), sim.status().repairs];
    });
    expect(native).toEqual(reference);
    expect(native[1]).toBeGreaterThan(100);
  }
});

test('what the scheme cannot do is refused', async () => {
  const build = (changes) => () => createSimulation({ ...advectedSine({ cells: 3 }), scheme: enoPade(), ...changes });
  await expectRefusal(build({ boundary: 'outflow' }), 'INCOMPATIBLE', /needs 4 points .* make it periodic/);
  await expectRefusal(build({ scheme: enoPade({ flux: 'central' }) }), 'INCOMPATIBLE', /is for a gas/);
  await expectRefusal(() => staggeredDerivative([1, 2, 3]), 'INVALID_OPTION', /need 5 values/);
  const water = { equation: shallowWater(), initial: { depth: 1 }, exact: undefined };
  await expectRefusal(build(water), 'INCOMPATIBLE', /force of the bed.*Use weno/);
});
