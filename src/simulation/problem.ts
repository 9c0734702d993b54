import type { Boundary } from '../boundaries/conditions.js';
import { SharpwaveError } from '../core/errors.js';
import {
  callback,
  finite,
  isRecord,
  nonNegative,
  optionsOf,
  parseOptions,
  positive,
  positiveInteger,
  satisfying,
  text,
} from '../core/options.js';
import { partSchema } from '../core/part.js';
import type { Point } from '../core/point.js';
import type { Equation, PointValues } from '../equations/equation.js';
import type { Grid } from '../grids/grid.js';
import type { Scheme, Source } from '../schemes/scheme.js';
import type { Stepper } from '../steppers/stepper.js';
import type { Initial } from './initial.js';
import type { Simulation } from './simulation.js';

/** When a search for a steady state ends. */
export interface SteadyLimits {
  /** The residual at which the state counts as steady. By default 1e-9 with an implicit stepper, and otherwise 1e-6. */
  tolerance?: number;
  /** The most steps of one call. By default 10,000. */
  maxSteps?: number;
  /** A run has stalled after so many steps without progress. By default 1000, and more with an explicit stepper. */
  patience?: number;
}

/** The undisturbed gas, to which forces and surface coefficients refer. */
export interface FreeStream {
  density: number;
  velocityX?: number;
  velocityY?: number;
  pressure: number;
  /** The reference length. By default 1. */
  chord?: number;
}

/** Everything that defines a run. */
export interface Problem<Field extends string = string, OnGrid extends Grid = Grid> {
  equation: Equation<Field>;
  grid: OnGrid;
  initial: Initial<NoInfer<Field>>;
  boundary: Boundary<NoInfer<Field>, OnGrid extends { kind: 'triangles' } ? string : never>;
  scheme?: Scheme;
  stepper?: Stepper;
  /** The step is this over the sum, across axes, of the largest speed over spacing. */
  cfl?: number;
  /** A fixed step, in place of `cfl`. */
  dt?: number | ((simulation: Simulation) => number);
  source?: Source;
  /** Where `run` stops, unless it is told otherwise. */
  until?: number;
  /** In place of `until`: `run` goes to the steady state. Limits given here are also the defaults of `runToSteady`. */
  steady?: boolean | SteadyLimits;
  /** For `forces` and `surface`, which reports then include. */
  freeStream?: FreeStream;
  /** The exact solution, for errors and plots. */
  exact?: (point: Point, time: number) => PointValues<NoInfer<Field>>;
  /** A label for reports and files. */
  name?: string;
}

export const steadyLimits = {
  tolerance: positive.optional(),
  maxSteps: positiveInteger.optional(),
  patience: positiveInteger.optional(),
};

const schema = optionsOf({
  equation: partSchema<Equation>('equation', 'euler()'),
  grid: satisfying<Grid>(
    'the result of a call such as grid({ x })',
    (value) => isRecord(value) && value.role === 'grid',
  ),
  initial: satisfying<Initial>(
    'a function of the point, an object of arrays, a simulation, or the awaited result of readCsv or readSnapshot',
    (value) => typeof value === 'function' || (isRecord(value) && !(value instanceof Promise)),
  ),
  boundary: satisfying<Boundary>("a condition such as 'outflow', or an object of them", (value) => value !== undefined),
  scheme: partSchema<Scheme>('scheme', 'weno()').optional(),
  stepper: partSchema<Stepper>('stepper', 'sspRk3()').optional(),
  cfl: positive.optional(),
  dt: satisfying<Problem['dt']>(
    'a positive number, or a function of the simulation that gives one',
    (value) => typeof value === 'function' || positive.safeParse(value).success,
  ).optional(),
  source: callback<Source>('(u, point, t) that gives one rate for each field').optional(),
  until: nonNegative.optional(),
  steady: satisfying<Problem['steady']>(
    'true, false or { tolerance, maxSteps, patience }',
    (value) => typeof value === 'boolean' || isRecord(value),
  ).optional(),
  freeStream: optionsOf({
    density: positive,
    velocityX: finite.optional(),
    velocityY: finite.optional(),
    pressure: positive,
    chord: positive.optional(),
  })
    .refine(({ velocityX = 0, velocityY = 0 }) => velocityX !== 0 || velocityY !== 0, 'a stream that moves')
    .optional(),
  exact: callback<Problem['exact']>('(point, t) that gives the state').optional(),
  name: text.optional(),
});

export function checkProblem(input: unknown): Problem {
  const problem = parseOptions('createSimulation', schema, input);
  if (problem.cfl !== undefined && problem.dt !== undefined) {
    throw new SharpwaveError('INVALID_OPTION', 'createSimulation: cfl and dt both set the step. Give only one.');
  }
  if (isRecord(problem.steady)) parseOptions('createSimulation: steady', optionsOf(steadyLimits), problem.steady);
  return problem;
}
