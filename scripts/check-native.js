// Checks of the C++ that need another build of it, on Linux. Name one or more of those in `checks`.
import { execFileSync, spawnSync } from 'node:child_process';
import { cpSync, existsSync, mkdirSync, readdirSync, writeFileSync } from 'node:fs';
import { availableParallelism } from 'node:os';
import { dirname, join } from 'node:path';

import { root, runNodeGyp } from './addon.js';

const folderFor = (name) => join(root, 'out', 'native', name);
const fromPackage = (...path) => join(root, 'node_modules', ...path);
const inTests = (name) => join(root, 'test', 'native', name);

function run(command, args, options) {
  const { status, error } = spawnSync(command, args, { cwd: root, stdio: 'inherit', ...options });
  if (error) console.error(`Cannot run ${command}: ${error.message}`);
  if (status !== 0) process.exit(status ?? 1);
}

function cmakeJs(verb, folder, ...flags) {
  run(process.execPath, [
    ...[fromPackage('cmake-js', 'bin', 'cmake-js'), verb, '--debug', '--log-level', 'error'],
    ...['--directory', inTests('cmake'), '--out', folder, '--parallel', String(availableParallelism())],
    `--CDNODE_HEADERS=${join(dirname(dirname(process.execPath)), 'include', 'node')}`,
    `--CDADDON_API_HEADERS=${fromPackage('node-addon-api')}`,
    ...flags,
  ]);
}

/** Builds as an install does, but in a folder of its own. */
function compileWith(name, compiler, flags) {
  const folder = folderFor(name);
  mkdirSync(folder, { recursive: true });
  for (const source of ['binding.gyp', 'native']) {
    cpSync(join(root, source), join(folder, source), { recursive: true, preserveTimestamps: true });
  }
  const env = { ...process.env, CXX: compiler, LINK: compiler, CXXFLAGS: '-Werror' };
  if (!runNodeGyp(folder, { flags, env })) process.exit(1);
  return join(folder, 'build', 'Release', 'sharpwave.node');
}

function testKernels(addon, environment) {
  const preload = `--require ${JSON.stringify(inTests('use-addon.cjs'))}`;
  run(process.execPath, [fromPackage('vitest', 'vitest.mjs'), 'run', '--project', 'unit', 'test/kernels'], {
    env: { ...process.env, NODE_OPTIONS: preload, CHECKED_ADDON: addon, ...environment },
  });
}

/** Records calls of every kernel with the package's own build, and has `node` repeat them with another. */
function compareBits(addon, [node, ...leading]) {
  const calls = folderFor('calls.bin');
  run(process.execPath, [inTests('record-calls.js'), calls]);
  run(node, [...leading, inTests('repeat-calls.js'), calls, addon]);
}

/** Unpacks Debian's Node for arm64, with its libraries, into a root folder for qemu. It installs nothing. */
function unpackArm64Node() {
  const folder = folderFor('arm64-node');
  const [system, archives, status] = ['root', 'archives', 'status'].map((name) => join(folder, name));
  const done = join(folder, 'done');
  if (existsSync(done)) return system;
  for (const name of ['lists', 'archives']) mkdirSync(join(folder, name, 'partial'), { recursive: true });
  writeFileSync(status, '');
  const settings = Object.entries({
    'APT::Architecture': 'arm64',
    'APT::Architectures::': 'arm64',
    'Dir::State': folder,
    'Dir::State::status': status,
    'Dir::Cache': folder,
    'Dir::Etc::sourcelist': ['/etc/apt/sources.list.d/debian.sources', '/etc/apt/sources.list'].find(existsSync),
    'Dir::Etc::sourceparts': '-',
  }).flatMap((setting) => ['-o', setting.join('=')]);
  run('apt-get', ['-qq', ...settings, 'update']);
  run('apt-get', ['-qq', ...settings, 'install', '--download-only', '--no-install-recommends', 'nodejs']);
  for (const name of readdirSync(archives).filter((file) => file.endsWith('.deb'))) {
    run('dpkg-deb', ['--extract', join(archives, name), system]);
  }
  writeFileSync(done, '');
  return system;
}

const checks = {
  sanitizers() {
    const folder = folderFor('sanitizers');
    cmakeJs('build', folder);
    // The thread sanitizer of GCC 12 cannot cope with the address randomisation of newer kernels.
    run('setarch', ['-R', join(folder, 'thread-pool')]);
    const library = (name) => execFileSync('c++', [`-print-file-name=${name}`], { encoding: 'utf8' }).trim();
    testKernels(join(folder, 'Debug', 'sharpwave.node'), {
      // Node has no sanitizer of its own, and this one must come first to see the arrays that V8 allocates.
      LD_PRELOAD: `${library('libasan.so')} ${library('libstdc++.so')}`,
      // Node leaves its memory to the system when it exits. Leaks have a test of their own.
      ASAN_OPTIONS: 'detect_leaks=0:allocator_may_return_null=1:malloc_context_size=0',
      UBSAN_OPTIONS: 'print_stacktrace=1',
    });
  },

  tidy() {
    const folder = folderFor('tidy');
    cmakeJs('configure', folder, '--CDCMAKE_DISABLE_PRECOMPILE_HEADERS=ON');
    const files = readdirSync(join(root, 'native'), { recursive: true }).filter((name) =>
      /^(?!mpi).*\.cpp$/.test(name),
    );
    run('xargs', ['-n', '1', '-P', String(availableParallelism()), 'clang-tidy', '--quiet', '-p', folder], {
      input: files.map((name) => join('native', name)).join('\n'),
      stdio: ['pipe', 'inherit', 'ignore'],
    });
  },

  clang() {
    const addon = compileWith('clang', 'clang++');
    compareBits(addon, [process.execPath]);
    testKernels(addon);
  },

  arm64() {
    const system = unpackArm64Node();
    const addon = compileWith('arm64', 'aarch64-linux-gnu-g++', ['--arch=arm64']);
    compareBits(addon, ['qemu-aarch64', '-L', system, join(system, 'usr', 'bin', 'node')]);
  },
};

const names = process.argv.slice(2);
if (names.length === 0 || names.some((name) => !Object.hasOwn(checks, name))) {
  console.error(`Name one or more of: ${Object.keys(checks).join(', ')}.`);
  process.exit(2);
}
for (const name of names) checks[name]();
