// Schemes and steppers written as text, such as `weno:weights=jiang-shu,positivity=false`.
import { SharpwaveError } from '../core/errors.js';
import { show, suggestName } from '../core/text.js';
import { lineRelaxation } from '../schemes/residual-based/line-relaxation.js';
import { bdf2 } from '../steppers/bdf2.js';
import { exponential } from '../steppers/exponential.js';
import { linearisedImplicit } from '../steppers/linearised-implicit.js';
import { relaxationBdf, relaxationDirk } from '../steppers/relaxation.js';
import { rungeKutta, tvdRk4 } from '../steppers/runge-kutta.js';
import { splitting } from '../steppers/splitting.js';
import { sspRk1, sspRk2, sspRk3, sspRk4 } from '../steppers/ssp.js';
import type { Stepper } from '../steppers/stepper.js';
import { thetaMethod } from '../steppers/theta-method.js';

/** Each factory checks its own options. */
type Factories<Made> = Readonly<Record<string, (options: never) => Made>>;

export const steppers: Factories<Stepper> = {
  sspRk1,
  sspRk2,
  sspRk3,
  sspRk4,
  tvdRk4,
  rungeKutta,
  thetaMethod,
  linearisedImplicit,
  lineRelaxation,
  bdf2,
  exponential,
  relaxationDirk,
  relaxationBdf,
  splitting,
};

/** A number, boolean or other JSON value where the text is one, and otherwise the text. */
export function parseValue(text: string): unknown {
  if (/^[+-]?(\d+\.?\d*|\.\d+)(e[+-]?\d+)?$/i.test(text)) return Number(text);
  try {
    return JSON.parse(text);
  } catch {
    return text;
  }
}

export function parseAssignment(text: string): [string, unknown] {
  const split = text.indexOf('=');
  if (split < 1) throw new SharpwaveError('INVALID_OPTION', `${show(text)} is not a setting. Write it as name=value.`);
  return [text.slice(0, split).trim(), parseValue(text.slice(split + 1).trim())];
}

/** Letter case and hyphens in the name do not matter, so `ssp-rk3` is `sspRk3`. */
export function parsePart<Made>(role: string, factories: Factories<Made>, text: string): Made {
  const [typed, ...rest] = text.split(':');
  const known = Object.keys(factories);
  const name = known.find((candidate) => candidate.toLowerCase() === typed.replaceAll('-', '').toLowerCase());
  if (name === undefined) {
    throw new SharpwaveError('INVALID_OPTION', `There is no ${role} ${show(typed)}. ${suggestName(typed, known)}`);
  }
  const settings = rest.length > 0 ? rest.join(':').split(',') : [];
  return factories[name](Object.fromEntries(settings.map(parseAssignment)) as never);
}
