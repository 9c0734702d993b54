/** Part of an array, with four axes. Strides may be negative. */
export interface StridedBox {
  readonly offset: number;
  readonly counts: readonly number[];
  readonly strides: readonly number[];
}

export function sizeOfBox({ counts }: StridedBox): number {
  return counts.reduce((product, count) => product * count, 1);
}

function forEachRow(
  box: StridedBox,
  visit: (from: number, length: number, step: number, packedAt: number) => void,
): void {
  // A first axis of one point would make rows of one.
  const axes = box.counts[0] === 1 ? [1, 2, 3, 0] : [0, 1, 2, 3];
  const [length, rows, sheets, planes] = axes.map((axis) => box.counts[axis]);
  const [step, rowStride, sheetStride, planeStride] = axes.map((axis) => box.strides[axis]);
  for (let plane = 0, packedAt = 0; plane < planes; plane++) {
    for (let sheet = 0; sheet < sheets; sheet++) {
      const first = box.offset + plane * planeStride + sheet * sheetStride;
      for (let row = 0; row < rows; row++, packedAt += length) visit(first + row * rowStride, length, step, packedAt);
    }
  }
}

/** A view costs as much as a loop over a short row. */
const isBlockCopy = (length: number, step: number): boolean => step === 1 && length >= 32;

/** Copies a box of `values` to the start of `packed`, first axis fastest. */
export function pack(values: Float64Array, box: StridedBox, packed: Float64Array): void {
  forEachRow(box, (from, length, step, to) => {
    if (isBlockCopy(length, step)) packed.set(values.subarray(from, from + length), to);
    else for (const end = to + length; to < end; to++, from += step) packed[to] = values[from];
  });
}

export function unpack(packed: Float64Array, box: StridedBox, values: Float64Array): void {
  forEachRow(box, (to, length, step, from) => {
    if (isBlockCopy(length, step)) values.set(packed.subarray(from, from + length), to);
    else for (const end = from + length; from < end; from++, to += step) values[to] = packed[from];
  });
}
