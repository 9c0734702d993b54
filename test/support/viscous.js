// Exact solutions of the Navier-Stokes equations, for a gas constant of 1 and gamma = 1.4.
import { adiabaticWall, isothermalWall, navierStokes } from 'sharpwave';

const HEAT_CAPACITY = 3.5;

/** Between a wall at rest at y = 0, adiabatic or at temperature 1, and a sliding one at y = 1 and temperature 1. */
export function couette({ isAdiabatic, speed = 1, prandtl = 0.72 }) {
  const heating = (prandtl * speed * speed) / (2 * HEAT_CAPACITY);
  return {
    temperature: (y) => 1 + heating * (isAdiabatic ? 1 - y * y : y * (1 - y)),
    problem: {
      equation: navierStokes({ viscosity: 0.2, prandtl }),
      initial: () => ({ density: 1, pressure: 1 }),
      boundary: {
        x: 'periodic',
        yMin: isAdiabatic ? adiabaticWall() : isothermalWall({ temperature: 1 }),
        yMax: isothermalWall({ temperature: 1, velocity: [speed, 0] }),
      },
    },
  };
}

/** Along the diagonal of a periodic unit box. It is so weak that its own heating is lost in rounding. */
export function shearWave({ dimensions, viscosity, amplitude = 1e-6 }) {
  const direction = dimensions === 2 ? [1, -1] : [1, 2, -3];
  const exact = ({ x, y, z = 0 }, time = 0) => {
    const decay = Math.exp(-viscosity * dimensions * 4 * Math.PI ** 2 * time);
    const speed = amplitude * decay * Math.sin(2 * Math.PI * (x + y + z));
    const velocity = direction.map((part, d) => [`velocity${'XYZ'[d]}`, part * speed]);
    return { density: 1, pressure: 1, ...Object.fromEntries(velocity) };
  };
  return { equation: navierStokes({ viscosity }), initial: exact, exact, boundary: 'periodic' };
}
