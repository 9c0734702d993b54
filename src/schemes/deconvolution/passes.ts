// Orders formulas into passes over the grid, and finds how far beyond the interior each has to reach.
import type { Fields, Formula } from '../../kernels/formulas/formula.js';
import { isFormula, walk } from '../../kernels/formulas/formula.js';

/** How many cells a pass takes in beyond the low and then the high end of x, of y and of z. */
export type Margins = number[];

export interface Pass {
  /** A callback, or else a row program. */
  readonly call: Formula | undefined;
  /** What it writes to planes. */
  readonly results: Fields;
  readonly margins: Margins;
  /** What it reads from planes. */
  readonly reads: Set<Formula>;
}

export interface Schedule {
  /** The last gives the outputs, on the interior. */
  readonly passes: readonly Pass[];
  readonly ghosts: number;
}

/** The formula whose plane a pass reads for this one, if it does not compute it. */
export function planeBehind(formula: Formula, isWritten: (formula: Formula) => boolean): Formula | undefined {
  if (formula.definition.kind === 'shift') return formula.source;
  return formula.isInMemory || isWritten(formula) ? formula : undefined;
}

export function schedule(outputs: Fields): Schedule {
  const [stored, called] = [new Set<Formula>(), new Map<Formula, Formula[]>()];
  walk(outputs, (formula) => {
    const { kind } = formula.definition;
    if (kind === 'shift' && !formula.source.isInMemory) stored.add(formula.source);
    if (kind === 'result' && formula.isInMemory)
      called.set(formula.source, [...(called.get(formula.source) ?? []), formula]);
    return true;
  });
  const passOf = (results: Fields, call?: Formula): Pass => ({
    ...{ call, results, reads: new Set() },
    margins: Array<number>(6).fill(-Infinity),
  });
  const passes: Pass[] = [];
  const calls = [...called].sort(([a], [b]) => a.id - b.id);
  const last = Math.max(...outputs.filter(isFormula).map(({ level }) => level));
  for (let level = 0; level <= last; level++) {
    for (const [call, results] of calls) if (call.level === level) passes.push(passOf(results, call));
    const results = [...stored].filter((formula) => formula.level === level).sort((a, b) => a.id - b.id);
    if (results.length > 0) passes.push(passOf(results));
  }
  const writers = new Map(passes.flatMap((pass) => pass.results.map((result) => [result, pass])));
  passes.push({ ...passOf(outputs), margins: [0, 0, 0, 0, 0, 0] });

  let ghosts = 1;
  for (const pass of passes.toReversed()) {
    const isWritten = (formula: Formula): boolean => (writers.get(formula) ?? pass) !== pass;
    walk(pass.call?.operands ?? pass.results, (formula) => {
      const plane = planeBehind(formula, isWritten);
      if (!plane) return true;
      pass.reads.add(plane);
      const by = formula.definition.kind === 'shift' ? formula.definition.by : [0, 0, 0];
      const needed = writers.get(plane)?.margins ?? [...pass.margins];
      pass.margins.forEach((margin, side) => {
        needed[side] = Math.max(needed[side], margin + (side % 2 === 0 ? -1 : 1) * by[side >> 1]);
      });
      ghosts = Math.max(ghosts, ...needed);
      return false;
    });
  }
  return { passes, ghosts };
}
