// The implicit method of Wilcoxson and Manousiouthakis (1994).
import type { z } from '../core/options.js';
import { flag, numberWhere, optionsOf, parseOptions, positive, positiveInteger, satisfying } from '../core/options.js';
import { part } from '../core/part.js';
import { fieldScales, largestMagnitudes, raiseScales, relativeSize } from './field-scales.js';
import { SINGULAR, unconverged } from './implicit.js';
import type { Attempt, History, Integrator, SemiDiscrete, Stepper } from './stepper.js';
import { ThetaEquations } from './theta-equations.js';

/** Options of `thetaMethod`. */
export interface ThetaMethodOptions {
  /**
   * The weight of the new time: 0 is forward Euler, 0.5 the trapezoidal rule and 1 backward Euler. `'smallest'` is the
   * least that keeps the scheme from oscillating at the step's CFL number. `'uniform'` is that but at least 0.5, and
   * the default, `'local'`, applies the same rule to each face.
   */
  theta?: number | 'smallest' | 'uniform' | 'local';
  /** Newton's method stops at a change of this share of each field's size. By default 1e-7. */
  tolerance?: number;
  /** By default 20. */
  maxIterations?: number;
  /** By default stencils are frozen only once the iteration has settled. Without it, always after five iterations. */
  safeguard?: boolean;
  /** With it, steps start at this size and grow until they reach the problem's `dt` or `cfl`. */
  firstStep?: number;
  /** The factor by which a step grows after a calm one. By default 1.75. */
  stepGrowth?: number;
  /** A step is calm if it changes no field by this share of its size. By default 0.3. */
  calmChange?: number;
}

const schema = optionsOf({
  theta: satisfying<NonNullable<ThetaMethodOptions['theta']>>(
    "a number from 0 to 1, 'smallest', 'uniform' or 'local'",
    (value) =>
      typeof value === 'number'
        ? value >= 0 && value <= 1
        : value === 'smallest' || value === 'uniform' || value === 'local',
  ).default('local'),
  tolerance: positive.default(1e-7),
  maxIterations: positiveInteger.default(20),
  safeguard: flag.default(true),
  firstStep: positive.optional(),
  stepGrowth: numberWhere('a number above 1', (stepGrowth) => stepGrowth > 1).optional(),
  calmChange: positive.optional(),
})
  .refine(
    ({ firstStep, stepGrowth, calmChange }) => firstStep !== undefined || (stepGrowth ?? calmChange) === undefined,
    {
      path: ['firstStep'],
      message: 'given if the step is to grow',
    },
  )
  .default({});

/** The CFL number up to which a forward Euler step does not oscillate. */
const EXPLICIT_COURANT = 0.5;
/** Later iterations keep the stencils, which could otherwise switch back and forth for ever. */
const FREE_ITERATIONS = 5;
/** Stencils that were chosen on an iterate farther than this from the solution may be unstable. */
const SETTLED_CHANGE = 0.02;
const [ITERATIONS, NEXT_STEP] = [0, 1];

/** Equation 58. The allowance keeps a step of exactly the explicit limit explicit. */
function smallestTheta(courant: number): number {
  return courant <= EXPLICIT_COURANT * (1 + 1e-9) ? 0 : 1 - EXPLICIT_COURANT / courant;
}

/** Equations 66 and 67. */
const accurateTheta = (courant: number): number => Math.max(0.5, smallestTheta(courant));

class ThetaIntegrator implements Integrator {
  readonly history: History;
  readonly courantLimit: number;
  private readonly equations: ThetaEquations;
  private readonly start: Float64Array;

  constructor(
    operator: SemiDiscrete,
    private readonly options: z.output<typeof schema>,
  ) {
    const { theta, firstStep = 0 } = options;
    this.equations = new ThetaEquations('thetaMethod', operator);
    this.start = new Float64Array(this.equations.iterate.values.length);
    this.history = { states: [], numbers: Float64Array.of(0, firstStep) };
    this.courantLimit = typeof theta === 'number' ? operator.courantLimit / (1 - theta) : Infinity;
  }

  get state(): Integrator['state'] {
    return this.equations.state;
  }

  get iterations(): number | undefined {
    return this.options.theta === 0 ? undefined : this.history.numbers[ITERATIONS];
  }

  rate(time: number): number {
    return this.equations.rate(time);
  }

  longestStep(): number {
    return this.options.firstStep === undefined ? Infinity : this.history.numbers[NEXT_STEP];
  }

  attempt(time: number, dt: number, largestRate: number): Attempt {
    const { equations, options, start } = this;
    const { model, iterate } = equations;
    const theta = this.thetaFor(dt * equations.rate(time));
    start.set(iterate.values);
    const scales = fieldScales(model, iterate);

    let [iterations, change, isFrozen] = [0, equations.begin(time, dt, theta) ? Infinity : 0, false];
    while (change > options.tolerance) {
      if (iterations >= options.maxIterations) return unconverged(iterations, change);
      isFrozen = iterations++ >= FREE_ITERATIONS && (change <= SETTLED_CHANGE || !options.safeguard);
      if (!equations.findUpdate(isFrozen)) return SINGULAR;
      equations.applyUpdate(1);
      const failure = equations.checkIterate();
      if (failure) return failure;
      change = relativeSize(
        largestMagnitudes(equations.update),
        iterations > 1 ? scales : raiseScales(scales, model, iterate),
      );
    }
    const failure = equations.checkIterate();
    if (failure) return failure;
    const rate = equations.iterateRate(time + dt);
    if (rate > largestRate) return { outcome: 'too-fast', rate };

    equations.accept();
    const { numbers } = this.history;
    const { firstStep, stepGrowth = 1.75, calmChange = 0.3 } = options;
    numbers[ITERATIONS] += iterations;
    if (firstStep !== undefined && relativeSize(largestMagnitudes(iterate, start), scales) < calmChange) {
      numbers[NEXT_STEP] = Math.max(numbers[NEXT_STEP], stepGrowth * dt);
    }
    return { outcome: 'taken', repairs: isFrozen ? { frozenStencils: 1 } : {} };
  }

  private thetaFor(courant: number): number | typeof accurateTheta {
    const { theta } = this.options;
    if (typeof theta === 'number') return theta;
    if (theta === 'local') return accurateTheta;
    return theta === 'uniform' ? accurateTheta(courant) : smallestTheta(courant);
  }
}

/** The theta method in 1D, solved by Newton's method with a banded Jacobian. Its steps may be far beyond CFL 1. */
export function thetaMethod(options?: ThetaMethodOptions): Stepper {
  const resolved = parseOptions('thetaMethod', schema, options);
  return {
    ...part('stepper', 'thetaMethod', resolved),
    order: [0.5, 'uniform', 'local'].includes(resolved.theta) ? 2 : 1,
    isImplicit: true,
    bind: (operator) => new ThetaIntegrator(operator, resolved),
  };
}
