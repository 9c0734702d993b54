import { advection, burgers, createSimulation, euler, grid, sspRk3, weno } from 'sharpwave';
import { sod } from 'sharpwave/problems';
import { expect, test } from 'vitest';

import { box, expectRefusal } from '../support/runs.js';

const gas = (initial, ...counts) =>
  createSimulation({ equation: euler(), grid: box(0, 1, ...counts), initial, boundary: 'wall' });

test('points are at cell centres, first axis fastest', () => {
  const plane = grid({ x: { from: 0, to: 3, cells: 3 }, y: { from: -1, to: 0, cells: 2 } });
  expect([...plane.coordinates('x')]).toEqual([0.5, 1.5, 2.5, 0.5, 1.5, 2.5]);
  expect([...plane.coordinates('y')]).toEqual([-0.75, -0.75, -0.75, -0.25, -0.25, -0.25]);
  expect([...plane.volumes()]).toEqual(Array(6).fill(0.5));
});

test('a field is a fresh copy in the order of the coordinates', () => {
  const sim = gas(({ x, y, z }) => ({ density: x + 10 * y + 100 * z, pressure: 1 }), 3, 4, 5);
  const [x, y, z] = ['x', 'y', 'z'].map((name) => sim.grid.coordinates(name));
  sim.field('density').fill(0);
  expect(sim.field('density')).toEqual(x.map((_, n) => x[n] + 10 * y[n] + 100 * z[n]));
});

test('a gas takes primitive or conserved fields, from a function or arrays', () => {
  const expected = {
    density: 2,
    momentumX: 6,
    momentumY: 0,
    energy: 10.75,
    velocityX: 3,
    velocityY: 0,
    pressure: 0.7,
    mach: 3 / 0.7,
  };
  for (const initial of [
    () => ({ density: 2, velocityX: 3, pressure: 0.7 }),
    () => ({ density: 2, momentumX: 6, energy: 10.75 }),
    { density: new Float64Array([2, 2]), velocityX: [3, 3], pressure: 0.7 },
  ]) {
    const sim = gas(initial, 2, 1);
    expect([...sim.conservedFields, ...sim.derivedFields]).toEqual(Object.keys(expected));
    for (const [name, value] of Object.entries(expected)) expect(sim.field(name)[1]).toBeCloseTo(value, 13);
    expect(sim.totals()).toEqual({ mass: 2, momentumX: 6, momentumY: 0, energy: expect.closeTo(10.75, 13) });
  }
});

test('parts print what they resolved to', () => {
  const sim = createSimulation(sod());
  expect(`${sim.equation} ${sim.stepper} ${sim.grid}`).toBe('euler({ gamma: 1.4 }) sspRk3() 200 cells on [0, 1]');
  expect(`${sim.scheme}`).toBe("weno({ order: 5, weights: 'z', positivity: true })");
});

test('errors are means and a maximum over the domain', () => {
  const problem = { equation: burgers(), grid: box(0, 8, 4), initial: { u: [0, 3, 0, -4] }, boundary: 'periodic' };
  expect(createSimulation({ ...problem, exact: () => 0 }).errors()).toEqual({ u: { l1: 1.75, l2: 2.5, max: 4 } });
});

const change = (changes, options) => () => createSimulation({ ...sod(), ...changes }, options);
const initially = (state) => change({ initial: () => state });

test.each([
  [() => weno({ oder: 5 }), 'INVALID_OPTION', /weno: unknown option 'oder'. Did you mean 'order'/],
  [() => weno({ order: 4 }), 'INVALID_OPTION', /order must be .*5.*, but got 4/],
  [() => weno({ order: 7, hybrid: true }), 'INVALID_OPTION', /order must be 5 for the hybrid, but got 7/],
  [() => euler({ gamma: 1 }), 'INVALID_OPTION', /gamma must be a number above 1, but got 1/],
  [() => euler({ gamma: '1.4' }), 'INVALID_OPTION', /but got '1.4'/],
  [() => burgers({ viscosity: 1 }), 'INVALID_OPTION', /unknown option 'viscosity'/],
  [() => sspRk3({ cfl: 1 }), 'INVALID_OPTION', /unknown option 'cfl'/],
  [() => advection(), 'INVALID_OPTION', /must be an object with velocity, but it is missing/],
  [() => advection({ velocity: [NaN] }), 'INVALID_OPTION', /velocity must be an array of one finite number/],
  [() => grid({ x: { from: 0, to: 1, cels: 4 } }), 'INVALID_OPTION', /unknown option 'x.cels'. Did you mean 'cells'/],
  [() => box(0, 1, 2.5), 'INVALID_OPTION', /x.cells must be a whole number/],
  [() => box(1, 1, 4), 'INVALID_OPTION', /'to' is greater than its 'from'/],
  [() => box(0, Infinity, 4), 'INVALID_OPTION', /x.to must be a finite number/],
  [() => box(0, 1, 4).coordinates('y'), 'INVALID_OPTION', /no axis 'y'/],
  [change({ boundry: 'wall' }), 'INVALID_OPTION', /Did you mean 'boundary'/],
  [change({ boundary: undefined }), 'INVALID_OPTION', /boundary must be .* it is missing/],
  [change({ equation: euler }), 'INVALID_OPTION', /equation must be the result of a call such as euler\(\)/],
  [change({ scheme: sspRk3() }), 'INVALID_OPTION', /scheme must be the result of a call/],
  [change({ cfl: 0.5, dt: 0.1 }), 'INVALID_OPTION', /Give only one/],
  [change({ cfl: -1 }), 'INVALID_OPTION', /cfl must be a positive number/],
  [change({}, { threads: 0 }), 'INVALID_OPTION', /threads must be a whole number/],
  [change({}, { backend: 'gpu' }), 'INVALID_OPTION', /backend must be one of 'native', 'reference'/],
  [change({ equation: advection({ velocity: [1, 1] }) }), 'INCOMPATIBLE', /2 components, but the grid is 1D/],
  [change({ grid: box(0, 1, 1e4, 1e4, 1e4) }), 'TOO_LARGE', /10000 x 10000 x 10000 cells .* takes at least .* GB/],
  [
    change({ initial: ({ x }) => ({ density: x > 0.995 ? NaN : 1, pressure: 1 }) }),
    'INVALID_DATA',
    /x = 0.9975.*density is NaN/,
  ],
  [change({ initial: { density: [1, 2], pressure: 1 } }), 'INVALID_DATA', /each of 200 points, but it has 2/],
  [change({ initial: () => null.x }), 'CALLBACK_FAILED', /initial state at x = 0.0025.* threw/],
  [initially({ density: 0, pressure: 1 }), 'INVALID_DATA', /density is 0, but must be positive/],
  [initially({ density: 1, pressure: -1 }), 'INVALID_DATA', /pressure is -1, but must be positive/],
  [initially({ density: 1, momentumX: 2, energy: 1 }), 'INVALID_DATA', /pressure is -0.4/],
  [initially({ density: 1, velocityX: Infinity, pressure: 1 }), 'INVALID_DATA', /velocityX is Infinity/],
  [initially({ density: 1, presure: 1 }), 'INVALID_DATA', /'presure'. Did you mean 'pressure'/],
  [initially({ density: 1, velocityY: 1, pressure: 1 }), 'INVALID_DATA', /1D gas is not set by 'velocityY'/],
  [initially({ density: 1, momentumX: 1, pressure: 1 }), 'INVALID_DATA', /momentumX mixes the two forms/],
  [initially({ density: 1, velocityX: 1 }), 'INVALID_DATA', /pressure is missing/],
  [initially(1), 'INVALID_DATA', /must be an object such as \{ density, velocityX, pressure \}/],
  [change({ equation: burgers(), initial: () => undefined }), 'INVALID_DATA', /u is undefined/],
  [
    change({ equation: advection({ velocity: () => [1, 1] }), initial: () => 0 }),
    'INVALID_DATA',
    /The velocity at x = /,
  ],
  [() => createSimulation(sod()).field('rho'), 'UNKNOWN_FIELD', /no field 'rho'. Choose from: density/],
  [() => change({ exact: undefined })().errors(), 'INCOMPATIBLE', /no exact solution/],
  [() => change({ until: undefined })().run(), 'INVALID_OPTION', /until is missing/],
])('bad input is refused with its cause: %#', (action, code, message) => expectRefusal(action, code, message));
