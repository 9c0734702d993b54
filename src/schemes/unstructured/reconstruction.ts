// What a scheme on triangles adds to the shared face loop: the values that each cell takes on its edges.
import type { TraceTable } from '../../boundaries/outer-states.js';
import type { Moment } from '../../core/moment.js';
import type { Layout } from '../../grids/layout.js';
import type { State } from '../../grids/state.js';
import type { MeshFaces } from '../../grids/triangles/faces.js';
import { cellOfEdge } from '../../grids/triangles/triangulation.js';
import type { SourceTerm } from '../source-term.js';

/** The traces are an array with a plane for each conserved field, laid out as suits the reconstruction. */
export interface Reconstruction {
  readonly planeLength: number;
  /** From here on, a plane has room for the state outside each Gauss point of each edge of the mesh's `rim`. */
  readonly outerOffset: number;
  /** Where a plane has the value of a cell at a Gauss point of its edge 0, 1 or 2, counted anticlockwise. */
  offsetOf(storedCell: number, edge: number, point: number): number;
  /**
   * Gives the traces of a state. Each must be physical, as the Riemann solvers do not check. For a scheme of whole steps,
   * `moment` is the middle of one of size `step`. That is otherwise 0, as it is when only the speeds are wanted.
   */
  reconstruct(state: State, moment: Moment, step: number): Float64Array;
  /** How many cells the last reconstruction had to limit to keep them physical. */
  readonly limited?: number;
  /** Adds to the Riemann solver's fluxes. */
  correct?(fluxes: Float64Array, table: TraceTable, openness: Float64Array): void;
  /** Integrates the problem's source over the last reconstruction. */
  readonly source?: Pick<SourceTerm, 'evaluate'>;
}

/** A state's layout leaves room after the cells for the outer states, so it can serve as its own traces. */
export function piecewiseConstant({ planeLength, cells }: Layout): Reconstruction {
  return { planeLength, outerOffset: cells[0], offsetOf: (cell) => cell, reconstruct: ({ values }) => values };
}

export function traceTableOf(faces: MeshFaces, reconstruction: Reconstruction): TraceTable {
  const { stride, edges, joins, rule, mesh } = faces;
  const stored = mesh.order.offsets;
  const offsetOf = (edge: number, point: number): number =>
    reconstruction.offsetOf(stored[cellOfEdge(edge)], edge % 3, point);
  const offsets = new Int32Array(2 * rule.length * stride);
  let outer = reconstruction.outerOffset;
  for (let point = 0; point < rule.length; point++) {
    for (let face = 0; face < stride; face++) {
      // The faces that pad the last vector repeat a real one, so that they too see physical states.
      const edge = edges[Math.min(face, faces.count - 1)];
      const twin = joins.twins[edge];
      const ahead = (2 * point + 1) * stride + face;
      offsets[ahead - stride] = offsetOf(edge, point);
      if (face >= faces.count) offsets[ahead] = offsets[ahead - 1];
      else offsets[ahead] = twin < 0 ? outer++ : offsetOf(twin, rule.length - 1 - point);
    }
  }
  return { planeLength: reconstruction.planeLength, offsets };
}
