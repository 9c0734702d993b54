// The cost of deconvolutionEno for a gas in 2D, on one thread, beside that of the default scheme.
import { createSimulation, deconvolutionEno, weno } from 'sharpwave';
import { isentropicVortex } from 'sharpwave/problems';

import { bestTimes, printTable } from './timing.js';

/** Each with the stages of its step. */
const VARIANTS = [
  [{}, 3],
  [{ variables: 'primitive' }, 3],
  [{ variables: 'conserved' }, 3],
  [{ variables: 'conserved', stencil: 'central' }, 3],
  [{ faceMeans: 'interpolation' }, 3],
  [{ faceMeans: 'quadrature' }, 3],
  [{ order: 4 }, 5],
  [{ stencil: 'hybrid' }, 5],
  [{ evolution: 'one-step' }, 1],
  [{ evolution: 'one-step', variables: 'primitive' }, 1],
  [{ evolution: 'dual-grids' }, 1],
];

const simulate = (scheme) => createSimulation({ ...isentropicVortex({ cells: 384 }), scheme }, { threads: 1 });
const usual = simulate(weno());
const rows = VARIANTS.map(([options, stages]) => {
  const sim = simulate(deconvolutionEno(options));
  const [own, reference] = bestTimes([() => sim.step(), () => usual.step()], 5);
  const nanoseconds = (1e9 * own) / sim.grid.size;
  return [
    JSON.stringify(options),
    (nanoseconds / stages).toFixed(0),
    nanoseconds.toFixed(0),
    (own / reference).toFixed(2),
  ];
});
printTable(['deconvolutionEno', 'ns per cell and stage', 'per step', 'step over that of weno()'], rows);
