export interface EnoRule {
  /** The number of cells in the final stencil. */
  readonly order: number;
  /** Whether the data are means over cells, as flux values are taken to be, or values at their centres. */
  readonly data: 'means' | 'points';
  /** The factor by which the preferred candidate is favoured; 1 for none. */
  readonly bias: number;
  /**
   * The upwind candidate is preferred until the stencil has this many cells on that side. By default, the number that
   * keeps the stencil central as it grows.
   */
  readonly preferredUpwind?: number;
  /** Whether the second cell is always the downwind one, so that the stencil grows from an interval. */
  readonly startsDownwind?: boolean;
}

/** The ENO choice of stencil, with the interpolant in Newton's form (Shu and Osher 1989, algorithm 2.1). */
export class EnoChoice {
  readonly side: number;
  /** How many cells of the last stencil lie upwind of its first. */
  upwindCells = 0;

  constructor(private readonly rule: EnoRule) {
    this.side = rule.order - 1;
  }

  /**
   * Grows a stencil from one cell, and returns its interpolant `place` cells downwind of that cell's centre, less the
   * cell's value. `differences` are those around the cell, upwind first, and are overwritten. Ties go upwind.
   */
  reconstruct(differences: Float64Array, place = 0.5): number {
    const { order, bias, preferredUpwind, startsDownwind } = this.rule;
    const isMeans = this.rule.data === 'means';
    // Means give the primitive at faces. `product` is that of the distances to the nodes so far, `slope` its derivative.
    let product = isMeans ? place * place - 0.25 : place;
    let slope = 2 * place;
    let factorial = 1;
    let offset = 0;
    let upwindCells = 0;
    for (let level = 1; level < order; level++) {
      const side = order - level;
      const upwindSize = Math.abs(differences[side - 1]);
      const downwindSize = Math.abs(differences[side]);
      const prefersUpwind = upwindCells < (preferredUpwind ?? level >> 1);
      const isSmoother = prefersUpwind ? upwindSize <= bias * downwindSize : bias * upwindSize <= downwindSize;
      const goesUpwind = isSmoother && (level > 1 || !startsDownwind);
      const shift = goesUpwind ? 0 : 1;

      factorial *= isMeans ? level + 1 : level;
      offset += differences[side - 1 + shift] * ((isMeans ? slope : product) * (1 / factorial));
      const distance = upwindCells + (goesUpwind ? place + (isMeans ? 1.5 : 1) : place - level - (isMeans ? 0.5 : 0));
      slope = slope * distance + product;
      product *= distance;
      upwindCells += 1 - shift;
      for (let n = 0; n < 2 * (side - 1); n++) differences[n] = differences[n + shift + 1] - differences[n + shift];
    }
    this.upwindCells = upwindCells;
    return offset;
  }
}

export function minmod(a: number, b: number): number {
  if (a > 0 && b > 0) return Math.min(a, b);
  return a < 0 && b < 0 ? Math.max(a, b) : 0;
}
