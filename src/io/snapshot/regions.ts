// Boxes of cells, by which the pieces of a snapshot are matched with the blocks that read it.
import type { SlabVisitor } from './hdf5-file.js';

/** The cells along each axis, first axis first. */
export type Region = readonly { readonly first: number; readonly cells: number }[];

export function overlaps(a: Region, b: Region): boolean {
  return (
    a.length === b.length &&
    a.every(({ first, cells }, axis) => first < b[axis].first + b[axis].cells && b[axis].first < first + cells)
  );
}

/** Gives a visitor of the values of `source`, which passes those within `target` on to `write`, by their index there. */
export function copyingOverlap(source: Region, target: Region, write: SlabVisitor): SlabVisitor {
  const rowLength = source[0].cells;
  const shift = source[0].first - target[0].first;

  function startOfRow(row: number): number | undefined {
    let [rest, stride, start] = [row, target[0].cells, 0];
    for (let axis = 1; axis < source.length; axis++) {
      const cell = source[axis].first + (rest % source[axis].cells) - target[axis].first;
      if (cell < 0 || cell >= target[axis].cells) return undefined;
      start += cell * stride;
      stride *= target[axis].cells;
      rest = Math.floor(rest / source[axis].cells);
    }
    return start;
  }

  return (start, values) => {
    for (let row = Math.floor(start / rowLength); row * rowLength < start + values.length; row++) {
      const before = row * rowLength - start;
      const from = Math.max(0, -shift, -before);
      const to = Math.min(rowLength, target[0].cells - shift, values.length - before);
      const at = from < to ? startOfRow(row) : undefined;
      if (at !== undefined) write(at + from + shift, values.subarray(before + from, before + to));
    }
  };
}
