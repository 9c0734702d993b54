// All that the polynomial kernels need to know of a mesh.
import { checkArray } from '../../core/memory.js';
import { VECTOR_DOUBLES } from '../../grids/layout.js';
import { padded } from '../../grids/triangles/faces.js';
import type { TriangleMesh } from '../../grids/triangles/mesh.js';
import type { Surroundings } from '../../grids/triangles/surroundings.js';
import { momentsOf, surroundingsOf } from '../../grids/triangles/surroundings.js';
import type { Kernels } from '../../kernels/kernels.js';
import type { MeshPolynomialsPlan, Selection } from '../../kernels/mesh-polynomials-plan.js';
import { blockOf, MOST_STENCILS, SHAPE, termsUpTo, WALK } from '../../kernels/mesh-polynomials-plan.js';
import type { Fit } from './stencil-fit.js';
import { StencilFit } from './stencil-fit.js';
import { StencilSearch } from './stencil-search.js';

/** For each degree from 1: the cells of the central stencil and of a sector, the centre aside. */
const WIDTHS = [
  [6, 4],
  [12, 9],
  [20, 16],
];
/** A stencil that magnifies its data more than this is as good as singular. */
const MOST_AMPLIFICATION = 100;

export interface StencilRequest {
  readonly degree: number;
  readonly selection: Selection;
  readonly fit: Fit;
  /** What the data are. With `'both'`, the values at centroids get the stencils of the averages. */
  readonly data: 'means' | 'points' | 'both';
  readonly planeLength: number;
}

export type StencilTables = Pick<
  MeshPolynomialsPlan,
  'widths' | 'firstCandidate' | 'neighbours' | 'weights' | 'pointWeights' | 'gauges' | 'shapes' | 'sides' | 'walk'
>;

function walkOf(around: Surroundings, { degree, data, planeLength }: StencilRequest): Partial<StencilTables> {
  const [moments, terms] = [momentsOf(around, degree + 1), termsUpTo(degree + 1)];
  const [sides, walk] = [new Int32Array(3 * planeLength), new Float64Array((WALK.moments + terms) * planeLength)];
  for (let cell = 0; cell < around.beyond.length / 3; cell++) {
    for (let k = 0, edge = 3 * cell; k < 3; k++, edge++) {
      sides[k * planeLength + cell] = around.beyond[edge] < 0 ? cell : around.beyond[edge];
      walk[(WALK.stepX + k) * planeLength + cell] = around.stepX[edge];
      walk[(WALK.stepY + k) * planeLength + cell] = around.stepY[edge];
    }
    for (let term = 0; data !== 'points' && term < terms; term++) {
      walk[(WALK.moments + term) * planeLength + cell] = moments[cell * terms + term];
    }
  }
  return { sides, walk };
}

function checkFits(cells: number, values: number): void {
  checkArray(`The table of stencils for ${cells} triangles`, values, 'Use fewer cells or a lower order');
}

/** `starved` lists the stored cells whose surroundings do not determine a polynomial of the whole degree. */
export function stencilTables(
  mesh: TriangleMesh,
  twins: Int32Array,
  request: StencilRequest,
  kernels: Kernels,
): { tables: StencilTables; starved: number[] } {
  const { degree, selection, fit, data } = request;
  const [central, sector] = WIDTHS[degree - 1];
  const hasSectors = selection === 'weighted' || selection === 'sector' || selection === 'term-by-term';
  const searched = hasSectors ? [central, sector, sector, sector] : [central];
  const firstCandidate = fit === 'least-squares' ? 0 : 1;
  const widths = [...searched.slice(0, firstCandidate), ...searched];
  const [terms, rows, stride] = [termsUpTo(degree), widths.reduce((sum, width) => sum + width), padded(mesh.size)];
  const [gaugeRows, shapeRows] = [MOST_STENCILS + (terms * (terms + 1)) / 2, SHAPE.means + terms];
  checkFits(mesh.size, rows * terms * stride * (data === 'both' ? 2 : 1));
  const [weights, gauges, shapes] = [rows * terms, gaugeRows, shapeRows].map((n) => kernels.allocate(n * stride));
  const pointWeights = data === 'both' ? kernels.allocate(weights.length) : undefined;
  const neighbours = new Int32Array(rows * stride);

  const around = surroundingsOf(mesh, twins);
  const momentDegree = degree + Number(fit === 'automatic');
  const moments = momentsOf(around, momentDegree);
  if (data === 'points') moments.fill(0);
  const search = new StencilSearch(around, searched);
  const fitter = new StencilFit(search, moments, degree, momentDegree);
  const starved: number[] = [];

  const store = (table: Float64Array, cell: number, first: number, width: number): void => {
    for (let n = 0, at = blockOf(rows * terms, cell) + first * terms * VECTOR_DOUBLES; n < width; n++) {
      for (let term = 0; term < terms; term++, at += VECTOR_DOUBLES) table[at] = fitter.weight(n, term);
    }
  };
  /** Lowers the degree until the fit is sound, and returns its rank. */
  const solveSoundly = (): number => {
    for (let used = degree; ; used--) {
      const rank = fitter.solve(termsUpTo(used));
      if (used === 0 || fitter.amplification() <= MOST_AMPLIFICATION) return rank;
    }
  };

  for (let cell = 0; cell < mesh.size; cell++) {
    const inverseSize = 1 / Math.sqrt(mesh.volumeOf(mesh.order.points[cell]));
    const means = fitter.centreOn(cell, inverseSize, around.cornerX, around.cornerY);
    const shape = blockOf(shapeRows, cell);
    for (let k = 0; k < 3; k++) {
      shapes[shape + (SHAPE.cornerX + k) * VECTOR_DOUBLES] = around.cornerX[3 * cell + k] * inverseSize;
      shapes[shape + (SHAPE.cornerY + k) * VECTOR_DOUBLES] = around.cornerY[3 * cell + k] * inverseSize;
    }
    shapes[shape + SHAPE.inverseSize * VECTOR_DOUBLES] = inverseSize;
    for (let term = 0; term < terms; term++) shapes[shape + (SHAPE.means + term) * VECTOR_DOUBLES] = means[term];

    search.moveTo(cell);
    const gauge = blockOf(gaugeRows, cell);
    let centralRank = terms;
    for (let stencil = 0, first = 0; stencil < widths.length; first += widths[stencil++]) {
      const source = Math.max(0, stencil - firstCandidate);
      for (let n = 0, at = blockOf(rows, cell) + first * VECTOR_DOUBLES; n < widths[stencil]; n++) {
        neighbours[at + n * VECTOR_DOUBLES] = search.cells[n < search.counts[source] ? search.members[source][n] : 0];
      }
      if (source > 0 && search.counts[source] < sector) continue;
      fitter.load(source, inverseSize, false);
      fitter.group(source, stencil === 0 ? 'least-squares' : fit);
      const rank = solveSoundly();
      if (source === 0) centralRank = rank;
      else if (rank < centralRank) continue;
      gauges[gauge + stencil * VECTOR_DOUBLES] = 1;
      store(weights, cell, first, widths[stencil]);
      for (let row = 0, at = MOST_STENCILS; stencil === 0 && row < terms; row++) {
        for (let term = row; term < terms; term++) {
          gauges[gauge + at++ * VECTOR_DOUBLES] = fitter.solver.triangle[row * terms + term];
        }
      }
      if (!pointWeights) continue;
      fitter.load(source, inverseSize, true);
      if (solveSoundly() < rank && source > 0) gauges[gauge + stencil * VECTOR_DOUBLES] = 0;
      store(pointWeights, cell, first, widths[stencil]);
    }
    if (centralRank < terms) starved.push(cell);
  }
  const walk = selection === 'hierarchical' ? walkOf(around, request) : {};
  return { tables: { widths, firstCandidate, neighbours, weights, pointWeights, gauges, shapes, ...walk }, starved };
}
