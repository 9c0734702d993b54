// Brings a clone up to date, from nothing if need be: packages, the addon, dist/, then lib/.
import { spawnSync } from 'node:child_process';
import { existsSync, readdirSync, readFileSync, statSync } from 'node:fs';
import { join } from 'node:path';

import { addonLoads, binary, compileAddon, root } from './addon.js';

// Standard output stays clean, because `npm pack` prints its result there.
function run(command, args, options) {
  const { status } = spawnSync(command, args, { cwd: root, stdio: ['ignore', 2, 2], ...options });
  if (status !== 0) process.exit(status ?? 1);
}

function packagesAreMissing() {
  const { dependencies, devDependencies } = JSON.parse(readFileSync(join(root, 'package.json'), 'utf8'));
  const names = Object.keys({ ...dependencies, ...devDependencies });
  return names.some((name) => !existsSync(join(root, 'node_modules', name)));
}

function addonIsStale() {
  if (!addonLoads()) return true;
  const sources = [
    'binding.gyp',
    ...readdirSync(join(root, 'native'), { recursive: true }).map((f) => join('native', f)),
  ];
  return sources.some((file) => statSync(join(root, file)).mtimeMs > statSync(binary).mtimeMs);
}

if (packagesAreMissing()) {
  console.error('Installing packages');
  run('npm', ['ci', '--ignore-scripts', '--include=dev'], { shell: process.platform === 'win32' });
}
if (addonIsStale()) {
  console.error('Compiling the native kernels');
  if (!compileAddon()) {
    console.error('The native kernels did not compile. They need g++ or clang++ for C++17, make and Python 3.');
    process.exit(1);
  }
}
run(process.execPath, [join(root, 'node_modules', 'typescript', 'bin', 'tsc')]);

const { bundle } = await import('./bundle.js');
await bundle();
