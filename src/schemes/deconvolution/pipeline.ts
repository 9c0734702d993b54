// Runs scheduled formulas on a grid.
import type { Side } from '../../boundaries/sides.js';
import { AXIS_NAMES, createPoint } from '../../core/point.js';
import type { Axis } from '../../grids/cartesian.js';
import { cellCentre } from '../../grids/cartesian.js';
import type { Box, Layout } from '../../grids/layout.js';
import { offsetOfCell } from '../../grids/layout.js';
import type { RowProgramPlan } from '../../kernels/row-program-plan.js';
import { allocateState, checkStateFits } from '../allocate.js';
import type { SchemeContext } from '../scheme.js';
import type { Memory } from '../../kernels/formulas/assembler.js';
import { Assembler } from '../../kernels/formulas/assembler.js';
import type { Callback, Formula, Place, Site, StageData, Value } from '../../kernels/formulas/formula.js';
import { placeIn } from '../../kernels/formulas/formula.js';
import type { Margins, Pass, Schedule } from './passes.js';
import { planeBehind } from './passes.js';

/** The indices of arrays. A method that remembers something reads `RECALLED` and writes `REMEMBERED`. */
export const [WORK, INPUT, BASE, OUTPUT, RECALLED, REMEMBERED] = [0, 1, 2, 3, 4, 5];

/** An array and a plane of it, or undefined for a value whose positive cells are counted. */
export type Destination = readonly [number, number] | undefined;

export type PipelineContext = Pick<SchemeContext, 'grid' | 'sides' | 'kernels'>;

type Step = (stage: StageData, arrays: Float64Array[]) => number;

function boxOf({ cells }: Layout, margins: Margins): Box {
  return {
    from: [0 - margins[0], 0 - margins[2], 0 - margins[4]],
    to: [cells[0] + margins[1], cells[1] + margins[3], cells[2] + margins[5]],
  };
}

/**
 * Where a user's function is evaluated for a place in cell widths from the low end, and its parity there. A ghost that
 * copies a cell takes that cell's position, so periodic sides and walls conserve.
 */
function imageOf(axis: Axis, [low, high]: readonly Side[], cell: number, offset: number): [number, number] {
  if (axis.span) return imageOf(axis.span.whole, [low, high], axis.span.first + cell, offset);
  const { cells } = axis;
  const place = cell + offset + 0.5;
  const { condition } = place <= 0 ? low : high;
  if (condition === 'periodic' && (place < 0 || place >= cells))
    return imageOf(axis, [low, high], cell - Math.sign(place) * cells, offset);
  if (condition === 'wall' && (place < 0 || place > cells)) {
    const [position, parity] = imageOf(axis, [low, high], (place < 0 ? -1 : 2 * cells - 1) - cell, -offset);
    return [position, -parity];
  }
  const kept = condition === 'outflow' ? Math.max(-0.5, Math.min(cell + offset, cells - 0.5)) : cell + offset;
  return [cellCentre(axis, kept), condition === 'wall' && place % cells === 0 ? 0 : 1];
}

/** Gives each result a plane of the work array, and uses a plane again once its last reader is done. */
function sharePlanes(passes: readonly Pass[]): { planeOf: Map<Value, number>; count: number } {
  const lastReaders = new Map(passes.flatMap((pass) => [...pass.reads].map((read) => [read, pass])));
  const planeOf = new Map<Value, number>();
  const free: number[] = [];
  let count = 0;
  for (const pass of passes.slice(0, -1)) {
    for (const result of pass.results) planeOf.set(result, free.pop() ?? count++);
    for (const read of pass.reads) {
      const plane = planeOf.get(read);
      if (plane !== undefined && lastReaders.get(read) === pass) free.push(plane);
    }
  }
  return { planeOf, count };
}

export class Pipeline {
  private readonly work: Float64Array;
  private readonly planeOf: Map<Value, number>;
  private readonly steps: readonly Step[];
  /** The numbers and parameters that follow the three speeds. */
  private readonly scalarIndices = new Map<Value, number>();
  private readonly scalars: Float64Array;

  constructor(
    private readonly context: PipelineContext,
    private readonly layout: Layout,
    { passes }: Schedule,
    destinations: readonly Destination[],
    private readonly riemann?: RowProgramPlan['riemann'],
  ) {
    const { planeOf, count } = sharePlanes(passes);
    this.planeOf = planeOf;
    checkStateFits(layout, count);
    this.work = allocateState(context.kernels, layout, count).values;
    this.steps = passes.map((pass, n) => {
      const definition = pass.call?.definition;
      if (definition?.kind === 'call') return this.callbackStep(pass, definition);
      return this.programStep(pass, n === passes.length - 1 ? destinations : undefined);
    });
    const numbers = [...this.scalarIndices.keys()].map((value) => (typeof value === 'number' ? value : 0));
    this.scalars = Float64Array.from([0, 0, 0, ...numbers]);
  }

  /** Returns the count. */
  run(stage: StageData, ...memory: Float64Array[]): number {
    this.scalars.set(stage.speeds);
    for (const [value, index] of this.scalarIndices) {
      if (typeof value !== 'number' && value.definition.kind === 'parameter')
        this.scalars[index] = value.definition.read(stage);
    }
    const arrays = [this.work, stage.input, stage.base, stage.output, ...memory];
    return this.steps.reduce((count, step) => count + step(stage, arrays), 0);
  }

  private placeOf(formula: Formula): Place {
    const { layout, planeOf } = this;
    return placeIn(layout, formula, (stored): Place => [WORK, (planeOf.get(stored) ?? NaN) * layout.planeLength]);
  }

  private programStep({ results, reads, margins }: Pass, destinations?: readonly Destination[]): Step {
    const { layout, scalarIndices, riemann } = this;
    const memory: Memory = {
      placeOf: (formula) => planeBehind(formula, (read) => reads.has(read)) && this.placeOf(formula),
      scalarOf(value) {
        const index = scalarIndices.get(value) ?? 3 + scalarIndices.size;
        scalarIndices.set(value, index);
        return index;
      },
    };
    const assembler = new Assembler(results, memory, layout.dimensions + 2);
    results.forEach((result, n) => {
      const to = destinations ? destinations[n] : [WORK, this.planeOf.get(result) ?? NaN];
      assembler.finish(result, to && [to[0], to[1] * layout.planeLength]);
    });
    const program = this.context.kernels.rowProgram({
      layout,
      box: boxOf(layout, margins),
      riemann,
      ...assembler.code,
    });
    return (_, arrays) => program.run(this.scalars, ...arrays);
  }

  private callbackStep(pass: Pass, { callback, site }: { callback: Callback; site: Site }): Step {
    const { layout, work } = this;
    const { grid, sides } = this.context;
    const { from, to } = boxOf(layout, pass.margins);
    const images = grid.axes.map((line, axis) =>
      Array.from({ length: to[axis] - from[axis] }, (_, n) =>
        imageOf(line, sides.slice(2 * axis), from[axis] + n, site.place[axis]),
      ),
    );
    const operands = pass.call?.operands ?? [];
    const given = Float64Array.from(operands, (value) => (typeof value === 'number' ? value : NaN));
    const inputs = operands.flatMap((value, n) => (typeof value === 'number' ? [] : [[n, ...this.placeOf(value)]]));
    const outputs = (pass.results as Formula[]).map((result) => [
      result.definition.kind === 'result' ? result.definition.index : NaN,
      this.placeOf(result)[1],
    ]);
    const [results, parity, point] = [new Float64Array(callback.results), new Float64Array(3), createPoint()];
    const moveTo = (axis: number, cell: number): void => {
      if (axis >= images.length) return;
      const image = images[axis][cell - from[axis]];
      point[AXIS_NAMES[axis]] = image[0];
      parity[axis] = image[1];
    };
    return ({ time, dt }, arrays) => {
      for (let k = from[2]; k < to[2]; k++) {
        moveTo(2, k);
        for (let j = from[1]; j < to[1]; j++) {
          moveTo(1, j);
          for (let i = from[0], at = offsetOfCell(layout, i, j, k); i < to[0]; i++, at++) {
            moveTo(0, i);
            for (const input of inputs) given[input[0]] = arrays[input[1]][at + input[2]];
            callback.evaluate(given, results, point, time + site.time * dt, parity);
            for (const output of outputs) work[at + output[1]] = results[output[0]];
          }
        }
      }
      return 0;
    };
  }
}
