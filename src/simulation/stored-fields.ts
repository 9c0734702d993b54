// Chooses which of the stored fields set the state, and accounts for the others.
import { SharpwaveError } from '../core/errors.js';
import { AXIS_NAMES } from '../core/point.js';
import { brief, foldName, suggestName } from '../core/text.js';
import type { Model } from '../equations/equation.js';
import { fieldFormula } from '../equations/fields.js';
import type { Grid } from '../grids/grid.js';
import type { CsvData } from '../io/csv/read-csv.js';
import type { Solution } from '../io/solution.js';
import { encodingRemedy, faultAt } from '../io/text-file.js';
import { isCsv } from './stored-data.js';

interface Fields {
  readonly subject: string;
  readonly names: readonly string[];
  read(name: string): Float64Array;
  /** Completes "pressure is 2 ...". */
  placeOf(index: number): string;
  invalid(index: number, complaint: string): SharpwaveError;
}

/** A spare field may differ from the state by this share of its largest value, as it does when saved with few digits. */
const DISAGREEMENT = 1e-3;

function fieldsOf(data: CsvData | Solution, grid: Grid): Fields {
  if (isCsv(data)) {
    const coordinates: string[] = [...AXIS_NAMES, ...grid.axes.map(({ name }) => name)];
    return {
      subject: `'${data.path}'`,
      names: data.columns.filter((name) => !coordinates.includes(foldName(name))),
      read: (name) => data.column(name),
      placeOf: (row) => `on line ${data.lineOf(row)}`,
      invalid: (row, complaint) => faultAt(data.path, data.lineOf(row), complaint),
    };
  }
  return {
    subject: 'the stored solution',
    names: [...data.conservedFields, ...data.derivedFields],
    read: (name) => data.field(name),
    placeOf: (index) => `at point ${index}`,
    invalid: (index, complaint) => new SharpwaveError('INVALID_DATA', `initial: at point ${index}, ${complaint}`),
  };
}

/** Turns the chosen fields into the conserved ones, and checks every point. */
function conservedFrom(fields: Fields, chosen: ReadonlyMap<string, string>, model: Model): Float64Array[] {
  const columns = [...chosen].map(([name, stored]) => [name, fields.read(stored)] as const);
  const size = columns[0][1].length;
  // Each point is read before it is written, so the fresh arrays can be reused.
  const conserved = model.fields.map((_, field) => columns.at(field)?.[1] ?? new Float64Array(size));
  const values: Record<string, number> = {};
  const u = new Float64Array(conserved.length);
  for (let index = 0; index < size; index++) {
    for (const [name, column] of columns) values[name] = column[index];
    const complaint = model.toConserved(values, u) ?? model.findFault(u);
    if (complaint !== undefined) throw fields.invalid(index, complaint);
    for (let field = 0; field < u.length; field++) conserved[field][index] = u[field];
  }
  return conserved;
}

/** Finds a field that was edited, or made with other constants, and that the state would silently override. */
function disagreement(
  fields: Fields,
  stored: string,
  formula: (u: Float64Array) => number,
  conserved: Float64Array[],
): string | undefined {
  const values = fields.read(stored);
  const u = new Float64Array(conserved.length);
  let [largest, worst] = [0, { index: 0, gap: 0, implied: 0 }];
  values.forEach((value, index) => {
    for (let field = 0; field < u.length; field++) u[field] = conserved[field][index];
    const implied = formula(u);
    largest = Math.max(largest, Math.abs(value));
    if (Math.abs(value - implied) > worst.gap) worst = { index, gap: Math.abs(value - implied), implied };
  });
  if (worst.gap <= DISAGREEMENT * largest) return undefined;
  return `${stored} is ${brief(values[worst.index])} ${fields.placeOf(worst.index)}, but starts as ${brief(worst.implied)}`;
}

/** The conserved fields, in the data's own order. Where the data hold them they are taken as they are, to the bit. */
export function storedFields(
  data: CsvData | Solution,
  model: Model,
  grid: Grid,
): { conserved: Float64Array[]; warnings: string[] } {
  const fields = fieldsOf(data, grid);
  const { subject } = fields;
  const known = [...model.fields, ...model.derived.keys()];
  const present = new Map<string, string>();
  const unknown: string[] = [];
  for (const stored of fields.names) {
    const name = known.includes(stored) ? stored : known.find((own) => foldName(own) === foldName(stored));
    if (name === undefined) unknown.push(stored);
    else present.set(name, stored);
  }

  const forms = [model.fields, model.primitives ?? model.fields];
  const whole = forms.find((form) => form.every((name) => present.has(name)));
  const chosen = new Map([...present].filter(([name]) => (whole ?? forms.flat()).includes(name)));
  // A field that is left out may default to zero, and so a name that is not known may be a misspelling of it.
  if (!whole && (unknown.length > 0 || chosen.size === 0)) {
    const usable = [...new Set(forms.flat())];
    const name = unknown.at(0);
    const cause =
      name === undefined ? 'has no field that sets the state' : `has '${name}', which is no field of this equation`;
    const remedy = encodingRemedy(name ?? '') ?? suggestName(name ?? '', usable);
    throw new SharpwaveError('UNKNOWN_FIELD', `initial: ${subject} ${cause}. ${remedy}`);
  }
  const conserved = conservedFrom(fields, chosen, model);

  const warnings =
    unknown.length > 0 ? [`In ${subject}, these are no fields and were not used: ${unknown.join(', ')}.`] : [];
  for (const [name, stored] of present) {
    const cause = chosen.has(name) ? undefined : disagreement(fields, stored, fieldFormula(model, name), conserved);
    if (cause !== undefined)
      warnings.push(`In ${subject}, ${cause}: the state was set from ${[...chosen.values()].join(', ')}.`);
  }
  return { conserved, warnings };
}
