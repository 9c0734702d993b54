// npm run bench -- [benchmark [its arguments] | all] [--json FILE]
// Each benchmark is a script of this folder, and gets a process of its own.
import { readdirSync, writeFileSync } from 'node:fs';
import { cpus } from 'node:os';

import { backendInfo } from 'sharpwave';

import { messagesOf } from './child.js';

const HELPERS = ['index', 'child', 'timing'];
const BENCHMARKS = readdirSync(new URL('.', import.meta.url))
  .filter((file) => file.endsWith('.js'))
  .map((file) => file.slice(0, -'.js'.length))
  .filter((name) => !HELPERS.includes(name));

const words = process.argv.slice(2);
const [flag, jsonPath] = words.includes('--json') ? words.splice(words.indexOf('--json'), 2) : [];
if (words.length === 0 || words[0].startsWith('-')) words.unshift('steps');
const [choice, ...args] = words;
if (!(choice === 'all' || BENCHMARKS.includes(choice)) || (flag && !jsonPath)) {
  console.error(`Usage: npm run bench -- [all | ${BENCHMARKS.join(' | ')}] [--json FILE]`);
  process.exit(2);
}

const machine = {
  processor: cpus()[0].model,
  processors: cpus().length,
  simd: backendInfo().simd,
  node: process.versions.node,
};
console.log(`${machine.processor}, ${machine.processors} processors, ${machine.simd}, Node ${machine.node}`);
const tables = {};
for (const name of choice === 'all' ? BENCHMARKS : [choice]) {
  console.log();
  tables[name] = await messagesOf(`${name}.js`, choice === 'all' && name === 'steps' ? ['--full'] : args);
  if (jsonPath) writeFileSync(jsonPath, `${JSON.stringify({ machine, tables }, undefined, 2)}\n`);
}
