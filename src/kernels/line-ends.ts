import type { LineEnd } from './shift-plan.js';

/** Where the value of a cell comes from: a cell of the line, zero, or a layer of the ghosts at end 0 or 1. */
export interface CellSource {
  readonly kind: 'line' | 'zero' | 0 | 1;
  readonly cell: number;
  readonly isMirrored: boolean;
}

export function sourceOf(cell: number, ends: readonly LineEnd[], count: number, isMirrored = false): CellSource {
  if (cell >= 0 && cell < count) return { kind: 'line', cell, isMirrored };
  const side = cell < 0 ? 0 : 1;
  switch (ends[side]) {
    case 'periodic':
      return { kind: 'line', cell: ((cell % count) + count) % count, isMirrored };
    case 'copy':
      return { kind: 'line', cell: side * (count - 1), isMirrored };
    case 'zero':
      return { kind: 'zero', cell: 0, isMirrored };
    case 'given':
      return { kind: side, cell: side === 1 ? cell - count : -1 - cell, isMirrored };
    case 'mirror':
      return sourceOf(2 * side * count - 1 - cell, ends, count, !isMirrored);
  }
}
