// A user's flux is a function of numbers and not of series, so its series comes from samples close to the centroid.
import { ListSite } from '../../core/callbacks.js';
import type { MutablePoint } from '../../core/point.js';
import { createPoint } from '../../core/point.js';
import { nextEdge } from '../../grids/triangles/triangulation.js';
import type { MeshPolynomialsPlan } from '../../kernels/mesh-polynomials-plan.js';
import { MeshSeries } from '../../kernels/reference/mesh-series.js';
import { dot, rowsOf } from '../../kernels/reference/mesh-shapes.js';
import { invert } from '../../math/inverse.js';
import { LawCalls } from '../shock-capturing/law-calls.js';
import { VELOCITY_NAMES } from './face-physics.js';
import type { MeshContext } from './mesh-operator.js';

/** Where the samples lie along each axis, as shares of the cell's size and of the step. */
const IN_SPACE = [0, 1 / 16, -1 / 16, 1 / 8];
const IN_TIME = [0, 1 / 8, 2 / 8, 3 / 8];

export class SampledSeries extends MeshSeries {
  /** One sample for each term: its x, y and t, and the monomials there. */
  private readonly nodes: number[][];
  private readonly monomials: Float64Array[];
  /** For each term, the weights of the samples. */
  private readonly weights: Float64Array[];
  private readonly samples: Float64Array[];
  private readonly calls: LawCalls | undefined;
  private readonly point: MutablePoint;
  private readonly u: Float64Array;
  private readonly velocity = new Float64Array(2);
  private readonly site = new ListSite('The velocity', 2, VELOCITY_NAMES);
  private start = 0;
  private step = 0;

  constructor(
    plan: MeshPolynomialsPlan,
    private readonly context: MeshContext,
  ) {
    super(plan);
    const { powers } = this;
    const size = powers.length;
    this.nodes = powers.map(([a, b, t]) => [IN_SPACE[a], IN_SPACE[b], IN_TIME[t]]);
    this.monomials = this.nodes.map(([x, y, s]) => Float64Array.from(powers, ([a, b, t]) => x ** a * y ** b * s ** t));
    const inverse = new Float64Array(size * size);
    invert(Float64Array.from(this.monomials.flatMap((row) => [...row])), inverse, size);
    this.weights = powers.map((_, term) => inverse.subarray(term * size, (term + 1) * size));
    this.samples = rowsOf(2 * plan.fields, size);
    const { userLaw, fields } = context.model;
    this.calls = userLaw && new LawCalls(userLaw, fields, 2);
    this.point = this.calls?.point ?? createPoint();
    this.u = new Float64Array(plan.fields);
  }

  during(start: number, step: number): this {
    [this.start, this.step] = [start, step];
    return this;
  }

  protected override fluxesOf(count: number, cell: number): void {
    const { state, flux, samples, nodes, point, u } = this;
    const { grid, model } = this.context;
    const size = 1 / this.shape.inverseSize;
    const used = count > this.shape.terms + 1 ? nodes.length : count;
    for (let node = 0; node < used; node++) {
      for (let field = 0; field < u.length; field++) u[field] = dot(state[field], this.monomials[node], count);
      // Outside its domain a flux means nothing, and a limit that is needed there is counted on the edges.
      if (model.findFault(u) !== undefined) for (let field = 0; field < u.length; field++) u[field] = state[field][0];
      grid.locate(grid.order.points[cell], point);
      point.x += size * nodes[node][0];
      point.y += size * nodes[node][1];
      this.sample(this.start + this.step * nodes[node][2], samples, node);
    }
    for (let n = 0; n < flux.length; n++) {
      const centre = samples[n][0];
      for (let node = 0; node < used; node++) samples[n][node] -= centre;
      for (let term = 1; term < count; term++) flux[n][term] = dot(this.weights[term], samples[n], used);
      flux[n][0] = centre;
    }
  }

  protected override fluxesOnEdge(cell: number, k: number): boolean {
    const { u, point } = this;
    const { grid, model } = this.context;
    const { x, y, corners } = grid.triangulation;
    for (let field = 0; field < u.length; field++) u[field] = this.state[field][0];
    if (model.findFault(u) !== undefined) return false;
    const edge = 3 * grid.order.points[cell] + k;
    point.x = 0.5 * (x[corners[edge]] + x[corners[nextEdge(edge)]]);
    point.y = 0.5 * (y[corners[edge]] + y[corners[nextEdge(edge)]]);
    this.sample(this.start + this.step / 2, this.flux, 0);
    return true;
  }

  /** The fluxes of `u` at `point`. */
  private sample(time: number, into: readonly Float64Array[], slot: number): void {
    const { calls, u, point, velocity, site } = this;
    if (calls) {
      calls.time = time;
      for (let axis = 0; axis < 2; axis++) {
        for (let field = 0; field < u.length; field++) calls.u[field] = u[field];
        const flux = calls.flux(axis);
        for (let field = 0; field < u.length; field++) into[axis * u.length + field][slot] = flux[field];
      }
      return;
    }
    const { velocityField } = this.context.model;
    if (velocityField) site.read(velocityField, point, time, velocity);
    for (let axis = 0; axis < 2; axis++) into[axis][slot] = velocity[axis] * u[0];
  }
}
