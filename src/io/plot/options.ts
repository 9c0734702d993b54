import { finite, flag, isRecord, numberWhere, oneOf, satisfying, text } from '../../core/options.js';

export const COLOUR_MAPS = [
  'viridis',
  'magma',
  'inferno',
  'plasma',
  'cividis',
  'turbo',
  'greys',
  'diverging',
  'none',
] as const;
export type ColourMapName = (typeof COLOUR_MAPS)[number];

export const NORMS = ['l1', 'l2', 'max'] as const;
export type Norm = (typeof NORMS)[number];

export interface PictureOptions {
  /** The line above the picture. An empty string leaves it out. */
  title?: string;
  /** Whether grey notes below the picture state contour levels, constant fields and the like. The default is true. */
  remarks?: boolean;
  /** The size of the whole picture in CSS pixels, of which the text is 13 high. */
  width?: number;
  height?: number;
  /** Image pixels for each CSS pixel. The default is 2, and 1 for an animation. */
  pixelRatio?: number;
}

export interface ValueOptions {
  /** The lowest and highest value of the vertical axis or the colour bar. */
  range?: readonly [number, number];
  /** Shows the values on a logarithmic scale. */
  log?: boolean;
}

/** Options of `plot`. */
export interface PlotOptions<Field extends string = string> extends PictureOptions, ValueOptions {
  /** Each field gets a panel. The default is the first conserved field. */
  field?: Field | readonly Field[];
  /** Coordinates to hold fixed, such as `{ z: 0.3 }`. The cells that contain them are drawn. */
  slice?: Readonly<Record<string, number>>;
  /** The part of the domain to show, such as `{ x: [-0.5, 1.5], y: [-1, 1] }`. The colour bar covers that part. */
  window?: Readonly<Record<string, readonly [number, number]>>;
  /** Whether a plot of lines also shows the exact solution, where there is one. The default is true. */
  exact?: boolean;
  /** `'diverging'` centres the range on zero, and `'none'` draws only the contours. */
  colourMap?: ColourMapName;
  /** A number of evenly spaced contour lines, or their levels. */
  contours?: number | readonly number[];
  /** Shades the size of the field's gradient instead of the field. */
  schlieren?: boolean;
  /** `'equal'` draws both axes to one scale, which is the default up to a shape of 10 to 1. `'fill'` stretches. */
  aspect?: 'equal' | 'fill';
}

/** Options of `animate`. */
export interface AnimateOptions<Field extends string = string> extends PlotOptions<Field> {
  /** The default is 10. */
  framesPerSecond?: number;
}

/** Options of `plotHistory`. */
export interface PlotHistoryOptions extends PictureOptions, ValueOptions {
  /** The default is every column but `time`. */
  column?: string | readonly string[];
  /** The column along the horizontal axis, in place of `time`. It may turn back, as around an airfoil. */
  against?: string;
  /** Gives each column a panel with its own scale. */
  stacked?: boolean;
}

/** Options of `plotConvergence`. */
export interface PlotConvergenceOptions extends PictureOptions {
  /** Each field gets a panel. The default is the first field. */
  field?: string | readonly string[];
  /** The default is all three. */
  norm?: Norm | readonly Norm[];
  /** The orders of the reference slopes. The default is the whole number nearest the first line's observed order. */
  slopes?: readonly number[];
}

/** One row of a convergence table. */
export interface ErrorsOnGrid {
  readonly cells: readonly number[];
  readonly errors: Readonly<Record<string, Readonly<Record<Norm, number>>>>;
  /** The observed orders, where they are not simply the slope from the row before. */
  readonly orders?: Readonly<Record<string, Readonly<Record<Norm, number | null>> | undefined>>;
}

/** What a picture could not show as it was asked to. */
export interface PlotReport {
  /** Values that could not be drawn, counted. The picture carries the same sentences. */
  readonly warnings: readonly string[];
}

export function isListOf(value: unknown, test: (item: unknown) => boolean): value is unknown[] {
  return Array.isArray(value) && value.every(test);
}

const isFinite = (value: unknown): boolean => finite.safeParse(value).success;
const isName = (value: unknown): boolean => text.safeParse(value).success;

export const names = satisfying<string | string[]>(
  'a name or a list of names',
  (value) => isName(value) || (isListOf(value, isName) && value.length > 0),
).transform((value) => [...new Set([value].flat())]);

const side = numberWhere('a whole number from 200 to 4000', (n) => Number.isInteger(n) && n >= 200 && n <= 4000);

export const pictureShape = {
  title: satisfying<string>('a string', (value) => typeof value === 'string').optional(),
  remarks: flag.default(true),
  width: side.optional(),
  height: side.optional(),
  pixelRatio: oneOf(1, 2, 3, 4, 5, 6).default(2),
};

const isInterval = (value: unknown): boolean =>
  isListOf(value, isFinite) && value.length === 2 && Number(value[0]) < Number(value[1]);

export const valueShape = {
  range: satisfying<readonly [number, number]>('two finite numbers, the lower first', isInterval).optional(),
  log: flag.default(false),
};

export const plotShape = {
  field: names.optional(),
  slice: satisfying<Record<string, number>>(
    'an object of coordinates, such as { z: 0.3 }',
    (value) => isRecord(value) && Object.values(value).every(isFinite),
  ).default({}),
  window: satisfying<PlotOptions['window']>(
    'an object of intervals with the lower end first, such as { x: [-0.5, 1.5] }',
    (value) => isRecord(value) && Object.values(value).every(isInterval),
  ).optional(),
  exact: flag.default(true),
  colourMap: oneOf(...COLOUR_MAPS).optional(),
  contours: satisfying<number | number[]>('a count from 1 to 200, or a list of that many levels', (value) => {
    const count = isListOf(value, isFinite) ? value.length : value;
    return typeof count === 'number' && Number.isInteger(count) && count >= 1 && count <= 200;
  }).optional(),
  schlieren: flag.default(false),
  aspect: oneOf('equal', 'fill').optional(),
  ...valueShape,
  ...pictureShape,
};
