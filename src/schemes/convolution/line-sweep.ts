import type { ConvolutionSum, ConvolutionSweep } from '../../kernels/convolution-plan.js';
import { CELL, CLOSURE, END, END_TAPS, LINE } from '../../kernels/convolution-plan.js';
import type { Kernels } from '../../kernels/kernels.js';
import type { EndGeometry, Stencil } from './weights.js';
import { CellRule, EndRule } from './weights.js';

/** All or part of a line. */
export interface Segment {
  /** The offset of the line's point 0. */
  readonly start: number;
  readonly first: number;
  readonly count: number;
  /** The coordinates of its two ends, which lie on or beyond its outer points. */
  readonly ends: readonly [number, number];
  /** At each end, the degree of the polynomial that continues the data, up to 5. */
  readonly degrees: readonly [number, number];
}

/** The parallel lines along one axis. */
export interface Lines {
  readonly stride: number;
  /** The coordinates of the points of a whole line. */
  readonly positions: Float64Array;
  /** Given if the points are evenly spaced. */
  readonly spacing: number | undefined;
  readonly isPeriodic: boolean;
  readonly segments: readonly Segment[];
}

export interface LineSweepOptions extends Stencil {
  /** Whether each segment has its own alpha. The points must be evenly spaced. */
  readonly isVaried?: boolean;
  /** Whether the input holds two ghosts beyond each end. */
  readonly hasGhosts?: boolean;
}

/** The coordinate of a point, which may lie beyond the ends. */
export function positionOf({ positions, spacing, isPeriodic, segments }: Lines, index: number): number {
  const count = positions.length;
  if (index >= 0 && index < count) return positions[index];
  if (isPeriodic) {
    const turns = Math.floor(index / count);
    return positions[index - turns * count] + turns * (segments[0].ends[1] - segments[0].ends[0]);
  }
  const [edge, inner] = index < 0 ? [0, 1] : [count - 1, count - 2];
  return positions[edge] + (index - edge) * (spacing ?? Math.abs(positions[edge] - positions[inner]));
}

function endGeometry(lines: Lines, segment: Segment, side: number): EndGeometry & { width: number } {
  const { first, count, ends, degrees } = segment;
  const [nearest, step] = side === 0 ? [first, 1] : [first + count - 1, -1];
  const origin = lines.positions[nearest];
  const width = lines.spacing ?? Math.abs(origin - positionOf(lines, nearest - step));
  // Rounding lets ends that differ only by the rounding of their coordinates share a rule.
  const inward = (position: number): number => Math.round(((step * (position - origin)) / width) * 2 ** 40) / 2 ** 40;
  const pointAt = (k: number): number => (lines.spacing ? k : inward(positionOf(lines, nearest + k * step)));
  return {
    width,
    gap: Math.abs(inward(ends[side])),
    points: Array.from({ length: Math.min(count, END_TAPS - 1) }, (_, k) => pointAt(k)),
    farEnd: count < END_TAPS ? inward(ends[1 - side]) : undefined,
    farGhost: pointAt(-2),
    degree: degrees[side],
  };
}

/** Exponential convolutions along a set of lines. End 2n is the low end of segment n, and end 2n + 1 its high end. */
export class LineSweep {
  private readonly kernel: ConvolutionSweep;
  private readonly cellRules: readonly { rule: CellRule; width: number }[];
  private readonly shapeRules: { rule: EndRule; width: number }[] = [];
  private readonly shapeOfEnd: number[] = [];
  private readonly cells: Float64Array;
  private readonly shapes: Float64Array;
  private readonly data: Float64Array;
  private alpha = NaN;

  constructor(
    kernels: Kernels,
    readonly lines: Lines,
    options: LineSweepOptions,
  ) {
    const { stride, positions, spacing, isPeriodic, segments } = lines;
    if (!isPeriodic) this.findShapes(options.isVaried ?? false);
    const rows = spacing === undefined ? 'cell' : options.isVaried ? 'segment' : 'shared';
    this.cellRules =
      spacing === undefined ? gradedRules(lines, options) : [{ rule: new CellRule(options), width: spacing }];
    this.cells = new Float64Array(CELL.length * (rows === 'segment' ? segments.length : this.cellRules.length));
    this.shapes = new Float64Array(END.length * this.shapeRules.length);
    this.data = new Float64Array(LINE.length * segments.length);
    const table = segments.flatMap(({ start, first, count }, n) => [
      start,
      first,
      count,
      ...(isPeriodic ? [0, 0] : this.shapeOfEnd.slice(2 * n, 2 * n + 2)),
    ]);
    const ends = isPeriodic ? 'periodic' : options.hasGhosts ? 'ghosts' : 'closed';
    const plan = { stride, points: positions.length, segments: Uint32Array.from(table), ends, rows } as const;
    this.kernel = kernels.convolutionSweep(plan);
  }

  /** Sets the rate at which the kernel decays, for all segments alike. */
  setAlpha(alpha: number): void {
    if (alpha === this.alpha) return;
    this.alpha = alpha;
    this.cellRules.forEach(({ rule, width }, row) => rule.write(alpha * width, this.cells, row * CELL.length));
    this.shapeRules.forEach(({ rule, width }, row) => rule.write(alpha * width, this.shapes, row * END.length));
    for (let segment = 0; segment < this.lines.segments.length; segment++) this.setLeak(segment, alpha);
  }

  /** Where each segment has its own: alpha, whose sign is the direction in a sum of the kind `'each'`. */
  setSegmentAlpha(segment: number, signedAlpha: number): void {
    const [{ rule, width }] = this.cellRules;
    const alpha = Math.abs(signedAlpha);
    this.data[segment * LINE.length + LINE.direction] = signedAlpha;
    if (alpha === 0) return;
    rule.write(alpha * width, this.cells, segment * CELL.length);
    for (let end = 2 * segment; end < 2 * segment + 2 && !this.lines.isPeriodic; end++) {
      this.shapeRules[end].rule.write(alpha * width, this.shapes, end * END.length);
    }
    this.setLeak(segment, alpha);
  }

  /** See {@link CLOSURE}. */
  setEnd(end: number, reflection: number, value: number, targets: ArrayLike<number>): void {
    const at = (end >> 1) * LINE.length + (end % 2 === 0 ? LINE.low : LINE.high);
    this.data[at + CLOSURE.reflection] = reflection;
    this.data[at + CLOSURE.value] = value;
    for (let term = 0; term < targets.length; term++) this.data[at + CLOSURE.targets + term] = targets[term];
  }

  apply(sum: ConvolutionSum, input: Float64Array, output: Float64Array): void {
    this.kernel.apply(sum, input, output, this.cells, this.shapes, this.data);
  }

  /** The offset of the point that lies `depth` points in from an end. */
  offsetAt(end: number, depth = 0): number {
    const { start, first, count } = this.lines.segments[end >> 1];
    return start + (end % 2 === 0 ? first + depth : first + count - 1 - depth) * this.lines.stride;
  }

  /** Whether a point of the segment lies on this end. */
  isOnPoint(end: number): boolean {
    return this.shapeRules[this.shapeOfEnd[end]].rule.gap === 0;
  }

  /** The value at an end, from the points alone. */
  extrapolate(end: number, input: Float64Array, isStraight = false): number {
    const { rule } = this.shapeRules[this.shapeOfEnd[end]];
    const extrapolation = isStraight ? rule.straightExtrapolation : rule.extrapolation;
    const nearest = input[this.offsetAt(end)];
    let change = 0;
    for (let k = 1; k < extrapolation.length; k++)
      change += extrapolation[k] * (input[this.offsetAt(end, k)] - nearest);
    return nearest + change;
  }

  /** The value at an end that gives the data this outward slope there. */
  valueForSlope(end: number, input: Float64Array, slope: number): number {
    const { rule, width } = this.shapeRules[this.shapeOfEnd[end]];
    const nearest = input[this.offsetAt(end)];
    const { count } = this.lines.segments[end >> 1];
    if (rule.gap === 0) return nearest;
    // The other end's value may be as unknown as this one, so a short segment is taken to be straight here.
    if (rule.slope[END_TAPS - 1] !== 0 || rule.slope[0] === 0) return nearest + slope * rule.gap * width;
    let known = slope * width;
    for (let k = 1; k < Math.min(count, END_TAPS - 1); k++)
      known += rule.slope[k] * (input[this.offsetAt(end, k)] - nearest);
    return nearest - known / rule.slope[0];
  }

  private setLeak(segment: number, alpha: number): void {
    const { ends } = this.lines.segments[segment];
    this.data[segment * LINE.length + LINE.leak] = -Math.expm1(-alpha * (ends[1] - ends[0]));
  }

  private findShapes(isVaried: boolean): void {
    const known = new Map<string, number>();
    for (const segment of this.lines.segments) {
      for (let side = 0; side < 2; side++) {
        const geometry = endGeometry(this.lines, segment, side);
        const key = JSON.stringify(geometry);
        const earlier = known.get(key);
        if (earlier === undefined) known.set(key, this.shapeRules.length);
        this.shapeOfEnd.push(earlier === undefined || isVaried ? this.shapeRules.length : earlier);
        if (earlier === undefined) this.shapeRules.push({ rule: new EndRule(geometry), width: geometry.width });
        else if (isVaried) this.shapeRules.push(this.shapeRules[earlier]);
      }
    }
  }
}

function gradedRules(lines: Lines, stencil: Stencil): { rule: CellRule; width: number }[] {
  return [1, -1].flatMap((step) =>
    Array.from(lines.positions, (position, index) => {
      const behind = [3, 2, 1, 0, -1, -2].map((k) => step * (position - positionOf(lines, index - k * step)));
      const width = behind[2];
      const inWidths = behind.map((distance) => distance / width);
      return { rule: new CellRule(stencil, inWidths), width };
    }),
  );
}
