// Relaxation systems, as Li, Qiu and Russo and Cho, Boscarino, Russo and Yun (2021) set them.
import { flag, oneOf, positive } from '../core/options.js';
import { broadwell, twoVelocity, xinJin } from '../equations/relaxation.js';
import { grid } from '../grids/cartesian.js';
import { catalogueEntry } from './entry.js';

/** exp(cos y) is the sum over n of these times cos(ny): modified Bessel functions at 1, doubled beyond the first. */
const COSINE_SERIES = Array.from({ length: 16 }, (_, n) => {
  let [term, sum] = [n === 0 ? 1 : 2, 0];
  for (let k = 1; k <= n; k++) term /= 2 * k;
  for (let k = 1; k <= 12; term /= 4 * k * (k + n), k++) sum += term;
  return sum;
});

/** The solution of a'' + a' / knudsen + k² a = 0 that starts from 1 at rest, and its slope. */
function dampedWave(k: number, knudsen: number, time: number): [number, number] {
  const damping = 0.5 / knudsen;
  const root = Math.sqrt(Math.abs((damping - k) * (damping + k)));
  let [even, odd] = [Math.cos(root * time), root > 0 ? Math.sin(root * time) / root : time];
  let decay = Math.exp(-damping * time);
  if (damping > k) {
    // In terms of the slow root, so that a stiff case neither cancels nor overflows.
    decay = Math.exp((-k * k * time) / (damping + root));
    odd = -Math.expm1(-2 * root * time) / (2 * root);
    even = 1 - root * odd;
  }
  return [decay * (even + damping * odd), -k * k * decay * odd];
}

export const twoVelocityWave = catalogueEntry({
  id: 'two-velocity-wave',
  summary: 'Two streams that were both exp(sin 2πx) one unit of time before the start',
  cells: [200],
  parameters: { knudsen: positive.default(1e-2) },
  create([cells], { knudsen }) {
    function exact({ x }: { x: number }, time: number): { rightward: number; leftward: number } {
      let [mean, current] = [COSINE_SERIES[0], 0];
      for (let n = 1; n < COSINE_SERIES.length; n++) {
        const k = 2 * Math.PI * n;
        const [height, slope] = dampedWave(k, knudsen, time + 1);
        mean += COSINE_SERIES[n] * height * Math.cos(k * (x - 0.25));
        current -= (COSINE_SERIES[n] * slope * Math.sin(k * (x - 0.25))) / k;
      }
      return { rightward: mean + current, leftward: mean - current };
    }
    return {
      equation: twoVelocity({ knudsen }),
      grid: grid({ x: { from: 0, to: 1, cells } }),
      initial: exact,
      exact,
      boundary: 'periodic',
      until: 1,
    };
  },
});

const knudsen = positive.default(1e-8);
/** Whether the data hold the first-order departure from equilibrium, which spares them an initial layer. */
const prepared = flag.default(true);

export const xinJinSine = catalogueEntry({
  id: 'xin-jin-sine',
  summary: "A sine wave in the Xin-Jin relaxation of Burgers' equation, which breaks at t = 1.59",
  cells: [160],
  parameters: { knudsen, prepared },
  create: ([cells], { knudsen, prepared }) => ({
    equation: xinJin({ knudsen }),
    grid: grid({ x: { from: -1, to: 1, cells } }),
    initial({ x }) {
      const [u, slope] = [0.7 + 0.2 * Math.sin(Math.PI * x), 0.2 * Math.PI * Math.cos(Math.PI * x)];
      return { u, flux: (u * u) / 2 + (prepared ? knudsen * (u * u - 1) * slope : 0) };
    },
    boundary: 'periodic',
    until: 1,
  }),
});

export const xinJinStep = catalogueEntry({
  id: 'xin-jin-step',
  summary: "A shock of speed 0.45 in the Xin-Jin relaxation of Burgers' equation",
  cells: [160],
  parameters: { knudsen },
  create: ([cells], { knudsen }) => ({
    equation: xinJin({ knudsen }),
    grid: grid({ x: { from: -1, to: 1, cells } }),
    initial: ({ x }) => (x <= 0 ? 0.9 : 0),
    boundary: 'outflow',
    until: 1,
  }),
});

export const xinJinBump2d = catalogueEntry({
  id: 'xin-jin-bump-2d',
  summary: 'A bump in the 2D Xin-Jin system, which breaks at t = 0.31',
  cells: [80, 80],
  parameters: { knudsen, prepared },
  create: ([nx, ny], { knudsen, prepared }) => ({
    equation: xinJin({ knudsen }),
    grid: grid({ x: { from: 0, to: 1, cells: nx }, y: { from: 0, to: 1, cells: ny } }),
    initial({ x, y }) {
      const root = Math.sin(Math.PI * x) * Math.sin(Math.PI * y);
      const [u, slope] = [0.8 * root * root, 1.6 * Math.PI * root * Math.sin(Math.PI * (x + y))];
      return { u, flux: (u * u) / 2 + (prepared ? knudsen * (u * u - 1) * slope : 0) };
    },
    boundary: 'periodic',
    until: 0.15,
  }),
});

export const xinJinQuadrants = catalogueEntry({
  id: 'xin-jin-quadrants',
  summary: 'Four constant states that open into fans in the 2D Xin-Jin system',
  cells: [100, 100],
  parameters: { knudsen: positive.default(1e-4) },
  create: ([nx, ny], { knudsen }) => ({
    equation: xinJin({ knudsen }),
    grid: grid({ x: { from: -1, to: 1, cells: nx }, y: { from: -1, to: 1, cells: ny } }),
    initial: ({ x, y }) => [-0.5, 0.25, 0.5][Number(x > 0) + Number(y > 0)],
    boundary: 'outflow',
    until: 1,
  }),
});

export const broadwellWave = catalogueEntry({
  id: 'broadwell-wave',
  summary: 'A smooth wave in the Broadwell gas, without an initial layer',
  cells: [320],
  parameters: { knudsen },
  create: ([cells], { knudsen }) => ({
    equation: broadwell({ knudsen }),
    grid: grid({ x: { from: -20, to: 20, cells } }),
    initial({ x }) {
      const [wave, slope] = [Math.sin((Math.PI * x) / 10), (Math.PI / 10) * Math.cos((Math.PI * x) / 10)];
      const [density, u] = [1 + 0.3 * wave, 0.5 + 0.1 * wave];
      // The published (5.4) has two plus signs, where the Chapman-Enskog expansion gives minus signs.
      const byDensity = (1 - u * u) / 2;
      const stress = ((1 - byDensity - u * u) * (0.3 * u + 0.1 * density) - byDensity * u * 0.3) * slope;
      const momentumFlux = (density * (1 + u * u)) / 2 - (knudsen * stress) / density;
      return { density, momentumX: density * u, momentumFlux };
    },
    boundary: 'periodic',
    until: 30,
  }),
});

const BROADWELL_JUMPS = {
  rarefied: { knudsen: 1, from: -1, jump: 0.2, density: [2, 1], momentumX: [1, 0.13962] },
  stiff: { knudsen: 1e-8, from: 0, jump: 0.5, density: [1, 0.2], momentumX: [0, 0] },
};

export const broadwellRiemann = catalogueEntry({
  id: 'broadwell-riemann',
  summary: 'Two Riemann problems of the Broadwell gas, which start out of equilibrium (Cho et al. 2021)',
  cells: [200],
  parameters: { regime: oneOf('rarefied', 'stiff').default('rarefied') },
  create([cells], { regime }) {
    const { knudsen, from, jump, density, momentumX } = BROADWELL_JUMPS[regime];
    return {
      equation: broadwell({ knudsen }),
      grid: grid({ x: { from, to: 1, cells } }),
      initial: ({ x }) => ({
        density: density[Number(x > jump)],
        momentumX: momentumX[Number(x > jump)],
        momentumFlux: 1,
      }),
      boundary: 'outflow',
      until: 0.25,
    };
  },
});
