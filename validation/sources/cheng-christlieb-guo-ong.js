import { boundaryIntegral, createSimulation, dirichlet, grid, maxwell, silverMueller, wave } from 'sharpwave';
import { yukawaSum } from 'sharpwave/operators';
import { cubicCavity, lineCurrent, sphericalCavity, waveguide } from 'sharpwave/problems';

import { atLeast, atMost, toLastDigit, withinFactor, withinPercent } from '../checks.js';

const { PI, SQRT2, sin, cos, abs } = Math;
const [slow, costly] = [{ quick: false }, { costly: true }];

function cube(cells) {
  const side = { from: 0, to: 1, cells };
  return grid({ x: side, y: side, z: side });
}

function valuesOn(box, valueAt) {
  const [x, y, z] = ['x', 'y', 'z'].map((axis) => box.coordinates(axis));
  return x.map((_, k) => valueAt({ x: x[k], y: y[k], z: z[k] }));
}

const meanSize = (values) => values.reduce((sum, value) => sum + abs(value), 0) / values.length;
const meanError = (values, exact) => meanSize(values.map((value, k) => value - exact[k]));

function cavityPotential(point, time) {
  const frequency = Math.sqrt(6) * PI;
  const { electricFieldX, electricFieldY, electricFieldZ } = cavityAtRest(point, 0);
  return [electricFieldX, electricFieldY, electricFieldZ].map((field) => (-field * sin(frequency * time)) / frequency);
}
const cavityAtRest = cubicCavity().exact;

const guidePotential = ({ y, z }, time) => [
  (sin(PI * y) * (cos(PI * z) - cos(PI * z - SQRT2 * PI * time))) / (SQRT2 * PI),
  0,
  0,
];

/** The largest mean errors over the whole steps of the run. */
function largestErrors(problem, potential, dt, options) {
  const simulation = createSimulation({ ...problem, scheme: boundaryIntegral(options), dt });
  const largest = { w1: 0, e1: 0, b1: 0, b2: 0 };
  while (simulation.time + dt <= problem.until * (1 + 1e-12)) {
    simulation.step();
    const { electricFieldX, magneticFieldX, magneticFieldY } = simulation.errors();
    const exact = valuesOn(problem.grid, (point) => potential(point, simulation.time)[0]);
    const w1 = meanError(simulation.field('vectorPotentialX'), exact);
    const errors = { w1, e1: electricFieldX.l1, b1: magneticFieldX.l1, b2: magneticFieldY.l1 };
    for (const name in largest) largest[name] = Math.max(largest[name], errors[name]);
  }
  return largest;
}

const cavity =
  (cfl, options) =>
  ({ cells }) =>
    largestErrors(cubicCavity({ cells }), cavityPotential, cfl / cells, {
      selfWeight: 'plain',
      pastPotential: cavityPotential,
      ...options,
    });

const byCells = { inputs: ['cells'], outputs: ['w1', 'e1', 'b1'] };

const INDIRECT = [
  [30, '3.51e-2', '1.93e-1', '3.07e-1', slow],
  [40, '2.56e-2', '1.43e-1', '2.28e-1', costly],
  [50, '1.99e-2', '1.09e-1', '1.79e-1', costly],
  [60, '1.51e-2', '8.30e-2', '1.37e-1', costly],
];

function oneSolve({ method, cells }) {
  const mode = ({ x, y, z }) => sin(PI * x) * sin(PI * y) * cos(2 * PI * z);
  const simulation = createSimulation({
    equation: wave(),
    grid: cube(cells),
    initial: () => 0,
    source: (_, point) => [0, (2 / 0.3 ** 2 + 6 * PI ** 2) * mode(point)],
    boundary: { x: dirichlet(0), y: dirichlet(0), z: 'wall' },
    scheme: boundaryIntegral({ method, selfWeight: 'plain' }),
    dt: 0.3,
  });
  simulation.step();
  const exact = valuesOn(simulation.grid, mode);
  return meanError(simulation.field('u'), exact) / meanSize(exact);
}

async function darwinError({ epsilon, cells }) {
  const mode = ({ x, y }) => sin(PI * x) * sin(PI * y);
  const simulation = createSimulation({
    equation: maxwell({ epsilon, current: (point, time) => [0, 0, time ** 3 * mode(point)] }),
    grid: cube(cells),
    initial: () => ({}),
    boundary: 'wall',
    scheme: boundaryIntegral({ selfWeight: 'plain' }),
    dt: 0.1,
  });
  await simulation.run({ until: 1 });
  const exact = valuesOn(simulation.grid, (point) => mode(point) / (2 * PI ** 2));
  return meanError(simulation.field('vectorPotentialZ'), exact) / meanSize(exact);
}

function treecodeError({ screening, order }) {
  const box = cube(24);
  const sources = Object.fromEntries(['x', 'y', 'z'].map((axis) => [axis, box.coordinates(axis)]));
  const charges = valuesOn(box, ({ x, y, z }) => cos(PI * x) * sin(PI * y) * sin(2 * PI * z));
  const [fast, exact] = [0.5, 0].map(
    (openingAngle) => yukawaSum(charges, { sources, screening, seriesOrder: order, openingAngle }).potential,
  );
  return Math.hypot(...fast.map((value, k) => value - exact[k])) / Math.hypot(...exact);
}

async function wire(cells) {
  const simulation = createSimulation({ ...lineCurrent({ cells }), scheme: boundaryIntegral({ seriesOrder: 9 }) });
  await simulation.run();
  const [field, along, across] = ['magneticFieldX', 'vectorPotentialZ', 'vectorPotentialX'].map((name) =>
    simulation.field(name),
  );
  const mirrored = (stride) =>
    field.map((_, k) => field[k + stride * (cells - 1 - 2 * (Math.floor(k / stride) % cells))]);
  const layer = cells * cells;
  return {
    asymmetry:
      Math.max(
        meanError(field, mirrored(1)),
        meanError(
          field.map((value) => -value),
          mirrored(cells),
        ),
      ) / meanSize(field),
    across: meanSize(across) / meanSize(along),
    variation: (cells * meanError(along.subarray(layer), along)) / meanSize(along),
  };
}

/** Charges of a difference formula along each axis, whose only moment up to its order is 1 for that power. */
const MULTIPOLES = [
  [[0, 1]],
  [
    [-0.25, -2],
    [0.25, 2],
  ],
  [
    [-0.25, 8],
    [0, -16],
    [0.25, 8],
  ],
];

function taylorCoefficient({ powers }) {
  const list = powers.split(' ').map(Number);
  const [xs, ys, zs] = list.map((power) => MULTIPOLES[power]);
  const points = xs.flatMap(([x, a]) => ys.flatMap(([y, b]) => zs.map(([z, c]) => [x, y, z, a * b * c])));
  const [x, y, z, charges] = [0, 1, 2, 3].map((k) => points.map((point) => point[k]));
  const [targets, order] = [{ x: [1], y: [2], z: [2] }, list[0] + list[1] + list[2]];
  return -4 * PI * yukawaSum(charges, { sources: { x, y, z }, targets, screening: 1, seriesOrder: order }).potential[0];
}

const IN_A_BALL = {
  tangential: { name: 'magneticFieldZ' },
  radial: {
    name: 'electricFieldX',
    equation: maxwell({
      current: ({ x, y, z }, t) => [x, y, z].map((part) => part * sin(t + 1)),
      charge: (_, t) => 3 * cos(t + 1),
    }),
    exact: ({ x, y, z }, t) => ({
      electricFieldX: x * cos(t + 1),
      electricFieldY: y * cos(t + 1),
      electricFieldZ: z * cos(t + 1),
    }),
  },
  passing: {
    name: 'electricFieldX',
    exact: ({ z }, t) => ({ electricFieldX: sin(z - t), magneticFieldY: sin(z - t) }),
    boundary: silverMueller(({ x, z }, t) => [1 - z, 0, x].map((part) => part * sin(z - t))),
  },
};

async function errorInBall(field, cells) {
  const { name, ...changes } = IN_A_BALL[field];
  const problem = { ...sphericalCavity({ cells }), ...changes };
  const simulation = createSimulation({ ...problem, initial: problem.exact });
  await simulation.run();
  return simulation.errors()[name].l1;
}

export default {
  source: 'Cheng, Christlieb, Guo and Ong',
  citation:
    'Y. Cheng, A. Christlieb, W. Guo and B. Ong, _An asymptotic preserving Maxwell solver resulting in the Darwin limit of ' +
    "electrodynamics_. The tables use `boundaryIntegral({ selfWeight: 'plain' })` with the exact `pastPotential`. An error " +
    'is the largest mean error over the steps, of the first component of w = -εA, E or B. Numbers outside the tables come ' +
    'from an independent implementation, or are bounds of this project.',
  tables: [
    {
      title: 'Table 5.1',
      setup:
        'The problem `cubic-cavity` with dt = 3.2 h. The independent implementation also lies a fifth below the last row.',
      ...byCells,
      check: withinFactor(1.2),
      rows: [
        [30, '3.06e-2', '1.68e-1', '2.71e-1', slow],
        [40, '1.96e-2', '1.10e-1', '1.78e-1', costly],
        [50, '1.23e-2', '6.65e-2', '1.13e-1', costly],
        [60, '8.33e-3', '4.33e-2', '7.48e-2', { ...costly, check: atMost(1.2) }],
      ],
      run: cavity(3.2),
    },
    {
      title: 'Table 5.2',
      setup:
        "The `'dispersive'` step with dt = 4.2 h. Its printed errors of E are 0.214, 0.121, 0.0741 and 0.0452, which cannot be reproduced, so `e1` is the independent one.",
      ...byCells,
      check: withinFactor(1.2),
      rows: [
        [30, '3.68e-2', '2.70e-1', '3.27e-1', slow],
        [40, '2.37e-2', '1.60e-1', '2.16e-1', costly],
        [50, '1.48e-2', '9.54e-2', '1.36e-1', costly],
        [60, '8.99e-3', '8.79e-2', '8.31e-2', costly],
      ],
      run: cavity(4.2, { step: 'dispersive' }),
    },
    {
      title: 'Table 5.3',
      setup: "The `'indirect'` method with dt = 3.2 h.",
      ...byCells,
      check: withinFactor(1.2),
      rows: INDIRECT,
      run: cavity(3.2, { method: 'indirect' }),
    },
    {
      title: 'The coupled method',
      setup: 'It is held against Table 5.3.',
      ...byCells,
      check: withinFactor(1.2),
      rows: INDIRECT.slice(0, 2),
      run: cavity(3.2, { method: 'coupled' }),
    },
    {
      title: 'Table 5.4',
      setup: 'The problem `waveguide` with dt = 4.9 h.',
      inputs: ['cells'],
      outputs: ['w1', 'e1', 'b2'],
      unreproducible: 'The printed errors lie below those of the time step alone.',
      rows: [
        [30, '4.59e-2', '2.12e-1', '1.59e-1'],
        [40, '2.97e-2', '1.24e-1', '9.46e-2'],
        [50, '1.68e-2', '7.26e-2', '5.43e-2'],
      ],
    },
    {
      title: 'The waveguide',
      setup: 'As Table 5.4, against the independent implementation.',
      inputs: ['cells'],
      outputs: ['w1', 'e1', 'b2'],
      check: withinFactor(1.2),
      rows: [
        [30, '6.46e-2', '2.74e-1', '1.81e-1', slow],
        [40, '4.41e-2', '1.85e-1', '1.34e-1', costly],
        [50, '3.61e-2', '1.38e-1', '1.20e-1', costly],
      ],
      run: ({ cells }) =>
        largestErrors(waveguide({ cells }), guidePotential, 4.9 / cells, {
          selfWeight: 'plain',
          pastPotential: guidePotential,
        }),
    },
    {
      title: 'The corrected self weight',
      setup: 'As Table 5.1.',
      ...byCells,
      check: withinPercent(10),
      rows: [[60, '1.32e-2', '7.69e-2', '1.25e-1', costly]],
      run: cavity(3.2, { selfWeight: 'corrected' }),
    },
    {
      title: 'One solve',
      setup: 'The relative mean error of one step of `wave()` whose exact result is sin πx sin πy cos 2πz.',
      inputs: ['method', 'cells'],
      outputs: ['error'],
      check: withinPercent(20),
      rows: [
        ['direct', 10, '2.7e-2'],
        ['direct', 20, '7.3e-3'],
        ['direct', 40, '1.9e-3'],
        ['indirect', 10, '6.9e-2', { quick: true }],
        ['indirect', 20, '3.5e-2'],
        ['indirect', 40, '1.8e-2'],
      ],
      run: oneSolve,
    },
    {
      title: 'The Darwin limit',
      setup:
        'A current t³ sin πx sin πy along z in a conducting cube, with dt = 0.1: the relative mean distance from magnetostatics.',
      inputs: ['epsilon', 'cells'],
      outputs: ['error'],
      check: withinPercent(20),
      rows: [1e-2, 1e-4, 1e-6].flatMap((epsilon) => [
        [epsilon, 16, '5.1e-3', slow],
        [epsilon, 32, '1.5e-3', { costly: epsilon > 1e-6 }],
      ]),
      run: darwinError,
    },
    {
      title: 'The recurrence',
      setup: 'Taylor coefficients of exp(-r)/r at (1, 2, 2), each read from the series of a cluster with one moment.',
      inputs: ['powers'],
      outputs: ['coefficient'],
      check: toLastDigit(),
      rows: [
        ['1 0 0', '7.375861980e-3'],
        ['2 0 1', '-1.092720293e-3', { quick: true }],
      ],
      run: taylorCoefficient,
    },
    {
      title: 'Curved walls',
      setup:
        'The order of the mean error in a unit ball, from half the cells to these: of E for a radial field that ends on ' +
        'the wall, of E for a plane wave that passes through an open wall, and of B for the lowest transverse electric ' +
        'mode. That has only four steps a period on 12³ cells, and so needs finer grids.',
      inputs: ['field', 'cells'],
      outputs: ['order'],
      check: atLeast(),
      rows: [
        ['radial', 24, '0.7', slow],
        ['passing', 24, '0.7', slow],
        ['tangential', 48, '0.7', costly],
      ],
      async run({ field, cells }) {
        return Math.log2((await errorInBall(field, cells / 2)) / (await errorInBall(field, cells)));
      },
    },
    {
      title: 'The treecode',
      setup: 'The relative L2 distance from the direct sum, for the field of the cavity on 24³ points and θ = 0.5.',
      inputs: ['screening', 'order'],
      outputs: ['error'],
      check: atMost(),
      rows: [0, 3, 11].map((screening) => [screening, 9, '1e-4']),
      run: treecodeError,
    },
    {
      title: 'The line current',
      setup:
        "The problem `line-current` with the paper's treecode of order 9; order 6 leaves an asymmetry of 3e-4. " +
        'B₁ should be even in x and odd in y. From half the cells to these, w₁ and the slope ' +
        'of w₃ along the wire should shrink, by the factors `across` and `variation`.',
      inputs: ['cells'],
      outputs: ['asymmetry', 'across', 'variation'],
      check: { asymmetry: atMost(), across: atLeast(), variation: atLeast() },
      rows: [[24, '1e-4', '1', '1', slow]],
      async run({ cells }) {
        const [coarse, fine] = [await wire(cells / 2), await wire(cells)];
        return {
          asymmetry: fine.asymmetry,
          across: coarse.across / fine.across,
          variation: coarse.variation / fine.variation,
        };
      },
    },
  ],
};
