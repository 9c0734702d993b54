import fc from 'fast-check';
import { expect, test } from 'vitest';

import { layoutOf, lineStarts } from '../../dist/grids/layout.js';
import { selectKernels, supportedTargets } from '../../dist/kernels/backend.js';
import { BandedMatrix } from '../../dist/kernels/banded-matrix.js';
import { cellAt, placeOf } from '../../dist/kernels/banded-plan.js';
import { largestDifference, seededRandom } from '../support/numbers.js';
import { box } from '../support/runs.js';

const backends = [{ backend: 'reference' }, ...supportedTargets().map((simd) => ({ simd, threads: 2 }))].map(
  (options) => selectKernels(options).kernels,
);
const noise = (length, random) => new Float64Array(length).map(() => 2 * random() - 1);
const whole = (min, max) => fc.integer({ min, max });

const bytesOf = ({ buffer, byteOffset, byteLength }) => Buffer.from(buffer, byteOffset, byteLength);

/** Runs on every backend, and gives the one result that they all have to the bit. */
function everywhere(compute) {
  const [first, ...others] = backends.map(compute);
  for (const other of others) expect(bytesOf(other).equals(bytesOf(first))).toBe(true);
  return first;
}

test('a band is solved to rounding, even with zeros on its diagonal', () => {
  const property = fc.property(whole(1, 20), whole(1, 5), whole(1, 5), fc.nat(), (half, lower, upper, seed) => {
    const [size, random] = [2 * half, seededRandom(seed)];
    const inBand = (i, j) => j - i <= upper && i - j <= lower && i !== j;
    const dense = Array.from({ length: size }, (_, i) => noise(size, random).map((a, j) => (inBand(i, j) ? a : 0)));
    const given = noise(size, random);
    const solution = everywhere((kernels) => {
      const matrix = new BandedMatrix(kernels, { size, lower, upper });
      dense.forEach((row, i) => row.forEach((entry, j) => inBand(i, j) && matrix.add(i, j, entry)));
      expect(matrix.factor()).toBe(true);
      const values = given.slice();
      matrix.solve(values);
      return values;
    });
    const product = dense.map((row) => row.reduce((sum, entry, j) => sum + entry * solution[j], 0));
    expect(largestDifference(product, given)).toBeLessThan(1e-14 * Math.max(1, ...solution.map(Math.abs)));
  });
  fc.assert(property, { seed: 1, numRuns: 60 });
});

test.each([0, NaN, Infinity])('a column of %d is reported as singular', (entry) => {
  for (const kernels of backends) {
    const matrix = new BandedMatrix(kernels, { size: 3, lower: 1, upper: 1 });
    [1, entry, 1].forEach((value, k) => matrix.add(k, k, value));
    expect(matrix.factor()).toBe(false);
  }
});

const shapes = [[1], [2], [9], [7, 3], [37, 35], [5, 9, 11], [150, 130]];
const lineCases = shapes.flatMap((cells) =>
  cells.flatMap((_, axis) => [false, true].map((periodic) => ({ cells, axis, periodic }))),
);

test.each(lineCases)('compact solves hold on every line of %j', ({ cells, axis, periodic }) => {
  const [layout, random, count] = [layoutOf(box(0, 1, ...cells), 1), seededRandom(3), cells[axis]];
  const [left, right] = [noise(3 * count, random), noise(3 * count, random)];
  const faces = noise(2 * layout.planeLength, random);
  const shape = { size: count, lower: 2, upper: 2 };
  const terms = (cell) => [0, 1, 2].map((k) => [3 * cell + k, cellAt(cell + k - 1, count, periodic)]);
  const output = everywhere((kernels) => {
    const matrix = new BandedMatrix(kernels, shape);
    for (let cell = 0; cell < count; cell++) {
      for (const [at, other] of terms(cell)) {
        if (other >= 0) matrix.add(placeOf(cell, count, periodic), placeOf(other, count, periodic), left[at]);
      }
    }
    matrix.factor();
    const result = new Float64Array(faces.length);
    const systems = kernels.lineSystems({ layout, axis, fields: 2, reach: 1, periodic }, shape);
    systems.solveCompact(matrix.entries, matrix.pivots, right, faces, result);
    return result;
  });
  let [defect, size] = [0, 1];
  const along = layout.strides[axis];
  for (const start of lineStarts(layout, axis)) {
    for (let cell = 0; cell < count; cell++) {
      let sum = 0;
      for (const [at, other] of terms(cell).filter(([, other]) => other >= 0)) {
        const offset = layout.planeLength + start + other * along;
        sum += left[at] * output[offset] - right[at] * (faces[offset + along] - faces[offset]);
        size = Math.max(size, Math.abs(output[offset]));
      }
      defect = Math.max(defect, Math.abs(sum));
    }
  }
  expect(defect).toBeLessThan(1e-14 * size);
});

test.each(lineCases.slice(0, -4))('face blocks assemble to the same band on %j', ({ cells, axis, periodic }) => {
  const [layout, random] = [layoutOf(box(0, 1, ...cells), 2), seededRandom(4)];
  const [blocks, weights, diagonal] = [16, 1, 4].map((planes) => noise(planes * layout.planeLength, random));
  const shape = { size: 2 * cells.reduce((a, b) => a * b), lower: 9, upper: 9 };
  const entries = everywhere((kernels) => {
    const matrix = new BandedMatrix(kernels, shape);
    const systems = kernels.lineSystems({ layout, axis, fields: 2, reach: 2, periodic }, shape);
    systems.assemble(matrix.entries, blocks, weights, diagonal);
    return matrix.entries;
  });
  expect(entries.filter((entry) => entry !== 0).length).toBeGreaterThanOrEqual(2 * shape.size);
});

test('the binding refuses short arrays, stray pivots and bands that do not fit', () => {
  const kernels = backends.at(-1);
  const shape = { size: 4, lower: 1, upper: 1 };
  const [entries, pivots, values] = [16, 8, 4].map((length) => new Float64Array(length));
  const solver = kernels.bandedSolver(shape);
  expect(() => solver.factor(entries.subarray(1), pivots)).toThrow(/entries is too short/);
  expect(() => solver.factor(entries, pivots.subarray(1))).toThrow(/pivots is too short/);
  expect(() => solver.solve(entries, pivots, values.subarray(1))).toThrow(/values is too short/);
  expect(() => solver.solve(entries, pivots, pivots)).toThrow(/overlaps/);
  for (const stray of [-1, 4, NaN]) {
    for (const at of [0, 1]) expect(() => solver.solve(entries, pivots.with(at, stray), values)).toThrow(/pivot/);
  }
  expect(() => kernels.bandedSolver({ ...shape, size: 0 })).toThrow(RangeError);

  const lines = { layout: layoutOf(box(0, 1, 4), 1), axis: 0, fields: 1, reach: 1, periodic: false };
  const plane = () => new Float64Array(lines.layout.planeLength);
  const systems = (changes) => kernels.lineSystems({ ...lines, ...changes }, shape);
  expect(() => systems({ axis: 1 })).toThrow(/axis/);
  expect(() => systems({ periodic: true }).assemble(entries, plane(), plane())).toThrow(/does not fit/);
  expect(() => systems().assemble(entries, plane(), plane())).toThrow(/blocks is too short/);
  expect(() => systems().solveCompact(entries, pivots, values, plane(), plane())).toThrow(/right is too short/);
  expect(() => systems().solveCompact(entries, pivots, plane(), plane(), values)).toThrow(/output is too short/);
});

test('the faces entry checks its axis and the room for further planes', () => {
  const layout = layoutOf(box(0, 1, 4), 1);
  const planes = (count) => new Float64Array(count * layout.planeLength);
  const faceFlux = { method: 'split-jacobians', projection: 'roe' };
  const plan = { layout, inverseSpacing: [4], physics: { law: 'burgers' }, faceFlux, positivity: false };
  const sweep = backends.at(-1).fluxSweep(plan);
  const input = planes(1).fill(-2);
  const stage = { input, base: input, start: input, output: planes(4), ranges: [0], speeds: [2] };
  expect(() => sweep.faces({ ...stage, output: planes(3) }, 0)).toThrow(/output is too short/);
  expect(() => sweep.faces(stage, 1)).toThrow(/axis/);
  expect(() => sweep.stage(stage)).toThrow(/cannot make a stage/);
  sweep.faces(stage, 0);
  expect([1, 2, 3].map((plane) => stage.output[plane * layout.planeLength + layout.origin + 4])).toEqual([0, -2, 2]);
});
