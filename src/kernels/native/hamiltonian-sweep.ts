import type { DerivativeScales, HamiltonianSweep } from '../hamiltonian-plan.js';

/** `exchange` holds the lowest and highest gradients, the speeds, the weight, dt and the scale of kinks. */
export interface AddonHamiltonianSweep {
  survey(values: Float64Array, exchange: Float64Array, metrics?: Float64Array): void;
  differentiate(input: Float64Array, derivatives: Float64Array, exchange: Float64Array, metrics?: Float64Array): void;
  stage(
    input: Float64Array,
    base: Float64Array,
    output: Float64Array,
    source: Float64Array | undefined,
    coefficients: Float64Array | undefined,
    derivatives: Float64Array | undefined,
    exchange: Float64Array,
    metrics?: Float64Array,
  ): number;
}

export function nativeHamiltonianSweep(sweep: AddonHamiltonianSweep, metrics?: Float64Array): HamiltonianSweep {
  const exchange = new Float64Array(12);
  const send = ({ range, kinkScale }: DerivativeScales): Float64Array => {
    exchange.set(range.lowest, 0);
    exchange.set(range.highest, 3);
    exchange[11] = kinkScale;
    return exchange;
  };
  return {
    survey(values) {
      sweep.survey(values, exchange, metrics);
      return { lowest: [exchange[0], exchange[1], exchange[2]], highest: [exchange[3], exchange[4], exchange[5]] };
    },
    differentiate: (input, scales, derivatives) => sweep.differentiate(input, derivatives, send(scales), metrics),
    stage(stage) {
      const { input, base, output, source, coefficients, derivatives, weight, dt, speeds } = stage;
      exchange.set(speeds, 6);
      exchange[9] = weight;
      exchange[10] = dt;
      return sweep.stage(input, base, output, source, coefficients, derivatives, send(stage), metrics);
    },
  };
}
