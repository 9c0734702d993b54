import { SharpwaveError } from '../../core/errors.js';
import type { Box, Layout } from '../../grids/layout.js';
import { interiorOf, lineStarts } from '../../grids/layout.js';
import { BandedMatrix } from '../../kernels/banded-matrix.js';
import { cellAt, placeOf } from '../../kernels/banded-plan.js';
import type { FluxPlan, FluxStage, FluxSweep, Survey } from '../../kernels/flux-plan.js';
import type { Kernels } from '../../kernels/kernels.js';
import { allocateState } from '../allocate.js';
import { applyDivergences, scaleAlong } from '../divergences.js';
import type { SchemeContext } from '../scheme.js';

/** At three neighbouring cells, the weights of the derivative and those of the difference of the cell's two faces. */
export interface CompactRow {
  readonly left: readonly [number, number, number];
  readonly right: readonly [number, number, number];
}

export interface CompactFormula {
  readonly interior: CompactRow;
  /** From the low end of a line inwards. The high end mirrors them. */
  readonly ends: readonly CompactRow[];
}

/** With fewer cells between its two ends, a closure is singular or meaningless. */
export const LEAST_BOUNDED_CELLS = 4;

/** Gives a function that turns the values at the faces of all lines along an axis into derivatives at their cells. */
export function compactDerivative(
  kernels: Kernels,
  lines: { layout: Layout; axis: number; fields: number; periodic: boolean },
  { interior, ends }: CompactFormula,
  inverseSpacing: number,
): (faces: Float64Array, output: Float64Array) => void {
  const { periodic } = lines;
  const count = lines.layout.cells[lines.axis];
  const diagonals = periodic ? 2 : 1;
  const matrix = new BandedMatrix(kernels, { size: count, lower: diagonals, upper: diagonals });
  const weights = new Float64Array(3 * count);
  for (let cell = 0; cell < count; cell++) {
    const depth = Math.min(cell, count - 1 - cell);
    const { left, right } = (periodic ? undefined : ends.at(depth)) ?? interior;
    for (let k = -1; k <= 1; k++) {
      const neighbour = cellAt(cell + k, count, periodic);
      const term = depth === cell ? 1 + k : 1 - k;
      if (neighbour < 0) continue;
      matrix.add(placeOf(cell, count, periodic), placeOf(neighbour, count, periodic), left[term]);
      weights[3 * cell + 1 + k] = right[term] * inverseSpacing;
    }
  }
  matrix.factor();
  const systems = kernels.lineSystems({ ...lines, reach: 1 }, matrix.shape);
  return (faces, output) => systems.solveCompact(matrix.entries, matrix.pivots, weights, faces, output);
}

/** A stage in which a compact formula, and not a plain difference, turns the face fluxes into their divergence. */
export class CompactSweep implements FluxSweep {
  private readonly plain: FluxSweep;
  private readonly derivatives: ReturnType<typeof compactDerivative>[];
  private readonly fluxes: Float64Array;
  private readonly divergences: Float64Array[];
  private readonly rows: Uint32Array;

  constructor(
    private readonly plan: FluxPlan,
    { kernels, model, grid, sides }: SchemeContext,
    formula: CompactFormula,
  ) {
    if (plan.physics.law === 'shallow-water') {
      const cause = 'A compact derivative would not balance the force of the bed in shallow water';
      throw new SharpwaveError('INCOMPATIBLE', `${cause}. Use weno() or eno().`);
    }
    const { layout, inverseSpacing } = plan;
    const fields = model.fields.length;
    const planes = (): Float64Array => allocateState(kernels, layout, fields).values;
    this.plain = kernels.fluxSweep(plan);
    this.derivatives = grid.axes.map(({ name, cells }, axis) => {
      const periodic = sides.some((side) => side.axis === axis && side.condition === 'periodic');
      if (!periodic && cells < LEAST_BOUNDED_CELLS) {
        const cause = `A compact scheme needs ${LEAST_BOUNDED_CELLS} points between two boundaries, but ${name} has ${cells}`;
        throw new SharpwaveError('INCOMPATIBLE', `${cause}. Give it more, or make it periodic.`);
      }
      const widths = plan.inverseWidths?.[axis]?.subarray(1);
      const inverse = widths ? 1 : inverseSpacing[axis];
      const differentiate = compactDerivative(kernels, { layout, axis, fields, periodic }, formula, inverse);
      if (!widths) return differentiate;
      // The formula differentiates by the index, and the chain rule does the rest.
      const lines = lineStarts(layout, axis);
      return (faces, output) => {
        differentiate(faces, output);
        scaleAlong(layout, lines, axis, widths, output);
      };
    });
    this.fluxes = planes();
    this.divergences = grid.axes.map(planes);
    this.rows = lineStarts(layout, 0);
  }

  stage(stage: FluxStage): Survey {
    let limitedFaces = 0;
    this.derivatives.forEach((differentiate, axis) => {
      limitedFaces += this.plain.faces({ ...stage, output: this.fluxes }, axis);
      differentiate(this.fluxes, this.divergences[axis]);
    });
    applyDivergences(this.plan.layout, this.rows, this.divergences, stage);
    return { ...this.plain.survey(stage.output, interiorOf(this.plan.layout)), limitedFaces };
  }

  faces(stage: FluxStage, axis: number): number {
    return this.plain.faces(stage, axis);
  }

  survey(values: Float64Array, box: Box): Survey {
    return this.plain.survey(values, box);
  }
}
