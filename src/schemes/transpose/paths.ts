// The lines along an axis as paths. A specular wall joins a line to that of the opposite velocity.
import type { Lattice } from '../../kernels/shift-plan.js';
import { forEachStart, offsetOf } from '../../kernels/shift-plan.js';
import type { Leg } from '../../kernels/transpose-plan.js';
import type { MovingAxis } from '../semi-lagrangian/transport.js';

/** Where a path meets a side. */
export interface PathEnd {
  /** 0 at the low end of the axis. */
  readonly side: number;
  /** Of the first point of the line. */
  readonly index: readonly number[];
  /** Of the point nearest to the side, and the step inward from it. */
  readonly offset: number;
  readonly inward: number;
}

export interface Paths {
  readonly legs: readonly Leg[];
  readonly speedOfPath: Uint32Array;
  /** The start and the finish of each path, unless the paths are closed loops. */
  readonly ends: readonly (readonly [PathEnd, PathEnd])[] | undefined;
}

export function pathsAlong({ axis, ends, speedStrides, mirrorAxis = axis }: MovingAxis, lattice: Lattice): Paths {
  const { counts, strides } = lattice;
  const [isWallBelow, isWallAbove] = ends.map((end) => end === 'mirror');
  const endOf = (index: readonly number[], side: number): PathEnd => ({
    side,
    index,
    offset: offsetOf(index, strides) + side * (counts[axis] - 1) * strides[axis],
    inward: (1 - 2 * side) * strides[axis],
  });
  const entries: PathEnd[][] = [];
  const speeds: number[] = [];
  forEachStart(lattice, [axis], (reused) => {
    const index = [...reused];
    const image = index.with(mirrorAxis, counts[mirrorAxis] - 1 - index[mirrorAxis]);
    if ((isWallBelow || isWallAbove) && index[mirrorAxis] < image[mirrorAxis]) return;
    const [own, mirrored] = [endOf(index, 0), endOf(image, 1)];
    entries.push(isWallAbove ? [own, mirrored] : isWallBelow ? [mirrored, own] : [own]);
    speeds.push(offsetOf(index, speedStrides));
  });
  const isLoop = ends[0] === 'periodic' || (isWallBelow && isWallAbove);
  return {
    legs: entries[0].map(({ inward }, leg) => ({
      starts: Uint32Array.from(entries, (path) => path[leg].offset),
      stride: inward,
    })),
    speedOfPath: Uint32Array.from(speeds),
    ends: isLoop ? undefined : entries.map(([first, last = first]) => [first, endOf(last.index, 1 - last.side)]),
  };
}
