import { advection, grid, kernelBased, sspRk1, sspRk2, sspRk3 } from 'sharpwave';
import { kernelDerivative } from 'sharpwave/operators';
import { convectedHeat, drivenString, drum, heatPlate, heatRod, inflowWave, travellingWave } from 'sharpwave/problems';

import { atLeast, atMost, withinFactor, withinPercent } from '../checks.js';
import { byOrder, errorTable, largestError, ORDERS } from '../kernel-tables.js';
import { greatest, solve } from '../runs.js';

const BETAS = [2, 1, 0.8];
const CLOSE = withinFactor(1.25);
const BOUND = atMost(1.25);

const published = (order, options) => kernelBased({ order, resetBoundary: false, ...options });
const waveMethod = (order) => ({
  scheme: published(order, { timeScale: 1 }),
  stepper: [sspRk1, sspRk2, sspRk3][order - 1](),
});
const rod = (ends) => (order, cfl, cells) => ({
  ...heatRod({ ends, cells: cells + 1 }),
  scheme: published(order, { beta: BETAS[order - 1] }),
  dt: cfl / cells,
});

function carriedSine(order, cfl, cells) {
  const spacing = (2 * Math.PI) / cells;
  const exact = ({ x }, time) => Math.sin(x - time);
  return {
    equation: advection({ velocity: [1] }),
    grid: grid({ x: { from: -Math.PI - spacing / 2, to: Math.PI - spacing / 2, cells } }),
    initial: exact,
    exact,
    boundary: 'periodic',
    scheme: published(order, { beta: BETAS[order - 1], damping: false }),
    cfl,
    until: 2,
  };
}

function exponentialErrors({ derivative, closure }) {
  const values = Array.from({ length: 201 }, (_, node) => Math.exp(node / 200));
  const options = { alpha: 10, spacing: 1 / 200, low: Array(7).fill(1), high: Array(7).fill(Math.E), damping: false };
  const errors = [1, 2, 3].map((order) => {
    const result = kernelDerivative(values, { ...options, derivative, closure, order });
    return greatest(result.map((value, node) => Math.abs(value - values[node])));
  });
  return byOrder(...errors);
}

async function secondMode({ cells }) {
  const problemOf = (count) => ({ ...drum({ mode: 2, cells: count + 1 }), cfl: 1 });
  const fine = await solve(problemOf(cells));
  const [u, side] = [fine.field('u'), cells + 1];
  const asymmetry = greatest(u.map((value, n) => Math.abs(value - u[(n % side) * side + Math.floor(n / side)])));
  return { order: Math.log2((await largestError(problemOf(cells / 2))) / fine.errors().u.max), asymmetry };
}

export default {
  source: 'Christlieb, Gong and Yang (2024)',
  citation:
    'A. Christlieb, S. Gong and H. Yang, _Boundary corrections for kernel approximation to differential operators_. ' +
    'Errors are the largest over the points. Unless stated, runs use `resetBoundary: false` and dt = CFL dx. Beta is 2, 1 and 0.8 for the three orders, and half that in 2D.',
  tables: [
    errorTable(
      'Table 6.1',
      'The figures belong to advection, u = sin(x - t), and not to the heat equation. Without damping, at beta = 2, 1 and 0.8.',
      CLOSE,
      carriedSine,
      [
        [0.5, 20, '3.97e-3', '5.44e-2', '1.34e-2'],
        [0.5, 40, '1.01e-3', '1.41e-2', '1.79e-3'],
        [0.5, 80, '2.56e-4', '3.58e-3', '2.30e-4'],
        [0.5, 160, '6.41e-5', '8.97e-4', '2.88e-5'],
        [0.5, 320, '1.60e-5', '2.24e-4', '3.61e-6'],
        [1, 20, '1.53e-2', '1.92e-1', '9.36e-2'],
        [1, 40, '3.98e-3', '5.43e-2', '1.36e-2'],
        [1, 80, '1.01e-3', '1.41e-2', '1.80e-3'],
        [1, 160, '2.56e-4', '3.58e-3', '2.30e-4'],
        [1, 320, '6.41e-5', '8.97e-4', '2.88e-5'],
        [2, 20, '5.85e-2', '5.21e-1', '4.19e-1'],
        [2, 40, '1.54e-2', '1.92e-1', '9.36e-2'],
        [2, 80, '3.99e-3', '5.45e-2', '1.37e-2'],
        [2, 160, '1.01e-3', '1.41e-2', '1.80e-3'],
        [2, 320, '2.56e-4', '3.58e-3', '2.30e-4'],
      ],
    ),
    errorTable(
      'Table 6.2',
      '`heat-rod` with fixed ends. The figures belong to t = 0.5, and all but those of order 2 at CFL 0.5 to half the printed cells, as listed here.',
      CLOSE,
      rod('fixed'),
      [
        [0.5, 20, '1.79e-4', null, '4.53e-4'],
        [0.5, 40, '4.50e-5', '5.43e-4', '8.21e-5'],
        [0.5, 80, '1.13e-5', '1.45e-4', '1.27e-5'],
        [0.5, 160, '2.81e-6', '3.76e-5', '1.77e-6'],
        [0.5, 320, '7.04e-7', '9.61e-6', '2.35e-7'],
        [0.5, 640, '1.79e-7', '2.43e-6', '2.66e-8'],
        [0.5, 1280, null, '5.91e-7', null],
        [1, 20, '7.10e-4', '7.80e-3', '2.00e-3'],
        [1, 40, '1.79e-4', '2.01e-3', '4.53e-4'],
        [1, 80, '4.50e-5', '5.43e-4', '8.21e-5'],
        [1, 160, '1.13e-5', '1.45e-4', '1.27e-5'],
        [1, 320, '2.81e-6', '3.76e-5', '1.77e-6'],
        [1, 640, '7.07e-7', '9.61e-6', '2.41e-7'],
        [2, 20, '2.70e-3', '3.58e-2', '6.50e-3'],
        [2, 40, '7.10e-4', '7.80e-3', '2.00e-3'],
        [2, 80, '1.79e-4', '2.01e-3', '4.53e-4'],
        [2, 160, '4.50e-5', '5.43e-4', '8.21e-5'],
        [2, 320, '1.13e-5', '1.45e-4', '1.27e-5'],
        [2, 640, '2.83e-6', '3.76e-5', '1.76e-6'],
      ],
    ),
    errorTable(
      'Table 6.3',
      '`heat-rod`. The figures belong to the solution of case (4) with Dirichlet data, and not to case (3). Only the data are given.',
      CLOSE,
      rod('dirichlet'),
      [
        [0.5, 20, '2.20e-2', '1.88e-3', '4.61e-4'],
        [0.5, 40, '1.10e-2', '5.05e-4', '8.33e-5'],
        [0.5, 80, '5.50e-3', '1.34e-4', '1.28e-5'],
        [0.5, 160, '2.75e-3', '3.49e-5', '1.79e-6'],
        [0.5, 320, '1.38e-3', '8.92e-6', '2.38e-7'],
        [0.5, 640, '6.89e-4', '2.25e-6', '3.06e-8'],
        [1, 20, '4.37e-2', '7.41e-3', '2.05e-3'],
        [1, 40, '2.20e-2', '1.88e-3', '4.61e-4'],
        [1, 80, '1.10e-2', '5.05e-4', '8.33e-5'],
        [1, 160, '5.50e-3', '1.34e-4', '1.28e-5'],
        [1, 320, '2.75e-3', '3.49e-5', '1.79e-6'],
        [1, 640, '1.38e-3', '8.89e-6', '2.68e-7'],
        [2, 20, '8.67e-2', '3.47e-2', '6.86e-3'],
        [2, 40, '4.37e-2', '7.41e-3', '2.05e-3'],
        [2, 80, '2.20e-2', '1.88e-3', '4.61e-4'],
        [2, 160, '1.10e-2', '5.05e-4', '8.33e-5'],
        [2, 320, '5.50e-3', '1.34e-4', '1.28e-5'],
        [2, 640, '2.75e-3', '3.49e-5', '1.72e-6'],
      ],
    ),
    errorTable(
      'Table 6.4',
      '`heat-rod` with Neumann data. The printed errors are not reproduced, and serve as bounds: order 1 converges at second order, order 2 has four times the error, and order 3 a third.',
      byOrder(BOUND, atMost(4.5), BOUND),
      rod('neumann'),
      [
        [0.5, 40, '7.50e-2', '2.21e-3', '7.00e-3'],
        [0.5, 80, '3.62e-2', '5.58e-4', '8.76e-4'],
        [0.5, 160, '1.78e-2', '1.41e-4', '1.10e-4'],
        [0.5, 320, '8.81e-3', '3.54e-5', '1.37e-5'],
        [0.5, 640, '4.39e-3', '8.94e-6', '1.72e-6'],
        [1, 40, '1.61e-1', '9.36e-3', '5.59e-2'],
        [1, 80, '7.50e-2', '2.35e-3', '6.99e-3'],
        [1, 160, '3.62e-2', '5.92e-4', '8.75e-4'],
        [1, 320, '1.78e-2', '1.49e-4', '1.10e-4'],
        [1, 640, '8.81e-3', '3.73e-5', '1.36e-5'],
        [2, 40, '3.68e-1', '3.81e-2', '4.47e-1'],
        [2, 80, '1.61e-1', '9.43e-3', '5.59e-2'],
        [2, 160, '7.50e-2', '2.37e-3', '6.99e-3'],
        [2, 320, '3.62e-2', '5.96e-4', '8.75e-4'],
        [2, 640, '1.78e-2', '1.50e-4', '1.10e-4'],
      ],
    ),
    errorTable(
      'Table 6.5',
      '`driven-string`, with `timeScale: 1` and the stepper of the same order. Only the data are given, and order 3 is more accurate than in print.',
      byOrder(CLOSE, CLOSE, BOUND),
      (order, cfl, cells) => ({ ...drivenString({ cells: cells + 1 }), ...waveMethod(order), cfl }),
      [
        [0.5, 20, '1.59e-1', '3.16e-3', '3.27e-4'],
        [0.5, 40, '7.89e-2', '5.90e-4', '3.04e-5'],
        [0.5, 80, '3.94e-2', '1.12e-4', '2.20e-6'],
        [0.5, 160, '1.97e-2', '2.52e-5', '1.72e-7'],
        [0.5, 320, '9.82e-3', '6.31e-6', '1.71e-8'],
        [0.5, 640, '4.91e-3', '1.58e-6', '1.80e-9'],
        [1, 20, '3.20e-1', '1.32e-2', '2.14e-3'],
        [1, 40, '1.59e-1', '3.18e-3', '3.27e-4'],
        [1, 80, '7.89e-2', '5.90e-4', '3.05e-5'],
        [1, 160, '3.94e-2', '1.12e-4', '2.20e-6'],
        [1, 320, '1.97e-2', '2.52e-5', '1.73e-7'],
        [1, 640, '9.82e-3', '6.31e-6', '1.65e-8'],
        [2, 20, '6.87e-1', '3.96e-2', '8.32e-3'],
        [2, 40, '3.20e-1', '1.32e-2', '2.14e-3'],
        [2, 80, '1.59e-1', '3.18e-3', '3.27e-4'],
        [2, 160, '7.89e-2', '5.90e-4', '3.05e-5'],
        [2, 320, '3.94e-2', '1.12e-4', '2.21e-6'],
        [2, 640, '1.97e-2', '2.52e-5', '2.04e-7'],
      ],
    ),
    errorTable(
      'Table 6.6',
      '`travelling-wave`, as in Table 6.5.',
      CLOSE,
      (order, cfl, cells) => ({ ...travellingWave({ cells }), ...waveMethod(order), cfl }),
      [
        [0.5, 20, '4.83e-1', '1.75e-1', '9.08e-2'],
        [0.5, 40, '2.36e-1', '6.03e-2', '2.08e-2'],
        [0.5, 80, '1.16e-1', '1.83e-2', '3.75e-3'],
        [0.5, 160, '5.78e-2', '5.11e-3', '5.76e-4'],
        [0.5, 320, '2.88e-2', '1.36e-3', '8.04e-5'],
        [0.5, 640, '1.44e-2', '3.50e-4', '1.06e-5'],
        [1, 20, '9.85e-1', '4.32e-1', '2.98e-1'],
        [1, 40, '4.83e-1', '1.75e-1', '9.08e-2'],
        [1, 80, '2.36e-1', '6.03e-2', '2.08e-2'],
        [1, 160, '1.16e-1', '1.83e-2', '3.75e-3'],
        [1, 320, '5.78e-2', '5.11e-3', '5.76e-4'],
        [1, 640, '2.88e-2', '1.36e-3', '8.04e-5'],
        [2, 20, '1.92e0', '9.24e-1', '7.47e-1'],
        [2, 40, '9.91e-1', '4.37e-1', '3.01e-1'],
        [2, 80, '4.83e-1', '1.75e-1', '9.09e-2'],
        [2, 160, '2.36e-1', '6.03e-2', '2.08e-2'],
        [2, 320, '1.16e-1', '1.83e-2', '3.75e-3'],
        [2, 640, '5.78e-2', '5.11e-3', '5.76e-4'],
      ],
    ),
    errorTable(
      'Table 6.7',
      '`convected-heat`, with exact boundary derivatives and dt = CFL dx / 2. Linear quadrature without damping, at beta = 1, 0.5 and 0.4.',
      CLOSE,
      (order, cfl, cells) => ({
        ...convectedHeat({ cells: cells + 1 }),
        scheme: published(order, { beta: BETAS[order - 1] / 2, damping: false, quadrature: 'linear' }),
        dt: cfl / cells / 2,
      }),
      [
        [0.5, 20, '5.00e-2', '6.70e-3', '2.40e-3'],
        [0.5, 40, '2.47e-2', '1.85e-3', '4.28e-4'],
        [0.5, 80, '1.23e-2', '4.81e-4', '6.46e-5'],
        [0.5, 160, '6.13e-3', '1.21e-4', '8.85e-6'],
        [0.5, 320, '3.06e-3', '2.97e-5', '1.15e-6'],
        [0.5, 640, '1.53e-3', '7.28e-6', '1.46e-7'],
        [1, 20, '1.02e-1', '2.26e-2', '1.09e-2'],
        [1, 40, '5.00e-2', '6.71e-3', '2.41e-3'],
        [1, 80, '2.47e-2', '1.85e-3', '4.28e-4'],
        [1, 160, '1.23e-2', '4.81e-4', '6.47e-5'],
        [1, 320, '6.13e-3', '1.21e-4', '8.86e-6'],
        [1, 640, '3.06e-3', '2.97e-5', '1.15e-6'],
        [2, 20, '2.12e-1', '6.98e-2', '4.20e-2'],
        [2, 40, '1.02e-1', '2.26e-2', '1.09e-2'],
        [2, 80, '5.00e-2', '6.71e-3', '2.41e-3'],
        [2, 160, '2.47e-2', '1.85e-3', '4.28e-4'],
        [2, 320, '1.23e-2', '4.81e-4', '6.47e-5'],
        [2, 640, '6.13e-3', '1.21e-4', '8.86e-6'],
      ],
    ),
    errorTable(
      'Table 6.8',
      '`inflow-wave` with the defaults, and dt = CFL dx / 2. Order 3 as printed is unstable, so it has its damping here, and the figures serve as bounds.',
      byOrder(BOUND, CLOSE, BOUND),
      (order, cfl, cells) => ({ ...inflowWave({ cells: cells + 1 }), scheme: kernelBased({ order }), cfl }),
      [
        [0.5, 20, '1.83e-2', '1.76e-1', '3.14e-2'],
        [0.5, 40, '4.50e-3', '4.56e-2', '3.00e-3'],
        [0.5, 80, '1.12e-3', '1.16e-2', '3.18e-4'],
        [0.5, 160, '2.79e-4', '2.91e-3', '4.48e-5'],
        [0.5, 320, '6.98e-5', '7.29e-4', '5.48e-6'],
        [1, 20, '7.29e-2', '5.89e-1', '1.28e-1'],
        [1, 40, '1.80e-2', '1.75e-1', '1.92e-2'],
        [1, 80, '4.47e-3', '4.56e-2', '2.60e-3'],
        [1, 160, '1.12e-3', '1.16e-2', '3.37e-4'],
        [1, 320, '2.79e-4', '2.91e-3', '4.28e-5'],
        [2, 20, '3.06e-1', '1.15e0', '3.04e-1'],
        [2, 40, '7.25e-2', '5.89e-1', '5.08e-2'],
        [2, 80, '1.79e-2', '1.75e-1', '8.96e-3'],
        [2, 160, '4.47e-3', '4.56e-2', '1.27e-3'],
        [2, 320, '1.12e-3', '1.16e-2', '1.68e-4'],
      ],
    ),
    errorTable(
      'Table 6.9',
      '`heat-plate`, with the boundary data matched to each stage, and dt = CFL / cells. The centres of one cell fewer leave the printed half cells at the ends. No point lies on the boundary to drift, so order 1 converges at second order.',
      byOrder(BOUND, CLOSE, CLOSE),
      (order, cfl, cells) => ({
        ...heatPlate({ cells: cells - 1 }),
        scheme: kernelBased({ order, beta: BETAS[order - 1] / 2 }),
        dt: cfl / cells,
      }),
      [
        [0.5, 20, '5.97e-2', '1.56e-3', '4.65e-4'],
        [0.5, 40, '2.99e-2', '4.12e-4', '8.45e-5'],
        [0.5, 80, '1.50e-2', '1.09e-4', '1.30e-5'],
        [0.5, 160, '7.49e-3', '2.83e-5', '1.82e-6'],
        [0.5, 320, '3.74e-3', '7.24e-6', '2.48e-7'],
        [1, 20, '1.19e-1', '6.41e-3', '2.09e-3'],
        [1, 40, '5.97e-2', '1.56e-3', '4.71e-4'],
        [1, 80, '2.99e-2', '4.12e-4', '8.51e-5'],
        [1, 160, '1.50e-2', '1.09e-4', '1.31e-5'],
        [1, 320, '7.49e-3', '2.83e-5', '1.81e-6'],
        [2, 20, '2.36e-1', '3.19e-2', '7.02e-3'],
        [2, 40, '1.19e-1', '6.43e-3', '2.10e-3'],
        [2, 80, '5.97e-2', '1.56e-3', '4.71e-4'],
        [2, 160, '2.99e-2', '4.12e-4', '8.51e-5'],
        [2, 320, '1.50e-2', '1.09e-4', '1.32e-5'],
      ],
    ),
    errorTable(
      'Table 6.10',
      '`drum`, as in Table 6.5, with exact boundary derivatives and dt = CFL dx / 2. Orders 2 and 3 are not reproduced: the publication does not say how it finds the derivatives.',
      byOrder(CLOSE, atMost(1.7), atMost(3)),
      (order, cfl, cells) => ({ ...drum({ cells: cells + 1 }), ...waveMethod(order), cfl }),
      [
        [0.5, 20, '4.53e-2', '2.28e-2', '6.55e-3'],
        [0.5, 40, '2.02e-2', '6.38e-3', '1.14e-3'],
        [0.5, 80, '9.36e-3', '1.69e-3', '1.95e-4'],
        [0.5, 160, '4.48e-3', '4.33e-4', '3.20e-5'],
        [0.5, 320, '2.19e-3', '1.09e-4', '5.02e-6'],
        [1, 20, '1.08e-1', '7.43e-2', '3.26e-2'],
        [1, 40, '4.55e-2', '2.27e-2', '6.28e-3'],
        [1, 80, '2.02e-2', '6.35e-3', '1.11e-3'],
        [1, 160, '9.36e-3', '1.67e-3', '1.91e-4'],
        [1, 320, '4.48e-3', '4.29e-4', '3.14e-5'],
        [2, 20, '2.61e-1', '2.11e-1', '1.13e-1'],
        [2, 40, '1.08e-1', '7.35e-2', '3.13e-2'],
        [2, 80, '4.55e-2', '2.25e-2', '6.07e-3'],
        [2, 160, '2.02e-2', '6.26e-3', '1.08e-3'],
        [2, 320, '9.36e-3', '1.65e-3', '1.87e-4'],
      ],
    ),
    {
      title: 'Corrected derivatives',
      setup:
        'The derivatives of exp(x) on 200 cells of [0, 1], at alpha = 10 and without damping. The figures are from an independent implementation.',
      inputs: ['derivative', 'closure'],
      outputs: ORDERS,
      check: withinPercent(2),
      rows: [
        ['backward', 'dirichlet', '2.471e-1', '2.246e-2', '2.040e-3'],
        ['second', 'dirichlet', '1.913e-2', '1.720e-4', '1.576e-6'],
        ['second', 'neumann', '2.471e-2', '2.359e-4', '2.280e-6'],
      ],
      run: exponentialErrors,
    },
    {
      title: 'Example 6.6 (2)',
      setup:
        'The second mode of `drum`, with the defaults at CFL 1: its order of convergence from half the cells, and its distance from its transpose. These are bounds, as nothing is printed.',
      inputs: ['cells'],
      outputs: ['order', 'asymmetry'],
      check: { order: atLeast(), asymmetry: atMost() },
      rows: [
        [48, '2.5', '1e-12'],
        [200, '2.5', '1e-12'],
      ],
      run: secondMode,
    },
  ],
};
