import { createSimulation, exactRiemann, grid, localVelocityGrids, relaxationBdf, slidingAverage } from 'sharpwave';
import { matchMoments } from 'sharpwave/operators';
import * as problems from 'sharpwave/problems';

import { atLeast, atMost, plusOrMinus, toLastDigit, withinFactor, withinPercent } from '../checks.js';
import { drift, least, solve } from '../runs.js';

const sum = (values) => values.reduce((total, value) => total + value, 0);
const relativeDistance = (values, reference) =>
  sum(values.map((value, n) => Math.abs(value - reference[n]))) / sum(reference);
const printed = (options) => localVelocityGrids({ tails: false, ...options });

/** With equal steps that end at the final time. */
function withSteps(problem, cfl) {
  const [x, v] = problem.grid.axes;
  return { ...problem, dt: problem.until / Math.ceil((problem.until * v.to) / (cfl * x.spacing) - 1e-9) };
}

function pulses(knudsen, cells, options) {
  const problem = {
    ...problems.bgkPulses({ knudsen }),
    grid: grid({ x: { from: -1, to: 1, cells }, v: { from: -10, to: 10, nodes: 61 } }),
  };
  return withSteps({ ...problem, scheme: printed(options) }, 2.4);
}

async function pulseDifference(knudsen, cells, optionsOn) {
  const [coarse, fine] = await Promise.all(
    [cells, 2 * cells].map(async (count) => (await solve(pulses(knudsen, count, optionsOn(count)))).field('density')),
  );
  return relativeDistance(
    coarse,
    coarse.map((_, n) => (fine[2 * n] + fine[2 * n + 1]) / 2),
  );
}

const tube = (knudsen, scheme) => withSteps({ ...problems.argonShockTube({ knudsen }), scheme }, 2);
const atRest = (density, temperature) => ({ density, velocityX: 0, pressure: 208.1 * density * temperature });
const fluidLimit = (left, right, position) => exactRiemann({ left, right, position, gamma: 3 });

function distanceFromFluid(simulation, exact) {
  const reference = simulation.grid.space.coordinates('x').map((x) => exact({ x }, simulation.time).density);
  return relativeDistance(simulation.field('density'), reference);
}

const byCells = { inputs: ['knudsen', 'cells'], outputs: ['l1'], check: atMost(1.2) };

export default {
  source: 'Boscarino, Cho and Russo (2022)',
  citation:
    'S. Boscarino, S. Y. Cho and G. Russo, A local velocity grid conservative semi-Lagrangian schemes for BGK model, ' +
    '_J. Comput. Phys._ 460, 111178. The scheme is `localVelocityGrids({ tails: false })` with equal steps. Numbers outside ' +
    'the tables come from an independent implementation, or from the Euler equations with γ = 3.',
  tables: [
    {
      title: 'Table 1',
      setup:
        'The problem `bgk-pulses` at CFL 2.4, with `spacing` 40 / cells: the relative L1 difference of the density from that on twice the cells.',
      ...byCells,
      rows: [
        [1e-6, 40, '4.5975e-3'],
        [1e-6, 80, '1.6431e-3'],
        [1e-6, 160, '3.9889e-4'],
        [1e-4, 40, '4.5509e-3'],
        [1e-4, 80, '1.6099e-3'],
        [1e-4, 160, '3.7914e-4'],
        [1e-2, 40, '2.5388e-3'],
        [1e-2, 80, '4.6288e-4'],
        [1e-2, 160, '1.1324e-4'],
      ],
      run: ({ knudsen, cells }) => pulseDifference(knudsen, cells, (count) => ({ spacing: 40 / count })),
    },
    {
      title: 'Table 2',
      setup: 'The same with `spacing` 0.25.',
      ...byCells,
      rows: [
        [1e-6, 40, '4.2876e-3'],
        [1e-6, 80, '1.5439e-3'],
        [1e-6, 160, '3.9307e-4'],
        [1e-4, 40, '4.2374e-3'],
        [1e-4, 80, '1.5127e-3'],
        [1e-4, 160, '3.7494e-4'],
        [1e-2, 40, '1.7108e-3'],
        [1e-2, 80, '4.2942e-4'],
        [1e-2, 160, '8.2516e-5'],
      ],
      run: ({ knudsen, cells }) => pulseDifference(knudsen, cells, () => ({ spacing: 0.25 })),
    },
    {
      title: 'Mass, and the first-order scheme',
      setup: 'The same at a Knudsen number of 0.01. The order is that of `order: 1` from 160 to 640 cells.',
      inputs: ['knudsen'],
      outputs: ['massDrift', 'order'],
      check: { massDrift: atMost(), order: plusOrMinus(0.2) },
      rows: [[1e-2, '1e-12', '1', { quick: false }]],
      async run({ knudsen }) {
        const [coarse, fine] = await Promise.all(
          [160, 320].map((cells) => pulseDifference(knudsen, cells, (count) => ({ order: 1, spacing: 80 / count }))),
        );
        return {
          massDrift: drift(pulses(knudsen, 160), await solve(pulses(knudsen, 160)), ['mass']),
          order: Math.log2(coarse / fine),
        };
      },
    },
    {
      title: 'Example 3.1',
      setup: '`matchMoments` on 17 velocities: the least value, and that at v = -3.',
      inputs: ['weight'],
      outputs: ['minimum', 'value'],
      check: toLastDigit(),
      rows: [
        ['maxwellian', '0', '0.1415668', { check: { minimum: atLeast(), value: toLastDigit() } }],
        ['uniform', '-4.562e-4', '0.1429254'],
      ],
      run({ weight }) {
        const beam = (v, spread) => (0.5 * Math.exp(-(v ** 2) / spread)) / Math.sqrt(spread * Math.PI);
        const values = Array.from({ length: 17 }, (_, n) => beam(3 * n - 21, 4) + beam(3 * n - 27, 10));
        const matched = matchMoments(values, { from: -24, to: 24, mass: 1, momentum: 0, energy: 6.25, weight });
        return { minimum: least(matched), value: matched[7] };
      },
    },
    {
      title: 'Shock tube',
      setup:
        "The problem `argon-shock-tube` at CFL 2: the relative L1 distances of the density from Euler's and from that of one velocity grid with BDF2 and minmod, and the mean number of intervals of a grid.",
      inputs: ['knudsen'],
      outputs: ['fromEuler', 'fromOneGrid', 'intervals'],
      check: { fromEuler: atMost(), fromOneGrid: atMost(), intervals: plusOrMinus(2) },
      rows: [[1.08e-9, '9e-3', '9e-3', '43', { quick: false }]],
      async run({ knudsen }) {
        const local = await solve(tube(knudsen, printed()));
        const common = await solve({
          ...tube(knudsen, slidingAverage({ reconstruction: 'minmod', steepness: 1.5 })),
          stepper: relaxationBdf(),
        });
        return {
          fromEuler: distanceFromFluid(local, fluidLimit(atRest(1e-4, 0.00480208), atRest(1.25e-5, 0.00384167), 0.3)),
          fromOneGrid: relativeDistance(local.field('density'), common.field('density')),
          intervals: local.diagnostics().meanVelocityPoints - 1,
        };
      },
    },
    {
      title: 'Shock tube, energy',
      setup:
        'The relative change of the energy. With the correction it is what fast particles carry out of the open ends. Without the correction it is a third of the independent figure, for a reason not known.',
      inputs: ['knudsen', 'correction'],
      outputs: ['drift'],
      check: atMost(10),
      rows: [
        [1.08e-9, true, '5e-13', { quick: false }],
        [1.08e-8, true, '1.3e-9'],
        [1.08e-7, true, '2.2e-5'],
        [1.08e-9, false, '3.6e-3', { check: withinFactor(10) }],
        [1.08e-7, false, '3.3e-2', { check: withinFactor(10) }],
      ],
      async run({ knudsen, correction }) {
        const problem = tube(knudsen, printed({ correction }));
        return drift(problem, await solve(problem), ['energy']);
      },
    },
    {
      title: 'Blast waves',
      setup:
        'The problem `argon-blast-waves` at CFL 2, whose limit is two Riemann problems. The pressures are those ten cells behind each shock; nearer the left contact it sags by 12%.',
      inputs: ['cells'],
      outputs: ['leftShock', 'rightShock', 'leftPressure', 'rightPressure', 'fromEuler'],
      check: {
        leftShock: plusOrMinus(0.006),
        rightShock: plusOrMinus(0.006),
        leftPressure: withinPercent(3),
        rightPressure: withinPercent(3),
        fromEuler: atMost(),
      },
      rows: [[500, '0.3277', '0.8280', '404.91', '40.499', '2.5e-2', { quick: false }]],
      async run({ cells }) {
        const simulation = createSimulation(
          withSteps({ ...problems.argonBlastWaves({ cells }), scheme: printed() }, 2),
        );
        await simulation.run();
        const cold = atRest(1, 4.8e-5);
        const [left, right] = [fluidLimit(atRest(1, 4.8), cold, 0.1), fluidLimit(cold, atRest(1, 0.48), 0.9)];
        const dense = simulation.grid.space
          .coordinates('x')
          .filter((_, n) => simulation.sample('density', { x: (n + 0.5) / cells }) > 1.5);
        return {
          leftShock: dense.findLast((x) => x < 0.5) + 0.5 / cells,
          rightShock: dense.find((x) => x > 0.5) - 0.5 / cells,
          leftPressure: simulation.sample('pressure', { x: 0.305 }),
          rightPressure: simulation.sample('pressure', { x: 0.846 }),
          fromEuler: distanceFromFluid(simulation, (point, time) => (point.x < 0.5 ? left : right)(point, time)),
        };
      },
    },
  ],
};
