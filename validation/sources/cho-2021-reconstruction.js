import { pointwiseWeno, slidingAverage } from 'sharpwave';
import { shift } from 'sharpwave/operators';

import { atLeast, atMost, plusOrMinus, withinPercent } from '../checks.js';
import { distance } from '../plasmas.js';
import { greatest, least } from '../runs.js';

const { PI, sin, cos } = Math;

const PROFILES = {
  smooth: (x) => 4 + sin(2 * PI * x) + cos(2 * PI * x),
  jumps: (x) => 3 + (x >= 0 && x < 0.5 ? -2 : 2) * sin(PI * (x - 0.5)) ** 2,
  plateau: (x) => 1e-5 + (x >= -0.5 && x <= 0.4 ? 0.1 * (1 + sin(PI * x)) : 0),
};

const centres = (cells) => Array.from({ length: cells }, (_, n) => -1 + (2 * n + 1) / cells);
const sum = (values) => values.reduce((total, value) => total + value, 0);

/** The data on 20 cells, moved by every thousandth of a cell. */
function everyShift(profile, scheme) {
  const data = centres(20).map(PROFILES[profile]);
  return { data, moved: Array.from({ length: 1000 }, (_, n) => shift(data, -n / 1000, { scheme })) };
}

async function withOrder(errorOn, cells) {
  return { max: errorOn(cells), order: Math.log2(errorOn(cells / 2) / errorOn(cells)) };
}

export default {
  source: 'Cho, Boscarino, Russo and Yun (2021), reconstruction',
  citation:
    'S. Y. Cho, S. Boscarino, G. Russo and S.-B. Yun, Conservative semi-Lagrangian schemes for kinetic equations. Part I: ' +
    'Reconstruction, _J. Comput. Phys._ 432, 110159. These are single calls of `shift` on a periodic [-1, 1]. Numbers outside ' +
    'Table 1 come from an independent implementation.',
  tables: [
    {
      title: 'Table 1',
      setup: 'The largest relative change of the sum, for (2.21) and (2.22) on 20 cell centres.',
      inputs: ['scheme', 'profile'],
      outputs: ['change'],
      check: atMost(7.5),
      rows: [
        ['Q-CWENO23', 'smooth', '6.6613e-16', { quick: false }],
        ['Q-CWENO23', 'jumps', '5.0753e-16'],
        ['GWENO34', 'smooth', '6.6613e-16'],
        ['GWENO34', 'jumps', '9.2766e-4', { check: withinPercent(1) }],
      ],
      run({ scheme, profile }) {
        const { data, moved } = everyShift(
          profile,
          scheme === 'GWENO34' ? pointwiseWeno({ order: 4, epsilon: 1e-6 }) : slidingAverage({ order: 3, epsilon: 1 }),
        );
        return greatest(moved.map((values) => Math.abs(sum(values) - sum(data)))) / sum(data);
      },
    },
    {
      title: 'One shift',
      setup:
        "The largest error for (2.21) on 320 nodes, at 0.3 of a cell, with `epsilon: 'spacing-squared'`; the order is from 160.",
      inputs: ['reconstruction', 'degree'],
      outputs: ['max', 'order'],
      check: { max: withinPercent(10), order: plusOrMinus(0.15) },
      rows: [
        ['cweno', 2, '1.65e-5', '3.7'],
        ['cweno-z', 2, '3.2e-6', '4.8'],
        ['cweno', 4, '1.13e-10', '6.1'],
        ['cweno-z', 4, '2.1e-11', '6.0'],
      ],
      run: ({ reconstruction, degree }) =>
        withOrder((cells) => {
          const scheme = slidingAverage({ reconstruction, order: degree + 1, epsilon: 'spacing-squared' });
          const nodes = centres(cells).map((x) => x - 1 / cells);
          const moved = shift(nodes.map(PROFILES.smooth), -0.3, { scheme, spacing: 2 / cells });
          return distance(
            moved,
            nodes.map((x) => PROFILES.smooth(x + 0.6 / cells)),
          ).max;
        }, 320),
    },
    {
      title: 'One shift of a plane',
      setup: 'The same for the data (5.6) on the unit square, with `planes: true`.',
      inputs: ['cells'],
      outputs: ['max', 'order'],
      check: { max: withinPercent(10), order: plusOrMinus(0.15) },
      rows: [[320, '4.2e-8', '4.1', { quick: false }]],
      run: (row) =>
        withOrder((cells) => {
          const wave = (n, moved) => sin((PI * (n + moved)) / cells) ** 2;
          const plane = (moved) =>
            new Float64Array(cells ** 2).map(
              (_, n) => 0.8 * wave(n % cells, moved) * wave(Math.floor(n / cells), moved),
            );
          const scheme = slidingAverage({ planes: true, epsilon: 'spacing-squared' });
          return distance(
            shift(plane(0), [-0.3, -0.3], { scheme, spacing: 1 / cells, shape: [cells, cells] }),
            plane(0.3),
          ).max;
        }, row.cells),
    },
    {
      title: 'Positivity',
      setup: 'The least value for (2.26) on 20 cell centres.',
      inputs: ['reconstruction'],
      outputs: ['minimum'],
      check: withinPercent(1),
      rows: [
        ['cweno', '-1.25e-5'],
        ['parabola', '0', { check: atLeast() }],
      ],
      run: ({ reconstruction }) =>
        least(
          everyShift(
            'plateau',
            slidingAverage(reconstruction === 'cweno' ? { order: 3, epsilon: 1e-6 } : { reconstruction }),
          ).moved.map(least),
        ),
    },
  ],
};
