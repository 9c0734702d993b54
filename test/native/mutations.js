// Ways to spoil a call of the addon.
import { readdirSync, readFileSync } from 'node:fs';

import { copyOf, isObject } from './calls.js';

const isArray = ArrayBuffer.isView;
const OTHER_TYPES = [undefined, null, true, 3, 'text', 1n, Symbol(), {}, [], () => 0];
const EXTREMES = [NaN, Infinity, -Infinity, -1, 0, 0.5, 5e-324, 1e300, -1e300, 2 ** 30, 2 ** 31, 2 ** 32 - 1, 2 ** 53];

/** The lists of names that the binding takes, from its source, since no set of problems uses them all. */
const binding = new URL('../../native/binding/', import.meta.url);
const CHOICES = readdirSync(binding)
  .flatMap((file) => readFileSync(new URL(file, binding), 'utf8').split('readChoice').slice(1))
  .map((text) => Array.from(text.split(';')[0].matchAll(/\{"([^"]+)",/g), (match) => match[1]));

/** Every member of the plan and the arguments, at any depth. Those of a list share their `kind`. */
export function placesIn({ plan = [], args, name, method }) {
  const within = (owner, kind, isList) =>
    Object.entries(owner).flatMap(([key, value]) => {
      const own = `${kind}.${isList && /^\d+$/.test(key) ? 'n' : key}`;
      return [{ owner, key, value, kind: own }, ...(isObject(value) ? within(value, own, true) : [])];
    });
  return [...within(plan, name), ...within(args, `${name}.${method}`)];
}

// What is sent to a closed port is freed at once, so a sanitizer sees any pointer that was kept.
const { port1: nowhere } = new MessageChannel();
nowhere.close();

function detach(array) {
  if (array.length > 0) nowhere.postMessage(undefined, [array.buffer]);
  return array;
}

/** Each takes a place and gives its new value. `arrays` are all those of the call, and `seen` its values in others. */
const ofAnything = [({ pick }) => pick(OTHER_TYPES), ({ pick, seen }) => copyOf(pick(seen))];

const ofNumbers = [
  ({ pick }) => pick(EXTREMES),
  ({ pick, value }) => value + pick([-8, -2, -1, 1, 2, 8]),
  ({ pick, value }) => Math.round(value * pick([-1, 0.5, 2, 4])),
];

const ofText = [({ pick, value }) => pick(CHOICES.filter((names) => names.includes(value)).flat())];

const ofArrays = [
  ({ value, random }) => value.slice(0, Math.floor(random() * value.length)),
  ({ value }) => detach(value),
  ({ value, pick }) => pick([Float32Array, Float64Array, Int32Array, Uint8Array]).from(value),
  ({ value, pick }) => pick([value.buffer, new DataView(value.buffer), Array.from(value.subarray(0, 64))]),
  ({ pick, arrays }) => pick(arrays).value,
  function overlapping({ value, pick, arrays }) {
    const other = pick(arrays);
    const both = new other.value.constructor(Math.max(value.length, other.value.length) + 1);
    both.set(other.value);
    other.owner[other.key] = both.subarray(0, other.value.length);
    return both.subarray(pick([0, 1]));
  },
  ({ value, pick }) => value.fill(pick(EXTREMES)),
  function oneEntry({ value, pick, random }) {
    const at = Math.floor(random() * value.length);
    value[at] = pick([pick(EXTREMES), value[at] + 1, value[at] - 1, value[at] + 0.5]);
    return value;
  },
];

const WAYS_BY_TYPE = { number: ofNumbers, string: ofText, boolean: [({ value }) => !value] };

/** Changes one place of a call. `valuesByKind` has what real calls hold there. */
export function mutate(call, valuesByKind, random) {
  const pick = (list) => list[Math.floor(random() * list.length)];
  const places = placesIn(call);
  const arrays = places.filter(({ value }) => isArray(value) && value.length > 0 && !(value instanceof DataView));
  // By kind first, or a long list of weights would draw all the attention.
  // A choice among names leads to other code, so those come up more often.
  const named = places.filter(({ value }) => typeof value === 'string' && value !== 'baseline');
  const kind = pick([...new Set((named.length > 0 && random() < 0.3 ? named : places).map((place) => place.kind))]);
  const place = pick(places.filter((other) => other.kind === kind));
  const { owner, key, value } = place;

  if (call.plan && random() < 0.03) {
    const planned = placesIn({ ...call, args: [] }).filter((other) => isArray(other.value));
    call.onceConstructed = () => planned.forEach((array) => detach(array.value));
    return;
  }
  if (!Array.isArray(owner) && random() < 0.03) {
    const get = () => (arrays.forEach((array) => detach(array.value)), value);
    Object.defineProperty(owner, key, { get, enumerable: false });
    return;
  }
  const own = arrays.includes(place) ? ofArrays : WAYS_BY_TYPE[typeof value];
  const ways = own && random() < 0.7 ? own : ofAnything;
  owner[key] = pick(ways)({ value, arrays, seen: valuesByKind.get(kind) ?? [value], pick, random });
}
