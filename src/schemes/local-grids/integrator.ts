// The five steps of Boscarino, Cho and Russo (2022), Sections 4.1 and 6.1.
import { SharpwaveError } from '../../core/errors.js';
import { createPoint, describePoint } from '../../core/point.js';
import type { RepairCounts } from '../../core/repairs.js';
import { countRepairs } from '../../core/repairs.js';
import type { BgkPhysics, Gas } from '../../equations/bgk.js';
import { findGasFault } from '../../equations/bgk.js';
import type { State } from '../../grids/state.js';
import { sourceOf } from '../../kernels/line-ends.js';
import type { LocalTask, LocalWork } from '../../kernels/local-grid-plan.js';
import { LONGEST_FLIGHT, MOST_VELOCITIES, RECORD } from '../../kernels/local-grid-plan.js';
import type { LineEnd } from '../../kernels/shift-plan.js';
import { backwardDifferences } from '../../steppers/relaxation.js';
import type { Attempt, History, Integrator } from '../../steppers/stepper.js';
import { knudsenField } from '../relaxation/gas-system.js';
import type { ShiftDomain } from '../semi-lagrangian/domain.js';
import { Level } from './level.js';
import type { CellGas } from './view.js';
import { gasIn } from './view.js';

export interface LocalGridMethod {
  readonly order: 1 | 2;
  readonly width: number;
  readonly spacing: number;
  readonly tails: number | false;
  readonly correction: boolean;
  readonly steepness: number;
}

type Failure = Extract<Attempt, { outcome: 'unsolved' }>;
type Formula = Pick<LocalWork, 'cellsPerSpeed' | 'weights'>;

/** The CFL number refers to a speed that takes in at least this many thermal speeds. */
const NOMINAL_WIDTH = 6;
/** Each takes 72 bytes on each of three levels. */
const MOST_NODES = 2 ** 24;
const AT_REST: Formula = { cellsPerSpeed: [1, 1], weights: [1, 0] };

export class LocalGridIntegrator implements Integrator {
  readonly courantLimit = Infinity;
  readonly history: History;
  /** The present level, the one before it, and the one that a step fills. */
  private levels: Level[];
  /** How long ago the level before was, or zero if there is none; and whether it was kept through the last step. */
  private readonly lag = new Float64Array(2);
  /** f on the problem's own grid, which is filled only when it is asked for. */
  private readonly shown: State;
  private isShown = true;
  private hasStarted = false;
  private hasGases = false;
  private nominalSpeed = 0;
  private readonly cells: number;
  private readonly ends: readonly LineEnd[];
  private readonly records: Float64Array;
  private readonly knudsen: Float64Array;

  constructor(
    private readonly domain: ShiftDomain,
    private readonly physics: BgkPhysics,
    private readonly method: LocalGridMethod,
  ) {
    const cells = (this.cells = domain.grid.space.size);
    this.levels = [0, 1, 2].map(() => new Level(cells));
    this.shown = domain.createState();
    this.ends = domain.endsOf(0);
    this.records = new Float64Array(RECORD.size * cells);
    this.knudsen = knudsenField(physics, domain.grid.space);
    const ragged = {
      save: () => this.levels.slice(0, this.lag[0] > 0 ? 2 : 1).map((level) => level.toList()),
      restore: (lists: readonly Float64Array[]): void => {
        lists.forEach((list, n) => {
          this.levels[n].fromList(list);
          this.complete(this.levels[n]);
        });
        this.nominalSpeed = this.speedOf(this.present);
      },
    };
    this.history = { states: [], numbers: this.lag, ragged };
  }

  get present(): Level {
    return this.levels[0];
  }

  get state(): State {
    if (!this.isShown) this.present.writeState(this.shown, this.domain.grid.axes[1]);
    this.isShown = true;
    return this.shown;
  }

  /** A cell that starts in equilibrium needs no common velocity grid, even at first. */
  startWith(cell: number, { density, velocity, temperature }: Gas): void {
    this.hasGases = true;
    this.setMoments(cell, { density, velocity: velocity[0], spread: this.physics.gasConstant * temperature });
  }

  rate(): number {
    if (!this.hasStarted) this.start();
    return this.nominalSpeed / this.domain.grid.axes[0].spacing;
  }

  attempt(_: number, dt: number): Attempt {
    const { cells, records, physics, lag, method } = this;
    const [present, previous, next] = this.levels;
    const dx = this.domain.grid.axes[0].spacing;
    const lags = method.order === 2 && lag[0] > 0 ? [dt, dt + lag[0]] : [dt];
    const { weights, implicit } = backwardDifferences(lags);
    const formula = { cellsPerSpeed: [dt / dx, (dt + lag[0]) / dx], weights: [weights[0], weights.at(1) ?? 0] };
    const flight = (Math.max(...lags) * this.nominalSpeed) / dx;
    if (flight * method.width > LONGEST_FLIGHT / 64)
      return { outcome: 'unsolved', cause: 'Particles would cross too many cells.' };
    const repairs: RepairCounts = {};

    this.work('predict', present, formula);
    for (let cell = 0; cell < cells; cell++) {
      if (this.faultIn(cell) === undefined) continue;
      this.setMoments(cell, gasIn(present.profile(cell)));
      countRepairs(repairs, 'unpredictedCells', 1);
    }
    const failure = this.chooseGrids(next, Math.ceil(flight - 1e-9) + 1, method.tails === false ? undefined : formula);
    if (failure) return failure;
    this.work('transport', next, formula);
    for (let cell = 0, at = 0; cell < cells; cell++, at += RECORD.size) {
      const cause = this.faultIn(cell);
      if (cause !== undefined) return { outcome: 'unsolved', cause, index: cell };
      const { density, spread } = this.gasOf(cell);
      const tau =
        this.knudsen[cell] *
        density ** physics.densityExponent *
        (spread / physics.gasConstant) ** physics.temperatureExponent;
      const duration = records[at + RECORD.isFirstOrder] ? dt : implicit;
      records[at + RECORD.share] = duration / (tau + duration);
      countRepairs(repairs, 'firstOrderCells', records[at + RECORD.isFirstOrder]);
    }
    this.work('relax', next);
    const broken = this.findFailure(next);
    if (broken) return broken;

    this.complete(next);
    // After a sliver of a step, the level before it would be too close for the next step's formula.
    const keepsOlder = lag[1] === 0 && dt < lag[0] / 4;
    this.levels = keepsOlder ? [next, previous, present] : [next, present, previous];
    if (method.order === 2) lag.set(keepsOlder ? [lag[0] + dt, 1] : [dt, 0]);
    this.nominalSpeed = this.speedOf(next);
    this.isShown = false;
    return { outcome: 'taken', repairs };
  }

  private start(): void {
    const { present, domain } = this;
    let failure: Failure | undefined;
    if (this.hasGases) {
      failure = this.chooseGrids(present, 0);
      for (let cell = 0; cell < this.cells; cell++) this.records[RECORD.size * cell + RECORD.share] = 1;
      if (!failure) this.work('relax', present);
      this.isShown = false;
    } else present.readState(this.shown, domain.grid.axes[1]);
    failure ??= this.findFailure(present);
    if (failure) {
      const { space } = domain.grid;
      const place = describePoint(space.locate(failure.index ?? 0, createPoint()), space.axes);
      throw new SharpwaveError('INVALID_DATA', `The initial state at ${place}: ${failure.cause}`);
    }
    this.complete(present);
    this.nominalSpeed = this.speedOf(present);
    this.hasStarted = true;
  }

  /** Step 2: a grid resolves the coldest gas within `reach` cells, and holds the hottest. */
  private chooseGrids(level: Level, reach: number, growth?: Formula): Failure | undefined {
    const { cells, records, method } = this;
    const spreads = new Float64Array(cells).map((_, cell) => this.gasOf(cell).spread);
    for (let cell = 0; cell < cells; cell++) {
      let [coldest, hottest] = [Infinity, 0];
      for (let other = cell - Math.min(reach, cells); other <= cell + Math.min(reach, cells); other++) {
        const spread = spreads[sourceOf(other, this.ends, cells).cell];
        coldest = Math.min(coldest, spread);
        hottest = Math.max(hottest, spread);
      }
      const { density, velocity } = this.gasOf(cell);
      const spacing = method.spacing * Math.sqrt(coldest);
      const half = Math.ceil((method.width * Math.sqrt(hottest)) / spacing - 1e-9);
      level.setGrid(cell, velocity - half * spacing, spacing, 2 * half + 1);
      records[RECORD.size * cell + RECORD.floor] = Number(method.tails) * density;
    }
    if (growth && !this.findCrowding(level)) {
      this.work('grow', level, growth);
      for (let cell = 0, at = 0; cell < cells; cell++, at += RECORD.size) {
        const { first, spacing, count } = level.profile(cell);
        const [below, above] = [records[at + RECORD.below], records[at + RECORD.above]];
        level.setGrid(cell, first - below * spacing, spacing, count + below + above);
      }
    }
    const crowding = this.findCrowding(level);
    if (!crowding) level.reserve();
    return crowding;
  }

  private findCrowding(level: Level): Failure | undefined {
    let index = 0;
    for (let cell = 1; cell < this.cells; cell++)
      if (level.profile(cell).count > level.profile(index).count) index = cell;
    const { count } = level.profile(index);
    if (count <= MOST_VELOCITIES && level.arrange() <= MOST_NODES) return undefined;
    const cause = `the temperatures nearby differ so much that a cell needs ${count} velocities. Raise spacing, or smooth the data.`;
    return { outcome: 'unsolved', cause, index };
  }

  private findFailure(level: Level): Failure | undefined {
    for (let index = 0; index < this.cells; index++) {
      const { density, spread } = gasIn(level.profile(index));
      const cause = findGasFault(density, spread / this.physics.gasConstant);
      if (cause !== undefined) return { outcome: 'unsolved', cause, index };
    }
    return undefined;
  }

  private speedOf(level: Level): number {
    const { from, to } = this.domain.grid.axes[1];
    let fastest = Math.max(-from, to);
    for (let cell = 0; cell < this.cells; cell++) {
      const { velocity, spread } = gasIn(level.profile(cell));
      fastest = Math.max(fastest, Math.abs(velocity) + NOMINAL_WIDTH * Math.sqrt(spread));
    }
    return fastest;
  }

  private gasOf(cell: number): CellGas {
    const at = RECORD.size * cell + RECORD.moments;
    const density = this.records[at];
    const velocity = this.records[at + 1] / density;
    return { density, velocity, spread: this.records[at + 2] / density - velocity * velocity };
  }

  private setMoments(cell: number, { density, velocity, spread }: CellGas): void {
    this.records.set(
      [density, density * velocity, density * (spread + velocity * velocity)],
      RECORD.size * cell + RECORD.moments,
    );
  }

  private faultIn(cell: number): string | undefined {
    const { density, spread } = this.gasOf(cell);
    return findGasFault(density, spread / this.physics.gasConstant);
  }

  private complete(level: Level): void {
    this.work('slopes-v', level);
    this.work('slopes-x', level);
  }

  private work(task: LocalTask, target: Level, formula = AT_REST): void {
    const { cells, ends, records, levels, method } = this;
    const shared = { cells, ends, records, earlier: levels, steepness: method.steepness, corrects: method.correction };
    this.domain.kernels.workOnLocalGrids({ task, target, ...shared, ...formula });
  }
}
