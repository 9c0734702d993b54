// Smooth waves on the unit interval and square, for the orders of schemes that hold cell averages.
import { oneOf } from '../core/options.js';
import type { Point } from '../core/point.js';
import { advection, burgers } from '../equations/scalar.js';
import type { CartesianGrid } from '../grids/cartesian.js';
import { grid } from '../grids/cartesian.js';
import { deconvolutionEno } from '../schemes/deconvolution/deconvolution-eno.js';
import { catalogueEntry } from './entry.js';
import { steepenedSine } from './smooth.js';

const unit = (cells: number): { from: number; to: number; cells: number } => ({ from: 0, to: 1, cells });
const unitSquare = ([nx, ny]: readonly number[]): CartesianGrid => grid({ x: unit(nx), y: unit(ny) });
const wave = (x: number): number => Math.sin(2 * Math.PI * x);

export const advectedSineProduct = catalogueEntry({
  id: 'advected-sine-product',
  summary: 'A product of sines carried diagonally across the unit square',
  cells: [40, 40],
  parameters: {},
  create(cells) {
    const exact = ({ x, y }: Point, time: number): number => wave(x - time) * wave(y - time);
    return {
      ...{ equation: advection({ velocity: [1, 1] }), grid: unitSquare(cells), initial: exact, exact },
      ...{ boundary: 'periodic', scheme: deconvolutionEno(), until: 0.5 },
    };
  },
});

export const burgersDiagonal = catalogueEntry({
  id: 'burgers-diagonal',
  summary: "A diagonal wave of both signs under Burgers' equation; a shock forms at t = 1/(2 pi)",
  cells: [40, 40],
  parameters: {},
  create(cells) {
    const exact = ({ x, y }: Point, time: number): number => 0.25 + 0.5 * steepenedSine(2 * (x + y) - time, 2 * time);
    return {
      ...{ equation: burgers(), grid: unitSquare(cells), initial: exact, exact },
      ...{ boundary: 'periodic', scheme: deconvolutionEno({ flux: 'llf' }), until: 0.05 },
    };
  },
});

export const advectedSineFourth = catalogueEntry({
  id: 'advected-sine-fourth',
  summary: 'The fourth power of a sine, on which ENO without a bias loses an order; or a plain sine',
  cells: [80],
  parameters: { shape: oneOf('fourth-power', 'sine').default('fourth-power') },
  create([cells], { shape }) {
    const exact = ({ x }: Point, time: number): number =>
      shape === 'sine' ? wave(x - time) : wave((x - time) / 2) ** 4;
    return {
      ...{ equation: advection({ velocity: [1] }), grid: grid({ x: unit(cells) }), initial: exact, exact },
      ...{ boundary: 'periodic', scheme: deconvolutionEno(), until: shape === 'sine' ? 0.5 : 1 },
    };
  },
});
