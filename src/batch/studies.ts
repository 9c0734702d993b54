// Studies need the catalogue, so they load on first use, which keeps the import of the package quick.
import type { PictureOptions, PlotReport, ValueOptions } from '../io/plot/options.js';
import type { Scheme } from '../schemes/scheme.js';
import type { Problem } from '../simulation/problem.js';
import type { Case } from './case.js';
import type { ConvergeOptions, Convergence } from './converge.js';
import type { SweepOptions, SweepSummary } from './sweep.js';

/**
 * Solves a problem on a series of grids, and gives its errors and observed orders. The subject is a problem, a function
 * of `{ cells }` such as an entry of the catalogue, or the name or path of a case.
 */
export async function converge(
  subject: string | Problem | ((parameters: { cells: number }) => Problem | Promise<Problem>),
  options?: ConvergeOptions & { cells?: readonly number[] },
): Promise<Convergence>;
/** The same, where each grid is given as one count for each axis. */
export async function converge(
  subject: string | Problem | ((parameters: { cells: readonly number[] }) => Problem | Promise<Problem>),
  options: ConvergeOptions,
): Promise<Convergence>;
export async function converge(subject: Case, options?: ConvergeOptions): Promise<Convergence> {
  const { prepareConvergence } = await import('./converge.js');
  return (await prepareConvergence(subject, options))();
}

/**
 * Runs a problem of the catalogue, or a case file, for many sets of parameters on a pool of threads. A run that fails
 * is a result like any other, so look at `failed`.
 */
export async function sweep(target: string, options?: SweepOptions): Promise<SweepSummary> {
  const { prepareSweep } = await import('./sweep.js');
  return (await prepareSweep(target, options))();
}

export type ResolutionQuantity = 'phaseSpeed' | 'groupVelocity' | 'damping' | 'decay' | 'spectralError';

/** Options of `plotResolution`. */
export interface PlotResolutionOptions extends PictureOptions, ValueOptions {
  /** By default `'phaseSpeed'`. `'decay'` and `'spectralError'` are for `padeFiniteVolume` alone. */
  quantity?: ResolutionQuantity;
}

/** Draws how schemes, keyed by their labels, treat waves of every length that a grid holds. */
export async function plotResolution(
  schemes: Readonly<Record<string, Scheme>>,
  path: string,
  options: PlotResolutionOptions = {},
): Promise<PlotReport> {
  const { writeResolutionPlot } = await import('./resolution.js');
  return writeResolutionPlot(schemes, path, options);
}
