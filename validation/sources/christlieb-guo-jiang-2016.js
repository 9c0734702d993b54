import {
  bumpOnTail,
  inflowProfile,
  landauDamping,
  plasmaSheath,
  rotatingCross,
  twoStream,
  twoStreamDip,
} from 'sharpwave/problems';

import { atMost, withinFactor, withinPercent } from '../checks.js';
import { onNodes } from '../plasmas.js';
import { drift, greatest, least, solve } from '../runs.js';
import { asPublished, errorsAfter, reversalErrors, sheathHistory } from '../transpose.js';

const strongLandau = ({ cells }) => landauDamping({ cells, amplitude: 0.5 });
const ERRORS = { inputs: ['order', 'limiter', 'cells'], outputs: ['l1', 'max'] };

const lineTable = (title, inflow, rows) => ({
  title,
  setup: `\`inflow-profile\` with a ${inflow} end, at CFL 1.5 for order 3 and 2.9 for order 5. L1 is not divided by the length. Every table uses \`massCorrection: 'edge'\` and an epsilon of 1e-6.`,
  ...ERRORS,
  check: atMost(1.3),
  rows: rows.map((row) => (row[0] === 5 ? [...row, { check: atMost(2) }] : row)),
  run: ({ cells, ...choice }) => errorsAfter(asPublished(inflowProfile({ cells, inflow }), choice)),
});

const reversalTable = (title, name, create, rows) => ({
  title,
  setup: `${name} on n × 2n points, run to t = 5, reversed, run as long again and reversed. The splittings and steps are those of Table 4.4.`,
  ...ERRORS,
  check: atMost(1.2),
  rows,
  run: ({ cells, ...choice }) => reversalErrors(asPublished(onNodes(create({ cells })), choice)),
});

async function extremesOf(problem) {
  const simulation = await solve(problem);
  const values = simulation.field(simulation.conservedFields[0]);
  return { simulation, undershoot: Math.max(0, -least(values)), maximum: greatest(values) };
}

export default {
  source: 'Christlieb, Guo and Jiang (2016)',
  citation:
    'A. Christlieb, W. Guo and Y. Jiang, *A WENO-based method of line transpose approach for Vlasov simulations*, 2016.',
  tables: [
    lineTable('Table 4.1', 'periodic', [
      [3, false, 20, '6.29e-1', '2.36e-1'],
      [3, false, 40, '1.21e-1', '4.29e-2'],
      [3, false, 80, '1.32e-2', '4.77e-3'],
      [3, false, 160, '1.25e-3', '5.21e-4'],
      [3, false, 320, '1.17e-4', '4.40e-5'],
      [3, false, 640, '1.50e-5', '4.83e-6'],
      [3, true, 20, '6.28e-1', '2.33e-1'],
      [3, true, 40, '1.22e-1', '4.38e-2'],
      [3, true, 80, '1.29e-2', '4.95e-3'],
      [3, true, 160, '1.19e-3', '4.87e-4'],
      [3, true, 320, '1.17e-4', '5.92e-5'],
      [3, true, 640, '1.50e-5', '8.77e-6'],
      [5, false, 20, '4.17e-1', '1.57e-1'],
      [5, false, 40, '3.63e-2', '1.95e-2'],
      [5, false, 80, '2.26e-3', '1.32e-3'],
      [5, false, 160, '1.24e-4', '8.48e-5'],
      [5, false, 320, '5.49e-6', '2.05e-6'],
      [5, false, 640, '3.26e-7', '8.86e-8'],
      [5, true, 20, '5.06e-1', '2.00e-1'],
      [5, true, 40, '5.10e-2', '2.93e-2'],
      [5, true, 80, '6.01e-3', '4.86e-3'],
      [5, true, 160, '1.55e-4', '1.28e-4'],
      [5, true, 320, '5.43e-6', '1.75e-6'],
      [5, true, 640, '3.26e-7', '8.86e-8'],
    ]),
    lineTable('Table 4.2', 'dirichlet', [
      [3, false, 20, '4.55e-1', '3.11e-1'],
      [3, false, 40, '9.09e-2', '6.66e-2'],
      [3, false, 80, '1.10e-2', '1.15e-2'],
      [3, false, 160, '1.08e-3', '2.46e-3'],
      [3, false, 320, '8.87e-5', '1.95e-4'],
      [3, false, 640, '9.63e-6', '6.09e-6'],
      [3, true, 20, '4.53e-1', '3.11e-1'],
      [3, true, 40, '9.07e-2', '6.66e-2'],
      [3, true, 80, '1.10e-2', '1.15e-2'],
      [3, true, 160, '1.06e-3', '2.46e-3'],
      [3, true, 320, '8.87e-5', '1.95e-4'],
      [3, true, 640, '9.63e-6', '6.61e-6'],
      [5, false, 20, '3.59e-1', '2.14e-1'],
      [5, false, 40, '4.37e-2', '3.24e-2'],
      [5, false, 80, '2.65e-3', '5.79e-3'],
      [5, false, 160, '1.08e-4', '1.69e-4'],
      [5, false, 320, '2.91e-6', '1.70e-6'],
      [5, false, 640, '1.69e-7', '8.22e-8'],
      [5, true, 20, '3.58e-1', '2.15e-1'],
      [5, true, 40, '4.37e-2', '3.24e-2'],
      [5, true, 80, '2.83e-3', '5.79e-3'],
      [5, true, 160, '1.18e-4', '1.75e-4'],
      [5, true, 320, '2.89e-6', '1.67e-6'],
      [5, true, 640, '1.69e-7', '8.22e-8'],
    ]),
    lineTable('Table 4.3', 'neumann', [
      [3, false, 20, '4.52e-1', '3.09e-1'],
      [3, false, 40, '9.14e-2', '6.65e-2'],
      [3, false, 80, '1.11e-2', '1.15e-2'],
      [3, false, 160, '1.09e-3', '2.46e-3'],
      [3, false, 320, '9.09e-5', '1.95e-4'],
      [3, false, 640, '9.93e-6', '6.09e-6'],
      [3, true, 20, '4.50e-1', '3.09e-1'],
      [3, true, 40, '9.12e-2', '6.64e-2'],
      [3, true, 80, '1.12e-2', '1.15e-2'],
      [3, true, 160, '1.07e-3', '2.46e-3'],
      [3, true, 320, '9.10e-5', '1.95e-4'],
      [3, true, 640, '9.93e-6', '6.65e-6'],
      [5, false, 20, '3.92e-1', '2.22e-1'],
      [5, false, 40, '4.75e-2', '3.18e-2'],
      [5, false, 80, '5.02e-3', '5.74e-3'],
      [5, false, 160, '3.13e-4', '6.20e-4'],
      [5, false, 320, '4.11e-6', '1.91e-6'],
      [5, false, 640, '2.51e-7', '1.20e-7'],
      [5, true, 20, '3.95e-1', '2.45e-1'],
      [5, true, 40, '5.74e-2', '4.93e-2'],
      [5, true, 80, '6.32e-3', '6.80e-3'],
      [5, true, 160, '2.35e-4', '4.00e-4'],
      [5, true, 320, '3.93e-6', '1.91e-6'],
      [5, true, 640, '2.29e-7', '1.20e-7'],
    ]),
    {
      title: 'Table 4.4',
      setup:
        "The smooth `rotating-cross`. Order 3 is split by `'ruth3'` and order 5 by `'yoshida4'`, with steps of 1.5 and 1.6 cells along the faster axis.",
      ...ERRORS,
      check: withinFactor(1.2),
      rows: [
        [3, false, 20, '1.84e-1', '4.25e-1'],
        [3, false, 40, '9.84e-2', '1.72e-1'],
        [3, false, 80, '2.66e-2', '3.35e-2'],
        [3, false, 160, '3.41e-3', '4.40e-3'],
        [3, false, 320, '3.96e-4', '5.20e-4', { costly: true }],
        [3, true, 20, '1.84e-1', '4.25e-1'],
        [3, true, 40, '9.84e-2', '1.72e-1'],
        [3, true, 80, '2.65e-2', '3.35e-2'],
        [3, true, 160, '3.32e-3', '4.40e-3'],
        [3, true, 320, '3.92e-4', '5.20e-4', { costly: true }],
        [5, false, 20, '1.43e-1', '3.32e-1'],
        [5, false, 40, '6.08e-2', '7.43e-2'],
        [5, false, 80, '4.98e-3', '7.49e-3'],
        [5, false, 160, '1.34e-4', '2.75e-4'],
        [5, false, 320, '3.73e-6', '7.56e-6', { costly: true }],
        [5, true, 20, '1.43e-1', '3.32e-1'],
        [5, true, 40, '6.09e-2', '7.43e-2'],
        [5, true, 80, '4.98e-3', '7.49e-3'],
        [5, true, 160, '1.34e-4', '2.75e-4'],
        [5, true, 320, '3.72e-6', '7.56e-6', { costly: true }],
      ],
      run: ({ cells, ...choice }) => errorsAfter(asPublished(rotatingCross({ cells, shape: 'smooth' }), choice)),
    },
    reversalTable('Table 4.5', 'Strong Landau damping', strongLandau, [
      [3, false, 32, '1.49e0', '8.98e-2'],
      [3, false, 64, '3.04e-1', '2.37e-2'],
      [3, false, 128, '3.78e-2', '3.56e-3'],
      [3, false, 256, '4.43e-3', '4.05e-4', { costly: true }],
      [3, true, 32, '1.49e0', '8.98e-2'],
      [3, true, 64, '3.03e-1', '2.37e-2'],
      [3, true, 128, '3.78e-2', '3.56e-3', { costly: true }],
      [3, true, 256, '4.44e-3', '4.05e-4', { costly: true }],
      [5, false, 32, '5.70e-1', '4.28e-2'],
      [5, false, 64, '4.32e-2', '5.02e-3'],
      [5, false, 128, '1.46e-3', '1.87e-4'],
      [5, false, 256, '3.98e-5', '4.82e-6', { costly: true }],
      [5, true, 32, '5.70e-1', '4.28e-2'],
      [5, true, 64, '4.31e-2', '5.02e-3'],
      [5, true, 128, '1.46e-3', '1.87e-4', { costly: true }],
      [5, true, 256, '4.01e-5', '4.83e-6', { costly: true }],
    ]),
    reversalTable('Table 4.6', '`two-stream`', twoStream, [
      [3, false, 32, '7.17e-2', '3.56e-3'],
      [3, false, 64, '9.39e-3', '4.03e-4'],
      [3, false, 128, '1.05e-3', '4.51e-5'],
      [3, false, 256, '1.27e-4', '5.44e-6', { costly: true }],
      [3, true, 32, '7.18e-2', '3.56e-3'],
      [3, true, 64, '9.38e-3', '4.03e-4'],
      [3, true, 128, '1.05e-3', '4.51e-5', { costly: true }],
      [3, true, 256, '1.27e-4', '5.44e-6', { costly: true }],
      [5, false, 32, '3.27e-2', '1.44e-3'],
      [5, false, 64, '1.13e-3', '5.75e-5'],
      [5, false, 128, '2.51e-5', '1.84e-6'],
      [5, false, 256, '5.61e-7', '4.49e-8', { costly: true }],
      [5, true, 32, '3.27e-2', '1.44e-3'],
      [5, true, 64, '1.13e-3', '5.75e-5'],
      [5, true, 128, '2.51e-5', '1.84e-6', { costly: true }],
      [5, true, 256, '5.61e-7', '4.49e-8', { costly: true }],
    ]),
    reversalTable('Table 4.7', '`two-stream-dip`', twoStreamDip, [
      [3, false, 32, '8.90e-2', '4.56e-3'],
      [3, false, 64, '9.40e-3', '5.06e-4'],
      [3, false, 128, '1.05e-3', '5.94e-5'],
      [3, false, 256, '1.22e-4', '7.06e-6', { costly: true }],
      [3, true, 32, '8.92e-2', '4.56e-3'],
      [3, true, 64, '9.38e-3', '5.06e-4'],
      [3, true, 128, '1.05e-3', '5.94e-5', { costly: true }],
      [3, true, 256, '1.22e-4', '7.06e-6', { costly: true }],
      [5, false, 32, '7.58e-3', '6.37e-4'],
      [5, false, 64, '2.11e-4', '2.36e-5'],
      [5, false, 128, '5.29e-6', '7.44e-7'],
      [5, false, 256, '1.43e-7', '2.27e-8', { costly: true }],
      [5, true, 32, '7.66e-3', '6.37e-4'],
      [5, true, 64, '2.17e-4', '2.36e-5'],
      [5, true, 128, '5.31e-6', '7.44e-7', { costly: true }],
      [5, true, 256, '1.43e-7', '2.27e-8', { costly: true }],
    ]),
    reversalTable('Table 4.8', '`bump-on-tail`', bumpOnTail, [
      [3, false, 32, '5.78e-1', '1.97e-2'],
      [3, false, 64, '1.10e-1', '6.36e-3'],
      [3, false, 128, '1.26e-2', '8.16e-4'],
      [3, false, 256, '1.44e-3', '9.02e-5', { costly: true }],
      [3, true, 32, '5.78e-1', '1.97e-2'],
      [3, true, 64, '1.10e-1', '6.36e-3'],
      [3, true, 128, '1.26e-2', '8.16e-4', { costly: true }],
      [3, true, 256, '1.44e-3', '9.02e-5', { costly: true }],
      [5, false, 32, '2.25e-1', '1.02e-2'],
      [5, false, 64, '1.66e-2', '1.44e-3'],
      [5, false, 128, '7.49e-4', '7.75e-5'],
      [5, false, 256, '2.08e-5', '2.79e-6', { costly: true }],
      [5, true, 32, '2.25e-1', '1.02e-2'],
      [5, true, 64, '1.66e-2', '1.44e-3'],
      [5, true, 128, '7.46e-4', '7.75e-5', { costly: true }],
      [5, true, 256, '2.09e-5', '2.79e-6', { costly: true }],
    ]),
    {
      title: 'Figure 4.1, periodic',
      setup:
        'The square on 100 cells, without the limiter. The figure prints no numbers: these are bounds, and the L1 errors of an independent implementation.',
      inputs: ['order'],
      outputs: ['overshoot', 'undershoot', 'l1'],
      check: { overshoot: atMost(), undershoot: atMost(), l1: withinFactor(1.2) },
      rows: [
        [3, '2e-3', '2e-3', '0.26'],
        [5, '2e-3', '2e-3', '0.24'],
      ],
      async run({ order }) {
        const problem = asPublished(inflowProfile({ shape: 'square', inflow: 'periodic' }), { order, limiter: false });
        const { undershoot, maximum } = await extremesOf(problem);
        return { undershoot, overshoot: Math.max(0, maximum - 1), ...(await errorsAfter(problem)) };
      },
    },
    {
      title: 'Figures 4.1 and 4.2, bounded',
      setup:
        'The square with a Dirichlet inflow, and the sharp cross, on 100 cells a side with the limiter. The numbers are bounds.',
      inputs: ['shape', 'order'],
      outputs: ['undershoot', 'maximum'],
      check: atMost(),
      rows: [
        ['square', 3, 0, '1.01'],
        ['square', 5, 0, '1.01'],
        ['cross', 3, 0, '1.01'],
        ['cross', 5, 0, '1.01'],
      ],
      run: ({ shape, order }) =>
        extremesOf(
          asPublished(shape === 'cross' ? rotatingCross() : inflowProfile({ shape }), { order, limiter: true }),
        ),
    },
    {
      title: 'Positivity and mass',
      setup:
        'The periodic square, and strong Landau damping on 32 × 64 points to t = 10, with the limiter. The numbers are bounds.',
      inputs: ['name', 'order'],
      outputs: ['undershoot', 'massDrift'],
      check: atMost(),
      rows: ['square', 'Landau'].flatMap((name) => [3, 5].map((order) => [name, order, 0, '1e-12'])),
      async run({ name, order }) {
        const plain =
          name === 'square'
            ? inflowProfile({ shape: name, inflow: 'periodic' })
            : { ...onNodes(strongLandau({ cells: 32 })), until: 10 };
        const problem = asPublished(plain, { order, limiter: true });
        const { simulation, undershoot } = await extremesOf(problem);
        return { undershoot, massDrift: drift(problem, simulation, [name === 'square' ? 'u' : 'mass']) };
      },
    },
    {
      title: 'Figure 4.7',
      setup:
        "`two-stream` to t = 40 by the `'midpoint'` step at order 5 and CFL 10, with Strang splitting. The centred step is taken to be that rule. The numbers are bounds; `growth` is the greatest value over that at the start.",
      inputs: ['cells'],
      outputs: ['growth', 'undershoot', 'massDrift'],
      check: atMost(),
      rows: [
        ['64x128', '1.1', 0, '1e-12'],
        ['256x1024', '1.1', 0, '1e-12', { costly: true }],
      ],
      async run({ cells }) {
        const plain = { ...onNodes(twoStream({ cells: cells.split('x').map(Number) })), until: 40 };
        const problem = asPublished(plain, { order: 5, limiter: true, method: 'midpoint', split: 'strang', cells: 10 });
        const [start, end] = [await extremesOf({ ...problem, until: 0 }), await extremesOf(problem)];
        return { ...end, growth: end.maximum / start.maximum, massDrift: drift(problem, end.simulation, ['mass']) };
      },
    },
    {
      title: 'Plasma sheath',
      setup:
        'On 32 × 64 cells at order 3 with the limiter. The shares of the mass that remain are those of an independent implementation, and depend on the grid; the others are bounds.',
      inputs: ['until'],
      outputs: ['mass', 'undershoot', 'asymmetry'],
      check: { mass: withinPercent(5), undershoot: atMost(), asymmetry: atMost() },
      rows: [
        [20, '0.886', 0, '1e-9'],
        [140, '0.687', 0, '1e-9'],
      ],
      run: ({ until }) =>
        sheathHistory(asPublished({ ...plasmaSheath({ cells: 32 }), until }, { order: 3, limiter: true })),
    },
  ],
};
