// A polynomial for each field in each cell, and its values at the Gauss points of the edges.
import type { Moment } from '../../core/moment.js';
import { createPoint, describePoint } from '../../core/point.js';
import type { Layout } from '../../grids/layout.js';
import { VECTOR_DOUBLES } from '../../grids/layout.js';
import type { State } from '../../grids/state.js';
import type { MeshFaces } from '../../grids/triangles/faces.js';
import { padded } from '../../grids/triangles/faces.js';
import type { TriangleMesh } from '../../grids/triangles/mesh.js';
import type { MeshPolynomials, MeshPolynomialsPlan } from '../../kernels/mesh-polynomials-plan.js';
import { blockOf, powersOf, termsUpTo } from '../../kernels/mesh-polynomials-plan.js';
import { gaussPoints } from '../../math/quadrature.js';
import type { MeshContext } from './mesh-operator.js';
import { PolynomialSource } from './polynomial-source.js';
import type { Reconstruction } from './reconstruction.js';
import type { StencilRequest } from './stencil-tables.js';
import { stencilTables } from './stencil-tables.js';
import { UserFrames } from './user-frames.js';

export interface PolynomialMethod
  extends
    Omit<StencilRequest, 'planeLength'>,
    Pick<MeshPolynomialsPlan, 'hasTime' | 'positivity' | 'frame' | 'isShared' | 'isFullNorm' | 'bias' | 'threshold'> {
  /** Whether the primitive variables of a gas are themselves fitted (8.2), or only choose the stencils. */
  readonly primitives?: 'fitted' | 'guiding';
}

function lawOf({ model: { physics } }: MeshContext): Pick<MeshPolynomialsPlan, 'law' | 'gamma' | 'velocity'> {
  const { law } = physics;
  return {
    law: law === 'euler' || law === 'advection' || law === 'burgers' ? law : 'tabulated',
    gamma: physics.law === 'euler' ? physics.gamma : 0,
    velocity: physics.law === 'advection' ? physics.velocity : [0, 0],
  };
}

export const edgePlaces = (degree: number): number[] =>
  gaussPoints(Math.ceil((degree + 1) / 2)).map(({ place }) => place);

export function describeStarved(mesh: TriangleMesh, starved: readonly number[], order: number): string {
  const place = describePoint(mesh.locate(mesh.order.points[starved[0]], createPoint()), mesh.axes);
  return `${starved.length} of the triangles, such as the one at ${place}, have too few neighbours for order ${order}`;
}

function warnOfStarved({ grid, warn }: MeshContext, starved: readonly number[], order: number): void {
  if (starved.length === 0) return;
  const cause = describeStarved(grid, starved, order);
  warn('starved', `${cause}, so their polynomials lack some terms. Put more triangles across that part.`);
}

export class CellPolynomials implements Reconstruction {
  readonly plan: MeshPolynomialsPlan;
  readonly kernel: MeshPolynomials;
  readonly series: Float64Array;
  readonly traces: Float64Array;
  readonly planeLength: number;
  readonly outerOffset: number;
  readonly source: PolynomialSource | undefined;
  limited = 0;
  /** What chose the last stencils. */
  guide: Float64Array;
  private readonly frames: UserFrames | undefined;
  private readonly spare: Float64Array;

  constructor(
    private readonly context: MeshContext,
    { planeLength }: Layout,
    faces: MeshFaces,
    private readonly method: PolynomialMethod,
  ) {
    const { grid, model, kernels, source } = context;
    const { degree, hasTime, primitives, frame } = method;
    const fields = model.fields.length;
    const places = edgePlaces(degree);
    this.outerOffset = 3 * places.length * padded(grid.size);
    this.planeLength = padded(this.outerOffset + places.length * grid.triangulation.rim.length) | VECTOR_DOUBLES;
    const { tables, starved } = stencilTables(grid, faces.joins.twins, { ...method, planeLength }, kernels);
    warnOfStarved(context, starved, degree + 1);
    this.frames = frame === 'given' && model.userLaw ? new UserFrames(context, model.userLaw, planeLength) : undefined;
    const sizes = { cells: grid.size, fields, planeLength, tracePlaneLength: this.planeLength, places };
    const plan = { ...method, ...lawOf(context), ...sizes, ...tables, frames: this.frames?.planes };
    this.kernel = kernels.meshPolynomials(plan);
    // The kernel has its own copy of the neighbours.
    this.plan = { ...plan, neighbours: new Int32Array(0) };
    this.series = kernels.allocate(fields * powersOf(degree, hasTime).length * planeLength);
    this.traces = kernels.allocate(fields * this.planeLength);
    this.guide = kernels.allocate(primitives ? fields * planeLength : 0);
    this.spare = kernels.allocate(primitives === 'guiding' ? this.series.length : 0);
    this.source = source && new PolynomialSource(context, source, this.plan, this.series);
  }

  offsetOf(cell: number, edge: number, point: number): number {
    const points = this.plan.places.length;
    return blockOf(3 * points, cell) + (edge * points + point) * VECTOR_DOUBLES;
  }

  reconstruct({ values }: State, { time }: Moment): Float64Array {
    const { kernel, series, traces } = this;
    if (this.method.primitives) {
      this.fitPrimitives(values);
    } else {
      this.frames?.moveTo(values, time);
      kernel.fit((this.guide = values), series);
    }
    this.limited = kernel.trace(values, series, traces);
    if (this.context.model.userLaw?.admissible) this.keepAdmissible(values);
    return traces;
  }

  private fitPrimitives(values: Float64Array): void {
    const { kernel, series, guide, spare } = this;
    kernel.convert('primitive', values, guide, false);
    if (this.method.primitives === 'fitted') kernel.fit(guide, series);
    for (let leader = 0, length = series.length / 4; this.method.primitives === 'guiding' && leader < 4; leader++) {
      // Each primitive variable comes from the whole state, fitted on the stencils that suit that variable.
      kernel.fit(guide, spare, values, leader);
      kernel.trace(values, spare, this.traces);
      kernel.convert('primitive', spare, spare, true);
      series.set(spare.subarray(leader * length, (leader + 1) * length), leader * length);
    }
    kernel.convert('conserved', series, series, true);
  }

  /** A cell of a user's law becomes constant if a value on its edges is not admissible. */
  private keepAdmissible(values: Float64Array): void {
    const { traces, series, planeLength: traceLength } = this;
    const { cells, fields, places, planeLength, degree } = this.plan;
    const [u, points] = [new Float64Array(fields), 3 * places.length];
    for (let cell = 0; cell < cells; cell++) {
      const first = blockOf(points, cell);
      let isAdmissible = true;
      for (let point = 0; isAdmissible && point < points; point++) {
        for (let field = 0; field < fields; field++)
          u[field] = traces[field * traceLength + first + point * VECTOR_DOUBLES];
        isAdmissible = this.context.model.findFault(u) === undefined;
      }
      if (isAdmissible) continue;
      this.limited++;
      for (let field = 0, at = cell; field < fields; field++, at += series.length / fields) {
        const mean = (series[at] = values[field * planeLength + cell]);
        for (let term = 1; term <= termsUpTo(degree); term++) series[at + term * planeLength] = 0;
        for (let point = 0; point < points; point++)
          traces[field * traceLength + first + point * VECTOR_DOUBLES] = mean;
      }
    }
  }
}
