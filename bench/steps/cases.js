// A problem for every family and every kernel, at three sizes: small, large, and ten times the points of the large.
import * as sharpwave from 'sharpwave';
import * as problems from 'sharpwave/problems';

const { advection, bgk, conservationLaw, createSimulation, curvilinearGrid, euler, grid, triangleMesh, weno } =
  sharpwave;
const { isentropicVortex } = problems;

const SQUARE = [64, 512, 1620];
const side = (cells) => ({ from: 0, to: 1, cells });
const speeds = (cells) => ({ from: -8, to: 8, cells });
const wave = ({ x, y }) => Math.sin(2 * Math.PI * (x + y));
const rippledGas = (point) => ({ density: 1 + 0.2 * wave(point), velocityX: 0.3 * wave(point), pressure: 1 });
const periodic = (equation, mesh, initial, rest) => ({ equation, grid: mesh, initial, boundary: 'periodic', ...rest });
const square = (cells) => grid({ x: side(cells), y: side(cells) });
const triangles = (cells) => triangleMesh({ x: side(cells), y: side(cells), jitter: 0.2 });

const vortexWith = (scheme, stages = 3) => ({
  stages,
  problem: (cells) => ({ ...isentropicVortex({ cells }), scheme }),
});
const fromCatalogue = (entry, rest) => (cells) => ({ ...entry({ cells }), ...rest });

/** Blocks of gas six cells wide, at pressures up to a hundredfold apart: every stencil soon holds a shock. */
function shockedGas(cells, scheme) {
  const initial = ({ x, y }) => {
    const noise =
      Math.abs(Math.sin(12.9898 * Math.floor((x * cells) / 6) + 78.233 * Math.floor((y * cells) / 6)) * 1e4) % 1;
    return { density: 1 + 3 * noise, pressure: 100 ** noise };
  };
  return periodic(euler(), square(cells), initial, { scheme });
}

const pressureOf = (u) => 0.4 * (u[3] - (u[1] * u[1] + u[2] * u[2]) / (2 * u[0]));
const writtenEuler = conservationLaw({
  fields: ['density', 'momentumX', 'momentumY', 'energy'],
  flux(u, axis) {
    const speed = u[1 + axis] / u[0];
    const p = pressureOf(u);
    return [u[0] * speed, u[1] * speed + (axis === 0 ? p : 0), u[2] * speed + (axis === 1 ? p : 0), (u[3] + p) * speed];
  },
  maxSpeed: (u, axis) => Math.abs(u[1 + axis] / u[0]) + Math.sqrt((1.4 * pressureOf(u)) / u[0]),
});

function writtenVortex(cells) {
  const start = createSimulation(isentropicVortex({ cells }));
  const initial = Object.fromEntries(start.conservedFields.map((name) => [name, start.field(name)]));
  return periodic(writtenEuler, start.grid, initial);
}

const rarefiedGas = (phaseSpace) =>
  periodic(bgk({ knudsen: 1e-3 }), phaseSpace, (point) => {
    const { density, velocityX } = rippledGas(point);
    return { density, velocityX, temperature: 1 };
  });

/**
 * `problem(size)` makes one, `sizes` are its arguments, by default the sides of squares, and `stages` divides the time of a
 * step. `warmUp` steps are taken first.
 */
export const CASES = {
  euler: vortexWith(undefined),
  'euler-hybrid': vortexWith(weno({ hybrid: true })),
  'euler-shocks': { stages: 3, warmUp: 6, problem: shockedGas },
  'euler-shocks-hybrid': { stages: 3, warmUp: 6, problem: (cells) => shockedGas(cells, weno({ hybrid: true })) },
  'euler-1d': { stages: 3, sizes: [200, 20_000, 200_000], problem: fromCatalogue(problems.shuOsher) },
  'euler-3d': {
    stages: 3,
    sizes: [16, 128, 276],
    problem: (cells) => periodic(euler(), grid({ x: side(cells), y: side(cells), z: side(cells) }), rippledGas),
  },
  'euler-own-law': { stages: 3, problem: writtenVortex },
  muscl: vortexWith(sharpwave.muscl(), 2),
  eno: vortexWith(sharpwave.eno()),
  'convex-eno': vortexWith(sharpwave.convexEno()),
  tvd: vortexWith(sharpwave.tvd(), 1),
  'lax-wendroff': vortexWith(sharpwave.laxWendroff(), 1),
  fct: vortexWith(sharpwave.fct(), 1),
  'deconvolution-eno': vortexWith(sharpwave.deconvolutionEno()),
  'eno-pade': vortexWith(sharpwave.enoPade()),
  advection: { stages: 3, problem: (cells) => periodic(advection({ velocity: [1, 1] }), square(cells), wave) },
  'shallow-water': {
    stages: 3,
    problem: (cells) => periodic(sharpwave.shallowWater(), square(cells), (point) => ({ depth: 2 + wave(point) })),
  },
  curvilinear: {
    stages: 3,
    problem(cells) {
      const sheared = curvilinearGrid({ x: side(cells), y: side(cells), map: ({ x, y }) => [x + 0.2 * y, y] });
      return periodic(euler(), sheared, rippledGas);
    },
  },
  'navier-stokes': {
    stages: 3,
    problem: (cells) => periodic(sharpwave.navierStokes({ viscosity: 1e-4 }), square(cells), rippledGas),
  },
  'theta-method': {
    sizes: [200, 20_000, 200_000],
    problem: fromCatalogue(problems.shuOsher, { scheme: sharpwave.eno(), stepper: sharpwave.thetaMethod() }),
  },
  bdf2: {
    sizes: [32, 128, 405],
    problem: fromCatalogue(isentropicVortex, { scheme: sharpwave.enoPade(), stepper: sharpwave.bdf2() }),
  },
  pade: {
    stages: 4,
    problem: (cells) =>
      periodic(advection({ velocity: [1, 1] }), square(cells), wave, { scheme: sharpwave.padeFiniteVolume() }),
  },
  'residual-based': { sizes: [64, 256, 810], problem: fromCatalogue(problems.shockOnPlate) },
  'mesh-euler': {
    stages: 3,
    sizes: [32, 224, 708],
    problem: (cells) => ({ equation: euler(), grid: triangles(cells), initial: rippledGas, boundary: 'wall' }),
  },
  'maximum-principle': {
    sizes: [32, 224, 708],
    problem: (cells) => periodic(sharpwave.burgers(), triangles(cells), wave, { scheme: sharpwave.maximumPrinciple() }),
  },
  'hamilton-jacobi': { stages: 3, problem: fromCatalogue(problems.hjBurgers2d) },
  'kernel-hamilton-jacobi': {
    stages: 3,
    problem: fromCatalogue(problems.hjBurgers2d, { scheme: sharpwave.kernelBased() }),
  },
  heat: { stages: 3, problem: fromCatalogue(problems.heatPlate) },
  'lines-transpose': {
    problem: (cells) =>
      periodic(advection({ velocity: [1, 1] }), square(cells), wave, { scheme: sharpwave.linesTranspose() }),
  },
  vlasov: { problem: (cells) => problems.landauDamping({ amplitude: 0.5, cells: [cells, cells] }) },
  'vlasov-2d': { sizes: [8, 32, 57], problem: (n) => problems.landauDamping2d({ cells: [n, n, 2 * n, 2 * n] }) },
  bgk: { problem: (cells) => rarefiedGas(grid({ x: side(cells), v: speeds(cells) })) },
  'bgk-2d': {
    sizes: [8, 64, 202],
    problem: (cells) => rarefiedGas(grid({ x: side(cells), y: side(cells), vx: speeds(24), vy: speeds(24) })),
  },
  'local-velocity-grids': {
    sizes: [100, 4000, 40_000],
    problem: (cells) => ({
      ...rarefiedGas(grid({ x: side(cells), v: speeds(30) })),
      scheme: sharpwave.localVelocityGrids(),
    }),
  },
  'xin-jin': { sizes: [32, 256, 810], problem: fromCatalogue(problems.xinJinBump2d) },
  maxwell: { sizes: [6, 14, 30], problem: fromCatalogue(problems.cubicCavity) },
};

for (const each of Object.values(CASES)) each.sizes ??= SQUARE;
