// The peak memory of Landau damping in 2+2 dimensions, in copies of f.
import { createSimulation } from 'sharpwave';
import { landauDamping2d } from 'sharpwave/problems';

import { printTable } from './timing.js';

const before = process.memoryUsage.rss();
const simulation = createSimulation(landauDamping2d());
await simulation.run({ until: 1, observers: [(running) => running.diagnostics()] });
const copies = (1024 * process.resourceUsage().maxRSS - before) / (8 * simulation.grid.size);
printTable(['', 'copies of f'], [[simulation.grid.description, copies.toFixed(2)]]);
