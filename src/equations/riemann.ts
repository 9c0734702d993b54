// The exact solution of the Riemann problem of an ideal gas (Toro 2009, chapter 4).
import { finite, nonNegative, optionsOf, parseOptions } from '../core/options.js';
import { gammaSchema } from './euler.js';

/** The primitive fields of a gas in 1D. */
export interface GasState {
  density: number;
  velocityX: number;
  pressure: number;
}

/** Options of `exactRiemann`. */
export interface ExactRiemannOptions {
  /** A vacuum has zero density and zero pressure. */
  left: Omit<GasState, 'velocityX'> & { velocityX?: number };
  right: Omit<GasState, 'velocityX'> & { velocityX?: number };
  gamma?: number;
  /** Where the jump is at time zero. By default 0. */
  position?: number;
}

/** The state at a place and time. It serves as both `initial` and `exact` of a problem. */
export type RiemannSolution = (point: { readonly x: number }, time?: number) => GasState;

/** The wave that runs into one of the two initial states. The right one is handled as the mirror image of a left one. */
class Wave {
  readonly sound: number;
  private readonly exponent: number;

  constructor(
    readonly ahead: GasState,
    private readonly gamma: number,
  ) {
    this.sound = ahead.density > 0 ? Math.sqrt((gamma * ahead.pressure) / ahead.density) : 0;
    this.exponent = (gamma - 1) / (2 * gamma);
  }

  /** The velocity that the gas reaches on expanding to nothing. */
  get escapeVelocity(): number {
    return this.ahead.density > 0 ? this.ahead.velocityX + (2 * this.sound) / (this.gamma - 1) : -Infinity;
  }

  /** The velocity behind the wave at this pressure, and its derivative. */
  velocityAt(pressure: number): [number, number] {
    const { ahead, gamma, sound } = this;
    if (pressure <= ahead.pressure) {
      const soundRatio = (pressure / ahead.pressure) ** this.exponent;
      return [
        ahead.velocityX + (2 * sound * (1 - soundRatio)) / (gamma - 1),
        (-sound * soundRatio) / (gamma * pressure),
      ];
    }
    const [jump, mean] = [pressure - ahead.pressure, ((gamma + 1) * pressure + (gamma - 1) * ahead.pressure) / 2];
    const massFlux = Math.sqrt(ahead.density) * Math.sqrt(mean);
    return [ahead.velocityX - jump / massFlux, (((gamma + 1) * jump) / (4 * mean) - 1) / massFlux];
  }

  /** The state on the ray x/t = `speed`, which lies left of the contact. */
  sample(speed: number, pressure: number, velocityX: number): GasState {
    const { ahead, gamma, sound } = this;
    const ratio = pressure / ahead.pressure;
    if (ratio > 1) {
      const mach = Math.sqrt(((gamma + 1) * ratio + gamma - 1) / (2 * gamma));
      if (speed < ahead.velocityX - mach * sound) return { ...ahead };
      const compression = ((gamma + 1) * ratio + gamma - 1) / ((gamma - 1) * ratio + gamma + 1);
      return { density: ahead.density * compression, velocityX, pressure };
    }
    if (speed <= ahead.velocityX - sound) return { ...ahead };
    if (speed >= velocityX - sound * ratio ** this.exponent) {
      return { density: ahead.density * ratio ** (1 / gamma), velocityX, pressure };
    }
    const fanSound = ((gamma - 1) / (gamma + 1)) * (this.escapeVelocity - speed);
    return {
      density: ahead.density * (fanSound / sound) ** (2 / (gamma - 1)),
      velocityX: speed + fanSound,
      pressure: ahead.pressure * (fanSound / sound) ** (1 / this.exponent),
    };
  }
}

function mirror(state: GasState): GasState {
  return { ...state, velocityX: 0 - state.velocityX };
}

function contactPressure(left: Wave, right: Wave, gamma: number): number {
  const gap = (pressure: number): [number, number] => {
    const [fromLeft, fromRight] = [left.velocityAt(pressure), right.velocityAt(pressure)];
    return [fromLeft[0] + fromRight[0], fromLeft[1] + fromRight[1]];
  };
  let pressure = Math.min(left.ahead.pressure, right.ahead.pressure);
  if (gap(pressure)[0] < 0) {
    // Two rarefactions have a closed form (Toro 2009, equation 4.46).
    const exponent = (gamma - 1) / (2 * gamma);
    const weight = ({ sound, ahead }: Wave): number => sound / ahead.pressure ** exponent;
    const reach = ((gamma - 1) / 2) * (left.escapeVelocity + right.escapeVelocity);
    return (reach / (weight(left) + weight(right))) ** (1 / exponent);
  }
  // The gap is convex and falling, so Newton's iterates rise to the root, and stop rising only there.
  for (;;) {
    const [value, slope] = gap(pressure);
    const next = pressure - value / slope;
    if (!(next > pressure * (1 + Number.EPSILON))) return pressure;
    pressure = next;
  }
}

const stateSchema = optionsOf({ density: nonNegative, velocityX: finite.default(0), pressure: nonNegative }).refine(
  ({ density, pressure }) => density > 0 === pressure > 0,
  'a state with positive density and pressure, or a vacuum with both zero',
);
const schema = optionsOf({ left: stateSchema, right: stateSchema, gamma: gammaSchema, position: finite.default(0) });

/** The state at each value of x / t, for states that have been checked. */
export function solveShockTube(leftState: GasState, rightState: GasState, gamma: number): (speed: number) => GasState {
  const [left, right] = [new Wave(leftState, gamma), new Wave(mirror(rightState), gamma)];
  const hasVacuum = left.escapeVelocity + right.escapeVelocity <= 0;
  const pressure = hasVacuum ? 0 : contactPressure(left, right, gamma);
  const contact = hasVacuum ? NaN : (left.velocityAt(pressure)[0] - right.velocityAt(pressure)[0]) / 2;
  const [leftEdge, rightEdge] = hasVacuum ? [left.escapeVelocity, -right.escapeVelocity] : [contact, contact];
  return (speed) => {
    if (speed < leftEdge) return left.sample(speed, pressure, leftEdge);
    if (speed >= rightEdge) return mirror(right.sample(-speed, pressure, -rightEdge));
    return { density: 0, velocityX: 0, pressure: 0 };
  };
}

/** Solves a shock tube exactly, with a vacuum on either side or between. In a vacuum the velocity reads zero. */
export function exactRiemann(options: ExactRiemannOptions): RiemannSolution {
  const { gamma, position, left, right } = parseOptions('exactRiemann', schema, options);
  const stateAt = solveShockTube(left, right, gamma);
  return ({ x }, time = 0) => (time <= 0 ? { ...(x < position ? left : right) } : stateAt((x - position) / time));
}
