import { SharpwaveError } from '../../core/errors.js';
import { forEachStart, offsetOf } from '../../kernels/shift-plan.js';
import { FourierTransform, waveNumber } from '../../math/fourier.js';
import type { Mover, MoverContext, MovingAxis } from './transport.js';

/** Turns the phase of every wave on a line, which is exact for data that the grid resolves. */
export function fourierMover(
  { axis, spacing, speeds, speedStrides, ends }: MovingAxis,
  { lattice }: MoverContext,
): Mover {
  if (ends[0] !== 'periodic') {
    throw new SharpwaveError('INCOMPATIBLE', 'fourierShift() needs periodic axes. Use semiLagrangianWeno().');
  }
  const [count, stride] = [lattice.counts[axis], lattice.strides[axis]];
  const transform = new FourierTransform(count);
  const line = new Float64Array(2 * count);
  return {
    move({ input, output, duration, weight = 1, accumulates = false }) {
      forEachStart(lattice, [axis], (index) => {
        const first = offsetOf(index, lattice.strides);
        const turn = (-2 * Math.PI * speeds[offsetOf(index, speedStrides)] * duration) / (spacing * count);
        line.fill(0);
        for (let n = 0; n < count; n++) line[2 * n] = input[first + n * stride];
        transform.apply(line, false);
        for (let n = 0; n < count; n++) {
          const cosine = Math.cos(turn * waveNumber(n, count));
          const sine = Math.sin(turn * waveNumber(n, count));
          const real = line[2 * n];
          line[2 * n] = real * cosine - line[2 * n + 1] * sine;
          line[2 * n + 1] = real * sine + line[2 * n + 1] * cosine;
        }
        transform.apply(line, true);
        for (let n = 0, at = first; n < count; n++, at += stride) {
          output[at] = (accumulates ? output[at] : 0) + weight * line[2 * n];
        }
      });
      return 0;
    },
  };
}
