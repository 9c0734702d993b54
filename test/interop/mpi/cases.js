// Problems that must give the same bits however they are shared out. No size divides evenly by 2, 3 or 4.
// Squares are cut along y on 2 and 3 ranks and both ways on 4, and wide grids along x.
import { createHash } from 'node:crypto';

import * as sw from 'sharpwave';

import { takeSteps } from '../../support/restarts.js';

const { sin, cos, exp, hypot, abs, PI } = Math;
const stretch = (s) => s + 0.08 * sin(2 * PI * s) * s;

function box(counts, options = {}) {
  return sw.grid(Object.fromEntries(counts.map((cells, n) => ['xyz'[n], { from: -1, to: 1.1, cells, ...options }])));
}

function phaseSpace(counts, length = 4 * PI) {
  const names = counts.length === 2 ? ['x', 'v'] : ['x', 'y', 'vx', 'vy'];
  const ends = (name) => (name.startsWith('v') ? { from: -5, to: 5 } : { from: 0, to: length });
  return sw.grid(Object.fromEntries(names.map((name, n) => [name, { ...ends(name), cells: counts[n] }])));
}

const [LINE, SQUARE, WIDE, CUBE] = [[47], [23, 25], [47, 11], [13, 11, 13]];
const wave = ({ x, y, z }, t = 0) => sin(3 * x + 0.4 - t) * cos(3 * y - 0.3) + 0.3 * sin(3 * z + x);
const step = (point, t) => wave(point, t) + (point.x + 0.6 * point.y > 0.1 ? 1 : -0.4);

function gasOn(counts, gridOptions) {
  const state = (point, t) => ({
    density: 2 + 0.5 * step(point, t),
    pressure: 2 - 0.4 * step(point, t),
    ...Object.fromEntries(counts.map((_, n) => [`velocity${'XYZ'[n]}`, 0.3 * (n + 1) * wave(point, t) + 0.1])),
  });
  return { equation: sw.euler(), grid: box(counts, gridOptions), initial: state, boundary: 'periodic', exact: state };
}

/** Streams that tear a vacuum open along the cuts, so fluxes are limited on the faces between blocks. */
const torn = (counts) => ({
  ...gasOn(counts),
  initial: ({ x, y }) => ({
    density: 1,
    pressure: 1e-4 * (2 + x),
    velocityX: 9 * Math.sign(x - 0.01),
    ...(counts.length > 1 && { velocityY: 7 * Math.sign(y - 0.01) }),
  }),
  boundary: 'wall',
});

const viscous = (counts, gridOptions) => ({
  ...gasOn(counts, gridOptions),
  equation: sw.navierStokes({ viscosity: { reference: 0.05, temperature: 1, sutherland: 0.4 } }),
});

const scalar = (equation, counts) => ({
  equation,
  grid: box(counts),
  initial: step,
  boundary: 'periodic',
  exact: step,
});

const notConvex = sw.conservationLaw({
  fields: ['u'],
  flux: ([u], axis, { x, y }) => [(1.5 + 0.3 * x * y) * (axis === 0 ? sin(2 * u) : cos(2 * u))],
  maxSpeed: (_, __, { x, y }) => 3 + abs(x * y),
});

const water = (counts) => ({
  equation: sw.conservationLaw({
    fields: ['h', 'p', 'q'],
    flux: ([h, p, q], axis) =>
      axis === 0 ? [p, (p * p) / h + (h * h) / 2, (p * q) / h] : [q, (p * q) / h, (q * q) / h + (h * h) / 2],
    maxSpeed: (u, axis) => abs(u[1 + axis] / u[0]) + Math.sqrt(u[0]),
    admissible: ([h]) => h > 0,
    vectors: [['p', 'q']],
  }),
  grid: box(counts),
  initial: (point) => ({ h: 0.003 + wave(point) ** 2 * (point.y > 0 ? 1 : 0.02), p: 0, q: 0 }),
  boundary: { x: 'periodic', y: 'wall' },
});

const levelSet = (hamiltonian, counts, gridOptions, derivativeBounds) => ({
  equation: sw.hamiltonJacobi({ hamiltonian, derivativeBounds }),
  grid: box(counts, gridOptions),
  initial: (point) => 0.5 * abs(wave(point)) + hypot(point.x, point.y) * 0.4,
  boundary: 'outflow',
});
const bending = ([p, q = 0], { x }) => (1.3 + x) * sin(p + 0.5 * q) + 0.1 * q * q;

const bump = ({ x, y, v, vx, vy }) =>
  (1 + 0.4 * cos(x / 2 + 0.3) + 0.3 * sin(y / 2 + x / 2)) *
  exp(-((v + vx - 0.4) ** 2 + vy ** 2) / 2) *
  (x > 5 ? 0.4 : 0.1) *
  (x > 9 ? 0 : 1);
const plasma = (counts, options) => ({
  equation: sw.vlasovPoisson(options),
  grid: phaseSpace(counts),
  initial: bump,
  boundary: 'periodic',
});

const rarefied = (counts, options) => ({
  equation: sw.bgk({ knudsen: ({ x }) => 0.01 + 0.1 * x, ...options }),
  grid: phaseSpace(counts, 1),
  initial: ({ x, y }) => ({
    density: x + y < 0.6 ? 1 : 0.3,
    velocityX: 0.3 * sin(7 * x + y),
    temperature: 1.2 + 0.3 * cos(5 * y + x),
  }),
  boundary: 'periodic',
});

const channel = { x: 'periodic', y: 'wall' };
const driven = (problem) => ({ ...problem, boundary: sw.dirichlet(problem.initial) });
const patchy = sw.piecewise(({ x, y }) => (sin(4 * (x + y)) > 0 ? 'wall' : 'outflow'));
const decay = (u, { x, y }, t) => u.map((value) => -0.3 * value * (1 + sin(x + y + t)));
const inflow = sw.dirichlet(({ x }, t) => ({ density: 1 + t + 0.1 * x, temperature: 1 }));

const gasSchemes = {
  hybrid: sw.weno({ hybrid: true }),
  weno9: sw.weno({ order: 9, weights: 'jiang-shu' }),
  eno: sw.eno({ flux: 'lf' }),
  'sharpened eno': sw.eno({ sharpening: 'compression' }),
  convexEno: sw.convexEno(),
  firstOrder: sw.firstOrder(),
  muscl: sw.muscl({ flux: 'lf' }),
  finiteVolumeEno: sw.finiteVolumeEno(),
  tvd: sw.tvd(),
  laxWendroff: sw.laxWendroff(),
  fct: sw.fct(),
  linearUpwind: sw.linearUpwind(),
  deconvolutionEno: sw.deconvolutionEno({ order: 2 }),
};

const shifts = {
  slidingAverage: sw.slidingAverage({ order: 7 }),
  parabola: sw.slidingAverage({ reconstruction: 'parabola' }),
  trigonometricWeno: sw.trigonometricWeno(),
  pointwiseWeno: sw.pointwiseWeno(),
};

const each = (parts, label, problemOf) =>
  Object.fromEntries(Object.entries(parts).map(([name, part]) => [`${label}: ${name}`, problemOf(part)]));

/** `shows` names a repair that must happen, and `options` go to the simulation. */
export const cases = {
  'periodic gas': gasOn(SQUARE),
  'gas in a line': { ...gasOn(LINE), boundary: 'wall' },
  'gas in a box': { ...gasOn(CUBE), boundary: { ...channel, z: 'wall' } },
  'gas on threads': { ...gasOn([131, 149]), exact: undefined, options: { threads: 2 } },
  'stretched gas': { ...gasOn(SQUARE, { map: stretch }), boundary: { x: 'wall', y: 'periodic' } },
  'driven gas with a source': { ...driven(gasOn(WIDE)), source: decay, stepper: sw.sspRk4() },
  'driven averages': { ...driven(gasOn(SQUARE, { map: stretch })), scheme: sw.finiteVolumeEno() },
  'gas on nodes': driven(gasOn(SQUARE, { cells: undefined, nodes: 23 })),
  'open gas': {
    ...gasOn(SQUARE),
    boundary: { x: patchy, yMin: sw.farField({ density: 2, pressure: 2 }), yMax: patchy },
  },
  vacuum: { ...torn(SQUARE), shows: 'limitedFluxes' },
  'vacuum in a line': { ...torn(LINE), scheme: sw.muscl(), shows: 'limitedFluxes' },
  'vacuum in TypeScript': { ...torn(SQUARE), shows: 'limitedFluxes', options: { backend: 'reference' } },
  'a thin gas by deconvolution': {
    ...gasOn(SQUARE),
    initial: (point) => ({ density: 1e-3 + wave(point) ** 2, pressure: 1e-3 + wave(point) ** 2 }),
    scheme: sw.deconvolutionEno({ order: 2 }),
    shows: 'limitedFluxes',
  },
  'retaken steps': { ...torn(WIDE), cfl: 4, shows: 'retakenSteps' },
  'steps back in time': { ...gasOn(WIDE), stepper: sw.tvdRk4() },
  'a tableau and a given step': {
    ...gasOn(LINE),
    stepper: sw.rungeKutta(),
    dt: (sim) => 0.01 / Math.max(...sim.field('density')),
  },
  ...each(gasSchemes, 'gas in a channel', (scheme) => ({ ...gasOn(SQUARE), boundary: channel, scheme })),
  'a split step with a source': { ...gasOn(WIDE), scheme: sw.laxWendroff(), source: decay },
  'corners of a box': {
    ...scalar(sw.burgers(), [7, 17, 19]),
    scheme: sw.deconvolutionEno({ order: 2 }),
    boundary: { x: 'outflow', y: 'periodic', z: sw.dirichlet(step) },
  },
  'corners of a law': {
    ...water([29, 31]),
    initial: (point) => ({ h: 2 + step(point) }),
    boundary: { x: patchy, y: 'periodic' },
    scheme: sw.deconvolutionEno({ evolution: 'one-step' }),
    source: decay,
  },
  'dual grids': {
    ...driven(scalar(sw.burgers(), [35, 37])),
    scheme: sw.deconvolutionEno({ order: 2, evolution: 'dual-grids' }),
  },

  'periodic viscous gas': viscous(SQUARE),
  'viscous channel': {
    ...viscous(SQUARE, { map: stretch }),
    boundary: {
      x: 'periodic',
      yMin: sw.adiabaticWall(),
      yMax: sw.isothermalWall({ temperature: 1, velocity: [0.3, 0] }),
    },
  },
  'viscous box': { ...viscous(CUBE), boundary: { x: sw.adiabaticWall(), y: 'periodic', z: 'outflow' } },
  'viscous gas of second order': { ...driven(viscous(SQUARE)), scheme: sw.muscl() },

  burgers: driven(scalar(sw.burgers(), SQUARE)),
  'burgers on a stretched grid': {
    ...scalar(sw.burgers(), SQUARE),
    grid: box(SQUARE, { from: 0, to: 1, map: (s) => s * s }),
    boundary: 'outflow',
  },
  'an inflow that starts': {
    ...scalar(sw.burgers(), LINE),
    initial: () => 0,
    boundary: { xMin: sw.dirichlet((_, t) => 9 * t), xMax: 'outflow' },
    until: 1,
  },
  'initial arrays': {
    ...scalar(sw.burgers(), SQUARE),
    initial: {
      u: box(SQUARE)
        .coordinates('y')
        .map((y, n) => sin(y + n)),
    },
  },
  'a varying velocity': {
    ...scalar(sw.advection({ velocity: ({ x, y }, t) => [y + t, 1 - x * y] }), SQUARE),
    boundary: { x: sw.dirichlet(step), y: 'periodic' },
  },
  'shallow water': {
    equation: sw.shallowWater(),
    grid: box(SQUARE),
    boundary: 'wall',
    initial: (point) => ({ surface: 2 + 0.3 * step(point), bed: 0.3 * wave(point) }),
  },
  'a law that is not convex': {
    ...scalar(notConvex, SQUARE),
    initial: ({ x, y }) => (x > 0.01 !== y > 0.01 ? 3 : 0),
    shows: 'monotoneFluxes',
  },
  ...each({ eno: sw.eno(), tvd: sw.tvd(), muscl: sw.muscl({ flux: 'lf' }) }, 'a scalar law', (scheme) => ({
    ...scalar(notConvex, WIDE),
    scheme,
  })),
  'a system': water(SQUARE),
  'a system of averages': { ...water(SQUARE), scheme: sw.finiteVolumeEno(), cfl: 0.2, shows: 'limitedFluxes' },

  'a front': levelSet(sw.hamiltonians.normalMotion({ speed: ({ x, y }, t) => 1 + x * y + t }), SQUARE, {
    map: stretch,
  }),
  'a front in a box': { ...levelSet(sw.hamiltonians.surfaceMotion(), CUBE), boundary: 'periodic' },
  'a ridge': { ...levelSet(sw.hamiltonians.sine(), WIDE), scheme: sw.hjEno({ flux: 'lf' }), source: decay },
  'an estimated Hamiltonian': levelSet(bending, SQUARE),
  'an estimated Hamiltonian in a line': { ...driven(levelSet(bending, LINE)), scheme: sw.hjWeno({ flux: 'godunov' }) },
  'a bounded Hamiltonian': {
    ...levelSet(bending, WIDE, {}, (_, __, ___, { x }) => 3 + x),
    scheme: sw.hjEno({ order: 1, flux: 'lf' }),
  },

  plasma: { ...plasma([29, 17]), shows: 'limitedFluxes' },
  'plasma in long steps': { ...plasma([11, 17]), dt: 1.9, stepper: sw.splitting({ method: 'rkn4' }) },
  'plasma between walls': {
    ...plasma([11, 17], { externalField: ({ x }, t) => [sin(x + t)] }),
    boundary: 'wall',
    dt: 2,
  },
  'fed plasma': {
    ...plasma([11, 17]),
    boundary: { xMin: 'wall', xMax: sw.dirichlet((point) => bump({ ...point, x: point.x - 8 })) },
    dt: 2,
    source: decay,
  },
  'open plasma': { ...plasma([29, 17]), boundary: { xMin: 'outflow', xMax: sw.dirichlet(0), v: sw.dirichlet(0) } },
  'plasma in 2+2': { ...plasma([11, 13, 19, 7]), shows: 'limitedFluxes' },
  'plasma in TypeScript': { ...plasma([11, 5, 5, 5]), options: { backend: 'reference' } },
  ...each(shifts, 'plasma', (scheme) => ({ ...plasma([29, 17]), scheme })),
  'shifted advection': {
    ...scalar(sw.advection({ velocity: [1, -0.7, 0.4] }), CUBE),
    scheme: sw.semiLagrangianWeno(),
    boundary: { x: 'periodic', y: sw.dirichlet(step), z: 'outflow' },
  },

  bgk: rarefied([29, 17]),
  'bgk with earlier steps': {
    ...rarefied([29, 17], { maxwellian: 'entropic' }),
    stepper: sw.relaxationBdf(),
    source: decay,
  },
  'bgk between walls': {
    ...rarefied([47, 17]),
    boundary: { xMin: sw.diffuseWall({ temperature: 1.5 }), xMax: inflow },
    scheme: shifts.parabola,
  },
  'bgk in 2+2': {
    ...rarefied([19, 19, 7, 7]),
    grid: phaseSpace([23, 25, 9, 9], 1),
    boundary: {
      xMin: 'wall',
      xMax: inflow,
      yMin: sw.diffuseWall({ temperature: 1.5, tangentialVelocity: 0.2 }),
      yMax: 'wall',
    },
  },
};

export function create(name, communicator) {
  const { options, ...problem } = cases[name];
  delete problem.shows;
  return sw.createSimulation(problem, { threads: 1, ...options, communicator });
}

export const simulate = (name, communicator) => takeSteps(create(name, communicator), 3);

/** All that does not depend on the block. JSON gives numbers to the bit. */
export function measuresOf(sim) {
  const point = Object.fromEntries(sim.wholeGrid.axes.map(({ name, from, to }) => [name, 0.51 * from + 0.49 * to]));
  return {
    ...sim.status(),
    totals: sim.totals(),
    errors: sim.problem.exact && sim.errors(),
    diagnostics: sim.spaceFields.length > 0 && sim.diagnostics(),
    samples: [...sim.conservedFields, ...sim.spaceFields].map((name) => sim.sample(name, point)),
  };
}

export function blockOf(sim) {
  return sim.grid.axes.map(({ cells }, axis) => ({ first: sim.firstCell[axis], cells }));
}

/** Of the fields, coordinates and volumes of a simulation or snapshot, within a block of its own cells. */
export function digestOf(solution, block = solution.grid.axes.map(({ cells }) => ({ first: 0, cells }))) {
  const { grid, conservedFields, spaceFields } = solution;
  const isInside = (_, index) =>
    grid.axes.every(({ cells }, axis) => {
      const cell = (index % cells) - block[axis].first;
      index = Math.floor(index / cells);
      return cell >= 0 && cell < block[axis].cells;
    });
  const arrays = [...conservedFields, ...spaceFields].map((name) => solution.field(name));
  arrays.push(grid.volumes(), ...grid.axes.map(({ name }) => grid.coordinates(name)));
  return arrays.reduce((hash, values) => hash.update(values.filter(isInside)), createHash('sha256')).digest('hex');
}
