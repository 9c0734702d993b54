import type { CartesianGrid } from '../../grids/cartesian.js';
import { NODE } from '../../kernels/local-grid-plan.js';
import type { Profile } from '../../kernels/reference/local-grids.js';
import { CompensatedSum } from '../../math/sum.js';
import type { SpaceView } from '../scheme.js';
import type { Level } from './level.js';

function integral(profile: Profile, integrand: (f: number, v: number) => number): number {
  let sum = 0;
  for (let node = 0; node < profile.count; node++) sum += integrand(profile.at(node, 0), profile.velocity(node));
  return sum * profile.spacing;
}

function leastOf(profile: Profile): number {
  let least = Infinity;
  for (let node = 0; node < profile.count; node++) least = Math.min(least, profile.at(node, 0));
  return least;
}

export interface CellGas {
  readonly density: number;
  readonly velocity: number;
  /** The square of the thermal speed. */
  readonly spread: number;
}

export function gasIn({ nodes, offset, count, first, spacing }: Profile): CellGas {
  const middle = (count - 1) / 2;
  let [sum, lean, square] = [0, 0, 0];
  for (let node = 0; node < count; node++) {
    const f = nodes[offset + NODE.size * node];
    sum += f;
    lean += f * (node - middle);
    square += f * (node - middle) * (node - middle);
  }
  const shift = lean / sum;
  return {
    density: sum * spacing,
    velocity: first + (middle + shift) * spacing,
    spread: (square / sum - shift * shift) * spacing * spacing,
  };
}

function centralMoment(profile: Profile, power: number): number {
  const { velocity } = gasIn(profile);
  return integral(profile, (f, v) => f * (v - velocity) ** power);
}

export function localGridView(present: () => Level, space: CartesianGrid, gasConstant: number): SpaceView {
  const formulas: Record<string, (profile: Profile) => number> = {
    density: (profile) => gasIn(profile).density,
    velocityX: (profile) => gasIn(profile).velocity,
    temperature: (profile) => gasIn(profile).spread / gasConstant,
    pressure: (profile) => centralMoment(profile, 2),
    heatFluxX: (profile) => centralMoment(profile, 3) / 2,
    velocityPoints: ({ count }) => count,
    velocityFrom: ({ first }) => first,
    velocityTo: (profile) => profile.velocity(profile.count - 1),
  };
  const over = (formula: (profile: Profile) => number): Float64Array =>
    new Float64Array(space.size).map((_, cell) => formula(present().profile(cell)));

  function total(integrand: (f: number, v: number) => number): number {
    const sum = new CompensatedSum();
    over((profile) => integral(profile, integrand)).forEach((value, cell) => sum.add(value * space.volumeOf(cell)));
    return sum.value;
  }

  return {
    fields: Object.keys(formulas),
    field: (name) => over(formulas[name]),
    totals: () => ({
      mass: total((f) => f),
      momentumX: total((f, v) => f * v),
      energy: total((f, v) => (f * v * v) / 2),
    }),
    diagnostics: () => ({
      l1Norm: total(Math.abs),
      l2Norm: Math.sqrt(total((f) => f * f)),
      entropy: total((f) => (f > 0 ? -f * Math.log(f) : 0)),
      minimum: over(leastOf).reduce((a, b) => Math.min(a, b)),
      meanVelocityPoints: present().arrange() / space.size,
    }),
  };
}
