import { GhostCells } from '../../boundaries/ghost-cells.js';
import type { Moment } from '../../core/moment.js';
import { sameMoment } from '../../core/moment.js';
import { layoutOf } from '../../grids/layout.js';
import { wholeOf } from '../../grids/partition.js';
import type { State } from '../../grids/state.js';
import { ghostsOf } from '../../kernels/hamiltonian-plan.js';
import type { Kernels } from '../../kernels/kernels.js';
import type { Fault, SemiDiscrete, Stage } from '../../steppers/stepper.js';
import { allocateState, checkStateFits } from '../allocate.js';
import type { SchemeContext } from '../scheme.js';
import type { HamiltonianMethod } from './hamiltonian-term.js';
import { HamiltonianTerm } from './hamiltonian-term.js';
import { finestSpacings } from './metrics.js';

/** One-sided derivatives from ghost cells, fed to a numerical Hamiltonian. */
export class HamiltonianOperator implements SemiDiscrete {
  readonly courantLimit = 1;
  readonly isReversible = true;
  readonly isForced: boolean;
  readonly kernels: Kernels;
  private readonly term: HamiltonianTerm;
  private readonly ghosts: GhostCells;
  private readonly spacings: readonly number[];
  private prepared: { state: State; revision: number; moment: Moment; rate: number } | undefined;

  constructor(
    private readonly context: SchemeContext,
    method: HamiltonianMethod,
  ) {
    const { grid, model, sides } = context;
    const layout = layoutOf(grid, ghostsOf(method.derivatives));
    checkStateFits(layout, 1);
    this.kernels = context.kernels;
    this.ghosts = new GhostCells(grid, layout, model, sides);
    this.term = new HamiltonianTerm(context, layout, method);
    this.spacings = finestSpacings(wholeOf(grid));
    this.isForced = this.term.isForced || this.ghosts.dependsOnTime;
  }

  createState(): State {
    return allocateState(this.context.kernels, this.term.layout, 1);
  }

  inspect(state: State): Fault | undefined {
    return this.term.inspect(state);
  }

  /** Also prepares the stage from this state. */
  rate(state: State, moment: Moment): number {
    const { prepared } = this;
    if (prepared?.state === state && prepared.revision === state.revision && sameMoment(prepared.moment, moment)) {
      return prepared.rate;
    }
    this.prepared = undefined;
    this.ghosts.fill(state.values, moment);
    const { spacings } = this;
    const rate = this.term.prepare(state, moment.time).reduce((sum, speed, n) => sum + speed / spacings[n], 0);
    this.prepared = { state, revision: state.revision, moment, rate };
    return rate;
  }

  stage(stage: Stage): Fault | undefined {
    this.rate(stage.input, stage.moment);
    return this.term.stage(stage);
  }
}
