// Compiles the addon and puts it where src/kernels/native/addon.ts looks for it.
import { spawnSync } from 'node:child_process';
import { copyFileSync, existsSync, mkdirSync, renameSync } from 'node:fs';
import { createRequire } from 'node:module';
import { dirname, join } from 'node:path';
import { fileURLToPath } from 'node:url';

export const root = fileURLToPath(new URL('..', import.meta.url));
export const binary = join(root, 'prebuilds', `${process.platform}-${process.arch}`, 'sharpwave.node');

/** Tried in another process, because a binary for another C library may crash on loading. */
export function addonLoads() {
  return existsSync(binary) && spawnSync(process.execPath, ['-e', 'require(process.argv[1])', binary]).status === 0;
}

function nodeGyp() {
  try {
    return createRequire(import.meta.url).resolve('node-gyp/bin/node-gyp.js');
  } catch {
    // Users get the copy that comes with their package manager.
    return process.env.npm_config_node_gyp;
  }
}

/** Builds the binding.gyp of a folder, and returns whether it succeeded. The compiler's messages go to standard error. */
export function runNodeGyp(cwd, { flags = [], env } = {}) {
  const options = ['--jobs=max', '--loglevel=error', ...flags];
  // Most installations of Node include its headers, which saves downloading them.
  const prefix = dirname(dirname(process.execPath));
  if (existsSync(join(prefix, 'include', 'node', 'node_api.h'))) options.push(`--nodedir=${prefix}`);

  const script = nodeGyp();
  const [command, ...leading] = script ? [process.execPath, script] : ['node-gyp'];
  const { status } = spawnSync(command, [...leading, 'configure', 'build', ...options], {
    cwd,
    env,
    stdio: ['ignore', 'ignore', 'inherit'],
  });
  return status === 0;
}

export function compileAddon() {
  if (!runNodeGyp(root)) return false;

  // Renamed into place: overwriting a loaded binary would crash the processes that use it.
  mkdirSync(dirname(binary), { recursive: true });
  copyFileSync(join(root, 'build', 'Release', 'sharpwave.node'), `${binary}.new`);
  renameSync(`${binary}.new`, binary);
  return true;
}
