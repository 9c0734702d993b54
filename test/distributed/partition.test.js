// What distributed runs rest on, as far as it can be checked without MPI. The rest is in interop/mpi.test.js.
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';

import { SOLO } from '../../dist/core/team.js';
import { cutsFor } from '../../dist/distributed/decomposition.js';
import { blockCount, rangesOf } from '../../dist/grids/partition.js';
import { copyingOverlap } from '../../dist/io/snapshot/regions.js';
import { ExactSum } from '../../dist/math/exact-sum.js';
import { expectRefusal } from '../support/runs.js';

describe('an exact sum', () => {
  function sumOf(terms, team = SOLO) {
    const sum = new ExactSum();
    for (const term of terms) sum.add(term);
    return sum.over(team);
  }
  const finite = fc.double({ noNaN: true, noDefaultInfinity: true });

  test('rounds as one addition does, whatever else cancels', () => {
    const property = fc.property(finite, finite, fc.array(finite), (a, b, others) => {
      expect(sumOf([...others, a, ...others.map((term) => -term), b])).toBe(a + b + 0);
    });
    fc.assert(property, { seed: 1 });
  });

  test.each([
    [[1, 2 ** -53], 1],
    [[1, 2 ** -53, 2 ** -900], 1 + 2 ** -52],
    [[Number.MIN_VALUE, Number.MIN_VALUE], 2 * Number.MIN_VALUE],
    [[1, Infinity], Infinity],
    [[Infinity, -Infinity], NaN],
    [[], 0],
  ])('of %s is %s', (terms, sum) => expect(sumOf(terms)).toBe(sum));

  test('stays exact over millions of terms', () => {
    expect(sumOf(new Float64Array(2 ** 22).fill(2 - 2 ** -52))).toBe(2 ** 23 - 2 ** -30);
  });

  test('is the same when two ranks share the terms', () => {
    const property = fc.property(fc.array(finite), fc.array(finite), (own, others) => {
      let sent;
      sumOf(others, { size: 2, sum: (counts) => (sent = counts) });
      const team = { size: 2, sum: (counts) => counts.map((count, n) => count + sent[n]) };
      expect(sumOf(own, team)).toBe(sumOf([...others, ...own]));
    });
    fc.assert(property, { seed: 1 });
  });
});

test.each([
  [[1024, 1024], 2, [1, 2]],
  [[1024, 1024], 16, [4, 4]],
  [[4000, 100], 8, [8, 1]],
  [[1000, 1000, 1000], 1000, [10, 10, 10]],
  [[5, 100], 7, [1, 7]],
])('%j cells on %i ranks are cut into %j blocks of nearly one size', (cells, ranks, blocks) => {
  const cuts = cutsFor(cells, ranks);
  expect(cuts.map(({ length }) => length - 1)).toEqual(blocks);
  cuts.forEach((edges, axis) => {
    expect([edges[0], edges.at(-1)]).toEqual([0, cells[axis]]);
    const widths = edges.slice(1).map((edge, n) => edge - edges[n]);
    expect(Math.max(...widths) - Math.min(...widths)).toBeLessThanOrEqual(1);
  });
});

test('a number of ranks that fits no axis is refused', async () => {
  await expectRefusal(() => cutsFor([6, 6], 7), 'INCOMPATIBLE', /6 x 6 cells of space cannot be cut into 7 blocks/);
});

test('pieces fill the blocks of any other partition, in slabs of any length', () => {
  const cells = [7, 5, 6];
  const indicesIn = (region) =>
    region.reduceRight(
      (indices, { first, cells: count }, axis) =>
        indices.flatMap((index) => Array.from({ length: count }, (_, n) => index * cells[axis] + first + n)),
      [0],
    );
  const blocksOf = (cuts) => Array.from({ length: blockCount(cuts) }, (_, block) => rangesOf(cuts, block));
  const ranks = fc.integer({ min: 1, max: 10 });
  const property = fc.property(ranks, ranks, fc.integer({ min: 1, max: 50 }), (writers, readers, slab) => {
    for (const target of blocksOf(cutsFor(cells, readers))) {
      const filled = [];
      for (const source of blocksOf(cutsFor(cells, writers))) {
        const visit = copyingOverlap(source, target, (at, part) =>
          part.forEach((value, n) => (filled[at + n] = value)),
        );
        const values = Float64Array.from(indicesIn(source));
        for (let start = 0; start < values.length; start += slab) visit(start, values.subarray(start, start + slab));
      }
      expect(filled).toEqual(indicesIn(target));
    }
  });
  fc.assert(property, { seed: 1, numRuns: 30 });
});
