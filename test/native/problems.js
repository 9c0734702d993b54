// Small problems that between them reach every kernel. Scripts import this too, so it must not import vitest.
import * as sw from 'sharpwave';

import { loadCase } from '../../dist/batch/case.js';
import { selectKernels } from '../../dist/kernels/backend.js';
import { Treecode } from '../../dist/schemes/maxwell/treecode.js';
import { jittered } from '../support/curvilinear.js';

/** A problem of the catalogue. `across` are the cells along the axes after the first. */
const listed = (name, across, scheme, settings) => [
  [name, scheme, ...Object.values(settings ?? {})].filter(Boolean).join(', '),
  async (length) => (await loadCase(name, { cells: [length, ...across], scheme, ...settings }, 1)).problem,
];

/** One that takes a single count of cells, which must be even. */
const even = (name, scheme, settings) => [
  listed(name, [], scheme, settings)[0],
  async (length) => (await loadCase(name, { cells: Math.ceil(length / 4) * 2, scheme, ...settings })).problem,
];

const ripple = ({ x, y, z }) => Math.sin(9 * x + 5 * y + 3 * z) / 3 + (x + y / 3 > 0.5 ? 1 : 0);
const gas = (point) => ({ density: 1 + ripple(point), velocityX: ripple(point) - 0.4, pressure: 2 - ripple(point) });
const water = (point) => ({ depth: 1 + ripple(point) });
const sides = (cells, more) => cells.map((count, axis) => ['xyz'[axis], { from: 0, to: 1, cells: count, ...more }]);
const uniform = (cells) => sw.grid(Object.fromEntries(sides(cells)));
const stretched = (cells) => sw.grid(Object.fromEntries(sides(cells, { map: (s) => (s + s * s) / 2 })));
const mesh = (cells) => sw.triangleMesh({ ...Object.fromEntries(sides(cells)), jitter: 0.2 });
const ownLaw = sw.conservationLaw({ fields: ['u'], flux: ([u]) => [u ** 3 / 3], maxSpeed: ([u]) => u * u });
const ownHamiltonian = sw.hamiltonJacobi({ hamiltonian: ([p, q]) => p * q });
const viscous = sw.navierStokes({ viscosity: { reference: 0.01, temperature: 1, sutherland: 0.4 } });

const built = (name, gridOf, across, equation, initial, scheme) => [
  name,
  (length) => ({ equation, grid: gridOf([length, ...across]), initial, boundary: 'outflow', scheme }),
];

const problems = [
  ...['weno', 'weno:hybrid=true', 'muscl', 'eno', 'deconvolutionEno:order=2'].map((scheme) =>
    listed('blast-3d', [3, 2], scheme),
  ),
  ...['weno:order=9', 'weno:weights=teno', 'convexEno', 'finiteVolumeEno', 'tvd', 'laxWendroff', 'linearUpwind'].map(
    (scheme) => listed('riemann-2d', [5], scheme),
  ),
  ...['eno:sharpening=subcell', 'eno:sharpening=compression', 'firstOrder:flux=roe', 'fct', 'enoPade'].map((scheme) =>
    listed('lax', [], scheme),
  ),
  listed('double-rarefaction', [], 'weno:weights=jiang-shu,variables=conserved'),
  listed('burgers-quadrants', [4], 'muscl:limiter=uno'),
  listed('burgers-sine', [4], 'deconvolutionEno:evolution=one-step'),
  listed('slotted-cylinder', [9], 'enoPade'),
  listed('advected-disc', [9], 'centralPade'),
  listed('advected-disc', [9], 'padeFiniteVolume'),
  listed('outflow-layer', []),
  listed('lake-pulse', [4], 'weno'),
  listed('dam-break', [], 'muscl'),
  listed('buckley-leverett', [], 'eno'),
  listed('linear-system', [], 'weno'),
  listed('ray-system', [4], 'convexEno'),
  listed('sod', [], 'eno', { stepper: 'thetaMethod' }),
  listed('riemann-2d', [9], 'enoPade', { stepper: 'bdf2' }),
  listed('burgers-step', [], 'eno', { stepper: 'linearisedImplicit' }),

  built('a stretched viscous gas', stretched, [5], viscous, gas),
  built('a curvilinear viscous gas', jittered, [4, 3], viscous, gas, sw.muscl()),
  built('curvilinear water', jittered, [5], sw.shallowWater(), water),
  built('a curvilinear law', jittered, [5], ownLaw, ripple),
  built('a Hamiltonian of the user', stretched, [5], ownHamiltonian, ripple),
  built(
    'a table of weights',
    uniform,
    [3],
    sw.burgers(),
    ripple,
    sw.tvd({ weight: (a, b) => Math.max(0, Math.min(a, b, 1)) }),
  ),
  built(
    'a table of a limiter',
    uniform,
    [3],
    sw.euler(),
    gas,
    sw.muscl({ limiter: (r) => Math.max(0, Math.min(r, 1)) }),
  ),
  built('a gas on triangles', mesh, [3], sw.euler(), gas),
  built('a law on triangles', mesh, [3], ownLaw, ripple),
  ...[
    { order: 2, stencil: 'hybrid', variables: 'primitive', faceMeans: 'chain-rule' },
    { order: 3, faceMeans: 'interpolation', evolution: 'one-step' },
  ].map((options) => built(`polynomials of order ${options.order}`, mesh, [3], sw.euler(), gas, sw.meshEno(options))),
  built('a hierarchy of polynomials', mesh, [3], sw.burgers(), ripple, sw.meshEno({ stencil: 'hierarchical' })),
  built('bounded slopes', mesh, [3], sw.burgers(), ripple, sw.maximumPrinciple()),
  even('mesh-cone'),

  listed('flat-plate', [8], 'residualBased'),
  listed('circular-advection', [7], 'residualBased'),
  listed('burgers-steady-shock', [], 'residualBased'),

  listed('hj-cosine-2d', [4], 'hjWeno:flux=godunov'),
  listed('hj-riemann-graded', [7], 'hjEno'),
  listed('optics', [4], 'hjWeno'),
  listed('optimal-control', [4], 'hjWeno'),
  listed('hj-burgers-2d', [9], 'kernelBased'),
  listed('heat-plate', [9], 'kernelBased'),
  listed('inflow-wave', [9], 'kernelBased'),
  listed('rotating-cross', [9], 'linesTranspose'),
  listed('two-stream', [9], 'linesTranspose'),

  ...['semiLagrangianWeno', 'trigonometricWeno', 'pointwiseWeno', 'slidingAverage:order=7'].map((scheme) =>
    listed('two-stream', [9], scheme),
  ),
  listed('landau-damping-2d', [2, 5, 4]),
  listed('bgk-heated-plates', [12], 'slidingAverage:reconstruction=parabola'),
  listed('bgk-explosion-2d', [2, 7, 7], 'slidingAverage:planes=true'),
  even('argon-shock-tube', 'localVelocityGrids'),
];

async function stepped(create, length, backend) {
  const sim = sw.createSimulation(await create(length), backend);
  sim.step();
  return [sim.status(), ...sim.conservedFields.map((name) => sim.field(name))];
}

function sumOfCharges(length, backend) {
  const scattered = (count, rate) => Float64Array.from({ length: count }, (_, n) => Math.sin(rate * n * n));
  const [sources, targets] = [scattered(3 * 9 * length, 1), scattered(3 * length, 2).map((at) => 2 + at)];
  const treecode = new Treecode(selectKernels(backend).kernels, sources, targets, { order: 3, theta: 0.9 });
  return treecode.sum(scattered(9 * length, 3), 2, length % 3);
}

/** By name, functions of a length from `SHORTEST` up and of the backend's options, which give all that they compute. */
export const exercises = new Map([
  ...problems.map(([name, create]) => [name, (length, backend) => stepped(create, length, backend)]),
  ['the treecode', sumOfCharges],
]);

export const SHORTEST = 9;
