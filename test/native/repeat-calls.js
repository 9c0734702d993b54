// Makes the calls in a file of record-calls.js with the addon that is named next, and fails if any bit differs.
import { readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { Deserializer } from 'node:v8';

import { digestAfter } from './calls.js';

const deserializer = new Deserializer(readFileSync(process.argv[2]));
deserializer.readHeader();
const calls = deserializer.readValue();
const addon = createRequire(import.meta.url)(process.argv[3]);

const different = calls.filter((call) => digestAfter(addon, call) !== call.digest);
for (const { title } of different) console.error(`Other bits: ${title}`);
console.log(`On ${process.arch}, ${calls.length - different.length} of ${calls.length} calls give the same bits.`);
process.exitCode = different.length > 0 ? 1 : 0;
