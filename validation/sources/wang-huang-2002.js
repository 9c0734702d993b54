import { advection, bdf2, centralPade, createSimulation, eno, enoPade, grid, linearUpwind, sspRk1 } from 'sharpwave';
import { staggeredDerivative } from 'sharpwave/operators';
import { convectedVortex, rotatingGaussian, shockReflection, shuOsher, slottedCylinder } from 'sharpwave/problems';

import { atMost, plusOrMinus, withinFactor, withinPercent } from '../checks.js';

const greatest = (values) => values.reduce((a, b) => Math.max(a, b));
const least = (values) => values.reduce((a, b) => Math.min(a, b));
const schemes = {
  'ENO-Padé': enoPade(),
  Padé: centralPade(),
  upwind: linearUpwind(),
  'ENO-Roe': eno({ order: 6, flux: 'roe', bias: 1.5 }),
};
const steppers = { RK3: undefined, BDF2: bdf2() };

async function solve(problem) {
  const sim = createSimulation({ scheme: enoPade(), ...problem });
  await sim.run();
  return sim;
}

async function rotate(problem) {
  const sim = await solve(problem);
  const [u, exact, { l1, l2 }] = [sim.field('u'), sim.exactField('u'), sim.errors().u];
  const [undershoot, overshoot] = [least(exact) - least(u), greatest(u) - greatest(exact)];
  return { peak: greatest(u) / greatest(exact), mean: l1, rms: l2, undershoot, overshoot };
}

/** One forward Euler step of unit size changes u by minus its derivative. */
function derivativeErrors({ cells }) {
  const sim = createSimulation({
    equation: advection({ velocity: [1] }),
    grid: grid({ x: { from: 0, to: 2 * Math.PI, cells } }),
    initial: ({ x }) => Math.sin(x),
    exact: ({ x }) => Math.sin(x) - Math.cos(x),
    boundary: 'periodic',
    scheme: enoPade(),
    stepper: sspRk1(),
    dt: 1,
  });
  sim.step();
  return { mean: sim.errors().u.l1, max: sim.errors().u.max };
}

let fineDensityWave;

async function densityWave({ cells, flux, stepper }) {
  const dt = (stepper === 'RK3' ? 0.25 : 1) / cells;
  const sim = await solve({ ...shuOsher({ cells }), scheme: enoPade({ flux }), stepper: steppers[stepper], dt });
  const fine = await (fineDensityWave ??= solve({ ...shuOsher({ cells: 1600 }), scheme: eno() }));
  const x = sim.grid.coordinates('x');
  const errors = sim.field('density').map((density, n) => Math.abs(density - fine.sample('density', { x: x[n] })));
  return errors.reduce((a, b) => a + b) / cells;
}

async function reflection({ cells }) {
  const sim = await solve(shockReflection({ cells: cells.split('x').map(Number) }));
  const pressureAt = (x) => sim.sample('pressure', { x, y: 0.5 });
  const places = Array.from({ length: 400 }, (_, n) => 0.05 + n / 100);
  const jumpThrough = (level) => places.find((x) => pressureAt(x) > level);
  return {
    ahead: pressureAt(0.4),
    between: pressureAt(1.9),
    behind: pressureAt(3.7),
    'first jump': jumpThrough((0.714 + 1.528) / 2),
    'second jump': jumpThrough((1.528 + 2.934) / 2),
  };
}

const [quick, slow, costly] = [{ quick: true }, { quick: false }, { costly: true }];

export default {
  source: 'Wang and Huang (2002)',
  citation:
    'Z. Wang and G. P. Huang, _An essentially nonoscillatory high-order Padé-type (ENO-Padé) scheme_, Journal of ' +
    'Computational Physics. The paper has no tables. The numbers are those of an independent implementation with the ' +
    'corrections that [ENO-Padé](eno-pade.md) lists, and with third-order Runge-Kutta unless stated.',
  tables: [
    {
      title: 'Section 2.1, Padé step alone',
      setup: 'The largest error in the derivative of sin x on a periodic line, from its exact values at the faces.',
      inputs: ['cells'],
      outputs: ['max'],
      check: withinFactor(1.5),
      rows: [
        [20, '1.63e-7'],
        [40, '2.55e-9'],
        [80, '3.99e-11'],
      ],
      run({ cells }) {
        const spacing = (2 * Math.PI) / cells;
        const faces = Array.from({ length: cells + 1 }, (_, face) => Math.sin(face * spacing));
        const slopes = staggeredDerivative(faces, { spacing, boundary: 'periodic' });
        return greatest(slopes.map((slope, cell) => Math.abs(slope - Math.cos((cell + 0.5) * spacing))));
      },
    },
    {
      title: 'Section 2.3, whole derivative',
      setup: 'The error in the derivative of sin x on a periodic line.',
      inputs: ['cells'],
      outputs: ['mean', 'max'],
      check: withinFactor(1.5),
      rows: [
        [20, '2.7e-5', '9.5e-5'],
        [40, '4.0e-7', '3.0e-6', quick],
        [80, '6.0e-9', '9.4e-8', quick],
      ],
      run: derivativeErrors,
    },
    {
      title: 'Figure 2',
      setup:
        '`rotating-gaussian` on 40² cells with a step of 0.25: the share of the peak that is kept, and the errors.',
      inputs: ['scheme', 'stepper'],
      outputs: ['peak', 'rms', 'undershoot'],
      check: { peak: plusOrMinus(0.03), rms: withinFactor(1.5), undershoot: withinFactor(1.5) },
      rows: [
        ['ENO-Padé', 'RK3', '0.72', '1.5e-2', '1e-4', { check: { undershoot: atMost() } }],
        ['ENO-Padé', 'BDF2', '0.72', '1.5e-2', '1e-4', { check: { undershoot: atMost() } }],
        ['Padé', 'RK3', '1.00', '6.0e-3', '0.02'],
        ['upwind', 'RK3', '0.73', '1.7e-2', '0.04'],
        ['ENO-Roe', 'RK3', '0.69', '1.7e-2', null],
      ],
      run: ({ scheme, stepper }) =>
        rotate({ ...rotatingGaussian(), scheme: schemes[scheme], stepper: steppers[stepper], dt: 0.25 }),
    },
    {
      title: 'Figure 3',
      setup:
        'The same on finer grids, with a step of 10 over the cells. The sixth order of the figure is not reproduced.',
      inputs: ['bias', 'cells'],
      outputs: ['rms'],
      check: withinFactor(1.5),
      rows: [
        [1.5, 80, '6.9e-4', slow],
        [1.5, 160, '1.8e-3', costly],
        [3, 80, '2.8e-4'],
        [3, 160, '1.1e-5', costly],
      ],
      run: ({ bias, cells }) => rotate({ ...rotatingGaussian({ cells }), scheme: enoPade({ bias }), dt: 10 / cells }),
    },
    {
      title: 'Figure 6',
      setup: '`slotted-cylinder`: the mean error, and how far the values leave the range from 1 to 3.',
      inputs: ['cells', 'stepper', 'dt'],
      outputs: ['mean', 'undershoot', 'overshoot'],
      check: { mean: withinFactor(1.5), undershoot: atMost(), overshoot: atMost() },
      rows: [
        [60, 'RK3', 0.25, '4.7e-2', '0.001', '0.03', slow],
        [120, 'RK3', 0.125, '2.8e-2', '0.1', '0.1', costly],
        [120, 'BDF2', 0.25, '3.5e-2', null, '0.1', costly],
        [120, 'BDF2', 0.25, null, '0.1', null, { unreproducible: 'It is 0.114, and 0.115 with twice the iterations.' }],
      ],
      run: ({ cells, stepper, dt }) => rotate({ ...slottedCylinder({ cells }), stepper: steppers[stepper], dt }),
    },
    {
      title: 'Figures 8 and 9',
      setup:
        '`shu-osher`: the mean error in density against third-order ENO on 1600 cells. The step is 1 over the cells ' +
        'with BDF2, and a quarter of that with Runge-Kutta.',
      inputs: ['cells', 'flux', 'stepper'],
      outputs: ['error'],
      check: withinFactor(1.5),
      rows: [
        [200, 'roe', 'RK3', '0.027'],
        [400, 'roe', 'RK3', '0.020'],
        [200, 'central', 'RK3', '0.072', quick],
        [200, 'roe', 'BDF2', '0.066', quick],
        [200, 'central', 'BDF2', '0.051'],
      ],
      run: densityWave,
    },
    {
      title: 'Figure 11',
      setup:
        '`convected-vortex` on 60 x 30 cells: the largest error in the y velocity, and the share of its peak kept.',
      inputs: ['stepper', 'dt'],
      outputs: ['error', 'peak'],
      check: { error: withinFactor(1.5), peak: plusOrMinus(0.03) },
      rows: [['RK3', 0.004, '8.9e-4', '0.95', slow]],
      async run({ stepper, dt }) {
        const sim = await solve({ ...convectedVortex(), stepper: steppers[stepper], dt });
        const peak = greatest(sim.field('velocityY')) / greatest(sim.exactField('velocityY'));
        return { error: sim.errors().velocityY.max, peak };
      },
    },
    {
      title: 'Figure 13',
      setup:
        '`shock-reflection` at t = 6, along y = 0.5: the pressure at x = 0.4, 1.9 and 3.7, and where it is half way ' +
        'up each shock. These numbers are exact, and the shocks may be a cell off.',
      inputs: ['cells'],
      outputs: ['ahead', 'between', 'behind', 'first jump', 'second jump'],
      check: {
        ...{ ahead: withinPercent(5), between: withinPercent(5), behind: withinPercent(5) },
        ...{ 'first jump': plusOrMinus(0.1), 'second jump': plusOrMinus(0.1) },
      },
      rows: [['40x20', '0.714', '1.528', '2.934', '0.90', '2.97', slow]],
      run: reflection,
    },
  ],
};
