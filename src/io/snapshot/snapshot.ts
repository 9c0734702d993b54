import { checkMemory } from '../../core/memory.js';
import type { Equation, Model } from '../../equations/equation.js';
import { euler } from '../../equations/euler.js';
import { checkFieldName, fieldFormula } from '../../equations/fields.js';
import { navierStokes } from '../../equations/navier-stokes.js';
import { broadwell, twoVelocity } from '../../equations/relaxation.js';
import { shallowWater } from '../../equations/shallow-water.js';
import type { Grid } from '../../grids/grid.js';
import type { Solution } from '../solution.js';
import { fieldNames } from '../solution.js';
import type { Header } from './header.js';
import { fieldPath, spaceFieldPath, timeOf } from './header.js';
import { sizeOf } from './slabs.js';
import { storedList } from './snapshot-file.js';
import { readSnapshotFile } from './snapshot-reader.js';
import { openGrid, shapeOf, spaceShapeOf } from './stored-grid.js';

/** The equations that have derived fields, and can be made again from their name and options. */
const equations = new Map<string, (options: never) => Equation>([
  ['broadwell', broadwell],
  ['twoVelocity', twoVelocity],
  ['euler', euler],
  ['navierStokes', navierStokes],
  ['shallowWater', shallowWater],
]);

/** A stored state, without the simulation that made it. */
export class Snapshot implements Solution {
  readonly time: number;
  readonly steps: number;
  readonly conservedFields: readonly string[];
  readonly derivedFields: readonly string[];
  /** In phase space, the fields over space alone, which lie on `grid.space`. */
  readonly spaceFields: readonly string[];
  /** The problem's `name`, and its equation, scheme and stepper as they print. */
  readonly run: Readonly<{ name: string | undefined; equation: string; scheme: string; stepper: string }>;
  readonly repairsByKind: Readonly<Record<string, number>>;
  readonly warnings: readonly string[];
  /** @internal */
  readonly header: Header;
  private readonly model: Pick<Model, 'fields' | 'derived'>;

  /** @internal */
  constructor(
    header: Header,
    readonly grid: Grid,
    private readonly planes: readonly Float64Array[],
  ) {
    const { name, equation, scheme, stepper, fields, progress } = (this.header = header);
    const rebuilt = equations.get(equation.name)?.(equation.options as never);
    this.model = { fields, derived: rebuilt?.bind(grid.space.dimensions).derived ?? new Map() };
    this.time = timeOf(header);
    this.steps = progress.steps;
    this.conservedFields = [...fields];
    this.derivedFields = [...this.model.derived.keys()];
    this.spaceFields = header.spaceFields ?? [];
    this.run = { name, equation: equation.description, scheme: scheme.description, stepper: stepper.description };
    this.repairsByKind = progress.repairs;
    this.warnings = progress.warnings.map(([, message]) => message);
  }

  field(name: string): Float64Array {
    const { model, planes } = this;
    checkFieldName(name, fieldNames(this));
    const stored = [...model.fields, ...this.spaceFields].indexOf(name);
    if (stored >= 0) return planes[stored].slice();
    const formula = fieldFormula(model, name);
    const u = new Float64Array(model.fields.length);
    return planes[0].map((_, index) => {
      for (let field = 0; field < u.length; field++) u[field] = planes[field][index];
      return formula(u);
    });
  }
}

export function loadSnapshot(path: string): Promise<Snapshot> {
  return readSnapshotFile(path, (header) => {
    const grid = openGrid(header.grid);
    const shape = shapeOf(header.grid);
    const stored = [
      ...header.fields.map((name) => ({ path: fieldPath(name), shape })),
      ...(header.spaceFields ?? []).map((name) => ({
        path: spaceFieldPath(name),
        shape: spaceShapeOf(header.grid),
      })),
    ];
    const lengths = stored.map((array) => sizeOf(array.shape));
    const remedy = 'Resume it on several machines, or read parts of it with h5py';
    checkMemory(`The snapshot '${path}'`, 8 * lengths.reduce((sum, length) => sum + length), remedy);
    const planes = lengths.map((length) => new Float64Array(length));
    return {
      arrays: [
        ...grid.arrays.map((array) => storedList(array.path, array.values, array.shape)),
        ...stored.map((array, field) => storedList(array.path, planes[field], array.shape)),
      ],
      done: () => new Snapshot(header, grid.build(), planes),
    };
  });
}
