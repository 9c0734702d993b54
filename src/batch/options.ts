// Options that studies share.
import { isRecord, satisfying, z } from '../core/options.js';
import type { BackendOptions } from '../kernels/backend.js';
import type { CaseParameters } from './case.js';

export interface StudyOptions extends BackendOptions {
  /** The same for every run: `scheme`, `stepper`, `cfl`, `dt`, `until` and the case's own, as on the command line. */
  parameters?: CaseParameters;
  /** Stops the study, which then rejects with the signal's reason. */
  signal?: AbortSignal;
}

export const studyShape = {
  parameters: satisfying<CaseParameters>('an object of named values', isRecord).default({}),
  signal: satisfying<AbortSignal>('an AbortSignal', (value) => value instanceof AbortSignal).optional(),
  // The backend checks its own options.
  backend: z.custom<BackendOptions['backend']>(),
  threads: z.custom<BackendOptions['threads']>(),
  simd: z.custom<BackendOptions['simd']>(),
};
