// Has h5py and VTK read our files. Needs Debian's python3-h5py and python3-vtk9.
import { fileURLToPath } from 'node:url';

import { expect } from 'vitest';

import { execute } from './processes.js';

const READER = fileURLToPath(new URL('../interop/read-files.py', import.meta.url));

export const python = (...args) => execute('/usr/bin/python3', args);

const hex = (values) => Buffer.from(Float64Array.from(values).buffer).toString('hex');

/** An array as `read` gives it. */
export const arrayOf = (values, shape = [values.length]) => ({ shape, type: '<f8', bytes: hex(values) });

/** Both libraries warn on standard error. */
export async function read(path) {
  const { status, stdout, stderr } = await python(READER, path);
  expect({ status, stderr }).toEqual({ status: 0, stderr: '' });
  return JSON.parse(stdout);
}
