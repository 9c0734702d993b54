import fc from 'fast-check';
import { expect, test } from 'vitest';

import { interiorOf, layoutOf } from '../../dist/grids/layout.js';
import { selectKernels, supportedTargets } from '../../dist/kernels/backend.js';
import { OPERATIONS, REGISTER, SCALAR } from '../../dist/kernels/row-program-plan.js';
import { seededRandom } from '../support/numbers.js';
import { box } from '../support/runs.js';

const reference = selectKernels({ backend: 'reference' }).kernels;
const natives = supportedTargets().flatMap((simd) =>
  [1, 3].map((threads) => selectKernels({ backend: 'native', simd, threads }).kernels),
);

const [COPY, STORE, TALLY, SOLVE] = ['copy', 'store', 'tally', 'solve'].map((name) => OPERATIONS.indexOf(name));
const REGISTERS = [REGISTER, 0, REGISTER, 1, REGISTER, 2];

/** Applies every operation to a scalar, to registers and to neighbours, and keeps each result in a plane. */
function expectSameEverywhere({ counts, seed }) {
  const random = seededRandom(seed);
  const pick = (count) => Math.floor(count * random());
  const layout = layoutOf(box(0, 1, ...counts), 1);
  const places = [...REGISTERS, SCALAR, 3, 0, -1, 0, 0, 0, layout.strides[counts.length - 1]];
  const sources = places.length / 2;
  const instructions = [0, 1, 2].flatMap((register) => [COPY, register, 4 + register, 0, 0, 0]);
  for (let operation = 0; operation < STORE; operation++) {
    const target = pick(3);
    instructions.push(operation, target, ...[0, 1, 2, 3].map(() => pick(sources)));
    instructions.push(STORE, 0, target, sources + operation, 0, 0, TALLY, 0, target, 0, 0, 0);
    places.push(1, operation * layout.planeLength);
  }
  // Few values, so that there are ties and zero divisors.
  const input = new Float64Array(layout.planeLength).map(() => (pick(7) - 2) / 3);
  const [expected, ...others] = [reference, ...natives].map((kernels) => {
    const output = new Float64Array(STORE * layout.planeLength).fill(7);
    const program = kernels.rowProgram({ layout, box: interiorOf(layout), instructions, places, registers: 3 });
    return { tally: program.run(Float64Array.of(0, 0, 0, 2), input, output), output };
  });
  for (const { tally, output } of others) {
    expect(tally).toBe(expected.tally);
    expect(output.findIndex((value, n) => !Object.is(value, expected.output[n]))).toBe(-1);
  }
}

test('every target agrees with the twin, at lengths around those of a vector and of a register', () => {
  const length = fc.oneof(fc.integer({ min: 1, max: 18 }), fc.integer({ min: 94, max: 99 }));
  const across = fc.array(fc.integer({ min: 1, max: 3 }), { maxLength: 2 });
  const counts = fc.tuple(length, across).map(([first, others]) => [first, ...others]);
  fc.assert(fc.property(fc.record({ counts, seed: fc.nat() }), expectSameEverywhere), { seed: 1, numRuns: 40 });
});

test.each([[[12001]], [[301, 43]]])('and on %j cells, which threads share', (counts) =>
  expectSameEverywhere({ counts, seed: 2 }),
);

const layout = layoutOf(box(0, 1, 10, 4), 1);
const plane = (length = layout.planeLength) => new Float64Array(length);
const plan = {
  ...{ layout, box: interiorOf(layout), registers: 3 },
  ...{ places: [REGISTER, 0, SCALAR, 3, 0, 0], instructions: [STORE, 0, 1, 2, 0, 0] },
};

test.each([
  [{ places: [REGISTER, 3] }, /a place must be/],
  [{ places: [0, -layout.origin - 1] }, /a place must be/],
  [{ places: [8, 0] }, /an array must be/],
  [{ instructions: [COPY, 3, 0, 0, 0, 0] }, /a target must be/],
  [{ instructions: [COPY, 0, 3, 0, 0, 0] }, /an operand must be/],
  [{ instructions: [SOLVE, 0, 0, 0, 0, 0] }, /an operation must be/],
  [{ instructions: [STORE, 0, 0, 1, 0, 0] }, /only an array/],
  [{ box: { from: [0, 0, 0], to: [12, 4, 1] } }, /to must be/],
])('the addon refuses a program with %j', (change, message) => {
  expect(() => natives[0].rowProgram({ ...plan, ...change })).toThrow(message);
});

test('the addon refuses arrays that are short, missing or of another type', () => {
  const program = natives[0].rowProgram(plan);
  expect(() => program.run(plane(3), plane())).toThrow(/scalars is too short/);
  expect(() => program.run(plane(4), plane(layout.origin + 30))).toThrow(/too short/);
  expect(() => program.run(plane(4))).toThrow(/Float64Array/);
  expect(() => program.run(plane(4), new Float32Array(1e4))).toThrow(/Float64Array/);
});
