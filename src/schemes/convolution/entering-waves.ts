import { CallSite } from '../../core/callbacks.js';
import type { Point } from '../../core/point.js';
import { createPoint } from '../../core/point.js';
import type { HamiltonPhysics } from '../../equations/hamilton-jacobi.js';
import { isInDomain } from '../../grids/embedded.js';
import type { Grid } from '../../grids/grid.js';
import { offsetOfPoint } from '../../grids/layout.js';
import type { State } from '../../grids/state.js';
import { Ridge } from '../../kernels/reference/hamiltonians.js';
import type { End } from './grid-lines.js';

/** Points this near tell which way the boundary faces. */
const REACH = 3;
/** The normal is only that rough, so waves that graze the boundary do not count as entering. */
const GRAZING = 0.2;
const NUDGE = 1e-6;

/** The direction, on the whole, of the points near this one that lie outside the domain. */
function outwardAt(grid: Grid, index: number): number[] {
  const normal = grid.axes.map(() => 0);
  const width = 2 * REACH + 1;
  for (let near = 0; near < width ** grid.dimensions; near++) {
    const shifts = grid.axes.map((_, axis) => (Math.floor(near / width ** axis) % width) - REACH);
    let [other, stride, isBeyond] = [index, 1, false];
    for (const [axis, { cells }] of grid.axes.entries()) {
      const cell = (Math.floor(index / stride) % cells) + shifts[axis];
      isBeyond ||= cell < 0 || cell >= cells;
      other += shifts[axis] * stride;
      stride *= cells;
    }
    if (Math.hypot(...shifts) > REACH || (!isBeyond && isInDomain(grid, other))) continue;
    grid.axes.forEach(({ spacing }, axis) => (normal[axis] += shifts[axis] / spacing));
  }
  const length = Math.hypot(...normal);
  return normal.map((part) => part / length);
}

/**
 * Finds where characteristics enter through an embedded `'outflow'` boundary. Continuing phi linearly there, line by line
 * along a staircase, would make it grow without bound.
 */
export class EnteringWaves {
  private readonly watched = new Map<number, { point: Point; normal: number[]; isEntering: boolean }>();
  private readonly ridge: Ridge | undefined;
  private readonly site: CallSite;

  constructor(
    private readonly hamiltonian: HamiltonPhysics['hamiltonian'],
    grid: Grid,
    ends: readonly End[],
  ) {
    for (const { place, condition, index } of ends) {
      if (place !== 'embedded' || condition !== 'outflow') continue;
      this.watched.set(index, {
        point: grid.locate(index, createPoint()),
        normal: outwardAt(grid, index),
        isEntering: false,
      });
    }
    this.ridge = hamiltonian.form === 'ridge' ? new Ridge(hamiltonian, grid.dimensions) : undefined;
    this.site = new CallSite('The Hamiltonian', grid.axes);
  }

  /** `derivatives` holds the two one-sided planes of each axis. */
  update({ values, layout }: State, time: number): void {
    for (const [index, watch] of this.watched) {
      const { point, normal } = watch;
      const planeAt = (plane: number): number => values[offsetOfPoint(layout, index) + plane * layout.planeLength];
      const gradient = normal.map((_, axis) => (planeAt(2 * axis) + planeAt(2 * axis + 1)) / 2);
      let wind: number[];
      try {
        wind = this.windAt(gradient, point, time);
      } catch (error) {
        throw this.site.threw(error, point, time);
      }
      watch.isEntering =
        wind.reduce((sum, part, axis) => sum + part * normal[axis], 0) < -GRAZING * Math.hypot(...wind);
    }
  }

  isEntering({ place, index }: End): boolean {
    return place === 'embedded' && this.watched.get(index)?.isEntering === true;
  }

  /** The derivatives of H by the components of the gradient. */
  private windAt(gradient: number[], point: Point, time: number): number[] {
    const { hamiltonian } = this;
    if (hamiltonian.form === 'user') {
      const nudge = NUDGE * Math.hypot(...gradient);
      const nudged = (axis: number, by: number): number =>
        Number(hamiltonian.value(gradient.with(axis, gradient[axis] + by), point, time));
      return gradient.map((_, axis) => (nudged(axis, nudge) - nudged(axis, -nudge)) / (2 * nudge));
    }
    if (hamiltonian.form === 'ridge') {
      const box = Float64Array.from(gradient);
      return gradient.map((_, axis) => this.ridge?.slopes(axis, box, box).least ?? 0);
    }
    const { speed, velocity, lift, firstNormAxis } = hamiltonian;
    const carrying = typeof velocity === 'function' ? velocity(point, time) : velocity;
    const norm = Math.hypot(Math.sqrt(lift), ...gradient.slice(firstNormAxis));
    const pace = norm > 0 ? (typeof speed === 'function' ? speed(point, time) : speed) / norm : 0;
    return gradient.map((part, axis) => (carrying?.[axis] ?? 0) + (axis < firstNormAxis ? 0 : pace * part));
  }
}
