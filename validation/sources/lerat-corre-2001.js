import {
  adiabaticWall,
  createSimulation,
  curvilinearGrid,
  dirichlet,
  euler,
  firstOrder,
  grid,
  piecewise,
  residualAmplification,
  residualBased,
  sspRk1,
} from 'sharpwave';
import * as problems from 'sharpwave/problems';

import { atMost, plusOrMinus, withinFactor, withinPercent } from '../checks.js';
import { greatest, solve } from '../runs.js';

const withTheta = (problem, theta) => ({
  ...problem,
  scheme: residualBased({ ...problem.scheme.options, order: 2 + theta }),
});
const largestGap = (a, b) => greatest(a.map((value, n) => Math.abs(value - b[n])));

function rmsError(simulation) {
  const exact = simulation.exactField('u');
  return Math.sqrt(simulation.field('u').reduce((sum, value, n) => sum + (value - exact[n]) ** 2, 0) / exact.length);
}

function stepped(problem, steps) {
  const simulation = createSimulation(problem);
  while (simulation.steps < steps) simulation.step();
  return simulation;
}

const model = (title, entry, errors) => ({
  title,
  setup: `\`${entry.id}\`: the RMS error over the nodes. The paper only plots it; these are the figures of an independent implementation.`,
  inputs: ['theta', 'intervals'],
  outputs: ['error'],
  check: withinFactor(1.5),
  rows: errors.map((error, n) => [Math.floor(n / 3), 40 * 2 ** (n % 3), error]),
  run: async ({ theta, intervals }) => rmsError(await solve(withTheta(entry({ cells: intervals + 1 }), theta))),
});

/** Where the skin friction changes sign. */
function zerosOf({ x, skinFriction: cf }) {
  return [...x].flatMap((at, n) =>
    cf[n] * cf[n + 1] < 0 ? [at + ((x[n + 1] - at) * cf[n]) / (cf[n] - cf[n + 1])] : [],
  );
}

/** The upper half of the C-mesh, with a plane of symmetry on each side of the body. */
async function halfAirfoil(theta, wallSpacing) {
  const whole = withTheta(problems.naca0012({ wallSpacing }), theta);
  const [nx, ny] = whole.grid.axes.map(({ cells }) => cells);
  const [x, y] = ['x', 'y'].map((name) => whole.grid.nodes(name).filter((_, node) => node % (nx + 1) >= nx / 2));
  const body = adiabaticWall();
  const simulation = await solve({
    ...whole,
    grid: curvilinearGrid({ cells: [nx / 2, ny], nodes: { x, y } }),
    boundary: { ...whole.boundary, xMin: 'wall', yMin: piecewise((point) => (point.x < 1 ? body : 'wall')) },
  });
  const { frictionDrag, pressureDrag } = simulation.forces();
  return { friction: 2 * frictionDrag, pressure: 2 * pressureDrag, separation: 100 * zerosOf(simulation.surface())[0] };
}

function largestFactor(courant, options) {
  const angles = Array.from({ length: 48 }, (_, n) => (Math.PI * n) / 24);
  const modes = angles.slice(0, 25).flatMap((xi) => angles.map((eta) => [xi, eta]));
  return greatest(
    modes.map((angles) => residualAmplification({ convection: [courant, courant], angles, ...options }).modulus),
  );
}

const COSTLY = { costly: true };

export default {
  source: 'Lerat and Corre (2001)',
  citation:
    'A. Lerat and C. Corre, "A residual-based compact scheme for the compressible Navier–Stokes equations", _Journal of Computational Physics_ (2001).',
  tables: [
    model('Section 7.1: rotational advection', problems.circularAdvection, [
      '2.29e-3',
      '5.35e-4',
      '1.37e-4',
      '1.59e-3',
      '1.99e-4',
      '2.48e-5',
    ]),
    model('Section 7.2: boundary-layer model', problems.boundaryLayerModel, [
      '1.07e-3',
      '2.42e-4',
      '5.61e-5',
      '1.72e-4',
      '2.48e-5',
      '3.21e-6',
    ]),
    model('Section 7.3: Poiseuille model', problems.poiseuilleModel, [
      '1.21e-4',
      '3.05e-5',
      '7.67e-6',
      '1.41e-6',
      '1.59e-7',
      '1.88e-8',
    ]),
    {
      title: 'Section 7.1: the error settles in about 10 steps',
      setup: 'The RMS error on 80 intervals after 10 implicit steps, over that of the steady state.',
      inputs: ['theta'],
      outputs: ['ratio'],
      check: withinPercent(10),
      rows: [
        [0, 1],
        [1, 1],
      ],
      async run({ theta }) {
        const problem = withTheta(problems.circularAdvection(), theta);
        return rmsError(stepped(problem, 10)) / rmsError(await solve(problem));
      },
    },
    {
      title: 'Section 7.4: Burgers shock',
      setup:
        'On 20 intervals: the three nodes at the shock after 20 steps, and the change per time in the last of them.',
      inputs: ['theta'],
      outputs: ['left', 'middle', 'right', 'residual'],
      check: { left: plusOrMinus(1e-6), middle: plusOrMinus(1e-6), right: plusOrMinus(1e-6), residual: atMost() },
      rows: [0, 1].map((theta) => [theta, 1, 0, -1, 1e-6]),
      run({ theta }) {
        const [before, after] = [19, 20].map((steps) =>
          stepped(withTheta(problems.burgersSteadyShock(), theta), steps),
        );
        const [left, middle, right] = after.field('u').subarray(9, 12);
        return {
          left,
          middle,
          right,
          residual: largestGap(after.field('u'), before.field('u')) / (after.time - before.time),
        };
      },
    },
    {
      title: 'Section 4: stability along a diagonal',
      setup:
        'The largest stable AΔt/δx for A = B, to 0.004, and the largest amplification of the implicit scheme at 100. The bound at the end of section 3.2 is inverted in print, and is not sufficient.',
      inputs: ['theta'],
      outputs: ['limit', 'implicit'],
      check: { limit: plusOrMinus(0.011), implicit: atMost(1 + 1e-12) },
      rows: [
        [0, 0.43, 1, { quick: false }],
        [1, 0.49, 1],
      ],
      run({ theta }) {
        let limit = 0;
        for (let step = 0.5; step > 0.003; step /= 2) {
          if (largestFactor(limit + step, { order: 2 + theta }) <= 1 + 1e-12) limit += step;
        }
        return { limit, implicit: largestFactor(100, { order: 2 + theta, implicit: true }) };
      },
    },
    {
      title: "Section 4: Roe's scheme in 1D, and a uniform stream",
      setup:
        "The largest difference in density after five steps: from first-order Roe on Sod's tube, and from a uniform stream on a C-mesh.",
      inputs: ['theta'],
      outputs: ['roe', 'stream'],
      check: atMost(),
      rows: [0, 1].map((theta) => [theta, 1e-13, 1e-13]),
      run({ theta }) {
        const scheme = residualBased({ order: 2 + theta });
        const tube = {
          ...problems.sod(),
          grid: grid({ x: { from: 0, to: 1, cells: 20 } }),
          stepper: sspRk1(),
          cfl: undefined,
          dt: 0.01,
        };
        const [own, roe] = [scheme, firstOrder({ flux: 'roe' })].map((given) =>
          stepped({ ...tube, scheme: given }, 5).field('density'),
        );
        const { grid: mesh, freeStream } = problems.naca0012({ cells: 40, angle: 10 });
        const uniform = {
          equation: euler(),
          grid: mesh,
          initial: () => freeStream,
          boundary: dirichlet(freeStream),
          scheme,
        };
        return {
          roe: largestGap(own, roe),
          stream: greatest(
            stepped(uniform, 5)
              .field('density')
              .map((value) => Math.abs(value - 1)),
          ),
        };
      },
    },
    {
      title: 'Flat plate against Blasius',
      setup:
        '`flat-plate`, at Mach 0.3 and Re = 100,000: the least and greatest of Cf √(Re x) from x = 0.05 to 1. It is not in the paper.',
      inputs: ['theta'],
      outputs: ['least', 'greatest'],
      check: withinPercent(3),
      rows: [
        [0, 0.664, 0.664, { quick: false }],
        [1, 0.664, 0.664],
      ],
      async run({ theta }) {
        const { x, skinFriction } = (await solve(withTheta(problems.flatPlate(), theta))).surface();
        const scaled = skinFriction.map((cf, n) => cf * Math.sqrt(1e5 * x[n])).filter((_, n) => x[n] > 0.05);
        return { least: Math.min(...scaled), greatest: Math.max(...scaled) };
      },
    },
    {
      title: 'Table I: NACA 0012',
      setup:
        'The upper half of `naca-0012`, 149 × 63 cells: friction and pressure drag, and separation in percent of the chord.',
      inputs: ['theta'],
      outputs: ['friction', 'pressure', 'separation'],
      check: withinFactor(1.03),
      rows: [
        [0, '0.03235', '0.02271', '80.3', { quick: false }],
        [1, '0.03230', '0.02277', '80.7'],
      ],
      run: ({ theta }) => halfAirfoil(theta, 1e-4),
    },
    {
      title: 'Figure 15: NACA 0012 with a wall spacing of 0.0075',
      setup: 'The size of the shift in each part of the drag, in percent.',
      inputs: ['theta'],
      outputs: ['friction', 'pressure'],
      rows: [
        [0, 25, 30],
        [1, 12.5, 2],
      ],
      unreproducible:
        "The shifts depend on the paper's meshes, which it does not give. An independent implementation found -13% and +15% for θ = 0, and +10% and -25% for θ = 1.",
    },
    {
      title: 'Table II: shock on a plate',
      setup:
        '`shock-on-plate`: the zeros of the skin friction. The pressure ratio on the last face is compared with inviscid theory.',
      inputs: ['theta'],
      outputs: ['separation', 'reattachment', 'pressure'],
      check: { separation: withinFactor(1.07), reattachment: withinFactor(1.07), pressure: withinPercent(2) },
      rows: [
        [0, '0.78', '1.22', '1.540', { quick: false }],
        [1, '0.76', '1.22', '1.540'],
      ],
      async run({ theta }) {
        const surface = (await solve(withTheta(problems.shockOnPlate(), theta))).surface();
        const [separation, reattachment] = zerosOf(surface);
        return { separation, reattachment, pressure: 1 + 0.7 * 2.2 ** 2 * surface.pressureCoefficient.at(-1) };
      },
    },
    {
      title: 'Figure 18: RAE 2822',
      setup:
        '`rae-2822`. The shock is the steepest rise of the pressure on the upper surface. The paper only plots it; these are the figures of an independent implementation.',
      inputs: ['theta'],
      outputs: ['lift', 'drag', 'shock'],
      check: { lift: plusOrMinus(0.04), drag: withinPercent(15), shock: plusOrMinus(0.04) },
      rows: [
        [0, '0.770', '0.0184', '0.58', COSTLY],
        [1, '0.771', '0.0181', '0.57', { quick: false }],
      ],
      async run({ theta }) {
        const simulation = await solve(withTheta(problems.rae2822(), theta));
        const { x, pressureCoefficient: cp } = simulation.surface();
        const slopes = x.map((at, n) =>
          n > x.length / 2 && at > 0.2 && at < 0.9 ? (cp[n + 1] - cp[n]) / (x[n + 1] - at) : 0,
        );
        const steepest = slopes.indexOf(greatest(slopes));
        return { ...simulation.forces(), shock: (x[steepest] + x[steepest + 1]) / 2 };
      },
    },
  ],
};
