// The part of a domain that a plot shows.
import { SharpwaveError } from '../../core/errors.js';
import { brief, suggestName } from '../../core/text.js';
import type { Curve, Span } from './section.js';

export type Window = Readonly<Record<string, readonly [number, number]>>;

export function checkWindow(drawn: readonly Span[], window: Window): void {
  for (const [name, [from, to]] of Object.entries(window)) {
    const axis = drawn.find((span) => span.name === name);
    if (!axis) {
      const known = drawn.map((span) => span.name);
      throw new SharpwaveError(
        'INVALID_OPTION',
        `The plot has no axis '${name}' for a window. ${suggestName(name, known)}`,
      );
    }
    if (from < axis.to && to > axis.from) continue;
    const remedy = `Choose ${name} from ${brief(axis.from)} to ${brief(axis.to)}.`;
    throw new SharpwaveError('OUT_OF_RANGE', `The window ${name} = [${from}, ${to}] lies outside the grid. ${remedy}`);
  }
}

export function clip({ name, from, to }: Span, window: Window): Span {
  const [low, high] = name in window ? window[name] : [from, to];
  return { name, from: Math.max(from, low), to: Math.min(to, high) };
}

export function cropCurve(curve: Curve, window: Window): Curve {
  if (!(curve.axis.name in window)) return curve;
  const axis = clip(curve.axis, window);
  const first = curve.coordinates.findIndex((at) => at >= axis.from && at <= axis.to);
  const end = curve.coordinates.findLastIndex((at) => at <= axis.to) + 1;
  if (first < 0) throw new SharpwaveError('OUT_OF_RANGE', 'The window holds no point of the grid. Make it wider.');
  const [coordinates, values] = [curve.coordinates.subarray(first, end), curve.values.subarray(first, end)];
  return { ...curve, axis, coordinates, values, breaks: new Set([...(curve.breaks ?? [])].map((at) => at - first)) };
}
