import { createSimulation, deconvolutionEno, sspRk3 } from 'sharpwave';
import { cellDerivatives } from 'sharpwave/operators';
import { advectedSineFourth, advectedSineProduct, burgersDiagonal, isentropicVortex } from 'sharpwave/problems';

import { atLeast, atMost, withinFactor } from '../checks.js';
import { greatest, least, meanError, solve } from '../runs.js';

/** Each makes a problem whose step is a fixed share of the spacing. */
const stepped = (create, share) => (cells, options) => {
  const problem = create({ cells });
  return { ...problem, scheme: deconvolutionEno(options), dt: share * problem.grid.axes[0].spacing };
};
const PROBLEMS = {
  A: stepped(advectedSineProduct, 1 / 4),
  B: stepped(burgersDiagonal, 1 / 4),
  C: stepped(advectedSineFourth, 1 / 4),
  D: stepped((options) => ({ ...isentropicVortex(options), until: 0.5 }), 1 / 10),
  E: stepped((options) => advectedSineFourth({ ...options, shape: 'sine' }), 1 / 10),
};

const VARIANTS = {
  'chain rule': {},
  interpolation: { faceMeans: 'interpolation' },
  quadrature: { faceMeans: 'quadrature' },
  'no bias': { bias: 1 },
  'one step': { evolution: 'one-step' },
  'one step, interpolation': { evolution: 'one-step', faceMeans: 'interpolation' },
  'dual grids': { evolution: 'dual-grids' },
  hybrid: { stencil: 'hybrid' },
  central: { stencil: 'central' },
  ...Object.fromEntries(
    ['characteristic', 'conserved', 'shared', 'primitive', 'primitive-stencils', 'primitive-linearised'].map(
      (variables) => [variables, { variables }],
    ),
  ),
};

const errorOf = async (problem, cells, variant, order = 3) => {
  const flux = variant === 'dual grids' ? undefined : 'llf';
  return meanError(await solve(PROBLEMS[problem](cells, { ...VARIANTS[variant], order, flux })));
};

const series = (problem, variant, cells, errors) => errors.map((error, n) => [problem, variant, cells << n, error]);

/** Problem E, which takes values at the centres for its data. Its stepper is of third order. */
async function hybridRun(cells, profile) {
  const problem = PROBLEMS.E(cells, { stencil: 'hybrid' });
  const x = problem.grid.coordinates('x');
  const simulation = createSimulation({ ...problem, initial: { u: x.map(profile) }, stepper: sspRk3() });
  await simulation.run();
  const u = simulation.field('u');
  const error = u.reduce((sum, value, n) => sum + Math.abs(value - profile(x[n] - 0.5)), 0) / cells;
  return { error, overshoot: Math.max(greatest(u) - 1, -least(u)) };
}

const factorial = (n) => (n < 2 ? 1 : n * factorial(n - 1));
const rough = (count) => Array.from({ length: count }, (_, n) => Math.sin(n * n));
const meanOfPower = (centre) => (power) =>
  ((centre + 0.5) ** (power + 1) - (centre - 0.5) ** (power + 1)) / (power + 1);
const atPlace = (place) => (power) => place ** power;
const distance = (a, b) => greatest(Array.from(a, (value, n) => Math.abs(value - b[n])));

/** Applies a measure along x and one along y to the polynomial of every cell. */
function measured(derivatives, inX, inY) {
  return derivatives.u.map((_, cell) =>
    Object.entries(derivatives).reduce((sum, [name, values]) => {
      const [p, q] = ['x', 'y'].map((axis) => name.split(axis).length - 1);
      return sum + (values[cell] * inX(p) * inY(q)) / (factorial(p) * factorial(q));
    }, 0),
  );
}

/** The largest error of any derivative of ((x + 2 y + 1) / 8)^(order - 1), in the middle cell. */
function polynomialError(order, stencil) {
  const [side, degree] = [4 * order + 1, order - 1];
  const primitive = (x, y) => (32 * ((x + 2 * y + 1) / 8) ** (degree + 2)) / ((degree + 1) * (degree + 2));
  const means = Array.from({ length: side * side }, (_, n) => {
    const [x, y] = [(n % side) - 2 * order - 0.5, Math.floor(n / side) - 2 * order - 0.5];
    return primitive(x + 1, y + 1) - primitive(x, y + 1) - primitive(x + 1, y) + primitive(x, y);
  });
  const errors = Object.entries(cellDerivatives(means, { shape: [side, side], order, stencil })).map(
    ([name, values]) => {
      const exact =
        (2 ** (name.split('y').length - 1) * factorial(degree)) / factorial(order - name.length) / 8 ** degree;
      return Math.abs(values[(side * side - 1) / 2] - exact);
    },
  );
  return greatest(errors);
}

export default {
  source: 'Harten and Chakravarthy (1991), on rectangles',
  citation:
    'A. Harten and S. R. Chakravarthy, _Multi-dimensional ENO schemes for general geometries_, 1991. The report prints ' +
    'no results, so the figures are those of an independent implementation, or follow from its formulas.',
  tables: [
    {
      title: 'Third order',
      setup:
        "The mean error of the cell averages, with Rusanov's flux. A is `advected-sine-product`, B `burgers-diagonal` " +
        'and C `advected-sine-fourth`, with steps of h/4. D is the density of `isentropic-vortex` at t = 0.5, with ' +
        'steps of h/10. The one-step scheme takes its mixed derivative on the ENO stencils, and not by minmod.',
      inputs: ['problem', 'variant', 'cells'],
      outputs: ['l1'],
      check: withinFactor(1.2),
      rows: [
        ...series('A', 'chain rule', 20, ['6.63e-3', '8.45e-4', '1.06e-4']),
        ...series('A', 'interpolation', 20, ['6.63e-3', '8.45e-4', '1.06e-4']),
        ...series('A', 'one step', 20, ['5.74e-3', '7.56e-4', '9.83e-5']),
        ...series('B', 'chain rule', 20, ['2.55e-4', '3.73e-5', '5.15e-6']),
        ...series('B', 'interpolation', 20, ['3.82e-4', '4.60e-5', '5.65e-6']),
        ...series('C', 'chain rule', 80, ['3.22e-4', '4.13e-5', '5.16e-6']),
        ['C', 'no bias', 320, '2.01e-5'],
        ...series('D', 'primitive', 40, ['2.36e-4', '3.54e-5', '4.53e-6']),
      ],
      run: ({ problem, variant, cells }) => errorOf(problem, cells, variant),
    },
    {
      title: 'The hybrid of order 4',
      setup:
        'E: a sine on the unit interval, sampled at the centres and carried to t = 0.5 by `sspRk3` in steps of h/10.',
      inputs: ['cells'],
      outputs: ['l1'],
      check: withinFactor(1.2),
      rows: [
        [40, '1.64e-4'],
        [80, '1.14e-5'],
        [160, '7.91e-7'],
      ],
      run: async ({ cells }) => (await hybridRun(cells, (x) => Math.sin(2 * Math.PI * x))).error,
    },
    {
      title: 'Overshoot of the hybrid',
      setup: 'As E, with a square wave of height 1. The overshoot at the end; early in the run it is twice that.',
      inputs: ['cells'],
      outputs: ['overshoot'],
      check: atMost(1.2),
      rows: [40, 80, 160].map((cells) => [cells, '0.017']),
      run: async ({ cells }) => (await hybridRun(cells, (x) => Number(Math.abs(x - 0.5) < 0.25))).overshoot,
    },
    {
      title: 'Identities of the reconstruction',
      setup:
        'In 2D. On rough data, the change of the mean, and the distance of the mean over a face from the value that ' +
        'its row alone gives, (9.9d). Then the error on a polynomial of the highest degree.',
      inputs: ['stencil', 'order'],
      outputs: ['mean', 'face', 'polynomial'],
      check: atMost(),
      rows: [
        ...[3, 2, 4, 5, 6].map((order) => ['adaptive', order, '1e-11', '1e-12', '1e-11']),
        ...[3, 4, 5].map((order) => ['central', order, '1e-11', '1e-12', '1e-11']),
        ...[2, 4, 6].map((order) => ['hybrid', order, '1e-11', null, null]),
      ],
      run({ stencil, order }) {
        const [means, options] = [rough(12 * 9), { stencil, order, boundary: 'periodic' }];
        const plane = cellDerivatives(means, { ...options, shape: [12, 9] });
        const row = cellDerivatives(means.slice(0, 12), options);
        return {
          mean: distance(measured(plane, meanOfPower(0), meanOfPower(0)), means),
          face: distance(...[row, plane].map((cells) => measured(cells, atPlace(0.5), meanOfPower(0)))),
          polynomial: polynomialError(order, stencil),
        };
      },
    },
    {
      title: 'The hybrid of order 2 is minmod',
      setup: 'The largest distance between the two slopes, on rough data. (A1.14)',
      inputs: ['data'],
      outputs: ['distance'],
      check: atMost(),
      rows: [
        ['means', '1e-12'],
        ['points', '1e-12'],
      ],
      run({ data }) {
        const u = rough(200);
        const minmod = (a, b) => (a * b > 0 ? Math.sign(a) * Math.min(Math.abs(a), Math.abs(b)) : 0);
        const slopes = u.map((own, n) => minmod(own - u.at(n - 1), u[(n + 1) % u.length] - own));
        return distance(cellDerivatives(u, { stencil: 'hybrid', order: 2, data, boundary: 'periodic' }).ux, slopes);
      },
    },
    {
      title: 'Orders of the other variants',
      setup: 'The order between these cells and twice as many, which must be within 0.3 of the design.',
      inputs: ['problem', 'variant', 'design', 'cells'],
      outputs: ['order'],
      check: atLeast(),
      rows: [
        ['A', 'dual grids', 3, 12],
        ['A', 'one step, interpolation', 3, 40],
        ['A', 'central', 3, 40],
        ['B', 'quadrature', 3, 40],
        ['B', 'one step', 3, 80],
        ['B', 'dual grids', 3, 40],
        ...['chain rule', 'hybrid', 'one step', 'one step, interpolation', 'dual grids'].map((name) => [
          'A',
          name,
          4,
          80,
        ]),
        ...['chain rule', 'one step', 'dual grids'].map((variant) => ['A', variant, 5, 40]),
        ['A', 'one step', 6, 40],
        ...['characteristic', 'conserved', 'shared', 'primitive-stencils', 'primitive-linearised', 'interpolation']
          .concat('quadrature', 'one step', 'one step, interpolation', 'dual grids')
          .map((variant) => ['D', variant, 3, 80]),
        ...['characteristic', 'hybrid', 'one step', 'dual grids'].map((variant) => ['D', variant, 4, 80]),
        ...['characteristic', 'one step'].map((variant) => ['D', variant, 5, 80]),
      ].map((row) => [...row, (row[2] - 0.3).toFixed(1), { costly: row[0] === 'D' && row[2] > 3 }]),
      async run({ problem, variant, design, cells }) {
        const coarse = await errorOf(problem, cells, variant, design);
        return Math.log2(coarse / (await errorOf(problem, 2 * cells, variant, design)));
      },
    },
  ],
};
