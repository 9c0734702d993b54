import { ListSite } from '../../core/callbacks.js';
import { createPoint } from '../../core/point.js';
import { offsetOfPoint } from '../../grids/layout.js';
import type { Source } from '../scheme.js';
import type { ShiftDomain } from './domain.js';
import type { Flow } from './split-integrator.js';

/** A user's source as one more flow: a classical Runge-Kutta step at each point. */
export function sourceFlow(source: Source, { grid, layout, context }: ShiftDomain): Flow {
  const site = new ListSite('The source', grid.axes, context.model.fields);
  const [point, u, rate] = [createPoint(), [0], new Float64Array(1)];

  function rateAt(value: number, time: number): number {
    u[0] = value;
    site.readAt(source, u, point, time, rate);
    return rate[0];
  }

  return {
    advance({ input, output, duration }, _, time) {
      for (let index = 0; index < grid.size; index++) {
        grid.locate(index, point);
        const at = offsetOfPoint(layout, index);
        const k1 = rateAt(input[at], time);
        const k2 = rateAt(input[at] + (duration / 2) * k1, time);
        const k3 = rateAt(input[at] + (duration / 2) * k2, time);
        const k4 = rateAt(input[at] + duration * k3, time);
        output[at] = input[at] + (duration / 6) * (k1 + 2 * (k2 + k3) + k4);
      }
      return 0;
    },
  };
}
