import { describe, expect, test } from 'vitest';

import { cellSlope, limitedSlope } from '../../dist/kernels/reference/limiters.js';
import { resolveLimiter } from '../../dist/schemes/shock-capturing/limiter.js';
import { seededRandom } from '../support/numbers.js';

const { abs, max, min } = Math;
/** From a function of the ratio across / upwind, as Engquist and Sjogreen print them, to one of upwind / across. */
const inverted = (psi) => (r) => (r === 0 ? 0 : r * psi(1 / r));

/** Each limiter, its printed formula, and whether that is made of straight pieces with kinks at simple ratios. */
const PRINTED = [
  ['minmod', (r) => max(0, min(1, r)), true],
  ['superbee', (r) => max(0, min(2 * r, 1), min(r, 2)), true],
  ['mc', (r) => max(0, min(2 * r, (1 + r) / 2, 2)), true],
  ['davis', (r) => max(0, min(2 * r, 1)), true],
  ['third-order', inverted((r) => max(0, min(2 * r, (2 * r + 1) / 3, 2))), true],
  ['van-leer', (r) => (r + abs(r)) / (1 + abs(r))],
  ['van-albada', (r) => (r * r + r) / (r * r + 1)],
  ['spekreijse', inverted((r) => (4 * r * r + 2 * r) / (3 * (r * r + 1)))],
  ['koren-hemker', inverted((r) => (2 * r * r + r) / (2 * r * r - r + 2))],
  [{ name: 'power', power: 3 }, (r) => (abs(r) ** 3 + r) / (abs(r) ** 3 + 1)],
  ['arora-roe', (r) => max(0, min((2 * r) / 0.75, 1 + (1.75 * (r - 1)) / 3, 2 / 0.25))],
  ['eno', (r) => (abs(r) <= 1 ? r : 1)],
];

const random = seededRandom(6);
const PAIRS = Array.from({ length: 2000 }, () => [2 * random() - 1, 2 * random() - 1]);
const worst = (error) => max(...PAIRS.map((pair) => abs(error(...pair))));

describe.each(PRINTED)('%j', (option, psi, isStraight = false) => {
  const limiter = resolveLimiter('test', option);
  const slope = (upwind, across) => limitedSlope(limiter, upwind, across);

  test('is its printed formula', () => {
    expect(worst((upwind, across) => slope(upwind, across) - psi(upwind / across) * across)).toBeLessThan(1e-15);
  });

  test('is odd, has no scale, and gives no slope beside a flat stretch', () => {
    for (const scale of [-1, 2 ** -200, 2 ** 200]) {
      expect(worst((upwind, across) => slope(scale * upwind, scale * across) / scale - slope(upwind, across))).toBe(0);
    }
    expect([slope(0, 0), slope(0, 1), slope(-1, 0)].map(abs)).toEqual([0, 0, 0]);
  });

  if (option === 'eno') return;
  test("is reproduced as a user's function", () => {
    const table = resolveLimiter('test', psi);
    const tolerance = isStraight ? 1e-15 : option === 'arora-roe' ? 3e-3 : 1e-5;
    expect(worst((...pair) => limitedSlope(table, ...pair) - slope(...pair))).toBeLessThan(tolerance);
    expect([limitedSlope(table, 1, 0), limitedSlope(table, 0, 0)].map(abs)).toEqual([0, 0]);
  });
});

test('an epsilon leaves small differences unlimited', () => {
  const limiter = resolveLimiter('test', { name: 'power', power: 2, epsilon: 1e-3 });
  expect(limitedSlope(limiter, -1e-6, 3e-6)).toBeCloseTo(1e-6, 13);
});

test('UNO gives the exact slope of a parabola, at its extremum too', () => {
  for (const x of [-2, 0.25, 1]) {
    const differences = [-1.5, -0.5, 0.5, 1.5].map((offset) => 2 * (x + offset));
    expect(cellSlope(resolveLimiter('test', 'uno'), ...differences)).toBe(2 * x);
  }
});

test.each([
  [(r) => (r + abs(r)) / (r + 1), 'INVALID_DATA', /test: limiter function at r = -1: the result is NaN/],
  [(r) => (r > 2 ? '2' : 0), 'INVALID_DATA', /at r = 2.01075: the result is '2'/],
  [
    function fussy(r) {
      if (r === 0) throw new Error('no zeros');
      return 1;
    },
    'CALLBACK_FAILED',
    /limiter function fussy at r = 0 threw: no zeros/,
  ],
  [{ name: 'power', power: 1.5 }, 'INVALID_OPTION', /power must be a whole number/],
  [{ name: 'arora-roe', cf: 0.5 }, 'INVALID_OPTION', /Did you mean 'cfl'/],
  [{ name: 'uno', base: 'minmd' }, 'INVALID_OPTION', /base must be one of 'minmod'/],
])('a bad limiter is refused: %#', (limiter, code, message) => {
  expect(() => resolveLimiter('test', limiter)).toThrow(
    expect.objectContaining({ code, message: expect.stringMatching(message) }),
  );
});
