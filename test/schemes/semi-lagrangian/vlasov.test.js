import {
  advection,
  createSimulation,
  dirichlet,
  fieldMode,
  fitDamping,
  fourierShift,
  grid,
  semiLagrangianWeno,
  slidingAverage,
  splitting,
  trigonometricWeno,
  unsplitWeno,
  vlasovPoisson,
  weno,
} from 'sharpwave';
import { landauDamping, landauDamping2d, twoStream } from 'sharpwave/problems';
import { expect, test } from 'vitest';

import { greatest, largestDifference, least, orders } from '../../support/numbers.js';
import { box, expectRefusal, fingerprint, solve } from '../../support/runs.js';
import { TRANSPORTS } from '../../support/transports.js';

const { PI } = Math;
const maxwellian = (v) => Math.exp((-v * v) / 2) / Math.sqrt(2 * PI);
const phaseSpace = (nx, nv, fastest = 6) =>
  grid({ x: { from: 0, to: 4 * PI, cells: nx }, v: { from: -fastest, to: fastest, cells: nv } });

async function dampingOf(problem, from = 4) {
  const [times, norms] = [[], []];
  const sim = createSimulation(problem);
  await sim.run({ observers: [() => times.push(sim.time) + norms.push(Math.hypot(...sim.field('electricFieldX')))] });
  return fitDamping(times, norms, { from });
}

test.each([
  [32, 64],
  [23, 77],
])('the defaults give the Landau rate on %i x %i cells', async (...cells) => {
  const { rate, frequency } = await dampingOf({ ...landauDamping({ cells }), until: 25 });
  expect(Math.abs(rate + 0.15336)).toBeLessThan(0.002);
  expect(Math.abs(frequency - 1.41566)).toBeLessThan(0.005);
});

test('the unsplit scheme gives it too, and its limiter keeps bounds and mass', async () => {
  const { rate } = await dampingOf({ ...landauDamping({ cells: [16, 48] }), scheme: unsplitWeno(), until: 12 });
  expect(Math.abs(rate + 0.15336)).toBeLessThan(0.004);
  const initial = ({ x, v }) => Number(Math.abs(v - Math.sin(x / 2)) < 2);
  const problem = { ...landauDamping({ cells: [12, 24] }), initial, until: 2 };
  const [limited, free] = await Promise.all(
    [{ max: 1 }, { limiter: false }].map((options) => solve({ ...problem, scheme: unsplitWeno(options) })),
  );
  expect([least(limited.field('f')) >= 0, greatest(limited.field('f')) <= 1, least(free.field('f')) < 0]).toEqual([
    true,
    true,
    true,
  ]);
  expect(limited.totals().mass).toBeCloseTo(createSimulation(problem).totals().mass, 12);
});

test('the field and the totals of a single wave are the exact ones', () => {
  const initial = ({ x, v }) => (2 + 0.3 * Math.cos(x / 2)) * maxwellian(v - 0.5);
  const sim = createSimulation({
    equation: vlasovPoisson(),
    grid: phaseSpace(21, 50, 10),
    initial,
    boundary: 'periodic',
  });
  const x = sim.grid.space.coordinates('x');
  expect(
    largestDifference(
      sim.field('density'),
      x.map((at) => 2 + 0.3 * Math.cos(at / 2)),
    ),
  ).toBeLessThan(1e-14);
  expect(
    largestDifference(
      sim.field('electricFieldX'),
      x.map((at) => 0.6 * Math.sin(at / 2)),
    ),
  ).toBeLessThan(1e-14);
  expect(fieldMode(sim, 'electricFieldX', 1)).toBeCloseTo(0.3, 14);
  expect(fieldMode(sim, 'electricFieldX', 2)).toBeCloseTo(0, 14);
  const [kineticEnergy, electricEnergy] = [(8 * PI * 1.25) / 2, 0.36 * PI];
  const near = (values) =>
    Object.fromEntries(Object.entries(values).map(([name, value]) => [name, expect.closeTo(value, 11)]));
  expect(sim.totals()).toEqual(near({ mass: 8 * PI, momentumX: 4 * PI, energy: kineticEnergy + electricEnergy }));
  const l2Norm = Math.sqrt((4 * PI * 4.045) / (2 * Math.sqrt(PI)));
  expect(sim.diagnostics()).toMatchObject(
    near({ l1Norm: 8 * PI, l2Norm, kineticEnergy, electricEnergy, electricL2Norm: Math.sqrt(0.72 * PI) }),
  );
  // No point lies on the crest; the nearest are a quarter of a cell from it.
  expect(sim.diagnostics().electricMaxNorm).toBeCloseTo(0.6 * Math.cos(PI / 42), 14);
  expect(sim.diagnostics().minimum).toBe(Math.min(...sim.field('f')));
  const uniform = createSimulation({ ...sim.problem, initial: ({ v }) => maxwellian(v) });
  expect(uniform.diagnostics().entropy).toBeCloseTo(2 * PI * Math.log(2 * PI * Math.E), 11);
});

test('a step that follows the field is bound by each axis in turn, and gives the peaks of strong damping', async () => {
  const problem = { ...landauDamping({ amplitude: 0.5, cells: [32, 256] }), scheme: trigonometricWeno(), until: 5.5 };
  const [x, v] = problem.grid.axes;
  // Christlieb, Link, Yang and Chang (2021), Algorithm 1.
  const stepFor = (field) => 1.2 * Math.min(x.spacing / v.to, v.spacing / field);
  const sim = createSimulation({ ...problem, dt: (running) => stepFor(running.diagnostics().electricMaxNorm) });
  const [times, norms, steps] = [[], [], []];
  while (sim.time < problem.until) {
    steps.push(Math.min(stepFor(greatest(sim.field('electricFieldX').map(Math.abs))), problem.until - sim.time));
    sim.step();
    times.push(sim.time);
    norms.push(sim.diagnostics().electricL2Norm);
  }
  expect(
    largestDifference(
      times.map((time, n) => time - (times[n - 1] ?? 0)),
      steps,
    ),
  ).toBeLessThan(1e-14);
  expect(steps[0]).toBeCloseTo(1.2 * v.spacing, 3);
  expect(greatest(steps)).toBe(stepFor(0));
  const peaks = fitDamping(times, norms, { from: 1 }).peaks.map(({ value }) => value);
  expect(peaks).toEqual([expect.closeTo(1.114, 2), expect.closeTo(0.603, 2)]);
});

test.each([[{ poisson: 2 }, 2], [{ poisson: 4 }, 4], ...[4, 6, 8].map((gradient) => [{ gradient }, gradient])])(
  'the field of %j is of order %i',
  (options, order) => {
    const errors = [16, 32].map((cells) => {
      const sim = createSimulation({
        ...landauDamping({ amplitude: 0.5, cells: [cells, 40], fastest: 9 }),
        scheme: semiLagrangianWeno(options),
      });
      return largestDifference(
        sim.field('electricFieldX'),
        sim.grid.space.coordinates('x').map((x) => Math.sin(x / 2)),
      );
    });
    expect(Math.abs(orders(errors)[0] - order)).toBeLessThan(0.15);
  },
);

test.each(['rkn6', 'vlasov6'])('%s is of sixth order, at a mean density that is not 1', async (method) => {
  const problem = {
    ...twoStream({ amplitude: 0.1, cells: [32, 64], fastest: 9 }),
    scheme: fourierShift(),
    stepper: splitting({ method }),
    until: 1,
  };
  const [coarse, middle, fine] = await Promise.all(
    [0.5, 0.25, 0.125].map(async (dt) => (await solve({ ...problem, dt })).field('f')),
  );
  expect(Math.log2(largestDifference(coarse, middle) / largestDifference(middle, fine))).toBeGreaterThan(5.6);
});

test.each(TRANSPORTS.filter(({ isBaseline }) => !isBaseline))(
  '$name keeps a waterbag positive, and its mass',
  async ({ make }) => {
    const initial = ({ x, v }) => Number(Math.abs(v - 2 * Math.sin(x / 2)) < 1.5);
    const sim = createSimulation({
      equation: vlasovPoisson(),
      grid: phaseSpace(18, 27),
      initial,
      boundary: 'periodic',
      scheme: make(),
      stepper: splitting({ method: 'rkn4' }),
    });
    const { mass } = sim.totals();
    await sim.run({ until: 2 });
    expect(least(sim.field('f'))).toBeGreaterThanOrEqual(0);
    expect(Math.abs(sim.totals().mass / mass - 1)).toBeLessThan(1e-14);
  },
);

test('an external field accelerates a uniform plasma', async () => {
  const equation = vlasovPoisson({ externalField: (_, t) => Math.cos(t) });
  const sim = await solve({
    equation,
    grid: phaseSpace(4, 96, 9),
    initial: ({ v }) => maxwellian(v),
    boundary: 'periodic',
    stepper: splitting({ method: 'rkn4' }),
    until: 2,
  });
  expect(sim.totals().momentumX / sim.totals().mass).toBeCloseTo(Math.sin(2), 5);
});

test.each([semiLagrangianWeno(), slidingAverage({ planes: true, reconstruction: 'polynomial', limiter: false })])(
  'in 2+2 dimensions, %s moves a wave along x or y as in 1+1',
  async (scheme) => {
    const common = { equation: vlasovPoisson(), boundary: 'periodic', dt: 0.2, until: 1, scheme };
    const profile = (x, v) => (1 + 0.3 * Math.cos(x / 2)) * maxwellian(v);
    const line = await solve({ ...common, grid: phaseSpace(11, 18), initial: ({ x, v }) => profile(x, v) });
    const [space, velocity] = [
      { from: 0, to: 4 * PI, cells: 11 },
      { from: -6, to: 6, cells: 18 },
    ];
    const flat = { from: -0.5, to: 0.5, cells: 3 };
    const alongX = await solve({
      ...common,
      grid: grid({ x: space, y: flat, vx: velocity, vy: flat }),
      initial: ({ x, vx }) => profile(x, vx),
    });
    const alongY = await solve({
      ...common,
      grid: grid({ x: flat, y: space, vx: flat, vy: velocity }),
      initial: ({ y, vy }) => profile(y, vy),
    });
    expect(
      largestDifference(alongX.field('electricFieldX').subarray(0, 11), line.field('electricFieldX')),
    ).toBeLessThan(1e-13);
    expect(
      largestDifference(
        alongY.field('electricFieldY').filter((_, n) => n % 3 === 0),
        alongX.field('electricFieldX').subarray(0, 11),
      ),
    ).toBeLessThan(1e-13);
    expect(greatest(alongX.field('electricFieldY').map(Math.abs))).toBeLessThan(1e-14);
  },
);

test('an oblique wave in 2+2 dimensions has the exact field, and damps at the Landau rate', async () => {
  const k = 0.5 / Math.SQRT2;
  const [side, speeds] = [
    { from: 0, to: (2 * PI) / k, cells: 12 },
    { from: -5, to: 5, cells: 24 },
  ];
  const initial = ({ x, y, vx, vy }) => (1 + 0.01 * Math.cos(k * (x - y))) * maxwellian(vx) * maxwellian(vy);
  const problem = {
    equation: vlasovPoisson(),
    grid: grid({ x: side, y: side, vx: speeds, vy: speeds }),
    initial,
    boundary: 'periodic',
    until: 13,
  };
  const sim = createSimulation(problem);
  expect(fieldMode(sim, 'electricFieldY', [1, -1])).toBeCloseTo(0.01 / (4 * k), 7);
  expect(
    largestDifference(
      sim.field('electricFieldX'),
      sim.field('electricFieldY').map((value) => -value),
    ),
  ).toBeLessThan(1e-14);
  expect(Math.abs((await dampingOf({ ...problem, dt: 0.2 })).rate + 0.15336)).toBeLessThan(0.005);
});

test('between specular walls no mass is lost, and the plasma is half of a symmetric periodic one', async () => {
  const whole = { ...landauDamping({ amplitude: 0.4, cells: [128, 48] }), dt: 0.1, until: 2 };
  const half = {
    ...whole,
    grid: grid({
      x: { from: 0, to: 2 * PI, cells: 64 },
      v: whole.grid.axes.map(({ from, to, cells }) => ({ from, to, cells }))[1],
    }),
    boundary: 'wall',
  };
  // Earthed walls have no mean field, so the wave is one whose field has none on the half either.
  const initial = ({ x, v }) => (1 + 0.4 * Math.cos(x)) * maxwellian(v);
  const [periodic, walled] = await Promise.all([whole, half].map((problem) => solve({ ...problem, initial })));
  expect(walled.totals().mass).toBeCloseTo(createSimulation({ ...half, initial }).totals().mass, 13);
  expect(largestDifference(walled.field('density'), periodic.field('density').subarray(0, 64))).toBeLessThan(5e-4);
});

test('the reference backend and any number of threads give the same bits', async () => {
  for (const problem of [
    landauDamping({ amplitude: 0.5, cells: [131, 140] }),
    landauDamping2d({ cells: [9, 10, 14, 15] }),
  ]) {
    const backends = [{ backend: 'reference' }, { threads: 1 }, { threads: 3 }];
    const runs = await Promise.all(backends.map((backend) => solve({ ...problem, until: 0.1, dt: 0.05 }, backend)));
    expect(new Set(runs.map((sim) => fingerprint(sim) + JSON.stringify([sim.totals(), sim.status()]))).size).toBe(1);
  }
});

test('a run past the recurrence time is told when the mode recurs', async () => {
  const sim = createSimulation({ ...landauDamping(), grid: phaseSpace(16, 32) });
  expect((await sim.run({ until: 30 })).warnings).toEqual([]);
  expect((await sim.run({ until: 40 })).warnings).toEqual([expect.stringMatching(/recurs near t = 33\.5/)]);
  const third = await solve({
    ...sim.problem,
    initial: ({ x, v }) => (1 + 0.01 * Math.cos(1.5 * x)) * maxwellian(v),
    until: 12,
  });
  expect(third.status().warnings).toEqual([expect.stringMatching(/recurs near t = 11\.2/)]);
});

test('a velocity box that cuts off the distribution gets a warning, at the start or later', async () => {
  expect(
    createSimulation(landauDamping({ cells: 16, fastest: 3 }))
      .status()
      .warnings.join(),
  ).toMatch(/cuts off.*t = 0,.*Widen the v axis/);
  const pushed = { ...landauDamping({ cells: 16 }), equation: vlasovPoisson({ externalField: () => 1 }), until: 4 };
  expect((await solve(pushed)).status().warnings.join()).toMatch(/cuts off.*t = 2\.4/);
  const open = await solve({ ...pushed, boundary: { x: 'periodic', v: dirichlet(0) }, until: 2 * PI });
  expect(open.totals().mass / (4 * PI)).toBeCloseTo(0.5, 2);
});

test('the default step resolves the plasma frequency on a coarse grid, and a step that cannot gets a warning', async () => {
  const cold = landauDamping({ waveNumber: 0.02, cells: [16, 32] });
  expect((await dampingOf({ ...cold, until: 20 }, 0)).frequency).toBeCloseTo(1.0006, 2);
  expect((await solve({ ...cold, cfl: 1, until: 9 })).status().warnings.join()).toMatch(/unstable beyond 2/);
});

test('bad input is refused', async () => {
  const refusal = (change, message, code = 'INCOMPATIBLE') =>
    expectRefusal(() => solve({ ...landauDamping({ cells: 8 }), ...change }), code, message);
  const axis = { from: 0, to: 1, cells: 4 };
  await refusal({ grid: box(0, 1, 8, 8) }, /no velocity axes.*x, v or x, y, vx, vy/);
  await refusal({ equation: advection({ velocity: [1, 1] }) }, /has velocity axes/);
  await refusal({ scheme: weno() }, /cannot solve vlasovPoisson.*semiLagrangianWeno/);
  await refusal({ grid: grid({ x: axis, v: axis }), boundary: 'wall' }, /symmetric about zero/);
  await refusal({ boundary: { x: 'periodic', v: 'wall' } }, /wall at vMin/);
  await refusal({ scheme: unsplitWeno(), stepper: splitting() }, /Leave the stepper out/);
  await refusal({ initial: ({ v }) => (v > 5 ? NaN : 1) }, /at x = 0.785.*, v = 5.1.*f is NaN/, 'INVALID_DATA');
  await refusal({ equation: vlasovPoisson({ externalField: () => [1, 2] }) }, /external field at x/, 'INVALID_DATA');
  await expectRefusal(() => grid({ x: axis, vx: axis }), 'INVALID_OPTION', /x, vx do not go together/);
  await expectRefusal(
    () => createSimulation(landauDamping({ cells: 8 })).field('densty'),
    'UNKNOWN_FIELD',
    /'density'/,
  );
});

test('fitDamping recovers a damped wave from coarse, uneven samples', async () => {
  const times = Array.from({ length: 200 }, (_, n) => 0.1 * n + 0.03 * Math.sin(n));
  const { rate, frequency, peaks } = fitDamping(
    times,
    times.map((t) => Math.exp(-0.2 * t) * Math.abs(Math.cos(1.5 * t))),
  );
  expect([rate, frequency, peaks.length]).toEqual([expect.closeTo(-0.2, 4), expect.closeTo(1.5, 3), 9]);
  await expectRefusal(() => fitDamping([0, 1, 2], [0, 1, 0]), 'INVALID_DATA', /two peaks, but there are 1/);
  await expectRefusal(() => fitDamping([0, 0, 2], [0, 1, 0]), 'INVALID_DATA', /do not rise/);
});
