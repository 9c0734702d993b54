// Node takes most of a millisecond for each module, so what users import is bundled into a few.
import { existsSync, mkdirSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';

import { build } from 'esbuild';

import { root } from './addon.js';

const main = join(root, 'dist', 'index.js');
const twins = join(root, 'dist', 'kernels', 'twins.js');

const settings = {
  absWorkingDir: root,
  entryPoints: {
    index: main,
    operators: 'dist/operators.js',
    problems: 'dist/problems/index.js',
    mpi: 'dist/distributed/index.js',
    cli: 'dist/cli/main.js',
    'sweep-worker': 'dist/batch/sweep-worker.js',
  },
  outdir: 'lib',
  bundle: true,
  write: false,
  splitting: true,
  format: 'esm',
  platform: 'node',
  packages: 'external',
  // Names stay, for stack traces. Comments go: one letter beyond ASCII makes V8 read a file at two bytes a letter.
  minifyWhitespace: true,
  lineLimit: 120,
};

/** esbuild makes a chunk for each set of entries that share code. When all import the main one, it is a single chunk. */
const importingMain = (entries) => ({
  name: 'importing-main',
  setup({ onLoad }) {
    onLoad({ filter: /\.js$/ }, ({ path }) => {
      if (path === main || !entries.has(path)) return undefined;
      return { contents: `import ${JSON.stringify(main)};\n${readFileSync(path, 'utf8')}` };
    });
  },
});

/** The twins are a quarter of the code, and most runs never use them. Only `require` can load them lazily and at once. */
const lazyTwins = {
  name: 'lazy-twins',
  setup({ onLoad }) {
    const contents = `import { createRequire } from 'node:module';
      export const loadTwins = () => createRequire(import.meta.url)('./twins.cjs').loadTwins();`;
    onLoad({ filter: /twins\.js$/ }, ({ path }) => (path === twins ? { contents } : undefined));
  },
};

async function bundleTwins() {
  const options = { entryPoints: { twins }, format: 'cjs', splitting: false, outExtension: { '.js': '.cjs' } };
  const { metafile, outputFiles } = await build({
    ...settings,
    ...options,
    define: { 'import.meta.url': '__filename' },
    metafile: true,
  });
  if (Object.keys(metafile.inputs).some((path) => path.endsWith('core/errors.js'))) {
    throw new Error('A twin imports SharpwaveError, which would make a second class of that name.');
  }
  return outputFiles;
}

/** Files that are up to date stay untouched, so a build does not disturb programs that are starting. */
function replaceLibrary(files) {
  const folder = join(root, 'lib');
  mkdirSync(folder, { recursive: true });
  for (const { path, contents } of files) {
    if (!existsSync(path) || !readFileSync(path).equals(contents)) writeFileSync(path, contents);
  }
  for (const name of readdirSync(folder)) {
    if (!files.some(({ path }) => path === join(folder, name))) rmSync(join(folder, name), { recursive: true });
  }
}

export async function bundle() {
  // Modules that load lazily are entries too, and a dry run finds them.
  const { metafile } = await build({ ...settings, metafile: true });
  const entries = Object.values(metafile.outputs).flatMap(({ entryPoint }) =>
    entryPoint ? [join(root, entryPoint)] : [],
  );
  const { outputFiles } = await build({ ...settings, plugins: [importingMain(new Set(entries)), lazyTwins] });
  replaceLibrary([...outputFiles, ...(await bundleTwins())]);
}
