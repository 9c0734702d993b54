// Mistakes that a script may make on one rank. Rank 0 prints what each gave it. The last one is named, and is fatal.
import * as sw from 'sharpwave';
import { communicator } from 'sharpwave/mpi';
import { sod } from 'sharpwave/problems';

const world = communicator();
const isLast = world.rank === world.size - 1;
const create = (changes) => sw.createSimulation({ ...sod({ cells: 40 }), ...changes }, { communicator: world });
const fail = () => {
  throw new Error('only here');
};

const mistakes = {
  initial: () => create({ initial: ({ x }) => ({ density: x > 0.9 ? -1 : 1, pressure: 1 }) }),
  observer: () => create().run({ observers: [() => isLast && fail()] }),
  abort: () => create().run({ signal: isLast ? AbortSignal.abort() : undefined }),
  breakdown: () => create({ source: (_, { x }) => [0, 0, x > 0.9 ? -1e30 : 0] }).run(),
  thinBlocks: () => create(sod({ cells: 5 })),
  scheme: () => create({ scheme: sw.enoPade() }),
  plot: () => sw.plot(create(), 'sod.png'),
  csv: () => sw.writeCsv(create(), 'sod.csv'),
  missingSnapshot: () => create().restore('nothing.h5'),
};
const found = { reductions: [world.min(world.rank), world.max(world.rank), world.sum(isLast ? [-1e100] : [1e100, 1])] };
for (const [name, mistake] of Object.entries(mistakes)) {
  await (async () => mistake())().catch((error) => (found[name] = `${error.name} ${error.code}: ${error.message}`));
}
if (world.rank === 0) console.log(JSON.stringify(found));

const sim = create();
const fatal = { uncaught: fail, exit: () => process.exit(0), 'out of step': () => sim.totals() }[process.argv[2]];
if (isLast) fatal();
await sim.run();
