// The implicit stage of Lerat and Corre (2001), equations 38 and 39.
import { SharpwaveError } from '../../core/errors.js';
import { exactly } from '../../core/moment.js';
import type { z } from '../../core/options.js';
import { nonNegative, numberWhere, optionsOf, parseOptions, positive } from '../../core/options.js';
import { part } from '../../core/part.js';
import type { State } from '../../grids/state.js';
import type { BlockLines } from '../../kernels/residual-plan.js';
import { CELL, CELL_SIDES } from '../../kernels/residual-plan.js';
import { fieldScales } from '../../steppers/field-scales.js';
import type { Attempt, History, Integrator, Stepper } from '../../steppers/stepper.js';
import { allocateState } from '../allocate.js';
import { BaldwinLomax } from './baldwin-lomax.js';
import { Extrapolation } from './extrapolation.js';
import { planLines } from './lines.js';
import { ResidualOperator } from './operator.js';

/** Options of `lineRelaxation`. */
export interface LineRelaxationOptions {
  /** The CFL number of the first step. By default 1 for a gas; a scalar starts at the problem's `cfl`. */
  firstCfl?: number;
  /** What the CFL number gains with each step, up to the problem's `cfl`. By default 0.25. */
  cflGrowth?: number;
  /** A cell's change is scaled down until its density and pressure change by about this share. By default 0.2. */
  maxChange?: number;
  /** Symmetric Gauss-Seidel iterations along each axis in a step. By default 1. */
  iterations?: number;
  /** Nine states this many steps apart are extrapolated to a limit. By default 4 for a laminar gas, else 0: never. */
  extrapolation?: number;
}

const schema = optionsOf({
  firstCfl: positive.optional(),
  cflGrowth: nonNegative.default(0.25),
  maxChange: numberWhere('a number between 0 and 1', (share) => share > 0 && share < 1).default(0.2),
  iterations: numberWhere('a whole number from 1 to 100', (n) => Number.isInteger(n) && n >= 1 && n <= 100).default(1),
  extrapolation: numberWhere('a whole number from 0 up', (n) => Number.isInteger(n) && n >= 0).optional(),
}).default({});

/** Where nothing moves, a cell's step is this many times the shortest. */
const MOST_STEP_RATIO = 1e9;

class RelaxationIntegrator implements Integrator {
  readonly history: History;
  readonly courantLimit = Infinity;
  readonly defaultCfl: number;
  state: State;
  private next: State;
  private readonly fields: number;
  private readonly lines: BlockLines;
  private readonly blocks: Float64Array;
  private readonly closures: Float64Array;
  private readonly update: Float64Array;
  private readonly extrapolation: Extrapolation | undefined;
  private readonly turbulence: BaldwinLomax | undefined;

  constructor(
    private readonly operator: ResidualOperator,
    private readonly options: z.output<typeof schema>,
  ) {
    const { mesh, ghosts, physics, context, method } = operator;
    const isGas = physics.law === 'gas';
    const fields = (this.fields = isGas ? 4 : 1);
    this.defaultCfl = isGas ? 20 : 100;
    [this.state, this.next] = [operator.createState(), operator.createState()];
    this.blocks = operator.blocks = allocateState(context.kernels, mesh.layout, CELL_SIDES * fields ** 2).values;
    this.update = allocateState(context.kernels, mesh.layout, fields).values;
    this.closures = new Float64Array(ghosts.closed.length * fields ** 2);
    this.lines = context.kernels.blockLines(planLines(mesh, ghosts.closed, fields, options.iterations));
    this.turbulence = method.transition === undefined ? undefined : new BaldwinLomax(operator, method.transition);
    const { extrapolation: interval = isGas && !this.turbulence ? 4 : 0 } = options;
    this.extrapolation =
      interval > 0 ? new Extrapolation(interval, operator.homes, () => operator.createState()) : undefined;
    const states = [...(this.turbulence ? [this.turbulence.eddy] : []), ...(this.extrapolation?.samples ?? [])];
    this.history = { states, numbers: new Float64Array(1) };
    operator.heedsDiffusion = !isGas;
  }

  get iterations(): number {
    return this.history.numbers[0];
  }

  rate(time: number): number {
    return this.rateOf(this.state, time);
  }

  residual(time: number): number {
    return this.residualOf(this.state, time);
  }

  longestStep(rate: number): number {
    const { firstCfl = this.fields > 1 ? 1 : Infinity, cflGrowth } = this.options;
    return (firstCfl + cflGrowth * this.iterations) / rate;
  }

  attempt(time: number, dt: number): Attempt {
    const { operator, closures } = this;
    const rate = this.rate(time);
    if (rate > 0) this.writeInertia(rate, dt * rate);
    else operator.plane(CELL.inertia).fill(1);
    operator.ghosts.differentiate(operator.planes, time, closures, this.fields);
    this.lines.relax(operator.planes, this.blocks, closures, this.update);
    const dampedUpdates = this.applyUpdate();
    const fault = operator.finish(this.next, time + dt);
    if (fault) return { outcome: 'inadmissible', fault };
    this.turbulence?.update();
    [this.state, this.next] = [this.next, this.state];
    this.history.numbers[0]++;
    if (this.extrapolation?.record(this.state, this.iterations)) this.extrapolate(this.extrapolation, time + dt);
    return { outcome: 'taken', repairs: { dampedUpdates } };
  }

  /** Takes the extrapolated state only if it is physical, and its residual is smaller. */
  private extrapolate(extrapolation: Extrapolation, time: number): void {
    extrapolation.writeLimit(this.next, fieldScales(this.operator.context.model, this.state));
    if (this.operator.finish(this.next, time)) return;
    const gain = this.residualOf(this.next, time) / this.residualOf(this.state, time);
    if (gain < 1) [this.state, this.next] = [this.next, this.state];
  }

  private rateOf(state: State, time: number): number {
    this.turbulence?.publish();
    return this.operator.rate(state, exactly(time));
  }

  /** The root mean square of the relative change that an explicit step at a CFL number of 1 would make in each cell. */
  private residualOf(state: State, time: number): number {
    const { planes, fieldPlanes, mesh, context } = this.operator;
    const [inertia, scales] = [this.writeInertia(this.rateOf(state, time), 1), fieldScales(context.model, state)];
    const sums = fieldPlanes.map((plane, field) => {
      const [residuals, scale] = [plane + CELL.residual * mesh.layout.planeLength, scales[field] || 1];
      let sum = 0;
      for (let n = 0; n < mesh.cells.length; n++) {
        const residual = planes[residuals + mesh.cells[n]];
        if (residual !== 0) sum += (residual / (inertia[mesh.cells[n]] * scale)) ** 2;
      }
      return sum;
    });
    return Math.sqrt(Math.max(...sums) / mesh.cells.length);
  }

  /** Every cell takes a step of its own, at the same CFL number. */
  private writeInertia(rate: number, courant: number): Float64Array {
    const { operator } = this;
    const [inertia, volume, waves, diffusion] = [CELL.inertia, CELL.volume, CELL.waveRate, CELL.diffusionRate].map(
      (plane) => operator.plane(plane),
    );
    const [{ cells }, weight, least] = [operator.mesh, operator.heedsDiffusion ? 1 : 0, rate / MOST_STEP_RATIO];
    for (let n = 0; n < cells.length; n++) {
      const at = cells[n];
      inertia[at] = Math.max(waves[at] + weight * diffusion[at], least * volume[at]) / courant;
    }
    return inertia;
  }

  /** Returns in how many cells the change was scaled down. */
  private applyUpdate(): number {
    const { operator, update, fields } = this;
    const { mesh, homes, fieldPlanes, physics } = operator;
    const [from, to, { planeLength }] = [this.state.values, this.next.values, this.state.layout];
    const [density, u, v, pressure] = [CELL.state, CELL.velocity, CELL.velocity + 1, CELL.pressure].map((plane) =>
      operator.plane(plane),
    );
    const slots = fieldPlanes.map((plane) => plane / mesh.layout.planeLength);
    const { maxChange } = this.options;
    let damped = 0;
    for (let n = 0; n < homes.length; n++) {
      const at = mesh.cells[n];
      const x = at * fields;
      let share = 1;
      if (fields > 1) {
        const kinetic =
          u[at] * update[x + 1] + v[at] * update[x + 2] - 0.5 * (u[at] * u[at] + v[at] * v[at]) * update[x];
        const rise = (physics.gamma - 1) * (update[x + 3] - kinetic);
        const change = Math.max(Math.abs(update[x]) / density[at], Math.abs(rise) / pressure[at]);
        if (change > maxChange) [share, damped] = [maxChange / change, damped + 1];
      }
      for (let field = 0, home = homes[n]; field < slots.length; field++, home += planeLength) {
        to[home] = from[home] + share * update[x + slots[field]];
      }
    }
    return damped;
  }
}

/**
 * The implicit stepper of `residualBased`: backward Euler with a step for each cell, relaxed by line Gauss-Seidel.
 * It is for steady states: the way there is not accurate in time.
 */
export function lineRelaxation(options?: LineRelaxationOptions): Stepper {
  const resolved = parseOptions('lineRelaxation', schema, options);
  return {
    ...part('stepper', 'lineRelaxation', resolved),
    order: 1,
    isImplicit: true,
    bind(operator) {
      if (operator instanceof ResidualOperator) return new RelaxationIntegrator(operator, resolved);
      const remedy = 'Use that scheme, or another stepper.';
      throw new SharpwaveError('INCOMPATIBLE', `lineRelaxation() works with residualBased() alone. ${remedy}`);
    },
  };
}
