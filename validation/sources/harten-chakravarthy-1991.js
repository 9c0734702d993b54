import { burgers, meshEno, triangleMesh } from 'sharpwave';
import { meshDerivatives } from 'sharpwave/operators';
import { isentropicVortex, meshAdvection } from 'sharpwave/problems';

import { atLeast, atMost, withinFactor } from '../checks.js';
import { greatest, least, meanError, solve } from '../runs.js';

function square(cells, { side = 1, seed = 1 } = {}) {
  const axis = { from: 0, to: side, cells };
  return triangleMesh({ x: axis, y: axis, jitter: 0.2, seed });
}

/** The mean of a function over each triangle, from the centroids of its `cuts`² equal parts. */
function subdividedMeans(mesh, formula, cuts) {
  const [x, y, corners] = [mesh.nodes('x'), mesh.nodes('y'), mesh.triangles()];
  return mesh.volumes().map((_, cell) => {
    const [a, b, c] = corners.subarray(3 * cell);
    const at = (nodes, p, q) => nodes[a] + (p * (nodes[b] - nodes[a]) + q * (nodes[c] - nodes[a])) / cuts;
    let sum = 0;
    for (let p = 0; p < cuts; p++) {
      for (let q = 0; p + q < cuts; q++) {
        for (const shift of p + q < cuts - 1 ? [1 / 3, 2 / 3] : [1 / 3]) {
          sum += formula(at(x, p + shift, q + shift), at(y, p + shift, q + shift));
        }
      }
    }
    return sum / cuts ** 2;
  });
}

/** The mean over one triangle from its corners, midpoints and centroid, which is exact to degree 3. */
function exactMeanOf(mesh) {
  const [x, y, corners] = [mesh.nodes('x'), mesh.nodes('y'), mesh.triangles()];
  return (formula, cell) => {
    const [a, b, c] = corners.subarray(3 * cell);
    const amid = (...nodes) =>
      formula(...[x, y].map((along) => nodes.reduce((sum, node) => sum + along[node], 0) / nodes.length));
    return (3 * (amid(a) + amid(b) + amid(c)) + 8 * (amid(a, b) + amid(b, c) + amid(c, a)) + 27 * amid(a, b, c)) / 60;
  };
}

const wave = ({ x, y }) => 0.5 + 0.25 * Math.sin(Math.PI * (x + y));
const steepened = ({ x, y }, t) => Array.from({ length: 30 }).reduce((u) => wave({ x: x - u * t, y: y - u * t }), 0.5);

const PROBLEMS = {
  sines: (cells) => ({ ...meshAdvection({ cells }), dt: 0.1 / cells }),
  Burgers: (cells) => ({
    ...{ equation: burgers(), grid: square(cells, { side: 2 }), initial: wave, exact: steepened },
    ...{ boundary: 'periodic', until: 0.2 },
  }),
  vortex: (cells) => ({ ...isentropicVortex(), grid: square(cells, { side: 10 }), until: 0.2 }),
};

const COSTLY = { costly: true };
const FORMS = ['chain rule', 'interpolation', 'one step', 'one step, interpolation'];
const SYSTEMS = ['conserved', 'shared', 'primitive', 'primitive-stencils', 'primitive-linearised'];
const VARIANTS = {
  default: {},
  ...Object.fromEntries(['central', 'hybrid', 'sector', 'term-by-term'].map((stencil) => [stencil, { stencil }])),
  hierarchical: { stencil: 'hierarchical' },
  ...Object.fromEntries(['square', 'merged', 'automatic'].map((fit) => [`${fit} fit`, { stencil: 'central', fit }])),
  'chain rule': { faceMeans: 'chain-rule' },
  interpolation: { faceMeans: 'interpolation' },
  'one step': { evolution: 'one-step' },
  'one step, interpolation': { evolution: 'one-step', faceMeans: 'interpolation' },
  ...Object.fromEntries(SYSTEMS.map((variables) => [variables, { variables }])),
};

const errorOf = async (problem, cells, variant, order = 3) =>
  meanError(await solve({ ...PROBLEMS[problem](cells), scheme: meshEno({ ...VARIANTS[variant], order }) }));

const series = (stencil, errors) => errors.map((error, n) => [stencil, 12 << n, error]);
const wanted = (problem, order, cells, variants, options = {}) =>
  variants.map((variant) => [problem, variant, order, cells, (order - 0.3).toFixed(1), options]);

async function discOvershoot(stencil, seed) {
  const grid = square(24, { seed });
  const initial = { u: subdividedMeans(grid, (x, y) => Number(Math.hypot(x - 0.5, y - 0.5) < 0.3), 16) };
  const u = (
    await solve({
      ...meshAdvection({ shape: 'disc' }),
      grid,
      initial,
      scheme: meshEno({ stencil }),
      dt: 0.1 / 24,
    })
  ).field('u');
  return Math.max(greatest(u) - 1, -least(u));
}

const SECTOR_OVERSHOOT =
  'The median is 0.10. The number given is that of a single mesh, and lies within the range of these.';

const factorial = (n) => (n < 2 ? 1 : n * factorial(n - 1));

/** The mean over each triangle of its own polynomial. */
function meansOf(mesh, derivatives) {
  const [x, y] = [mesh.coordinates('x'), mesh.coordinates('y')];
  const terms = Object.entries(derivatives).map(([name, values]) => {
    const [a, b] = ['x', 'y'].map((axis) => name.split(axis).length - 1);
    return (cell, atX, atY) =>
      (values[cell] * (atX - x[cell]) ** a * (atY - y[cell]) ** b) / factorial(a) / factorial(b);
  });
  const meanOf = exactMeanOf(mesh);
  return x.map((_, cell) => meanOf((atX, atY) => terms.reduce((sum, term) => sum + term(cell, atX, atY), 0), cell));
}

export default {
  source: 'Harten and Chakravarthy (1991), on triangles',
  citation:
    'A. Harten and S. R. Chakravarthy, Multi-dimensional ENO schemes for general geometries, ICASE Report 91-76, 1991. ' +
    'The scheme is `meshEno()`. The paper has no tables, so the numbers are those of an independent implementation, on ' +
    'a random mesh of its own. A mesh is n² periodic squares cut in two, with the nodes moved by up to 0.2 of a side.',
  tables: [
    {
      title: 'Errors',
      setup:
        'Third order. The mean absolute error of sin 2πx sin 2πy, carried at (1, 0.5) to t = 0.1 with dt = 0.1 / n.',
      inputs: ['stencil', 'n'],
      outputs: ['l1'],
      check: withinFactor(1.5),
      rows: [
        ...series('central', ['6.04e-3', '8.41e-4', '1.06e-4']),
        ...series('sector', ['8.83e-3', '1.23e-3', '1.44e-4']),
        ...series('term-by-term', ['8.24e-3', '1.16e-3', '1.53e-4']),
        ...series('hierarchical', ['1.12e-2', '2.88e-3', '9.90e-4']),
      ],
      run: ({ stencil, n }) => errorOf('sines', n, stencil),
    },
    {
      title: 'Overshoots',
      setup:
        'The same for a disc of radius 0.3, with n = 24. One cell decides the overshoot, which varies by a factor of two ' +
        'to six from mesh to mesh, so 25 meshes are run.',
      inputs: ['stencil', 'statistic'],
      outputs: ['overshoot'],
      check: withinFactor(1.5),
      rows: [
        ['central', 'median', '0.107', { quick: false }],
        ['sector', 'median', '0.060', { unreproducible: SECTOR_OVERSHOOT }],
        ['sector', 'least', '0.060', { check: atMost() }],
        ['term-by-term', 'median', '0.014'],
        ['hierarchical', 'median', '1e-10', { check: atMost() }],
      ],
      async run({ stencil, statistic }) {
        const overshoots = new Float64Array(25);
        for (let n = 0; n < overshoots.length; n++) overshoots[n] = await discOvershoot(stencil, n + 1);
        return overshoots.sort()[statistic === 'least' ? 0 : 12];
      },
    },
    {
      title: 'Orders',
      setup:
        'Between n and 2n, against the design order less 0.3. Burgers is 0.5 + 0.25 sin π(x + y) on [0, 2]², and the ' +
        'vortex is `isentropic-vortex`, both to t = 0.2.',
      inputs: ['problem', 'variant', 'design', 'n'],
      outputs: ['order'],
      check: atLeast(),
      rows: [
        ...wanted('sines', 2, 24, ['default', 'central', 'sector', 'term-by-term']),
        ...wanted('sines', 3, 24, ['default', 'hybrid', 'square fit', 'merged fit', 'automatic fit']),
        ...wanted('sines', 4, 24, ['default', 'central', 'hybrid', 'sector', 'term-by-term', 'one step']),
        ...wanted('Burgers', 3, 48, ['default', ...FORMS]),
        ...wanted('Burgers', 4, 48, ['default', ...FORMS], COSTLY),
        ...wanted('vortex', 3, 48, ['default', 'one step']),
        ...wanted('vortex', 3, 48, ['chain rule', 'interpolation', 'one step, interpolation', ...SYSTEMS], COSTLY),
        ...wanted('vortex', 4, 48, ['default', 'one step'], COSTLY),
      ],
      async run({ problem, variant, design, n }) {
        return Math.log2(
          (await errorOf(problem, n, variant, design)) / (await errorOf(problem, 2 * n, variant, design)),
        );
      },
    },
    {
      title: 'Reconstruction',
      setup:
        'With n = 5 and no periodic sides, the worst of orders 2 to 4: the change in the means of rough data, and the ' +
        'error at the centroids for a polynomial of the highest degree. The numbers are bounds.',
      inputs: ['stencil'],
      outputs: ['mean', 'polynomial'],
      check: atMost(),
      rows: ['weighted', 'central', 'hybrid', 'sector', 'term-by-term', 'hierarchical'].map((stencil) => [
        stencil,
        '1e-11',
        '1e-11',
      ]),
      run({ stencil }) {
        const mesh = square(5);
        const [x, y] = [mesh.coordinates('x'), mesh.coordinates('y')];
        const meanOf = exactMeanOf(mesh);
        const rough = x.map((_, cell) => Math.sin(cell * cell));
        const worst = (errorsAt) =>
          greatest([2, 3, 4].map((order) => greatest(errorsAt({ mesh, stencil, order }).map(Math.abs))));
        return {
          mean: worst((options) =>
            meansOf(mesh, meshDerivatives(rough, options)).map((mean, cell) => mean - rough[cell]),
          ),
          polynomial: worst((options) => {
            const formula = (atX, atY) => (0.3 + atX - 0.7 * atY) ** (options.order - 1) + atY;
            const means = x.map((_, cell) => meanOf(formula, cell));
            return meshDerivatives(means, options).u.map((u, cell) => u - formula(x[cell], y[cell]));
          }),
        };
      },
    },
  ],
};
