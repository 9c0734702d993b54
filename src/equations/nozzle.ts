// Flow along a duct of varying area. Multiplied by the area, it is the 1D Euler equations with a source.
import { CallSite } from '../core/callbacks.js';
import { SharpwaveError } from '../core/errors.js';
import { callback, finite, optionsOf, parseOptions, positive } from '../core/options.js';
import type { Point } from '../core/point.js';
import { createPoint } from '../core/point.js';
import { brief, show } from '../core/text.js';
import { bisect } from '../math/bisect.js';
import { gammaSchema } from './euler.js';
import type { GasState } from './riemann.js';

/** Options of `nozzleFlow`. In every state, density and pressure are both multiplied by the area. */
export interface NozzleFlowOptions {
  /** The cross-section, which must be smooth and positive. */
  area: (x: number) => number;
  from: number;
  to: number;
  /** The supersonic state at `from`. */
  inlet: GasState;
  /** The total energy per length at `to`, behind the shock. */
  outletEnergy: number;
  gamma?: number;
}

/** The parts of a problem that `nozzleFlow` gives. */
export interface NozzleFlow {
  /** Where the normal shock stands. */
  readonly shock: number;
  readonly exact: (point: Point) => GasState;
  /** The force of the walls, as a problem's `source`. */
  readonly source: (u: readonly number[], point: Point) => number[];
}

const schema = optionsOf({
  area: callback<NozzleFlowOptions['area']>('(x) that gives the cross-section'),
  from: finite,
  to: finite,
  inlet: optionsOf({ density: positive, velocityX: positive, pressure: positive }),
  outletEnergy: positive,
  gamma: gammaSchema,
}).refine(({ from, to }) => to > from, "a duct whose 'to' is greater than its 'from'");

const SAMPLES = 512;

function checkedArea(area: (x: number) => unknown): (x: number) => number {
  const site = new CallSite('The area', 1);
  return (x) => {
    let value: unknown;
    try {
      value = area(x);
    } catch (error) {
      throw site.threw(error, { ...createPoint(), x });
    }
    if (typeof value === 'number' && value > 0 && value < Infinity) return value;
    throw site.invalid(`it must be a positive number, but is ${show(value)}.`, { ...createPoint(), x });
  };
}

const refusal = (message: string): SharpwaveError => new SharpwaveError('OUT_OF_RANGE', `nozzleFlow: ${message}`);

/** Steady isentropic flow from a supersonic inlet, with the normal shock that gives the energy at the outlet. */
export function nozzleFlow(options: NozzleFlowOptions): NozzleFlow {
  const { from, to, inlet, outletEnergy, gamma, ...given } = parseOptions('nozzleFlow', schema, options);
  const area = checkedArea(given.area);
  const heating = (mach: number): number => 1 + ((gamma - 1) / 2) * mach * mach;
  const overThroat = (mach: number): number => (heating(mach) / heating(1)) ** ((gamma + 1) / (2 * (gamma - 1))) / mach;
  const inletSound = Math.sqrt((gamma * inlet.pressure) / inlet.density);
  const inletMach = inlet.velocityX / inletSound;
  if (inletMach <= 1) throw refusal(`the inlet's Mach number is ${brief(inletMach)}. Make it supersonic.`);

  const supersonicThroat = area(from) / overThroat(inletMach);
  const supersonicMach = (x: number): number => {
    const ratio = area(x) / supersonicThroat;
    return bisect(1, 1e6, (mach) => overThroat(mach) > ratio);
  };
  const throatBehind = (shock: number): number => {
    const ahead = supersonicMach(shock);
    return area(shock) / overThroat(Math.sqrt(heating(ahead) / (gamma * ahead * ahead - (gamma - 1) / 2)));
  };
  // The mass flow and the total enthalpy are the same everywhere, so the Mach number sets the state.
  const stateOf = (mach: number): GasState => {
    const sound = inletSound * Math.sqrt(heating(inletMach) / heating(mach));
    const density = (inlet.density * inlet.velocityX) / (mach * sound);
    return { density, velocityX: mach * sound, pressure: (density * sound * sound) / gamma };
  };
  const subsonicState = (ratio: number): GasState => stateOf(bisect(0, 1, (mach) => overThroat(mach) < ratio));
  const energyWith = (shock: number): number => {
    const { density, velocityX, pressure } = subsonicState(area(to) / throatBehind(shock));
    return pressure / (gamma - 1) + 0.5 * density * velocityX ** 2;
  };

  const places = Array.from({ length: SAMPLES + 1 }, (_, n) => from + ((to - from) * n) / SAMPLES);
  const choked = places.find((x) => area(x) < supersonicThroat);
  if (choked !== undefined) {
    throw refusal(`the flow chokes at x = ${brief(choked)}. Keep the area above ${brief(supersonicThroat)}.`);
  }
  // A shock is stable only where the duct widens.
  const widening = places[places.findLastIndex((x, n) => n === 0 || area(x) < area(places[n - 1]))];
  const [least, most] = [energyWith(to), energyWith(widening)];
  if (!(outletEnergy > least && outletEnergy < most)) {
    const remedy = least < most ? `Choose it from ${brief(least)} to ${brief(most)}.` : 'Widen the end of the duct.';
    throw refusal(`no shock stands in the widening part with an outletEnergy of ${outletEnergy}. ${remedy}`);
  }
  const shock = bisect(widening, to, (x) => energyWith(x) < outletEnergy);
  const subsonicThroat = throatBehind(shock);

  const step = 1e-6 * (to - from);
  return {
    shock,
    exact: ({ x }) => (x < shock ? stateOf(supersonicMach(x)) : subsonicState(area(x) / subsonicThroat)),
    source([density, momentum, energy], { x }) {
      const [behind, ahead] = [Math.max(x - step, from), Math.min(x + step, to)];
      const pressure = (gamma - 1) * (energy - (0.5 * momentum * momentum) / density);
      return [0, (pressure * (area(ahead) - area(behind))) / ((ahead - behind) * area(x)), 0];
    },
  };
}
