// Compiles native/mpi against the system's MPI.
import { spawnSync } from 'node:child_process';
import { copyFileSync, existsSync, mkdtempSync, rmSync } from 'node:fs';
import { createRequire } from 'node:module';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';

import { SharpwaveError } from '../core/errors.js';
import { packageRoot } from '../core/package-root.js';
import { changing, writeAtomically } from '../io/files.js';
import { MPI_ADDON_PATH, MPI_PREREQUISITES } from './addon.js';

function locate(path: string): string {
  try {
    return createRequire(import.meta.url).resolve(path);
  } catch (error) {
    const name = path.split('/')[0];
    const message = `The package ${name}, which builds the MPI addon, is not installed. Run \`npm install ${name}\`.`;
    throw new SharpwaveError('NATIVE_UNAVAILABLE', message, { cause: error });
  }
}

function compile(folder: string, compiler: string | undefined): void {
  const nodeHeaders = join(dirname(dirname(process.execPath)), 'include', 'node');
  const settings = [
    `--CDADDON_API_HEADERS=${dirname(locate('node-addon-api/package.json'))}`,
    ...(existsSync(join(nodeHeaders, 'node_api.h')) ? [`--CDNODE_HEADERS=${nodeHeaders}`] : []),
    ...(compiler === undefined ? [] : [`--CDMPI_CXX_COMPILER=${compiler}`]),
  ];
  const places = ['--directory', join(packageRoot, 'native', 'mpi'), '--out', folder];
  const args = [locate('cmake-js/bin/cmake-js'), 'build', '--log-level', 'error', ...places, ...settings];
  const { status, stdout, stderr } = spawnSync(process.execPath, args, { encoding: 'utf8' });
  if (status === 0) return;
  const cause = `The MPI addon did not compile:\n${stdout}${stderr}`;
  const remedy = `It needs ${MPI_PREREQUISITES}. To choose an MPI, name its mpicxx with --mpicxx.`;
  throw new SharpwaveError('NATIVE_UNAVAILABLE', `${cause}${remedy}`);
}

/** `compiler` is the MPI's wrapper for C++, by default the one on the path. Nothing is downloaded. */
export async function buildMpiAddon(compiler?: string): Promise<void> {
  const folder = changing(tmpdir(), () => mkdtempSync(join(tmpdir(), 'sharpwave-mpi-')));
  try {
    compile(folder, compiler);
    // Overwriting a loaded binary in place would crash the processes that use it.
    await writeAtomically(MPI_ADDON_PATH, (path) => copyFileSync(join(folder, 'Release', 'sharpwave-mpi.node'), path));
  } finally {
    rmSync(folder, { recursive: true, force: true });
  }
}
