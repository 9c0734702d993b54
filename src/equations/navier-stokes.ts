import { isRecord, nonNegative, optionsOf, parseOptions, positive, satisfying } from '../core/options.js';
import { part } from '../core/part.js';
import type { Equation } from './equation.js';
import type { EulerOptions, GasField } from './euler.js';
import { gammaSchema, IdealGas } from './euler.js';

/** The fields of `navierStokes`. */
export type ViscousGasField = GasField | 'temperature';

/** The viscosity is `reference` at `temperature`, and varies as T^(3/2) / (T + `sutherland`). */
export interface SutherlandLaw {
  reference: number;
  temperature: number;
  /** In the unit of `temperature`. For air it is 110.4 K. */
  sutherland: number;
}

/** Options of `navierStokes`. */
export interface NavierStokesOptions extends EulerOptions {
  /** The dynamic viscosity: a constant, or Sutherland's law. */
  viscosity: number | SutherlandLaw;
  /** By default 0.72. */
  prandtl?: number;
  /** The temperature is pressure / (density * gasConstant). By default 1. */
  gasConstant?: number;
}

/** What makes a gas viscous. The heat flux is -viscosity * gamma * gasConstant / ((gamma - 1) * prandtl) * grad T. */
export interface GasTransport {
  readonly viscosity: number | Readonly<SutherlandLaw>;
  readonly prandtl: number;
  readonly gasConstant: number;
}

export function viscosityAt({ viscosity }: GasTransport, temperature: number): number {
  if (typeof viscosity === 'number') return viscosity;
  const ratio = temperature / viscosity.temperature;
  const scale = viscosity.reference * (viscosity.temperature + viscosity.sutherland);
  return (scale * ratio * Math.sqrt(ratio)) / (temperature + viscosity.sutherland);
}

class ViscousGas extends IdealGas {
  constructor(
    gamma: number,
    dimensions: number,
    readonly transport: GasTransport,
  ) {
    super(gamma, dimensions);
    this.derived.set('temperature', (u) => this.pressure(u) / (u[0] * transport.gasConstant));
  }
}

const sutherlandSchema = optionsOf({ reference: positive, temperature: positive, sutherland: nonNegative });
const schema = optionsOf({
  gamma: gammaSchema,
  viscosity: satisfying<NavierStokesOptions['viscosity']>(
    "a positive number, or Sutherland's law as { reference, temperature, sutherland }",
    (value) => isRecord(value) || positive.safeParse(value).success,
  ),
  prandtl: positive.default(0.72),
  gasConstant: positive.default(1),
});

/** The compressible Navier-Stokes equations of an ideal gas, with Stokes' hypothesis and a constant Prandtl number. */
export function navierStokes(options: NavierStokesOptions): Equation<ViscousGasField> {
  const { gamma, viscosity: given, prandtl, gasConstant } = parseOptions('navierStokes', schema, options);
  const viscosity =
    typeof given === 'number' ? given : Object.freeze(parseOptions('navierStokes: viscosity', sutherlandSchema, given));
  const transport = { viscosity, prandtl, gasConstant };
  return {
    ...part('equation', 'navierStokes', { gamma, ...transport }),
    bind: (dimensions) => new ViscousGas(gamma, dimensions, transport),
  };
}
