import { grid, hamiltonians, hamiltonJacobi, hjEno, hjWeno, sspRk1, sspRk2, sspRk3, tvdRk4 } from 'sharpwave';
import { hjBurgers, hjBurgers2d, hjCosine, hjCosine2d, hjRiemann2d, optimalControl } from 'sharpwave/problems';
import { oneSidedGradient } from 'sharpwave/operators';

import { atLeast, atMost, plusOrMinus, withinFactor, withinPercent } from '../checks.js';
import { greatest, least, meanError, solve } from '../runs.js';

const { PI, abs } = Math;
const POINTS = [10, 20, 40, 80];

/** The scheme, the time in units of 1 / pi², the tolerance, and the mean and maximum errors for each of POINTS. */
const PRINTED = {
  burgers: [
    ['LF', 0.5, 1.1, '1.01e-1 5.10e-2 2.59e-2 1.31e-2', '1.81e-1 1.08e-1 6.03e-2 3.23e-2'],
    ['LF', 1.5, 1.1, '2.01e-1 1.13e-1 6.11e-2 3.16e-2', '3.17e-1 1.72e-1 8.98e-2 4.58e-2'],
    ['Godunov', 0.5, 1.1, '3.36e-2 1.50e-2 7.66e-3 3.87e-3', '7.40e-2 3.61e-2 1.93e-2 1.01e-2'],
    ['Godunov', 1.5, 1.2, '5.94e-2 3.18e-2 1.70e-2 8.50e-3', '1.12e-1 5.93e-2 3.00e-2 1.51e-2'],
    ['ENO-3-LF', 0.5, 1.2, '1.13e-2 1.83e-3 2.59e-4 4.27e-5', '3.16e-2 5.08e-3 8.75e-4 2.07e-4'],
    ['ENO-3-LF', 1.5, 1.2, '1.65e-2 2.32e-3 2.61e-4 4.17e-5', '3.40e-2 7.81e-3 1.33e-3 1.07e-4'],
    ['ENO-3-Godunov', 0.5, 1.3, '5.74e-3 9.55e-4 1.41e-4 2.56e-5', '1.52e-2 4.48e-3 7.55e-4 1.52e-4'],
    ['ENO-3-Godunov', 1.5, 1.2, '7.37e-3 1.18e-3 1.46e-4 2.85e-5', '2.29e-2 6.76e-3 9.79e-4 1.04e-4'],
    ['ENO-3-RF', 0.5, 1.3, '5.79e-3 9.56e-4 1.42e-4 2.56e-5', '1.52e-2 4.48e-3 7.55e-4 1.52e-4'],
    ['ENO-3-RF', 1.5, 1.2, '8.19e-3 1.15e-3 1.46e-4 2.85e-5', '2.29e-2 5.92e-3 9.97e-4 1.04e-4'],
  ],
  cosine: [
    ['LF', 0.5, 1.1, '2.70e-2 1.19e-2 5.56e-3 2.58e-3', '4.15e-2 2.36e-2 1.30e-2 6.98e-3'],
    ['LF', 1.5, 1.2, '5.51e-2 2.83e-2 1.33e-2 6.43e-3', '1.03e-1 4.72e-2 2.29e-2 1.12e-2'],
    ['Godunov', 0.5, 1.2, '1.52e-2 5.89e-3 2.46e-3 1.16e-3', '3.52e-2 1.22e-2 5.88e-3 2.57e-3'],
    ['Godunov', 1.5, 1.1, '2.41e-2 1.13e-2 5.45e-3 2.60e-3', '4.69e-2 2.56e-2 1.26e-2 5.78e-3'],
    ['ENO-3-LF', 0.5, 1.6, '1.62e-3 5.68e-4 8.92e-5 9.47e-6', '6.23e-3 2.33e-3 4.81e-4 1.06e-4'],
    ['ENO-3-LF', 1.5, 1.1, '8.81e-3 1.35e-3 1.84e-4 2.43e-5', '1.39e-2 9.07e-3 1.53e-3 2.14e-4'],
    ['ENO-3-Godunov', 0.5, 1.4, '1.05e-3 3.17e-4 5.92e-5 7.57e-6', '3.13e-3 1.17e-3 2.66e-4 4.39e-5'],
    ['ENO-3-Godunov', 1.5, 1.1, '7.05e-3 9.10e-4 1.51e-4 2.56e-5', '1.31e-2 5.93e-3 1.39e-3 2.01e-4'],
    ['ENO-3-RF', 0.5, 1.4, '1.11e-3 3.21e-4 5.92e-5 7.57e-6', '3.44e-3 1.17e-3 2.66e-4 4.39e-5'],
    ['ENO-3-RF', 1.5, 1.2, '6.31e-3 9.10e-4 1.51e-4 2.60e-5', '1.27e-2 5.94e-3 1.39e-3 2.01e-4'],
  ],
  burgers2d: [
    ['LF', 0.5, 1.1, '1.01e-1 5.10e-2 2.59e-2 1.31e-2', '1.81e-1 1.08e-1 6.03e-2 3.23e-2'],
    ['LF', 1.5, 1.1, '2.24e-1 1.25e-1 6.79e-2 3.51e-2', '3.17e-1 1.72e-1 8.98e-2 4.59e-2'],
    ['ENO-3-LF', 0.5, 1.1, '1.15e-2 1.83e-3 2.59e-4 4.25e-5', '3.37e-2 5.09e-3 8.75e-4 2.11e-4'],
    ['ENO-3-LF', 1.5, 1.1, '1.83e-2 2.58e-3 2.90e-4 4.64e-5', '3.41e-2 7.82e-3 1.34e-3 1.15e-4'],
  ],
  cosine2d: [
    ['LF', 0.5, 1.1, '2.70e-2 1.19e-2 5.56e-3 2.58e-3', '4.15e-2 2.36e-2 1.30e-2 6.98e-3'],
    ['LF', 1.5, 1.1, '8.01e-2 3.56e-2 1.67e-2 8.03e-3', '1.03e-1 4.72e-2 2.29e-2 1.12e-2'],
    ['ENO-3-LF', 0.5, 1.6, '1.65e-3 5.68e-4 8.93e-5 9.23e-6', '6.23e-3 2.33e-3 4.82e-4 1.07e-4'],
    ['ENO-3-LF', 1.5, 1.1, '1.03e-2 1.69e-3 2.20e-4 4.93e-5', '1.42e-2 9.10e-3 1.56e-3 6.13e-4'],
  ],
};

const SCHEMES = {
  LF: { order: 1, flux: 'lf' },
  Godunov: { order: 1, flux: 'godunov' },
  Roe: { order: 1, flux: 'roe' },
  'ENO-2-RF': { order: 2, flux: 'llf', upwindFirst: true },
  'ENO-3-LF': { order: 3, flux: 'lf' },
  'ENO-3-Godunov': { order: 3, flux: 'godunov' },
  'ENO-3-G2': { order: 3, flux: 'godunov-reordered' },
  'ENO-3-RF': { order: 3, flux: 'llf', upwindFirst: true },
  'ENO-3-Roe': { order: 3, flux: 'roe', upwindFirst: true },
  'biased ENO-3-RF': { order: 3, flux: 'llf', upwindFirst: true, bias: 2 },
  'biased ENO-4-RF': { order: 4, flux: 'llf', upwindFirst: true, bias: 2 },
};

/** The paper's own schemes, without the safeguards that are on by default. */
function method(name, options) {
  const stepper = [sspRk1, sspRk2, sspRk3, tvdRk4][SCHEMES[name].order - 1]();
  return { scheme: hjEno({ bias: 1, monotoneKinks: false, ...SCHEMES[name], ...options }), stepper, cfl: 0.7 };
}

const largestGap = (a, b) => greatest(a.map((value, n) => abs(value - b[n])));
const meanGap = (a, b) => a.reduce((sum, value, n) => sum + abs(value - b[n]), 0) / a.length;

/** At the points that are at least 0.1 from a kink. In 2D the paper divides by their share a second time. */
function smoothErrors(sim, kinks) {
  const { dimensions, size } = sim.grid;
  const [x, y = x] = sim.grid.axes.map(({ name }) => sim.grid.coordinates(name));
  const isKept = (_, n) => kinks.every((kink) => 1 - abs(abs(((x[n] + y[n]) / 2 - kink) % 2) - 1) >= 0.1);
  const [phi, exact] = [sim.field('phi').filter(isKept), sim.exactField('phi').filter(isKept)];
  return { l1: meanGap(phi, exact) * (dimensions === 2 ? size / phi.length : 1), max: largestGap(phi, exact) };
}

function printedTable(title, key, entry) {
  const isCosine = key.startsWith('cosine');
  const rows = PRINTED[key].flatMap(([scheme, time, tolerance, ...norms]) =>
    POINTS.map((points, n) => {
      const isBound = (isCosine && time > 1) || (scheme.startsWith('ENO') && points === 80);
      const check = isBound ? atMost(tolerance) : withinFactor(tolerance);
      return [scheme, time, points, ...norms.map((list) => list.split(' ')[n]), { check }];
    }),
  );
  const bounds = isCosine ? ', and at the later time, where the paper seems to have left out other points' : '';
  return {
    title,
    setup: `\`${entry.id}\` at a time in units of 1/π², by \`hjEno\` with no bias and no \`monotoneKinks\`, at a CFL number of 0.7, which is fitted. RF is \`upwindFirst\` with \`'llf'\`. At the later time, points within 0.1 of a kink are left out. Print is only an upper bound for ENO on 80 points${bounds}.`,
    inputs: ['scheme', 'time', 'points'],
    outputs: ['l1', 'max'],
    rows,
    async run({ scheme, time, points }) {
      const until = time / PI ** 2;
      const sim = await solve({ ...entry({ cells: points }), ...method(scheme), until });
      return smoothErrors(sim, time < 1 ? [] : isCosine ? [-0.893, 0.244] : [until - 1]);
    },
  };
}

const smoothBurgers = (cells, parts) => solve({ ...hjBurgers({ cells }), until: 0.5 / PI ** 2, ...parts });
const riemann = (cells, parts) => solve({ ...hjRiemann2d({ cells: cells + 1 }), ...parts });

/** Along a line y - x = constant the Riemann problem is one-dimensional, and is solved on a far finer grid. */
async function riemannReference(cells) {
  const [side, values] = [cells + 1, new Float64Array((cells + 1) ** 2)];
  for (let gap = 1; gap <= cells; gap++) {
    const line = await solve({
      equation: hamiltonJacobi({ hamiltonian: hamiltonians.sine() }),
      grid: grid({ x: { from: -2, to: 2, nodes: 40 * cells + 1 } }),
      initial: ({ x }) => PI * (abs(x + gap / cells) - abs(x - gap / cells)),
      boundary: 'outflow',
      scheme: hjEno({ order: 1, flux: 'godunov' }),
      stepper: sspRk1(),
      cfl: 0.95,
      until: 1,
    });
    for (let i = 0, j = gap; j < side; i++, j++) {
      values[i + side * j] = line.sample('phi', { x: (i + j) / cells - 1 });
      values[j + side * i] = -values[i + side * j];
    }
  }
  return values;
}

/** One tiny Euler step from a corner gives the numerical Hamiltonian of its four slopes. */
async function numericalHamiltonian(hamiltonian, flux, [uPlus, uMinus, vPlus, vMinus]) {
  const axis = { from: -1, to: 1, nodes: 3 };
  const dt = 2 ** -60;
  const sim = await solve({
    equation: hamiltonJacobi({ hamiltonian }),
    grid: grid({ x: axis, y: axis }),
    initial: ({ x, y }) => x * (x > 0 ? uPlus : uMinus) + y * (y > 0 ? vPlus : vMinus),
    boundary: 'outflow',
    scheme: hjEno({ order: 1, flux }),
    stepper: sspRk1(),
    dt,
    until: dt,
  });
  return -sim.field('phi')[4] / dt;
}

const HAMILTONIANS = {
  'u²/2': ([u]) => (u * u) / 2,
  'sin(u + v)': hamiltonians.sine(),
  'exp(u + v)': ([u, v]) => Math.exp(u + v),
};

export default {
  source: 'Osher and Shu (1991)',
  citation:
    'S. Osher and C.-W. Shu, High-order essentially nonoscillatory schemes for Hamilton-Jacobi equations, _SIAM Journal on Numerical Analysis_ 28 (1991), 907-922. Two misprints of table 3.1 are corrected from table 3.2. Beyond the tables the paper has only figures, so the numbers there are from theory or from an independent implementation.',
  tables: [
    printedTable('Table 3.1, convex', 'burgers', hjBurgers),
    printedTable('Table 3.1, non-convex', 'cosine', hjCosine),
    printedTable('Table 3.2, convex', 'burgers2d', hjBurgers2d),
    printedTable('Table 3.2, non-convex', 'cosine2d', hjCosine2d),
    {
      title: 'Orders of accuracy',
      setup:
        'The order of the mean error of `hj-burgers` at t = 0.5/π², from 40 to 320 points, at a CFL number of 0.5. At 0.7, ENO-2 gives 1.88 over this range. The last row is the default scheme, with steps so small that they do not count.',
      inputs: ['scheme'],
      outputs: ['order'],
      check: atLeast(),
      rows: [
        ['ENO-2-RF', 1.9],
        ['biased ENO-4-RF', 3.4],
        ['hjWeno()', 4.5],
      ],
      async run({ scheme }) {
        const parts = scheme in SCHEMES ? { ...method(scheme), cfl: 0.5 } : { scheme: hjWeno(), cfl: 0.02 };
        return Math.log2(meanError(await smoothBurgers(40, parts)) / meanError(await smoothBurgers(320, parts))) / 3;
      },
    },
    {
      title: 'The bias on fine grids',
      setup: 'The mean error of the same problem. Without the bias, which is not in the paper, it stops falling.',
      inputs: ['scheme', 'points'],
      outputs: ['l1'],
      check: withinPercent(20),
      rows: [
        ['biased ENO-3-RF', 80, '9.7e-6'],
        ['biased ENO-3-RF', 160, '1.27e-6'],
        ['biased ENO-3-RF', 320, '1.60e-7'],
        ['biased ENO-3-RF', 640, '2.0e-8'],
        ['ENO-3-LF', 640, '1e-6', { check: atLeast() }],
      ],
      run: async ({ scheme, points }) => meanError(await smoothBurgers(points, method(scheme))),
    },
    {
      title: 'Numerical Hamiltonians',
      setup:
        "For the slopes u⁺, u⁻, v⁺, v⁻. All agree with H where the sides agree. Roe's with its fix jumps at a sonic point, and the two orders of Godunov's differ at the origin of example 3.",
      inputs: ['H', 'flux', 'slopes'],
      outputs: ['value'],
      check: plusOrMinus(1e-5),
      rows: [
        ...['lf', 'llf', 'lllf', 'godunov', 'godunov-reordered', 'roe-fixed', 'roe'].map((flux) => [
          'sin(u + v)',
          flux,
          '2, 2, -1, -1',
          '0.841471',
        ]),
        ['u²/2', 'roe-fixed', '1, 1e-6, 0, 0', 0],
        ['u²/2', 'roe-fixed', '1, -1e-6, 0, 0', -0.375],
        ['sin(u + v)', 'godunov', '-3.1416, 3.1416, 3.1416, -3.1416', -1],
        ['sin(u + v)', 'godunov-reordered', '-3.1416, 3.1416, 3.1416, -3.1416', 1],
      ],
      run: ({ H, flux, slopes }) => numericalHamiltonian(HAMILTONIANS[H], flux, slopes.split(', ').map(Number)),
    },
    {
      title: 'Remark 2.1',
      setup: "For H = exp(u + v), `'lllf'` at (2, 0, 0, 20) over its value at (0, 0, 0, 20): it is not monotone.",
      inputs: ['flux'],
      outputs: ['ratio'],
      rows: [['lllf', 1, { check: atLeast() }]],
      async run({ flux }) {
        const at = (uPlus) => numericalHamiltonian(HAMILTONIANS['exp(u + v)'], flux, [uPlus, 0, 0, 20]);
        return (await at(2)) / (await at(0));
      },
    },
    {
      title: 'Remark 2.2',
      setup:
        'The largest difference between ENO-3-LF with `curvatureBound` and another scheme, on `hj-burgers` with the same steps.',
      inputs: ['bound', 'other'],
      outputs: ['difference'],
      check: atMost(),
      rows: [
        [1000, 'ENO-3-LF', 0],
        [0, 'LF', 0],
      ],
      async run({ bound, other }) {
        const bounded = await smoothBurgers(40, method('ENO-3-LF', { curvatureBound: bound }));
        const plain = await smoothBurgers(40, { ...method(other), stepper: sspRk3() });
        return largestGap(bounded.field('phi'), plain.field('phi'));
      },
    },
    {
      title: 'Example 3',
      setup:
        "`hj-riemann-2d`: the error of φ(0.5, 0) = 1 − π/2, and the largest of φ(x, y) + φ(y, x). Roe's scheme without its fix misses the viscosity solution.",
      inputs: ['scheme', 'cells'],
      outputs: ['error', 'asymmetry'],
      check: { error: withinPercent(20), asymmetry: atMost() },
      rows: [
        ['LF', 40, '0.134', '1e-8'],
        ['LF', 80, '0.087', '1e-8'],
        ['ENO-3-LF', 40, '0.037', '1e-8'],
        ['ENO-3-LF', 80, '0.018', '1e-8'],
        ['ENO-3-RF', 40, '0.033', '1e-8'],
        ['ENO-3-RF', 80, '0.016', '1e-8'],
        ...['Roe', 'ENO-3-Roe'].flatMap((scheme) =>
          [40, 80].map((cells) => [scheme, cells, '0.8', null, { check: atLeast() }]),
        ),
      ],
      async run({ scheme, cells }) {
        const sim = await riemann(cells, method(scheme));
        const phi = sim.field('phi');
        const mirrored = phi.map((_, n) => -phi[(n % (cells + 1)) * (cells + 1) + Math.floor(n / (cells + 1))]);
        return { error: abs(sim.sample('phi', { x: 0.5, y: 0 }) - (1 - PI / 2)), asymmetry: largestGap(phi, mirrored) };
      },
    },
    {
      title: "Example 3, the two orders of Godunov's Hamiltonian",
      setup:
        'With ENO-3. The factors by which their mean errors fall from half as many cells, and the error over their mean difference, which the paper puts at about 1000. The reference is a fine monotone solution along each diagonal.',
      inputs: ['cells'],
      outputs: ['first', 'second', 'errorOverDifference'],
      check: atLeast(),
      rows: [
        [40, 1.5, 1.5, 100, { quick: false }],
        [80, 1.5, 1.5, 100],
      ],
      async run({ cells }) {
        const [coarse, fine] = await Promise.all(
          [cells / 2, cells].map(async (count) => {
            const runs = ['ENO-3-Godunov', 'ENO-3-G2'].map(async (name) =>
              (await riemann(count, method(name))).field('phi'),
            );
            const [reference, first, second] = await Promise.all([riemannReference(count), ...runs]);
            return {
              first: meanGap(first, reference),
              second: meanGap(second, reference),
              gap: meanGap(first, second),
            };
          }),
        );
        const errorOverDifference = fine.first / fine.gap;
        return { first: coarse.first / fine.first, second: coarse.second / fine.second, errorOverDifference };
      },
    },
    {
      title: 'Example 4',
      setup:
        '`optimal-control` by ENO-3-LF. The control is the sign of ∂φ/∂y, and by symmetry is 1 on as much of the square as it is −1.',
      inputs: ['points'],
      outputs: ['mean', 'max', 'min', 'meanControl'],
      check: { mean: plusOrMinus(0.003), max: withinPercent(1), min: atLeast(), meanControl: plusOrMinus(0.01) },
      rows: [
        [40, '1.105', '2.305', '-2e-3', 0],
        [80, '1.105', '2.323', '-2e-3', 0],
      ],
      async run({ points }) {
        const sim = await solve({ ...optimalControl({ cells: points }), ...method('ENO-3-LF') });
        const phi = sim.field('phi');
        const [, { backward, forward }] = oneSidedGradient(phi, { grid: sim.grid, boundary: 'periodic' });
        const meanOf = (values) => values.reduce((sum, value) => sum + value) / values.length;
        const meanControl = meanOf(backward.map((slope, n) => Math.sign(slope + forward[n])));
        return { mean: meanOf(phi), max: greatest(phi), min: least(phi), meanControl };
      },
    },
  ],
};
