import { join } from 'node:path';

import {
  advection,
  burgers,
  conservationLaw,
  createSimulation,
  dirichlet,
  euler,
  grid,
  shallowWater,
  sspRk1,
  sspRk4,
} from 'sharpwave';
import { describe, expect, test } from 'vitest';

import { supportedTargets } from '../../dist/kernels/backend.js';
import { greatest, largestDifference, orders, seededRandom } from '../support/numbers.js';
import { projectFolder } from '../support/processes.js';
import { box, fingerprint, solve } from '../support/runs.js';
import { SCHEMES } from './schemes.js';

const AXES = ['x', 'y', 'z'];
const jump = (x, low, high) => (Math.abs(x - 0.45) < 0.25 ? high : low);

// The p-system with the stress exp(strain), scaled along each axis.
const elasticState = (x, _, noise) => ({ strain: jump(x, 0, 0.5) + noise / 4, flow: noise / 4 });
const elasticLaw = (scales) => ({
  fields: ['strain', 'flow'],
  flux: ([strain, flow], axis) => [-scales[axis] * flow, -scales[axis] * Math.exp(strain)],
  maxSpeed: ([strain], axis) => Math.abs(scales[axis]) * Math.exp(strain / 2),
});
const elasticWaves =
  (scales) =>
  ([strain], axis) => {
    const sound = Math.exp(strain / 2);
    return {
      speeds: [-scales[axis] * sound, scales[axis] * sound],
      right: [
        [1, sound],
        [1, -sound],
      ],
    };
  };

/** For each law: its equation, and a state from a position along an axis and some noise in [0, 1). */
const LAWS = {
  advection: {
    equation: (velocity) => advection({ velocity }),
    state: (x, _, noise) => jump(x, 0, 1) + noise,
  },
  burgers: { equation: () => burgers(), state: (x, _, noise) => jump(x, -0.5, 1) + noise / 2 },
  euler: {
    equation: () => euler(),
    state: (x, axis, noise) => ({
      density: jump(x, 0.5, 1) + noise / 4,
      [`velocity${'XYZ'[axis]}`]: 0.9 + noise / 4,
      pressure: jump(x, 0.5, 1),
    }),
  },
  'shallow water': {
    dimensions: 2,
    equation: () => shallowWater({ gravity: 1 }),
    state: (x, axis, noise) => ({
      depth: jump(x, 0.5, 1) + noise / 4,
      [`velocity${'XY'[axis]}`]: 0.8 + noise / 4,
      bed: 0.3,
    }),
  },
  'a scalar law': {
    equation: (velocity) =>
      conservationLaw({
        fields: ['u'],
        flux: ([u], axis) => [velocity[axis] * (u ** 3 - u / 2)],
        maxSpeed: ([u], axis) => Math.abs(velocity[axis] * (3 * u * u - 0.5)),
      }),
    state: (x, _, noise) => jump(x, -0.6, 0.6) + noise / 4,
  },
  'a law without eigenvectors': { equation: (velocity) => conservationLaw(elasticLaw(velocity)), state: elasticState },
  'a law with eigenvectors': {
    equation: (velocity) =>
      conservationLaw({ ...elasticLaw(velocity), eigenvectors: elasticWaves(velocity), contact: 1 }),
    state: elasticState,
  },
};

/** No derivative of these waves vanishes, so no limiter clips them. */
const SMOOTH_WAVES = {
  advection: ({ x }, t) => Math.exp(x - t),
  burgers({ x }, t) {
    let u = 1;
    for (let iteration = 0; iteration < 30; iteration++) u = 1 + Math.exp(x - u * t) / 4;
    return u;
  },
  euler: ({ x }, t) => ({ density: 1 + Math.exp(x - 2 * t), velocityX: 2, pressure: 1 }),
};

function expectAlike(a, b, rounding) {
  for (const name of a.conservedFields)
    expect(largestDifference(a.field(name), b.field(name)), name).toBeLessThanOrEqual(rounding);
}

function stepped(problem, steps, options) {
  const sim = createSimulation(problem, options);
  for (let step = 0; step < steps; step++) sim.step();
  return sim;
}

describe.each(SCHEMES)(
  '$scheme.description',
  ({ scheme, order, laws = Object.keys(LAWS), problem: extra, rounding = 0 }) => {
    describe.each(laws)('on %s', (name) => {
      const law = LAWS[name];
      const axisNames = AXES.slice(0, law.dimensions);
      const noisy = (...given) => {
        const counts = given.slice(0, law.dimensions);
        const random = seededRandom(counts[0]);
        const initial = (point) => law.state(point[AXES[counts.length - 1]], counts.length - 1, random());
        const equation = law.equation([0.8, -0.6, 0.3].slice(0, counts.length));
        return { equation, grid: box(0, 1, ...counts), initial, boundary: 'periodic', scheme, ...extra };
      };

      test('conserves', () => {
        const [before, after] = [0, 10].map((steps) => stepped(noisy(11, 7), steps));
        for (const [total, value] of Object.entries(before.totals()))
          expect(Math.abs(after.totals()[total] - value)).toBeLessThan(1e-13);
        expect(largestDifference(...[before, after].map((sim) => sim.field(sim.conservedFields[0])))).toBeGreaterThan(
          0.1,
        );
      });

      test('keeps a uniform flow', () => {
        const problem = { ...noisy(9, 4, 4), initial: () => law.state(0, 1, 0.3), boundary: 'outflow' };
        expectAlike(stepped(problem, 2), stepped(problem, 0), rounding);
      });

      test('gives the same wave along x, y and z', () => {
        const waves = axisNames.map((along, axis) => {
          const axes = Object.fromEntries(
            axisNames.map((each) => [each, { from: 0, to: 1, cells: each === along ? 20 : 1 }]),
          );
          const equation = law.equation(AXES.map((each) => (each === along ? 1 : 0)));
          const initial = (point) => law.state(point[along], axis, 0);
          const sim = stepped({ ...noisy(1, 1, 1), equation, grid: grid(axes), initial, cfl: undefined, dt: 2e-3 }, 3);
          return sim.field(sim.conservedFields[0]);
        });
        for (const wave of waves.slice(1)) expect(largestDifference(wave, waves[0])).toBeLessThanOrEqual(rounding);
      });

      test.each([[[37]], [[17, 5]], [[9, 3, 4]]])(
        'agrees with its twin, and to the bit across targets, on %j cells',
        (counts) => {
          const steps = counts.length === 1 ? 2 : 1;
          const native = supportedTargets().map((simd) =>
            stepped(noisy(...counts), steps, { backend: 'native', simd }),
          );
          expectAlike(native[0], stepped(noisy(...counts), steps, { backend: 'reference' }), rounding);
          expect(new Set(native.map(fingerprint)).size).toBe(1);
        },
      );

      // Threads share out a user's law alike whatever the options of a scheme, and it is slow to evaluate.
      const isFirstOfName = SCHEMES.find((row) => row.scheme.name === scheme.name).scheme === scheme;
      if (isFirstOfName || !name.includes('law')) {
        test('gives the same bits on any number of threads', () => {
          const oneStage = () => ({ ...noisy(270, 16), stepper: sspRk1() });
          const [one, three] = [1, 3].map((threads) => fingerprint(stepped(oneStage(), 1, { threads })));
          expect(three).toBe(one);
        });
      }
    });

    test('restarts to the bit', async () => {
      const law = LAWS[laws.includes('euler') ? 'euler' : laws[0]];
      const problem = {
        equation: law.equation([1]),
        grid: box(0, 1, 30),
        initial: ({ x }) => law.state(x, 0, 0),
        boundary: 'periodic',
        scheme,
        ...extra,
      };
      const path = join(projectFolder(), 'state.h5');
      await stepped(problem, 4).save(path);
      const resumed = createSimulation(problem);
      await resumed.restore(path);
      for (let step = 4; step < 10; step++) resumed.step();
      expect(fingerprint(resumed)).toBe(fingerprint(stepped(problem, 10)));
    });

    test('has its order', async () => {
      const name = Object.keys(SMOOTH_WAVES).find((each) => laws.includes(each));
      const exact = SMOOTH_WAVES[name];
      const coarse = order > 5 ? 20 : 64;
      const errors = [];
      for (const cells of [coarse, 2 * coarse]) {
        // The steps keep the time error below that in space.
        const stepping = extra?.stepper ? extra : { stepper: sspRk4(), dt: 4 / cells / (order > 3 ? 512 : 16) };
        const problem = { equation: LAWS[name].equation([1]), grid: box(-4, 0, cells), initial: exact, exact };
        const sim = await solve({ ...problem, boundary: dirichlet(exact), scheme, ...stepping, until: 0.25 });
        errors.push(sim.errors()[sim.conservedFields[0]].l1);
      }
      expect(greatest(errors)).toBeLessThan(0.02);
      expect(orders(errors)[0]).toBeGreaterThan(order - 0.5);
    });
  },
);
