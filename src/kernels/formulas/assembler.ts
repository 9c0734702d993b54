// Writes the formulas of one pass as instructions, and shares out the registers.
import type { Operation, RowProgramPlan } from '../row-program-plan.js';
import { OPERATIONS, REGISTER, SCALAR } from '../row-program-plan.js';
import type { Fields, Formula, Place, Value } from './formula.js';
import { walk } from './formula.js';

export interface Memory {
  /** Undefined for a formula that the pass has to compute. */
  placeOf(formula: Formula): Place | undefined;
  scalarOf(value: Value): number;
}

export class Assembler {
  private readonly instructions: number[] = [];
  private readonly places = new Map<string, { index: number; place: Place }>();
  /** How many reads of each formula are still to come. */
  private readonly reads = new Map<Value, number>();
  private readonly held = new Map<Value, number>();
  private readonly free: number[] = [];
  /** Those of Riemann problems. */
  private readonly results: Formula[] = [];
  private registers: number;

  /** The first registers are left to the Riemann solver. */
  constructor(
    results: Fields,
    private readonly memory: Memory,
    fields: number,
  ) {
    this.registers = 2 * fields + 1;
    const count = (value: Value): unknown => this.reads.set(value, (this.reads.get(value) ?? 0) + 1);
    results.forEach(count);
    walk(results, (formula) => {
      if (memory.placeOf(formula)) return false;
      formula.operands.forEach(count);
      if (formula.definition.kind === 'result') this.results.push(formula);
      return true;
    });
  }

  get code(): Pick<RowProgramPlan, 'instructions' | 'places' | 'registers'> {
    const places = [...this.places.values()].flatMap(({ place }) => place);
    return { instructions: this.instructions, places, registers: this.registers };
  }

  /** Without a place, the value is tallied. */
  finish(value: Value, place: Place | undefined): void {
    const [from] = this.take([value]);
    this.emit(place ? 'store' : 'tally', 0, [from, place ?? from]);
  }

  /** Puts a value in a register, where no store can change it. */
  keep(value: Value): void {
    const place = this.compute(value);
    if (typeof value !== 'number' && place[0] >= 0) this.hold(value, 'copy', [place]);
  }

  private emit(operation: Operation, target: number, operands: readonly Place[]): void {
    const indices = operands.map((place) => {
      const known = this.places.get(place.join()) ?? { index: this.places.size, place };
      this.places.set(place.join(), known);
      return known.index;
    });
    this.instructions.push(OPERATIONS.indexOf(operation), target, ...[0, 1, 2, 3].map((n) => indices.at(n) ?? 0));
  }

  /** Computes the values, and frees the registers that the next instruction is the last to read. */
  private take(values: Fields): Place[] {
    const places = values.map((value) => this.compute(value));
    for (const value of values) {
      const [left, register] = [(this.reads.get(value) ?? 0) - 1, this.held.get(value)];
      this.reads.set(value, left);
      if (left === 0 && register !== undefined) this.free.push(register);
    }
    return places;
  }

  private hold(formula: Formula, operation: Operation, operands: readonly Place[]): void {
    const register = this.free.pop() ?? this.registers++;
    this.held.set(formula, register);
    this.emit(operation, register, operands);
  }

  private compute(value: Value): Place {
    if (typeof value === 'number' || value.definition.kind === 'parameter' || value.definition.kind === 'argument')
      return [SCALAR, this.memory.scalarOf(value)];
    const register = this.held.get(value);
    const place = register === undefined ? this.memory.placeOf(value) : ([REGISTER, register] as const);
    if (place) return place;
    if (value.definition.kind === 'operation') {
      const [operation, operands] = this.fuse(value.definition.operation, value.operands);
      this.hold(value, operation, this.take(operands));
    } else {
      this.solve(value.source);
    }
    return this.compute(value);
  }

  /** A product that only one sum reads needs no instruction of its own. */
  private fuse(operation: Operation, operands: Fields): [Operation, Fields] {
    if (operation !== 'add') return [operation, operands];
    const [a, b] = operands.map((value) =>
      typeof value !== 'number' && value.is('multiply') && this.isReadOnce(value) ? value.operands : undefined,
    );
    if (a && b) return ['dot', [...a, ...b]];
    if (a) return ['multiplyAdd', [...a, operands[1]]];
    return b ? ['multiplyAdd', [...b, operands[0]]] : [operation, operands];
  }

  private isReadOnce(formula: Formula): boolean {
    return this.reads.get(formula) === 1 && !this.held.has(formula) && !this.memory.placeOf(formula);
  }

  private solve(problem: Formula): void {
    this.take(problem.operands).forEach((place, register) => this.emit('copy', register, [place]));
    if (problem.definition.kind === 'solve') this.emit('solve', problem.definition.axis, []);
    for (const result of this.results) {
      if (result.source === problem && result.definition.kind === 'result')
        this.hold(result, 'copy', [[REGISTER, result.definition.index]]);
    }
  }
}
