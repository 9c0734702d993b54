import { loadAddon } from '../../dist/kernels/native/addon.js';
import { labelOf, recordCalls } from './calls.js';
import { exercises } from './problems.js';

export const { addon } = loadAddon();

/** Real calls of every function of the addon, from a step of each problem on so many cells along x. */
export async function realCalls(length) {
  const calls = [];
  for (const [name, exercise] of exercises) {
    const recorded = await recordCalls(addon, () => exercise(length, { simd: 'baseline', threads: 2 }));
    calls.push(...recorded.map((call) => ({ ...call, title: `${labelOf(call)} for ${name}` })));
  }
  // Only an implicit stepper inspects a state by itself, and none runs on triangles.
  const updates = calls.filter((call) => labelOf(call) === 'FaceLoop.update');
  calls.push(...updates.map((call) => ({ ...call, method: 'inspect', args: [call.args[1]] })));
  // Every array that a simulation allocates adds two calls that are all alike.
  const firstWith = (name) => calls.find((call) => call.name === name);
  return calls.filter((call) => call.method || call.args.length > 1 || call === firstWith(call.name));
}
