// The drawing code and its libraries load on first use, which keeps the import of the package quick.
import type { Solution } from '../solution.js';
import type {
  AnimateOptions,
  PlotConvergenceOptions,
  ErrorsOnGrid,
  PlotHistoryOptions,
  PlotOptions,
  PlotReport,
} from './options.js';

/**
 * Draws a solution as PNG or SVG, by the extension of `path`: a line in 1D, a colour map in 2D and the middle slice
 * in 3D. An object of solutions, keyed by their labels, is drawn as lines on the same axes.
 */
export async function plot<Field extends string>(
  solution: Solution<Field> | Readonly<Record<string, Solution<Field>>>,
  path: string,
  options: PlotOptions<NoInfer<Field>> = {},
): Promise<PlotReport> {
  const { writeSolutionPlot } = await import('./solution-plot.js');
  return writeSolutionPlot(solution, path, options);
}

/** Draws columns of numbers against the column `time`, as PNG or SVG. */
export async function plotHistory(
  history: Readonly<Record<string, ArrayLike<number>>>,
  path: string,
  options: PlotHistoryOptions = {},
): Promise<PlotReport> {
  const { writeHistoryPlot } = await import('./history.js');
  return writeHistoryPlot(history, path, options);
}

/** Draws errors against cells on logarithmic axes, with the observed orders, as PNG or SVG. */
export async function plotConvergence(
  rows: readonly ErrorsOnGrid[],
  path: string,
  options: PlotConvergenceOptions = {},
): Promise<PlotReport> {
  const { writeConvergencePlot } = await import('./convergence.js');
  return writeConvergencePlot(rows, path, options);
}

/**
 * Writes a GIF with a frame for each solution, all on the same scale. Each solution is read before the next is
 * asked for, so a generator may yield one simulation again and again.
 */
export async function animate<Field extends string>(
  solutions: Iterable<Solution<Field>> | AsyncIterable<Solution<Field>>,
  path: string,
  options: AnimateOptions<NoInfer<Field>> = {},
): Promise<PlotReport> {
  const { writeAnimation } = await import('./animation.js');
  return writeAnimation(solutions, path, options);
}
