import { SharpwaveError } from '../../core/errors.js';
import { checkMemory } from '../../core/memory.js';
import { callback, numberWhere, oneOf, optionsOf, parseOptions, positiveInteger } from '../../core/options.js';
import { part } from '../../core/part.js';
import type { Point } from '../../core/point.js';
import { componentsOf } from '../../equations/maxwell.js';
import { CompensatedSum } from '../../math/sum.js';
import { builtInStepper } from '../../steppers/built-in.js';
import type { Scheme, SchemeContext, SpaceView } from '../scheme.js';
import { Cells } from './cells.js';
import { ImplicitWaveIntegrator } from './integrator.js';
import { MaxwellSystem, vectorPotentialOf } from './maxwell-system.js';
import { treeOrder, treeTheta } from './operators.js';
import type { Panel } from './panels.js';
import { isAligned, panelsOf } from './panels.js';
import { ScalarSystem } from './scalar-system.js';

/** The levels, and the transforms on a padded box. A cavity of 36³ cells takes twice as much. */
const LEAST_BYTES_PER_CELL = 2000;

/** Options of `boundaryIntegral`. */
export interface BoundaryIntegralOptions {
  /** By default `'dissipative'`, which damps what the step cannot resolve. `'dispersive'` damps nothing. */
  step?: 'dissipative' | 'dispersive';
  /** By default `'direct'`, which is of second order, or `'coupled'` where Maxwell's walls are open or oblique. */
  method?: 'direct' | 'indirect' | 'coupled';
  /** By default `'temporal'`, in which the potential is the time integral of E. The others need conducting walls. */
  gauge?: 'temporal' | 'lorenz' | 'coulomb';
  /** Whether B comes from differences of the potential, as it does by default, or from its integral. */
  curl?: 'differences' | 'integral';
  /** By default `'corrected'`. `'plain'` is the published weight, which diverges under refinement. */
  selfWeight?: 'corrected' | 'plain';
  /** How cells are summed on cells. By default `'fft'`. */
  volumeSum?: 'fft' | 'treecode';
  /** Those of the treecode, as in `yukawaSum`. By default 6 and 0.5. */
  seriesOrder?: number;
  openingAngle?: number;
  /** The relative residual at which GMRES stops, by default 1e-7. */
  tolerance?: number;
  /** Of each solve, by default 200. */
  maxIterations?: number;
  /** The vector potential at the two steps before the start, where it is known. Runs need none. */
  pastPotential?: (point: Point, time: number) => readonly number[];
}

const schema = optionsOf({
  step: oneOf('dissipative', 'dispersive').default('dissipative'),
  method: oneOf('direct', 'indirect', 'coupled').optional(),
  gauge: oneOf('temporal', 'lorenz', 'coulomb').default('temporal'),
  curl: oneOf('differences', 'integral').default('differences'),
  selfWeight: oneOf('corrected', 'plain').default('corrected'),
  volumeSum: oneOf('fft', 'treecode').default('fft'),
  seriesOrder: treeOrder.default(6),
  openingAngle: treeTheta.default(0.5),
  tolerance: numberWhere('a number between 0 and 1', (value) => value > 0 && value < 1).default(1e-7),
  maxIterations: positiveInteger.default(200),
  pastPotential: callback<BoundaryIntegralOptions['pastPotential']>('(point, t) that gives three numbers').optional(),
}).default({});
type Resolved = ReturnType<typeof schema.parse>;

/** Light crosses two cubic cells in a step. */
const DEFAULT_CFL = 6;

function refuse(cause: string, remedy: string): never {
  throw new SharpwaveError('INCOMPATIBLE', `boundaryIntegral(): ${cause}. ${remedy}.`);
}

function methodFor(
  { model, source }: SchemeContext,
  panels: readonly Panel[],
  options: Resolved,
): NonNullable<Resolved['method']> {
  const { method, step, gauge, pastPotential } = options;
  if (model.physics.law !== 'maxwell') {
    if (method !== 'coupled' && gauge === 'temporal' && !pastPotential) return method ?? 'direct';
    refuse("gauge, pastPotential and the 'coupled' method are for maxwell()", 'Leave them out');
  }
  if (source) refuse('maxwell() takes no source', 'Give the equation a current and a charge');
  if (pastPotential && gauge !== 'temporal')
    refuse("pastPotential is for the 'temporal' gauge", 'Leave one of them out');
  const open = panels.find(({ condition }) => condition !== 'wall');
  if (open && (step !== 'dissipative' || gauge !== 'temporal')) {
    refuse(
      `${open.side} is open, which needs the 'dissipative' step and the 'temporal' gauge`,
      'Leave step and gauge out',
    );
  }
  const coupling = open ?? panels.find((panel) => !isAligned(panel));
  if (!coupling) return method ?? 'direct';
  if (method && method !== 'coupled') refuse(`the wall '${coupling.side}' couples the components`, 'Leave method out');
  return 'coupled';
}

function maxwellView(integrator: ImplicitWaveIntegrator, cells: Cells, epsilon: number): SpaceView {
  const fields = componentsOf('vectorPotential');
  const energyOf = (first: number): number => {
    const sum = new CompensatedSum();
    for (let field = first; field < first + 3; field++) {
      for (const value of cells.read(integrator.state, field)) sum.add((cells.volume * value ** 2) / 2);
    }
    return sum.value;
  };
  return {
    fields,
    field: (name) =>
      cells.spread(
        integrator.shown
          ? vectorPotentialOf(integrator.shown, epsilon)[fields.indexOf(name)]
          : new Float64Array(cells.length),
      ),
    totals: () => ({ energy: energyOf(0) + energyOf(3) }),
    diagnostics: () => ({ electricEnergy: energyOf(0), magneticEnergy: energyOf(3) }),
  };
}

/** Implicit steps of any length for `maxwell()` and `wave()` in 3D, by Green's functions (Cheng, Christlieb, Guo and Ong). */
export function boundaryIntegral(options?: BoundaryIntegralOptions): Scheme {
  const resolved = parseOptions('boundaryIntegral', schema, options);
  return {
    ...part('scheme', 'boundaryIntegral', resolved),
    bind(context) {
      const { grid, kernels, model } = context;
      const { physics } = model;
      if (
        grid.kind !== 'cartesian' ||
        grid.dimensions !== 3 ||
        grid.axes.some(({ centring, cells }) => centring === 'node' || cells < 3)
      ) {
        refuse(`it cannot run on ${grid.description}`, 'Give x, y and z at least three cells each');
      }
      const stepper = builtInStepper(`${resolved.step}Step`, 2, 'boundaryIntegral', context.stepper);
      checkMemory(`The scheme boundaryIntegral() on ${grid.description}`, LEAST_BYTES_PER_CELL * grid.size);
      const cells = new Cells(grid);
      const panels = panelsOf(cells, context);
      const settings = { ...resolved, method: methodFor(context, panels, resolved) };
      const domain = { kernels, cells, panels, settings, tally: { iterations: 0 } };
      const system =
        physics.law === 'maxwell'
          ? new MaxwellSystem(domain, physics, resolved)
          : new ScalarSystem(domain, 1 / (physics as { speed: number }).speed, context.source);
      const integrator = new ImplicitWaveIntegrator(context, domain, system, resolved.step === 'dissipative');
      return {
        stepper,
        integrator,
        defaultCfl: DEFAULT_CFL,
        spaceView: physics.law === 'maxwell' ? maxwellView(integrator, cells, system.epsilon) : undefined,
        isForced: false,
        keepsPositivity: false,
        saferScheme: undefined,
      };
    },
  };
}
