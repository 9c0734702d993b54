// Set-ups and measures that the publications on BGK and relaxation share.
import { createSimulation, exactRiemann, grid } from 'sharpwave';

import { greatest, solve } from './runs.js';

const sum = (values) => values.reduce((a, b) => a + b, 0);

/** The longest equal steps, of at most `longest`, that end at `until`. */
export const equalSteps = (until, longest) => until / Math.ceil(until / longest - 1e-9);

/** Moves a periodic problem's cells back by half, so that their centres are its nodes. `velocity` replaces those axes. */
export function onNodes(problem, velocity) {
  const axes = problem.grid.axes.map(({ name, from, to, cells, spacing }) => [
    name,
    name.startsWith('v') ? velocity : { from: from - spacing / 2, to: to - spacing / 2, cells },
  ]);
  return { ...problem, grid: grid(Object.fromEntries(axes)) };
}

const fields = new Map();

/** A field at the end of a run. Several rows share a run, which `key` names. */
export async function finalField(key, problem, name) {
  if (!fields.has(key)) fields.set(key, (await solve(problem)).field(name));
  return fields.get(key);
}

/** The relative L1 difference from a grid of twice the cells, at the nodes that they share. */
export async function refinementError(key, problemOf, cells, name) {
  const coarse = await finalField(`${key} ${cells}`, problemOf(cells), name);
  const fine = await finalField(`${key} ${2 * cells}`, problemOf(2 * cells), name);
  const shared = coarse.map((_, n) => fine[2 * (n % cells) + 4 * cells * Math.floor(n / cells)]);
  return sum(coarse.map((value, n) => Math.abs(value - shared[n]))) / sum(shared.map(Math.abs));
}

/** Runs a problem, and gives the change of each of its totals too. */
export async function solveWithChanges(problem) {
  const simulation = createSimulation(problem);
  const before = simulation.totals();
  await simulation.run();
  const changes = Object.entries(simulation.totals()).map(([name, total]) => [name, total - before[name]]);
  return { simulation, changes: Object.fromEntries(changes) };
}

/** The last x at which a field over a line falls through `level`. */
export function frontOf(x, values, level) {
  const n = values.findLastIndex((value) => value > level);
  return x[n] + ((x[n + 1] - x[n]) * (values[n] - level)) / (values[n] - values[n + 1]);
}

/** The largest distance of a field over a square from its transpose. */
export function asymmetryOf(values) {
  const cells = Math.sqrt(values.length);
  return greatest(values.map((value, n) => Math.abs(value - values[(n % cells) * cells + Math.floor(n / cells)])));
}

/** How the density of the BGK shock tube differs from that of Euler's equations with gamma 3. */
export function againstEuler(simulation, [leftPressure, rightPressure]) {
  const exact = exactRiemann({
    gamma: 3,
    position: 0.5,
    left: { density: 2.25, pressure: leftPressure },
    right: { density: 3 / 7, pressure: rightPressure },
  });
  const x = simulation.grid.space.coordinates('x');
  const density = x.map((place) => exact({ x: place }, simulation.time).density);
  const error = sum(simulation.field('density').map((value, n) => Math.abs(value - density[n])));
  return { mean: error / x.length, relative: error / sum(density) };
}
