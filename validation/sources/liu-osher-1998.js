import { advection, convexEno, grid, rungeKutta } from 'sharpwave';
import * as problems from 'sharpwave/problems';

import { atLeast, atMost, plusOrMinus, withinFactor, withinPercent } from '../checks.js';
import {
  between,
  drift,
  greatest,
  lastCrossing,
  least,
  meanError,
  solve,
  solveWatchingMinima,
  variation,
} from '../runs.js';

/** The paper's scheme, which has no positivity limiter. */
const printed = (options) => convexEno({ positivity: false, ...options });

const VARIANTS = {
  minmod: printed(),
  superbee: printed({ limiter: 'superbee' }),
  'Arora-Roe': printed({ limiter: 'arora-roe' }),
  'field by field': printed({ variables: 'characteristic' }),
};

const BEYOND_PRINT = {
  unreproducible:
    'The printed L1 errors fall by more than third order allows on this last grid. An independent implementation ' +
    'that matches all the other rows gets 2.2 to 6 times these.',
};

function sineTable(number, power, centralWeight, rows) {
  return {
    title: `Table ${number}`,
    setup:
      `Advection of sin(2πx)${power > 1 ? '⁴' : ''} with a central weight of ${centralWeight}. The paper omits the set-up, which was fitted: ` +
      'a global speed of 3, points at j/n, steps of 0.3/n to t = 0.1, and an L1 norm that counts the periodic end point twice.',
    inputs: ['points'],
    outputs: ['l1', 'max'],
    check: withinFactor(1.01),
    rows,
    async run({ points }) {
      const exact = ({ x }, t) => Math.sin(2 * Math.PI * (x - t)) ** power;
      const simulation = await solve({
        equation: advection({ velocity: [1] }),
        grid: grid({ x: { from: -0.5 / points, to: 1 - 0.5 / points, cells: points } }),
        initial: exact,
        exact,
        boundary: 'periodic',
        scheme: printed({ flux: 'lf', speed: 3, centralWeight }),
        dt: 0.3 / points,
        until: 0.1,
      });
      const { l1, max } = simulation.errors().u;
      return { l1: l1 + Math.abs(simulation.field('u')[0] - exact({ x: 0 }, 0.1)) / points, max };
    },
  };
}

const spread = (values) => greatest(values) - least(values);

export default {
  source: 'Liu and Osher (1998)',
  citation:
    'X.-D. Liu and S. Osher, Convex ENO high order multi-dimensional schemes without field by field decomposition or ' +
    'staggered grids, _J. Comput. Phys._ 142, 304. The tables are printed. The examples are shown there only as figures, ' +
    'and their numbers come from an independent implementation. The scheme is `convexEno({ positivity: false })` at CFL 0.5.',
  tables: [
    sineTable('1a', 4, 0.7, [
      [20, '5.5802221e-2', '1.30819466e-1'],
      [40, '9.53868089e-3', '2.22620419e-2'],
      [80, '2.82921296e-3', '7.20796238e-3'],
      [160, '5.76823613e-4', '2.64176553e-3'],
      [320, '1.00661167e-4', '7.87931253e-4'],
      [640, '1.3538874e-5', '1.66322806e-4'],
      [1280, '1.68882089e-6', '4.86872147e-5'],
      [2560, '2.26444779e-7', '9.01723357e-6'],
      [5120, '3.06878812e-8', '3.5638503e-6', BEYOND_PRINT],
    ]),
    sineTable('1b', 4, 0.5, [
      [20, '5.30393427e-2', '1.26124154e-1'],
      [40, '9.30882882e-3', '2.2317815e-2'],
      [80, '2.33205651e-3', '7.28537803e-3'],
      [160, '3.75342064e-4', '1.9271098e-3'],
      [320, '4.22597014e-5', '3.62526046e-4'],
      [640, '5.03039299e-6', '6.54882088e-5'],
      [1280, '6.25751426e-7', '1.36249773e-5'],
      [2560, '8.8273046e-8', '2.94348851e-6'],
      [5120, '2.40427676e-9', '1.16642682e-8', BEYOND_PRINT],
    ]),
    sineTable('1c', 1, 0.7, [
      [20, '3.1972175e-3', '5.10279146e-3'],
      [40, '3.96621479e-4', '6.16006547e-4'],
      [80, '4.91735717e-5', '7.63561049e-5'],
      [160, '6.11659336e-6', '9.55266342e-6'],
      [320, '7.62527964e-7', '1.19432595e-6'],
      [640, '9.51844875e-8', '1.49299927e-7'],
      [1280, '1.18896482e-8', '1.86627503e-8'],
      [2560, '1.48567948e-9', '2.33285924e-9'],
      [5120, '8.33867107e-11', '2.91606295e-10', BEYOND_PRINT],
    ]),
    sineTable('1d', 1, 0.5, [
      [20, '3.19841808e-3', '5.06666592e-3'],
      [40, '3.96622292e-4', '6.14441418e-4'],
      [80, '4.91735717e-5', '7.63561049e-5'],
      [160, '6.11659336e-6', '9.55266342e-6'],
      [320, '7.62527964e-7', '1.19432595e-6'],
      [640, '9.51844875e-8', '1.49299927e-7'],
      [1280, '1.18896482e-8', '1.86627503e-8'],
      [2560, '1.48567948e-9', '2.33285924e-9'],
      [5120, '8.33867107e-11', '2.91606295e-10', BEYOND_PRINT],
    ]),

    {
      title: 'Table 2',
      setup:
        'The error of q1 in the problem `ray-system` on n by 2n cells, with classical Runge-Kutta at CFL 0.4 along each ' +
        'axis. The solution and the final time are inferred, so print is only an upper bound.',
      inputs: ['n'],
      outputs: ['l1', 'max'],
      check: atMost(1.3),
      rows: [
        [20, '1.2e-3', '2.28e-2'],
        [40, '3.0611e-4', '1e-2'],
        [80, '1.0348e-4', '3.8e-3'],
        [160, '2.5525e-5', '1.7e-3'],
        [320, '2.8448e-6', '1.7797e-4'],
      ],
      async run({ n }) {
        const problem = {
          ...problems.raySystem({ cells: n }),
          stepper: rungeKutta(),
          dt: 0.85 / Math.ceil((0.85 * n) / 0.4),
        };
        return (await solve(problem)).errors().q1;
      },
    },
    {
      title: 'Example 1',
      setup: 'The problem `linear-system`. The overshoot is beyond [0.5, 1.5] for u1 and [0, 1] for u2.',
      inputs: ['variant'],
      outputs: ['u1', 'u2', 'overshoot'],
      check: { u1: withinPercent(10), u2: withinPercent(10), overshoot: atMost() },
      rows: [
        ['minmod', '1.66e-2', '1.66e-2', '1e-3'],
        ['superbee', '8.8e-3', '8.8e-3', '1e-3'],
      ],
      async run({ variant }) {
        const simulation = await solve({ ...problems.linearSystem(), scheme: VARIANTS[variant] });
        const distances = [
          ...simulation.field('u1').map((u) => Math.abs(u - 1)),
          ...simulation.field('u2').map((u) => Math.abs(u - 0.5)),
        ];
        const { u1, u2 } = simulation.errors();
        return { u1: u1.l1, u2: u2.l1, overshoot: Math.max(0, greatest(distances) - 0.5) };
      },
    },
    {
      title: 'Example 2',
      setup: 'Shock tubes on 200 cells: the mean error and the total variation of the density.',
      inputs: ['problem', 'variant'],
      outputs: ['error', 'variation'],
      check: { error: withinPercent(10), variation: atMost() },
      rows: [
        ['sod', 'minmod', '3.94e-3', '0.88'],
        ['sod', 'field by field', '3.33e-3', '0.88', { quick: true }],
        ['lax', 'minmod', '1.55e-2', '1.88'],
        ['lax', 'field by field', '1.16e-2', '1.88'],
        ['lax', 'superbee', null, '2.01', { check: withinPercent(2) }],
      ],
      async run({ problem, variant }) {
        const simulation = await solve({ ...problems[problem](), scheme: VARIANTS[variant] });
        return { error: meanError(simulation), variation: variation(simulation.field('density')) };
      },
    },
    {
      title: 'Example 3',
      setup: 'The problem `moving-contact`. The spread is that of the velocity or the pressure.',
      inputs: ['cells'],
      outputs: ['error', 'spread'],
      check: { error: withinPercent(10), spread: atMost() },
      rows: [[200, '9.4e-3', '1e-12']],
      async run({ cells }) {
        const simulation = await solve({ ...problems.movingContact({ cells }), scheme: VARIANTS.minmod });
        return {
          error: meanError(simulation),
          spread: Math.max(spread(simulation.field('velocityX')), spread(simulation.field('pressure'))),
        };
      },
    },
    {
      title: 'Examples 4 and 10',
      setup: 'The problem `shu-osher`, read on [0, 1]: the range of the density on (0.55, 0.72), and the shock.',
      inputs: ['variant'],
      outputs: ['least', 'greatest', 'shock'],
      check: { least: withinPercent(2), greatest: withinPercent(2), shock: plusOrMinus(0.0025) },
      rows: [
        ['minmod', '3.53', '4.19', '0.739'],
        ['Arora-Roe', '3.32', '4.46', '0.739'],
        ['field by field', '3.32', '4.48', '0.739'],
      ],
      async run({ variant }) {
        const simulation = await solve({ ...problems.shuOsher(), scheme: VARIANTS[variant] });
        const waves = between(simulation, 'density', 0.5, 2.2);
        return { least: least(waves), greatest: greatest(waves), shock: 0.5 + lastCrossing(simulation, 2) / 10 };
      },
    },
    {
      title: 'Example 5',
      setup: 'The problem `blast-waves`: the density peak, its place, and the relative change of mass.',
      inputs: ['variant'],
      outputs: ['peak', 'place', 'drift'],
      check: { peak: withinPercent(2), place: plusOrMinus(0.003), drift: atMost() },
      rows: [
        ['minmod', '5.38', '0.781', '1e-12'],
        ['field by field', '5.78', '0.781', '1e-12'],
      ],
      async run({ variant }) {
        const problem = { ...problems.blastWaves(), scheme: VARIANTS[variant] };
        const simulation = await solve(problem);
        const density = simulation.field('density');
        const place = simulation.grid.coordinates('x')[density.indexOf(greatest(density))];
        return { peak: greatest(density), place, drift: drift(problem, simulation, ['mass']) };
      },
    },
    {
      title: 'Example 6',
      setup: 'The problem `low-density`: the mean error, and the least density and pressure after any step.',
      inputs: ['cells'],
      outputs: ['error', 'density', 'pressure'],
      check: { error: withinPercent(10), density: withinPercent(5), pressure: withinPercent(5) },
      rows: [[200, '6.3e-3', '0.019', '0.0056']],
      async run({ cells }) {
        const { simulation, minima } = await solveWatchingMinima({
          ...problems.lowDensity({ cells }),
          scheme: VARIANTS.minmod,
        });
        return { error: meanError(simulation), ...minima };
      },
    },
    {
      title: 'Example 7',
      setup:
        'The problem `double-mach`: where the shock meets the top and the wall, and the least pressure after any step.',
      inputs: ['cells'],
      outputs: ['top', 'foot', 'pressure'],
      check: { top: plusOrMinus(0.067), foot: plusOrMinus(0.067), pressure: atLeast() },
      rows: [
        [120, '3.053', '2.8', '0'],
        [
          480,
          '3.053',
          '2.8',
          '0',
          { check: { top: plusOrMinus(0.017), foot: plusOrMinus(0.05), pressure: atLeast() } },
        ],
      ],
      async run({ cells }) {
        const { simulation, minima } = await solveWatchingMinima({
          ...problems.doubleMach({ cells }),
          scheme: VARIANTS.minmod,
        });
        return { top: lastCrossing(simulation, 4.7, cells / 4 - 1), foot: lastCrossing(simulation, 4.7), ...minima };
      },
    },
    {
      title: 'Example 9',
      setup:
        'The problem `cavitation`: the shock, the range of the density, and the overshoot of the pressure in percent.',
      inputs: ['flux'],
      outputs: ['shock', 'least', 'greatest', 'overshoot'],
      check: {
        shock: plusOrMinus(0.0025),
        least: plusOrMinus(1e-5),
        greatest: plusOrMinus(1e-5),
        overshoot: withinPercent(10),
      },
      rows: [
        ['lf', '0.2731', '0.99', '1.00101', '0.8'],
        ['llf', null, null, null, '5.7'],
      ],
      async run({ flux }) {
        const simulation = await solve({ ...problems.cavitation(), scheme: printed({ flux }) });
        const density = simulation.field('density');
        const pressure = (value) => 3.31e9 * (value ** 7.15 - 1) + 1e6;
        const overshoot = 100 * (pressure(greatest(density)) / pressure(1.001) - 1);
        return {
          shock: lastCrossing(simulation, 0.9955),
          least: least(density),
          greatest: greatest(density),
          overshoot,
        };
      },
    },
  ],
};
