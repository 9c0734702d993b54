// What a side prescribes on the boundary itself, for a transport that reads no ghosts.
import type { Side } from '../../boundaries/sides.js';
import { CallSite } from '../../core/callbacks.js';
import { createPoint } from '../../core/point.js';
import { readState } from '../../equations/point-reader.js';
import type { ShiftDomain } from './domain.js';
import type { SideData } from './transport.js';
import type { VectorReader } from './vector-reader.js';
import { vectorReader } from './vector-reader.js';

function velocityOf({ context, grid }: ShiftDomain): VectorReader | undefined {
  const { physics, velocityField } = context.model;
  if (velocityField) return vectorReader('The velocity', velocityField, grid);
  const velocity = physics.law === 'advection' ? Float64Array.from(physics.velocity) : undefined;
  return velocity && (() => velocity);
}

export function sideData(domain: ShiftDomain, { name, axis, outward, condition }: Side): SideData | undefined {
  if (typeof condition === 'string' || (condition.name !== 'dirichlet' && condition.name !== 'neumann'))
    return undefined;
  const { axes } = domain.grid;
  const given = condition.name === 'dirichlet' ? condition.state : condition.slope;
  const dataAt = typeof given === 'function' ? given : () => given;
  const site = new CallSite(`The ${condition.name} data of ${name}`, axes);
  const velocityAt = axes.length > 1 && typeof given === 'function' ? velocityOf(domain) : undefined;
  const [point, datum] = [createPoint(), new Float64Array(1)];
  return {
    isSlope: condition.name === 'neumann',
    isConstant: typeof given !== 'function',
    at(index, time, clocks) {
      domain.locate(index, point)[axes[axis].name] = outward < 0 ? axes[axis].from : axes[axis].to;
      if (velocityAt && clocks) {
        // Within a split step the other axes have moved for other times. The data as they stand would be first order.
        const velocity = velocityAt(point, time);
        for (let d = 0; d < axes.length; d++) if (d !== axis) point[axes[d].name] += velocity[d] * (time - clocks[d]);
      }
      readState(domain.context.model, site, dataAt, point, time, datum);
      return datum[0];
    },
  };
}
