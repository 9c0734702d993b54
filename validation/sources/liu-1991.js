import { advection, createSimulation, maximumPrinciple, sspRk1 } from 'sharpwave';
import { meshBurgers, meshCone, meshSine, meshSpot, waterFlood } from 'sharpwave/problems';

import { atMost, plusOrMinus, withinFactor } from '../checks.js';
import { greatest, least, solve } from '../runs.js';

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

function invariants({ problem: name, data }) {
  const problem = published({ problem: name, until: 1 });
  const noise = { u: problem.grid.volumes().map((_, cell) => Math.sin(cell * cell)) };
  const sim = createSimulation(data === 'random' ? { ...problem, initial: noise } : problem);
  const [low, high, mass] = [least(sim.field('u')), greatest(sim.field('u')), sim.totals().u];
  let [excess, drift] = [0, 0];
  while (sim.steps < 100) {
    sim.step();
    excess = Math.max(excess, greatest(sim.field('u')) - high, low - least(sim.field('u')));
    drift = Math.max(drift, Math.abs(sim.totals().u - mass));
  }
  return { excess, drift };
}

/** A flow out of a cell through one edge alone takes from it, in a forward Euler step, its value on that edge. */
function edgeValues({ limiter }) {
  const problem = published({ problem: 'spot', limiter });
  const { grid, initial, dt } = problem;
  const cell = 10 * 44 + 21;
  const [x, y, corners] = [grid.nodes('x'), grid.nodes('y'), grid.triangles().subarray(3 * cell)];
  const [smallest, middle, largest] = [0, 1, 2]
    .map((edge) => {
      const [from, to] = [corners[edge], corners[(edge + 1) % 3]];
      const isOnEdge = (point) => Math.hypot(2 * point.x - x[from] - x[to], 2 * point.y - y[from] - y[to]) < 1e-9;
      // Along the normal, and of a size that makes its flow through the edge 1 / 100.
      const outwards = [y[to] - y[from], x[from] - x[to]];
      const scale = 0.01 / (outwards[0] ** 2 + outwards[1] ** 2);
      const equation = advection({ velocity: (point) => outwards.map((part) => (isOnEdge(point) ? scale * part : 0)) });
      const sim = createSimulation({ ...problem, equation, stepper: sspRk1(), exact: undefined, until: 1 });
      sim.step();
      return ((initial.u[cell] - sim.field('u')[cell]) * grid.volumes()[cell]) / (0.01 * dt);
    })
    .sort((a, b) => a - b);
  return { smallest, middle, largest };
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
      title: 'Bounds and mass',
      setup:
        'Over 100 steps on the periodic mesh: the most by which any step leaves the initial range, and the largest ' +
        'change of the total. The numbers are bounds.',
      inputs: ['problem', 'data'],
      outputs: ['excess', 'drift'],
      check: atMost(),
      rows: [
        ['spot', 'its own', '1e-12', '1e-12'],
        ['sine', 'random', '1e-12', '1e-12'],
        ['Burgers', 'its own', '1e-12', '1e-12'],
        ['Burgers', 'random', '1e-12', '1e-12'],
      ],
      run: invariants,
    },
    {
      title: 'The counter-example',
      setup: 'The values on the edges of triangle 21 of row 10, counted from 0, in the data of the spot.',
      inputs: ['limiter'],
      outputs: ['smallest', 'middle', 'largest'],
      check: plusOrMinus(1e-12),
      rows: [
        ['original', 0.75, 1, 1.25],
        ['bounded', 1, 1, 1],
      ],
      run: edgeValues,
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
