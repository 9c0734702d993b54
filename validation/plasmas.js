// Set-ups and measures for the publications on semi-Lagrangian schemes.
import { createSimulation, fitDamping, grid } from 'sharpwave';

import { greatest, least, solve } from './runs.js';

/** The problem with its points on the nodes of its cells: without the last where periodic, and otherwise with it. */
export function onNodes(problem, boundedAxes = []) {
  const axes = problem.grid.axes.map(({ name, from, to, cells, spacing }) => [
    name,
    boundedAxes.includes(name)
      ? { from, to, nodes: cells + 1 }
      : { from: from - spacing / 2, to: to - spacing / 2, cells },
  ]);
  return { ...problem, grid: grid(Object.fromEntries(axes)) };
}

export const spacingOf = (problem) => problem.grid.axes[0].spacing;

export function distance(a, b) {
  const gaps = a.map((value, n) => Math.abs(value - b[n]));
  return { l1: gaps.reduce((sum, gap) => sum + gap, 0) / gaps.length, max: greatest(gaps) };
}

/** The mean and largest error of a run, and its extremes. */
export async function errorsOf(problem) {
  const simulation = await solve(problem);
  const values = simulation.field('u');
  return { ...distance(values, simulation.exactField('u')), minimum: least(values), maximum: greatest(values) };
}

/** The sum of the differences at the nodes that two grids share, over the sum of the finer one's values there. */
export function nodalDifference(coarse, fine, name = coarse.conservedFields[0]) {
  const values = fine.field(name);
  let [difference, size] = [0, 0];
  coarse.field(name).forEach((value, index) => {
    let [rest, at, stride] = [index, 0, 1];
    coarse.grid.axes.forEach(({ cells }, axis) => {
      at += 2 * (rest % cells) * stride;
      rest = Math.floor(rest / cells);
      stride *= fine.grid.axes[axis].cells;
    });
    difference += Math.abs(value - values[at]);
    size += Math.abs(values[at]);
  });
  return difference / size;
}

/** Runs a plasma, and gives the norm of its field through time and how far its invariants have drifted: L1 at the most, the others by the end. */
export async function plasmaHistory(problem) {
  const [times, norms] = [[], []];
  let [minimum, l1Drift] = [Infinity, 0];
  const simulation = createSimulation(problem);
  const invariants = () => ({ ...simulation.totals(), ...simulation.diagnostics() });
  const before = invariants();
  const volume = problem.grid.space.volumes()[0];
  const watch = () => {
    const squares = simulation.spaceFields
      .slice(1)
      .flatMap((name) => [...simulation.field(name)].map((value) => value ** 2));
    times.push(simulation.time);
    norms.push(Math.sqrt(volume * squares.reduce((sum, square) => sum + square)));
  };
  // Undershoots come and go within a few steps, so every step is seen.
  const watchSign = () => {
    minimum = Math.min(minimum, least(simulation.field('f')));
    if (minimum < 0) l1Drift = Math.max(l1Drift, Math.abs(simulation.diagnostics().l1Norm / before.l1Norm - 1));
  };
  await simulation.run({ observers: [watch, watchSign] });
  const after = invariants();
  const drift = (name) => Math.abs(after[name] / before[name] - 1);
  const peak = greatest(norms);
  return {
    fit: (from, to) => fitDamping(times, norms, { from, to }),
    minimum,
    undershoot: Math.max(0, -minimum),
    peak,
    peakTime: times[norms.indexOf(peak)],
    massDrift: drift('mass'),
    l1Drift: Math.max(l1Drift, drift('l1Norm')),
    energyDrift: drift('energy'),
  };
}

export async function firstPeaks(problem) {
  const { peaks } = (await plasmaHistory({ ...problem, until: 8 })).fit(1);
  return { first: peaks[0].value, second: peaks[1].value, third: peaks[2].value };
}
