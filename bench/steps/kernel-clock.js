// Times every call into the addon, by the name of what it exports.
import { loadAddon } from '../../dist/kernels/native/addon.js';
import { secondsOf } from '../timing.js';

const { addon } = loadAddon();
const NOT_KERNELS = ['targets', 'doublesToAlignment', 'preferHugePages'];
export const KERNELS = Object.keys(addon).filter((name) => !NOT_KERNELS.includes(name));

/** From now on, kernels that are made add their seconds to the object that this returns. */
export function clockKernels() {
  const seconds = {};
  const clocked =
    (name, call) =>
    (...args) => {
      let result;
      seconds[name] = (seconds[name] ?? 0) + secondsOf(() => (result = call(...args)));
      return result;
    };
  for (const name of KERNELS) {
    const original = addon[name];
    const methods = Object.getOwnPropertyNames(original.prototype).filter((method) => method !== 'constructor');
    addon[name] =
      methods.length === 0
        ? clocked(name, original)
        : function (...args) {
            const kernel = new original(...args);
            return Object.fromEntries(methods.map((method) => [method, clocked(name, kernel[method].bind(kernel))]));
          };
  }
  return seconds;
}
