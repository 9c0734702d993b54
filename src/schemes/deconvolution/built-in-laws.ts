// The laws whose fluxes are known as formulas, and whose Riemann solvers are those of the other finite-volume schemes.
import { solveShockTube } from '../../equations/riemann.js';
import type { RiemannSolver } from '../../kernels/tvd-options.js';
import type { SchemeContext } from '../scheme.js';
import type { Callback, Fields, Site, Value } from '../../kernels/formulas/formula.js';
import {
  added,
  call,
  CENTRE,
  dot,
  least,
  minus,
  over,
  plus,
  root,
  scaled,
  solve,
} from '../../kernels/formulas/formula.js';
import { subtracted, times } from '../../kernels/formulas/formula.js';
import type { Law, Trace } from './laws.js';
import type { Series } from './series.js';
import { constant, CONSTANT, linear, product, quotient, termOf } from './series.js';
import type { Basis } from './stencil.js';

type Flux = NonNullable<Law['flux']>;
type Solver = (axis: number, left: Fields, right: Fields, site: Site) => Fields;

/** For a solver of the form (4.5), adding what the mean fluxes exceed the fluxes of the means by gives (4.6). */
export function meanFaceFlux(fluxAt: Law['fluxAt'], solver: Solver): Law['faceFlux'] {
  return (axis, left, right, site) => {
    const excess = ({ state, flux }: Trace): Fields =>
      flux ? subtracted(flux, fluxAt(state, axis, site)) : state.map(() => 0);
    return added(solver(axis, left.state, right.state, site), scaled(added(excess(left), excess(right)), 0.5));
  };
}

function withSolver(flux: Flux, solver: Solver): Law {
  const fluxAt = (u: Fields, axis: number): Fields => termOf(flux(u.map(constant), axis), CONSTANT);
  return { flux, fluxAt, faceFlux: meanFaceFlux(fluxAt, solver) };
}

/** Gives the primitive variables on the face, from those on both sides. */
function exactSolver(gamma: number, axis: number, count: number): Callback {
  return {
    name: `exact${axis}`,
    results: count,
    evaluate(given, results) {
      const [left, right] = [0, count].map((first) => ({
        ...{ density: given[first], velocityX: given[first + 1 + axis] },
        pressure: given[first + count - 1],
      }));
      const { density, velocityX, pressure } = solveShockTube(left, right, gamma)(0);
      for (let n = 1; n < count - 1; n++) results[n] = given[velocityX > 0 ? n : count + n];
      results[0] = density;
      results[1 + axis] = velocityX;
      results[count - 1] = pressure;
    },
  };
}

function gasLaw(gamma: number, dimensions: number, solver: RiemannSolver): Law {
  const last = dimensions + 1;
  const vectorOf = <Entry>(u: readonly Entry[]): Entry[] => u.slice(1, last);
  const work = (a: readonly Series[], b: readonly Series[]): Series =>
    linear(...a.map((part, axis) => [1, product(part, b[axis])] as const));
  const primitivesOf = (u: readonly Series[]): Series[] => {
    const velocity = vectorOf(u).map((momentum) => quotient(momentum, u[0]));
    return [u[0], ...velocity, linear([gamma - 1, u[last]], [(1 - gamma) / 2, work(vectorOf(u), velocity)])];
  };
  const toConserved = (w: readonly Series[]): Series[] => {
    const momentum = vectorOf(w).map((velocity) => product(velocity, w[0]));
    return [w[0], ...momentum, linear([1 / (gamma - 1), w[last]], [0.5, work(momentum, vectorOf(w))])];
  };
  const fluxOf = (u: readonly Series[], w: readonly Series[], axis: number): Series[] => {
    const [flow, pressure] = [w[1 + axis], w[last]];
    const momentum = vectorOf(u).map((part, n) =>
      n === axis ? linear([1, product(part, flow)], [1, pressure]) : product(part, flow),
    );
    return [u[1 + axis], ...momentum, product(linear([1, u[last]], [1, pressure]), flow)];
  };
  const primitivesAt = (u: Fields): Fields => termOf(primitivesOf(u.map(constant)), CONSTANT);
  const exactFlux: Solver = (axis, left, right) => {
    const given = [...primitivesAt(left), ...primitivesAt(right)];
    const w = call(exactSolver(gamma, axis, last + 1), given, CENTRE).map(constant);
    return termOf(fluxOf(toConserved(w), w, axis), CONSTANT);
  };

  /** In the order u - c, entropy, shear, u + c. A mirror swaps the acoustic waves, so they are paired first. */
  const waves = (u: Fields, axis: number): Basis => {
    const w = primitivesAt(u);
    const velocity = vectorOf(w);
    const kinetic = times(dot(velocity, velocity), 0.5);
    const soundSquared = times(times(w[last], over(1, w[0])), gamma);
    const [sound, pressureFactor] = [root(soundSquared), over((gamma - 1) / 2, soundSquared)];
    const velocityFactor = times(times(pressureFactor, sound), 1 / (gamma - 1));
    const enthalpy = plus(times(soundSquared, 1 / (gamma - 1)), kinetic);
    return {
      project(change) {
        const internal = minus(plus(times(kinetic, change[0]), change[last]), dot(velocity, vectorOf(change)));
        const relative = subtracted(vectorOf(change), scaled(velocity, change[0]));
        const [even, odd] = [times(pressureFactor, internal), times(velocityFactor, relative[axis])];
        const shear = relative.filter((_, n) => n !== axis);
        return [minus(even, odd), plus(times(even, -2), change[0]), ...shear, plus(even, odd)];
      },
      combine(strengths) {
        const [backward, entropy, forward] = [strengths[0], strengths[1], strengths[last]];
        const acoustic = plus(backward, forward);
        const density = plus(acoustic, entropy);
        const relative = strengths.slice(2, last).toSpliced(axis, 0, times(sound, minus(forward, backward)));
        const energy = plus(dot([enthalpy, kinetic], [acoustic, entropy]), dot(velocity, relative));
        return [density, ...added(scaled(velocity, density), relative), energy];
      },
    };
  };

  /** Of unit density, on which the Jacobian does not depend. */
  const roeAverage = (left: Fields, right: Fields): Fields => {
    const weighted = (u: Fields): Fields =>
      scaled([u[0], ...vectorOf(u), plus(u[last], primitivesAt(u)[last])], over(1, root(u[0])));
    const sums = added(weighted(left), weighted(right));
    const means = scaled(sums, over(1, sums[0]));
    const velocity = vectorOf(means);
    return [1, ...velocity, dot([means[last], dot(velocity, velocity)], [1 / gamma, (gamma - 1) / (2 * gamma)])];
  };

  return {
    ...withSolver((u, axis) => fluxOf(u, primitivesOf(u), axis), solver === 'godunov' ? exactFlux : solve),
    ...{ waves, roeAverage, primitives: { of: primitivesOf, toConserved } },
    admits(u): Value {
      const kinetic = times(dot(vectorOf(u), vectorOf(u)), -0.5);
      return least(plus(times(u[0], u[last]), kinetic), u[0]);
    },
    scales: (u) => [u[0], ...vectorOf(u).map(() => root(times(u[0], u[last]))), u[last]],
  };
}

export function builtInLaw({ model: { physics }, grid }: SchemeContext, solver: RiemannSolver): Law {
  if (physics.law === 'euler') return gasLaw(physics.gamma, grid.dimensions, solver);
  const roeAverage = (left: Fields, right: Fields): Fields => scaled(added(left, right), 0.5);
  const flux: Flux =
    physics.law === 'advection'
      ? ([u], axis) => [linear([physics.velocity[axis], u])]
      : ([u]) => [linear([0.5, product(u, u)])];
  return { ...withSolver(flux, solve), roeAverage };
}
