import type { Kernels } from './kernels.js';
import { referenceKernels } from './reference/index.js';

/** In the bundle, scripts/bundle.js replaces this with a function that reads the twins on first use. */
export const loadTwins = (): Kernels => referenceKernels;
