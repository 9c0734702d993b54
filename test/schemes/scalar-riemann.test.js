import fc from 'fast-check';
import {
  burgers,
  conservationLaw,
  createSimulation,
  curvilinearGrid,
  deconvolutionEno,
  firstOrder,
  meshEno,
  muscl,
} from 'sharpwave';
import { buckleyLeverett, quarticFlux } from 'sharpwave/problems';
import { expect, test } from 'vitest';

import { square } from '../support/meshes.js';
import { greatest, largestDifference, least } from '../support/numbers.js';
import { box, solve } from '../support/runs.js';

const FLUXES = ['godunov', 'engquist-osher', 'roe'];

test("Godunov's and Engquist and Osher's fluxes find every turn of a quartic", () => {
  const { equation } = quarticFlux();
  const f = (u) => ((u * u - 1) * (u * u - 4)) / 4;
  const value = fc.integer({ min: -300, max: 300 }).map((n) => n / 100);
  const holds = (left, right) => {
    const [low, high] = [Math.min(left, right), Math.max(left, right)];
    const turns = [low, ...[-Math.sqrt(2.5), 0, Math.sqrt(2.5)].filter((u) => u > low && u < high), high].map(f);
    const variation = turns.slice(1).reduce((sum, flux, n) => sum + Math.abs(flux - turns[n]), 0);
    const expected = {
      godunov: left < right ? least(turns) : greatest(turns),
      'engquist-osher': (f(left) + f(right) - Math.sign(right - left) * variation) / 2,
    };
    for (const [flux, exact] of Object.entries(expected)) {
      const problem = { equation, grid: box(0, 2, 2), initial: { u: [left, right] }, boundary: 'outflow' };
      const sim = createSimulation({ ...problem, scheme: firstOrder({ flux }), dt: 1 / 32 });
      sim.step();
      expect(f(left) + 32 * (left - sim.field('u')[0])).toBeCloseTo(exact, 12);
    }
  };
  fc.assert(fc.property(value, value, holds), { seed: 1, numRuns: 40, examples: [[-0.01, 3]] });
});

const ownBurgers = conservationLaw({ fields: ['u'], flux: ([u]) => [(u * u) / 2], maxSpeed: ([u]) => Math.abs(u) });

test.each(FLUXES)("%s on a user's Burgers law agrees with the built-in one", (flux) => {
  const even = box(0, 1, 7, 5);
  const curved = curvilinearGrid({
    x: { from: 0, to: 1, cells: 7 },
    y: { from: 0, to: 1, cells: 5 },
    map: ({ x, y }) => [x + 0.3 * y * y, y - 0.2 * x],
  });
  const cases = [
    { grid: even, scheme: muscl({ flux, limiter: 'minmod' }) },
    { grid: square(4), scheme: meshEno({ flux }) },
    { grid: curved, scheme: firstOrder({ flux }) },
    { grid: even, scheme: deconvolutionEno({ flux, faceMeans: 'interpolation' }) },
  ];
  for (const changes of cases) {
    const fields = [ownBurgers, burgers()].map((equation) => {
      const initial = ({ x, y }) => 0.2 + Math.sin(7 * x + 4 * y);
      const sim = createSimulation({ ...changes, equation, initial, boundary: 'outflow', dt: 0.01 });
      sim.step();
      return sim.field('u');
    });
    expect(largestDifference(...fields), `${changes.scheme}`).toBeLessThan(1e-14);
  }
});

test.each(FLUXES.slice(0, 2))('%s converges within its bounds where the flux is not convex', async (flux) => {
  for (const problemOf of [buckleyLeverett, (options) => quarticFlux({ ...options, left: -3, right: 3 })]) {
    const runOn = (cells) => solve({ ...problemOf({ cells }), scheme: firstOrder({ flux }) });
    const [start, coarse, fine] = [createSimulation(problemOf({ cells: 40 })), await runOn(40), await runOn(160)];
    // A monotone scheme converges at least as the root of the spacing.
    expect(fine.errors().u.l1).toBeLessThan(coarse.errors().u.l1 / 2);
    expect(greatest(fine.field('u'))).toBeLessThanOrEqual(greatest(start.field('u')) + 1e-14);
    expect(least(fine.field('u'))).toBeGreaterThanOrEqual(least(start.field('u')) - 1e-14);
  }
});
