import { fileURLToPath } from 'node:url';
import { defineConfig } from 'vitest/config';

const root = fileURLToPath(new URL('.', import.meta.url)).replace(/[.*+?^${}()|[\]\\]/g, '\\$&');

// Tests import the built package, and Node loads it untransformed: it is what users run, at the speed they run it.
const shared = { server: { deps: { external: [new RegExp(`${root}(dist|lib)/`)] } } };

const inPackage = {
  ...shared,
  // The test files already fill the cores. Tests of threading ask for their own.
  // No test uses a network, and loading extra certificates would double the start of each child process.
  env: { SHARPWAVE_THREADS: '1', NODE_EXTRA_CA_CERTS: '' },
  // Files share their processes, and so the plotting and HDF5 libraries and whatever V8 has compiled.
  isolate: false,
  testTimeout: 120_000,
  hookTimeout: 120_000,
};
const SLOW = 'test/**/*.slow.test.js';

export default defineConfig({
  test: {
    maxWorkers: '100%',
    projects: [
      { test: { ...inPackage, name: 'unit', include: ['test/**/*.test.js'], exclude: ['test/interop/**', SLOW] } },
      { test: { ...inPackage, name: 'slow', include: [SLOW] } },
      {
        test: {
          ...shared,
          name: 'interop',
          include: ['test/interop/**/*.test.js'],
          testTimeout: 600_000,
          hookTimeout: 600_000,
        },
      },
    ],
  },
});
