export type Vector3 = readonly [number, number, number];

export const AXES3 = [0, 1, 2] as const;

export const vector3 = (component: (axis: number) => number): Vector3 => [component(0), component(1), component(2)];

export const dot3 = (a: Vector3, b: Vector3): number => a[0] * b[0] + a[1] * b[1] + a[2] * b[2];

export const length3 = (a: Vector3): number => Math.sqrt(dot3(a, a));

export const cross3 = (a: Vector3, b: Vector3): Vector3 => [
  a[1] * b[2] - a[2] * b[1],
  a[2] * b[0] - a[0] * b[2],
  a[0] * b[1] - a[1] * b[0],
];
