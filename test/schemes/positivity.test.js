import { createSimulation, euler, grid, sspRk2, sspRk4, weno } from 'sharpwave';
import { blastWaves, doubleRarefaction, leBlanc, sedov } from 'sharpwave/problems';
import { describe, expect, test } from 'vitest';

import { greatest, least, seededRandom } from '../support/numbers.js';
import { box, expectRefusal, solve } from '../support/runs.js';

function expectPositive(sim) {
  expect(least(sim.field('density'))).toBeGreaterThan(0);
  expect(least(sim.field('pressure'))).toBeGreaterThan(0);
}

async function solveConservatively(problem) {
  const sim = createSimulation(problem);
  const before = sim.totals();
  await sim.run();
  expectPositive(sim);
  for (const name of ['mass', 'energy']) expect(Math.abs(sim.totals()[name] / before[name] - 1)).toBeLessThan(1e-12);
  return sim;
}

/** A blast of unit energy in a corner. The walls stand for the other quadrants or octants. */
const pointBlast = (cells, dimensions, until) => ({
  equation: euler(),
  grid: box(0, 1, ...Array(dimensions).fill(cells)),
  initial: ({ x, y, z }) => ({
    density: 1,
    pressure: Math.max(x, y, z) < 1 / cells ? 0.4 * (cells / 2) ** dimensions : 4e-13,
  }),
  boundary: 'wall',
  until,
});

function shockPosition(sim) {
  const density = sim.field('density');
  const peak = density.indexOf(greatest(density));
  return Math.hypot(...sim.grid.axes.map(({ name }) => sim.grid.coordinates(name)[peak]));
}

// With density 1 and gamma 1.4 the shock is at (E t² / alpha)^(1/(2 + dimensions)) (Sedov 1959).
const sedovRadius = (energy, time, dimensions) =>
  ((energy * time ** 2) / [1.0775, 0.984, 0.851][dimensions - 1]) ** (1 / (2 + dimensions));

describe.each([weno(), weno({ hybrid: true })])('$description', (scheme) => {
  const solveHere = (problem) => solveConservatively({ ...problem, scheme });

  test('two rarefactions leave a near vacuum, and lose exactly the mass that flows out', async () => {
    const sim = await solve({ ...doubleRarefaction(), scheme });
    expectPositive(sim);
    expect(least(sim.field('density'))).toBeLessThan(0.01);
    expect(Math.abs(sim.totals().mass - 1.2)).toBeLessThan(1e-10);
  });

  test("Le Blanc's tube converges", async () => {
    const errors = [];
    for (const cells of [900, 3600]) errors.push((await solveHere(leBlanc({ cells }))).errors().density.l1);
    expect(errors[0]).toBeLessThan(1e-3);
    expect(errors[1]).toBeLessThan(errors[0] / 3);
  });

  test('the blast waves collide where they should', async () => {
    const sim = await solveHere(blastWaves());
    expect(shockPosition(sim)).toBeCloseTo(0.78, 1.7);
    expect(greatest(sim.field('density'))).toBeGreaterThan(5.5);
  });

  test('the planar point blast needs the limiter, which says so', async () => {
    const problem = { ...sedov(), initial: ({ x }) => ({ density: 1, pressure: Math.abs(x) < 1e-9 ? 1.28e8 : 4e-13 }) };
    const sim = await solveHere(problem);
    expect(Math.abs(shockPosition(sim) - sedovRadius((3.2e8 * 4) / 401, 1e-3, 1))).toBeLessThan(0.02);
    const { repairs, repairsByKind } = sim.status();
    expect(repairsByKind.limitedFluxes).toBeGreaterThan(0);
    expect(repairs).toBe(repairsByKind.limitedFluxes + (repairsByKind.retakenSteps ?? 0));
  });

  test.each([
    [2, 41, 0.5],
    [3, 11, 0.15],
  ])('the point blast in %iD has its shock within two cells', async (dimensions, cells, until) => {
    const sim = await solveHere(pointBlast(cells, dimensions, until));
    expect(Math.abs(shockPosition(sim) - sedovRadius(1, until, dimensions))).toBeLessThan(2 / cells);
  });

  test('noise over twelve decades stays positive', async () => {
    const random = seededRandom(7);
    const initial = () => {
      const [density, pressure] = [10 ** (-6 * random()), 10 ** (4 - 12 * random())];
      return { density, pressure, velocityX: 20 * random() - 10, velocityY: 20 * random() - 10 };
    };
    await solveHere({
      equation: euler(),
      grid: box(0, 1, 24, 20),
      initial,
      boundary: { x: 'periodic', y: 'wall' },
      until: 2e-3,
    });
  });

  test('a shock along the grid does not decouple odd and even rows', async () => {
    const sim = await solve({
      equation: euler(),
      grid: grid({ x: { from: 0, to: 200, cells: 200 }, y: { from: 0, to: 8, cells: 8 } }),
      initial({ x, y }) {
        const [density, velocityX, pressure] = x < 20 ? [7.37561, 4.86111, 41.8333] : [1.4, 0, 1];
        return { density: density * (1 + (Math.floor(y) % 2 ? 1e-6 : -1e-6)), velocityX, pressure };
      },
      boundary: { x: 'outflow', y: 'periodic' },
      scheme,
      until: 25,
    });
    const density = sim.field('density');
    expect(density[160]).toBeGreaterThan(7);
    expect(greatest(density.map((value, index) => Math.abs(value - density[index % 200])))).toBeLessThan(1e-3);
  });
});

test.each([
  ['Jiang-Shu weights', { scheme: weno({ weights: 'jiang-shu' }) }],
  ['components', { scheme: weno({ variables: 'conserved' }) }],
  ['sspRk2', { stepper: sspRk2() }],
  ['sspRk4', { stepper: sspRk4() }],
])('the limiter also holds with %s', async (_, choice) => {
  await solveConservatively({ ...sedov({ cells: 101 }), boundary: 'wall', ...choice });
});

test('without the limiter a blast stops, keeps its last good state, and names the scheme that works', async () => {
  const sim = createSimulation({ ...sedov(), scheme: weno({ positivity: false }) });
  const message = /^Step \d+, from t = .* At x = .*, (pressure|density) is -.* weno\(\{ positivity: true \}\)/;
  await expectRefusal(() => sim.run(), 'BREAKDOWN', message);
  expectPositive(sim);
});
