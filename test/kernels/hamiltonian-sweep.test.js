import fc from 'fast-check';
import { createSimulation, dirichlet, grid, hamiltonians, hamiltonJacobi, hjEno, hjWeno, tvdRk4 } from 'sharpwave';
import { expect, test } from 'vitest';

import { layoutOf } from '../../dist/grids/layout.js';
import { selectKernels, supportedTargets } from '../../dist/kernels/backend.js';
import { HAMILTONIAN_FLUXES } from '../../dist/kernels/hamiltonian-plan.js';
import { seededRandom } from '../support/numbers.js';
import { fingerprint } from '../support/runs.js';

const BACKENDS = supportedTargets().flatMap((simd) => [1, 3].map((threads) => ({ backend: 'native', simd, threads })));

const swirl = (dimensions) => (point, t) => [point.y - 0.4, Math.sin(9 * point.x + t), -1].slice(0, dimensions);
const HAMILTONIANS = {
  burgers: () => hamiltonians.burgers(),
  cosine: () => hamiltonians.cosine(),
  sine: () => hamiltonians.sine({ shift: 0.3 }),
  quartic: () => hamiltonians.quartic(),
  front: (dimensions) => hamiltonians.normalMotion({ speed: ({ x }) => x - 0.4, velocity: swirl(dimensions) }),
  surface: () => hamiltonians.surfaceMotion({ speed: -1 }),
  linear: (dimensions) => hamiltonians.linear({ velocity: swirl(dimensions), constant: 1 }),
  control: (dimensions) => (dimensions === 2 ? hamiltonians.optimalControl() : hamiltonians.normalMotion()),
};

function expectSameEverywhere({ name, counts, seed, scheme, boundary, isReversed, isStretched }) {
  const map = isStretched ? (s) => (s * (2 + s)) / 3 : undefined;
  const outcome = (backend) => {
    const random = seededRandom(seed);
    const problem = {
      equation: hamiltonJacobi({ hamiltonian: HAMILTONIANS[name]?.(counts.length) ?? ((p) => Math.abs(p[0])) }),
      grid: grid(Object.fromEntries(counts.map((cells, axis) => ['xyz'[axis], { from: 0, to: 1, cells, map }]))),
      // Flat in places, for ties and zero gradients.
      initial: () => Math.max(0, 3 * random() - 1) / Math.max(...counts),
      boundary: boundary === 'forced' ? dirichlet(0.1) : boundary,
      source: boundary === 'forced' ? ([phi], { x }) => [x * phi] : undefined,
      scheme,
      stepper: isReversed ? tvdRk4() : undefined,
      dt: 1e-4,
    };
    const sim = createSimulation(problem, backend);
    sim.step();
    return fingerprint(sim);
  };
  const expected = outcome({ backend: 'reference' });
  for (const backend of BACKENDS) expect(outcome(backend), JSON.stringify(backend)).toBe(expected);
}

test('every Hamiltonian, flux and derivative gives the same bits on every backend', () => {
  const shared = {
    flux: fc.constantFrom(...HAMILTONIAN_FLUXES),
    upwindFirst: fc.boolean(),
    monotoneKinks: fc.boolean(),
    curvatureBound: fc.constantFrom(undefined, 3),
  };
  const upTo = (max) => fc.integer({ min: 1, max });
  const settings = fc.record({
    name: fc.constantFrom(...Object.keys(HAMILTONIANS)),
    counts: fc.oneof(fc.tuple(upTo(40)), fc.tuple(upTo(19), upTo(5)), fc.tuple(upTo(10), upTo(3), upTo(3))),
    seed: fc.nat(),
    scheme: fc.oneof(
      fc.record({ ...shared, weights: fc.constantFrom('z', 'jiang-shu') }).map(hjWeno),
      fc.record({ ...shared, order: fc.constantFrom(1, 2, 3, 5, 12), bias: fc.constantFrom(1, 2) }).map(hjEno),
    ),
    boundary: fc.constantFrom('periodic', 'outflow', 'wall', 'forced'),
    isStretched: fc.boolean(),
    isReversed: fc.boolean(),
  });
  fc.assert(fc.property(settings, expectSameEverywhere), { seed: 8, numRuns: 100 });
});

test.each(['cosine', 'front', 'own'])('blocks and threads leave the bits of %s alone', (name) => {
  expectSameEverywhere({ name, counts: [261, 17], seed: 1, scheme: hjWeno(), boundary: 'outflow', isStretched: true });
});

test('the addon refuses arrays that are short or overlap', () => {
  const { kernels } = selectKernels({ backend: 'native' });
  const layout = layoutOf(grid({ x: { from: 0, to: 1, cells: 9 } }), 3);
  const derivatives = { method: 'eno', order: 3, bias: 1, curvature: Infinity };
  const plan = {
    layout,
    inverseSpacing: [9],
    hamiltonian: { form: 'tabulated' },
    derivatives,
    flux: 'lf',
    upwindFirst: false,
  };
  const [input, output, coefficients] = [0, 1, 2].map(() => kernels.allocate(layout.planeLength));
  const sweep = kernels.hamiltonianSweep(plan);
  const stage = {
    input,
    base: input,
    output,
    coefficients,
    weight: 1,
    dt: 1,
    range: sweep.survey(input),
    kinkScale: 0,
    speeds: [1],
  };
  expect(sweep.stage(stage)).toBe(-1);
  expect(() => sweep.stage({ ...stage, coefficients: coefficients.subarray(1) })).toThrow(/coefficients is too short/);
  expect(() => sweep.stage({ ...stage, output: input })).toThrow(/overlaps/);
  expect(() => sweep.differentiate(input, stage, output)).toThrow(/output is too short/);
  expect(() => kernels.hamiltonianSweep({ ...plan, metrics: new Float64Array(3) }).survey(input)).toThrow(/too short/);
  expect(() => kernels.hamiltonianSweep({ ...plan, derivatives: { ...derivatives, order: 4 } })).toThrow(/few ghosts/);
});
