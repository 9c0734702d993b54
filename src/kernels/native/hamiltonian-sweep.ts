import type { GradientRange, HamiltonianSweep } from '../hamiltonian-plan.js';

/** `exchange` holds the lowest and highest gradients, the speeds, the weight and dt. */
export interface AddonHamiltonianSweep {
  survey(values: Float64Array, exchange: Float64Array): void;
  differentiate(input: Float64Array, derivatives: Float64Array, exchange: Float64Array): void;
  stage(
    input: Float64Array,
    base: Float64Array,
    output: Float64Array,
    source: Float64Array | undefined,
    coefficients: Float64Array | undefined,
    derivatives: Float64Array | undefined,
    exchange: Float64Array,
  ): number;
}

export function nativeHamiltonianSweep(sweep: AddonHamiltonianSweep): HamiltonianSweep {
  const exchange = new Float64Array(11);
  const send = ({ lowest, highest }: GradientRange): Float64Array => {
    exchange.set(lowest, 0);
    exchange.set(highest, 3);
    return exchange;
  };
  return {
    survey(values) {
      sweep.survey(values, exchange);
      return { lowest: [exchange[0], exchange[1], exchange[2]], highest: [exchange[3], exchange[4], exchange[5]] };
    },
    differentiate: (input, range, derivatives) => sweep.differentiate(input, derivatives, send(range)),
    stage({ input, base, output, source, coefficients, derivatives, weight, dt, range, speeds }) {
      exchange.set(speeds, 6);
      exchange[9] = weight;
      exchange[10] = dt;
      return sweep.stage(input, base, output, source, coefficients, derivatives, send(range));
    },
  };
}
