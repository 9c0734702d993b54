import { createSimulation, maximumPrinciple } from 'sharpwave';
import { meshBurgers, meshCone, meshSine, meshSpot, waterFlood } from 'sharpwave/problems';

import { atMost, plusOrMinus, withinFactor } from '../checks.js';
import { solve } from '../runs.js';

/** Each with the largest speed that sets its step. */
const PROBLEMS = {
  spot: [meshSpot, 1],
  sine: [meshSine, 1],
  Burgers: [meshBurgers, Math.SQRT2],
  cone: [meshCone, Math.SQRT1_2],
};

function atCentroids(grid, formula, time) {
  const y = grid.coordinates('y');
  return grid.coordinates('x').map((x, cell) => formula({ x, y: y[cell] }, time));
}

/** From values at the centroids, with the step of section 3.3. */
function published({ problem: name, limiter, until, rows = 22 }) {
  const [entry, speed] = PROBLEMS[name];
  const problem = entry({ cells: rows });
  const initial = { u: atCentroids(problem.grid, problem.initial, 0) };
  const scheme = maximumPrinciple({ ...problem.scheme?.options, limiter });
  return { ...problem, initial, scheme, until, dt: 1 / (12 * Math.sqrt(3) * rows * speed) };
}

async function extrema(inputs) {
  const u = (await solve(published(inputs))).field('u');
  return { max: Math.max(...u), min: Math.min(...u) };
}

export default {
  source: 'Liu (1991)',
  citation:
    'X.-D. Liu, A maximum principle satisfying modification of triangle based adaptive stencils for the solution of ' +
    'hyperbolic conservation laws, UCLA CAM Report 91-11, 1991. The scheme is ' +
    '`maximumPrinciple()`. The paper has no tables, so the numbers are those of an independent implementation unless stated.',
  tables: [
    {
      title: 'Extrema',
      setup:
        'On 22 rows of 44 equilateral triangles. The mesh and the step are inferred; the limiter `original` is inferred too.',
      inputs: ['problem', 'limiter', 'until'],
      outputs: ['max', 'min'],
      check: plusOrMinus(0.02),
      rows: [
        ['spot', 'original', 0.24, '1.079', '0.279'],
        ['spot', 'bounded', 0.24, '1.000', '0.524'],
        ['sine', 'bounded', 0.72, '0.9225', '-0.9225'],
        ['Burgers', 'original', 0.24, '1.160', '-1.160'],
        ['Burgers', 'bounded', 0.24, '0.9315', '-0.9315'],
        ['Burgers', 'bounded', 1, '0.613', '-0.612'],
        ['cone', 'bounded', 1, '0.721', '0'],
        [
          ...['spot, as printed', 'bounded', 0.24, '1.0', '0.3333'],
          { unreproducible: "The paper's own minimum. The independent implementation gets 0.524 in its place." },
        ],
      ],
      run: extrema,
    },
    {
      title: 'Convergence',
      setup: 'The sine at t = 0.25: the mean absolute error at the centroids.',
      inputs: ['rows'],
      outputs: ['l1'],
      check: withinFactor(1.2),
      rows: [
        [12, '4.41e-2'],
        [24, '1.45e-2'],
        [48, '4.90e-3'],
        [96, '1.55e-3'],
      ],
      async run({ rows }) {
        const problem = published({ problem: 'sine', until: 0.25, rows });
        const exact = atCentroids(problem.grid, problem.exact, 0.25);
        return (
          (await solve(problem)).field('u').reduce((sum, u, cell) => sum + Math.abs(u - exact[cell]), 0) / exact.length
        );
      },
    },
    {
      title: 'Buckley-Leverett',
      setup:
        'At t = 15 on half a plane, with the cells at the well replaced by an inflow. For each quadrant: the water, which ' +
        'is exactly 0.075 π, and the area times the absolute error. The radius is that of a disc with the area of u > 0.2. ' +
        'The excess is the most by which any step leaves [0, 1].',
      inputs: ['rows'],
      outputs: ['water', 'radius', 'error', 'excess'],
      check: { water: plusOrMinus(1e-12), radius: plusOrMinus(0.02), error: withinFactor(1.5), excess: atMost() },
      rows: [[22, 0.075 * Math.PI, '0.720', '8.8e-3', '1e-12']],
      run({ rows }) {
        const problem = waterFlood({ cells: rows });
        const sim = createSimulation(problem);
        let excess = 0;
        while (sim.time < problem.until) {
          sim.step();
          for (const u of sim.field('u')) excess = Math.max(excess, -u, u - 1);
        }
        const [u, exact] = [sim.field('u'), atCentroids(sim.grid, problem.exact, 15)];
        const perQuadrant = (term) => sim.grid.volumes().reduce((sum, area, cell) => sum + area * term(cell), 0) / 2;
        const radius = Math.sqrt((4 / Math.PI) * perQuadrant((cell) => Number(u[cell] > 0.2)));
        return {
          water: sim.totals().u / 2,
          radius,
          error: perQuadrant((cell) => Math.abs(u[cell] - exact[cell])),
          excess,
        };
      },
    },
  ],
};
