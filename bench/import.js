// The time to import the package, each in a fresh process.
import { execFileSync } from 'node:child_process';

import { printTable } from './timing.js';

const SCRIPT = "const start = performance.now(); await import('sharpwave'); console.log(performance.now() - start);";
const once = () =>
  execFileSync(process.execPath, ['--input-type=module', '-e', SCRIPT], { cwd: new URL('..', import.meta.url) });
const times = Array.from({ length: 11 }, () => Number(once())).sort((a, b) => a - b);
printTable(['', 'least ms', 'median ms'], [["import 'sharpwave'", times[0].toFixed(0), times[5].toFixed(0)]]);
