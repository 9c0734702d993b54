// The peak memory of Landau damping in 2+2 dimensions, in copies of f.
import { createSimulation } from 'sharpwave';
import { landauDamping2d } from 'sharpwave/problems';

const before = process.memoryUsage.rss();
const simulation = createSimulation(landauDamping2d());
await simulation.run({ until: 1, observers: [(running) => running.diagnostics()] });
const copies = (1024 * process.resourceUsage().maxRSS - before) / (8 * simulation.grid.size);
console.log(`${simulation.grid.description}: ${copies.toFixed(2)} copies of f`);
