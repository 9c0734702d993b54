import { availableParallelism } from 'node:os';

import { SharpwaveError } from '../core/errors.js';
import { numberWhere, oneOf, optionsOf, parseOptions } from '../core/options.js';
import type { BackendInfo, Kernels, SimdTarget } from './kernels.js';
import { SIMD_TARGETS } from './kernels.js';
import { loadAddon } from './native/addon.js';
import { nativeKernels } from './native/index.js';
import { loadTwins } from './twins.js';

/** How the numerics run. None of it changes the result. */
export interface BackendOptions {
  /** `'reference'` is pure TypeScript. By default `'native'`, if the addon loads. */
  backend?: 'native' | 'reference';
  /** By default `SHARPWAVE_THREADS`, or else the number of processors up to 16. */
  threads?: number;
  /** By default `SHARPWAVE_SIMD`, or else the widest that the processor has. */
  simd?: SimdTarget;
}

const MOST_DEFAULT_THREADS = 16;
const threadCount = numberWhere('a whole number from 1 to 1024', (n) => Number.isInteger(n) && n >= 1 && n <= 1024);
const simdTarget = oneOf(...SIMD_TARGETS);
export const backendShape = {
  backend: oneOf('native', 'reference').optional(),
  threads: threadCount.optional(),
  simd: simdTarget.optional(),
};
const optionsSchema = optionsOf(backendShape).default({});
const environmentSchema = optionsOf({
  SHARPWAVE_THREADS: threadCount.optional(),
  SHARPWAVE_SIMD: simdTarget.optional(),
});

function readEnvironment(): Omit<BackendOptions, 'backend'> {
  const { SHARPWAVE_THREADS: threads, SHARPWAVE_SIMD: simd } = process.env;
  const parsed = parseOptions('Environment', environmentSchema, {
    SHARPWAVE_THREADS: threads ? Number(threads) || threads : undefined,
    SHARPWAVE_SIMD: simd || undefined,
  });
  return { threads: parsed.SHARPWAVE_THREADS, simd: parsed.SHARPWAVE_SIMD };
}

/** The warning that the default backend is the slow one, if it is. */
export function fallbackWarning(): string | undefined {
  const loaded = loadAddon();
  return 'failure' in loaded ? `${loaded.failure} Until then the much slower reference backend runs.` : undefined;
}

/** The instruction sets that the native kernels can use on this processor. */
export function supportedTargets(): readonly SimdTarget[] {
  const loaded = loadAddon();
  return 'addon' in loaded ? loaded.addon.targets : [];
}

let hasWarned = false;

/** `processors` are those that this process has to itself, if not all that it may use. */
export function selectKernels(options?: BackendOptions, processors?: number): { kernels: Kernels; warning?: string } {
  const { backend, ...asked } = parseOptions('createSimulation', optionsSchema, options);
  if (backend === 'reference') return { kernels: loadTwins() };

  const loaded = loadAddon();
  if ('failure' in loaded) {
    if (backend === 'native' || asked.simd) throw new SharpwaveError('NATIVE_UNAVAILABLE', loaded.failure);
    const warning = fallbackWarning();
    if (warning && !hasWarned) process.emitWarning(warning, 'SharpwaveWarning');
    hasWarned = true;
    return { kernels: loadTwins(), warning };
  }

  const { targets } = loaded.addon;
  const environment = readEnvironment();
  const simd = asked.simd ?? environment.simd ?? targets[targets.length - 1];
  if (!targets.includes(simd)) {
    const remedy = `Set simd or SHARPWAVE_SIMD to ${targets.join(' or ')}, or leave both unset.`;
    throw new SharpwaveError('NATIVE_UNAVAILABLE', `This processor cannot run the ${simd} kernels. ${remedy}`);
  }
  const threads =
    asked.threads ?? environment.threads ?? Math.min(processors ?? availableParallelism(), MOST_DEFAULT_THREADS);
  return { kernels: nativeKernels(loaded.addon, simd, threads) };
}

/** The backend, instruction set and thread count that a simulation gets by default. */
export function backendInfo(): BackendInfo {
  return { ...selectKernels().kernels.info };
}
