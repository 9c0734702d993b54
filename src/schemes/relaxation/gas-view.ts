import { createPoint } from '../../core/point.js';
import { vectorNames } from '../../equations/kinetic.js';
import { offsetOfPoint } from '../../grids/layout.js';
import type { State } from '../../grids/state.js';
import { GAS_PLANES } from '../../kernels/collision-plan.js';
import type { SpaceView } from '../scheme.js';
import { PhaseMoments } from '../semi-lagrangian/phase-moments.js';
import type { GasSystem } from './gas-system.js';

/** What is integrated against f, as a function of the velocity relative to the gas. */
const CENTRAL_MOMENTS: Readonly<Record<string, (x: number, y: number) => number>> = {
  heatFluxX: (x, y) => 0.5 * x * (x * x + y * y),
  heatFluxY: (x, y) => 0.5 * y * (x * x + y * y),
  shearStress: (x, y) => x * y,
};

export function gasView(system: GasSystem, present: () => State): SpaceView {
  const { domain, physics } = system;
  const { grid, lattice, layout } = domain;
  const { size, dimensions } = grid.space;
  const moments = new PhaseMoments(domain);

  function centralMoment(weightOf: (x: number, y: number) => number): Float64Array {
    const { values } = present();
    const [, velocityX, velocityY] = system.measure(present());
    const volume = grid.axes.slice(dimensions).reduce((product, { spacing }) => product * spacing, 1);
    const offsets = new Uint32Array(size).map((_, index) => offsetOfPoint(layout, index));
    const [sums, point] = [new Float64Array(size), createPoint()];
    for (let velocity = 0; velocity < grid.size / size; velocity++) {
      const { v, vx, vy } = grid.locate(velocity * size, point);
      const first = velocity * lattice.strides[dimensions];
      for (let index = 0; index < size; index++) {
        const weight = weightOf((dimensions === 1 ? v : vx) - velocityX[index], vy - velocityY[index]);
        sums[index] += volume * weight * values[first + offsets[index]];
      }
    }
    return sums;
  }

  return {
    fields: [
      'density',
      ...vectorNames('velocity', dimensions),
      'temperature',
      'pressure',
      ...vectorNames('heatFlux', dimensions),
      ...(dimensions === 2 ? ['shearStress'] : []),
    ],
    field(name) {
      if (name in CENTRAL_MOMENTS) return centralMoment(CENTRAL_MOMENTS[name]);
      const planes = system.measure(present());
      if (name !== 'pressure') return planes[GAS_PLANES.findIndex((plane) => plane === name)].slice();
      const [density, , , temperature] = planes;
      return density.map((value, index) => physics.gasConstant * value * temperature[index]);
    },
    totals: () => moments.totals(present()),
    diagnostics: () => moments.norms(present()),
  };
}
