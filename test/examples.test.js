import { readdirSync } from 'node:fs';
import { join } from 'node:path';

import { expect, test } from 'vitest';

import { execute, root } from './support/processes.js';

const folder = join(root, 'examples');
const near = (exact, share) => [exact - share * Math.abs(exact), exact + share * Math.abs(exact)];

/** The range of the number that ends each printed line. The examples say where the exact values come from. */
const RANGES = {
  'bgk.js': Array(2).fill(near(0.6086, 0.002)),
  'compact.js': [near(1, 0.001), [0.6, 0.8]],
  'implicit-steady.js': [near(1 / 4, 0.001)],
  'kernel-based.js': [near(2.404826 ** 2, 0.002)],
  'level-set.js': [near(0.4, 0.005)],
  'maxwell.js': [near(Math.SQRT1_2 / (2 * Math.PI), 0.04)],
  'own-equation.js': [near(-0.4, 0.0125)],
  'residual-based.js': [near(0.664, 0.02)],
  'shock-capturing.js': Array(5).fill(near(0.30313, 0.001)),
  'triangles.js': [near(2.9266, 0.01)],
  'vlasov.js': Array(2).fill(near(-0.0661, 0.01)),
};

test.each(readdirSync(folder))('%s prints what theory says', async (name) => {
  const { status, stdout, stderr } = await execute(process.execPath, [join(folder, name)]);
  expect({ status, stderr }).toEqual({ status: 0, stderr: '' });
  const printed = stdout.match(/\S+$/gm).map(Number);
  expect(printed).toHaveLength(RANGES[name].length);
  RANGES[name].forEach(([low, high], line) => {
    expect(printed[line]).toBeGreaterThan(low);
    expect(printed[line]).toBeLessThan(high);
  });
});
