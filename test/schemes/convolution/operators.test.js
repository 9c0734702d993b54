import { convolve, kernelDerivative } from 'sharpwave/operators';
import { expect, test } from 'vitest';

import { greatest, largestDifference, least, orders, seededRandom } from '../../support/numbers.js';

const range = (count, map) => Array.from({ length: count }, (_, index) => map(index));
const RULES = [
  ['linear', 5.7],
  ['weno3', 3.5],
  ['weno5', 5.7],
  ['exponential-weno', 4.7],
  ['eno', 3.7],
];

test.each(RULES)('%s convolves a periodic sine to order %d, on even and on uneven points', (quadrature, order) => {
  for (const stretch of [0, 0.3]) {
    const errors = [80, 160].map((n) => {
      const positions = range(n + 1, (i) => (2 * Math.PI * i) / n + stretch * Math.sin((2 * Math.PI * i) / n));
      const x = positions.slice(0, n);
      const placing = stretch ? { positions } : { spacing: positions[1] };
      const result = convolve(x.map(Math.sin), { alpha: 2, boundary: 'periodic', quadrature, ...placing });
      return largestDifference(
        result,
        x.map((at) => (4 * Math.sin(at) - 2 * Math.cos(at)) / 5),
      );
    });
    expect(orders(errors)[0]).toBeGreaterThan(order);
  }
});

test.each([1e-9, 0.5, 40, 1e6])('a quintic on rough points is integrated exactly at alpha = %d', (alpha) => {
  const random = seededRandom(3);
  const positions = range(12, (i) => (i + (i > 0 ? 0.6 * random() : 0)) / 12);
  const exact = (x) => {
    if (alpha > 1)
      return [1, -5, 20, -60, 120, -120].reduce(
        (sum, c, k) => sum + (c * x ** (5 - k)) / alpha ** k,
        (120 * Math.exp(-alpha * x)) / alpha ** 5,
      );
    let [sum, term] = [0, (alpha * x ** 6) / 6];
    for (let k = 7; k < 30; term *= (-alpha * x) / k++) sum += term;
    return sum;
  };
  const result = convolve(
    positions.map((x) => x ** 5),
    { alpha, positions },
  );
  expect(largestDifference(result, positions.map(exact))).toBeLessThan(1e-14);
});

test('the exponential basis integrates its own exponential exactly', () => {
  const values = range(20, (i) => Math.exp(-0.8 * i));
  const [tense, slack] = [0.8, 0].map((tension) => {
    const result = convolve(values, { alpha: 2, quadrature: 'exponential-weno', tension });
    return Math.abs(result[6] - Math.exp(-2) * result[5] - (2 / 1.2) * (values[6] - Math.exp(-2) * values[5]));
  });
  expect(tense).toBeLessThan(1e-16);
  expect(slack).toBeGreaterThan(1e-7);
});

test('both sides give the mean of the two, and right is the mirror image of left', () => {
  const values = range(30, seededRandom(1));
  const [left, right, both] = ['left', 'right', 'both'].map((side) =>
    convolve(values, { alpha: 0.2, side, quadrature: 'weno5' }),
  );
  expect(
    largestDifference(
      both,
      left.map((value, i) => (value + right[i]) / 2),
    ),
  ).toBeLessThan(1e-14);
  expect(convolve(values.toReversed(), { alpha: 0.2, quadrature: 'weno5' }).reverse()).toEqual(right);
});

test.each(['weno3', 'weno5', 'eno'])(
  '%s does not ring at a jump of any height, where the linear rule does',
  (quadrature) => {
    const excess = (rule, height) => {
      const square = range(40, (i) => (i > 10 && i < 25 ? height : 0));
      const result = convolve(square, { alpha: 3, boundary: 'periodic', quadrature: rule });
      return Math.max(greatest(result) / height - 1, -least(result) / height);
    };
    for (const height of [2 ** -40, 1, 2 ** 40]) expect(excess(quadrature, height)).toBeLessThan(1e-9);
    expect(excess('linear', 1)).toBeGreaterThan(1e-2);
  },
);

test('lines run along any axis, each with its own alpha', () => {
  const values = range(3 * 7 * 4, seededRandom(2));
  const alpha = range(12, (line) => 0.1 + line);
  const result = convolve(values, { alpha, shape: [3, 7, 4], axis: 1 });
  alpha.forEach((own, line) => {
    const pick = (from) => range(7, (j) => from[(line % 3) + 3 * j + 21 * Math.floor(line / 3)]);
    expect(pick(result)).toEqual([...convolve(pick(values), { alpha: own })]);
  });
});

test.each(['backward', 'forward', 'second'])('the %s derivative keeps each order up to the ends', (derivative) => {
  const values = range(201, (i) => Math.exp(i / 200));
  const ends = { low: Array(7).fill(1), high: Array(7).fill(Math.E) };
  for (const order of [1, 2, 3]) {
    const errors = [16, 32].map((alpha) =>
      largestDifference(kernelDerivative(values, { derivative, order, alpha, spacing: 1 / 200, ...ends }), values),
    );
    expect(orders(errors)[0]).toBeGreaterThan((derivative === 'second' ? 2 : 1) * order - 0.45);
  }
});

test.each([1, 2, 3])('the general closure of order %i is no worse than a line without ends', (order) => {
  // On the whole line, each term multiplies exp(x) by this.
  const [alpha, values] = [8, range(201, (i) => Math.exp(i / 200))];
  const factor = -1 / (alpha ** 2 - 1);
  const unbounded = -(alpha ** 2) * range(order, (p) => factor ** (p + 1)).reduce((sum, term) => sum + term);
  const ends = { low: Array(7).fill(1), high: Array(7).fill(Math.E) };
  const errorOf = (closure) =>
    largestDifference(
      kernelDerivative(values, { derivative: 'second', closure, order, alpha, spacing: 1 / 200, ...ends }),
      values,
    );
  expect(errorOf('general')).toBeLessThan(Math.E * Math.abs(unbounded - 1));
  expect(errorOf('general')).toBeGreaterThan(errorOf('dirichlet'));
  expect(errorOf('general')).toBeLessThan(errorOf('neumann'));
});

test.each([
  [{ alpha: 0 }, 'alpha must be a positive number'],
  [{ alpha: [1, 2] }, 'each of 1 lines'],
  [{ alpha: 1, shape: [2, 2] }, 'does not fit 3 values'],
  [{ alpha: 1, axis: 1 }, 'axis is 1'],
  [{ alpha: 1, positions: [0, 1, 1] }, 'rising'],
  [{ alpha: 1, positions: [0, 1, 2], boundary: 'periodic' }, 'must have 4 numbers'],
  [{ alpha: 1, positions: [0, 1, 2], spacing: 1 }, 'Give one'],
  [{ alpha: 1, tension: 1 }, 'exponential-weno'],
  [{ alpha: 1, boundry: 'periodic' }, "Did you mean 'boundary'"],
])('convolve refuses %j', (options, message) => {
  expect(() => convolve([1, 2, 3], options)).toThrow(message);
});
