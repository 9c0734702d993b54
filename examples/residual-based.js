// The laminar boundary layer on a plate. By Blasius, its skin friction times the root of the Reynolds number is 0.664.
import { createSimulation } from 'sharpwave';
import { flatPlate } from 'sharpwave/problems';

const reynolds = 1e5;
const sim = createSimulation(flatPlate({ cells: [40, 24], reynolds }));
await sim.run();

const { x, skinFriction } = sim.surface();
const middle = x.findIndex((position) => position > 0.5);
console.log(`Scaled skin friction: ${(skinFriction[middle] * Math.sqrt(reynolds * x[middle])).toFixed(3)}`);
