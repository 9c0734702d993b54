// Prints the longest array of doubles that any rank made while it set up, stepped, wrote and restored, in whole grids.
import { burgers, createSimulation, grid, recordHistory, recordProbes, vlasovPoisson, writeVtk } from 'sharpwave';
import { communicator } from 'sharpwave/mpi';

let longest = 0;
globalThis.Float64Array = new Proxy(Float64Array, {
  construct(target, args) {
    const array = new target(...args);
    // A view of a buffer, such as HDF5's heap, takes no memory of its own.
    if (!(args[0] instanceof ArrayBuffer)) longest = Math.max(longest, array.length);
    return array;
  },
});

const world = communicator();
const axis = (cells) => ({ from: -1, to: 1, cells });
const problems = [
  { equation: burgers(), grid: grid({ x: axis(600), y: axis(600) }) },
  { equation: vlasovPoisson(), grid: grid({ x: axis(32), y: axis(32), vx: axis(16), vy: axis(16) }) },
];
const shares = [];
for (const problem of problems) {
  longest = 0;
  const sim = createSimulation(
    { ...problem, initial: ({ x }) => 2 + x, boundary: 'periodic' },
    { communicator: world },
  );
  const observers = [
    recordHistory({ path: 'history.csv', overwrite: true }),
    recordProbes({
      path: 'probes.csv',
      points: [{ x: 0, y: 0, ...(sim.grid.dimensions === 4 && { vx: 0, vy: 0 }) }],
      overwrite: true,
    }),
  ];
  await sim.run({ until: 1e-4, observers });
  await sim.save('state.h5');
  await sim.restore('state.h5');
  await writeVtk(sim, 'state.pvti', { field: sim.spaceFields.length > 0 ? sim.spaceFields : undefined });
  shares.push(world.max(longest) / sim.wholeGrid.size);
}
if (world.rank === 0) console.log(JSON.stringify(shares));
