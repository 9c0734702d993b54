// Writes real calls of the kernels, and what this build makes of them, to the file that is named.
import { writeFileSync } from 'node:fs';
import { Serializer } from 'node:v8';

import { digestAfter } from './calls.js';
import { addon, realCalls } from './corpus.js';

const calls = [];
for (const length of [12, 17, 31]) calls.push(...(await realCalls(length)));
// Its result depends on where the array lies.
const repeatable = calls.filter(({ name }) => name !== 'doublesToAlignment');

// Unlike v8.serialize, this keeps an array that is given twice as one.
const serializer = new Serializer();
serializer.writeHeader();
serializer.writeValue(repeatable.map((call) => ({ ...call, digest: digestAfter(addon, call) })));
writeFileSync(process.argv[2], serializer.releaseBuffer());
