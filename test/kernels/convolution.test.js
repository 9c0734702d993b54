import fc from 'fast-check';
import { expect, test } from 'vitest';

import { selectKernels, supportedTargets } from '../../dist/kernels/backend.js';
import { CELL, END, LINE, QUADRATURES } from '../../dist/kernels/convolution-plan.js';
import { LineSweep } from '../../dist/schemes/convolution/line-sweep.js';
import { CellRule } from '../../dist/schemes/convolution/weights.js';
import { largestDifference, seededRandom } from '../support/numbers.js';

const backends = [{ backend: 'reference' }, ...supportedTargets().map((simd) => ({ simd, threads: 2 }))].map(
  (options) => selectKernels(options).kernels,
);
const whole = (min, max) => fc.integer({ min, max });
const PLAIN = {
  kind: 'forward',
  terms: 1,
  quadrature: 'linear',
  unit: 0,
  filter: false,
  damping: false,
  scale: 1,
  adds: false,
};

/** Lines with two spare points beyond each end, whose segments are cut at random if they are `ragged`. */
function linesOf({ points, count, isAcross, rows, ends, ragged }, random) {
  const positions = new Float64Array(points).map((_, i) => i + (rows === 'cell' ? 0.4 * random() : 0));
  const stride = isAcross ? count : 1;
  const segments = Array.from({ length: count }, (_, line) => {
    const isCut = ragged && ends !== 'periodic';
    const first = isCut ? Math.floor(random() * points) : 0;
    const length = isCut ? 1 + Math.floor(random() * (points - first)) : points;
    const gaps = ends === 'periodic' ? [0.5, 0.5] : [random() ** 3, random() ** 3];
    return {
      start: 2 * stride + line * (isAcross ? 1 : points + 4),
      first,
      count: length,
      ends: [positions[first] - gaps[0], positions[first + length - 1] + gaps[1]],
      degrees: [5, 3],
    };
  });
  return { stride, positions, spacing: rows === 'cell' ? undefined : 1, isPeriodic: ends === 'periodic', segments };
}

function sweepEverywhere(shape, sum, seed) {
  const [first, ...others] = backends.map((kernels) => {
    const random = seededRandom(seed);
    const options = { points: sum.quadrature === 'weno3' ? 4 : 6, tension: 0, hasGhosts: shape.ends === 'ghosts' };
    const sweep = new LineSweep(kernels, linesOf(shape, random), { ...options, isVaried: shape.rows === 'segment' });
    if (shape.rows !== 'segment') sweep.setAlpha(10 ** (3 * random() - 2));
    for (let line = 0; line < shape.count; line++) {
      if (shape.rows === 'segment')
        sweep.setSegmentAlpha(line, sum.kind === 'each' && line === 2 ? 0 : 8 * random() - 4);
      for (const end of [0, 1])
        sweep.setEnd(2 * line + end, Math.floor(3 * random()) - 1, random(), [random(), random(), random()]);
    }
    const [input, output] = [0, 1].map(() => new Float64Array((shape.points + 4) * shape.count).map(random));
    sweep.apply(sum, input, output);
    return output;
  });
  expect(first.every(Number.isFinite)).toBe(true);
  for (const other of others) expect(Buffer.from(other.buffer).equals(Buffer.from(first.buffer))).toBe(true);
}

test('every kind of sum has the same bits on every backend', () => {
  const shapes = fc.record({
    points: whole(2, 24),
    count: whole(1, 19),
    isAcross: fc.boolean(),
    ragged: fc.boolean(),
    rows: fc.constantFrom('shared', 'segment', 'cell'),
    ends: fc.constantFrom('periodic', 'closed', 'ghosts'),
  });
  const sums = fc.record({
    kind: fc.constantFrom('forward', 'backward', 'each', 'central'),
    terms: whole(1, 3),
    quadrature: fc.constantFrom(...QUADRATURES),
    unit: fc.constantFrom(0, 1),
    filter: fc.boolean(),
    damping: fc.boolean(),
    scale: fc.constant(-1.5),
    adds: fc.boolean(),
  });
  fc.assert(fc.property(shapes, sums, fc.nat(), sweepEverywhere), { seed: 5, numRuns: 120 });
});

test('threads share out the lines without changing a bit', () => {
  const shape = { points: 150, count: 130, isAcross: true, ragged: true, rows: 'shared', ends: 'closed' };
  sweepEverywhere(shape, { ...PLAIN, terms: 3, damping: true, adds: true }, 1);
});

test.each([
  ['periodic', 'shared', { kind: 'central' }],
  ['closed', 'cell', { kind: 'backward', terms: 2, filter: true }],
  ['ghosts', 'segment', { kind: 'each', adds: true }],
])('panels of lines across a large grid change no bit, with %s ends', (ends, rows, sum) => {
  sweepEverywhere({ points: 501, count: 1067, isAcross: true, ragged: true, rows, ends }, { ...PLAIN, ...sum }, 2);
});

test('each line follows its own wind, reads its ghosts, and is left alone in a calm', () => {
  const winds = [0.7, -2, 0, 1e-3, -30];
  const segments = winds.map((_, line) => ({
    start: 2 + 14 * line,
    first: 0,
    count: 10,
    ends: [0, 9],
    degrees: [0, 0],
  }));
  const lines = {
    stride: 1,
    positions: new Float64Array(10).map((_, i) => i),
    spacing: 1,
    isPeriodic: false,
    segments,
  };
  const sweep = new LineSweep(backends.at(-1), lines, { points: 6, tension: 0, isVaried: true, hasGhosts: true });
  const exact = (x, wind) => (2 * x) / wind - 2 / wind ** 2;
  const input = new Float64Array(70).map((_, at) => ((at % 14) - 2) ** 2);
  const output = new Float64Array(70).fill(7);
  winds.forEach((wind, line) => {
    sweep.setSegmentAlpha(line, wind);
    [0, 9].forEach((x, end) => sweep.setEnd(2 * line + end, 0, x * x, [wind === 0 ? 0 : exact(x, wind)]));
  });
  sweep.apply({ ...PLAIN, kind: 'each' }, input, output);
  winds.forEach((wind, line) => {
    const expected = lines.positions.map((x) => (wind === 0 ? 7 : exact(x, wind)));
    expect(largestDifference(output.slice(2 + 14 * line, 12 + 14 * line), expected)).toBeLessThan(
      1e-14 * Math.abs(expected[9]),
    );
  });
});

test.each([
  [1, 0, [0.1739141419, 0.6329320219, 0.1931538362], 1e-10],
  [2.4, 0, [0.162, 0.6312, 0.2068], 5e-5],
  [2.4, 1, [0.157, 0.6391, 0.2038], 5e-5],
  [2.4, 1e-9, [0.162, 0.6312, 0.2068], 5e-5],
  [1e-14, 0, [11 / 60, 19 / 30, 11 / 60], 1e-14],
  [1e14, 0, [0.1, 0.6, 0.3], 1e-13],
])('at nu = %d and tension %d the linear weights are %j', (nu, tension, expected, margin) => {
  const row = new Float64Array(CELL.length);
  new CellRule({ points: 6, tension }).write(nu, row, 0);
  expect(largestDifference(row.slice(CELL.ideal, CELL.ideal + 3), expected)).toBeLessThan(margin);
});

test('the addon refuses what would take it outside an array', () => {
  const kernels = backends.at(-1);
  const plan = { stride: 1, points: 8, segments: Uint32Array.of(0, 0, 8, 0, 1), ends: 'closed', rows: 'shared' };
  expect(() => kernels.convolutionSweep({ ...plan, points: 7 })).toThrow('outside its line');
  expect(() => kernels.convolutionSweep({ ...plan, ends: 'ghosts' })).toThrow('no room');
  expect(() => kernels.convolutionSweep({ ...plan, points: 9, ends: 'periodic' })).toThrow('whole');
  expect(() => kernels.convolutionSweep({ ...plan, segments: [0, 0, 8, 0, 1] })).toThrow('Uint32Array');
  const sweep = kernels.convolutionSweep(plan);
  const arrays = [8, 8, CELL.length, 2 * END.length, LINE.length].map((length) => new Float64Array(length));
  sweep.apply(PLAIN, ...arrays);
  arrays.forEach((array, n) => expect(() => sweep.apply(PLAIN, ...arrays.with(n, array.subarray(1)))).toThrow());
  expect(() => sweep.apply(PLAIN, ...arrays.with(1, arrays[0]))).toThrow('overlaps');
  expect(() => sweep.apply({ ...PLAIN, terms: 4 }, ...arrays)).toThrow('terms');
});
