import { spawn } from 'node:child_process';
import { mkdirSync, mkdtempSync, rmSync, symlinkSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';

import { onTestFinished } from 'vitest';

export const root = fileURLToPath(new URL('../..', import.meta.url));
export const command = join(root, 'bin', 'sharpwave.js');

// A short process spends half its time in optimising the WebAssembly of HDF5 and the rasteriser, and then exits.
const UNOPTIMISED_WASM = ['--no-wasm-tier-up', '--no-wasm-dynamic-tiering'];

export function execute(program, given, options = {}) {
  const args = program === process.execPath ? [...UNOPTIMISED_WASM, ...given] : given;
  return new Promise((resolve, reject) => {
    const child = spawn(program, args, { stdio: ['ignore', 'pipe', 'pipe'], ...options });
    const output = { stdout: '', stderr: '' };
    for (const name of ['stdout', 'stderr']) child[name].on('data', (chunk) => (output[name] += chunk));
    child.on('error', reject).on('close', (status, signal) => resolve({ status, signal, ...output }));
  });
}

export const sharpwave = (args, options) => execute(process.execPath, [command, ...args], options);
export const script = (source, options) => execute(process.execPath, ['--input-type=module', '-e', source], options);

/** A folder that lasts for one test, from which `import 'sharpwave'` finds this package. */
export function projectFolder() {
  const folder = mkdtempSync(join(tmpdir(), 'sharpwave-'));
  onTestFinished(() => rmSync(folder, { recursive: true, force: true }));
  mkdirSync(join(folder, 'node_modules'));
  symlinkSync(root, join(folder, 'node_modules', 'sharpwave'), 'junction');
  return folder;
}

/** The nearest to a full disk that needs no privileges: a write fails once it takes a file beyond `bytes`. */
export function withSmallFiles(args, bytes, options) {
  return execute(
    'sh',
    ['-c', `ulimit -f ${bytes / 512} && exec "$@"`, 'sh', process.execPath, ...UNOPTIMISED_WASM, ...args],
    options,
  );
}

export const scriptWithSmallFiles = (source, bytes, options) =>
  withSmallFiles(['--input-type=module', '-e', source], bytes, options);
