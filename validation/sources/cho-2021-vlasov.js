import { backwardTracing, dirichlet, slidingAverage, splitting } from 'sharpwave';
import * as problems from 'sharpwave/problems';

import { atLeast, atMost, plusOrMinus, withinFactor } from '../checks.js';
import { nodalDifference, onNodes, plasmaHistory, spacingOf } from '../plasmas.js';
import { drift, greatest, least, solve } from '../runs.js';

const ROTATION_SPLITTINGS = { 3: 'strang', 5: 'yoshida4', 7: 'yoshida6' };
const VLASOV_SPLITTINGS = { ...ROTATION_SPLITTINGS, 7: 'vlasov6' };

function rotation(shape, cells, cfl) {
  const problem = onNodes(problems.rigidRotation({ shape, cells }), ['x', 'y']);
  return { ...problem, until: 1, dt: cfl === 'one step' ? 1 : (2 * cfl * spacingOf(problem)) / Math.PI };
}

const splitRotation = (order, options) => ({
  scheme: slidingAverage({ order, min: 0, max: 1, ...options }),
  stepper: splitting({ method: ROTATION_SPLITTINGS[order], outer: 'y' }),
});
const splitPlateau = ({ order, cfl }, cells) => ({
  ...rotation('plateau', cells, cfl),
  ...splitRotation(order, { epsilon: 'spacing' }),
});

const foot = ({ x, y }, _, dt) => [x * Math.cos(dt) + y * Math.sin(dt), y * Math.cos(dt) - x * Math.sin(dt)];
const tracedPlateau = ({ cfl }, cells) => ({
  ...rotation('plateau', cells, cfl),
  scheme: backwardTracing({ foot, reconstruction: 'polynomial' }),
});

function plasma(problem, order, options) {
  const velocities = problem.grid.axes.map(({ name }) => name).filter((name) => name.startsWith('v'));
  const boundary = Object.fromEntries(
    problem.grid.axes.map(({ name }) => [name, velocities.includes(name) ? dirichlet(0) : 'periodic']),
  );
  return {
    ...onNodes(problem, velocities),
    boundary,
    scheme: slidingAverage({ reconstruction: 'polynomial', order, gradient: order + 1, ...options }),
    stepper: splitting({ method: VLASOV_SPLITTINGS[order], outer: 'v' }),
  };
}

function twoStreams({ order, cfl }, cells) {
  const problem = problems.twoStream({ cells: [cells, cells], fastest: 8 });
  return { ...plasma(problem, order), until: 2, dt: (cfl * spacingOf(problem)) / 8 };
}

function smallWave2d({ cfl }, cells) {
  const problem = problems.landauDamping2d({ amplitude: 0.05, cells: Array(4).fill(cells) });
  return { ...plasma(problem, 3, { planes: true, limiter: false }), until: 2, dt: (cfl * spacingOf(problem)) / 6 };
}

const againstFiner = (problemOf) => async (row) =>
  nodalDifference(await solve(problemOf(row, row.cells)), await solve(problemOf(row, 2 * row.cells)));
const massDrift = (problemOf) => async (row) =>
  drift(problemOf(row, row.cells), await solve(problemOf(row, row.cells)), ['u']);

export default {
  source: 'Cho, Boscarino, Russo and Yun (2021), rotation and Vlasov',
  citation:
    'S. Y. Cho, S. Boscarino, G. Russo and S.-B. Yun, Conservative semi-Lagrangian schemes for kinetic equations. Part II: ' +
    'Applications, _J. Comput. Phys._ 436, 110281. The scheme is `slidingAverage()` on nodes, with the splitting of one order ' +
    'less. An error is the relative L1 difference from a grid of twice the cells.',
  tables: [
    {
      title: 'Table 2',
      setup:
        "The problem `rigid-rotation` with the shape `plateau` to t = 1, by CWENO with `epsilon: 'spacing'` and bounds of 0 and 1. The paper's CFL number is not defined; a step of 2 CFL h / π fits roughly.",
      inputs: ['order', 'cfl', 'cells'],
      outputs: ['l1'],
      check: atMost(1.5),
      rows: [
        [3, 1.05, 40, '4.3025e-2'],
        [3, 1.05, 80, '9.8567e-3'],
        [3, 1.05, 160, '2.0039e-3'],
        [3, 1.05, 320, '2.5531e-4'],
        [3, 8.4, 40, '2.4377e-1'],
        [3, 8.4, 80, '6.1939e-2'],
        [3, 8.4, 160, '1.6316e-2'],
        [3, 8.4, 320, '4.1422e-3'],
        [5, 1.05, 40, '4.2412e-2'],
        [5, 1.05, 80, '5.59e-3'],
        [5, 1.05, 160, '3.3613e-4'],
        [5, 1.05, 320, '1.0976e-5'],
        [5, 8.4, 40, '1.4e-1'],
        [5, 8.4, 80, '7.3184e-3'],
        [5, 8.4, 160, '4.3762e-4'],
        [5, 8.4, 320, '2.792e-5'],
        [7, 1.05, 40, '2.3053e-2', { check: atMost(2) }],
        [7, 1.05, 80, '2.7278e-3', { check: atMost(2) }],
        [7, 1.05, 160, '6.8834e-5', { check: atMost(2) }],
        [7, 1.05, 320, '5.6901e-7', { check: atMost(2), costly: true }],
        [7, 8.4, 40, '3.0354e-1', { check: atMost(2) }],
        [7, 8.4, 80, '1.1058e-3', { check: atMost(2) }],
        [7, 8.4, 160, '2.0731e-5', { check: atMost(2) }],
        [7, 8.4, 320, '2.8779e-7', { check: atMost(2) }],
      ],
      run: againstFiner(splitPlateau),
    },
    {
      title: 'Table 3',
      setup:
        'The change of mass in the same runs. The printed numbers are rounding and leakage, so a bound stands in for them.',
      inputs: ['order', 'cfl', 'cells'],
      outputs: ['drift'],
      check: atMost(),
      rows: [3, 5, 7].flatMap((order) =>
        [1.05, 8.4].flatMap((cfl) =>
          [80, 160, 320, 640].map((cells) => [order, cfl, cells, '1e-10', { costly: cells > 320 }]),
        ),
      ),
      run: massDrift(splitPlateau),
    },
    {
      title: 'Table 4',
      setup: "The same problem by `backwardTracing({ reconstruction: 'polynomial' })` with exact feet.",
      inputs: ['cfl', 'cells'],
      outputs: ['l1'],
      check: withinFactor(1.5),
      rows: [
        [1.05, 40, '4.4767e-2'],
        [1.05, 80, '9.9211e-3'],
        [1.05, 160, '1.4647e-3'],
        [1.05, 320, '1.8955e-4', { costly: true }],
        [8.4, 40, '1.535e-2'],
        [8.4, 80, '1.9991e-3'],
        [8.4, 160, '2.0802e-4'],
        [8.4, 320, '2.6423e-5', { costly: true }],
        ['one step', 40, '8.776e-3'],
        ['one step', 80, '7.2713e-4'],
        ['one step', 160, '4.6088e-5'],
        ['one step', 320, '2.9058e-6', { costly: true }],
      ],
      run: againstFiner(tracedPlateau),
    },
    {
      title: 'Table 5',
      setup: 'The change of mass in those runs. The printed numbers cancel by chance, so bounds stand in for them.',
      inputs: ['cfl', 'cells'],
      outputs: ['drift'],
      check: atMost(),
      rows: [1.05, 8.4, 'one step'].flatMap((cfl) =>
        [80, 160, 320, 640].map((cells) => [cfl, cells, cells === 80 ? '1e-5' : '1e-6', { costly: cells > 320 }]),
      ),
      run: massDrift(tracedPlateau),
    },
    {
      title: 'Four bodies',
      setup:
        'The shape `four-bodies` after one turn on 192 x 192 cells at CFL 6.3, with `epsilon: 1e-4`. The ringing is how far the layer of height 1/2 rises above that with linear weights, over the same with CWENO.',
      inputs: ['order'],
      outputs: ['undershoot', 'maximum', 'ringing'],
      check: { undershoot: atMost(), maximum: atMost(), ringing: atLeast() },
      rows: [3, 5, 7].map((order) => [order, '1e-15', '1', '1', { quick: false }]),
      async run({ order }) {
        const [weighted, linear] = await Promise.all(
          ['cweno', 'polynomial'].map((reconstruction) =>
            solve({
              ...rotation('four-bodies', 192, 6.3),
              until: 2 * Math.PI,
              ...splitRotation(order, { reconstruction, epsilon: 1e-4 }),
            }),
          ),
        );
        // Along the outer part of the layer, on the side away from the middle.
        const ripple = (run) => {
          const layer = Array.from({ length: 20 }, (_, n) =>
            run.sample('u', { x: Math.PI * (0.715 + 0.003 * n), y: 0 }),
          );
          return layer.slice(1).reduce((sum, value, n) => sum + Math.max(0, value - layer[n]), 1e-6);
        };
        const values = [...weighted.field('u'), ...linear.field('u')];
        return {
          undershoot: Math.max(0, -least(values)),
          maximum: greatest(values),
          ringing: ripple(linear) / ripple(weighted),
        };
      },
    },
    {
      title: 'Table 7',
      setup:
        "The problem `two-stream` with v within ±8 to t = 2, by `'polynomial'` with the lower bound alone. The step is CFL h / 8.",
      inputs: ['order', 'cfl', 'cells'],
      outputs: ['l1'],
      check: atMost(1.3),
      rows: [
        [3, 4, 40, '9.6577e-4'],
        [3, 4, 80, '1.3611e-4'],
        [3, 4, 160, '1.7829e-5'],
        [3, 4, 320, '2.3575e-6'],
        [3, 80, 160, '1.5142e-3'],
        [3, 80, 320, '2.8122e-4'],
        [3, 80, 640, '6.6341e-5'],
        [3, 80, 1280, '1.6364e-5', { costly: true }],
        [5, 4, 40, '1.411e-2'],
        [5, 4, 80, '1.076e-2'],
        [5, 4, 160, '1.2507e-6'],
        [5, 4, 320, '3.9895e-8'],
        [5, 80, 160, '1.9771e-3'],
        [5, 80, 320, '2.8893e-4'],
        [5, 80, 640, '2.2483e-5'],
        [5, 80, 1280, '1.502e-6', { costly: true }],
        [7, 4, 40, '6.3266e-5'],
        [7, 4, 80, '6.925e-7'],
        [7, 4, 160, '5.9451e-9'],
        [7, 4, 320, '4.7408e-11'],
        [7, 80, 160, '7.0569e-7'],
        [7, 80, 320, '1.681e-9'],
        [7, 80, 640, '2.7113e-11'],
        [7, 80, 1280, '4.4141e-13', { costly: true }],
      ],
      run: againstFiner(twoStreams),
    },
    {
      title: 'Table 7, anomalous rows',
      setup:
        'The first printed rows of order 5 at CFL 4 would give an order of 13. These numbers are those of an independent implementation.',
      inputs: ['order', 'cfl', 'cells'],
      outputs: ['l1'],
      check: withinFactor(1.3),
      rows: [
        [5, 4, 40, '3.0e-4'],
        [5, 4, 80, '1.2e-5'],
        [5, 4, 160, '4.0e-7'],
      ],
      run: againstFiner(twoStreams),
    },
    {
      title: 'Table 8',
      setup:
        'The problem `landau-damping-2d` with an amplitude of 0.05 to t = 2, by `planes: true` without the limiter. The perturbation is a product of cosines; the printed sum gives three times the errors.',
      inputs: ['cfl', 'cells'],
      outputs: ['l1'],
      check: atMost(1.3),
      rows: [
        [1, 20, '1.19e-3', { quick: false }],
        [1, 40, '1.68e-4', { costly: true }],
        [2, 20, '1.24e-3'],
        [2, 40, '1.87e-4', { costly: true }],
        [3, 20, '1.43e-3'],
        [3, 40, '2.61e-4', { costly: true }],
        [4, 20, '2.22e-3'],
        [4, 40, '4.01e-4', { costly: true }],
        [5, 20, '2.55e-3'],
        [5, 40, '5.92e-4', { costly: true }],
      ],
      run: againstFiner(smallWave2d),
    },
    {
      title: 'Landau damping',
      setup:
        'The problem `landau-damping` with twice as many cells in v as in x and steps of 1/16, at order 3, against an independent implementation on 64 x 128. Rates are those of the peaks of the L2 norm of the field.',
      inputs: ['amplitude', 'cells'],
      outputs: ['decay', 'frequency', 'growth', 'massDrift', 'energyDrift', 'undershoot'],
      check: {
        decay: plusOrMinus(0.01),
        frequency: plusOrMinus(0.01),
        massDrift: atMost(),
        energyDrift: atMost(),
        growth: plusOrMinus(0.01),
        undershoot: atMost(),
      },
      rows: [
        [0.01, 64, '-0.1537', '1.414', null, '1e-9', '1e-6', '0', { check: { decay: plusOrMinus(0.002) } }],
        [0.5, 64, '-0.287', null, '0.075', '1e-7', '1e-2', '0'],
        [0.5, 128, '-0.287', null, '0.075', '1e-7', '1e-2', '0'],
      ],
      async run({ amplitude, cells }) {
        const history = await plasmaHistory({
          ...plasma(problems.landauDamping({ amplitude, cells }), 3),
          dt: 1 / 16,
        });
        const { rate, frequency } = amplitude < 0.1 ? history.fit(4, 30) : history.fit(1, 11);
        return { ...history, decay: rate, frequency, growth: history.fit(20, 40).rate };
      },
    },
    {
      title: 'Landau damping in 2+2 dimensions',
      setup:
        'The problem `landau-damping-2d` with steps of 1/8, by `planes: true`. The paper loses mass of the order of 1e-6 through the velocity box.',
      inputs: ['cells'],
      outputs: ['undershoot', 'massDrift'],
      check: { undershoot: atMost(), massDrift: atMost(10) },
      rows: [
        [16, '0', '1e-6', { quick: false }],
        [32, '0', '1e-6', { costly: true }],
      ],
      run: ({ cells }) =>
        plasmaHistory({ ...plasma(problems.landauDamping2d({ cells }), 3, { planes: true }), dt: 1 / 8 }),
    },
  ],
};
