// The BGK problems of Brull and Mieussens (2014), as Boscarino, Cho and Russo (2022) set them for local velocity grids.
import { positive } from '../core/options.js';
import { bgk } from '../equations/bgk.js';
import { grid } from '../grids/cartesian.js';
import { localVelocityGrids } from '../schemes/local-grids/local-velocity-grids.js';
import { catalogueEntry } from './entry.js';

const ARGON = { gasConstant: 208.1, densityExponent: -1, temperatureExponent: -0.19 };
const parameters = { knudsen: positive.default(1.08e-9) };

export const argonShockTube = catalogueEntry({
  id: 'argon-shock-tube',
  summary: "Sod's tube in a thin BGK gas, on local velocity grids (Boscarino et al. 2022)",
  cells: [300],
  parameters,
  create: ([cells], { knudsen }) => ({
    equation: bgk({ knudsen, ...ARGON }),
    grid: grid({ x: { from: 0, to: 0.6, cells }, v: { from: -15, to: 15, nodes: 601 } }),
    initial: ({ x }) =>
      x <= 0.3 ? { density: 1e-4, temperature: 0.00480208 } : { density: 1.25e-5, temperature: 0.00384167 },
    boundary: 'outflow',
    scheme: localVelocityGrids(),
    until: 0.0734,
  }),
});

export const argonBlastWaves = catalogueEntry({
  id: 'argon-blast-waves',
  summary:
    'Blast waves in a BGK gas whose temperatures differ by 100,000, on local velocity grids (Boscarino et al. 2022)',
  cells: [500],
  parameters,
  create: ([cells], { knudsen }) => ({
    equation: bgk({ knudsen, ...ARGON }),
    grid: grid({ x: { from: 0, to: 1, cells }, v: { from: -190, to: 190, nodes: 3801 } }),
    initial: ({ x }) => ({ density: 1, temperature: x < 0.1 ? 4.8 : x < 0.9 ? 4.8e-5 : 0.48 }),
    boundary: 'outflow',
    scheme: localVelocityGrids(),
    until: 0.008,
  }),
});
