import { readFileSync } from 'node:fs';
import { join } from 'node:path';

import * as sharpwave from 'sharpwave';
import { cubicCavity, lineCurrent, sphericalCavity, waveguide } from 'sharpwave/problems';
import { describe, expect, test } from 'vitest';

import { cellSelfIntegral, latticeSelfWeights, panelSelfIntegral } from '../../../dist/schemes/maxwell/green.js';
import { folderWith } from '../../support/folders.js';
import { cube, errorsOn } from '../../support/maxwell.js';
import { largestDifference, orders } from '../../support/numbers.js';
import { box, expectRefusal, fingerprint, solve } from '../../support/runs.js';

const { boundaryIntegral, createSimulation, dirichlet, embeddedGrid, grid, maxwell, neumann, silverMueller, wave } =
  sharpwave;
const { PI, sin, cos } = Math;

const distance = (a, b) =>
  Math.max(...a.conservedFields.map((name) => largestDifference(a.field(name), b.field(name))));

test('self integrals have their known limits', () => {
  const square = {
    edges: [
      [0.5, 0, 0],
      [0, 0.5, 0],
    ],
    area: 0.25,
  };
  expect(panelSelfIntegral(square, 0) / 0.5).toBeCloseTo(-0.28055, 5);
  expect(panelSelfIntegral(square, 200)).toBeCloseTo(-1 / 400, 6);
  expect(cellSelfIntegral([0.5, 0.5, 0.5], 1e-9) / 0.25).toBeCloseTo(-0.1894, 5);
  expect(cellSelfIntegral([1, 1.2, 0.9], 50) * 2500).toBeCloseTo(-1, 3);
  expect(latticeSelfWeights([1, 1, 1], 0).value - cellSelfIntegral([1, 1, 1], 0)).toBeCloseTo(-0.036, 3);
});

describe('maxwell()', () => {
  test('B tends to that of magnetostatics, with the same step and error down to an epsilon of 1e-6', async () => {
    const problemOn = (epsilon) => (cells) => ({
      equation: maxwell({ epsilon, current: ({ x, y }, t) => [0, 0, t ** 3 * sin(PI * x) * sin(PI * y)] }),
      ...{ grid: cube(cells), initial: () => ({}), boundary: 'wall', dt: 0.25, until: 1 },
      exact: ({ x, y }) => ({
        magneticFieldX: (sin(PI * x) * cos(PI * y)) / (2 * PI),
        magneticFieldY: (-cos(PI * x) * sin(PI * y)) / (2 * PI),
      }),
    });
    const errors = await errorsOn([5, 10], problemOn(1e-6));
    expect(orders(errors)[0]).toBeGreaterThan(1.7);
    expect((await errorsOn([5], problemOn(1e-3)))[0] / errors[0]).toBeCloseTo(1, 2);
  });

  test('panels follow a curved wall where it touches the box, and the box where that cuts it', () => {
    const side = { from: -1, to: 1, cells: 16 };
    const panelsOf = (levelSet) => {
      const problem = { ...sphericalCavity(), grid: embeddedGrid({ x: side, y: side, z: side, levelSet }) };
      return createSimulation(problem).integrator.domain.panels;
    };
    const tilt = ({ normal }, exact) =>
      largestDifference(
        normal,
        exact.map((part) => part / Math.hypot(...exact)),
      );
    const ball = panelsOf(({ x, y, z }) => Math.hypot(x, y, z) - 1);
    expect(Math.max(...ball.map((panel) => tilt(panel, panel.centre)))).toBeLessThan(1 / 16);
    for (const panel of panelsOf(({ x, y }) => Math.hypot(x, y) - 1)) {
      const [x, y, z] = panel.centre;
      expect(tilt(panel, panel.side === 'embedded' ? [x, y, 0] : [0, 0, z])).toBeLessThan(1 / 16);
    }
  });

  test('probes and VTK files hold the fields and the potential', async () => {
    const [simulation, folder] = [createSimulation(waveguide({ cells: 4 })), folderWith()];
    const [point, fields] = [{ x: 0.3, y: 0.4, z: 0.5 }, ['magneticFieldY', 'vectorPotentialX']];
    const probes = sharpwave.recordProbes({ path: join(folder, 'probes.csv'), points: { a: point }, field: fields });
    await simulation.run({ until: 0.5, observers: [probes] });
    const last = readFileSync(join(folder, 'probes.csv'), 'utf8').trim().split('\n').at(-1).split(',').map(Number);
    expect(last.slice(-2)).toEqual(fields.map((name) => simulation.sample(name, point)));
    await sharpwave.writeVtk(simulation, join(folder, 'guide.vti'), { field: fields });
    const written = readFileSync(join(folder, 'guide.vti'), 'latin1');
    for (const name of fields) expect(written).toContain(`Name="${name}"`);
  });

  test('the treecode and the FFT give one sum, and the backends the same bits', async () => {
    const run = (options, backend) =>
      solve({ ...waveguide({ cells: [3, 4, 5] }), scheme: boundaryIntegral(options), until: 0.6 }, backend);
    expect(
      distance(await run({ openingAngle: 0 }), await run({ openingAngle: 0, volumeSum: 'treecode' })),
    ).toBeLessThan(1e-12);
    expect(fingerprint(await run({}, { backend: 'reference' }))).toEqual(fingerprint(await run({}, { threads: 2 })));
  });

  test('stopping between steps changes nothing, and a snapshot goes on bit for bit', async () => {
    const problem = { ...lineCurrent({ cells: 5 }), dt: 0.3 };
    const [unbroken, first, second] = [await solve(problem), createSimulation(problem), createSimulation(problem)];
    const path = join(folderWith(), 'wire.h5');
    await first.run({ until: 0.4 });
    await first.save(path);
    await second.restore(path);
    expect(second.field('vectorPotentialZ')).toEqual(first.field('vectorPotentialZ'));
    await Promise.all([first.run(), second.run()]);
    expect(fingerprint(second)).toEqual(fingerprint(first));
    expect(distance(first, unbroken)).toBeLessThan(1e-12);
  });

  test('the energy is that of both fields', () => {
    expect(createSimulation(waveguide({ cells: 6 })).totals().energy).toBeCloseTo(1 / 4, 12);
  });
});

describe('wave()', () => {
  const exact = ({ x, y, z }, t) => ({ u: sin(x + y - z - t), dudt: -cos(x + y - z - t) });
  const problemOn = (cells, options) => ({
    equation: wave({ speed: 2 }),
    ...{ grid: cube(cells), initial: exact, exact, scheme: boundaryIntegral(options), until: 0.5 },
    source: (_, point, t) => [0, 11 * exact(point, t).u],
    boundary: {
      ...{ x: dirichlet(exact), y: dirichlet((point, t) => exact(point, t).u) },
      ...{ zMin: neumann((point, t) => -exact(point, t).dudt), zMax: neumann((point, t) => exact(point, t).dudt) },
    },
  });

  test.each([
    [{}, 1.7],
    [{ step: 'dispersive' }, 1.7],
    [{ method: 'indirect' }, 0.9],
  ])('with %j and data on the walls, u converges at order %d or more', async (options, order) => {
    const errors = [];
    for (const cells of [4, 8]) errors.push((await solve(problemOn(cells, options))).errors().u.l1);
    expect(orders(errors)[0]).toBeGreaterThan(order);
  });

  test('a linear field stays at rest in a ball', async () => {
    const linear = ({ x, y, z }) => ({ u: 3 + x - 2 * y + z, dudt: 0 });
    const ball = { grid: sphericalCavity({ cells: 6 }).grid, initial: linear, exact: linear, until: 2 };
    const simulation = await solve({ ...problemOn(6, {}), ...ball, source: undefined, boundary: dirichlet(linear) });
    expect(simulation.errors().u.max).toBeLessThan(1e-3);
  });
});

describe('failures', () => {
  const cavity = cubicCavity({ cells: 4 });
  const side = { from: 0, to: 1, cells: 4 };
  const scheme = (options) => ({ scheme: boundaryIntegral(options) });

  test.each([
    [{ boundary: 'periodic' }, 'INCOMPATIBLE', /xMin is periodic/],
    [{ boundary: dirichlet({}) }, 'INCOMPATIBLE', /cannot take dirichlet/],
    [{ grid: box(0, 1, 4, 4) }, 'INCOMPATIBLE', /at least three cells/],
    [{ grid: grid({ x: side, y: side, z: { from: 0, to: 1, nodes: 4 } }) }, 'INCOMPATIBLE', /at least three cells/],
    [{ scheme: sharpwave.weno() }, 'INCOMPATIBLE', /use boundaryIntegral/],
    [{ stepper: sharpwave.sspRk3() }, 'INCOMPATIBLE', /Leave the stepper out/],
    [{ source: () => [0, 0, 0, 0, 0, 0] }, 'INCOMPATIBLE', /a current and a charge/],
    [{ boundary: 'outflow', ...scheme({ step: 'dispersive' }) }, 'INCOMPATIBLE', /xMin is open/],
    [{ boundary: 'outflow', ...scheme({ method: 'direct' }) }, 'INCOMPATIBLE', /couples the components/],
    [{ ...sphericalCavity({ cells: 6 }), ...scheme({ method: 'direct' }) }, 'INCOMPATIBLE', /couples the components/],
    [
      {
        grid: embeddedGrid({ x: side, y: side, z: side, levelSet: ({ x }) => x - 0.6 }),
        boundary: { embedded: 'wall' },
      },
      'INVALID_OPTION',
      /xMin has no condition/,
    ],
    [{ equation: maxwell({ current: () => [1, 2] }) }, 'INVALID_DATA', /The current at .* currentZ/],
    [{ equation: maxwell({ charge: () => NaN }) }, 'INVALID_DATA', /The charge at /],
    [{ boundary: silverMueller(() => 0) }, 'INVALID_DATA', /silverMueller/],
    [{ initial: () => ({ electricField: 1 }) }, 'INVALID_DATA', /electricFieldX/],
    [
      {
        equation: sharpwave.euler(),
        initial: () => ({ density: 1, pressure: 1 }),
        exact: undefined,
        boundary: silverMueller(() => [0, 0, 0]),
      },
      'INCOMPATIBLE',
      /for maxwell/,
    ],
  ])('bad problem %# is refused', async (change, code, message) => {
    await expectRefusal(() => createSimulation({ ...cavity, ...change }), code, message);
  });

  test('GMRES that stops short is an error with its residuals, and the state stays', async () => {
    const simulation = createSimulation({ ...cavity, ...scheme({ maxIterations: 2 }) });
    const before = simulation.field('electricFieldX');
    await expectRefusal(
      () => simulation.run(),
      'BREAKDOWN',
      /in 2 iterations. Its residuals were [\d.e-]+, [\d.e-]+\. Raise/,
    );
    expect([simulation.time, simulation.field('electricFieldX')]).toEqual([0, before]);
  });

  test('a step too short for the kernel is warned of, and the default is not', async () => {
    expect((await solve({ ...cavity, cfl: 2, until: 0.1 })).status().warnings.join()).toMatch(
      /too short .* at least 0\.23/,
    );
    expect((await solve(cavity)).status().warnings).toEqual([]);
  });
});
