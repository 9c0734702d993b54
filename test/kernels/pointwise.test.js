import { expect, test } from 'vitest';

import { layoutOf, offsetOfPoint } from '../../dist/grids/layout.js';
import { selectKernels } from '../../dist/kernels/backend.js';
import { fetched, minus, planes, times } from '../../dist/kernels/formulas/formula.js';
import { assigned, numbersOfCall, pointwise } from '../../dist/kernels/formulas/pointwise.js';
import { box } from '../support/runs.js';

const layout = layoutOf(box(0, 1, 11, 3), 1);
const { planeLength, strides } = layout;
const interior = Array.from({ length: 33 }, (_, index) => offsetOfPoint(layout, index));
const squares = () => new Float64Array(2 * planeLength).map((_, at) => at * at);

test.each(['native', 'reference'])('%s planes can swap in place, and their ghosts stay', (backend) => {
  const [first, second] = planes(0, 2);
  const assignments = assigned([first, second], [second, first]);
  const [values, expected] = [squares(), squares()];
  for (const at of interior) [expected[at], expected[planeLength + at]] = [values[planeLength + at], values[at]];
  pointwise(selectKernels({ backend }).kernels, layout, { assignments })([values]);
  expect(values).toEqual(expected);
});

test.each(['native', 'reference'])('%s formulas read neighbours and the numbers of the call', (backend) => {
  const [[from], [to], [factor, offset]] = [planes(0, 1), planes(1, 1), numbersOfCall()];
  const value = minus(times(minus(fetched(from, [0, 1, 0]), from), factor), offset);
  const run = pointwise(selectKernels({ backend }).kernels, layout, { assignments: [{ to, value }] });
  const results = new Float64Array(planeLength);
  run([squares(), results], 3, 5);
  expect(interior.map((at) => results[at])).toEqual(interior.map((at) => 3 * strides[1] * (2 * at + strides[1]) - 5));
});

test.each(['native', 'reference'])('%s checks count what is not finite, in the interior alone', (backend) => {
  const count = pointwise(selectKernels({ backend }).kernels, layout, { assignments: [], checked: planes(0, 2) });
  const values = squares();
  values[interior[10] + 1] = NaN;
  values[interior[5]] = -Number.MAX_VALUE;
  expect(count([values])).toBe(0);
  [values[interior[0]], values[interior[32]], values[planeLength + interior[10]]] = [NaN, Infinity, -Infinity];
  expect(count([values])).toBe(3);
});
