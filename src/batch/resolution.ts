// How fast schemes carry short waves, and how much they damp them.
import { isRecord, oneOf, optionsOf, parseOptions, satisfying } from '../core/options.js';
import { advection } from '../equations/scalar.js';
import { grid } from '../grids/cartesian.js';
import { lineChart } from '../io/plot/line-chart.js';
import type { PlotReport } from '../io/plot/options.js';
import { pictureShape, valueShape } from '../io/plot/options.js';
import { writeFigure } from '../io/plot/render.js';
import { checkRange, scaleFor } from '../io/plot/scale.js';
import { surveyOf } from '../io/plot/survey.js';
import { padeAnalysis } from '../schemes/pade/analysis.js';
import type { Scheme } from '../schemes/scheme.js';
import { createSimulation } from '../simulation/simulation.js';
import type { ResolutionQuantity } from './studies.js';

const CELLS = 128;
const ANGLES = Float64Array.from({ length: CELLS / 2 - 1 }, (_, n) => (2 * Math.PI * (n + 1)) / CELLS);
const SHORT_STEP = 1e-3;

/** Pirozzoli (2006): what one short step does to a sine's own Fourier coefficient. It serves nonlinear schemes too. */
function measure(scheme: Scheme, angle: number): { turn: number; loss: number } {
  const u = Array.from({ length: CELLS }, (_, n) => Math.cos(angle * n + 1));
  const line = grid({ x: { from: 0, to: CELLS, cells: CELLS } });
  const simulation = createSimulation({
    equation: advection({ velocity: [1] }),
    grid: line,
    initial: { u },
    boundary: 'periodic',
    scheme,
    dt: SHORT_STEP,
  });
  simulation.step();
  const [along, across] = [Math.cos, Math.sin].map((wave) =>
    simulation.field('u').reduce((sum, value, n) => sum + (2 / CELLS) * value * wave(angle * n + 1), 0),
  );
  return { turn: Math.atan2(across, along) / SHORT_STEP, loss: -Math.log(Math.hypot(along, across)) / SHORT_STEP };
}

export function resolutionOf(scheme: Scheme, quantity: ResolutionQuantity): Float64Array {
  if (quantity === 'decay' || quantity === 'spectralError') {
    const analysis = padeAnalysis(scheme);
    return ANGLES.map((angle) => analysis[quantity](angle));
  }
  const waves = Array.from(ANGLES, (angle) => measure(scheme, angle));
  // The constant and the sawtooth stand still.
  const turnOf = (n: number): number => (n < 0 || n === waves.length ? 0 : waves[n].turn);
  if (quantity === 'groupVelocity') return ANGLES.map((_, n) => (turnOf(n + 1) - turnOf(n - 1)) / (2 * ANGLES[0]));
  return ANGLES.map((angle, n) => (quantity === 'damping' ? waves[n].loss : waves[n].turn / angle));
}

const schemesSchema = satisfying<Record<string, Scheme>>(
  'an object of schemes, keyed by their labels',
  (value) =>
    isRecord(value) &&
    Object.keys(value).length > 0 &&
    Object.values(value).every((scheme) => isRecord(scheme) && scheme.role === 'scheme'),
);
const schema = optionsOf({
  quantity: oneOf('phaseSpeed', 'groupVelocity', 'damping', 'decay', 'spectralError').default('phaseSpeed'),
  ...valueShape,
  ...pictureShape,
});

export function writeResolutionPlot(schemes: unknown, path: string, options: unknown): Promise<PlotReport> {
  const { quantity, ...settings } = parseOptions('plotResolution', schema, options);
  checkRange('plotResolution', settings);
  const series = Object.entries(parseOptions('plotResolution', schemesSchema, schemes)).map(([label, scheme]) => ({
    label,
    x: ANGLES,
    y: resolutionOf(scheme, quantity),
  }));
  const name = quantity.replace(/[A-Z]/, (letter) => ` ${letter.toLowerCase()}`);
  const figure = lineChart({
    ...settings,
    x: scaleFor('radians a cell', surveyOf(Float64Array.of(0, Math.PI), false), {}),
    panels: [{ name, series }],
  });
  return writeFigure('plotResolution', figure, path, settings.pixelRatio);
}
