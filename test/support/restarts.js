// Problems for restart tests. A test's child processes import this too, so it must not import vitest.
import * as sharpwave from 'sharpwave';
import { argonShockTube, keenWave, landauDamping, landauDamping2d } from 'sharpwave/problems';

import { exactly } from '../../dist/core/moment.js';
import { part } from '../../dist/core/part.js';

const { advection, burgers, createSimulation, dirichlet, euler, grid } = sharpwave;

const axis = (cells) => ({ from: 0, to: 1, cells });

/** A two-step method, u(n+1) = u(n-1) / 4 + 3 / 4 (u(n) + 5 / 3 dt L), whose history is a state and two numbers. */
export function twoStep() {
  function bind(operator) {
    let [state, earlier, spare] = Array.from({ length: 3 }, () => operator.createState());
    const numbers = new Float64Array(2);
    return {
      courantLimit: 1,
      get state() {
        return state;
      },
      get history() {
        return { states: [earlier], numbers };
      },
      rate: (time) => operator.rate(state, exactly(time)),
      attempt(time, dt) {
        const [taken, lastDt] = numbers;
        const line =
          taken > 0 ? { base: earlier, weight: 3 / 4, dt: (4 * dt + lastDt) / 3 } : { base: state, weight: 1, dt };
        const fault = operator.stage({ ...line, input: state, start: state, output: spare, moment: exactly(time) }, {});
        if (fault) return { outcome: 'inadmissible', fault };
        [earlier, state, spare] = [state, spare, earlier];
        numbers.set([taken + 1, dt]);
        return { outcome: 'taken', repairs: {} };
      },
    };
  }
  return { ...part('stepper', 'twoStep'), order: 1, bind };
}

export const problems = {
  // Large enough to be shared among threads.
  blast: {
    equation: euler(),
    grid: grid({ x: axis(72), y: axis(58) }),
    initial: ({ x, y }) => ({ density: 1, pressure: Math.hypot(x - 0.4, y - 0.3) < 0.2 ? 10 : 0.1 }),
    boundary: { x: 'wall', y: 'periodic' },
  },
  // Both kinds of repair are made before the snapshot.
  sedov: {
    equation: euler(),
    grid: grid({ x: axis(200) }),
    initial: ({ x }) => ({ density: 1, pressure: x > 0.5 && x < 0.505 ? 1e8 : 1e-13 }),
    boundary: 'outflow',
  },
  'driven gas': {
    equation: euler({ gamma: 5 / 3 }),
    grid: grid({ x: axis(50) }),
    initial: () => ({ density: 1, pressure: 1 }),
    boundary: {
      xMin: dirichlet((_, t) => ({ density: 1, velocityX: 0.5 * Math.sin(9 * t), pressure: 1 })),
      xMax: 'wall',
    },
    source: ([density, momentum], _, t) => [0, -density * Math.cos(t), -momentum * Math.cos(t)],
  },
  // The velocity starts at zero, so the size of a step depends on that of the one before.
  swirl: {
    equation: advection({ velocity: ({ x, y }, t) => [Math.sin(20 * t) * y, -Math.sin(20 * t) * x] }),
    grid: grid({ x: axis(12), y: axis(9) }),
    initial: ({ x, y }) => Math.sin(5 * x) * y,
    boundary: dirichlet(({ x }, t) => x * t),
  },
  'burgers in 3D': {
    equation: burgers(),
    grid: grid({ x: axis(7), y: axis(6), z: axis(5) }),
    initial: ({ x, y, z }) => 0.3 + Math.sin(2 * Math.PI * (x + 2 * y - z)),
    boundary: 'periodic',
    source: ([u], { x }, t) => [x * Math.cos(t) - u],
    // Not a binary fraction, so the clock needs both of its parts.
    dt: 0.001,
  },
};

const { sspRk1, sspRk2, sspRk3, sspRk4, tvdRk4 } = sharpwave;
const steppers = { sspRk1, sspRk2, sspRk3, sspRk4, tvdRk4, twoStep };

/** Those whose scheme has its own steppers. */
const wholeSteps = {
  'driven plasma': { ...keenWave({ cells: [130, 128] }), dt: 0.2 },
  'unsplit plasma': { ...landauDamping({ amplitude: 0.9, cells: [9, 16] }), scheme: sharpwave.unsplitWeno() },
  'plasma in 2+2': { ...landauDamping2d({ cells: [4, 5, 9, 8] }), stepper: sharpwave.splitting({ method: 'rkn4' }) },
  'local velocity grids': argonShockTube({ cells: 24, knudsen: 1e-7 }),
  'compact means': { ...problems.swirl, scheme: sharpwave.padeFiniteVolume() },
  'blast on triangles': { ...problems.blast, grid: sharpwave.triangleMesh({ x: axis(8), y: axis(7), jitter: 0.2 }) },
  'split swirl': { ...problems.swirl, scheme: sharpwave.slidingAverage() },
};

const semiDiscreteCases = Object.keys(problems).flatMap((problem) =>
  Object.keys(steppers)
    // Only the steppers that keep a gas positive get through that blast.
    .filter((stepper) => problem !== 'sedov' || stepper.startsWith('ssp'))
    // The large grid is there for the threads, which treat all steppers alike.
    .filter((stepper) => problem !== 'blast' || ['sspRk2', 'twoStep'].includes(stepper))
    .map((stepper) => ({ problem, stepper, name: `${problem} by ${stepper}` })),
);

export const restartCases = [...semiDiscreteCases, ...Object.keys(wholeSteps).map((name) => ({ problem: name, name }))];

export function simulationOf({ problem, stepper = 'sspRk3' }, options) {
  if (problem in wholeSteps) return createSimulation({ ...wholeSteps[problem], until: 100 }, options);
  const { dt } = problems[problem];
  const step = dt === undefined ? { cfl: 0.3 } : { dt };
  return createSimulation({ ...problems[problem], ...step, stepper: steppers[stepper](), until: 100 }, options);
}

export function takeSteps(sim, count) {
  for (let step = 0; step < count; step++) sim.step();
  return sim;
}

/** Everything that a restart has to carry, in a form that survives JSON. */
export function stateOf(sim) {
  const fields = sim.conservedFields.map((name) => Buffer.from(sim.field(name).buffer).toString('base64'));
  const { clock, lastStep } = sim.progress;
  return { ...sim.status(), fields, clock: [clock.rounded, clock.residual], lastStep: String(lastStep) };
}
