import { backendInfo, createSimulation } from 'sharpwave';
import { sod } from 'sharpwave/problems';
import { afterEach, expect, test, vi } from 'vitest';

import { supportedTargets } from '../../dist/kernels/backend.js';
import { expectRefusal } from '../support/runs.js';

afterEach(() => vi.unstubAllEnvs());

test('the default is the widest native target, and the environment can change it', () => {
  vi.stubEnv('SHARPWAVE_SIMD', '');
  expect(backendInfo()).toMatchObject({ backend: 'native', simd: supportedTargets().at(-1) });
  vi.stubEnv('SHARPWAVE_SIMD', 'baseline').stubEnv('SHARPWAVE_THREADS', '3');
  expect(backendInfo()).toEqual({ backend: 'native', simd: 'baseline', threads: 3 });
  expect(createSimulation(sod(), { threads: 5 }).backendInfo.threads).toBe(5);
  expect(createSimulation(sod(), { backend: 'reference' }).backendInfo).toEqual({
    backend: 'reference',
    simd: 'none',
    threads: 1,
  });
});

test('a bad setting in the environment is refused by name', async () => {
  vi.stubEnv('SHARPWAVE_SIMD', 'sse9');
  await expectRefusal(backendInfo, 'INVALID_OPTION', /SHARPWAVE_SIMD must be one of 'baseline'.* 'sse9'/);
  vi.stubEnv('SHARPWAVE_SIMD', '').stubEnv('SHARPWAVE_THREADS', 'many');
  await expectRefusal(backendInfo, 'INVALID_OPTION', /SHARPWAVE_THREADS must be a whole number.* 'many'/);
});
