import { SharpwaveError } from '../core/errors.js';
import { callback, parseOptions } from '../core/options.js';
import type { Point } from '../core/point.js';
import type { BoundaryCondition } from './conditions.js';
import type { Responsive } from './responsive.js';

type Incoming = (point: Point, time: number) => readonly number[];

interface SilverMueller extends Responsive {
  readonly incoming: Incoming;
}

/** For `maxwell()`: lets waves out, as `'outflow'` does, and sends in those with `E - B × n = g` along the wall. */
export function silverMueller(g: Incoming): Responsive {
  const condition: SilverMueller = {
    role: 'boundary',
    name: 'silverMueller',
    incoming: parseOptions('silverMueller', callback<Incoming>('(point, t) that gives three numbers'), g),
    mirrors: false,
    bind() {
      throw new SharpwaveError('INCOMPATIBLE', "boundary: silverMueller is for maxwell(). Use 'outflow' or dirichlet.");
    },
  };
  return condition;
}

export function isSilverMueller(condition: BoundaryCondition): condition is SilverMueller {
  return typeof condition === 'object' && condition.name === 'silverMueller';
}
