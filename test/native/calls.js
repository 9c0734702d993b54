// Calls of the addon as plain data: `{ name, plan, method, args }`, where a function has neither plan nor method.
import { createHash } from 'node:crypto';

const isArray = ArrayBuffer.isView;
export const isObject = (value) => typeof value === 'object' && value !== null && !isArray(value);
export const labelOf = ({ name, method }) => (method ? `${name}.${method}` : name);

const methodsOf = ({ prototype }) => Object.getOwnPropertyNames(prototype).filter((name) => name !== 'constructor');
const functionsOf = (addon) => Object.entries(addon).filter(([, member]) => typeof member === 'function');

export function labelsOf(addon) {
  return functionsOf(addon).flatMap(([name, member]) =>
    methodsOf(member).length > 0 ? methodsOf(member).map((method) => labelOf({ name, method })) : name,
  );
}

/** Each array gets a buffer of just its length, so that a sanitizer sees its ends. One that is given twice stays one. */
export function copyOf(value, copies = new Map()) {
  if (isArray(value)) return copies.get(value) ?? copies.set(value, value.slice()).get(value);
  if (!isObject(value)) return value;
  const entries = Object.entries(value).map(([key, member]) => [key, copyOf(member, copies)]);
  return Object.assign(Array.isArray(value) ? [] : {}, Object.fromEntries(entries));
}

/** Stands in for `source`, and copies to `target` whatever is read of it. */
function watching(source, target, copies = new Map()) {
  return new Proxy(
    {},
    {
      get(_, key) {
        const value = source[key];
        if (isObject(value)) return watching(value, (target[key] ??= {}), copies);
        target[key] = copyOf(value, copies);
        return value;
      },
    },
  );
}

/** Gives the last call of each method of each object while `work` ran, with only the members that the addon read. */
export async function recordCalls(addon, work) {
  const calls = new Map();
  let objects = 0;
  function record(call, owner, args, perform) {
    const kept = [];
    const watched = watching(args, kept);
    const result = perform(args.map((_, index) => watched[index]));
    const choices = JSON.stringify(kept, (_, value) => (isArray(value) || typeof value === 'number' ? 0 : value));
    if (call) calls.set(`${owner} ${labelOf(call)} ${choices}`, { ...call, args: kept });
    return [result, kept];
  }
  function recording(name, Original) {
    if (methodsOf(Original).length === 0)
      return (...args) => record({ name }, '', args, (seen) => Original(...seen))[0];
    return function (...given) {
      const [object, plan] = record(undefined, '', given, (seen) => new Original(...seen));
      const owner = objects++;
      for (const method of methodsOf(Original)) {
        this[method] = (...args) => record({ name, plan, method }, owner, args, (seen) => object[method](...seen))[0];
      }
    };
  }

  const originals = functionsOf(addon);
  for (const [name, original] of originals) addon[name] = recording(name, original);
  try {
    await work();
  } finally {
    Object.assign(addon, Object.fromEntries(originals));
  }
  return [...calls.values()];
}

export function perform(addon, { name, plan, method, args, onceConstructed }) {
  if (!method) return addon[name](...args);
  const object = new addon[name](...plan);
  onceConstructed?.();
  return object[method](...args);
}

/** Of the result and the arrays after a call. Processors differ in the sign of the NaN that they make. */
export function digestAfter(addon, original) {
  const call = copyOf(original);
  const hash = createHash('sha256').update(String(perform(addon, call)));
  for (const array of call.args.filter(isArray)) hash.update(array.map((value) => (Number.isNaN(value) ? NaN : value)));
  return hash.digest('hex');
}
