import { createSimulation } from 'sharpwave';
import { bgkCavity, catalogue, doubleMach, riemann2d, shuOsher, sod } from 'sharpwave/problems';
import { expect, test } from 'vitest';

import { greatest, largestDifference, least } from '../support/numbers.js';
import { expectRefusal, solve } from '../support/runs.js';

test.each([...catalogue])('%s runs to its end on a coarse grid', async (name, entry) => {
  const { grid, equation } = entry();
  const { dimensions, wakeCells } = grid;
  const usual = equation.name === 'maxwell' ? 5 : 24;
  const coarse = entry.parameters.includes('velocities') ? 10 : [6, 6, 16, 16];
  const problem = entry({ cells: dimensions > 3 ? coarse : wakeCells > 0 ? [72, 24] : usual });
  expect(problem.name).toBe(name);
  // A steady run rejects unless it converges.
  const { time, warnings } = await createSimulation(problem).run();
  if (!problem.steady) expect(time).toBe(problem.until);
  // A plasma on so few velocities is rightly said to be unresolved.
  const isPlasma = problem.equation.name === 'vlasovPoisson';
  expect(warnings.filter((warning) => !(isPlasma && /recurs|velocity box/.test(warning)))).toEqual([]);
});

test('one count of cells keeps the proportions of the grid', async () => {
  expect(doubleMach({ cells: 120 }).grid.axes.map(({ cells }) => cells)).toEqual([120, 30]);
  expect(bgkCavity({ cells: [8, 9, 7, 7] }).grid.axes.map(({ cells }) => cells)).toEqual([8, 9, 7, 7]);
  await expectRefusal(() => sod({ cells: [8, 8] }), 'INVALID_OPTION', /cells is 8x8, but the grid is 1D/);
  await expectRefusal(() => sod({ gama: 2 }), 'INVALID_OPTION', /sod: unknown option 'gama'. Did you mean 'gamma'/);
});

/** The last place in a row where the density is above `level`. */
function front(sim, row, level) {
  const { cells } = sim.grid.axes[0];
  const density = sim.field('density').subarray(row * cells, (row + 1) * cells);
  return sim.grid.coordinates('x')[density.findLastIndex((value) => value > level)];
}

test('the shock of Shu and Osher reaches 2.4, with its short waves resolved', async () => {
  const sim = await solve(shuOsher());
  const x = sim.grid.coordinates('x');
  const waves = sim.field('density').filter((_, n) => x[n] > 0.5 && x[n] < 2.2);
  expect(Math.abs(front(sim, 0, 2) - 2.4)).toBeLessThan(0.03);
  // The converged range is 3.04 to 4.66.
  expect(least(waves)).toBeCloseTo(3.04, 0.7);
  expect(greatest(waves)).toBeCloseTo(4.66, 0.7);
});

test('the double Mach reflection has its incident shock and its Mach stem in place', async () => {
  const sim = await solve(doubleMach({ cells: 240 }));
  expect(Math.abs(front(sim, 59, 4) - (1 / 6 + 5 / Math.sqrt(3)))).toBeLessThan(2 / 60);
  expect(Math.abs(front(sim, 0, 4) - 2.78)).toBeLessThan(0.05);
});

test('the shocks of the 2D Riemann problem move at their Rankine-Hugoniot speeds, symmetrically', async () => {
  const sim = await solve(riemann2d({ cells: 100 }));
  const density = sim.field('density');
  const speed = (0 - 0.5323 * 1.206) / (1.5 - 0.5323);
  const behind = density.subarray(9900).findIndex((value) => value > 1);
  expect(Math.abs(behind / 100 - (0.5 + 0.3 * speed))).toBeLessThan(0.015);
  expect(
    largestDifference(
      density,
      density.map((_, n) => density[(n % 100) * 100 + Math.floor(n / 100)]),
    ),
  ).toBe(0);
});
