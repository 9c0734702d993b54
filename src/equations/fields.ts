import { SharpwaveError } from '../core/errors.js';
import { show, suggestName } from '../core/text.js';
import type { Model } from './equation.js';

function unknownField(name: string, known: readonly string[]): SharpwaveError {
  const remedy = suggestName(typeof name === 'string' ? name : '', known);
  return new SharpwaveError('UNKNOWN_FIELD', `There is no field ${show(name)}. ${remedy}`);
}

export function checkFieldName(name: string, known: readonly string[]): void {
  if (!known.includes(name)) throw unknownField(name, known);
}

/** How to get a conserved or derived field from the conserved fields of a point. */
export function fieldFormula(model: Pick<Model, 'fields' | 'derived'>, name: string): (u: Float64Array) => number {
  const index = model.fields.indexOf(name);
  const formula = index < 0 ? model.derived.get(name) : (u: Float64Array) => u[index];
  if (formula) return formula;
  throw unknownField(name, [...model.fields, ...model.derived.keys()]);
}
