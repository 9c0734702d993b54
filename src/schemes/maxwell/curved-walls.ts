// At a fixed CFL number the kernel spans the same few cells on every grid, and so a solve errs beside a curved wall by
// a share of the field and of its slopes that refinement does not shrink. Solving once for each constant and linear
// field shows those shares, and taking them off makes the solve exact for such fields.
import type { Vector3 } from '../../math/vector3.js';
import { vector3 } from '../../math/vector3.js';
import type { Domain, Place } from './domain-potentials.js';

/** For each component of a field: its values, and then perhaps its slopes, at the cells and on the walls. */
export type Solution = Record<Place, Float64Array[][]>;

/** A linear function in one component, with zeros in the others. */
export interface LinearField {
  readonly component: number;
  readonly slope: Vector3;
  readonly onCells: Float64Array;
  readonly onWalls: Float64Array;
}

const PLACES = ['cells', 'walls'] as const;
/** The field that the shares multiply is the mended one, which is found by repetition. */
const PASSES = 8;

export class CurvedWallMender {
  /** For each component, the errors for 1, x, y and z. */
  private readonly errors: Solution[][];
  private readonly middle: Vector3;

  constructor(
    private readonly domain: Domain,
    components: number,
    solve: (field: LinearField) => Solution,
  ) {
    const { cells, panels, tally } = domain;
    this.middle = vector3((axis) => (cells.grid.axes[axis].from + cells.grid.axes[axis].to) / 2);
    const centres = panels.flatMap(({ centre }) => centre);
    const errorFor = (component: number, term: number): Solution => {
      const [onCells, onWalls] = [cells.centres, centres].map((points) =>
        new Float64Array(points.length / 3).map((_, k) =>
          term === 0 ? 1 : points[3 * k + term - 1] - this.middle[term - 1],
        ),
      );
      const slope = vector3((axis) => (axis === term - 1 ? 1 : 0));
      const error = solve({ component, slope, onCells, onWalls });
      for (const place of PLACES) {
        const exact = place === 'cells' ? onCells : onWalls;
        error[place][component]?.forEach((values, n) =>
          values.forEach((value, k) => (values[k] = value - (n === 0 ? exact[k] : slope[n - 1]))),
        );
      }
      return error;
    };
    // These solves are not counted, since a restart repeats them.
    const { iterations } = tally;
    this.errors = Array.from({ length: components }, (_, component) =>
      [0, 1, 2, 3].map((term) => errorFor(component, term)),
    );
    tally.iterations = iterations;
  }

  mend(solved: Solution): Solution {
    let mended = solved;
    for (let pass = 0; pass < PASSES; pass++) {
      const tangents = mended.cells.map(([values]) => this.tangentsOf(values));
      const lessErrors = (place: Place): Float64Array[][] =>
        solved[place].map((planes, component) =>
          planes.map((values, n) => {
            const result = values.slice();
            this.errors.forEach((terms, source) =>
              terms.forEach((error, term) =>
                this.subtract(result, error[place][component][n], tangents[source][term], place),
              ),
            );
            return result;
          }),
        );
      mended = { cells: lessErrors('cells'), walls: lessErrors('walls') };
    }
    return mended;
  }

  private subtract(from: Float64Array, errors: Float64Array, factors: Float64Array, place: Place): void {
    const { panels } = this.domain;
    for (let k = 0; k < from.length; k++) from[k] -= errors[k] * factors[place === 'cells' ? k : panels[k].cell];
  }

  /** The factors of 1, x, y and z in the linear function that touches the field at each cell. */
  private tangentsOf(values: Float64Array): Float64Array[] {
    const { cells } = this.domain;
    const slopes = cells.gradient(values);
    const rise = (cell: number, axis: number): number =>
      slopes[axis][cell] * (cells.centres[3 * cell + axis] - this.middle[axis]);
    return [values.map((value, cell) => value - rise(cell, 0) - rise(cell, 1) - rise(cell, 2)), ...slopes];
  }
}
