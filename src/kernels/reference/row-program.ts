import type { Layout } from '../../grids/layout.js';
import { offsetOfCell } from '../../grids/layout.js';
import type { Operation, RowProgram, RowProgramPlan } from '../row-program-plan.js';
import { INSTRUCTION_LENGTH, OPERATIONS, REGISTER, SCALAR } from '../row-program-plan.js';
import { rowKernelsFor } from './row-kernels.js';
import type { Faces, RowKernels } from './rows.js';

type Row = Float64Array;

function apply(operation: Operation, to: Row, a: Row, b: Row, c: Row, d: Row): void {
  const { length } = to;
  if (operation === 'copy') to.set(a);
  else if (operation === 'add') for (let i = 0; i < length; i++) to[i] = a[i] + b[i];
  else if (operation === 'subtract') for (let i = 0; i < length; i++) to[i] = a[i] - b[i];
  else if (operation === 'multiply') for (let i = 0; i < length; i++) to[i] = a[i] * b[i];
  else if (operation === 'multiplyAdd') for (let i = 0; i < length; i++) to[i] = a[i] * b[i] + c[i];
  else if (operation === 'dot') for (let i = 0; i < length; i++) to[i] = a[i] * b[i] + c[i] * d[i];
  else if (operation === 'divide') for (let i = 0; i < length; i++) to[i] = a[i] / b[i];
  else if (operation === 'ratio') for (let i = 0; i < length; i++) to[i] = b[i] === 0 ? 0 : a[i] / b[i];
  else if (operation === 'root') for (let i = 0; i < length; i++) to[i] = Math.sqrt(a[i]);
  else if (operation === 'magnitude') for (let i = 0; i < length; i++) to[i] = Math.abs(a[i]);
  else if (operation === 'least') for (let i = 0; i < length; i++) to[i] = a[i] < b[i] ? a[i] : b[i];
  else if (operation === 'greatest') for (let i = 0; i < length; i++) to[i] = a[i] > b[i] ? a[i] : b[i];
  else if (operation === 'select') for (let i = 0; i < length; i++) to[i] = a[i] > 0 ? b[i] : c[i];
  else {
    for (let i = 0; i < length; i++) {
      const own = Math.abs(a[i]);
      const other = c[i] * Math.abs(b[i]);
      to[i] = own < other ? 1 : own === other ? 0.5 : 0;
    }
  }
}

/** The Riemann solvers of the Cartesian sweep, on a line of two cells. */
class PairSolver {
  readonly speeds = [0, 0, 0];
  private readonly kernels: RowKernels;
  private readonly pairs: readonly Faces[];

  constructor(riemann: NonNullable<RowProgramPlan['riemann']>, dimensions: number) {
    const layout: Layout = { dimensions, cells: [2, 1, 1], ghosts: 0, origin: 0, strides: [1, 1, 1], planeLength: 2 };
    const plan = { ...riemann, layout, inverseSpacing: [1, 1, 1], positivity: false };
    this.kernels = rowKernelsFor(plan);
    const { fields, planes } = this.kernels.law;
    const [input, row, fluxes] = [2 * fields, 2 * planes, fields].map((length) => new Float64Array(length));
    const stage = {
      ...{ input, base: input, start: input, output: input, source: undefined, coefficients: undefined },
      ...{ weight: 1, dt: 0, time: 0, step: 0, ranges: [0], rate: 0, speeds: this.speeds },
    };
    this.pairs = [0, 1, 2].map((axis) => ({ plan, stage, axis, reach: 1, row, offset: 1, count: 1, fluxes }));
  }

  solve(axis: number, registers: readonly Row[]): void {
    const { law, faceFlux } = this.kernels;
    const pair = this.pairs[axis];
    const { input } = pair.stage;
    for (let i = 0; i < registers[0].length; i++) {
      for (let field = 0; field < law.fields; field++) {
        input[2 * field] = registers[field][i];
        input[2 * field + 1] = registers[law.fields + field][i];
      }
      law.derive(pair.stage, axis, 0, 2, pair.row);
      faceFlux.compute(pair);
      for (let slot = 0; slot < law.fields; slot++) registers[law.fieldInSlot(axis, slot)][i] = pair.fluxes[slot];
    }
  }
}

export class ReferenceRowProgram implements RowProgram {
  private readonly width: number;
  private readonly registers: readonly Row[];
  /** One for each place. */
  private readonly rows: Row[] = [];
  private readonly solver: PairSolver | undefined;

  constructor(private readonly plan: RowProgramPlan) {
    const { box, places, riemann, layout } = plan;
    const width = (this.width = box.to[0] - box.from[0]);
    this.registers = Array.from({ length: plan.registers }, () => new Float64Array(width));
    for (let at = 0; at < places.length; at += 2) {
      this.rows.push(places[at] === REGISTER ? this.registers[places[at + 1]] : new Float64Array(width));
    }
    this.solver = riemann && new PairSolver(riemann, layout.dimensions);
  }

  run(scalars: Float64Array, ...arrays: Float64Array[]): number {
    const { rows, width, solver } = this;
    const { box, places, layout } = this.plan;
    for (let axis = 0; solver && axis < 3; axis++) solver.speeds[axis] = scalars[axis];
    rows.forEach((row, place) => places[2 * place] === SCALAR && row.fill(scalars[places[2 * place + 1]]));
    let tally = 0;
    for (let k = box.from[2]; k < box.to[2]; k++) {
      for (let j = box.from[1]; j < box.to[1]; j++) {
        for (let place = 0; place < rows.length; place++) {
          const first = offsetOfCell(layout, box.from[0], j, k) + places[2 * place + 1];
          if (places[2 * place] >= 0) rows[place] = arrays[places[2 * place]].subarray(first, first + width);
        }
        tally += this.runRow();
      }
    }
    return tally;
  }

  private runRow(): number {
    const { rows, registers } = this;
    const code = this.plan.instructions;
    let tally = 0;
    for (let at = 0; at < code.length; at += INSTRUCTION_LENGTH) {
      const operation = OPERATIONS[code[at]];
      const a = rows[code[at + 2]];
      const b = rows[code[at + 3]];
      if (operation === 'store') b.set(a);
      else if (operation === 'tally') for (const value of a) tally += Number(value > 0);
      else if (operation === 'solve') this.solver?.solve(code[at + 1], registers);
      else apply(operation, registers[code[at + 1]], a, b, rows[code[at + 4]], rows[code[at + 5]]);
    }
    return tally;
  }
}
