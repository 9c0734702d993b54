import { SOLO } from '../core/team.js';
import type { Model } from '../equations/equation.js';
import { lineStarts } from '../grids/layout.js';
import type { State } from '../grids/state.js';

/** The largest magnitude of each field of `state`, or of its difference from `other`. A NaN is passed on. */
export function largestMagnitudes(
  { layout, fieldCount, values }: State,
  other?: Float64Array,
  team = SOLO,
): Float64Array {
  const largest = new Float64Array(fieldCount);
  const length = layout.cells[0];
  for (const start of lineStarts(layout, 0)) {
    for (let field = 0, first = start; field < fieldCount; field++, first += layout.planeLength) {
      for (let at = first; at < first + length; at++) {
        largest[field] = Math.max(largest[field], Math.abs(other ? values[at] - other[at] : values[at]));
      }
    }
  }
  return team.max(largest);
}

/**
 * For each field, the size against which a change is judged. Its own largest value would fail for a field that is zero,
 * so the parts of a vector share theirs, and a gas at rest has the momentum that its energy could give it.
 */
export function fieldScales(model: Model, state: State, team = SOLO): Float64Array {
  const scales = largestMagnitudes(state, undefined, team);
  const least = model.physics.law === 'euler' ? Math.sqrt(scales[0] * scales[scales.length - 1]) : 0;
  for (const vector of model.vectors) {
    const shared = Math.max(least, ...vector.map((field) => scales[field]));
    for (const field of vector) scales[field] = shared;
  }
  const largest = Math.max(...scales);
  return scales.map((scale) => (scale === 0 ? largest : scale));
}

export function relativeSize(changes: Float64Array, scales: Float64Array): number {
  return Math.max(...changes.map((change, field) => (change === 0 ? 0 : change / scales[field])));
}

/** Raises each of `scales` to that of another state, so that fields may grow from nothing or decay to it. */
export function raiseScales(scales: Float64Array, model: Model, state: State, team = SOLO): Float64Array {
  fieldScales(model, state, team).forEach((scale, field) => (scales[field] = Math.max(scales[field], scale)));
  return scales;
}
