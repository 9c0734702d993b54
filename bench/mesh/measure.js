// Reads one mesh, and steps a gas on it in turn with one on a grid. The process is fresh, so its memory is the mesh's.
import { createSimulation, euler, readMesh } from 'sharpwave';
import { isentropicVortex } from 'sharpwave/problems';

import { bestTimes } from '../timing.js';

const STAGES = 3;

const onGrid = createSimulation(isentropicVortex({ cells: 256 }), { threads: 1 });
onGrid.step();
const [before, start] = [process.memoryUsage.rss(), performance.now()];
const grid = await readMesh(process.argv[2]);
const loaded = performance.now();
// Nowhere constant, so that every cell weighs all of its stencils.
const initial = ({ x, y }) => ({ density: 2 + Math.sin(9 * x * y), velocityX: 0.3, pressure: x < y ? 2 : 1 + x });
const sim = createSimulation({ equation: euler(), grid, initial, boundary: 'wall' }, { threads: 1 });
const ready = performance.now();
const [step, gridStep] = bestTimes([() => sim.step(), () => onGrid.step()], 6);
process.send({
  triangles: grid.size,
  read: (1e6 * (loaded - start)) / grid.size,
  setUp: (1e6 * (ready - loaded)) / grid.size,
  stage: (1e9 * step) / STAGES / grid.size,
  gridStage: (1e9 * gridStep) / STAGES / onGrid.grid.size,
  bytes: (1024 * process.resourceUsage().maxRSS - before) / grid.size,
});
