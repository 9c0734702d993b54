// Whole steps of every family through the public interface, and the time that they spend in each kernel.
// Arguments choose cases by name. With --full, each also runs on every backend and at three sizes.
import { parseArgs } from 'node:util';

import { supportedTargets } from '../dist/kernels/backend.js';
import { messagesOf } from './child.js';
import { CASES } from './steps/cases.js';
import { KERNELS } from './steps/kernel-clock.js';
import { printTable } from './timing.js';

const { values, positionals } = parseArgs({ options: { full: { type: 'boolean' } }, allowPositionals: true });
const names = positionals.length > 0 ? positionals : Object.keys(CASES);
if (!names.every((name) => Object.hasOwn(CASES, name))) {
  console.error(`Choose from: ${Object.keys(CASES).join(', ')}.`);
  process.exit(2);
}

const results = [];
for (const name of names) {
  const [figures] = await messagesOf('steps/measure.js', [name, values.full ? 'full' : 'quick']);
  if (figures) results.push({ name, ...figures });
}

const rounded = (value) => (value < 100 ? value.toPrecision(3) : value.toFixed(0));
const percent = (share) => (100 * share).toFixed(0);
const sum = (numbers) => numbers.reduce((total, number) => total + number, 0);

console.log('Nanoseconds per point and stage');
printTable(
  ['', 'points', 'stages', 'one thread', 'two threads', 'speed-up', '% TypeScript', 'peak bytes per point'],
  results.map(({ name, points, one, two, kernelShares, bytesPerPoint }) => [
    name,
    points,
    CASES[name].stages ?? 1,
    rounded(one),
    rounded(two),
    (one / two).toFixed(2),
    percent(1 - sum(Object.values(kernelShares))),
    bytesPerPoint.toFixed(0),
  ]),
);

if (values.full) {
  console.log('\nThe same on one thread, by size and by backend. The reference runs on the small grid.');
  printTable(
    ['', 'small', 'large', 'ten times', 'reference', ...supportedTargets()],
    results.map(({ name, small, large, tenfold, reference, targets }) => [
      name,
      ...[small, large, tenfold, reference, ...targets].map(rounded),
    ]),
  );
}

console.log('\nEach kernel, in the first case that calls it');
const callers = KERNELS.map((kernel) => [kernel, results.find(({ kernelShares }) => kernel in kernelShares)]);
printTable(
  ['kernel', 'case', 'ns', '% of the step'],
  callers
    .filter(([, result]) => result)
    .map(([kernel, { name, one, kernelShares }]) => [
      kernel,
      name,
      rounded(one * kernelShares[kernel]),
      percent(kernelShares[kernel]),
    ]),
);
const idle = callers.filter(([, result]) => !result).map(([kernel]) => kernel);
if (positionals.length === 0 && idle.length > 0) throw new Error(`No case calls ${idle.join(', ')}.`);
