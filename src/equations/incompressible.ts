import { callback, optionsOf, parseOptions, positive } from '../core/options.js';
import { part } from '../core/part.js';
import type { Point } from '../core/point.js';
import type { Equation } from './equation.js';
import { scalarModel } from './scalar.js';

/** Options of `incompressibleTransport`. */
export interface IncompressibleTransportOptions {
  /** The velocity is (dψ/dy, -dψ/dx). */
  streamFunction: (point: Point, time: number) => number;
  /** What the velocity carries, as a fractional flow does. It may not decrease. By default u itself. */
  flux?: (u: number) => number;
  /** At least the slope of `flux`, which needs it. */
  maxSlope?: number;
}

export interface IncompressiblePhysics extends Readonly<Required<IncompressibleTransportOptions>> {
  readonly law: 'incompressible';
}

const schema = optionsOf({
  streamFunction: callback<IncompressiblePhysics['streamFunction']>('(point, t) that gives a number'),
  flux: callback<IncompressiblePhysics['flux']>('(u) that gives a number').optional(),
  maxSlope: positive.optional(),
}).refine(({ flux, maxSlope }) => !flux || maxSlope !== undefined, {
  path: ['maxSlope'],
  message: 'the largest slope of flux',
});

/** du/dt + div(velocity flux(u)) = 0 on triangles, with a velocity whose divergence is zero in every cell. */
export function incompressibleTransport(options: IncompressibleTransportOptions): Equation<'u'> {
  const given = parseOptions('incompressibleTransport', schema, options);
  const { streamFunction, flux = (u: number): number => u, maxSlope = 1 } = given;
  return {
    ...part('equation', 'incompressibleTransport', given),
    bind: () => ({
      ...scalarModel('u'),
      physics: { law: 'incompressible', streamFunction, flux, maxSlope },
      refuseWall: () => undefined,
    }),
  };
}
