// The banded system that gives the faces of every line along an axis from its cell means.
import { SharpwaveError } from '../../core/errors.js';
import type { Layout } from '../../grids/layout.js';
import { BandedMatrix } from '../../kernels/banded-matrix.js';
import type { LineSystems } from '../../kernels/banded-plan.js';
import { cellAt, FACE_ROW, placeOf } from '../../kernels/banded-plan.js';
import type { Kernels } from '../../kernels/kernels.js';
import { mirrored, range } from './formulas.js';
import type { EndKind, LineMethod } from './method.js';
import { GIVEN } from './method.js';

/** `unknowns = means + data`, in units of cells. Plane 0 holds values and plane 1 derivatives. */
export interface FaceEquation {
  readonly face: number;
  readonly plane: number;
  readonly unknowns: readonly { face: number; plane: number; weight: number }[];
  /** Those of a periodic line may lie beyond its ends. */
  readonly means: readonly { cell: number; weight: number }[];
  /** The weights of the datum at each end. */
  readonly data: readonly number[];
}

/** With fewer cells, the closures of two ends overlap or leave the line. */
export const LEAST_CELLS = 8;

/** `ends` are absent on a periodic line. */
export function faceEquations(method: LineMethod, cells: number, ends: readonly EndKind[] | undefined): FaceEquation[] {
  const closures = ends?.map((end) => method.closures(end));
  return range(0, ends ? cells + 1 : cells).flatMap((face) =>
    method.interior.map((interior, unknown) => {
      const end = 2 * face < cells ? 0 : 1;
      const special = closures?.[end].faces.at(Math.min(face, cells - face))?.[unknown];
      const plane = Math.min(interior.of, 1);
      const equation = {
        face,
        plane,
        unknowns: [{ face, plane, weight: 1 }],
        means: [] as { cell: number; weight: number }[],
        data: [0, 0],
      };
      if (special === GIVEN) return { ...equation, data: equation.data.with(end, 1) };
      for (const { of, at, weight } of (special ? (end === 0 ? special : mirrored(special)) : interior).terms) {
        if (of === 'mean') equation.means.push({ cell: face + at, weight });
        else if (special && of === closures[end].datum) equation.data[end] += weight;
        else
          equation.unknowns.push({
            face: ends ? face + at : cellAt(face + at, cells, true),
            plane: Math.min(of, 1),
            weight: -weight,
          });
      }
      return equation;
    }),
  );
}

/** (42): on a stretched axis the formulas hold for the value times dx per cell. */
export function stretched(
  equations: readonly FaceEquation[],
  widths: Float64Array,
  slopes: Float64Array,
): FaceEquation[] {
  return equations.map((equation) => ({
    ...equation,
    unknowns: equation.unknowns.map((term) => ({ ...term, weight: term.weight * slopes[term.face] })),
    means: equation.means.map((term) => ({
      ...term,
      weight: term.weight * widths[cellAt(term.cell, widths.length, true)],
    })),
    data: equation.data.map((weight) => weight * slopes[equation.face]),
  }));
}

/** Factors the matrix with these entries, which must be regular. */
export function bandOf(kernels: Kernels, size: number, entries: readonly (readonly number[])[]): BandedMatrix {
  const [lower, upper] = [1, -1].map((side) =>
    entries.reduce((most, [row, column]) => Math.max(most, side * (row - column)), 0),
  );
  const matrix = new BandedMatrix(kernels, { size, lower, upper });
  for (const [row, column, weight] of entries) matrix.add(row, column, weight);
  if (matrix.factor()) return matrix;
  throw new SharpwaveError(
    'INCOMPATIBLE',
    'padeFiniteVolume: the banded system is singular. Use more cells, or another order or step.',
  );
}

export class FaceSystem {
  private readonly matrix: BandedMatrix;
  private readonly rows: Float64Array;
  private readonly systems: LineSystems;

  constructor(
    kernels: Kernels,
    lines: { layout: Layout; axis: number; periodic: boolean },
    readonly equations: readonly FaceEquation[],
  ) {
    const cells = lines.layout.cells[lines.axis];
    const unknowns = new Set(equations.map(({ plane }) => plane)).size;
    const placeOfUnknown = ({ face, plane }: { face: number; plane: number }): number =>
      unknowns * placeOf(face, cells, lines.periodic) + (unknowns > 1 ? plane : 0);
    const entries = equations.flatMap((equation) =>
      equation.unknowns.map((term) => [placeOfUnknown(equation), placeOfUnknown(term), term.weight]),
    );
    this.matrix = bandOf(kernels, equations.length, entries);

    const reach = Math.ceil(equations.reduce((most, { means }) => Math.max(most, means.length), 0) / 2);
    const length = FACE_ROW.weights + 2 * reach;
    this.rows = new Float64Array(length * equations.length);
    for (const equation of equations) {
      const { face, plane, means, data } = equation;
      const row = this.rows.subarray(length * placeOfUnknown(equation));
      const first = Math.min(face, ...means.map(({ cell }) => cell));
      row.set([face, plane, first, means.length, ...data]);
      for (const { cell, weight } of means) row[FACE_ROW.weights + cell - first] = weight;
    }
    this.systems = kernels.lineSystems({ ...lines, fields: 1, reach }, this.matrix.shape);
  }

  /** `data` has the layout of the means, with each end's datum at its face. `faces` has two such planes. */
  solve(means: Float64Array, data: Float64Array, faces: Float64Array): void {
    this.systems.solveFaces(this.matrix.entries, this.matrix.pivots, this.rows, means, data, faces);
  }
}
