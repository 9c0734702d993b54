// Runs the benchmarks that are named as arguments, or else the quick ones. Each gets a process of its own.
import { spawnSync } from 'node:child_process';
import { cpus } from 'node:os';
import { fileURLToPath } from 'node:url';

const QUICK = ['stage', 'memory', 'import'];
const ALL = [
  ...QUICK,
  'schemes',
  'viscous',
  'hamilton-jacobi',
  'convolution',
  'pade',
  'deconvolution',
  'transpose',
  'large-steps',
  'vlasov',
  'vlasov-memory',
  'bgk',
  'treecode',
  'sweep',
  'implicit',
  'navier-stokes',
  'snapshot',
  'mesh',
];

const names = process.argv.length > 2 ? process.argv.slice(2) : QUICK;
if (!names.every((name) => ALL.includes(name))) {
  console.error(`Choose from: ${ALL.join(', ')}.`);
  process.exit(2);
}
console.log(`${cpus()[0].model}, ${cpus().length} processors, Node ${process.versions.node}`);
for (const name of names) {
  console.log();
  const { status } = spawnSync(process.execPath, [fileURLToPath(new URL(`${name}.js`, import.meta.url))], {
    stdio: 'inherit',
  });
  if (status !== 0) process.exitCode = 1;
}
