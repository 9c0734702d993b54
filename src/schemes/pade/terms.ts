import type { Point } from '../../core/point.js';
import type { Model } from '../../equations/equation.js';
import type { Needs } from './method.js';

/** The flux along an axis is velocity u + square u² - diffusivity u', and u'' where there is dispersion. */
export interface Terms extends Needs {
  readonly velocity?: readonly number[];
  readonly velocityField?: (point: Point, time: number) => unknown;
  readonly square: number;
  readonly diffusivity: number;
}

export function termsOf({ physics, velocityField }: Model): Terms {
  const diffusivity = 'diffusivity' in physics ? physics.diffusivity : 0;
  return {
    velocity: physics.law === 'advection' || physics.law === 'convection-diffusion' ? physics.velocity : undefined,
    velocityField,
    square: physics.law === 'burgers' ? 1 / 2 : physics.law === 'korteweg-de-vries' ? 1 : 0,
    diffusivity,
    convection: physics.law !== 'heat',
    diffusion: diffusivity > 0,
    dispersion: physics.law === 'korteweg-de-vries',
  };
}
