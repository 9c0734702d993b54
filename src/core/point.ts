import { brief } from './text.js';

export const AXIS_NAMES = ['x', 'y', 'z'] as const;
/** Phase space has `v` over a line, and `vx` and `vy` over a plane. */
export const VELOCITY_NAMES = ['v', 'vx', 'vy'] as const;
export const COORDINATE_NAMES = [...AXIS_NAMES, ...VELOCITY_NAMES] as const;
export type AxisName = (typeof COORDINATE_NAMES)[number];

/** A position. Axes that the grid lacks read as zero. Callbacks get the same object again and must not keep it. */
export type Point = Readonly<Record<AxisName, number>>;
export type MutablePoint = Record<AxisName, number>;

/** The axes of a grid, or the number of them where all are in space. */
export type AxesOfPoint = number | readonly { readonly name: AxisName }[];

export function createPoint(): MutablePoint {
  return { x: 0, y: 0, z: 0, v: 0, vx: 0, vy: 0 };
}

export function isVelocity({ name }: { readonly name: string }): boolean {
  return name.startsWith('v');
}

export function describePoint(point: Point, axes: AxesOfPoint): string {
  const names = typeof axes === 'number' ? AXIS_NAMES.slice(0, axes) : axes.map(({ name }) => name);
  return names.map((name) => `${name} = ${brief(point[name])}`).join(', ');
}
