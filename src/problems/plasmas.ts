// Vlasov-Poisson problems, as Xiong, Qiu, Xu and Christlieb (2014) and Cho, Boscarino, Russo and Yun (2021) set them.
import { finite, oneOf, positive } from '../core/options.js';
import type { Point } from '../core/point.js';
import type { VlasovField, VlasovPoissonOptions } from '../equations/vlasov.js';
import { vlasovPoisson } from '../equations/vlasov.js';
import { grid } from '../grids/cartesian.js';
import type { Problem } from '../simulation/problem.js';
import { catalogueEntry } from './entry.js';

export function gaussian(v: number, thermalSpeed = 1): number {
  return Math.exp(-((v / thermalSpeed) ** 2) / 2) / (thermalSpeed * Math.sqrt(2 * Math.PI));
}

interface Box {
  waveNumber: number;
  fastest: number;
  until: number;
}

/** One wavelength of a periodic plasma. */
export function periodicPlasma(
  [nx, nv]: readonly number[],
  { waveNumber, fastest, until }: Box,
  initial: (point: Point) => number,
  options?: VlasovPoissonOptions,
): Problem<VlasovField> & { until: number } {
  return {
    equation: vlasovPoisson(options),
    grid: grid({
      x: { from: 0, to: (2 * Math.PI) / waveNumber, cells: nx },
      v: { from: -fastest, to: fastest, cells: nv },
    }),
    initial,
    boundary: 'periodic',
    until,
  };
}

const fastest = positive.default(2 * Math.PI);

export const landauDamping = catalogueEntry({
  id: 'landau-damping',
  summary: 'A plasma wave that decays at the rate 0.1533; an amplitude of 0.5 gives the strong case',
  cells: [80, 160],
  parameters: { amplitude: finite.default(0.01), waveNumber: positive.default(0.5), fastest },
  create: (cells, { amplitude, ...box }) =>
    periodicPlasma(
      cells,
      { ...box, until: 60 },
      ({ x, v }) => (1 + amplitude * Math.cos(box.waveNumber * x)) * gaussian(v),
    ),
});

export const twoStream = catalogueEntry({
  id: 'two-stream',
  summary: 'Two electron streams that roll up into one vortex (Filbet and Sonnendrücker 2003)',
  cells: [80, 160],
  parameters: { amplitude: finite.default(0.01), fastest },
  create: (cells, { amplitude, ...box }) =>
    periodicPlasma(cells, { ...box, waveNumber: 0.5, until: 60 }, ({ x, v }) => {
      const ripple = (Math.cos(x) + Math.cos(1.5 * x)) / 1.2 + Math.cos(x / 2);
      return (2 / 7) * (1 + 5 * v * v) * (1 + amplitude * ripple) * gaussian(v);
    }),
});

export const symmetricTwoStream = catalogueEntry({
  id: 'symmetric-two-stream',
  summary: 'Two cold electron beams whose vortices merge (Umeda 2008)',
  cells: [80, 160],
  parameters: { amplitude: finite.default(0.05), fastest },
  create: (cells, { amplitude, ...box }) =>
    periodicPlasma(
      cells,
      { ...box, waveNumber: 2 / 13, until: 70 },
      ({ x, v }) =>
        ((gaussian(v - 0.99, 0.3) + gaussian(v + 0.99, 0.3)) / 2) * (1 + amplitude * Math.cos((2 / 13) * x)),
    ),
});

export const bunchedPlasma = catalogueEntry({
  id: 'bunched-plasma',
  summary: 'Electrons whose density touches zero, for the order of a limiter (Xiong et al. 2014)',
  cells: [80, 160],
  parameters: {},
  create: (cells) =>
    periodicPlasma(
      cells,
      { waveNumber: 0.5, fastest: 20, until: 0.01 },
      ({ x, v }) => Math.cos(x / 2) ** 4 * gaussian(v),
    ),
});

/** The envelopes of Johnston et al. (2009) and Afeyan et al. (2003). */
const DRIVES = {
  gentle: (t: number) => 0.052 * Math.sin((Math.PI / 100) * Math.max(0, Math.min(t, 50, 200 - t))),
  abrupt: (t: number) => 0.2 * (1 + Math.tanh(20 * (t < 60 ? t - 10 : 110 - t))),
};

export const keenWave = catalogueEntry({
  id: 'keen-wave',
  summary: 'A nonlinear wave that outlives the field that drove it (Afeyan et al. 2003)',
  cells: [200, 400],
  parameters: { drive: oneOf('gentle', 'abrupt').default('abrupt') },
  create: (cells, { drive }) =>
    periodicPlasma(cells, { waveNumber: 0.26, fastest: 8, until: 300 }, ({ v }) => gaussian(v), {
      externalField: ({ x }, t) => -DRIVES[drive](t) * Math.sin(0.26 * x - 0.37 * t),
    }),
});

export const landauDamping2d = catalogueEntry({
  id: 'landau-damping-2d',
  summary: 'Strong Landau damping in 2+2 dimensions (Cho et al. 2021)',
  cells: [32, 32, 128, 128],
  parameters: { amplitude: finite.default(0.5) },
  create([nx, ny, nvx, nvy], { amplitude }) {
    const [side, speeds] = [
      { from: 0, to: 4 * Math.PI },
      { from: -6, to: 6 },
    ];
    return {
      equation: vlasovPoisson(),
      grid: grid({
        x: { ...side, cells: nx },
        y: { ...side, cells: ny },
        vx: { ...speeds, cells: nvx },
        vy: { ...speeds, cells: nvy },
      }),
      initial: ({ x, y, vx, vy }) =>
        ((1 + amplitude * Math.cos(x / 2) * Math.cos(y / 2)) * Math.exp(-(vx * vx + vy * vy) / 2)) / (2 * Math.PI),
      boundary: 'periodic',
      until: 40,
    };
  },
});
