// Fills the face loop's fluxes for each kind of law. A user's functions are evaluated here, at the Gauss points.
import type { TraceTable } from '../../boundaries/outer-states.js';
import { ListSite } from '../../core/callbacks.js';
import { createPoint } from '../../core/point.js';
import type { Model, UserLaw } from '../../equations/equation.js';
import type { MeshFaces } from '../../grids/triangles/faces.js';
import type { FaceLoop } from '../../kernels/face-loop-plan.js';
import type { RiemannSolver } from '../../kernels/tvd-options.js';
import { LawCalls } from '../shock-capturing/law-calls.js';
import { scalarSolver } from '../shock-capturing/scalar-riemann.js';
import { exactGasSolver } from './gas-faces.js';
import { streamSolver } from './stream-flux.js';

/** As {@link FaceLoop.solve}. */
export type FaceSolver = (traces: Float64Array, time: number, fluxes: Float64Array, globalSpeed: number) => number;

export interface FaceSetting {
  readonly model: Model;
  readonly faces: MeshFaces;
  readonly table: TraceTable;
  readonly openness: Float64Array;
  readonly loop: FaceLoop;
}

export const VELOCITY_NAMES = ['velocityX', 'velocityY'];

function advectionSolver({ faces, loop }: FaceSetting, given: readonly number[] | Model['velocityField']): FaceSolver {
  const { count, stride, rule, normalX, normalY } = faces;
  const across = new Float64Array(rule.length * stride);
  const velocity = Float64Array.from(typeof given === 'object' ? given : [0, 0]);
  const [site, place] = [new ListSite('The velocity', 2, VELOCITY_NAMES), createPoint()];
  let known: number | undefined;
  return (traces, time, fluxes, globalSpeed) => {
    if (known === undefined || (typeof given === 'function' && known !== time)) {
      known = undefined;
      for (let point = 0; point < rule.length; point++) {
        for (let face = 0; face < count; face++) {
          if (typeof given === 'function') site.read(given, faces.locate(face, point, place), time, velocity);
          across[point * stride + face] = velocity[0] * normalX[face] + velocity[1] * normalY[face];
        }
      }
      known = time;
    }
    return loop.solve(traces, across, fluxes, globalSpeed);
  };
}

/** A scalar may be upwinded. A system gets the Lax-Friedrichs flux, which is all that a bound on its speeds allows. */
function userSolver({ model, faces, table, openness }: FaceSetting, law: UserLaw, solver: RiemannSolver): FaceSolver {
  const { count, stride, rule, normalX, normalY, lengths } = faces;
  const { offsets, planeLength } = table;
  const fields = model.fields.length;
  const calls = new LawCalls(law, model.fields, 2);
  const normal = (calls.normal = new Float64Array(2));
  const upwind = scalarSolver(calls, solver);
  const passesWalls = model.fields.map((_, field) => model.vectors.some((vector) => vector.includes(field)));
  const [both, sums] = [new Float64Array(fields), new Float64Array(fields)];
  return (traces, time, fluxes, globalSpeed) => {
    let fastest = 0;
    calls.time = time;
    for (let face = 0; face < count; face++) {
      normal[0] = normalX[face];
      normal[1] = normalY[face];
      let faceSpeed = 0;
      for (let point = 0; point < rule.length; point++) {
        faces.locate(face, point, calls.point);
        const behind = offsets[2 * point * stride + face];
        const ahead = offsets[(2 * point + 1) * stride + face];
        let speed = globalSpeed;
        for (let side = 0; side < 2; side++) {
          const at = side === 0 ? behind : ahead;
          for (let field = 0; field < fields; field++) calls.u[field] = traces[field * planeLength + at];
          speed = Math.max(speed, calls.maxSpeed(0));
          if (upwind) continue;
          const flux = calls.flux(0);
          for (let field = 0; field < fields; field++) both[field] = (side === 0 ? 0 : both[field]) + flux[field];
        }
        for (let field = 0; field < fields; field++) {
          const jump = traces[field * planeLength + ahead] - traces[field * planeLength + behind];
          const flux = upwind ? upwind(0, traces[behind], traces[ahead]) : 0.5 * (both[field] - speed * jump);
          sums[field] = (point === 0 ? 0 : sums[field]) + rule[point].weight * flux;
        }
        faceSpeed = Math.max(faceSpeed, speed);
      }
      for (let field = 0; field < fields; field++) {
        fluxes[field * stride + face] = sums[field] * lengths[face] * (passesWalls[field] ? 1 : openness[face]);
      }
      fluxes[fields * stride + face] = faceSpeed * lengths[face];
      fastest = Math.max(fastest, faceSpeed);
    }
    return fastest;
  };
}

export function faceSolverFor(setting: FaceSetting, flux: RiemannSolver): FaceSolver {
  const { userLaw, velocityField, physics } = setting.model;
  if (physics.law === 'incompressible') return streamSolver(setting, physics);
  if (physics.law === 'euler' && flux === 'godunov') return exactGasSolver(setting, physics.gamma);
  if (userLaw) return userSolver(setting, userLaw, flux);
  if (physics.law === 'advection') return advectionSolver(setting, physics.velocity);
  if (velocityField) return advectionSolver(setting, velocityField);
  return (traces, _time, fluxes, globalSpeed) => setting.loop.solve(traces, undefined, fluxes, globalSpeed);
}
