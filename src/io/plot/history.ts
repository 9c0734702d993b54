import { SharpwaveError } from '../../core/errors.js';
import { flag, isRecord, optionsOf, parseOptions, text } from '../../core/options.js';
import { show, suggestName } from '../../core/text.js';
import { lineChart } from './line-chart.js';
import type { PlotReport } from './options.js';
import { isListOf, names, pictureShape, valueShape } from './options.js';
import { writeFigure } from './render.js';
import { checkRange, scaleFor } from './scale.js';
import { surveyOf } from './survey.js';

const schema = optionsOf({
  column: names.optional(),
  against: text.default('time'),
  stacked: flag.default(false),
  ...valueShape,
  ...pictureShape,
});

function invalid(problem: string): SharpwaveError {
  return new SharpwaveError('INVALID_DATA', `plotHistory: ${problem}`);
}

function columnOf(history: Record<string, unknown>, name: string): Float64Array {
  if (!Object.hasOwn(history, name)) {
    const remedy = suggestName(name, Object.keys(history));
    throw new SharpwaveError('UNKNOWN_FIELD', `plotHistory: the history has no column '${name}'. ${remedy}`);
  }
  const column = history[name];
  if (column instanceof Float64Array) return column;
  const list =
    typeof column === 'object' && column !== null && 'length' in column && Array.from(column as ArrayLike<unknown>);
  if (isListOf(list, (value) => typeof value === 'number')) return Float64Array.from(list);
  throw invalid(`the column '${name}' must be an array of numbers, but got ${show(column)}.`);
}

export function writeHistoryPlot(history: unknown, path: string, options: unknown): Promise<PlotReport> {
  const settings = parseOptions('plotHistory', schema, options);
  checkRange('plotHistory', settings);
  if (!isRecord(history)) throw invalid(`the history must be an object of columns, but got ${show(history)}.`);
  const { against } = settings;
  const time = columnOf(history, against);
  const span = surveyOf(time, false);
  if (time.length === 0 || span.notFinite > 0)
    throw invalid(`${against} must hold one or more finite numbers, but got ${show(history[against])}.`);
  const columns = settings.column ?? Object.keys(history).filter((name) => name !== against);
  if (columns.length === 0) throw invalid(`the history has only ${against}. Add a column to draw.`);

  const series = columns.map((label) => {
    const y = columnOf(history, label);
    if (y.length === time.length) return { label, x: time, y };
    throw invalid(
      `the column '${label}' has ${y.length} values, but ${against} has ${time.length}. Give one for each ${against}.`,
    );
  });
  const panels =
    settings.stacked || series.length === 1
      ? series.map(({ label, x, y }) => ({ name: label, series: [{ x, y }] }))
      : [{ name: 'value', series }];
  const figure = lineChart({ ...settings, x: scaleFor(against === 'time' ? 't' : against, span, {}), panels });
  return writeFigure('plotHistory', figure, path, settings.pixelRatio);
}
