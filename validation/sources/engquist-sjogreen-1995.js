import {
  advection,
  createSimulation,
  eno,
  euler,
  fct,
  finiteVolumeEno,
  grid,
  laxWendroff,
  muscl,
  sspRk1,
  sspRk3,
  tvd,
} from 'sharpwave';
import * as problems from 'sharpwave/problems';

import { atLeast, atMost, plusOrMinus, withinFactor, withinPercent } from '../checks.js';
import { between, drift, greatest, least, meanError, solve, solveWatchingMinima, variation } from '../runs.js';

/** As printed: on Roe's flux with no entropy fix, and with no positivity limiter. */
const printed = (factory, options) => factory({ flux: 'roe', positivity: false, ...options });
const inner = (limiter) => printed(muscl, { limiter });

const SCHEMES = {
  'FCT (2.7)': printed(fct),
  'FCT (2.8)': fct({ form: 'boris-book' }),
  ACM: printed(fct, { form: 'compression' }),
  Harten: printed(laxWendroff, { form: 'harten' }),
  '(2.10), van Leer': printed(laxWendroff),
  '(2.11), min(2r, 1)': printed(laxWendroff, { form: 'symmetric' }),
  'inner, minmod': inner('minmod'),
  'inner, van Leer': inner('van-leer'),
  'inner, van Albada': inner('van-albada'),
  'inner, superbee': inner('superbee'),
  'inner, Spekreijse': inner('spekreijse'),
  'inner, Koren-Hemker': inner('koren-hemker'),
  'inner, third order': inner('third-order'),
  UNO: inner('uno'),
  '(3.6), minmod': printed(tvd, { limiter: 'minmod' }),
  '(3.6), van Leer': printed(tvd),
  '(3.5), van Leer': printed(tvd, { form: 'upwind' }),
  '(2.17), minmod': printed(tvd, { form: 'symmetric' }),
  Jameson: printed(tvd, { form: 'jameson' }),
  'ENO-3': printed(eno),
  'ENO-4': printed(eno, { order: 4 }),
  'modified ENO-3': printed(eno, { bias: 2 }),
  '(3.6), minmod, fixed': printed(tvd, { limiter: 'minmod', flux: 'roe-fixed' }),
  'ENO-3, fixed': printed(eno, { flux: 'roe-fixed' }),
};

/** The variants of the figures, then the other families. A Mach 10 shock needs the entropy fix. */
const MACH_REFLECTION = {
  'Fig. 3.1': muscl({ flux: 'roe-fixed', limiter: 'minmod', variables: 'conserved' }),
  'Fig. 3.2': muscl({ flux: 'roe-fixed', limiter: 'van-leer' }),
  'Fig. 3.3': muscl({ flux: 'roe-fixed', limiter: 'van-leer', variables: 'characteristic' }),
  'Fig. 3.4': muscl({ flux: 'roe-fixed', limiter: 'van-leer', contactLimiter: 'superbee' }),
  'Fig. 3.5': tvd({ form: 'symmetric', limiter: 'van-leer' }),
  'Fig. 3.6': tvd(),
  'Fig. 3.7': tvd({ contactLimiter: 'superbee' }),
  MUSCL: muscl(),
  'finite-volume ENO': finiteVolumeEno(),
  'flux ENO': eno(),
  '(3.5)': tvd({ form: 'upwind' }),
  Jameson: tvd({ form: 'jameson' }),
  Harten: laxWendroff({ form: 'harten' }),
  '(2.10)': laxWendroff(),
  FCT: fct(),
  '(2.18)': tvd({ form: 'nonlinear-symmetric' }),
  'frozen decomposition': tvd({ decomposition: 'frozen' }),
  '(2.11)': laxWendroff({ form: 'symmetric' }),
  'flux ratio': laxWendroff({ form: 'flux-ratio' }),
  'two-argument weight': laxWendroff({ weight: (left, right) => Math.max(0, Math.min(1, left, right)) }),
  'FCT (2.8)': fct({ form: 'boris-book' }),
  ACM: fct({ form: 'compression' }),
  UNO: muscl({ limiter: 'uno' }),
  deconvolution: finiteVolumeEno({ reconstruction: 'deconvolution' }),
};

const ONE_STEP = ['fct', 'laxWendroff'];
const withScheme = (scheme) => ({ scheme, stepper: ONE_STEP.includes(scheme.name) ? sspRk1() : sspRk3() });
const run = (problem, name) => solve({ ...problem, ...withScheme(SCHEMES[name]), cfl: 0.5 });

const advected = (cells, courant) => ({
  equation: advection({ velocity: [1] }),
  grid: grid({ x: { from: 0, to: 1, cells } }),
  boundary: 'periodic',
  dt: courant / cells,
});

async function sineErrors(name, cells, power = 1) {
  const exact = ({ x }, t) => Math.sin(2 * Math.PI * (x - t)) ** power;
  const problem = { ...advected(cells, 0.4), initial: exact, exact, until: 1, ...withScheme(SCHEMES[name]) };
  return (await solve(problem)).errors().u;
}

function raisesVariation(scheme, courant) {
  let seed = 1;
  const random = () => (seed = (seed * 16807) % 2147483647) / 2147483647;
  const around = (values) => variation([...values, values[0]]);
  return Array.from({ length: 400 }).some((_, trial) => {
    // Long lines hide a local rise, and mostly flat data give the steep ratios that provoke one.
    let level = 0;
    const u = Array.from({ length: 10 }, () => (level += (random() - 0.3) * random() ** (trial % 8)));
    const simulation = createSimulation({ ...advected(u.length, courant), initial: { u }, scheme, stepper: sspRk1() });
    simulation.step();
    return around(simulation.field('u')) > around(u) * (1 + 1e-12);
  });
}

const INDEPENDENT = 'The paper has no tables, so these figures are from an independent implementation.';

export default {
  source: 'Engquist and Sjögreen (1995)',
  citation: 'B. Engquist and B. Sjögreen, _High order shock capturing methods_, UCLA CAM Report 95-14, 1995.',
  tables: [
    {
      title: 'A sine wave',
      setup:
        `${INDEPENDENT} Advection of sin 2πx over one period at a Courant number of 0.4, with third-order Runge-Kutta ` +
        'for the semi-discrete schemes: the mean error on 320 cells, and the orders from 160.',
      inputs: ['scheme'],
      outputs: ['l1', 'order', 'maxOrder'],
      check: withinPercent(10),
      rows: [
        ['FCT (2.7)', '9.5e-5', '2.2', null],
        ['FCT (2.8)', '6.2e-5', '2.1', null],
        ['Harten', '6.2e-4', '1.9', null],
        ['(2.10), van Leer', '1.47e-4', '2.1', null],
        ['(2.11), min(2r, 1)', '5.0e-4', '2.0', null],
        ['inner, minmod', '1.03e-3', '1.9', null],
        ['inner, van Leer', '3.4e-4', '2.0', null],
        ['inner, van Albada', '4.9e-4', '2.0', null],
        ['inner, superbee', '7.2e-4', '1.9', null],
        ['inner, Spekreijse', '3.8e-4', '2.1', null],
        ['inner, Koren-Hemker', '4.8e-4', '2.1', null],
        ['inner, third order', '6.2e-5', '2.4', null],
        ['UNO', '1.29e-4', '2.0', '2.0'],
        ['(3.6), minmod', '1.03e-3', '1.9', null],
        ['(3.6), van Leer', '3.4e-4', '2.0', null],
        ['(3.5), van Leer', '3.4e-4', '2.0', null],
        ['(2.17), minmod', '1.93e-3', '1.9', null],
        ['Jameson', '1.93e-3', '1.9', null],
        ['ENO-3', '2.6e-6', '3.0', null],
        ['ENO-4', '9.5e-8', '3.4', null],
      ],
      async run({ scheme }) {
        const [coarse, fine] = [await sineErrors(scheme, 160), await sineErrors(scheme, 320)];
        return { l1: fine.l1, order: Math.log2(coarse.l1 / fine.l1), maxOrder: Math.log2(coarse.max / fine.max) };
      },
    },
    {
      title: 'Total variation',
      setup:
        'The largest Courant number of 0.5, 0.66 and 1 at which one forward step never raises the variation of ' +
        '400 random lines, or 0 if there is none. At 0.25 these lines show no rise for (2.8) either.',
      inputs: ['scheme'],
      outputs: ['courant'],
      check: atLeast(),
      rows: [
        ['FCT (2.7)', '1'],
        ['FCT (2.8)', '0', { check: plusOrMinus(0) }],
        ['ACM', '1'],
        ['Harten', '1'],
        ['(2.11), min(2r, 1)', '1'],
        ['inner, minmod', '0.66'],
        ...['van Leer', 'van Albada', 'superbee', 'Spekreijse', 'Koren-Hemker', 'third order'].map((limiter) => [
          `inner, ${limiter}`,
          '0.5',
        ]),
        ['(3.6), minmod', '0.66'],
        ['(3.6), van Leer', '0.5'],
        ['(3.5), van Leer', '0.5'],
        ['(2.17), minmod', '0.5'],
        ['Jameson', '0.5'],
      ],
      run: ({ scheme }) => [1, 0.66, 0.5].find((courant) => !raisesVariation(SCHEMES[scheme], courant)) ?? 0,
    },
    {
      title: "Sod's tube",
      setup:
        'The mean error in density of `sod` at a CFL number of 0.5, with no entropy fix. The inner scheme holds ' +
        'averages, but is compared here with the exact values at the centres, as the other implementation was.',
      inputs: ['scheme'],
      outputs: ['l1'],
      check: withinPercent(10),
      rows: [
        ['Harten', '3.95e-3'],
        ['inner, van Leer', '2.66e-3'],
        ['(3.6), minmod', '4.0e-3'],
        ['(3.6), van Leer', '2.4e-3'],
        ['(3.5), van Leer', '3.2e-3'],
        ['(2.17), minmod', '6.4e-3'],
        ['ENO-3', '3.2e-3'],
        ['ENO-4', '2.7e-3'],
      ],
      async run({ scheme }) {
        const problem = problems.sod();
        const density = (await run(problem, scheme)).field('density');
        const exact = problem.grid.coordinates('x').map((x) => problem.exact({ x }, problem.until).density);
        return density.reduce((sum, value, n) => sum + Math.abs(value - exact[n]), 0) / density.length;
      },
    },
    {
      title: 'Modified ENO',
      setup: 'The order of the mean error for sin⁴ 2πx from 320 to 640 cells, otherwise as for the sine wave.',
      inputs: ['scheme'],
      outputs: ['order'],
      check: withinPercent(10),
      rows: [
        ['ENO-3', '2.0'],
        ['modified ENO-3', '2.9'],
      ],
      run: async ({ scheme }) =>
        Math.log2((await sineErrors(scheme, 320, 4)).l1 / (await sineErrors(scheme, 640, 4)).l1),
    },
    {
      title: 'The entropy fix',
      setup: "The mean error in density of `expansion-shock`, whose jump Roe's flux keeps unless it is fixed.",
      inputs: ['scheme'],
      outputs: ['l1'],
      check: withinPercent(10),
      rows: [
        ['(3.6), minmod', '7.8e-2'],
        ['ENO-3', '7.8e-2'],
        ['(3.6), minmod, fixed', '8.1e-3'],
        ['ENO-3, fixed', '5.5e-3'],
      ],
      run: async ({ scheme }) => meanError(await run(problems.expansionShock(), scheme)),
    },
    {
      title: 'Figs. 4.2 and 4.3',
      setup: 'The range of the density of `shu-osher` on 400 cells, for x between 0.5 and 2.2.',
      inputs: ['scheme'],
      outputs: ['least', 'greatest'],
      check: withinPercent(2),
      rows: [
        ['(3.6), minmod', '3.61', '4.14'],
        ['ENO-4', '3.17', '4.59'],
      ],
      async run({ scheme }) {
        const density = between(await run(problems.shuOsher({ cells: 400 }), scheme), 'density', 0.5, 2.2);
        return { least: least(density), greatest: greatest(density) };
      },
    },
    {
      title: 'Figs. 5.1 and 5.2',
      setup:
        'The problem `standing-shock` with third-order ENO, the entropy fix and steps of 0.2 spacings: the mean error ' +
        'of the mass flow for x < 4, and between 6.5 and 9. The residual stalls, so the second wanders. The first-order ' +
        'rate that the paper finds behind the shock appears in neither implementation.',
      inputs: ['cells'],
      outputs: ['ahead', 'behind'],
      check: { ahead: atMost(), behind: withinFactor(3) },
      rows: [
        [40, '1e-8', '9e-4'],
        [80, '1e-8', '2e-4'],
        [160, '1e-8', '6e-5'],
      ],
      async run({ cells }) {
        const problem = problems.standingShock({ cells });
        const simulation = await solve({ ...problem, scheme: SCHEMES['ENO-3, fixed'], dt: 2 / cells });
        const [flow] = simulation.exactField('momentumX');
        const error = (from, to) => {
          const values = between(simulation, 'momentumX', from, to);
          return values.reduce((sum, value) => sum + Math.abs(value - flow), 0) / values.length;
        };
        return { ahead: error(0, 4), behind: error(6.5, 9) };
      },
    },
    {
      title: 'Conservation and uniform flow',
      setup:
        'For a gas on a periodic square of 16 by 16 cells until t = 0.2, the largest over all the schemes on this page: ' +
        'of the relative drift of the totals from a round blast, and of the change in a uniform flow.',
      inputs: ['cells'],
      outputs: ['drift', 'change'],
      check: atMost(),
      rows: [[16, '1e-12', '1e-12']],
      async run({ cells }) {
        const side = { from: -0.5, to: 0.5, cells };
        const square = { equation: euler(), grid: grid({ x: side, y: side }), boundary: 'periodic', until: 0.2 };
        const flow = { density: 1, velocityX: 0.7, velocityY: -0.4, pressure: 1 };
        const [drifts, changes] = [[], []];
        for (const scheme of [...Object.values(SCHEMES), ...Object.values(MACH_REFLECTION)]) {
          const blast = {
            ...square,
            scheme,
            initial: ({ x, y }) => ({ ...flow, pressure: x * x + y * y < 0.05 ? 2 : 1 }),
          };
          drifts.push(drift(blast, await solve(blast), ['mass', 'momentumX', 'momentumY', 'energy']));
          const uniform = await solve({ ...square, scheme, initial: () => flow, exact: () => flow });
          changes.push(...Object.values(uniform.errors()).map(({ max }) => max));
        }
        return { drift: greatest(drifts), change: greatest(changes) };
      },
    },
    {
      title: 'Figs. 3.1 to 3.7',
      setup:
        'The least pressure after any step of `double-mach` on 120 by 30 cells, which should not fall below the 1 ' +
        'ahead of the shock. The positivity limiter is on. FCT (2.8) is not TVD, and need only stay positive.',
      inputs: ['scheme'],
      outputs: ['pressure'],
      check: withinPercent(1),
      rows: Object.keys(MACH_REFLECTION).map((name) =>
        name === 'FCT (2.8)' ? [name, '0', { check: atLeast() }] : [name, '1'],
      ),
      async run({ scheme }) {
        const problem = { ...problems.doubleMach({ cells: 120 }), scheme: MACH_REFLECTION[scheme] };
        return (await solveWatchingMinima(problem)).minima.pressure;
      },
    },
  ],
};
