// Near the fluid limit only backward Euler is safe at any step. This warns of the others.
import { brief } from '../../core/text.js';
import type { RelaxationStepper } from '../../steppers/relaxation.js';
import { stabilityOf } from '../../steppers/relaxation-stability.js';
import type { SchemeContext } from '../scheme.js';
import type { Survey } from './system.js';

/** Cho, Boscarino, Russo and Yun (2021) see oscillations at shocks beyond this. Default steps stay below it. */
export const SAFE_SIGNAL_CFL = 0.8;
/** Beyond this they are large. */
const OSCILLATING_CFL = 1;
/** Slower growth takes thousands of steps to show. */
const MOST_GAIN = 1.001;
const SHIFT_ORDER = 5;

export function stabilityWatcher(
  { tableau, memory, order, description }: RelaxationStepper,
  warn: SchemeContext['warn'],
): (survey: Survey, dt: number) => void {
  const analysed = new Set<string>();
  return ({ signalRate, relaxationTime }, dt) => {
    if (dt <= relaxationTime || (order === 1 && tableau.length === 1)) return;
    const cfl = Number((signalRate * dt).toPrecision(2));
    const subject = `The relaxation is stiff and the fluid's waves cross ${cfl} cells a step, at which ${description}`;
    const remedy = "Lower cfl or dt, or use the tableau 'backward-euler'.";
    if (cfl > OSCILLATING_CFL) warn('stiff-shocks', `${subject} oscillates or breaks down at shocks. ${remedy}`);

    // Rounding lets one analysis serve many steps.
    const stiffness = Number(Math.min(dt / relaxationTime, 1e3).toPrecision(1));
    const key = `${cfl} ${stiffness}`;
    if (memory > 0 || analysed.has(key)) return;
    analysed.add(key);
    const { spectralRadius } = stabilityOf(tableau, cfl, stiffness, SHIFT_ORDER);
    if (spectralRadius <= MOST_GAIN) return;
    warn('stiff-growth', `${subject} is unstable: waves grow by ${brief(spectralRadius)} times a step. ${remedy}`);
  };
}
