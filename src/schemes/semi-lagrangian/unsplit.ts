// The Eulerian scheme that Xiong, Qiu, Xu and Christlieb (2014) compare with: WENO5 and RK4, limited once a step.
import { SharpwaveError } from '../../core/errors.js';
import { optionsOf, parseOptions } from '../../core/options.js';
import { part } from '../../core/part.js';
import type { RepairCounts } from '../../core/repairs.js';
import { countRepairs } from '../../core/repairs.js';
import { advection } from '../../equations/scalar.js';
import { CartesianGrid } from '../../grids/cartesian.js';
import type { State } from '../../grids/state.js';
import type { WenoFaceFlux } from '../../kernels/face-flux.js';
import { wenoCandidates } from '../../math/weno-candidates.js';
import { builtInStepper } from '../../steppers/built-in.js';
import type { Attempt, History, Integrator } from '../../steppers/stepper.js';
import type { Scheme } from '../scheme.js';
import { FluxOperator } from '../shock-capturing/flux-operator.js';
import { wholeStep } from './bind.js';
import type { BoundOptions } from './bound-options.js';
import { boundShape, checkBoundOptions } from './bound-options.js';
import { ShiftDomain } from './domain.js';
import { Plasma } from './plasma.js';
import type { PoissonOptions } from './poisson.js';
import { poissonShape } from './poisson.js';
import { checkBounds, notFinite } from './split-integrator.js';
import type { Range } from './transport.js';
import { boundsOf } from './transport.js';

/** The time of each stage within the step, and its weight. */
const STAGES = [
  [0, 1 / 6],
  [1 / 2, 1 / 3],
  [1 / 2, 1 / 3],
  [1, 1 / 6],
] as const;

function addTo(sum: Float64Array, weight: number, term: Float64Array): void {
  for (let n = 0; n < sum.length; n++) sum[n] += weight * term[n];
}

/** Gives a function that writes f at the face before each point, as the WENO stencil from one side sees it. */
function faceReader(
  { grid, context }: ShiftDomain,
  wind: number,
): (f: Float64Array, axis: number, into: Float64Array) => void {
  const plane = new CartesianGrid(grid.axes.map(({ cells }) => ({ from: 0, to: cells, cells })));
  const faceFlux: WenoFaceFlux = {
    method: 'weno',
    projection: 'roe',
    weights: 'jiang-shu',
    epsilon: 1e-5,
    candidates: wenoCandidates(3),
  };
  const model = advection({ velocity: [wind, wind] }).bind(2);
  const operator = new FluxOperator(
    { ...context, model, grid: plane },
    { faceFlux, ghosts: 3, positivity: false, isReversible: true },
  );
  const [input, faces] = [operator.createState(), operator.createState()];
  const write = operator.faceWriter(faceFlux, faces);
  return (f, axis, into) => {
    input.writeRange(0, 0, f);
    write(input, 0, axis);
    faces.readRange(0, 0, into);
    for (let n = 0; n < into.length; n++) into[n] *= wind;
  };
}

class UnsplitIntegrator implements Integrator {
  state: State;
  readonly history: History = { states: [], numbers: new Float64Array(0) };
  readonly courantLimit = 1;
  private work: State;
  private hasStarted = false;
  private readonly readers: ReturnType<typeof faceReader>[];
  /** For each axis, the index of the point before each point, and after it. */
  private readonly before: Uint32Array[];
  private readonly after: Uint32Array[];
  private readonly planes: Record<'start' | 'stage' | 'left' | 'right', Float64Array>;
  /** For each axis, what passes the face before each point in a step: by one stage, by all, and at first order. */
  private readonly fluxes: Record<'stage' | 'high' | 'low', Float64Array[]>;

  constructor(
    private readonly plasma: Plasma,
    private readonly domain: ShiftDomain,
    private readonly bounds: Range,
  ) {
    const { size, axes } = domain.grid;
    const columns = axes[0].cells;
    const plane = (): Float64Array => domain.kernels.allocate(size);
    const neighbours = (by: number): Uint32Array[] => [
      new Uint32Array(size).map((_, n) => n - (n % columns) + ((n + by + columns) % columns)),
      new Uint32Array(size).map((_, n) => (n + by * columns + size) % size),
    ];
    [this.state, this.work] = [domain.createState(), domain.createState()];
    this.readers = [1, -1].map((wind) => faceReader(domain, wind));
    [this.before, this.after] = [neighbours(-1), neighbours(1)];
    this.planes = { start: plane(), stage: plane(), left: plane(), right: plane() };
    this.fluxes = { stage: axes.map(plane), high: axes.map(plane), low: axes.map(plane) };
  }

  rate(time: number): number {
    if (!this.hasStarted) {
      this.hasStarted = true;
      checkBounds(this.domain, this.state, this.bounds);
      this.plasma.review(this.state, time, 0);
    }
    return this.plasma.rate(this.state, time);
  }

  attempt(time: number, dt: number): Attempt {
    const { state, work, plasma, fluxes } = this;
    const { start, stage, left, right } = this.planes;
    state.readRange(0, 0, start);
    for (const sum of fluxes.high) sum.fill(0);
    STAGES.forEach(([instant, weight], number) => {
      this.apply(start, fluxes.stage, instant, stage);
      work.writeRange(0, 0, stage);
      plasma.accelerate(work, time + instant * dt);
      for (const axis of [0, 1]) {
        if (number === 0) {
          for (let n = 0; n < left.length; n++) left[n] = start[this.before[axis][n]];
          this.upwind(axis, dt, left, start, fluxes.low[axis]);
        }
        this.readers[0](stage, axis, left);
        this.readers[1](stage, axis, right);
        this.upwind(axis, dt, left, right, fluxes.stage[axis]);
        addTo(fluxes.high[axis], weight, fluxes.stage[axis]);
      }
    });
    const repairs: RepairCounts = {};
    if (this.bounds.some(Number.isFinite)) countRepairs(repairs, 'limitedFluxes', this.limit());
    else this.apply(start, fluxes.high, 1, stage);
    work.writeRange(0, 0, stage);
    if (Number.isNaN(this.domain.rangeOf(work)[0])) return notFinite(this.domain.grid, work);
    [this.state, this.work] = [work, state];
    plasma.review(work, time + dt, dt);
    return { outcome: 'taken', repairs };
  }

  private upwind(axis: number, dt: number, left: Float64Array, right: Float64Array, into: Float64Array): void {
    const { speeds, spacing } = (axis === 0 ? this.plasma.spaceAxes : this.plasma.velocityAxes)[0];
    const columns = this.domain.lattice.counts[0];
    for (let n = 0; n < into.length; n++) {
      const cells = (speeds[axis === 0 ? Math.floor(n / columns) : n % columns] * dt) / spacing;
      into[n] = cells * (cells > 0 ? left[n] : right[n]);
    }
  }

  private apply(from: Float64Array, [x, v]: Float64Array[], share: number, into: Float64Array): void {
    const [afterX, afterV] = this.after;
    if (share === 0) into.set(from);
    else
      for (let n = 0; n < into.length; n++) into[n] = from[n] + share * (x[n] - x[afterX[n]] + (v[n] - v[afterV[n]]));
  }

  /** Leaves the limited result in the plane of a stage. */
  private limit(): number {
    const { before, after, fluxes } = this;
    const { start, stage: low, left: fallShares, right: riseShares } = this.planes;
    const [lower, upper] = this.bounds;
    const excess = fluxes.high;
    this.apply(start, fluxes.low, 1, low);
    excess.forEach((plane, axis) => addTo(plane, -1, fluxes.low[axis]));
    for (let n = 0; n < low.length; n++) {
      let fall = 0;
      let rise = 0;
      for (let axis = 0; axis < 2; axis++) {
        fall += Math.max(excess[axis][after[axis][n]], 0) - Math.min(excess[axis][n], 0);
        rise += Math.max(excess[axis][n], 0) - Math.min(excess[axis][after[axis][n]], 0);
      }
      const below = Math.max(low[n] - lower, 0);
      const above = Math.max(upper - low[n], 0);
      fallShares[n] = fall > below ? below / fall : 1;
      riseShares[n] = rise > above ? above / rise : 1;
    }
    let limited = 0;
    excess.forEach((plane, axis) => {
      for (let n = 0; n < plane.length; n++) {
        const behind = before[axis][n];
        const share =
          plane[n] > 0 ? Math.min(fallShares[behind], riseShares[n]) : Math.min(fallShares[n], riseShares[behind]);
        if (share < 1) limited++;
        plane[n] *= share;
      }
    });
    this.apply(low, excess, 1, start);
    // Only rounding is cut off here.
    for (let n = 0; n < low.length; n++)
      low[n] = Math.min(Math.max(upper, low[n]), Math.max(Math.min(lower, low[n]), start[n]));
    return limited;
  }
}

/** Options of `unsplitWeno`. */
export type UnsplitWenoOptions = BoundOptions & PoissonOptions;

/** Upwind WENO5 with classical Runge-Kutta steps, for periodic Vlasov-Poisson in 1+1 dimensions. It is a baseline. */
export function unsplitWeno(options: UnsplitWenoOptions = {}): Scheme {
  const resolved = parseOptions('unsplitWeno', optionsOf({ ...boundShape, ...poissonShape }), options);
  checkBoundOptions('unsplitWeno', resolved);
  return {
    ...part('scheme', 'unsplitWeno', resolved),
    bind(context) {
      const { model, sides, source } = context;
      if (
        model.physics.law !== 'vlasov' ||
        sides.length > 4 ||
        source ||
        sides.some(({ condition }) => condition !== 'periodic')
      ) {
        const cause = 'unsplitWeno() solves only periodic problems in 1+1 dimensions, without a source';
        throw new SharpwaveError('INCOMPATIBLE', `${cause}. Use semiLagrangianWeno().`);
      }
      const stepper = builtInStepper('limitedRk4', 4, 'unsplitWeno', context.stepper);
      const domain = new ShiftDomain(context);
      const plasma = new Plasma(domain, model.physics, resolved);
      const integrator = new UnsplitIntegrator(plasma, domain, boundsOf(resolved, 0));
      return { ...wholeStep(domain, stepper, integrator, 0.6), spaceView: plasma.viewOf(() => integrator.state) };
    },
  };
}
