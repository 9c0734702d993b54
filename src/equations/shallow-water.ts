import { notFinite } from '../core/callbacks.js';
import { SharpwaveError } from '../core/errors.js';
import { isRecord, optionsOf, parseOptions, positive } from '../core/options.js';
import { part } from '../core/part.js';
import { brief, show, suggestName } from '../core/text.js';
import type { Physics } from '../kernels/flux-plan.js';
import type { Equation, Model } from './equation.js';

/** The fields of `shallowWater`. */
export type WaterField = 'depth' | 'bed' | 'surface' | 'froude' | `${'discharge' | 'velocity'}${'X' | 'Y'}`;

/** Options of `shallowWater`. */
export interface ShallowWaterOptions {
  /** By default 9.81. */
  gravity?: number;
}

/** The fields are the depth, one discharge for each axis, and the height of the bed, which has no flux. */
class ShallowWater implements Model {
  readonly fields: readonly string[];
  readonly primitives: readonly string[];
  readonly derived = new Map<string, (u: Float64Array) => number>();
  readonly totals: readonly string[];
  readonly vectors: readonly (readonly number[])[];
  readonly physics: Physics;
  private readonly bed: number;

  constructor(gravity: number, dimensions: number) {
    const axes = ['X', 'Y'].slice(0, dimensions);
    const bed = (this.bed = dimensions + 1);
    this.fields = this.totals = ['depth', ...axes.map((axis) => `discharge${axis}`), 'bed'];
    this.primitives = ['surface', ...axes.map((axis) => `velocity${axis}`), 'bed'];
    this.vectors = [axes.map((_, d) => 1 + d)];
    this.physics = { law: 'shallow-water', gravity };
    this.derived.set('surface', (u) => u[0] + u[bed]);
    axes.forEach((axis, d) => this.derived.set(`velocity${axis}`, (u) => u[1 + d] / u[0]));
    this.derived.set('froude', (u) => Math.hypot(u[1], dimensions > 1 ? u[2] : 0) / (u[0] * Math.sqrt(gravity * u[0])));
  }

  toConserved(values: unknown, u: Float64Array): string | undefined {
    const { fields, primitives, bed } = this;
    if (!isRecord(values))
      return `the state must be an object such as { depth, velocityX, bed }, but got ${show(values)}.`;
    u.fill(0);
    for (const name in values) {
      const slot = Math.max(fields.indexOf(name), primitives.indexOf(name));
      const value = values[name];
      if (slot < 0)
        return `water is not set by '${name}'. ${suggestName(name, [...new Set([...fields, ...primitives])])}`;
      if (typeof value !== 'number' || !Number.isFinite(value)) return notFinite(name, value);
      if (slot < bed && fields[slot] in values && primitives[slot] in values) {
        return `${fields[slot]} and ${primitives[slot]} say the same. Give only one.`;
      }
      u[slot] = value;
    }
    if ('surface' in values) u[0] -= u[bed];
    else if (!('depth' in values)) return 'depth is missing. Give depth or surface.';
    for (let slot = 1; slot < bed; slot++) if (primitives[slot] in values) u[slot] *= u[0];
    return undefined;
  }

  findFault(u: Float64Array): string | undefined {
    const field = u.findIndex((value) => !Number.isFinite(value));
    if (field >= 0) return notFinite(this.fields[field], u[field]);
    if (u[0] <= 0) return `depth is ${brief(u[0])}, but must be positive. Cover dry land with a thin film.`;
    for (let slot = 1; slot < this.bed; slot++) {
      if (!Number.isFinite(u[slot] / u[0])) return notFinite(this.primitives[slot], u[slot] / u[0]);
    }
    return undefined;
  }

  refuseWall(): undefined {
    return undefined;
  }
}

const schema = optionsOf({ gravity: positive.default(9.81) }).default({});

/** The shallow-water equations in 1D or 2D, over a bed that the initial state gives. A lake at rest stays so. */
export function shallowWater(options?: ShallowWaterOptions): Equation<WaterField> {
  const { gravity } = parseOptions('shallowWater', schema, options);
  return {
    ...part('equation', 'shallowWater', { gravity }),
    bind(dimensions) {
      if (dimensions < 3) return new ShallowWater(gravity, dimensions);
      throw new SharpwaveError(
        'INCOMPATIBLE',
        'shallowWater: the depth takes the place of z. Give the grid only x and y.',
      );
    },
  };
}
