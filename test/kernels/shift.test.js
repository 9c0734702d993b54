import fc from 'fast-check';
import { expect, test } from 'vitest';

import { selectKernels, supportedTargets } from '../../dist/kernels/backend.js';
import { latticeWith, lineNumbering } from '../../dist/kernels/shift-plan.js';
import { centralTables } from '../../dist/math/central-candidates.js';
import { seededRandom } from '../support/numbers.js';

const reference = selectKernels({ backend: 'reference' }).kernels;
const natives = supportedTargets().flatMap((simd) =>
  [1, 3].map((threads) => selectKernels({ backend: 'native', simd, threads }).kernels),
);

const central = (radius, weights) => ({ kind: 'central', weights, ...centralTables(radius, weights === 'linear') });
const trigonometric = {
  kind: 'trigonometric',
  linearWeights: [0.1, 0.6, 0.3],
  faceValues: [
    [0.3, -1.2],
    [-0.2, 0.3],
    [0.8, -0.2],
  ],
};
const METHODS = [
  ...['z', 'jiang-shu', 'linear'].flatMap((weights) => [
    { kind: 'weno', weights },
    ...[1, 2, 3].map((radius) => central(radius, weights)),
  ]),
  ...['z', 'jiang-shu'].map((weights) => ({ ...trigonometric, weights })),
  { kind: 'parabola' },
  { kind: 'slope', steepness: 1.5 },
  ...[2, 3].map((radius) => ({ kind: 'pointwise', radius })),
];

const endPairs = (...ends) =>
  fc.oneof(fc.constant(['periodic', 'periodic']), fc.tuple(fc.constantFrom(...ends), fc.constantFrom(...ends)));
const settings = {
  counts: fc.tuple(
    fc.integer({ min: 1, max: 27 }),
    fc.integer({ min: 1, max: 11 }),
    fc.integer({ min: 1, max: 4 }),
    fc.integer({ min: 1, max: 3 }),
  ),
  reach: fc.constantFrom(0.9, 3, 70, 1e13),
  bounds: fc.constantFrom([-Infinity, Infinity], [0, Infinity], [0, 0.5], [-Infinity, 0.5]),
  accumulates: fc.boolean(),
  isInPlace: fc.boolean(),
  seed: fc.integer(),
};

/** Rough data from 0 to 1, with runs of both, and a speed of its own for every line or plane. */
function outcome(kernels, { counts, method, axes, reach, bounds, accumulates, isInPlace, seed }) {
  const random = seededRandom(seed);
  const rough = (length) => new Float64Array(length).map(() => Math.max(0, Math.min(1.6 * random() - 0.3, 1)));
  const lattice = latticeWith(counts, counts[0] + 3);
  const input = rough(lattice.strides[3] * counts[3]);
  const output = isInPlace && !axes[0].ends.includes('mirror') ? input : rough(input.length);
  const { strides, lines } = lineNumbering(lattice, axes[0].axis);
  const limited = kernels
    .shifter({ lattice, method, axes: axes.map((axis) => ({ ...axis, mirrorAxis: 3, speedStrides: strides })) })
    .shift({
      input,
      output,
      speeds: axes.map(() => new Float64Array(lines).map(() => 2 * random() - 1)),
      cellsPerSpeed: axes.map(() => reach),
      ghosts: [rough(lines), rough(3 * lines)],
      weight: accumulates ? -0.7 : 1,
      accumulates,
      unit: 2,
      lower: bounds[0],
      upper: bounds[1],
      epsilon: 1e-6,
    });
  return { limited, values: Buffer.from(output.map((value) => value + 0).buffer).toString('base64') };
}

function expectSameEverywhere(setting) {
  const expected = outcome(reference, setting);
  for (const kernels of natives) expect(outcome(kernels, setting), JSON.stringify(kernels.info)).toEqual(expected);
}

test('a shift of lines gives the same bits and counts on every backend', () => {
  const axis = fc.record({ axis: fc.integer({ min: 0, max: 2 }), ends: endPairs('copy', 'zero', 'given', 'mirror') });
  const setting = fc.record({ ...settings, method: fc.constantFrom(...METHODS), axes: fc.tuple(axis) });
  fc.assert(fc.property(setting, expectSameEverywhere), { seed: 1, numRuns: 400 });
});

test('so does a shift of planes', () => {
  const ends = endPairs('copy', 'zero');
  const axes = fc
    .tuple(fc.constantFrom(0, 1, 2), ends, ends)
    .map(([axis, ...pairs]) => pairs.map((pair, d) => ({ axis: axis + d, ends: pair })));
  const setting = fc.record({
    ...settings,
    method: fc.constantFrom(central(1, 'linear'), central(1, 'jiang-shu')),
    axes,
  });
  fc.assert(fc.property(setting, expectSameEverywhere), { seed: 2, numRuns: 100 });
});

test.each([0, 1])('and a shift along axis %i that threads share', (axis) => {
  const axes = [{ axis, ends: ['periodic', 'periodic'] }];
  expectSameEverywhere({
    counts: [203, 131, 1, 1],
    method: METHODS[0],
    axes,
    reach: 3,
    bounds: [0, 0.5],
    isInPlace: true,
    accumulates: false,
    seed: 3,
  });
});

test.each([[[13, 7]], [[201, 150]], [[9, 5, 30, 31]]])(
  'moments and extrema on %j are the same everywhere',
  (counts) => {
    const random = seededRandom(4);
    const lattice = latticeWith(counts, counts[0] + 1);
    const dimensions = counts.length / 2;
    const [points, velocities] = [counts.slice(0, dimensions), counts.slice(dimensions)].map((part) =>
      part.reduce((a, b) => a * b),
    );
    const values = new Float64Array(lattice.strides[3] * lattice.counts[3]).map(() => random() - 0.5);
    const weights = new Float64Array(2 * velocities).map(random);
    const results = [reference, ...natives].map((kernels) => {
      const [sums, range, spoilt] = [2 * points, 2, 2].map((length) => new Float64Array(length));
      kernels.latticeSums(lattice).moments(dimensions, values, weights, sums);
      kernels.latticeSums(lattice).extrema(values, range);
      kernels.latticeSums(lattice).extrema(values.with(-2, Infinity), spoilt);
      expect([...spoilt]).toEqual([NaN, NaN]);
      return [...sums, ...range];
    });
    for (const result of results) expect(result).toEqual(results[0]);
  },
);

test('the addon refuses arrays that are too short or overlap', () => {
  const lattice = latticeWith([8, 4]);
  const plan = (ends) => ({
    lattice,
    method: METHODS[0],
    axes: [{ axis: 0, ends, mirrorAxis: 1, speedStrides: [0, 1, 0, 0] }],
  });
  const [input, speeds] = [new Float64Array(40), [new Float64Array(4)]];
  const shift = {
    input,
    output: input,
    speeds,
    cellsPerSpeed: [1],
    ghosts: [],
    weight: 1,
    accumulates: false,
    unit: 1,
    lower: 0,
    upper: 1,
    epsilon: 1,
  };
  const attempt = (ends, change) => () => natives[0].shifter(plan(ends)).shift({ ...shift, ...change });
  expect(attempt(['copy', 'copy'], { output: new Float64Array(31) })).toThrow(/output is too short/);
  expect(attempt(['copy', 'copy'], { output: input.subarray(1) })).toThrow(/overlaps/);
  expect(attempt(['copy', 'copy'], { speeds: [new Float64Array(3)] })).toThrow(/speeds is too short/);
  expect(attempt(['copy', 'given'], { ghosts: [undefined, new Float64Array(3)] })).toThrow(/ghosts is too short/);
  expect(attempt(['mirror', 'copy'], {})).toThrow(/overlaps/);
  expect(attempt(['periodic', 'copy'], {})).toThrow(/only one end/);
});
