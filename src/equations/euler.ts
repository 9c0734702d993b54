import { notFinite } from '../core/callbacks.js';
import { isRecord, numberWhere, optionsOf, parseOptions } from '../core/options.js';
import { part } from '../core/part.js';
import { brief, show, suggestName } from '../core/text.js';
import type { Physics } from '../kernels/flux-plan.js';
import { symmetricSum } from '../math/symmetric-sum.js';
import type { Equation, Model } from './equation.js';

/** The fields of `euler`. A vector has one for each axis of the grid. */
export type GasField = 'density' | 'energy' | 'pressure' | 'mach' | `${'momentum' | 'velocity'}${'X' | 'Y' | 'Z'}`;

/** Options of `euler`. */
export interface EulerOptions {
  /** The ratio of specific heats. By default 1.4. */
  gamma?: number;
}

export const gammaSchema = numberWhere('a number above 1', (gamma) => gamma > 1).default(1.4);

/** The fields are density, one momentum for each axis, and the total energy per volume. */
export class IdealGas implements Model {
  readonly fields: readonly string[];
  readonly derived = new Map<string, (u: Float64Array) => number>();
  readonly totals: readonly string[];
  readonly vectors: readonly (readonly number[])[];
  readonly physics: Physics;
  readonly primitives: readonly string[];
  private readonly energy: number;
  private readonly products = new Float64Array(3);

  constructor(
    private readonly gamma: number,
    private readonly dimensions: number,
  ) {
    const axes = ['X', 'Y', 'Z'].slice(0, dimensions);
    this.fields = ['density', ...axes.map((axis) => `momentum${axis}`), 'energy'];
    this.primitives = ['density', ...axes.map((axis) => `velocity${axis}`), 'pressure'];
    this.totals = ['mass', ...this.fields.slice(1)];
    this.vectors = [axes.map((_, d) => 1 + d)];
    this.physics = { law: 'euler', gamma };
    this.energy = dimensions + 1;
    axes.forEach((axis, d) => this.derived.set(`velocity${axis}`, (u) => u[1 + d] / u[0]));
    this.derived.set('pressure', (u) => this.pressure(u));
    this.derived.set('mach', (u) => Math.sqrt((2 * this.kineticEnergy(u)) / (gamma * this.pressure(u))));
  }

  toConserved(values: unknown, u: Float64Array): string | undefined {
    if (!isRecord(values)) return `the state must be an object such as ${this.forms()}, but got ${show(values)}.`;
    const isPrimitive = 'pressure' in values;
    const names = isPrimitive ? this.primitives : this.fields;
    for (let slot = 0; slot <= this.energy; slot++) u[slot] = slot === 0 || slot === this.energy ? NaN : 0;
    for (const name in values) {
      const slot = names.indexOf(name);
      const value = values[name];
      if (slot < 0) return this.refuseName(name, values);
      if (typeof value !== 'number' || !Number.isFinite(value)) return notFinite(name, value);
      u[slot] = value;
    }
    if (Number.isNaN(u[0])) return `density is missing. Give ${this.forms()}.`;
    if (Number.isNaN(u[this.energy])) return `pressure is missing. Give ${this.forms()}.`;
    if (isPrimitive) {
      for (let d = 0; d < this.dimensions; d++) {
        this.products[d] = u[0] * u[1 + d] * u[1 + d];
        u[1 + d] *= u[0];
      }
      u[this.energy] = u[this.energy] / (this.gamma - 1) + 0.5 * symmetricSum(this.products, this.dimensions);
    }
    return undefined;
  }

  findFault(u: Float64Array): string | undefined {
    for (let field = 0; field < u.length; field++) {
      if (!Number.isFinite(u[field])) return notFinite(this.fields[field], u[field]);
    }
    if (u[0] <= 0) return `density is ${brief(u[0])}, but must be positive.`;
    const pressure = this.pressure(u);
    if (!(pressure > 0)) return `pressure is ${brief(pressure)}, but must be positive.`;
    const sound = Math.sqrt(this.gamma * pressure * (1 / u[0]));
    return Number.isFinite(sound) ? undefined : notFinite('the speed of sound', sound);
  }

  refuseWall(): undefined {
    return undefined;
  }

  private kineticEnergy(u: Float64Array): number {
    const volume = 1 / u[0];
    for (let d = 0; d < this.dimensions; d++) this.products[d] = u[1 + d] * (u[1 + d] * volume);
    return 0.5 * symmetricSum(this.products, this.dimensions);
  }

  protected pressure(u: Float64Array): number {
    return (this.gamma - 1) * (u[this.energy] - this.kineticEnergy(u));
  }

  private forms(): string {
    return `{ ${this.primitives.join(', ')} } or { ${this.fields.join(', ')} }`;
  }

  private refuseName(name: string, values: Record<string, unknown>): string {
    const known = [...new Set([...this.primitives, ...this.fields])];
    const unknown = Object.keys(values).find((given) => !known.includes(given));
    if (unknown !== undefined) {
      return `a ${this.dimensions}D gas is not set by '${unknown}'. ${suggestName(unknown, known)}`;
    }
    const cause = 'pressure' in values || 'energy' in values ? `${name} mixes the two forms` : 'pressure is missing';
    return `${cause}. Give ${this.forms()}.`;
  }
}

const eulerSchema = optionsOf({ gamma: gammaSchema }).default({});

/** The Euler equations of an ideal gas. */
export function euler(options?: EulerOptions): Equation<GasField> {
  const { gamma } = parseOptions('euler', eulerSchema, options);
  return { ...part('equation', 'euler', { gamma }), bind: (dimensions) => new IdealGas(gamma, dimensions) };
}
