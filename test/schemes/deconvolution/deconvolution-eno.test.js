import { join } from 'node:path';

import * as sharpwave from 'sharpwave';
import { cellDerivatives } from 'sharpwave/operators';
import { advectedSineProduct, burgersDiagonal, doubleRarefaction, lax, sod } from 'sharpwave/problems';
import { describe, expect, it } from 'vitest';

import { supportedTargets } from '../../../dist/kernels/backend.js';
import { folderWith } from '../../support/folders.js';
import { largestDifference } from '../../support/numbers.js';
import { box, expectRefusal, fingerprint, solve } from '../../support/runs.js';

const { advection, burgers, conservationLaw, createSimulation, deconvolutionEno, dirichlet, euler } = sharpwave;

const WHOLE_STEPS = [{ evolution: 'one-step' }, { evolution: 'dual-grids' }];
const EVOLUTIONS = [{}, ...WHOLE_STEPS];

function stepped(problem, options, steps, backend) {
  const sim = createSimulation({ ...problem, scheme: deconvolutionEno(options) }, backend);
  while (sim.steps < steps) sim.step();
  return sim;
}

async function orderOf(problemOf, options, cells, norm = 'l1') {
  const errorOf = async (count) =>
    (await solve({ ...problemOf(count), scheme: deconvolutionEno(options) })).errors().u[norm];
  return Math.log2((await errorOf(cells)) / (await errorOf(2 * cells)));
}

const blast = (...cells) => ({
  equation: euler(),
  grid: box(-1, 1, ...cells),
  initial: ({ x, y, z }) => ({ density: 1 + x * x, pressure: Math.hypot(x, y, z) < 0.7 ? 10 : 1 }),
  boundary: 'wall',
});

describe('backends', () => {
  it.each([
    [{}, [11, 4]],
    [{ variables: 'primitive', flux: 'roe' }, [103]],
    [{ variables: 'shared', stencil: 'hybrid', flux: 'lf' }, [13]],
    [{ evolution: 'one-step', faceMeans: 'interpolation', flux: 'hllc' }, [13]],
    [{ evolution: 'dual-grids' }, [13]],
    [{ order: 2, variables: 'conserved' }, [3, 4, 2]],
  ])('give the same bits for %j on %j', (options, cells) => {
    const bitsOn = (backend) => fingerprint(stepped(blast(...cells), options, 2, backend));
    const expected = bitsOn({ backend: 'reference' });
    for (const simd of supportedTargets()) expect(bitsOn({ backend: 'native', simd }), simd).toBe(expected);
  });

  it('give the same bits on any number of threads', () => {
    const problem = { ...burgersDiagonal({ cells: [131, 70] }), initial: ({ x, y }) => x * y - 0.3 };
    expect(fingerprint(stepped(problem, {}, 2, { threads: 3 }))).toBe(
      fingerprint(stepped(problem, {}, 2, { threads: 1 })),
    );
  });
});

describe('order', () => {
  it.each(EVOLUTIONS)('is three up to Dirichlet sides and their corners, with a source, for %j', async (options) => {
    const exact = ({ x, y }, t) => Math.exp(x + y / 2 - t) / 4;
    const source = ([u], point, t) => [1.5 * u * u - exact(point, t)];
    const problemOf = (n) => ({
      ...{ equation: burgers(), grid: box(0, 1, n, n), initial: exact, exact, source },
      ...{ boundary: dirichlet(exact), until: 0.1 },
    });
    expect(await orderOf(problemOf, options, 6, 'max')).toBeGreaterThan(2.6);
  });

  it.each(EVOLUTIONS)('is three in 3D for %j', async (options) => {
    const bent = (point, t) => Math.sqrt(1 + 2 * (point.x + point.y + point.z) + 9 * t * t) - 3 * t;
    const errorOf = (solution, n) => {
      const problem = { equation: burgers(), grid: box(4, 5, n, n, n), initial: solution, exact: solution };
      const sim = stepped({ ...problem, boundary: dirichlet(solution), dt: 0.02 / n }, options, 1);
      return sim.errors().u.l1 / sim.time;
    };
    expect(Math.log2(errorOf(bent, 2) / errorOf(bent, 4))).toBeGreaterThan(2.7);
  });

  it.each([{}, WHOLE_STEPS[0]])('is three in a velocity that varies in space and time, for %j', async (options) => {
    const exact = ({ x }, t) => Math.exp(-t * t + x * Math.exp(-t * t));
    const equation = advection({ velocity: ({ x }, t) => [2 * t * x] });
    const problemOf = (n) => ({
      ...{ equation, grid: box(1, 2, n), initial: exact, exact },
      ...{ boundary: dirichlet(exact), dt: 0.2 / n, until: 0.5 },
    });
    expect(await orderOf(problemOf, options, 12)).toBeGreaterThan(2.7);
  });
});

describe("a user's law", () => {
  it.each([
    { faceMeans: 'interpolation' },
    { faceMeans: 'quadrature' },
    { faceMeans: 'interpolation', ...WHOLE_STEPS[0] },
  ])('agrees with the built-in one for %j', (given) => {
    const equation = conservationLaw({ fields: ['u'], flux: ([u]) => [(u * u) / 2], maxSpeed: ([u]) => Math.abs(u) });
    const [problem, options] = [
      { ...burgersDiagonal({ cells: [9, 7] }), dt: 0.01 },
      { ...given, flux: 'llf' },
    ];
    const [own, builtIn] = [{ ...problem, equation }, problem].map((each) => stepped(each, options, 2).field('u'));
    // The terms in time of a user's flux come from differences, which agree to the order of the scheme.
    expect(largestDifference(own, builtIn)).toBeLessThan(given.evolution ? 1e-4 : 1e-14);
  });

  it('is reconstructed wave by wave, and conserved between walls', async () => {
    const equation = conservationLaw({
      ...{ fields: ['p', 'v'], vectors: [['v']], flux: ([p, v]) => [v, p], maxSpeed: () => 1 },
      eigenvectors: () => ({
        speeds: [-1, 1],
        right: [
          [1, -1],
          [1, 1],
        ],
      }),
    });
    const pulse = (x) => Number(Math.abs(x) < 0.2);
    const problem = {
      grid: box(-1, 1, 40),
      scheme: deconvolutionEno({ faceMeans: 'interpolation' }),
      dt: 0.02,
      until: 0.3,
    };
    const waves = await solve({ ...problem, equation, initial: ({ x }) => ({ p: pulse(x) }), boundary: 'wall' });
    const scalar = await solve({
      ...problem,
      equation: advection({ velocity: [1] }),
      initial: ({ x }) => pulse(x),
      boundary: 'periodic',
    });
    const [p, v] = [waves.field('p'), waves.field('v')];
    expect(
      largestDifference(
        p.map((value, n) => value + v[n]),
        scalar.field('u'),
      ),
    ).toBeLessThan(1e-14);
    await waves.run({ until: 1.5 });
    expect(waves.totals().p).toBeCloseTo(0.4, 14);
  });
});

describe('a gas', () => {
  it.each([
    ...EVOLUTIONS,
    ...['conserved', 'shared', 'primitive', 'primitive-stencils', 'primitive-linearised'].map((variables) => ({
      variables,
    })),
    { flux: 'godunov' },
    { stencil: 'hybrid' },
  ])("follows Sod's tube with little overshoot for %j", async (options) => {
    const sim = await solve({ ...sod({ cells: 60 }), scheme: deconvolutionEno(options) });
    expect(sim.errors().density.l1).toBeLessThan(0.012);
    expect(Math.max(...sim.field('density'))).toBeLessThan(1.005);
    expect(Math.min(...sim.field('density'))).toBeGreaterThan(0.12);
  });

  it.each([...EVOLUTIONS, { faceMeans: 'quadrature' }])('stays symmetric and inside its walls for %j', (options) => {
    const [start, end] = [0, 8].map((steps) => stepped(blast(7, 6), options, steps));
    expect(end.field('density')).toEqual(end.field('density').reverse());
    for (const name of ['mass', 'energy']) expect(end.totals()[name] / start.totals()[name]).toBeCloseTo(1, 14);
  });

  it.each(EVOLUTIONS)('leaves through outflow sides, and stays uniform, for %j', (options) => {
    const stream = { density: 1, velocityX: 3, velocityY: 2.5, pressure: 1 };
    const initial = ({ x, y }) => ({ ...stream, density: Math.hypot(x - 0.7, y - 0.7) < 0.2 ? 2 : 1 });
    const boundary = { xMin: dirichlet(stream), yMin: dirichlet(stream), xMax: 'outflow', yMax: 'outflow' };
    const density = stepped({ equation: euler(), grid: box(0, 1, 6, 6), initial, boundary }, options, 100).field(
      'density',
    );
    expect(
      largestDifference(
        density,
        density.map(() => 1),
      ),
    ).toBeLessThan(1e-6);
  });

  it.each([...EVOLUTIONS, { stencil: 'hybrid' }, { variables: 'shared' }])(
    'does not depend on units for %j',
    (options) => {
      const densityIn = (mass, speed) => {
        const initial = ({ x }) => ({
          density: (x < 0 ? 1 : 0.125) * mass,
          pressure: (x < 0 ? 1 : 0.1) * mass * speed ** 2,
        });
        const problem = { equation: euler(), grid: box(-speed, speed, 20), initial, boundary: 'outflow' };
        return stepped(problem, options, 6)
          .field('density')
          .map((value) => value / mass);
      };
      expect(densityIn(2 ** -80, 2 ** 20)).toEqual(densityIn(1, 1));
      expect(largestDifference(densityIn(1.7e-24, 3e6), densityIn(1, 1))).toBeLessThan(1e-10);
      const zeros = stepped({ ...advectedSineProduct({ cells: 4 }), initial: () => 0 }, options, 1).field('u');
      expect(zeros.every((value) => value === 0)).toBe(true);
    },
  );

  it('counts the cells that fall back to their means', async () => {
    const problem = { ...lax({ cells: 40 }), initial: ({ x }) => ({ density: 1, pressure: x < 0.5 ? 1 : 1e-3 }) };
    const sim = createSimulation({
      ...problem,
      scheme: deconvolutionEno({ stencil: 'central' }),
      dt: 1e-9,
      until: 1e-9,
    });
    await sim.run();
    // One cell undershoots, in each of three stages.
    expect(sim.status().repairsByKind).toEqual({ limitedFluxes: 3 });
  });

  it('names a scheme that keeps pressure positive when it cannot', async () => {
    const problem = { ...doubleRarefaction({ cells: 200 }), scheme: deconvolutionEno({ faceMeans: 'interpolation' }) };
    await expectRefusal(() => solve(problem), 'BREAKDOWN', /weno\(\{ positivity: true \}\) does/);
  });
});

describe('restarts', () => {
  it.each(EVOLUTIONS)('are exact after an odd number of steps for %j', async (options) => {
    const problem = { ...burgersDiagonal({ cells: [9, 7] }), boundary: { x: 'periodic', y: 'outflow' }, until: 9 };
    const path = join(folderWith(), 'state.h5');
    await stepped(problem, options, 3).save(path);
    const resumed = stepped(problem, options, 2);
    await resumed.restore(path);
    while (resumed.steps < 7) resumed.step();
    expect(fingerprint(resumed)).toBe(fingerprint(stepped(problem, options, 7)));
  });
});

describe('refusals', () => {
  it.each([
    [{ order: 9 }, /from 2 to 8/],
    [{ stencil: 'hybrid', order: 3 }, /even/],
    [{ stencil: 'central', bias: 2 }, /no bias/],
    [{ variables: 'primitive', order: 4 }, /primitive-stencils/],
    [{ evolution: 'dual-grids', flux: 'roe' }, /one-step/],
    [{ facemeans: 'quadrature' }, /faceMeans/],
  ])('of the options %j', (options, message) =>
    expectRefusal(() => deconvolutionEno(options), 'INVALID_OPTION', message),
  );

  const equation = advection({ velocity: ({ y }) => [y, 1] });
  it.each([
    [{ equation }, { faceMeans: 'chain-rule' }, /interpolation, quadrature/],
    [{ equation }, { evolution: 'dual-grids' }, /one-step/],
    [{ stepper: sharpwave.sspRk3() }, { evolution: 'one-step' }, /whole steps/],
    [{ stepper: sharpwave.bdf2() }, {}, /explicit/],
  ])('of a problem that does not suit', (changes, options, message) =>
    expectRefusal(
      () => stepped({ ...advectedSineProduct({ cells: 4 }), ...changes }, options, 0),
      'INCOMPATIBLE',
      message,
    ),
  );
});

describe('cellDerivatives', () => {
  it('takes the mean of x² y² to be 1/144', () => {
    const means = Array.from(
      { length: 81 },
      (_, n) => (((n % 9) - 4) ** 2 + 1 / 12) * ((Math.floor(n / 9) - 4) ** 2 + 1 / 12),
    );
    const { u, uxx, uxxyy } = cellDerivatives(means, { shape: [9, 9], order: 5 });
    expect(largestDifference([u[40], uxx[40], uxxyy[40]], [0, 0, 4])).toBeLessThan(1e-12);
  });

  it('interpolates point values, and the hybrid is flat beside a jump', () => {
    const { u, ux, uxx } = cellDerivatives([0, 1, 4, 9, 16, 25, 36], { data: 'points' });
    expect([u[3], ux[3], uxx[3]]).toEqual([9, 6, 2]);
    expect(largestDifference(cellDerivatives([0, 0, 0, 1, 1, 1], { stencil: 'hybrid' }).ux, Array(6).fill(0))).toBe(0);
  });

  it('refuses cells that do not match the values', () =>
    expectRefusal(() => cellDerivatives([1, 2, 3], { shape: [2, 2] }), 'INVALID_OPTION', /3 values/));
});
