import { periodicAxes } from '../boundaries/sides.js';
import { SharpwaveError } from '../core/errors.js';
import { callback, isRecord, oneOf, optionsOf, parseOptions, positive, satisfying, text } from '../core/options.js';
import { show } from '../core/text.js';
import { checkFieldName } from '../equations/fields.js';
import { regridder } from '../grids/interpolation.js';
import { fieldNames, gridOf } from '../io/solution.js';
import type { ErrorNorms } from '../math/norms.js';
import { errorNorms } from '../math/norms.js';
import { orderFromDifferences, orderFromErrors } from '../math/observed-order.js';
import type { Cells } from '../problems/entry.js';
import type { Simulation } from '../simulation/simulation.js';
import { createSimulation } from '../simulation/simulation.js';
import type { Case } from './case.js';
import type { StudyOptions } from './options.js';
import { studyShape } from './options.js';
import { loadLevels, stepScaler } from './refinement.js';

/** Options of `converge`. */
export interface ConvergeOptions extends StudyOptions {
  /** The grids, in any ratios. By default a quarter, a half and all of the case's own cells. */
  cells?: readonly Cells[];
  /** By default `'exact'` where the problem has an exact solution, and otherwise `'finer'`: the next finer grid. */
  against?: 'exact' | 'finer';
  /** By default the conserved fields. */
  field?: string | readonly string[];
  /** Shrinks the coarsest grid's step like the spacing to this power. 5/3 lets a third-order stepper show order 5. */
  stepPower?: number;
  /** Called with each row as soon as it is known. */
  onRow?: (row: ConvergenceRow) => unknown;
}

/** One grid of a convergence study. */
export interface ConvergenceRow {
  readonly cells: readonly number[];
  readonly steps: number;
  readonly seconds: number;
  readonly repairs: number;
  readonly errors: Readonly<Record<string, ErrorNorms>>;
  /** From the row before to this one. An order is null in the first row, and where an error is zero. */
  readonly orders: Readonly<Record<string, Readonly<Record<keyof ErrorNorms, number | null>>>>;
}

/** The table that `converge` gives. */
export interface Convergence {
  readonly problem: string | undefined;
  readonly scheme: string;
  readonly stepper: string;
  readonly time: number;
  readonly against: 'exact' | 'finer';
  /** From coarse to fine. Against the next finer grid, the finest has no row. */
  readonly rows: readonly ConvergenceRow[];
  readonly warnings: readonly string[];
}

const schema = optionsOf({
  cells: satisfying<readonly Cells[]>(
    'a list of two or more grids, such as [20, 40, 80]',
    (value) => Array.isArray(value) && value.length > 1 && !value.includes(undefined),
  ).optional(),
  against: oneOf('exact', 'finer').optional(),
  field: satisfying<string | readonly string[]>('the name of a field, or a list of them', (value) => {
    const names = [value].flat();
    return names.length > 0 && names.every((name) => text.safeParse(name).success);
  }).optional(),
  stepPower: positive.optional(),
  onRow: callback<ConvergeOptions['onRow']>('(row)').optional(),
  ...studyShape,
}).default({});

function byField<Value>(fields: readonly string[], valueOf: (field: string) => Value): Record<string, Value> {
  return Object.fromEntries(fields.map((field) => [field, valueOf(field)]));
}

/** The points of two grids differ, and the interpolation between them must err less than the scheme does. */
function finerReference(fine: Simulation, coarse: Simulation): (field: string) => Float64Array {
  const { order } = fine.scheme.options;
  const width = 2 * Math.ceil(Math.max(typeof order === 'number' ? order : 0, 5) / 2) + 2;
  return (field) =>
    regridder(gridOf(fine, field), gridOf(coarse, field), periodicAxes(fine.sides), width)(fine.field(field));
}

function exactReference(simulation: Simulation): (field: string) => Float64Array {
  return (field) => {
    const exact = simulation.exactField(field);
    if (exact) return exact;
    const remedy = "Set its `exact`, or compare against 'finer'.";
    throw new SharpwaveError('INCOMPATIBLE', `converge: the problem has no exact solution. ${remedy}`);
  };
}

/** Checks the input, and returns the work that is left. */
export async function prepareConvergence(subject: Case, options: unknown): Promise<() => Promise<Convergence>> {
  if (typeof subject !== 'string' && typeof subject !== 'function' && !isRecord(subject)) {
    const expectation = 'a problem, a function of { cells }, or the name or path of a case';
    throw new SharpwaveError('INVALID_OPTION', `converge: give ${expectation}, but got ${show(subject)}.`);
  }
  const { cells, field, stepPower, onRow, parameters, signal, ...rest } = parseOptions('converge', schema, options);
  const { against: asked, ...backend } = rest;
  if (parameters.cells !== undefined) {
    throw new SharpwaveError('INVALID_OPTION', 'converge: the study varies cells. List them in its own cells option.');
  }
  const levels = await loadLevels(subject, parameters, cells);
  const coarsest = createSimulation(levels[0].problem, backend);
  const problemOn = stepScaler(coarsest, stepPower);
  const against = asked ?? (coarsest.problem.exact ? 'exact' : 'finer');
  const fields = [field ?? coarsest.conservedFields].flat();
  for (const name of fields) checkFieldName(name, fieldNames(coarsest));
  if (against === 'exact') exactReference(coarsest)(fields[0]);
  else if (levels.length < 3) {
    throw new SharpwaveError('INVALID_OPTION', 'converge: an order against finer grids takes three. Add one to cells.');
  }

  const rows: ConvergenceRow[] = [];
  const addRow = async (simulation: Simulation, seconds: number, reference: (field: string) => Float64Array) => {
    const errors = byField(fields, (name) =>
      errorNorms(simulation.field(name), reference(name), gridOf(simulation, name).volumes()),
    );
    const before = rows.at(-1);
    const spacings = levels.slice(rows.length - 1).map(({ spacing }) => spacing);
    const orderFrom = against === 'exact' ? orderFromErrors : orderFromDifferences;
    const orders = byField(fields, (name) => {
      const orderIn = (norm: keyof ErrorNorms): number | null =>
        before ? orderFrom([before.errors[name][norm], errors[name][norm]], spacings) : null;
      return { l1: orderIn('l1'), l2: orderIn('l2'), max: orderIn('max') };
    });
    const { steps, repairs } = simulation.status();
    const row = { cells: levels[rows.length].cells, steps, seconds, repairs, errors, orders };
    rows.push(row);
    await onRow?.(row);
  };

  return async () => {
    const warnings = new Set<string>();
    let previous: { simulation: Simulation; seconds: number } | undefined;
    for (const level of levels) {
      const prefix = `On ${level.cells.join('x')} cells: `;
      try {
        const simulation = previous ? createSimulation(problemOn(level), backend) : coarsest;
        const { seconds, warnings: own } = await simulation.run({ signal });
        for (const warning of [...own.map((line) => prefix + line), ...level.warnings()]) warnings.add(warning);
        if (against === 'exact') await addRow(simulation, seconds, exactReference(simulation));
        else if (previous) {
          await addRow(previous.simulation, previous.seconds, finerReference(simulation, previous.simulation));
        }
        previous = { simulation, seconds };
      } catch (error) {
        if (!(error instanceof SharpwaveError) || error === signal?.reason) throw error;
        throw new SharpwaveError(error.code, prefix + error.message, { cause: error });
      }
    }
    const { problem, scheme, stepper, time } = coarsest;
    const parts = { problem: problem.name, scheme: scheme.description, stepper: stepper.description };
    return { ...parts, time, against, rows, warnings: [...warnings] };
  };
}
