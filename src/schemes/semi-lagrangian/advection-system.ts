// Advection as one flow for each axis. The velocity along an axis must be the same all along each line.
import { SharpwaveError } from '../../core/errors.js';
import { createPoint, describePoint } from '../../core/point.js';
import { cellCentre } from '../../grids/cartesian.js';
import { forEachStart, lineNumbering } from '../../kernels/shift-plan.js';
import type { ShiftDomain } from './domain.js';
import type { Flow, SplitSystem } from './split-integrator.js';
import type { MovingAxis, Transport } from './transport.js';
import { boundsOf, lineRateOf, moverOf, rateOf } from './transport.js';
import type { VectorReader } from './vector-reader.js';
import { vectorReader } from './vector-reader.js';

/** Gauss's three points on [0, 1], which match the splittings of highest order. */
const [INSTANTS, SHARES] = [
  [0.5 - Math.sqrt(0.15), 0.5, 0.5 + Math.sqrt(0.15)],
  [5 / 18, 8 / 18, 5 / 18],
];

class ShearAxis {
  readonly moving: MovingAxis;
  private readonly point = createPoint();

  constructor(
    private readonly domain: ShiftDomain,
    private readonly axis: number,
    private readonly velocityAt: VectorReader,
  ) {
    const { strides, lines } = lineNumbering(domain.lattice, axis);
    this.moving = domain.movingAxis(axis, new Float64Array(lines), strides);
    const { cells } = domain.grid.axes[axis];
    forEachStart(domain.lattice, [axis], (index) => {
      for (let cell = 1; cell < cells; cell++) this.speedOf(index, 0, cell);
    });
  }

  /** Sets each line's speed to its mean over a time, which may be an instant. */
  average(time: number, duration: number): void {
    const { domain, axis, moving } = this;
    const witness = Math.floor(0.618 * domain.grid.axes[axis].cells);
    forEachStart(domain.lattice, [axis], (index, line) => {
      const middle = this.speedOf(index, time + duration / 2, witness);
      const excessAt = (n: number): number => this.velocityAt(this.point, time + INSTANTS[n] * duration)[axis] - middle;
      moving.speeds[line] = duration === 0 ? middle : middle + SHARES[0] * (excessAt(0) + excessAt(2));
    });
  }

  /** Checks the speed at the start of a line against that at another of its cells. */
  private speedOf(index: readonly number[], time: number, cell: number): number {
    const { domain, axis, point } = this;
    const along = domain.grid.axes[axis];
    const first = this.velocityAt(domain.locate(index, point), time)[axis];
    point[along.name] = cellCentre(along, cell);
    const other = this.velocityAt(point, time);
    const size = other.reduce((sum, part) => sum + Math.abs(part), Math.abs(first));
    if (Math.abs(other[axis] - first) <= 1e-12 * size) return first;
    const cause = `The velocity along ${along.name} varies with ${along.name} near ${describePoint(point, domain.grid.axes)}`;
    throw new SharpwaveError(
      'INCOMPATIBLE',
      `${cause}, so a line cannot be shifted as a whole. Use weno() or backwardTracing().`,
    );
  }
}

export function advectionSystem(domain: ShiftDomain, transport: Transport): SplitSystem {
  const { physics, velocityField } = domain.context.model;
  const shared = { bounds: boundsOf(transport), courantLimit: transport.courantLimit };
  if (physics.law === 'advection') {
    const axes = physics.velocity.map((speed, axis) => domain.movingAxis(axis, Float64Array.of(speed), [0, 0, 0, 0]));
    const groups =
      transport.overPlanes && axes.length > 1
        ? [axes.slice(0, 2), ...axes.slice(2).map((axis) => [axis])]
        : axes.map((axis) => [axis]);
    const movers = groups.map((group) => moverOf(transport, group, domain));
    return {
      ...shared,
      flows: movers.map((mover) => ({ advance: (move) => mover.move(move) })),
      rate: () => rateOf(axes),
      lineRates: () => groups.map(lineRateOf),
    };
  }

  const velocityAt = vectorReader('The velocity', velocityField ?? (() => undefined), domain.grid);
  const axes = domain.grid.axes.map((_, axis) => new ShearAxis(domain, axis, velocityAt));
  const flows = axes.map((axis, number): Flow => {
    const mover = transport.alongLines(axis.moving, domain);
    return {
      advance(move, _, frozenTime) {
        axis.average(frozenTime, number === 0 ? move.duration : 0);
        return mover.move(move);
      },
    };
  });
  return {
    ...shared,
    flows,
    lineRates: () => axes.map(({ moving }) => rateOf([moving])),
    rate(_, time) {
      for (const axis of axes) axis.average(time, 0);
      return rateOf(axes.map(({ moving }) => moving));
    },
  };
}
