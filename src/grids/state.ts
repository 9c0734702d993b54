import type { Layout } from './layout.js';
import { offsetOfPoint } from './layout.js';

/** The conserved fields on a grid: one padded plane for each, in a single array that kernels use in place. */
export class State {
  /** Grows whenever the interior changes, so that what was derived from it can be kept until then. */
  revision = 0;

  constructor(
    readonly layout: Layout,
    readonly fieldCount: number,
    readonly values: Float64Array,
  ) {}

  /** Call after writing to the interior through `values`. */
  touch(): void {
    this.revision++;
  }

  /** Gathers all fields of the point with this index. */
  readPoint(index: number, into: Float64Array | number[]): void {
    const { layout, values } = this;
    const offset = offsetOfPoint(layout, index);
    for (let field = 0; field < this.fieldCount; field++) into[field] = values[offset + field * layout.planeLength];
  }

  writePoint(index: number, from: Float64Array): void {
    const { layout, values } = this;
    const offset = offsetOfPoint(layout, index);
    for (let field = 0; field < this.fieldCount; field++) values[offset + field * layout.planeLength] = from[field];
    this.touch();
  }

  /** Fills `into` with one field at consecutive points, from the index `start`. */
  readRange(field: number, start: number, into: Float64Array): void {
    const { order, planeLength } = this.layout;
    if (!order) this.forEachRun(field, start, into.length, (run, position) => into.set(run, position));
    else for (let n = 0; n < into.length; n++) into[n] = this.values[field * planeLength + order.offsets[start + n]];
  }

  writeRange(field: number, start: number, from: Float64Array): void {
    const { order, planeLength } = this.layout;
    if (order) from.forEach((value, n) => (this.values[field * planeLength + order.offsets[start + n]] = value));
    else this.forEachRun(field, start, from.length, (run, at) => run.set(from.subarray(at, at + run.length)));
    this.touch();
  }

  private forEachRun(
    field: number,
    start: number,
    count: number,
    visit: (run: Float64Array, at: number) => void,
  ): void {
    const { layout } = this;
    const rowLength = layout.cells[0];
    for (let done = 0; done < count;) {
      const length = Math.min(count - done, rowLength - ((start + done) % rowLength));
      const offset = field * layout.planeLength + offsetOfPoint(layout, start + done);
      visit(this.values.subarray(offset, offset + length), done);
      done += length;
    }
  }
}
