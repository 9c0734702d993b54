import { boundaryIntegral, maxwell, piecewise, silverMueller } from 'sharpwave';
import { sphericalCavity } from 'sharpwave/problems';
import { expect, test } from 'vitest';

import { cube, errorsOn, worstError } from '../../support/maxwell.js';
import { orders } from '../../support/numbers.js';
import { box, solve } from '../../support/runs.js';

const { PI, sin, cos } = Math;

/** A slow oscillation with a current, a charge that reaches the walls, and both fields at the start. */
function driven(cells, options, epsilon = 1) {
  const exact = ({ x, y, z }, t) => ({
    electricFieldX: cos(t + 1) * (1 + x * x) * sin(PI * y) * sin(PI * z),
    magneticFieldY: (-PI / epsilon) * sin(t + 1) * (1 + x * x) * sin(PI * y) * cos(PI * z),
    magneticFieldZ: (PI / epsilon) * sin(t + 1) * (1 + x * x) * cos(PI * y) * sin(PI * z),
  });
  const current = ({ x, y, z }, t) =>
    [
      (epsilon ** 2 - 2 * PI ** 2) * (1 + x * x) * sin(PI * y) * sin(PI * z),
      -2 * PI * x * cos(PI * y) * sin(PI * z),
      -2 * PI * x * sin(PI * y) * cos(PI * z),
    ].map((part) => (part * sin(t + 1)) / epsilon);
  const charge = ({ x, y, z }, t) => 2 * x * cos(t + 1) * sin(PI * y) * sin(PI * z);
  return {
    equation: maxwell({ epsilon, current, charge }),
    ...{ grid: cube(cells), initial: exact, exact, boundary: 'wall', scheme: boundaryIntegral(options) },
    ...{ dt: 2 / cells, until: 1 },
  };
}

test('the default is of second order at a fixed CFL number, from the fields at time zero', async () => {
  expect(orders(await errorsOn([8, 16], (cells) => driven(cells, {})))[0]).toBeGreaterThan(1.85);
});

test.each([
  [{ step: 'dispersive' }, 1.5],
  [{ gauge: 'lorenz' }, 1.5],
  [{ gauge: 'coulomb' }, 1.5],
  [{ gauge: 'lorenz', step: 'dispersive' }, 1.5],
  [{ curl: 'integral' }, 0.9],
  [{ method: 'indirect' }, 0.9],
  [{ method: 'coupled' }, 0.9],
])('%j converges at order %d or more, to the electric field of the charge', async (options, order) => {
  const [coarse, simulation] = [await solve(driven(5, options)), await solve(driven(10, options))];
  expect(Math.log2(worstError(coarse) / worstError(simulation))).toBeGreaterThan(order);
  // A run without the charge errs by 0.016 here.
  expect(simulation.errors().electricFieldY.l1).toBeLessThan(0.016 / 4);
});

test('a plane wave passes through open walls, on cells that are not cubes', async () => {
  const exact = ({ z }, t) => ({ electricFieldX: sin(z - t), magneticFieldY: sin(z - t) });
  const errors = await errorsOn([4, 8], (cells) => ({
    equation: maxwell(),
    ...{ grid: box(0, 1, cells, 1.25 * cells, 1.5 * cells), initial: exact, exact, until: 1 },
    boundary: {
      x: 'wall',
      y: silverMueller(({ z }, t) => [sin(z - t), 0, 0]),
      zMin: silverMueller((_, t) => [2 * sin(-t), 0, 0]),
      zMax: piecewise(() => 'outflow'),
    },
  }));
  expect(orders(errors)[0]).toBeGreaterThan(0.9);
});

test('a slow oscillation in a conducting sphere converges, with a field that ends on the wall', async () => {
  const exact = ({ x, y, z }, t) => {
    const bubble = 1 - x * x - y * y - z * z;
    return {
      ...{ electricFieldX: (x - y * bubble) * cos(t), electricFieldY: (y + x * bubble) * cos(t) },
      ...{ electricFieldZ: z * cos(t), magneticFieldX: -2 * x * z * sin(t), magneticFieldY: -2 * y * z * sin(t) },
      magneticFieldZ: 2 * (x * x + y * y - bubble) * sin(t),
    };
  };
  const current = ({ x, y, z }, t) =>
    [-y, x, 0].map((part, axis) => (part * (-9 - x * x - y * y - z * z) + [x, y, z][axis]) * sin(t));
  const equation = maxwell({ current, charge: (_, t) => 3 * cos(t) });
  const errors = await errorsOn([5, 10], (cells) => ({
    ...sphericalCavity({ cells }),
    equation,
    initial: exact,
    exact,
  }));
  expect(orders(errors)[0]).toBeGreaterThan(0.9);
});

test('E and B converge at any point, on walls and edges too', async () => {
  const places = [0, 0.13, 0.5, 0.71, 1];
  const points = places.flatMap((x) => places.flatMap((y) => places.map((z) => ({ x, y, z }))));
  const errors = [];
  for (const cells of [6, 12]) {
    const problem = driven(cells, {});
    const simulation = await solve(problem);
    const misses = points.flatMap((point) =>
      Object.entries(problem.exact(point, 1)).map(([name, value]) => Math.abs(simulation.sample(name, point) - value)),
    );
    errors.push(Math.max(...misses));
  }
  expect(orders(errors)[0]).toBeGreaterThan(1.5);
});

test('a step that changes size keeps the accuracy', async () => {
  const uneven = await solve({ ...driven(8, {}), dt: ({ time }) => (time < 0.4 ? 0.25 : 0.2) });
  expect(worstError(uneven)).toBeLessThan(1.2 * worstError(await solve(driven(8, {}))));
});
