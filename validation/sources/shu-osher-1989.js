import { eno, firstOrder, sspRk2 } from 'sharpwave';
import * as problems from 'sharpwave/problems';

import { atLeast, atMost, plusOrMinus, withinFactor, withinPercent } from '../checks.js';
import {
  between,
  drift,
  greatest,
  lastCrossing,
  least,
  meanDistance,
  meanError,
  solve,
  solveWatchingMinima,
} from '../runs.js';

const SHARPENING = { plain: {}, S: { sharpening: 'subcell' }, A: { sharpening: 'compression' } };

/** The paper's scheme, which has no positivity limiter. */
const printed = (options) => eno({ positivity: false, ...options });

const sineError = async (cells, order, extra) =>
  meanError(await solve({ ...problems.advectedSine({ cells }), scheme: printed({ order }), cfl: 0.4, ...extra }));

const gasOptions = (variant) => ({
  scheme: printed(
    { RF: {}, LLF: { flux: 'llf' }, LF: { flux: 'lf' }, 'RF-S': SHARPENING.S, 'RF-A': SHARPENING.A }[variant],
  ),
  cfl: variant === 'RF-S' ? 0.3 : 0.6,
});

const shuOsherOn = (cells) => solve({ ...problems.shuOsher({ cells }), ...gasOptions('RF') });

export default {
  source: 'Shu and Osher (1989)',
  citation:
    'C.-W. Shu and S. Osher, Efficient implementation of essentially non-oscillatory shock-capturing schemes, II, ' +
    '_J. Comput. Phys._ 83, 32. The paper has figures but no tables, so the numbers here come from an independent ' +
    'implementation of it, or are bounds that its text implies. Errors are mean absolute values, of the density for a gas. ' +
    'The scheme is `eno({ positivity: false })` with `sspRk3()` unless stated; S is subcell resolution and A artificial compression.',
  tables: [
    {
      title: 'Sine wave',
      setup: 'The problem `advected-sine` at CFL 0.4.',
      inputs: ['cells'],
      outputs: ['error'],
      check: withinFactor(1.3),
      rows: [
        [40, '1.33e-3'],
        [80, '1.67e-4'],
        [160, '2.08e-5'],
      ],
      run: ({ cells }) => sineError(cells, 3),
    },
    {
      title: 'Sine wave, other orders',
      setup: 'The rate from 80 to 160 cells: order 2 with `sspRk2()`, order 4 at CFL 0.1.',
      inputs: ['order'],
      outputs: ['rate'],
      check: plusOrMinus(0.2),
      rows: [
        [2, '1.8'],
        [4, '3.8'],
      ],
      async run({ order }) {
        const extra = order === 2 ? { stepper: sspRk2() } : { cfl: 0.1 };
        return Math.log2((await sineError(80, order, extra)) / (await sineError(160, order, extra)));
      },
    },
    {
      title: 'Example 1',
      setup: 'Errors against the entropy solution. Without its fix the Roe flux converges to a wrong one.',
      inputs: ['problem', 'left', 'right'],
      outputs: ['roe-fixed', 'roe'],
      check: withinFactor(1.3),
      rows: [
        ['burgers-riemann', -1, 1, '7.7e-3', '0.25'],
        ['quartic-flux', 2, -2, '2.5e-2', '0.99', { quick: true }],
        ['quartic-flux', -3, 3, '3.2e-2', '0.42'],
      ],
      async run({ problem, left, right }) {
        const errorWith = async (flux) =>
          meanError(await solve({ ...problems.catalogue.get(problem)({ left, right }), scheme: printed({ flux }) }));
        return { 'roe-fixed': await errorWith('roe-fixed'), roe: await errorWith('roe') };
      },
    },
    {
      title: 'Example 2',
      setup:
        'The problem `advected-profile`, at CFL 0.2 for the square, 0.4 for the mixed profile and 0.1 otherwise. ' +
        'The compression is 2 for the mixed profile and 3 otherwise. The overshoot is beyond [0, 1].',
      inputs: ['shape', 'variant'],
      outputs: ['error', 'peak', 'overshoot'],
      check: { error: withinFactor(1.3), peak: plusOrMinus(0.02), overshoot: atMost() },
      rows: [
        ['square', 'plain', '4.8e-2', null, '2e-4'],
        [
          'square',
          'S',
          '2.4e-4',
          null,
          '2e-4',
          { quick: true, check: { error: atMost(1e-3 / 2.4e-4), overshoot: atMost() } },
        ],
        ['square', 'A', '1.5e-2', null, '2e-4', { quick: true }],
        ['gaussian', 'plain', '1.6e-2', '0.72', null],
        ['gaussian', 'S', '1.2e-2', '0.95', null],
        ['gaussian', 'A', '7.0e-3', '1.03', null],
        ['ellipse', 'plain', '1.4e-2', null, null],
        ['ellipse', 'S', '7.4e-3', null, null],
        ['ellipse', 'A', '6.9e-3', null, null],
        ['mixed', 'plain', '0.14', null, null],
        ['mixed', 'S', '0.044', null, null],
        ['mixed', 'A', '0.074', null, null],
      ],
      async run({ shape, variant }) {
        const scheme = printed({
          ...SHARPENING[variant],
          ...(variant === 'A' && { compression: shape === 'mixed' ? 2 : 3 }),
        });
        const simulation = await solve({
          ...problems.advectedProfile({ shape }),
          scheme,
          cfl: { square: 0.2, mixed: 0.4 }[shape] ?? 0.1,
        });
        const u = simulation.field('u');
        return { error: meanError(simulation), peak: greatest(u), overshoot: Math.max(0, greatest(u) - 1, -least(u)) };
      },
    },
    {
      title: 'Examples 1, 3 and 4: convergence',
      setup:
        'The factor by which the error falls when the grid is refined four times; first order would give 4. The ' +
        'quadrants are compared with the first-order scheme of Engquist and Osher on 640² cells, and the others with ' +
        'their exact solutions.',
      inputs: ['problem', 'parameters', 'cells'],
      outputs: ['factor'],
      check: atLeast(),
      rows: [
        ['buckley-leverett', '{}', 100, '2.5'],
        ['burgers-layer', '{"mean":0}', 30, '2.5'],
        ['burgers-layer', '{"mean":2}', 30, '2.5'],
        ...[
          [-1, -0.2, 0.5, 0.8],
          [-0.2, -1, 0.5, 0.8],
          [-1, 0.5, -0.2, 0.8],
          [-1, -0.2, 0.8, 0.5],
          [0.8, -1, 0.2, -0.5],
          [0.8, -1, 0.5, -0.2],
          [0.8, -0.2, -1, 0.5],
        ].map((values, n) => ['burgers-quadrants', JSON.stringify({ values }), 20, '2.5', { costly: n > 0 }]),
      ],
      async run({ problem, parameters, cells }) {
        const on = (count, scheme = printed({ order: 3 })) =>
          solve({
            ...problems.catalogue.get(problem)({ ...JSON.parse(parameters), cells: count }),
            scheme,
          });
        const reference =
          problem === 'burgers-quadrants' ? await on(640, firstOrder({ flux: 'engquist-osher' })) : undefined;
        const errorOf = (simulation) => (reference ? meanDistance(simulation, reference, 'u') : meanError(simulation));
        return errorOf(await on(cells)) / errorOf(await on(4 * cells));
      },
    },
    {
      title: 'Example 5',
      setup:
        'The problem `advected-disc` at CFL 0.2: the error of A over that of the plain scheme, and the change of the sum.',
      inputs: ['cells'],
      outputs: ['error ratio', 'drift'],
      check: atMost(),
      rows: [[40, '1', '1e-13']],
      async run({ cells }) {
        const [plain, compressed] = ['plain', 'A'].map((variant) => ({
          ...problems.advectedDisc({ cells }),
          scheme: printed(SHARPENING[variant]),
          cfl: 0.2,
        }));
        const simulation = await solve(compressed);
        return {
          'error ratio': meanError(simulation) / meanError(await solve(plain)),
          drift: drift(compressed, simulation, ['u']),
        };
      },
    },
    {
      title: 'Example 6',
      setup: 'Shock tubes on 100 cells at CFL 0.6, or 0.3 with S. Our LF takes one global speed for all waves.',
      inputs: ['problem', 'variant'],
      outputs: ['error'],
      check: withinFactor(1.3),
      rows: [
        ['sod', 'RF', '6.2e-3'],
        ['sod', 'LLF', '6.6e-3'],
        ['sod', 'LF', '7.1e-3'],
        ['lax', 'RF', '1.92e-2'],
        ['lax', 'LLF', '1.94e-2'],
        ['lax', 'LF', '2.14e-2'],
        ['lax', 'RF-S', '7.4e-3', { quick: true }],
        ['lax', 'RF-A', '1.5e-2', { quick: true }],
      ],
      run: async ({ problem, variant }) =>
        meanError(await solve({ ...problems[problem]({ cells: 100 }), ...gasOptions(variant) })),
    },
    {
      title: 'Example 7',
      setup: 'The problem `blast-waves`. The drift is the relative change of mass or energy.',
      inputs: ['variant', 'cells'],
      outputs: ['peak density', 'drift'],
      check: { 'peak density': withinPercent(5), drift: atMost() },
      rows: [
        ['RF', 200, '4.9', '1e-12'],
        ['RF', 400, '5.7', '1e-12'],
        ['RF-A', 200, '5.2', null],
        ['RF-S', 200, '6.1', null],
      ],
      async run({ variant, cells }) {
        const problem = { ...problems.blastWaves({ cells }), ...gasOptions(variant) };
        const simulation = await solve(problem);
        return {
          'peak density': greatest(simulation.field('density')),
          drift: drift(problem, simulation, ['mass', 'energy']),
        };
      },
    },
    {
      title: 'Example 8',
      setup:
        'The problem `shu-osher`: errors against 1600 cells, and on those the shock and the range of the density on (0.5, 2.2).',
      inputs: ['cells'],
      outputs: ['error', 'shock', 'least', 'greatest'],
      check: {
        error: withinFactor(1.3),
        shock: plusOrMinus(0.01),
        least: withinPercent(1),
        greatest: withinPercent(1),
      },
      rows: [
        [200, '0.068', null, null, null],
        [400, '0.032', null, null, null],
        [1600, null, '2.40', '3.04', '4.66'],
      ],
      async run({ cells }) {
        const simulation = await shuOsherOn(cells);
        const waves = between(simulation, 'density', 0.5, 2.2);
        const error = meanDistance(simulation, await shuOsherOn(1600), 'density');
        return { error, shock: lastCrossing(simulation, 2), least: least(waves), greatest: greatest(waves) };
      },
    },
    {
      title: 'Example 9',
      setup:
        'The problem `shock-turbulence`: the mean position of the shock, and the least density and pressure after any step.',
      inputs: ['cells'],
      outputs: ['shock', 'density', 'pressure'],
      check: { shock: plusOrMinus(0.05), density: atLeast(), pressure: atLeast() },
      rows: [
        [60, '0.89', '0', '0'],
        [120, '0.89', '0', '0'],
      ],
      async run({ cells }) {
        const { simulation, minima } = await solveWatchingMinima({
          ...problems.shockTurbulence({ cells }),
          ...gasOptions('RF'),
        });
        const rows = simulation.grid.axes[1].cells;
        const positions = Array.from({ length: rows }, (_, row) => lastCrossing(simulation, 3, row));
        return { shock: positions.reduce((a, b) => a + b) / rows, ...minima };
      },
    },
  ],
};
