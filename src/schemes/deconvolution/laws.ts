// What the formulas need to know of each equation.
import { ListSite, velocitySite } from '../../core/callbacks.js';
import type { Model, UserLaw } from '../../equations/equation.js';
import type { RiemannSolver } from '../../kernels/tvd-options.js';
import type { SchemeContext, Source } from '../scheme.js';
import { LawCalls } from '../shock-capturing/law-calls.js';
import type { Callback, Fields, Site, Value } from '../../kernels/formulas/formula.js';
import {
  added,
  call,
  CENTRE,
  dot,
  greatest,
  magnitude,
  parameter,
  scaled,
  subtracted,
} from '../../kernels/formulas/formula.js';
import { scalarSolver } from '../shock-capturing/scalar-riemann.js';
import { builtInLaw, meanFaceFlux } from './built-in-laws.js';
import type { Series } from './series.js';
import type { Basis } from './stencil.js';

/** One side of a face: the means over it of the state and, unless it is a single point, of the flux. */
export interface Trace {
  readonly state: Fields;
  readonly flux?: Fields;
}

type Transform = (u: readonly Series[]) => readonly Series[];

export interface Law {
  /** The chain rule, where the flux is known as a formula. */
  readonly flux?: (u: readonly Series[], axis: number) => readonly Series[];
  fluxAt(u: Fields, axis: number, site: Site): Fields;
  /** (4.6) of Harten and Chakravarthy (1991). */
  faceFlux(axis: number, left: Trace, right: Trace, site: Site): Fields;
  /** The state at which the Jacobian of the flux is Roe's matrix. */
  readonly roeAverage?: (left: Fields, right: Fields) => Fields;
  /** Positive for a state that is physical. */
  readonly admits?: (u: Fields) => Value;
  readonly waves?: (u: Fields, axis: number) => Basis;
  readonly primitives?: { readonly of: Transform; readonly toConserved: Transform };
  /** A size for each field, in its units. */
  readonly scales?: (u: Fields) => Fields;
}

/** A law that is known only by the values of its functions, which allows a Lax-Friedrichs flux. */
function sampledLaw(
  fluxAt: Law['fluxAt'],
  speedBetween: (left: Fields, right: Fields, axis: number, site: Site) => Value,
  solver: RiemannSolver,
): Law {
  return {
    fluxAt,
    faceFlux(axis, left, right, site) {
      const [fluxLeft, fluxRight] = [left, right].map(({ state, flux }) => flux ?? fluxAt(state, axis, site));
      const speed =
        solver === 'lf' ? parameter(({ speeds }) => speeds[axis]) : speedBetween(left.state, right.state, axis, site);
      return scaled(subtracted(added(fluxLeft, fluxRight), scaled(subtracted(right.state, left.state), speed)), 0.5);
    },
  };
}

function carriedLaw(field: NonNullable<Model['velocityField']>, { grid }: SchemeContext, solver: RiemannSolver): Law {
  const callSite = velocitySite(grid.axes);
  const velocity: Callback = {
    name: 'velocity',
    results: grid.dimensions,
    evaluate(_, results, point, time, parity) {
      callSite.read(field, point, time, results);
      for (let axis = 0; axis < results.length; axis++) results[axis] *= parity[axis];
    },
  };
  const known = new Map<string, Fields>();
  const speedAt = (axis: number, site: Site): Value => {
    const result = known.get(JSON.stringify(site)) ?? call(velocity, [], site);
    known.set(JSON.stringify(site), result);
    return result[axis];
  };
  return sampledLaw(
    (u, axis, site) => scaled(u, speedAt(axis, site)),
    (_left, _right, axis, site) => magnitude(speedAt(axis, site)),
    solver,
  );
}

/** Where the speed of a scalar is sampled between two states, because it may peak there. */
const BETWEEN_STATES = [0.25, 0.5, 0.75];

function usersLaw(law: UserLaw, { model, grid }: SchemeContext, solver: RiemannSolver): Law {
  const count = model.fields.length;
  const calls = new LawCalls(law, model.fields, grid.dimensions);
  const ask = (
    name: string,
    results: number,
    u: Fields,
    site: Site,
    fill: (into: Float64Array, given: Float64Array) => void,
  ): Fields => {
    const evaluate: Callback['evaluate'] = (given, into, point, time) => {
      for (let field = 0; field < count; field++) calls.u[field] = given[field];
      calls.point.x = point.x;
      calls.point.y = point.y;
      calls.point.z = point.z;
      calls.time = time;
      fill(into, given);
    };
    return call({ name, results, evaluate }, u, site);
  };
  const speedAt = (u: Fields, axis: number, site: Site): Value =>
    ask(`speed${axis}`, 1, u, site, (into) => (into[0] = calls.maxSpeed(axis)))[0];
  const speedBetween = (left: Fields, right: Fields, axis: number, site: Site): Value => {
    const between = BETWEEN_STATES.map((share) => added(scaled(left, 1 - share), scaled(right, share)));
    return [left, right, ...(count === 1 ? between : [])].map((u) => speedAt(u, axis, site)).reduce(greatest);
  };
  const fluxAt: Law['fluxAt'] = (u, axis, site) =>
    ask(`flux${axis}`, count, u, site, (into) => into.set(calls.flux(axis)));
  const admits: Callback = {
    name: 'admits',
    results: 1,
    evaluate: (given, into) => void (into[0] = Number(model.findFault(given) === undefined)),
  };
  const waves = (u: Fields, axis: number): Basis => {
    const entries = ask(`waves${axis}`, 2 * count * count, u, CENTRE, (into) => {
      calls.eigenvectors(axis);
      into.set(calls.projection);
      into.set(calls.combination, count * count);
    });
    const multiplier = (firstRow: number) => (vector: Fields) =>
      vector.map((_, row) => dot(vector, entries.slice((firstRow + row) * count)));
    return { project: multiplier(0), combine: multiplier(count) };
  };
  const upwind = scalarSolver(calls, solver);
  const faceFlux =
    upwind &&
    meanFaceFlux(fluxAt, (axis, left, right, site) =>
      ask(`upwind${axis}`, 1, [...left, ...right], site, (into, given) => (into[0] = upwind(axis, given[0], given[1]))),
    );
  return {
    ...(faceFlux ? { fluxAt, faceFlux } : sampledLaw(fluxAt, speedBetween, solver)),
    admits: law.admissible && ((u) => call(admits, u, CENTRE)[0]),
    waves: law.eigenvectors && count > 1 ? waves : undefined,
  };
}

export function lawOf(context: SchemeContext, solver: RiemannSolver): Law {
  const { userLaw, velocityField } = context.model;
  if (userLaw) return usersLaw(userLaw, context, solver);
  return velocityField ? carriedLaw(velocityField, context, solver) : builtInLaw(context, solver);
}

export function sourceOf(source: Source, { model, grid }: SchemeContext): (u: Fields, site: Site) => Fields {
  const u = model.fields.map(() => NaN);
  const callSite = new ListSite('The source', grid.axes, model.fields);
  const evaluate: Callback['evaluate'] = (given, results, point, time, parity) => {
    // Beyond a wall, the source is the mirror image of that which acts on the mirrored state.
    const mirror = (values: Float64Array | number[]): void => {
      for (const vector of model.vectors) {
        for (let axis = 0; axis < grid.dimensions; axis++) if (parity[axis] < 0) values[vector[axis]] *= -1;
      }
    };
    for (let field = 0; field < u.length; field++) u[field] = given[field];
    mirror(u);
    callSite.readAt(source, u, point, time, results);
    mirror(results);
  };
  return (state, site) => call({ name: 'source', results: u.length, evaluate }, state, site);
}
