import { adiabaticWall, euler, isothermalWall, navierStokes } from 'sharpwave';
import { expect, test } from 'vitest';

import { viscosityAt } from '../../dist/equations/navier-stokes.js';

const air = { reference: 1.716e-5, temperature: 273.15, sutherland: 110.4 };

function ghostOf(wall, state, normal) {
  const model = navierStokes({ viscosity: 1, gasConstant: 2 }).bind(2);
  const u = new Float64Array(4);
  model.toConserved(state, u);
  return wall.bind(model)(u, { x: 0, y: 0 }, 0, normal);
}

test("Sutherland's law gives the tabulated viscosity of air", () => {
  const { transport } = navierStokes({ viscosity: air }).bind(1);
  expect(viscosityAt(transport, 300) / 1.846e-5).toBeCloseTo(1, 3);
});

test('a sliding wall has its own velocity and temperature between cell and ghost', () => {
  const state = { density: 1, velocityX: 1, velocityY: 0.5, pressure: 8 };
  const ghost = ghostOf(isothermalWall({ temperature: 2, velocity: [3, 7] }), state, [0, -1]);
  expect(ghost).toMatchObject({ velocityX: 5, velocityY: -0.5 });
  expect(ghost.pressure / (2 * ghost.density)).toBeCloseTo(1, 12);
  expect(ghostOf(adiabaticWall(), state, [0, -1])).toMatchObject({ density: 1, velocityX: -1, velocityY: -0.5 });
});

test('bad options are refused', () => {
  expect(() => navierStokes({})).toThrow(/viscosity must be a positive number/);
  expect(() => navierStokes({ viscosity: { ...air, suterland: 1 } })).toThrow(/sutherland/);
  expect(() => adiabaticWall().bind(euler().bind(1))).toThrow(/is for navierStokes/);
  expect(() => ghostOf(adiabaticWall({ velocity: [1] }), {}, [0, 1])).toThrow(/one for each axis/);
});
