import { cMesh, naca } from 'sharpwave';
import { expect, test } from 'vitest';

import { sectionOf } from '../../../dist/io/plot/section.js';
import { greatest, least } from '../../support/numbers.js';
import { box, expectRefusal } from '../../support/runs.js';

const windowed = (grid, window, slice = {}) => sectionOf(grid, grid.coordinates('x'), slice, false, window);

test('a window on a C-mesh resolves the body, and the colour bar covers what is shown', () => {
  const grid = cMesh({ airfoil: naca('0012'), cells: [80, 12], wallSpacing: 0.01 });
  const { outside, cellValues } = windowed(grid, { x: [-0.5, 1.5], y: [-0.1, 0.1] });
  const area = 1.2 * ((2 * 0.2969) / 3 - 0.126 / 2 - 0.3516 / 3 + 0.2843 / 4 - 0.1036 / 5);
  expect((0.4 * outside.reduce((sum, share) => sum + share)) / outside.length / area).toBeCloseTo(1, 2);
  expect(greatest(cellValues)).toBeLessThan(2);
});

test('a window crops maps and lines on a box, and stops at its sides', async () => {
  const grid = box(0, 10, 10, 10);
  const { axes, values, cellValues } = windowed(grid, { x: [7.2, 99] });
  expect([axes[0].from, axes[0].to, axes[1].from, least(values), least(cellValues)]).toEqual([7.2, 10, 0, 7.5, 7.5]);
  expect([...windowed(grid, { x: [2, 4] }, { y: 1 }).values]).toEqual([2.5, 3.5]);
  await expectRefusal(() => windowed(grid, { x: [11, 12] }), 'OUT_OF_RANGE', /from 0 to 10/);
  await expectRefusal(() => windowed(grid, { y: [1, 2] }, { y: 1 }), 'INVALID_OPTION', /no axis 'y'/);
});
