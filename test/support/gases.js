import { bgk, grid } from 'sharpwave';

/** The unit interval or square, with a velocity box about zero. */
export function phaseBox(cells, velocities, fastest = 6) {
  const [x, y] = cells.map((count) => ({ from: 0, to: 1, cells: count }));
  const [v, vy] = velocities.map((count) => ({ from: -fastest, to: fastest, cells: count }));
  return grid(y ? { x, y, vx: v, vy } : { x, v });
}

/** Two states of density, velocity and temperature that meet at x = 1/2, and again across the periodic ends. */
export function gasTube(left, right, knudsen, phaseSpace) {
  return {
    equation: bgk({ knudsen }),
    grid: phaseSpace,
    initial({ x }) {
      const [density, velocityX, temperature] = x < 0.5 ? left : right;
      return { density, velocityX, temperature };
    },
    boundary: 'periodic',
  };
}

export const maxwellianAt = (v, density, velocity, variance) =>
  (density * Math.exp(-((v - velocity) ** 2) / (2 * variance))) / Math.sqrt(2 * Math.PI * variance);
