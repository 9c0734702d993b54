// Compiled, and never run, against the installed package. Each expected error is a name that the equation lacks.
import {
  bgk,
  conservationLaw,
  createSimulation,
  dirichlet,
  euler,
  farField,
  grid,
  piecewise,
  plot,
  recordProbes,
  recordVtk,
  weno,
  writeCsv,
} from 'sharpwave';
import { reconstruct } from 'sharpwave/operators';
import { sod } from 'sharpwave/problems';

const axis = { from: 0, to: 1, cells: 4 };
const still = { density: 1, pressure: 1 };
const gas = { equation: euler(), grid: grid({ x: axis }), initial: still, boundary: 'outflow' } as const;

const sim = createSimulation({
  ...gas,
  initial: ({ x }) => ({ ...still, velocityX: x }),
  boundary: { xMin: dirichlet(still), xMax: piecewise(({ y }) => (y > 0 ? 'wall' : farField(still))) },
  exact: () => still,
});
const series = recordVtk({ path: 'a.pvd', field: 'mach' });
await sim.run({ observers: [series, recordProbes({ path: 'a.csv', points: [{ x: 0 }], field: ['mach'] })] });
await plot({ one: sim, other: createSimulation(sod()) }, 'a.png', { field: ['mach', 'pressure'] });
reconstruct(sim.field('energy'), { scheme: weno() });

// @ts-expect-error
sim.sample('temperature', { x: 0 });
// @ts-expect-error
createSimulation(sod()).field('u');
// @ts-expect-error
createSimulation({ ...gas, initial: () => ({ rho: 1 }) });
// @ts-expect-error
createSimulation({ ...gas, initial: { density: 1, presure: 1 } });
// @ts-expect-error
createSimulation({ ...gas, exact: () => ({ u: 1 }) });
// @ts-expect-error
createSimulation({ ...gas, boundary: dirichlet({ depth: 1 }) });
// @ts-expect-error
createSimulation({ ...gas, boundary: farField({ density: 1, presure: 1 }) });
// @ts-expect-error
await plot(sim, 'a.png', { field: 'phi' });
// @ts-expect-error
await writeCsv(sim, 'a.csv', { field: ['density', 'rho'] });
// @ts-expect-error
await sim.run({ observers: [recordVtk({ path: 'a.pvd', field: 'rho' })] });

const law = { flux: (u: readonly number[]) => [u[1], u[0]], maxSpeed: () => 1 };
const own = createSimulation({ ...gas, equation: conservationLaw({ fields: ['p', 'v'], ...law }), initial: { p: 1 } });
own.field('v');
// @ts-expect-error
own.field('density');
// @ts-expect-error
conservationLaw({ fields: ['p', 'v'], vectors: [['w']], ...law });

const rarefied = createSimulation({ ...gas, equation: bgk({ knudsen: 1 }), grid: grid({ x: axis, v: axis }) });
rarefied.field('heatFluxX');
// @ts-expect-error
rarefied.field('mach');
