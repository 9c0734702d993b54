// A stretched axis as the image of an even one: Christlieb, Sands and Yang (2020), section 3.1.
import { SharpwaveError } from '../../core/errors.js';
import { derivativeWeights } from '../../math/basis-polynomials.js';
import type { GridLines } from './grid-lines.js';
import type { Lines } from './line-sweep.js';
import { positionOf } from './line-sweep.js';

export interface Mapping {
  /** The same lines, with a point at each whole number. */
  readonly lines: Lines;
  /** The length of a unit of those lines at an end. */
  stretchAt(end: number): number;
  /** Turns derivatives along them into physical ones. */
  toPhysical(plane: Float64Array): void;
}

function refuse(cause: string): never {
  throw new SharpwaveError('INCOMPATIBLE', `kernelBased: stretching: 'mapped' ${cause}. Use stretching: 'direct'.`);
}

/** Nothing, if the points are even already. */
export function mappingOf(lines: GridLines): Mapping | undefined {
  const { positions, stride, segments, isPeriodic, ends } = lines;
  if (lines.spacing !== undefined) return undefined;
  if (ends.some(({ place }) => place === 'embedded')) refuse('cannot take an embedded boundary');
  if (ends.some(({ condition }) => typeof condition === 'object' && condition.derivatives))
    refuse('cannot use the derivatives of a boundary condition');

  const count = positions.length;
  const size = isPeriodic ? 5 : Math.min(5, count);
  // Fourth-order differences, (3.29), shifted inward at the ends.
  const stretchOf = (place: number): number => {
    const centred = Math.round(place) - 2;
    const first = isPeriodic ? centred : Math.max(0, Math.min(centred, count - size));
    const points = Array.from({ length: size }, (_, k) => first + k);
    const weights = derivativeWeights(points.map((point) => point - place))[1];
    const stretch = points.reduce((sum, point, k) => sum + weights[k] * (positionOf(lines, point) - positions[0]), 0);
    return stretch > 0 ? stretch : refuse('needs points that are spaced smoothly');
  };
  const gap = segments[0].ends[0] === positions[0] ? 0 : 0.5;
  const bounds = [-gap, count - 1 + gap] as const;
  const [stretches, atEnds] = [positions.map((_, point) => stretchOf(point)), bounds.map(stretchOf)];
  return {
    lines: {
      ...lines,
      positions: positions.map((_, point) => point),
      spacing: 1,
      segments: segments.map((segment) => ({ ...segment, ends: bounds })),
    },
    stretchAt: (end) => atEnds[end % 2],
    toPhysical(plane) {
      for (const { start } of segments) {
        for (let point = 0; point < count; point++) plane[start + point * stride] /= stretches[point];
      }
    },
  };
}
