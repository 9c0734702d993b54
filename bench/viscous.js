// What the viscous terms add to a stage of fifth-order WENO, on one thread.
import { createSimulation, curvilinearGrid, euler, grid, navierStokes, weno } from 'sharpwave';

import { bestTimes, printTable } from './timing.js';

const axis = { from: 0, to: 1, cells: 256 };
const grids = {
  'even, fourth order': grid({ x: axis, y: axis }),
  'curvilinear, second order': curvilinearGrid({ x: axis, y: axis, map: ({ x, y }) => [x + 0.2 * y, y] }),
};
const initial = ({ y }) => ({ density: 1, velocityX: Math.sin(2 * Math.PI * y), pressure: 1 });

const rows = Object.entries(grids).map(([name, mesh]) => {
  const steps = [euler(), navierStokes({ viscosity: 1e-4 })].map((equation) => {
    const problem = { equation, grid: mesh, initial, boundary: 'periodic', scheme: weno() };
    const sim = createSimulation(problem, { threads: 1 });
    return () => sim.step();
  });
  const [inviscid, viscous] = bestTimes(steps, 30).map((seconds) => (1e9 * seconds) / (3 * mesh.size));
  return [name, inviscid.toFixed(1), viscous.toFixed(1), (viscous / inviscid).toFixed(2)];
});
printTable(['256 x 256 cells, ns a cell and stage', 'euler', 'navierStokes', 'ratio'], rows);
