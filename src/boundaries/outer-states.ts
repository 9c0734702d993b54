// The states just outside a mesh, at each Gauss point of each face of its boundary.
import { CallSite } from '../core/callbacks.js';
import { SharpwaveError } from '../core/errors.js';
import type { Moment } from '../core/moment.js';
import type { Point } from '../core/point.js';
import { createPoint } from '../core/point.js';
import { show } from '../core/text.js';
import type { Model } from '../equations/equation.js';
import { readState } from '../equations/point-reader.js';
import type { State } from '../grids/state.js';
import type { MeshFaces } from '../grids/triangles/faces.js';
import { cellOfEdge } from '../grids/triangles/triangulation.js';
import { gaussPoints } from '../math/quadrature.js';
import type { Dirichlet, LocalCondition } from './conditions.js';
import { DirichletData } from './dirichlet-data.js';
import type { EdgeGroup } from './mesh-groups.js';
import type { Responsive } from './responsive.js';

/** Where the states on the two sides of the faces lie, in an array with a plane for each field. */
export interface TraceTable {
  readonly planeLength: number;
  /** For each Gauss point, a plane over the faces for the side that the normal leaves, and one for the other. */
  readonly offsets: Int32Array;
}

/** Turns the inner state `u` into the outer one, at a Gauss point of the patch's nth face. */
type Rule = (u: Float64Array, n: number, point: number, moment: Moment, state: State) => void;

const RESPONSES = ['farField', 'subsonicInflow', 'subsonicOutflow', 'boundaryFunction'];

export class OuterStates {
  /** For each face, 0 on a wall and otherwise 1. */
  readonly openness: Float64Array;
  readonly dependsOnTime: boolean;
  private readonly patches: { faces: Int32Array; rule: Rule }[];
  private readonly u: Float64Array;

  constructor(
    private readonly faces: MeshFaces,
    private readonly table: TraceTable,
    private readonly model: Model,
    patches: readonly EdgeGroup<LocalCondition>[],
    /** Above 1, a face's one point takes the mean of a prescribed state over so many Gauss points. */
    private readonly samples = 1,
  ) {
    this.u = new Float64Array(model.fields.length);
    this.openness = new Float64Array(faces.stride).fill(1);
    this.patches = patches.map(({ name, condition, edges }) => {
      const own = edges.map((edge) => faces.ofEdge[edge]);
      return { faces: own, rule: this.ruleFor(name, condition, own) };
    });
    this.dependsOnTime = patches.some(
      ({ condition }) =>
        typeof condition === 'object' && (condition.name !== 'dirichlet' || typeof condition.state === 'function'),
    );
  }

  fill(traces: Float64Array, moment: Moment, state: State): void {
    const { u } = this;
    const { offsets, planeLength } = this.table;
    const { stride, rule: points } = this.faces;
    for (const { faces, rule } of this.patches) {
      for (let n = 0; n < faces.length; n++) {
        for (let point = 0; point < points.length; point++) {
          const inner = offsets[2 * point * stride + faces[n]];
          const outer = offsets[(2 * point + 1) * stride + faces[n]];
          for (let field = 0; field < u.length; field++) u[field] = traces[field * planeLength + inner];
          rule(u, n, point, moment, state);
          for (let field = 0; field < u.length; field++) traces[field * planeLength + outer] = u[field];
        }
      }
    }
  }

  private ruleFor(name: string, condition: LocalCondition, own: Int32Array): Rule {
    // The cell's average: its value on the edge would extrapolate any wave that enters, which is unstable.
    if (condition === 'outflow')
      return (u, n, _point, _moment, state) => state.readPoint(cellOfEdge(this.faces.edges[own[n]]), u);
    if (condition === 'wall') return this.wall(name, own);
    const site = new CallSite(`The ${condition.name} state of ${name}`, 2);
    if (condition.name === 'dirichlet') return this.prescribed(condition, site, own);
    if (condition.name !== 'neumann' && RESPONSES.includes(condition.name)) return this.response(condition, site, own);
    const remedy = `Use 'wall', 'outflow', 'periodic', dirichlet, ${RESPONSES.join(', ')}.`;
    throw new SharpwaveError('INCOMPATIBLE', `boundary: ${condition.name} cannot hold on a mesh. ${remedy}`);
  }

  private wall(name: string, own: Int32Array): Rule {
    const { normalX, normalY } = this.faces;
    const normals = Array.from(own, (face) => [normalX[face], normalY[face]]);
    const cause = this.model.refuseWall(0, normals);
    if (cause !== undefined) {
      const remedy = "Use 'outflow' or dirichlet(...) there.";
      throw new SharpwaveError('INCOMPATIBLE', `boundary: ${show(name)} cannot be a wall: ${cause}. ${remedy}`);
    }
    for (const face of own) this.openness[face] = 0;
    return (u, n) => {
      const face = own[n];
      for (const vector of this.model.vectors) {
        const across = 2 * (u[vector[0]] * normalX[face] + u[vector[1]] * normalY[face]);
        u[vector[0]] -= across * normalX[face];
        u[vector[1]] -= across * normalY[face];
      }
    };
  }

  private prescribed({ state }: Dirichlet, site: CallSite, own: Int32Array): Rule {
    const { model, faces } = this;
    const [points, place] = [faces.rule.length, createPoint()];
    if (typeof state !== 'function') {
      const constant = new Float64Array(this.u.length);
      readState(model, site, () => state, faces.locate(own[0], 0, place), 0, constant);
      return (u) => u.set(constant);
    }
    const [samples, sample] = [gaussPoints(this.samples), new Float64Array(this.u.length)];
    const data = new DirichletData(
      own.length * points,
      this.u.length,
      (at, time, u) => {
        const face = own[Math.floor(at / points)];
        for (let n = 0; n < samples.length; n++) {
          const along = faces.rule[at % points].place + samples[n].place;
          readState(model, site, state, faces.locateAt(face, along, place), time, sample);
          for (let field = 0; field < u.length; field++)
            u[field] = (n > 0 ? u[field] : 0) + samples[n].weight * sample[field];
        }
      },
      (u) => model.findFault(u) === undefined,
    );
    let states: Float64Array;
    return (u, n, point, moment) => {
      if (n === 0 && point === 0) states = data.statesAt(moment);
      for (let field = 0; field < u.length; field++) u[field] = states[(n * points + point) * u.length + field];
    };
  }

  private response(condition: Responsive<string>, site: CallSite, own: Int32Array): Rule {
    const { model, faces } = this;
    const respond = condition.bind(model);
    const [inner, normal, place] = [new Float64Array(this.u.length), [0, 0], createPoint()];
    const stateAt = (point: Point, time: number): unknown => respond(inner, point, time, normal);
    return (u, n, point, { time }) => {
      inner.set(u);
      normal[0] = faces.normalX[own[n]];
      normal[1] = faces.normalY[own[n]];
      readState(model, site, stateAt, faces.locate(own[n], point, place), time, u);
    };
  }
}
