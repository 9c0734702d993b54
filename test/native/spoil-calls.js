// Makes spoilt calls of the addon, in a process of its own, since the failure is a crash. Each is named on standard
// output before it is made, and the last line counts them. The arguments are the first seed and the number of seeds.
import { writeSync } from 'node:fs';

import { seededRandom } from '../support/numbers.js';
import { copyOf, labelOf, labelsOf, perform } from './calls.js';
import { addon, realCalls } from './corpus.js';
import { mutate, placesIn } from './mutations.js';

const [firstSeed, seeds] = process.argv.slice(2).map(Number);
const calls = await realCalls(11);
const tally = Object.fromEntries(labelsOf(addon).map((label) => [label, { accepted: 0, refused: 0 }]));

function isAccepted(call) {
  try {
    perform(addon, call);
  } catch (error) {
    if (!(error instanceof TypeError || error instanceof RangeError)) throw error;
    tally[labelOf(call)].refused++;
    return false;
  }
  tally[labelOf(call)].accepted++;
  return true;
}

/** Bisects for the shortest that the addon takes of each array, so that a sanitizer sees if that is too short. */
function shortenArrays(original) {
  placesIn(original).forEach(({ value, kind }, index) => {
    if (!ArrayBuffer.isView(value)) return;
    writeSync(1, `${original.title}, with ${kind} cut short\n`);
    for (let [refused, taken, length] = [-1, value.length, value.length - 1]; length > refused;) {
      const call = copyOf(original);
      const { owner, key } = placesIn(call)[index];
      owner[key] = value.slice(0, length);
      if (isAccepted(call)) taken = length;
      else refused = length;
      length = Math.floor((refused + taken) / 2);
    }
  });
}

const groupBy = (items, keyOf, valueOf = (item) => item) =>
  items.reduce((groups, item) => {
    if (!groups.has(keyOf(item))) groups.set(keyOf(item), []);
    groups.get(keyOf(item)).push(valueOf(item));
    return groups;
  }, new Map());
const byFunction = [...groupBy(calls, labelOf).values()];
const valuesByKind = groupBy(
  calls.flatMap(placesIn),
  ({ kind }) => kind,
  ({ value }) => value,
);

if (firstSeed === 0) calls.forEach(shortenArrays);
for (let seed = firstSeed; seed < firstSeed + seeds; seed++) {
  const random = seededRandom(Math.imul(seed, 0x9e3779b1) ^ (seed >>> 3));
  // Every other seed goes by call, which favours the functions that have many kinds of plan.
  const choices = seed % 2 ? calls : byFunction[(seed / 2) % byFunction.length];
  const call = copyOf(choices[Math.floor(random() * choices.length)]);
  do mutate(call, valuesByKind, random);
  while (random() < 0.4);
  writeSync(1, `${call.title}, seed ${seed}\n`);
  isAccepted(call);
}
writeSync(1, `${JSON.stringify(tally)}\n`);
