import { SharpwaveError } from '../core/errors.js';
import { finite, isRecord, optionsOf, parseOptions, satisfying, text } from '../core/options.js';
import { createPoint } from '../core/point.js';
import { refuseBlock } from '../grids/partition.js';
import { traceLevels } from '../math/marching-squares.js';
import type { Solution } from './solution.js';

/** Options of `contourLines`. */
export interface ContourLinesOptions<Field extends string = string> {
  /** By default the first, which is `phi` for a level set. */
  field?: Field;
  /** By default 0. */
  level?: number;
}

/** One connected piece of a level curve. */
export interface ContourLine {
  /** With the greater values on the right, so a line round a negative region runs anticlockwise. */
  points: [x: number, y: number][];
  /** Whether the last point repeats the first. Other lines end at the outermost points of the grid. */
  closed: boolean;
}

const solutionSchema = satisfying<Solution>(
  'a simulation or a snapshot',
  (value) => isRecord(value) && isRecord(value.grid) && typeof value.field === 'function',
);
const schema = optionsOf({ field: text.optional(), level: finite.default(0) }).default({});

/** The polylines along which a 2D field has one value, by linear interpolation between neighbouring points. */
export function contourLines<Field extends string>(
  solution: Solution<Field>,
  options?: ContourLinesOptions<NoInfer<Field>>,
): ContourLine[] {
  const source = parseOptions('contourLines', solutionSchema, solution);
  const { field = source.conservedFields[0], level } = parseOptions('contourLines', schema, options);
  const { grid } = source;
  refuseBlock('contourLines', grid);
  const values = source.field(field);
  if (grid.dimensions !== 2 || values.length !== grid.size) {
    const remedy = 'For a surface in 3D, write it with writeVtk and contour it in a viewer.';
    throw new SharpwaveError('INCOMPATIBLE', `contourLines: ${field} is not a field over two axes. ${remedy}`);
  }
  if (grid.kind === 'triangles') {
    const remedy = "Draw them with plot's contours, or write the field with writeVtk and contour it in a viewer.";
    throw new SharpwaveError('INCOMPATIBLE', `contourLines: the lines cannot be traced on a mesh. ${remedy}`);
  }
  const [columns, rows] = grid.axes.map(({ cells }) => cells);
  const point = createPoint();
  const locate = (index: number): number[] => grid.axes.map(({ name }) => grid.locate(index, point)[name]);
  const [lines] = traceLevels({ values, columns, rows }, [level], 'Choose another level.', ({ from, to, share }) => {
    const [[x0, y0], [x1, y1]] = [locate(from), locate(to)];
    const place: [number, number] = share === 1 ? [x1, y1] : [x0 + share * (x1 - x0), y0 + share * (y1 - y0)];
    return place;
  });
  // A line through a point of the grid crosses several edges there.
  const isNew = ([x, y]: number[], n: number, all: number[][]): boolean =>
    n === 0 || x !== all[n - 1][0] || y !== all[n - 1][1];
  return lines
    .map(({ places, isClosed }) => ({ points: places.filter(isNew).reverse(), closed: isClosed }))
    .filter(({ points }) => points.length > 1);
}
