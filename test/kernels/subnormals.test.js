import { advection, createSimulation, grid } from 'sharpwave';
import { expect, test } from 'vitest';

const isSubnormal = (value) => value !== 0 && Math.abs(value) < 2 ** -1022;

const pulse = {
  equation: advection({ velocity: [1] }),
  grid: grid({ x: { from: 0, to: 1, cells: 1500 } }),
  initial: ({ x }) => (Math.abs(x - 0.5) < 0.01 ? 1 : 0),
  boundary: 'periodic',
};

function carried(options) {
  const sim = createSimulation(pulse, options);
  for (let step = 0; step < 100; step++) sim.step();
  return sim.field('u');
}

test('the native stage flushes the subnormal numbers around a pulse, and changes nothing of any size', () => {
  const [native, reference] = [carried({ backend: 'native' }), carried({ backend: 'reference' })];
  expect(reference.some(isSubnormal)).toBe(true);
  expect(native.some(isSubnormal)).toBe(false);
  expect(Math.max(...native.map((value, n) => Math.abs(value - reference[n])))).toBeLessThan(1e-280);
  // The script's own arithmetic keeps them.
  expect((2 ** -1022 / native.length) * 2 ** 1000).toBeGreaterThan(0);
});
