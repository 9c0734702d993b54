// Set-ups and measures for the method of lines transpose.
import { createSimulation, linesTranspose, splitting } from 'sharpwave';

import { distance } from './plasmas.js';
import { greatest, least, solve } from './runs.js';

const fastest = (values) => greatest(values.map(Math.abs));

/** The largest speed over spacing along any one axis. The only advection in two dimensions is a rotation. */
function rateOf(simulation) {
  const [x, other] = simulation.grid.axes;
  if (!other) return 1 / x.spacing;
  const kick = other.name === 'v' ? fastest(simulation.field('electricFieldX')) : x.to;
  return Math.max(fastest(simulation.grid.coordinates(other.name)) / x.spacing, kick / other.spacing);
}

/** The problem with the scheme, splitting and step of Christlieb, Guo and Jiang (2016). */
export function asPublished(problem, choice) {
  const { order, limiter, method, split = order === 3 ? 'ruth3' : 'yoshida4' } = choice;
  const { cells = order === 3 ? 1.5 : problem.grid.axes.length === 1 ? 2.9 : 1.6 } = choice;
  const bounds = limiter ? { min: 0 } : { limiter };
  return {
    ...problem,
    scheme: linesTranspose({ order, method, massCorrection: 'edge', epsilon: 1e-6, ...bounds }),
    stepper: splitting({ method: split }),
    dt: (simulation) => cells / rateOf(simulation),
  };
}

function errorsBetween(values, exact, { axes, size }) {
  const { l1, max } = distance(values, exact);
  return { l1: axes.reduce((product, { spacing }) => product * spacing, l1 * size), max };
}

export async function errorsAfter(problem) {
  const simulation = await solve(problem);
  return errorsBetween(simulation.field('u'), simulation.exactField('u'), problem.grid);
}

/** The velocities start at the low end of their axis, which is its own image. */
export async function reversalErrors(problem) {
  const [{ cells: nx }, { cells: nv }] = problem.grid.axes;
  const reversedAfter = async (f) => {
    const moved = (await solve({ ...problem, initial: { f }, until: 5 })).field('f');
    return moved.map((_, n) => moved[((nv - Math.floor(n / nx)) % nv) * nx + (n % nx)]);
  };
  const start = createSimulation(problem).field('f');
  return errorsBetween(await reversedAfter(await reversedAfter(start)), start, problem.grid);
}

export async function sheathHistory(problem) {
  const simulation = await solve(problem);
  const f = simulation.field('f');
  return {
    mass: simulation.totals().mass / createSimulation(problem).totals().mass,
    undershoot: Math.max(0, -least(f)),
    asymmetry: distance(f, f.toReversed()).max,
  };
}
