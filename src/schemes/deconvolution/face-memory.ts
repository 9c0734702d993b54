// Carries the values on faces from one step on dual grids to the next.
import type { BoundaryCondition, LocalCondition } from '../../boundaries/conditions.js';
import { dirichlet, piecewise } from '../../boundaries/conditions.js';
import { CornerGhosts } from '../../boundaries/corner-ghosts.js';
import { GhostCells } from '../../boundaries/ghost-cells.js';
import { exactly } from '../../core/moment.js';
import type { Model } from '../../equations/equation.js';
import type { Layout } from '../../grids/layout.js';
import { State } from '../../grids/state.js';
import type { Integrator } from '../../steppers/stepper.js';
import { allocateState } from '../allocate.js';
import type { SchemeContext } from '../scheme.js';
import type { Level } from './dual-grids.js';
import type { Fields } from '../../kernels/formulas/formula.js';
import { added, planes, scaled, subtracted } from '../../kernels/formulas/formula.js';
import { RECALLED } from './pipeline.js';

/**
 * The planes come in groups of one for each field. Each axis has a group with the mean of a cell's two faces and one
 * with half their difference, which a mirror keeps or negates. The last group is 1 where the others are known.
 */
export function remembered({ means, faces = [] }: Level): Fields {
  const groups = faces.flatMap(([low, high]) => [added(low, high), subtracted(high, low)]);
  return [...scaled(groups.flat(), 0.5), ...means.map(() => 1)];
}

export function recalled(means: Fields, dimensions: number): Level {
  const all = planes(RECALLED, (2 * dimensions + 1) * means.length);
  const group = (n: number): Fields => all.slice(n * means.length, (n + 1) * means.length);
  const faces = Array.from({ length: dimensions }, (_, axis) => {
    const [middle, half] = [group(2 * axis), group(2 * axis + 1)];
    return [subtracted(middle, half), added(middle, half)] as const;
  });
  return { means, faces, hasFaces: group(2 * dimensions)[0] };
}

/** The planes as the fields of a model, for ghost filling. */
function modelOfPlanes(model: Model, dimensions: number): Model {
  const count = model.fields.length;
  const fields = Array.from({ length: (2 * dimensions + 1) * count }, String);
  const isOdd = (plane: number, axis: number): boolean => {
    const group = Math.floor(plane / count);
    const isNormal = group < 2 * dimensions && model.vectors.some((vector) => vector[axis] === plane % count);
    return isNormal !== (group === 2 * axis + 1);
  };
  return {
    ...{ fields, derived: new Map(), totals: fields, physics: model.physics },
    vectors: fields.map((_, plane) => [0, 1, 2].map((axis) => (isOdd(plane, axis) ? plane : -1))),
    toConserved: (_, u) => void u.fill(0),
    findFault: () => undefined,
    refuseWall: () => undefined,
  };
}

/** Nothing is known of the faces beyond a side that neither repeats nor mirrors the flow. */
function forFaces(condition: BoundaryCondition): BoundaryCondition {
  const local = (given: BoundaryCondition): LocalCondition => (given === 'wall' ? given : dirichlet(0));
  if (typeof condition === 'object' && condition.name === 'piecewise')
    return piecewise((point) => local(condition.choose(point)));
  return condition === 'periodic' ? condition : local(condition);
}

export class FaceMemory {
  /** Those of the present state, and room for those of the next. */
  private readonly arrays: Float64Array[];
  private readonly ghosts: readonly (GhostCells | CornerGhosts)[];

  constructor(
    private readonly context: SchemeContext,
    private readonly layout: Layout,
  ) {
    const { grid, kernels } = context;
    const model = modelOfPlanes(context.model, grid.dimensions);
    const sides = context.sides.map((side) => ({ ...side, condition: forFaces(side.condition) }));
    this.arrays = [0, 1].map(() => allocateState(kernels, layout, model.fields.length).values);
    this.ghosts = [GhostCells, CornerGhosts].map((Ghosts) => new Ghosts(grid, layout, model, sides));
  }

  /** The arrays that a step reads and writes. */
  prepare(): readonly Float64Array[] {
    for (const ghosts of this.ghosts) ghosts.fill(this.arrays[0], exactly(0));
    return this.arrays;
  }

  /** The same integrator, with the faces as its history. */
  attachTo(integrator: Integrator): Integrator {
    const { arrays, layout } = this;
    const count = this.context.model.fields.length;
    const length = count * layout.planeLength;
    const groupOf = (n: number): State => new State(layout, count, arrays[0].subarray(n * length, (n + 1) * length));
    return {
      courantLimit: integrator.courantLimit,
      get state() {
        return integrator.state;
      },
      get history() {
        const states = Array.from({ length: 2 * layout.dimensions + 1 }, (_, n) => groupOf(n));
        return { states, numbers: new Float64Array(0) };
      },
      rate: (time) => integrator.rate(time),
      attempt(...given) {
        const attempt = integrator.attempt(...given);
        if (attempt.outcome === 'taken') arrays.reverse();
        return attempt;
      },
    };
  }
}
