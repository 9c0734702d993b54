// For property tests of parsers: whatever the input, the outcome is sound or is a refusal of ours.
import fc from 'fast-check';
import { SharpwaveError } from 'sharpwave';

const WORDS = [
  ...['', '0', '1', '-1', '0.5', '99999999999', '1e308', '1e999', '5e-324', 'NaN', 'null', 'true', '__proto__'],
  ...['-', '.', ',', ';', ':', '=', ' ', '\t', '\n', '\r', '\0', '"', '[', ']', '{', '}', '#', '*', 'e', 'x', 'é'],
];

/** The bytes of one of these sound inputs, after a few cuts, insertions and replacements. */
export function spoilt(...originals) {
  const inserted = fc.oneof(
    { weight: 5, arbitrary: fc.constantFrom(...WORDS).map((word) => Buffer.from(word)) },
    { weight: 1, arbitrary: fc.uint8Array({ maxLength: 8 }) },
  );
  // Headers say how to read the rest, so the start gets more than its share.
  const place = fc.oneof(fc.nat(15), fc.noBias(fc.nat(2 ** 20)), fc.noBias(fc.nat(2 ** 20)));
  const edit = fc.tuple(place, fc.constantFrom(0, 0, 1, 1, 2, 4, 9, Infinity), inserted);
  const apply = (bytes, [where, removed, added]) => {
    const at = where % (bytes.length + 1);
    return Buffer.concat([bytes.subarray(0, at), added, bytes.subarray(at + removed)]);
  };
  // Hardly any edit leaves a short input sound, so a few get none.
  const edits = fc.oneof(
    { weight: 19, arbitrary: fc.array(edit, { minLength: 1, maxLength: 3 }) },
    { weight: 1, arbitrary: fc.constant([]) },
  );
  return fc
    .tuple(fc.constantFrom(...originals), edits)
    .map(([original, chosen]) => chosen.reduce(apply, Buffer.from(original)));
}

/** `check` parses an input and asserts what must hold of the result. Some inputs must pass, and some be refused. */
export async function expectSoundOrRefused(inputs, check, Refusal = SharpwaveError) {
  const outcomes = new Set();
  const property = fc.asyncProperty(inputs, async (input) => {
    try {
      await check(input);
      outcomes.add('sound');
    } catch (error) {
      if (!(error instanceof Refusal)) throw error;
      outcomes.add('refused');
    }
  });
  await fc.assert(property, { seed: 1, numRuns: Number(process.env.PARSER_RUNS ?? 200) });
  if (outcomes.size < 2) throw new Error(`Every input was ${[...outcomes]}.`);
}
