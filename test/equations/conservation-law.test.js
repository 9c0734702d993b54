import { join } from 'node:path';

import { burgers, conservationLaw, convexEno, createSimulation, eno, readSnapshot, weno } from 'sharpwave';
import { buckleyLeverett, isentropicVortex, lax, quarticFlux } from 'sharpwave/problems';
import { describe, expect, test } from 'vitest';

import { greatest, largestDifference, least, orders, totalVariation } from '../support/numbers.js';
import { projectFolder } from '../support/processes.js';
import { box, expectRefusal, fingerprint, solve } from '../support/runs.js';

const pressureOf = ([density, mx, my, energy]) => 0.4 * (energy - (mx * mx + my * my) / (2 * density));
const soundOf = (u) => Math.sqrt((1.4 * pressureOf(u)) / u[0]);

const GAS = {
  fields: ['density', 'momentumX', 'momentumY', 'energy'],
  flux(u, axis) {
    const [speed, p] = [u[1 + axis] / u[0], pressureOf(u)];
    return [u[0] * speed, u[1] * speed + (axis === 0 ? p : 0), u[2] * speed + (axis === 1 ? p : 0), (u[3] + p) * speed];
  },
  maxSpeed: (u, axis) => Math.abs(u[1 + axis] / u[0]) + soundOf(u),
  admissible: (u) => u[0] > 0 && pressureOf(u) > 0,
  vectors: [['momentumX', 'momentumY']],
};

function gasWaves(state, axis) {
  const [u, v, c] = [state[1] / state[0], state[2] / state[0], soundOf(state)];
  const [nx, ny] = [1 - axis, axis];
  const [normal, enthalpy] = [u * nx + v * ny, (state[3] + pressureOf(state)) / state[0]];
  const acoustic = (sign) => [1, u + sign * c * nx, v + sign * c * ny, enthalpy + sign * c * normal];
  const right = [acoustic(-1), [1, u, v, (u * u + v * v) / 2], [0, ny, nx, u * ny + v * nx], acoustic(1)];
  return { speeds: [normal - c, normal, normal, normal + c], right };
}

/** The same problem, with the gas written as a user's law. */
function asUserLaw(problem, extra) {
  const built = createSimulation(problem);
  const initial = Object.fromEntries(built.conservedFields.map((name) => [name, built.field(name)]));
  return { ...problem, equation: conservationLaw({ ...GAS, ...extra }), initial, exact: undefined };
}

describe('Euler written by a user', () => {
  test('with eigenvectors gives what the built-in one does', async () => {
    const problem = { ...lax(), scheme: eno({ flux: 'llf', average: 'mean' }), dt: 4e-4 };
    const [builtIn, written] = [await solve(problem), await solve(asUserLaw(problem, { eigenvectors: gasWaves }))];
    expect(largestDifference(written.field('density'), builtIn.field('density'))).toBeLessThan(1e-7);
  });

  test('rings less with eigenvectors than without', async () => {
    const variationWith = async (extra) => totalVariation((await solve(asUserLaw(lax(), extra))).field('density'));
    expect(await variationWith({ eigenvectors: gasWaves })).toBeLessThan(1.88);
    expect(await variationWith({})).toBeGreaterThan(1.9);
  });

  test.each([{}, { eigenvectors: gasWaves }])('converges at high order on the vortex in 2D', async (extra) => {
    const errors = [];
    for (const cells of [64, 128]) {
      const problem = { ...isentropicVortex({ cells }), until: 0.1 };
      const exact = (await solve(problem)).exactField('density');
      const density = (await solve(asUserLaw(problem, extra))).field('density');
      errors.push(density.reduce((sum, value, n) => sum + Math.abs(value - exact[n]), 0) / cells ** 2);
    }
    expect(orders(errors)[0]).toBeGreaterThan(4.5);
  });

  test('conserves between walls', async () => {
    const problem = asUserLaw({ ...isentropicVortex({ cells: 16 }), boundary: 'wall' });
    const [before, after] = [createSimulation(problem).totals(), (await solve(problem)).totals()];
    for (const name of ['density', 'energy']) expect(after[name] / before[name]).toBeCloseTo(1, 13);
  });

  test('stops at a state that is not admissible, and keeps the one before', async () => {
    const sim = createSimulation({ ...asUserLaw(lax()), dt: 0.01 });
    const before = fingerprint(sim);
    await expectRefusal(() => sim.run(), 'BREAKDOWN', /At x = 0\.\d+, the state \{ density: .* is not admissible/);
    expect(fingerprint(sim)).toBe(before);
  });

  test('is read back from a snapshot', async () => {
    const [sim, path] = [createSimulation(asUserLaw(lax())), join(projectFolder(), 'law.h5')];
    await sim.save(path);
    expect((await readSnapshot(path)).field('energy')).toEqual(sim.field('energy'));
  });
});

test("a user's Burgers equation in 3D is the built-in one", async () => {
  const equation = conservationLaw({ fields: ['u'], flux: ([u]) => [(u * u) / 2], maxSpeed: ([u]) => Math.abs(u) });
  const initial = ({ x, y, z }) => Math.sin(x + 0.3) * Math.cos(y + 0.1) + 0.3 * Math.sin(z);
  const problem = { grid: box(0, 2 * Math.PI, 12, 10, 8), initial, boundary: 'periodic', until: 1.5 };
  const [written, builtIn] = [await solve({ ...problem, equation }), await solve({ ...problem, equation: burgers() })];
  expect(largestDifference(written.field('u'), builtIn.field('u'))).toBeLessThan(1e-10);
});

describe.each([weno(), eno(), convexEno()])('with $description', (scheme) => {
  test('a speed that vanishes at both sides of a jump still moves it', async () => {
    const sim = await solve({ ...buckleyLeverett({ cells: 400 }), scheme });
    expect(sim.errors().u.l1).toBeLessThan(6e-3);
    expect([least(sim.field('u')), greatest(sim.field('u'))]).toEqual([expect.closeTo(0, 1.7), expect.closeTo(1, 1.7)]);
  });

  test('a non-convex flux reaches the entropy solution', async () => {
    expect((await solve({ ...quarticFlux({ cells: 400 }), scheme })).errors().u.l1).toBeLessThan(0.03);
  });

  test.each(['periodic', 'wall'])('a flux that depends on position conserves between %s sides', async (boundary) => {
    const stiffness = ({ x, y }) => 1 + Math.sqrt(x) + y;
    const equation = conservationLaw({
      fields: ['p', 'u', 'v'],
      flux: ([p, ...flow], axis, point) => [stiffness(point) * flow[axis], axis === 0 ? p : 0, axis === 1 ? p : 0],
      maxSpeed: (_, __, point) => Math.sqrt(stiffness(point)),
      vectors: [['u', 'v']],
    });
    const sim = await solve({
      equation,
      grid: box(0, 1, 12, 10),
      initial: ({ x, y }) => ({ p: x + y }),
      boundary,
      scheme,
      until: 0.5,
    });
    expect(sim.totals().p).toBeCloseTo(1, 13);
    expect(greatest(sim.field('u').map(Math.abs))).toBeGreaterThan(0.01);
  });
});

test('WENO counts its first-order fluxes, and takes none where a non-convex flux is smooth', async () => {
  expect((await solve(quarticFlux())).status().repairsByKind.monotoneFluxes).toBeGreaterThan(0);
  const smooth = {
    ...quarticFlux(),
    initial: ({ x }) => 2 * Math.sin(Math.PI * x),
    boundary: 'periodic',
    until: 0.005,
  };
  expect((await solve(smooth)).status().repairs).toBe(0);
});

test('a flux that depends on position and time keeps fifth order', async () => {
  // The speed is (1 + t) times a(x) = 1 / (2 + cos x), so a u keeps its value along 2x + sin x - t - t²/2.
  const exact = ({ x }, t) => (2 + Math.cos(x)) * Math.sin((2 * x + Math.sin(x) - t - (t * t) / 2) / 2);
  const speed = ({ x }, t) => (1 + t) / (2 + Math.cos(x));
  const equation = conservationLaw({
    fields: ['u'],
    flux: ([u], _, point, t) => [speed(point, t) * u],
    maxSpeed: (_, __, point, t) => speed(point, t),
  });
  const errors = [];
  for (const cells of [80, 160]) {
    const problem = {
      equation,
      grid: box(0, 2 * Math.PI, cells),
      initial: exact,
      exact,
      boundary: 'periodic',
      until: 0.5,
    };
    errors.push((await solve({ ...problem, dt: 10 / cells ** (5 / 3) })).errors().u.l1);
  }
  expect(orders(errors)[0]).toBeGreaterThan(4.5);
});

test('results do not depend on the units of each field', async () => {
  const sound = async (unit) => {
    const equation = conservationLaw({ fields: ['p', 'v'], flux: ([p, v]) => [v / unit, p * unit], maxSpeed: () => 1 });
    const initial = ({ x }) => ({ p: x < 0.4 ? 1 : 0, v: x < 0.6 ? 0 : unit });
    return (await solve({ equation, grid: box(0, 1, 50), initial, boundary: 'periodic', until: 0.3 })).field('p');
  };
  expect(largestDifference(await sound(3e-20), await sound(1))).toBeLessThan(1e-10);
});

const PAIR = { fields: ['a', 'b'], flux: ([a, b]) => [b, a], maxSpeed: () => 1 };
const WAVES = {
  speeds: [-1, 1],
  right: [
    [1, -1],
    [1, 1],
  ],
};
const running = (law, extra) => () =>
  solve({
    equation: conservationLaw({ ...PAIR, ...law }),
    grid: box(0, 1, 10),
    initial: () => [1, 2],
    boundary: 'outflow',
    until: 1,
    ...extra,
  });
const failing = () => {
  throw new Error('no table');
};

test.each([
  [
    running({ flux: () => [1] }),
    'INVALID_DATA',
    /The flux along x of \{ a: 1, b: 2 \} at x = 0.05, t = 0: .* array \[a, b\], but got \[ 1 \]/,
  ],
  [running({ flux: () => undefined }), 'INVALID_DATA', /The flux .* but got undefined/],
  [
    running({ flux: (_, __, { x }, t) => [0, x > 0.7 && t > 0.3 ? NaN : 0] }),
    'INVALID_DATA',
    /^Step \d+.*The flux .* x = 0.75, t = 0.3\d*: b is NaN/,
  ],
  [running({ flux: failing }), 'CALLBACK_FAILED', /The flux along x .* at x = 0.05, t = 0 threw: no table/],
  [running({ maxSpeed: () => -1 }), 'INVALID_DATA', /The maxSpeed along x .* from zero up, but got -1/],
  [running({ maxSpeed: failing }), 'CALLBACK_FAILED', /The maxSpeed .* threw: no table/],
  [running({ eigenvectors: failing }), 'CALLBACK_FAILED', /The eigenvectors .* threw: no table/],
  [running({ eigenvectors: () => [1, 2] }), 'INVALID_DATA', /must be \{ speeds, right \}/],
  [running({ eigenvectors: () => ({ ...WAVES, speeds: [1, NaN] }) }), 'INVALID_DATA', /speeds\[1\] is NaN/],
  [running({ eigenvectors: () => ({ ...WAVES, right: [[1, 1], [1]] }) }), 'INVALID_DATA', /in right\[1\]/],
  [
    running({
      eigenvectors: () => ({
        ...WAVES,
        right: [
          [1, 1],
          [2, 2],
        ],
      }),
    }),
    'INVALID_DATA',
    /not independent/,
  ],
  [
    running({ eigenvectors: () => ({ ...WAVES, left: WAVES.right }) }),
    'INVALID_DATA',
    /left\[0\] times right\[0\] is 2, but must be 1/,
  ],
  [running({ admissible: failing }), 'INVALID_DATA', /x = 0.05.* the admissible function threw on .*no table/],
  [running({}, { initial: () => ({ a: 1 }) }), 'INVALID_DATA', /b is missing/],
  [running({}, { boundary: 'wall' }), 'INCOMPATIBLE', /declares no `vectors`/],
  [running({}, { scheme: weno({ variables: 'characteristic' }) }), 'INCOMPATIBLE', /Give the law its eigenvectors/],
  [running({}, { scheme: eno({ flux: 'roe' }) }), 'INCOMPATIBLE', /no Roe speed/],
  [
    running({ eigenvectors: () => WAVES }, { scheme: eno({ sharpening: 'subcell' }) }),
    'INCOMPATIBLE',
    /no contact wave/,
  ],
  [running({ vectors: [['b']] }, { grid: box(0, 1, 4, 4) }), 'INCOMPATIBLE', /fewer components than the 2D grid/],
  [running({ vectors: [['c']] }), 'INVALID_OPTION', /vectors names 'c', which is no field/],
  [running({ fields: ['a', 'a'] }), 'INVALID_OPTION', /different names/],
  [running({ maxspeed: 1 }), 'INVALID_OPTION', /Did you mean 'maxSpeed'/],
])('a fault in a law says which function and where: %#', (action, code, message) =>
  expectRefusal(action, code, message),
);

test('left eigenvectors may be given in place of the inversion', async () => {
  const left = [
    [0.5, -0.5],
    [0.5, 0.5],
  ];
  const initial = ({ x }) => [x < 0.5 ? 1 : 0, x];
  const [given, inverted] = await Promise.all(
    [{ ...WAVES, left }, WAVES].map((waves) => running({ eigenvectors: () => waves }, { initial })()),
  );
  expect(fingerprint(given)).toBe(fingerprint(inverted));
});
