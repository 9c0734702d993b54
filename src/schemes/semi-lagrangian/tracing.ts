// Advection without splitting: each point takes the sliding average at the foot of its characteristic.
import { SharpwaveError } from '../../core/errors.js';
import { callback, oneOf, optionsOf, parseOptions } from '../../core/options.js';
import { part } from '../../core/part.js';
import type { MutablePoint, Point } from '../../core/point.js';
import { createPoint } from '../../core/point.js';
import { cellCentre } from '../../grids/cartesian.js';
import { offsetOfPoint } from '../../grids/layout.js';
import type { State } from '../../grids/state.js';
import { sourceOf } from '../../kernels/line-ends.js';
import { Quadratic, spanOf } from '../../kernels/reference/plane-shift.js';
import type { LineEnd } from '../../kernels/shift-plan.js';
import { builtInStepper } from '../../steppers/built-in.js';
import type { Attempt, History, Integrator } from '../../steppers/stepper.js';
import type { Scheme } from '../scheme.js';
import { wholeStep } from './bind.js';
import { ShiftDomain } from './domain.js';
import type { Epsilon } from './kernel-transport.js';
import { epsilonSchema, scalesOf } from './kernel-transport.js';
import { notFinite } from './split-integrator.js';
import type { VectorReader } from './vector-reader.js';
import { vectorReader } from './vector-reader.js';

/** Options of `backwardTracing`. */
export interface BackwardTracingOptions {
  /** Where the particle that is at `point` at `time` was `dt` earlier. By default Runge-Kutta steps find it. */
  foot?: (point: Point, time: number, dt: number) => readonly number[];
  /** By default `'cweno'`. `'polynomial'` is that with linear weights. */
  reconstruction?: 'cweno' | 'polynomial';
  /** Added to the smoothness indicators. By default 1e-6 times the square of the data's range. */
  epsilon?: Epsilon;
}

/** A Runge-Kutta step along a characteristic crosses at most this many cells. */
const CELLS_IN_A_STEP = 4;

class TracingIntegrator implements Integrator {
  state: State;
  readonly history: History = { states: [], numbers: new Float64Array(0) };
  readonly courantLimit = Infinity;
  private work: State;
  private dt = 0;
  private readonly footAt: VectorReader | undefined;
  private readonly quadratic = new Quadratic();
  /** The four by four cells around a foot. */
  private readonly patch = new Float64Array(16);
  private readonly probe = createPoint();
  private known = { time: NaN, rate: 0 };

  constructor(
    private readonly domain: ShiftDomain,
    private readonly velocityAt: VectorReader,
    private readonly ends: readonly (readonly LineEnd[])[],
    private readonly options: BackwardTracingOptions,
  ) {
    const { foot } = options;
    [this.state, this.work] = [domain.createState(), domain.createState()];
    this.footAt = foot && vectorReader('The foot', (point, time) => foot(point, time, this.dt), domain.grid);
  }

  rate(time: number): number {
    if (this.known.time === time) return this.known.rate;
    const { grid } = this.domain;
    const fastest = [0, 0];
    for (let index = 0; index < grid.size; index++) {
      const velocity = this.velocityAt(grid.locate(index, this.probe), time);
      for (let d = 0; d < 2; d++) fastest[d] = Math.max(fastest[d], Math.abs(velocity[d]));
    }
    this.known = { time, rate: fastest[0] / grid.axes[0].spacing + fastest[1] / grid.axes[1].spacing };
    return this.known.rate;
  }

  attempt(time: number, dt: number): Attempt {
    const { domain, state, work } = this;
    const { grid, layout } = domain;
    const { unit, epsilon } = scalesOf(domain.rangeOf(state), this.options.epsilon, grid.axes[0].spacing);
    const steps = Math.max(1, Math.ceil((dt * this.rate(time)) / CELLS_IN_A_STEP));
    const point = createPoint();
    this.dt = dt;
    for (let index = 0; index < grid.size; index++) {
      grid.locate(index, point);
      if (this.footAt) [point.x, point.y] = this.footAt(point, time + dt);
      else for (let left = steps; left > 0; left--) this.trace(point, time + (left * dt) / steps, -dt / steps);
      work.values[offsetOfPoint(layout, index)] = unit * this.averageAround(point, 1 / unit, epsilon);
    }
    work.touch();
    if (Number.isNaN(domain.rangeOf(work)[0])) return notFinite(domain.grid, work);
    [this.state, this.work] = [work, state];
    return { outcome: 'taken', repairs: {} };
  }

  /** One classical Runge-Kutta step. */
  private trace(point: MutablePoint, time: number, step: number): void {
    const probe = Object.assign(this.probe, point);
    const { x, y } = point;
    for (let stage = 0; stage < 4; stage++) {
      const velocity = this.velocityAt(probe, time + (step * Math.ceil(stage / 2)) / 2);
      const share = step / (stage === 0 || stage === 3 ? 6 : 3);
      const ahead = stage < 2 ? step / 2 : step;
      point.x += share * velocity[0];
      point.y += share * velocity[1];
      probe.x = x + ahead * velocity[0];
      probe.y = y + ahead * velocity[1];
    }
  }

  private averageAround({ x, y }: Point, scale: number, epsilon: number): number {
    const { domain, ends, patch, quadratic } = this;
    const [across, up] = domain.grid.axes;
    const [column, row] = [(x - cellCentre(across, 0)) / across.spacing, (y - cellCentre(up, 0)) / up.spacing];
    const [left, bottom] = [Math.floor(column), Math.floor(row)];
    for (let j = 0; j < 4; j++) {
      const line = sourceOf(bottom + j - 1, ends[1], up.cells);
      for (let i = 0; i < 4; i++) {
        const { kind, cell } = sourceOf(left + i - 1, ends[0], across.cells);
        const isZero = kind !== 'line' || line.kind !== 'line';
        patch[4 * j + i] = isZero ? 0 : scale * this.state.values[line.cell * domain.layout.strides[1] + cell];
      }
    }
    const [s, t] = [column - left, row - bottom];
    let sum = 0;
    for (let corner = 0; corner < 4; corner++) {
      const [isRight, isUpper] = [corner % 2 === 1, corner > 1];
      const cell = 5 + Number(isRight) + 4 * Number(isUpper);
      quadratic.reconstruct(patch, cell, 4, this.options.reconstruction === 'polynomial', epsilon);
      const mean = quadratic.meanOver(
        isRight ? spanOf(-0.5, s - 0.5) : spanOf(s - 0.5, 0.5),
        isUpper ? spanOf(-0.5, t - 0.5) : spanOf(t - 0.5, 0.5),
      );
      sum += (isRight ? s : 1 - s) * (isUpper ? t : 1 - t) * (patch[cell] + mean);
    }
    return sum;
  }

  /** u is constant along the characteristics only of a flow that does not compress. */
  checkSolenoidal(): void {
    const { grid } = this.domain;
    const point = createPoint();
    const slope = (index: number, d: number): number => {
      const { name, spacing } = grid.axes[d];
      const at = (offset: number): number => {
        grid.locate(index, point)[name] += offset * spacing;
        return this.velocityAt(point, 0)[d];
      };
      return (at(1e-3) - at(-1e-3)) / (2e-3 * spacing);
    };
    for (let index = 0; index < grid.size; index++) {
      if (Math.abs(slope(index, 0) + slope(index, 1)) <= 1e-6 * this.rate(0)) continue;
      throw new SharpwaveError('INCOMPATIBLE', 'backwardTracing() needs a velocity without divergence. Use weno().');
    }
  }
}

const schema = optionsOf({
  foot: callback<BackwardTracingOptions['foot']>('(point, t, dt) that gives [x, y]').optional(),
  reconstruction: oneOf('cweno', 'polynomial').default('cweno'),
  epsilon: epsilonSchema,
});

/** Unsplit advection in 2D (Cho, Boscarino, Russo and Yun 2021). It conserves only to its accuracy: it is a baseline. */
export function backwardTracing(options: BackwardTracingOptions = {}): Scheme {
  const resolved = parseOptions('backwardTracing', schema, options);
  return {
    ...part('scheme', 'backwardTracing', resolved),
    bind(context) {
      const { physics, velocityField } = context.model;
      const stepper = builtInStepper('characteristics', 4, 'backwardTracing', context.stepper);
      const domain = new ShiftDomain(context);
      const ends = domain.grid.axes.map((_, axis) => domain.endsOf(axis));
      if (ends.length !== 2 || context.source || ends.flat().includes('given')) {
        const cause = "backwardTracing() needs a 2D grid with 'periodic', 'outflow' or dirichlet(0), and no source";
        throw new SharpwaveError('INCOMPATIBLE', `${cause}. Use weno().`);
      }
      const velocity = physics.law === 'advection' ? physics.velocity : undefined;
      const velocityAt = vectorReader('The velocity', velocityField ?? (() => velocity), domain.grid);
      const integrator = new TracingIntegrator(domain, velocityAt, ends, resolved);
      integrator.checkSolenoidal();
      return wholeStep(domain, stepper, integrator, 8);
    },
  };
}
