// What flows through an edge is the difference of the stream function between its ends, so the flows around a cell
// cancel. That keeps constants, and with them the maximum principle.
import { CallSite, notFinite } from '../../core/callbacks.js';
import { messageOf, SharpwaveError } from '../../core/errors.js';
import { createPoint } from '../../core/point.js';
import { brief } from '../../core/text.js';
import type { IncompressiblePhysics } from '../../equations/incompressible.js';
import { nextEdge } from '../../grids/triangles/triangulation.js';
import type { FaceSetting, FaceSolver } from './face-physics.js';

/** The slope of the flux is checked only across jumps that rounding does not blur, and to this share of its bound. */
const SLOPE_SLACK = 1e-6;

function checkedFlux({ flux }: IncompressiblePhysics, u: number): number {
  let value: unknown;
  try {
    value = flux(u);
  } catch (error) {
    throw new SharpwaveError('CALLBACK_FAILED', `The flux of u = ${brief(u)} threw: ${messageOf(error)}`, {
      cause: error,
    });
  }
  if (typeof value === 'number' && Number.isFinite(value)) return value;
  throw new SharpwaveError('INVALID_DATA', notFinite(`The flux of u = ${brief(u)}`, value));
}

/** Upwinding, which is Godunov's flux as long as the user's does not decrease. */
function upwindFlux(physics: IncompressiblePhysics, upwind: number, downwind: number): number {
  const carried = checkedFlux(physics, upwind);
  const jump = downwind - upwind;
  const { maxSlope } = physics;
  if (Math.abs(jump) <= SLOPE_SLACK * (Math.abs(upwind) + Math.abs(carried) / maxSlope)) return carried;
  const slope = (checkedFlux(physics, downwind) - carried) / jump;
  if (Math.abs(jump) < 1e-300 || (slope >= -SLOPE_SLACK * maxSlope && slope <= (1 + SLOPE_SLACK) * maxSlope))
    return carried;
  const cause = `The flux has a slope of ${brief(slope)} between u = ${brief(upwind)} and ${brief(downwind)}`;
  const remedy = slope > 0 ? 'Raise maxSlope.' : 'It may not decrease; use conservationLaw for one that does.';
  throw new SharpwaveError('INVALID_DATA', `${cause}. ${remedy}`);
}

export function streamSolver({ faces, table, openness }: FaceSetting, physics: IncompressiblePhysics): FaceSolver {
  const { count, stride, rule, edges, lengths } = faces;
  const { x, y, corners } = faces.mesh.triangulation;
  const { offsets } = table;
  const [psi, site, node] = [new Float64Array(x.length), new CallSite('The stream function', 2), createPoint()];
  let known = NaN;
  const moveTo = (time: number): void => {
    known = NaN;
    for (let index = 0; index < psi.length; index++) {
      node.x = x[index];
      node.y = y[index];
      let value: unknown;
      try {
        value = physics.streamFunction(node, time);
      } catch (error) {
        throw site.threw(error, node, time);
      }
      if (typeof value !== 'number' || !Number.isFinite(value))
        throw site.invalid(notFinite('the result', value), node, time);
      psi[index] = value;
    }
    known = time;
  };
  return (traces, time, fluxes) => {
    if (time !== known) moveTo(time);
    let fastest = 0;
    for (let face = 0; face < count; face++) {
      const flow = openness[face] * (psi[corners[nextEdge(edges[face])]] - psi[corners[edges[face]]]);
      const side = flow > 0 ? 0 : 1;
      let carried = 0;
      for (let point = 0; point < rule.length; point++) {
        const upwind = traces[offsets[(2 * point + side) * stride + face]];
        carried +=
          rule[point].weight * upwindFlux(physics, upwind, traces[offsets[(2 * point + 1 - side) * stride + face]]);
      }
      fluxes[face] = flow * carried;
      fluxes[stride + face] = Math.abs(flow) * physics.maxSlope;
      fastest = Math.max(fastest, fluxes[stride + face] / lengths[face]);
    }
    return fastest;
  };
}
