import * as sharpwave from 'sharpwave';
import { describe, expect, test } from 'vitest';

const { createSimulation, curvilinearGrid, grid, unsplitWeno } = sharpwave;

const axis = { from: 0, to: 1, cells: 16 };
const map = (s) => s + 0.05 * Math.sin(2 * Math.PI * s);
const GRIDS = {
  even: grid({ x: axis, y: axis }),
  stretched: grid({ x: { ...axis, map }, y: axis }),
  curvilinear: curvilinearGrid({ x: axis, y: axis, map: ({ x, y }) => [x + map(y) - y, y] }),
};
const gas = { density: 1, pressure: 1 };
const EQUATIONS = [
  [sharpwave.advection({ velocity: [1, 1] }), 1],
  [sharpwave.burgers(), 1],
  [sharpwave.euler(), gas],
  [sharpwave.navierStokes({ viscosity: 0.1 }), gas],
  [sharpwave.shallowWater(), { depth: 1 }],
  [sharpwave.hamiltonJacobi({ hamiltonian: ([p, q]) => p + q }), 1],
  [sharpwave.heat(), 1],
  [sharpwave.convectionDiffusion({ velocity: [1, 1] }), 1],
];

function refusalOf(problem) {
  try {
    createSimulation(problem).step();
    return undefined;
  } catch (error) {
    return error.message;
  }
}

describe.each(Object.keys(GRIDS))('on a grid that is %s, the schemes that an error suggests all run', (kind) => {
  test.each(EQUATIONS.map(([equation, state]) => [equation.name, equation, state]))('%s', (_, equation, state) => {
    const problem = { equation, grid: GRIDS[kind], initial: () => state, boundary: 'periodic', until: 1 };
    const [cause, remedy] = refusalOf({ ...problem, scheme: unsplitWeno() }).split('. ');
    expect(cause).toMatch(/cannot solve/);
    const names = remedy.match(/\w+(?=\(\))/g) ?? [];
    if (names.length === 0) expect(refusalOf(problem)).toBeDefined();
    const refusals = names.map((name) => [name, refusalOf({ ...problem, scheme: sharpwave[name]() })]);
    expect(refusals.filter(([, refusal]) => refusal !== undefined)).toEqual([]);
  });
});
