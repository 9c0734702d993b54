import * as sharpwave from 'sharpwave';
import { meshDerivatives } from 'sharpwave/operators';
import { forwardStep, sod, supersonicCylinder } from 'sharpwave/problems';
import { describe, expect, test } from 'vitest';

import { nodesOf, square, turned } from '../../support/meshes.js';
import { greatest, largestDifference, least, orders, seededRandom } from '../../support/numbers.js';
import { takeSteps } from '../../support/restarts.js';
import { box, expectRefusal, solve } from '../../support/runs.js';

const { advection, burgers, conservationLaw, createSimulation, dirichlet, euler, meshEno, triangleMesh } = sharpwave;

const named = (options) => [JSON.stringify(options), options];
const ONE_STEP = { evolution: 'one-step' };
const FORMS = [{}, { faceMeans: 'chain-rule' }, { faceMeans: 'interpolation' }, ONE_STEP];

async function orderOf(cells, problemOn, field = 'u') {
  const errors = [];
  for (const count of [cells, 2 * cells]) errors.push((await solve(problemOn(count))).errors()[field].l1);
  return orders(errors)[0];
}

describe('accuracy', () => {
  test("Burgers' equation is within a half of third order, by default", async () => {
    const initial = ({ x, y }) => 0.5 + 0.25 * Math.sin(Math.PI * (x + y));
    const exact = ({ x, y }, t) =>
      Array.from({ length: 14 }).reduce((u) => initial({ x: x - u * t, y: y - u * t }), 0.5);
    const problem = { equation: burgers(), initial, exact, boundary: 'periodic', until: 0.2 };
    expect(await orderOf(20, (cells) => ({ ...problem, grid: square(cells, 0.2, 2) }))).toBeGreaterThan(2.5);
  });

  test.each([...FORMS, { order: 4 }, { flux: 'godunov' }].map(named))(
    'a gas that enters keeps the order of %s',
    async (_, options) => {
      // An expansion at uniform pressure, whose particles keep their speeds.
      const exact = ({ x, y }, t) => ({
        density: (1 + 0.2 * Math.sin((3 * x) / (1 + t) + 2 * y)) / (1 + t),
        velocityX: x / (1 + t),
        pressure: (1 + t) ** -1.4,
      });
      const problem = {
        equation: euler(),
        initial: exact,
        exact,
        boundary: dirichlet(exact),
        scheme: meshEno(options),
        until: 0.1,
      };
      const order = await orderOf(6, (cells) => ({ ...problem, grid: square(cells) }), 'density');
      expect(order).toBeGreaterThan((options.order ?? 3) - 0.5);
    },
  );

  test('a source and a velocity field keep third order', async () => {
    const exact = ({ x, y }, t) => Math.exp(-t) * Math.sin(3 * (x * Math.cos(t) + y * Math.sin(t)));
    const problem = { equation: advection({ velocity: ({ x, y }) => [-y, x] }), initial: exact, exact, until: 0.2 };
    const source = ([u], point, t) => [u * u - u - exact(point, t) ** 2];
    const problemOn = (cells) => ({ ...problem, source, boundary: dirichlet(exact), grid: square(cells) });
    expect(await orderOf(6, problemOn)).toBeGreaterThan(2.7);
  });

  const sound = {
    fields: ['p', 'u', 'v'],
    flux: ([p, u, v], axis) => (axis === 0 ? [u, p, 0] : [v, 0, p]),
    maxSpeed: () => 1,
    vectors: [['u', 'v']],
  };
  test.each([...FORMS, { variables: 'shared' }].map(named))(
    "a user's sound reflects from slanted walls at third order with %s",
    async (_, options) => {
      const exact = ({ x, y }, t) => {
        const along = Math.PI * (x * Math.cos(0.3) + y * Math.sin(0.3));
        const speed = Math.sin(along) * Math.sin(Math.PI * t);
        return { p: Math.cos(along) * Math.cos(Math.PI * t), u: speed * Math.cos(0.3), v: speed * Math.sin(0.3) };
      };
      const problem = { equation: conservationLaw(sound), initial: exact, exact, boundary: 'wall', until: 0.1 };
      const problemOn = (cells) => ({ ...problem, scheme: meshEno(options), grid: turned(square(cells), 0.3) });
      expect(await orderOf(5, problemOn, 'p')).toBeGreaterThan(2.5);
    },
  );
});

describe('jumps', () => {
  const disc = ({ x, y }) => Number(Math.hypot(x - 0.5, y - 0.5) < 0.3);
  test.each([advection({ velocity: [1, 0.5] }), burgers()])(
    '$name overshoots by under 1%, whatever the units',
    async (equation) => {
      const problem = { equation, grid: square(16), boundary: 'periodic' };
      const [plain, tiny] = [1, 2 ** -40].map((unit) =>
        takeSteps(createSimulation({ ...problem, initial: (point) => unit * disc(point) }), 25)
          .field('u')
          .map((u) => u / unit),
      );
      expect(Math.max(greatest(plain) - 1, -least(plain))).toBeLessThan(0.01);
      expect(largestDifference(plain, tiny)).toBeLessThan(1e-10);
    },
  );

  test("Sod's tube has under half the error of first order", async () => {
    const grid = triangleMesh({ x: { from: 0, to: 1, cells: 48 }, y: { from: 0, to: 1 / 12, cells: 4 }, jitter: 0.2 });
    const problem = { ...sod(), grid, boundary: { x: 'outflow', y: 'wall' } };
    const [third, first] = [await solve(problem), await solve({ ...problem, scheme: sharpwave.firstOrder() })];
    expect(third.errors().density.l1).toBeLessThan(0.5 * first.errors().density.l1);
    expect(greatest(third.field('density'))).toBeLessThan(1.001);
    expect(least(third.field('density'))).toBeGreaterThan(0.124);
  });

  const corner = ({ x, y }) => ({ density: 1, pressure: x + y < 0.3 ? 1e6 : 1e-12 });
  const torn = () => ({ density: 1.4, velocityX: 20, velocityY: 10, pressure: 1 });
  const others = [{ order: 4 }, { stencil: 'central' }, { stencil: 'hierarchical' }, { flux: 'roe' }];
  test.each([...FORMS, ...others].map(named))(
    '%s keeps a gas positive and conserved at walls and corners',
    (_, options) => {
      for (const initial of [corner, torn]) {
        const sim = createSimulation({
          equation: euler(),
          grid: square(8),
          initial,
          boundary: 'wall',
          scheme: meshEno(options),
        });
        const before = sim.totals();
        takeSteps(sim, 50);
        expect(Math.min(least(sim.field('density')), least(sim.field('pressure')))).toBeGreaterThan(0);
        for (const name of ['mass', 'energy']) expect(sim.totals()[name] / before[name]).toBeCloseTo(1, 13);
        expect(sim.status().repairsByKind.limitedFluxes).toBeGreaterThan(0);
      }
    },
  );

  test('a blast digs no hole below the density of an isentropic expansion', async () => {
    const sim = await solve({ equation: euler(), grid: square(12), initial: corner, boundary: 'wall', until: 1e-3 });
    const pressure = sim.field('pressure');
    expect(
      least(sim.field('density').map((density, cell) => density / (pressure[cell] / 1e6) ** (1 / 1.4))),
    ).toBeGreaterThan(0.8);
  });

  test("a cylinder's nose has the pressure of Rayleigh's formula", async () => {
    const sim = await solve({ ...supersonicCylinder({ cells: 27 }), until: 1.2 });
    expect(greatest(sim.field('pressure')) / 12.061).toBeCloseTo(1, 0.7);
  });
});

describe('a uniform stream', () => {
  const stream = { density: 1.4, velocityX: 0.6, velocityY: -0.3, pressure: 1 };
  function drift(problem, steps) {
    const sim = takeSteps(createSimulation({ equation: euler(), initial: () => stream, ...problem }), steps);
    return greatest(
      Object.entries(stream).map(([name, value]) => greatest(sim.field(name).map((own) => Math.abs(own - value)))),
    );
  }

  test.each([...FORMS, { order: 4 }, { stencil: 'hierarchical' }, { variables: 'primitive' }].map(named))(
    'stays uniform under %s',
    (_, options) => {
      for (const boundary of ['periodic', 'outflow']) {
        expect(drift({ grid: turned(square(6, 0.24), 0.4), boundary, scheme: meshEno(options) }, 40)).toBeLessThan(
          1e-12,
        );
      }
    },
  );

  test.each([forwardStep, supersonicCylinder])('stays uniform on the mesh of $id', (entry) => {
    expect(drift({ grid: entry({ cells: 15 }).grid, boundary: dirichlet(stream) }, 100)).toBeLessThan(1e-12);
  });

  test('lets noise leave through open sides', () => {
    const random = seededRandom(1);
    const initial = () => ({ ...stream, pressure: 1 + 1e-9 * random() });
    expect(drift({ grid: square(6), initial, boundary: 'outflow' }, 600)).toBeLessThan(1e-8);
  });
});

test.each(['square', 'merged', 'automatic'])('a fixed %s stencil damps noise at third order, with a warning', (fit) => {
  const grid = square(20);
  const initial = { u: grid.volumes().map((_, cell) => Math.sin(cell * cell)) };
  const problem = { equation: advection({ velocity: [1, 0.5] }), grid, initial, boundary: 'periodic' };
  const sim = takeSteps(createSimulation({ ...problem, scheme: meshEno({ stencil: 'central', fit }) }), 200);
  expect(greatest(sim.field('u').map(Math.abs))).toBeLessThan(0.5);
  expect(sim.status().warnings.join()).toMatch(/can be unstable on an irregular mesh/);
});

describe('meshDerivatives', () => {
  const mesh = square(6);
  const [x, y] = [mesh.coordinates('x'), mesh.coordinates('y')];

  test.each(['weighted', 'sector', 'hierarchical'])(
    '%s stencils differentiate the point values of a cubic',
    (stencil) => {
      const values = x.map((at, n) => at * at * y[n] - y[n] ** 3);
      const { u, ux, uxy, uyy, uxxy, uyyy } = meshDerivatives(values, { mesh, stencil, order: 4, data: 'points' });
      const expected = [
        values,
        x.map((at, n) => 2 * at * y[n]),
        x.map((at) => 2 * at),
        y.map((at) => -6 * at),
        x.map(() => 2),
        x.map(() => -6),
      ];
      [u, ux, uxy, uyy, uxxy, uyyy].forEach((found, n) =>
        expect(largestDifference(found, expected[n])).toBeLessThan(1e-7),
      );
    },
  );

  const wave = x.map((at, n) => Math.sin(3 * at + 1) * Math.cos(2 * y[n]));
  /** The sum of the sizes of these derivatives in each cell. */
  function sizes(values, options, names = ['uxx', 'uxy', 'uyy']) {
    const derivatives = meshDerivatives(values, { mesh, ...options });
    return values.map((_, cell) => names.reduce((sum, name) => sum + Math.abs(derivatives[name][cell]), 0));
  }

  test.each([1.2, 2])('a sector wins only where it is smoother than the centre by the bias %d', (bias) => {
    const [central, smoothest] = [sizes(wave, { stencil: 'central' }), sizes(wave, { stencil: 'sector', bias: 1 })];
    const expected = central.map((size, cell) => (size <= bias * smoothest[cell] ? size : smoothest[cell]));
    expect(largestDifference(sizes(wave, { stencil: 'sector', bias }), expected)).toBeLessThan(1e-10);
    for (const other of [central, smoothest]) expect(largestDifference(expected, other)).toBeGreaterThan(0.1);
  });

  test('a threshold keeps the central stencil on smooth data, and still avoids a jump', () => {
    const [always, whereRough] = [
      { stencil: 'sector', bias: 1 },
      { stencil: 'sector', bias: 1, threshold: 0.2 },
    ];
    const central = sizes(wave, { stencil: 'central' });
    expect(largestDifference(sizes(wave, whereRough), central)).toBeLessThan(1e-10);
    expect(largestDifference(sizes(wave, always), central)).toBeGreaterThan(0.1);
    const step = x.map((at) => Number(at > 0.5));
    const adapted = sizes(step, always);
    expect(largestDifference(sizes(step, whereRough), adapted)).toBeLessThan(1e-10);
    expect(largestDifference(sizes(step, { stencil: 'central' }), adapted)).toBeGreaterThan(1);
  });

  test.each([
    ['full', 'last', ['ux', 'uy']],
    ['last', 'full', ['uy']],
  ])('a hierarchical plane by the %s norm is less than by the %s one in %j', (norm, other, names) => {
    // Both norms take the same first neighbour, and so choose the second among the same cells.
    const [own, others] = [norm, other].map((given) =>
      sizes(wave, { order: 2, stencil: 'hierarchical', norm: given }, names),
    );
    const excess = own.map((size, cell) => size - others[cell]);
    expect(greatest(excess)).toBeLessThan(1e-12);
    expect(least(excess)).toBeLessThan(-0.1);
  });

  test('cells a thousand times as long as wide give the same', () => {
    const nodes = nodesOf(mesh);
    const thin = turned(
      triangleMesh({ nodes: { ...nodes, y: nodes.y.map((at) => at / 1000) }, triangles: mesh.triangles() }),
      0.5,
    );
    const { uxx } = meshDerivatives(
      thin.coordinates('x').map((at) => at * at),
      { mesh: thin, data: 'points' },
    );
    expect(
      largestDifference(
        uxx,
        x.map(() => 2),
      ),
    ).toBeLessThan(1e-5);
  });
});

test('too few triangles draw a warning, and what cannot work is refused', async () => {
  const problem = { equation: burgers(), grid: square(3), initial: ({ x }) => x, boundary: 'outflow', until: 0.1 };
  expect((await solve({ ...problem, grid: square(1) })).status().warnings.join()).toMatch(
    /too few neighbours for order 3/,
  );
  const law = conservationLaw({ fields: ['a', 'b'], flux: ([a, b]) => [b, a], maxSpeed: () => 1 });
  const simulate = (options, change) => () => createSimulation({ ...problem, scheme: meshEno(options), ...change });
  for (const [action, code, message] of [
    [simulate({ order: 5 }), 'INVALID_OPTION', /order/],
    [simulate({ stencil: 'central', bias: 2 }), 'INVALID_OPTION', /central stencil has no bias/],
    [simulate({ ...ONE_STEP, faceMeans: 'quadrature' }), 'INVALID_OPTION', /for whole steps/],
    [simulate({}, { grid: box(0, 1, 4) }), 'INCOMPATIBLE', /meshEno\(\) runs only on triangles/],
    [simulate(ONE_STEP, { stepper: sharpwave.sspRk3() }), 'INCOMPATIBLE', /whole steps need no sspRk3/],
    [simulate(ONE_STEP, { source: () => [0] }), 'INCOMPATIBLE', /take no source/],
    [simulate({ variables: 'characteristic' }, { equation: law }), 'INCOMPATIBLE', /Choose from: conserved, shared\./],
    [() => meshDerivatives([1, 2, 3], { mesh: square(3) }), 'INVALID_OPTION', /18 triangles, but there are 3 values/],
    [() => meshDerivatives([1, 2], { mesh: square(1) }), 'INCOMPATIBLE', /too few neighbours.*Lower the order/],
    [() => meshDerivatives([1, 2], { mesh: box(0, 1, 2) }), 'INVALID_OPTION', /mesh.*triangleMesh/],
  ]) {
    await expectRefusal(action, code, message);
  }
});
