import { exactly } from '../core/moment.js';
import type { RepairCounts } from '../core/repairs.js';
import type { State } from '../grids/state.js';
import { referenceKernels } from '../kernels/reference/index.js';
import type { Blend } from './combinations.js';
import { blendOf } from './combinations.js';
import type { Attempt, History, Integrator, SemiDiscrete } from './stepper.js';

/**
 * One line of a method in the form of Shu and Osher (1988), on numbered registers:
 * `output = base + weight * (input + fraction * dt * L(input) - base)`. With a fraction of zero, L is not evaluated
 * and the output may be the base. Register 0 holds the start of the step and is never written.
 */
export interface Instruction {
  readonly output: number;
  readonly base: number;
  readonly weight: number;
  readonly input: number;
  readonly fraction: number;
  /** With a fraction of zero: the register that is subtracted in place of the base. */
  readonly origin?: number;
  /** With a fraction of zero: whether the output has to be physical, which a convex combination is anyway. */
  readonly isStage?: boolean;
}

/** For the input of each instruction, the share of the step that it has reached, and its drift. */
function inputMoments(program: readonly Instruction[]): { share: number; drift: number }[] {
  // The coefficients of the first and second time derivatives in each register's Taylor series.
  const series = [[0, 0]];
  return program.map(({ output, base, weight, input, fraction, origin = base }) => {
    const [first, second] = series[input];
    const stepped = [first + fraction, second + fraction * first];
    series[output] = series[base].map((term, power) => term + weight * (stepped[power] - series[origin][power]));
    return { share: first, drift: second - (first * first) / 2 };
  });
}

/** Runs an explicit Runge-Kutta method, whose last instruction gives the new state. */
export class ExplicitIntegrator implements Integrator {
  readonly history: History = { states: [], numbers: new Float64Array(0) };
  readonly courantLimit: number;
  private readonly registers: State[];
  private readonly moments: ReturnType<typeof inputMoments>;
  private blend: Blend | undefined;

  constructor(
    private readonly operator: SemiDiscrete,
    private readonly program: readonly Instruction[],
  ) {
    const count = 1 + Math.max(...program.map(({ output }) => output));
    this.registers = Array.from({ length: count }, () => operator.createState());
    this.moments = inputMoments(program);
    this.courantLimit = operator.courantLimit / Math.max(...program.map(({ fraction }) => Math.abs(fraction)));
  }

  get state(): State {
    return this.registers[0];
  }

  rate(time: number): number {
    return this.operator.rate(this.state, exactly(time));
  }

  attempt(start: number, step: number, largestRate: number): Attempt {
    const { operator, program, registers } = this;
    const repairs: RepairCounts = {};
    for (let line = 0; line < program.length; line++) {
      const { weight, fraction } = program[line];
      const input = registers[program[line].input];
      const base = registers[program[line].base];
      const output = registers[program[line].output];
      if (fraction === 0) {
        this.blend ??= blendOf(operator.kernels ?? referenceKernels, output);
        this.blend(output, base, weight, input, registers[program[line].origin ?? program[line].base]);
        const fault = program[line].isStage ? operator.inspect(output) : undefined;
        if (fault) return { outcome: 'inadmissible', fault };
        continue;
      }
      const { share, drift } = this.moments[line];
      const moment = { time: start + share * step, start, step, drift };
      const rate = operator.rate(input, moment);
      if (rate > largestRate) return { outcome: 'too-fast', rate };
      const fault = operator.stage(
        { input, base, start: this.state, output, weight, dt: fraction * step, moment },
        repairs,
      );
      if (fault) return { outcome: 'inadmissible', fault };
    }
    const result = program[program.length - 1].output;
    [registers[0], registers[result]] = [registers[result], registers[0]];
    return { outcome: 'taken', repairs };
  }
}
