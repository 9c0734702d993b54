// A scene holds the numbers that a picture of solutions shows, read out but not yet scaled or drawn.
import { SharpwaveError } from '../../core/errors.js';
import { isRecord } from '../../core/options.js';
import { suggestName } from '../../core/text.js';
import { refuseBlock } from '../../grids/partition.js';
import type { Solution } from '../solution.js';
import { fieldNames, gridOf } from '../solution.js';
import type { Figure } from './figure.js';
import type { LinePanel, Series } from './line-chart.js';
import { lineChart, surveyOfSeries } from './line-chart.js';
import type { MapPanel } from './map-chart.js';
import { mapChart } from './map-chart.js';
import type { PlotOptions } from './options.js';
import { gradientOf, valuesWithin } from './raster.js';
import { checkRange, linearScale } from './scale.js';
import type { Curve, Raster, Section, Span } from './section.js';
import { sectionOf } from './section.js';
import { surveyOf } from './survey.js';
import { typeset } from './text.js';

export interface Settings extends PlotOptions {
  readonly field?: readonly string[];
  readonly slice: Readonly<Record<string, number>>;
  readonly log: boolean;
  readonly pixelRatio: number;
}

export type Scene = { readonly caption: string } & (
  | { readonly kind: 'lines'; readonly axis: Span; readonly panels: readonly Required<LinePanel>[] }
  | { readonly kind: 'maps'; readonly panels: readonly MapPanel[] }
);

export interface Labelled {
  readonly label?: string;
  readonly solution: Solution;
}

/** One field of one solution. `facts` are its time and the place of the slice. */
interface Reading<Shape = Section> extends Labelled {
  readonly section: Shape;
  readonly facts: readonly string[];
}

const MOST_MARKERS = 200;

export function isSolution(value: unknown): value is Solution {
  return isRecord(value) && typeof value.field === 'function' && isRecord(value.grid) && typeof value.time === 'number';
}

export function checkSettings(owner: string, settings: Settings): void {
  checkRange(owner, settings);
  if (settings.colourMap === 'none' && settings.contours === undefined) {
    throw new SharpwaveError('INCOMPATIBLE', `${owner}: colourMap 'none' leaves nothing to see. Add contours.`);
  }
  if (settings.schlieren && settings.contours !== undefined) {
    throw new SharpwaveError('INCOMPATIBLE', `${owner}: schlieren and contours do not combine. Choose one.`);
  }
}

function cut(solution: Solution, name: string, values: Float64Array, settings: Settings): Section {
  const grid = gridOf(solution, name);
  const isSmooth = settings.schlieren === true || settings.contours !== undefined;
  if (values.length !== grid.size) {
    const cause = `The field '${name}' has ${values.length} values, but its grid has ${grid.size} points.`;
    throw new SharpwaveError('INVALID_DATA', `${cause} Give one value for each point.`);
  }
  const field = values instanceof Float64Array ? values : Float64Array.from(values);
  return sectionOf(grid, field, settings.slice, isSmooth, settings.window);
}

function read({ label, solution }: Labelled, name: string, settings: Settings): Reading {
  const known = fieldNames(solution);
  if (!known.includes(name)) {
    const subject = label === undefined ? 'The solution' : `The solution '${label}'`;
    throw new SharpwaveError('UNKNOWN_FIELD', `${subject} has no field '${name}'. ${suggestName(name, known)}`);
  }
  const section = cut(solution, name, solution.field(name), settings);
  return { label, solution, section, facts: [`t = ${typeset(solution.time)}`, ...section.place] };
}

function mapPanel(field: string, section: Raster, { schlieren, log }: Settings): MapPanel {
  const raster = schlieren ? gradientOf(section) : section;
  const survey = surveyOf(valuesWithin(raster), log);
  // Marked now, or averaging over a pixel would hide them.
  const values = survey.notPositive > 0 ? raster.values.map((value) => (value > 0 ? value : NaN)) : raster.values;
  return { name: schlieren ? `|grad ${field}|` : field, raster: { ...raster, values }, survey };
}

/** The exact solutions that differ. Of those at the same time and place, the finest grid's stands for the coarser. */
function exactSeries(name: string, readings: readonly Reading<Curve>[], settings: Settings): Series[] {
  const kept: (Series & { facts: string })[] = [];
  for (const reading of readings.toSorted((a, b) => b.section.values.length - a.section.values.length)) {
    const { solution, label, section } = reading;
    const exact = solution.exactField?.(name);
    if (!exact) continue;
    const [y, facts] = [cut(solution, name, exact, settings).values, reading.facts.join()];
    const isCovered = kept.some(
      (other) => other.facts === facts && (other.y.length > y.length || other.y.every((value, at) => value === y[at])),
    );
    if (!isCovered)
      kept.push({
        label: `exact, ${label ?? ''}`,
        x: section.coordinates,
        breaks: section.breaks,
        y,
        role: 'exact',
        facts,
      });
  }
  return kept.length === 1 ? [{ ...kept[0], label: 'exact' }] : kept;
}

function linePanel(
  name: string,
  readings: readonly Reading<Curve>[],
  shared: readonly string[],
  settings: Settings,
): Required<LinePanel> {
  const exact = settings.exact === false ? [] : exactSeries(name, readings, settings);
  const computed = readings.map(({ label, section, facts }): Series => ({
    label:
      label === undefined
        ? exact.length > 0
          ? 'computed'
          : undefined
        : [label, ...facts.filter((fact) => !shared.includes(fact))].join(', '),
    subject: label === undefined ? name : `${name} of ${label}`,
    x: section.coordinates,
    y: section.values,
    breaks: section.breaks,
    markers: section.values.length <= MOST_MARKERS,
  }));
  const series = [...computed, ...exact];
  return { name, series, survey: surveyOfSeries(series, settings.log) };
}

function commonAxis(curves: readonly Curve[]): Span {
  const names = [...new Set(curves.map(({ axis }) => axis.name))];
  if (names.length > 1) {
    const cause = `The solutions run along different axes: ${names.join(' and ')}.`;
    throw new SharpwaveError('INCOMPATIBLE', `${cause} Plot them separately.`);
  }
  const ends = curves.flatMap(({ axis }) => [axis.from, axis.to]);
  return { name: names[0], from: Math.min(...ends), to: Math.max(...ends) };
}

export function sceneOf(solutions: readonly Labelled[], settings: Settings): Scene {
  for (const { solution } of solutions) refuseBlock('plot', solution.grid);
  const fields = settings.field ?? solutions[0].solution.conservedFields.slice(0, 1);
  const table = fields.map((name) => solutions.map((labelled) => read(labelled, name, settings)));
  const shared = table[0][0].facts.filter((fact) => table.flat().every(({ facts }) => facts.includes(fact)));
  const caption = shared.join(', ');

  const isCurve = (reading: Reading): reading is Reading<Curve & Section> => reading.section.kind === 'curve';
  if (table.every((readings) => readings.every(isCurve))) {
    const misplaced = (['colourMap', 'contours', 'schlieren', 'aspect'] as const).find((name) => settings[name]);
    if (misplaced) {
      throw new SharpwaveError(
        'INCOMPATIBLE',
        `The option ${misplaced} is for maps, but this plot is a line. Leave it out.`,
      );
    }
    const axis = commonAxis(table.flat().map(({ section }) => section));
    return {
      kind: 'lines',
      caption,
      axis,
      panels: table.map((row, at) => linePanel(fields[at], row, shared, settings)),
    };
  }
  const panels = table.map(([{ section }], at) => {
    if (section.kind === 'raster' && solutions.length === 1) return mapPanel(fields[at], section, settings);
    const remedy = 'Give a slice that leaves one axis free, or plot them separately.';
    throw new SharpwaveError('INCOMPATIBLE', `Only lines can share a plot with other lines. ${remedy}`);
  });
  return { kind: 'maps', caption, panels };
}

export function figureOf(scene: Scene, settings: Settings): Figure {
  const title = settings.title ?? scene.caption;
  if (scene.kind === 'maps') return mapChart({ ...settings, title, panels: scene.panels });
  const { name, from, to } = scene.axis;
  return lineChart({ ...settings, title, x: linearScale(name, from, to), panels: scene.panels });
}
