import * as sharpwave from 'sharpwave';
import { expect, test } from 'vitest';

import { supportedTargets } from '../../dist/kernels/backend.js';
import { loadAddon } from '../../dist/kernels/native/addon.js';
import { square } from '../support/meshes.js';
import { seededRandom } from '../support/numbers.js';
import { takeSteps } from '../support/restarts.js';
import { fingerprint } from '../support/runs.js';

const { advection, burgers, conservationLaw, createSimulation, euler, meshEno } = sharpwave;

const WAVES = {
  speeds: [1, -1],
  left: [
    [0.5, 0.5],
    [0.5, -0.5],
  ],
  right: [
    [1, 1],
    [1, -1],
  ],
};
const EQUATIONS = {
  euler: euler(),
  burgers: burgers(),
  advection: advection({ velocity: [1, -0.4] }),
  own: conservationLaw({
    ...{ fields: ['a', 'b'], flux: ([a, b]) => [b, a], maxSpeed: () => 1 },
    eigenvectors: () => WAVES,
  }),
};

/** Constant in one third, smooth in the next and wild in the last, so that the lanes of a vector part ways. */
function mixed(law, cells, options) {
  const random = seededRandom(cells);
  const grid = square(cells);
  const plane = () =>
    grid.coordinates('x').map((x) => (x < 0.33 ? 1 : x < 0.67 ? 1 + x * x : 0.01 + 3 * random() ** 4));
  const names = { euler: ['density', 'velocityX', 'velocityY', 'pressure'], own: ['a', 'b'] }[law] ?? ['u'];
  const initial = Object.fromEntries(names.map((name) => [name, plane()]));
  const boundary = { x: 'outflow', y: 'periodic' };
  return { equation: EQUATIONS[law], grid, initial, boundary, scheme: meshEno(options) };
}

const outcome = (problem, backend) => {
  const sim = takeSteps(createSimulation(problem, backend), 1);
  return `${fingerprint(sim)} ${sim.status().repairs}`;
};

test.each(
  [
    ['euler', {}],
    ['euler', { order: 2, stencil: 'hybrid', positivity: false }],
    ['euler', { order: 4, stencil: 'sector', variables: 'shared', evolution: 'one-step' }],
    ['euler', { stencil: 'term-by-term', variables: 'primitive-stencils', fit: 'merged' }],
    ['euler', { variables: 'primitive', faceMeans: 'interpolation', threshold: 0.2 }],
    ['euler', { variables: 'primitive-linearised', stencil: 'hierarchical', norm: 'full' }],
    ['euler', { variables: 'shared', stencil: 'hierarchical', bias: 2, faceMeans: 'chain-rule' }],
    ['burgers', { order: 4, stencil: 'hierarchical' }],
    ['burgers', { fit: 'automatic', evolution: 'one-step', faceMeans: 'interpolation' }],
    ['advection', { stencil: 'central', fit: 'square', evolution: 'one-step' }],
    ['own', { variables: 'characteristic' }],
  ].map(([law, options]) => [law, JSON.stringify(options), options]),
)('%s with %s has the bits of the twin on every target', (law, _, options) => {
  for (const cells of [1, 7]) {
    const problem = mixed(law, cells, options);
    const expected = outcome(problem, { backend: 'reference' });
    for (const simd of supportedTargets()) expect(outcome(problem, { backend: 'native', simd })).toBe(expected);
  }
});

test.each([
  ['euler', {}],
  ['euler', { evolution: 'one-step', faceMeans: 'interpolation', variables: 'primitive' }],
  ['burgers', { stencil: 'hierarchical' }],
])('the number of threads changes no bit of %s with %j', (law, options) => {
  const problem = mixed(law, 47, options);
  expect(outcome(problem, { threads: 3 })).toBe(outcome(problem, { threads: 1 }));
});

function planOf(law, options) {
  const problem = mixed(law, 3, options);
  let seen;
  const bind = (context) => {
    const meshPolynomials = (plan) => context.kernels.meshPolynomials((seen = plan));
    return problem.scheme.bind({ ...context, kernels: { ...context.kernels, meshPolynomials } });
  };
  createSimulation({ ...problem, scheme: { ...problem.scheme, bind } });
  return seen;
}

test('the addon refuses a plan or arrays that would lead it out of bounds', () => {
  const plan = planOf('burgers', { stencil: 'hierarchical' });
  const kernelOf = (change) => new (loadAddon().addon.MeshPolynomials)({ ...plan, ...change }, 'baseline', 1);
  const [short, long] = [() => new Float64Array(3), () => new Float64Array(9999)];
  for (const [change, message] of [
    [{ cells: 1000 }, /planeLength/],
    [{ degree: 4 }, /degree/],
    [{ fields: 2 }, /fields/],
    [{ widths: [] }, /length/],
    [{ widths: [13] }, /neighbours/],
    [{ places: [0, 0, 0] }, /length/],
    [{ frame: 'characteristic' }, /only a gas/],
    [{ frame: 'given' }, /frames/],
    [{ neighbours: plan.neighbours.map(() => plan.cells) }, /neighbours is out of range/],
    [{ sides: plan.sides.map(() => -1) }, /sides is out of range/],
    ...['weights', 'gauges', 'shapes', 'walk', 'pointWeights'].map((name) => [{ [name]: short() }, name]),
  ]) {
    expect(() => kernelOf(change)).toThrow(message);
  }

  const [kernel, shared] = [kernelOf({}), long()];
  expect(() => kernel.fit(short(), long())).toThrow(/guide/);
  expect(() => kernel.fit(long(), short())).toThrow(/series/);
  expect(() => kernel.fit(shared, shared)).toThrow(/overlap/);
  expect(() => kernel.fit(long(), long(), long(), 1)).toThrow(/leader/);
  expect(() => kernel.fit(long(), long(), long(), 0)).toThrow(/hierarchy/);
  expect(() => kernel.trace(long(), long(), short())).toThrow(/traces/);
  expect(() => kernelOf({ tracePlaneLength: 5 }).trace(long(), long(), long())).toThrow(/tracePlaneLength/);
  expect(() => kernel.interpolate(long(), long(), 0)).toThrow(/pointWeights/);
  expect(() => kernel.expand(long(), long(), 1, 0)).toThrow(/level/);
  expect(() => kernel.edgeMeans(long(), long(), short(), long())).toThrow(/fluxes/);
  expect(() => kernel.convert('primitive', long(), long(), false)).toThrow(/only a gas/);

  const weights = plan.weights.slice();
  const robbed = kernelOf({ weights });
  structuredClone(weights.buffer, { transfer: [weights.buffer] });
  expect(() => robbed.fit(long(), long())).toThrow(/weights/);
});
