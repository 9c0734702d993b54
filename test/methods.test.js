import { readFileSync } from 'node:fs';
import { join } from 'node:path';

import * as sharpwave from 'sharpwave';
import * as operators from 'sharpwave/operators';
import * as problems from 'sharpwave/problems';
import { expect, test } from 'vitest';

import { root } from './support/processes.js';

const { createSimulation, SharpwaveError } = sharpwave;

const rows = readFileSync(join(root, 'docs/methods.md'), 'utf8').match(/^\|.*/gm);
const calls = new Set(
  rows.flatMap((row) => [...row.matchAll(/`([^`]+)`/g)].map(([, span]) => span).filter((span) => span.includes('('))),
);

const scope = {
  ...sharpwave,
  ...operators,
  ...problems,
  u: Array.from({ length: 16 }, (_, n) => 2 + Math.sin(n)),
  mesh: problems.meshBurgers({ cells: 6 }).grid,
  sim: createSimulation(problems.landauDamping({ cells: 8 })),
};

const TRIALS = [
  problems.advectedSine({ cells: 32 }),
  problems.sod({ cells: 16 }),
  problems.advectedBell({ cells: 32 }),
  problems.rigidRotation({ cells: 8 }),
  problems.landauDamping({ cells: 8 }),
  problems.bgkPulses({ cells: 8 }),
  problems.hjBurgers({ cells: 16 }),
  problems.hjBurgersMapped({ cells: 8 }),
  problems.meshBurgers({ cells: 6 }),
  problems.flatPlate({ cells: 16 }),
  problems.cubicCavity({ cells: 4 }),
];

function accepts(problem) {
  try {
    return Boolean(createSimulation(problem));
  } catch (error) {
    if (error instanceof SharpwaveError && error.code === 'INCOMPATIBLE') return false;
    throw error;
  }
}

test('the page of methods has its calls in tables', () => expect(calls.size).toBeGreaterThan(200));

test.each([...calls])('%s can be made, and a scheme or stepper suits some problem', (call) => {
  const made = new Function(...Object.keys(scope), `return ${call}`)(...Object.values(scope));
  expect(made).toBeDefined();
  if (made.role !== 'scheme' && made.role !== 'stepper') return;
  const fresh = made.role === 'scheme' ? { scheme: made, stepper: undefined } : { stepper: made };
  expect(TRIALS.some((problem) => accepts({ ...problem, ...fresh }))).toBe(true);
});
