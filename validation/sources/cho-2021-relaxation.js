import { createSimulation, pointwiseWeno, relaxationBdf, relaxationDirk, slidingAverage, xinJin } from 'sharpwave';
import {
  broadwellRiemann,
  broadwellWave,
  xinJinBump2d,
  xinJinQuadrants,
  xinJinSine,
  xinJinStep,
} from 'sharpwave/problems';

import { atLeast, atMost, plusOrMinus, withinFactor } from '../checks.js';
import { asymmetryOf, equalSteps, frontOf, onNodes, refinementError, solveWithChanges } from '../relaxation.js';
import { greatest, least, solve } from '../runs.js';

const STEPPERS = {
  DIRK2: relaxationDirk(),
  BDF2: relaxationBdf(),
  DIRK43: relaxationDirk({ tableau: 'esdirk43' }),
  BDF3: relaxationBdf({ order: 3, start: 'esdirk43' }),
};

const SHOCK_SCHEMES = {
  CWENO23: slidingAverage({ order: 3, epsilon: 1e-6 }),
  CWENO35: slidingAverage({ order: 5, epsilon: 1e-6 }),
  GWENO34: pointwiseWeno({ order: 4, epsilon: 1e-6 }),
  GWENO46: pointwiseWeno({ order: 6, epsilon: 1e-6 }),
};

/** The error at a number of cells, and the order from half as many. */
async function convergence(entry, field, { method, knudsen }, cells) {
  function problemOf(count) {
    const problem = onNodes(entry({ cells: count, knudsen }));
    const { axes, dimensions } = problem.grid;
    const order = method.endsWith('2') ? 3 : 5;
    const scheme = slidingAverage({ order, planes: dimensions === 2, epsilon: 'spacing-squared' });
    return { ...problem, scheme, stepper: STEPPERS[method], dt: equalSteps(problem.until, axes[0].spacing / 2) };
  }
  const errorAt = (count) => refinementError(`${entry.id} ${method} ${knudsen}`, problemOf, count, field);
  const l1 = await errorAt(cells);
  return { l1, order: Math.log2((await errorAt(cells / 2)) / l1) };
}

const accuracy = {
  inputs: ['method', 'knudsen'],
  outputs: ['l1', 'order'],
  check: { l1: withinFactor(1.5), order: plusOrMinus(0.3) },
};

const shockBy = (problem, scheme, cfl) => ({
  ...problem,
  scheme: SHOCK_SCHEMES[scheme],
  stepper: STEPPERS.DIRK43,
  cfl,
});
const broadwellBy = (regime, cfl) => ({ ...broadwellRiemann({ regime }), scheme: SHOCK_SCHEMES.CWENO23, cfl });

/** The entropy solution from (5.7), by the formula of Lax and Oleinik along the diagonal through the point. */
function brokenBump(x, y, time) {
  const offset = Math.cos(Math.PI * (y - x));
  let [lowest, best] = [Infinity, 0];
  for (let n = 0; n <= 1600; n++) {
    const u = n / 2000;
    const [foot, phase] = [x - u * time, Math.PI * (x + y - 2 * u * time)];
    const primitive = 0.2 * ((offset ** 2 + 0.5) * foot + (Math.sin(phase) * (Math.cos(phase) / 4 - offset)) / Math.PI);
    const action = primitive + (time * u * u) / 2;
    if (action < lowest) [lowest, best] = [action, u];
  }
  return best;
}

/** The solution from (5.8). */
function fans(x, y, time) {
  const [a, b] = [Math.min(x, y) / time, Math.max(x, y) / time];
  return a < 0.25 ? Math.max(-0.5, Math.min(b, 0.25)) : Math.min(a, 0.5);
}

async function inPlane(problem, until, exact) {
  const scheme = slidingAverage({ planes: true, epsilon: 1e-6 });
  const simulation = await solve({ ...problem, scheme, dt: 0.2 * problem.grid.axes[0].spacing, until });
  const [u, x, y] = [simulation.field('u'), simulation.grid.coordinates('x'), simulation.grid.coordinates('y')];
  return {
    error: u.reduce((sum, value, n) => sum + Math.abs(value - exact(x[n], y[n], until)), 0) / u.length,
    mass: simulation.totals().u,
    least: least(u),
    greatest: greatest(u),
    asymmetry: asymmetryOf(u),
  };
}

async function refinedInPlane(problemOn, until, exact) {
  const [coarse, fine] = [await inPlane(problemOn(100), until, exact), await inPlane(problemOn(200), until, exact)];
  return { ...fine, order: Math.log2(coarse.error / fine.error) };
}

const planeChecks = { order: plusOrMinus(0.25), least: atLeast(), greatest: atMost(), asymmetry: atMost() };

export default {
  source: 'Cho, Boscarino, Russo and Yun (2021), relaxation',
  citation:
    'S. Y. Cho, S. Boscarino, G. Russo and S.-B. Yun, Conservative semi-Lagrangian schemes for kinetic equations. Part I: ' +
    'Reconstruction, _J. Comput. Phys._ 432, 110159. Its figures print no numbers, so these are exact values or come ' +
    'from an independent implementation. The scheme is `slidingAverage()`, with an epsilon of the spacing squared for ' +
    'smooth data and 1e-6 at shocks.',
  tables: [
    {
      title: 'Figure 6',
      setup:
        '`xin-jin-sine` on nodes at CFL 0.5: the relative L1 difference of u between 320 and 640 cells. CWENO has order 3 under the second-order steppers, and 5 under the others.',
      ...accuracy,
      rows: [
        ['DIRK2', 1, '9.3e-7', '3.0'],
        ['DIRK2', 1e-8, '5.2e-6', '2.0'],
        ['BDF2', 1, '1.9e-6', '3.0'],
        ['BDF2', 1e-8, '2.1e-5', '2.0'],
        ['DIRK43', 1, '4.6e-10', '3.7'],
        ['DIRK43', 1e-8, '1.5e-8', '4.2'],
        ['BDF3', 1, '2.8e-8', '3.1'],
        ['BDF3', 1e-8, '1.2e-6', '2.9'],
      ],
      run: (row) => convergence(xinJinSine, 'u', row, 320),
    },
    {
      title: 'Figure 7, smooth data',
      setup:
        '`xin-jin-sine` by DIRK43 at CFL 0.5 and t = 4: the relative drift of the mass, and the place of the shock. The pointwise GWENO does not conserve.',
      inputs: ['scheme'],
      outputs: ['drift', 'shock'],
      check: { drift: atMost(), shock: plusOrMinus(2 / 160) },
      rows: [
        ['CWENO23', '1e-13', '-0.2'],
        ['CWENO35', '1e-13', '-0.2'],
        ['GWENO34', '1e-4', null, { check: atLeast() }],
        ['GWENO46', '1e-4', null, { check: atLeast() }],
      ],
      async run({ scheme }) {
        const { simulation, changes } = await solveWithChanges({
          ...shockBy(xinJinSine({ prepared: false }), scheme, 0.5),
          until: 4,
        });
        const shock = frontOf(simulation.grid.coordinates('x'), simulation.field('u').slice(0, 80), 0.7);
        return { drift: Math.abs(changes.u) / 1.4, shock };
      },
    },
    {
      title: 'Figure 7, step',
      setup: '`xin-jin-step` by DIRK43 at CFL 0.3. The mass grows by 0.405 t, and not by the printed 0.45 t.',
      inputs: ['scheme'],
      outputs: ['mass', 'shock', 'least', 'greatest'],
      check: { mass: plusOrMinus(1e-10), shock: plusOrMinus(0.002), least: atLeast(), greatest: atMost() },
      rows: [
        ['CWENO23', '1.305', '0.450', '-0.002', '0.902'],
        ['CWENO35', '1.305', '0.450', '-0.002', '0.902'],
        ['GWENO34', null, '0.436', null, null],
        ['GWENO46', null, '0.431', null, null],
      ],
      async run({ scheme }) {
        const simulation = await solve(shockBy(xinJinStep(), scheme, 0.3));
        const u = simulation.field('u');
        const shock = frontOf(simulation.grid.coordinates('x'), u, 0.45);
        return { mass: simulation.totals().u, shock, least: least(u), greatest: greatest(u) };
      },
    },
    {
      title: 'Remark 5.1',
      setup:
        'The overshoot of one DIRK2 step at CFL 0.5 with linear interpolation, from `xin-jin-step` with the flux b u and a Knudsen number of 1e-12.',
      inputs: ['b'],
      outputs: ['greatest'],
      check: plusOrMinus(1e-9),
      rows: [
        [0, '0.928125'],
        [0.5, '0.92109375'],
      ],
      run({ b }) {
        const equation = xinJin({ knudsen: 1e-12, flux: (u) => b * u });
        const scheme = slidingAverage({ reconstruction: 'constant' });
        const simulation = createSimulation({ ...xinJinStep(), equation, scheme, cfl: 0.5 });
        simulation.step();
        return greatest(simulation.field('u'));
      },
    },
    {
      title: 'Figure 9',
      setup: '`broadwell-wave`, measured in the density as for Figure 6.',
      ...accuracy,
      rows: [
        ['DIRK2', 1, '5.6e-6', '2.8'],
        ['DIRK2', 1e-8, '1.0e-5', '2.7'],
        ['BDF2', 1, '2.3e-5', '2.4'],
        ['BDF2', 1e-8, '3.2e-5', '2.4'],
        ['DIRK43', 1, '5.2e-8', '3.1'],
        ['DIRK43', 1e-8, '4.2e-8', '5.0'],
        ['BDF3', 1, '5.2e-7', '3.0'],
        ['BDF3', 1e-8, '1.6e-6', '2.8'],
      ],
      run: (row) => convergence(broadwellWave, 'density', row, 320),
    },
    {
      title: 'Figure 10, case 1',
      setup: '`broadwell-riemann` by DIRK2 and CWENO23: the mass, and the greatest density.',
      inputs: ['cfl'],
      outputs: ['mass', 'greatest'],
      check: { mass: plusOrMinus(1e-12), greatest: plusOrMinus(0.005) },
      rows: [0.5, 0.8, 1.9].map((cfl) => [cfl, '3.415095', '2.427']),
      async run({ cfl }) {
        const simulation = await solve(broadwellBy('rarefied', cfl));
        return { mass: simulation.totals().mass, greatest: greatest(simulation.field('density')) };
      },
    },
    {
      title: 'Figure 10, case 2',
      setup: 'The same in the stiff regime: the mass, the density at x = 0.5275, and its range.',
      inputs: ['cfl'],
      outputs: ['mass', 'middle', 'least', 'greatest'],
      check: { mass: plusOrMinus(1e-12), middle: plusOrMinus(0.002), least: atLeast(), greatest: atMost() },
      rows: [0.5, 0.8].map((cfl) => [cfl, '0.6', '0.525', '0.195', '1.002']),
      async run({ cfl }) {
        const simulation = await solve(broadwellBy('stiff', cfl));
        const density = simulation.field('density');
        return {
          mass: simulation.totals().mass,
          middle: density[105],
          least: least(density),
          greatest: greatest(density),
        };
      },
    },
    {
      title: 'Figure 11',
      setup:
        '`xin-jin-bump-2d` with the shift of whole planes, in steps of half a spacing, between 80² and 160² cells.',
      ...accuracy,
      rows: [
        ['DIRK2', 1, '5.4e-4', '2.8', { quick: false }],
        ['DIRK2', 1e-8, '2.3e-4', '2.4'],
      ],
      run: (row) => convergence(xinJinBump2d, 'u', row, 80),
    },
    {
      title: 'Figure 12',
      setup:
        "`xin-jin-bump-2d` from equilibrium at a Knudsen number of 1e-4, by DIRK2 and CWENO23 over planes, in steps of 0.2 spacings. The order is that of the mean error against the entropy solution of Burgers' equation, from 100² to 200² cells; shocks allow 1. The range is that of the data, and the asymmetry is the distance of u from its transpose.",
      inputs: ['time'],
      outputs: ['order', 'mass', 'least', 'greatest', 'asymmetry'],
      check: { ...planeChecks, mass: plusOrMinus(1e-12) },
      rows: [1, 2, 3].map((time) => [time, '1', '0.2', '0', '0.8', '1e-12', { quick: false }]),
      run: ({ time }) =>
        refinedInPlane((cells) => xinJinBump2d({ cells, prepared: false, knudsen: 1e-4 }), time, brokenBump),
    },
    {
      title: 'Figure 13',
      setup:
        '`xin-jin-quadrants` in the same way, against the exact fans. These open from jumps, which also allows order 1. CWENO keeps no bounds, so the range may grow by 0.001.',
      inputs: ['time'],
      outputs: ['order', 'least', 'greatest', 'asymmetry'],
      check: planeChecks,
      rows: [1, 2, 3].map((time) => [time, '1', '-0.501', '0.501', '1e-12', { quick: false }]),
      run: ({ time }) => refinedInPlane((cells) => xinJinQuadrants({ cells }), time, fans),
    },
  ],
};
