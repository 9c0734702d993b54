import { ListSite } from '../../core/callbacks.js';
import type { Point } from '../../core/point.js';
import { AXIS_NAMES } from '../../core/point.js';
import type { Team } from '../../core/team.js';
import type { FrontTerms } from '../../equations/hamiltonians.js';
import type { Layout } from '../../grids/layout.js';
import { teamOf } from '../../grids/partition.js';
import type { FrontForm, GradientRange } from '../../kernels/hamiltonian-plan.js';
import { CONSTANT, FRONT_COEFFICIENTS, SPEED, VELOCITY } from '../../kernels/hamiltonian-plan.js';
import { Front } from '../../kernels/reference/hamiltonians.js';
import { allocateState } from '../allocate.js';
import type { SchemeContext } from '../scheme.js';
import { PointRows } from './point-rows.js';

/** One of the user's functions, and the coefficients that it gives from `first` on. */
interface VaryingTerm {
  readonly read: (point: Point, time: number) => unknown;
  readonly site: ListSite;
  readonly first: number;
}

/** The coefficients of a moving front: constants, or planes that follow the user's functions. */
export class FrontCoefficients {
  readonly form: FrontForm;
  readonly planes: Float64Array | undefined;
  readonly dependsOnTime: boolean;
  private readonly varying: VaryingTerm[] = [];
  /** The largest magnitude of each coefficient. */
  private readonly largest: number[];
  /** Its derivatives are the components of the normal. */
  private readonly unitFront: Front;
  private readonly rows: PointRows;
  private readonly team: Team;
  private time: number | undefined;

  constructor(
    { lift, firstNormAxis, constant, speed, velocity = [], isSteady }: FrontTerms,
    private readonly layout: Layout,
    { grid, kernels }: SchemeContext,
  ) {
    const { dimensions } = layout;
    const coefficients = new Array<number>(FRONT_COEFFICIENTS).fill(0);
    const planes = coefficients.map(() => -1);
    const unit = { form: 'front', lift, firstNormAxis, coefficients: coefficients.with(SPEED, 1), planes } as const;
    this.unitFront = new Front(unit, dimensions, 0);
    let count = 0;
    for (const [name, term, first] of [
      ['constant', constant, CONSTANT],
      ['speed', speed, SPEED],
      ['velocity', velocity, VELOCITY],
    ] as const) {
      if (typeof term === 'function') {
        const names = name === 'velocity' ? AXIS_NAMES.slice(0, dimensions).map((axis) => `${name} ${axis}`) : [name];
        names.forEach((_, n) => (planes[first + n] = count++));
        this.varying.push({
          read: term,
          site: new ListSite(`The ${name} of the Hamiltonian`, dimensions, names),
          first,
        });
      } else {
        [term].flat().forEach((value, n) => (coefficients[first + n] = value));
      }
    }
    this.form = { ...unit, coefficients };
    this.largest = coefficients.map(Math.abs);
    this.planes = count > 0 ? allocateState(kernels, layout, count).values : undefined;
    this.dependsOnTime = count > 0 && !isSteady;
    this.rows = new PointRows(grid, layout);
    this.team = teamOf(grid);
  }

  /** Brings the planes to a time, and bounds the speed along each axis. */
  speedsAt(time: number, { lowest, highest }: GradientRange): number[] {
    if (this.planes && (this.time === undefined || (this.dependsOnTime && time !== this.time))) {
      this.time = undefined;
      for (const term of this.varying) this.fill(this.planes, term, time);
      this.team.max(this.largest);
      this.time = time;
    }
    const [lower, upper] = [Float64Array.from(lowest), Float64Array.from(highest)];
    return Array.from({ length: this.layout.dimensions }, (_, axis) => {
      return this.largest[VELOCITY + axis] + this.largest[SPEED] * this.unitFront.speed(axis, lower, upper);
    });
  }

  private fill(planes: Float64Array, { read, site, first }: VaryingTerm, time: number): void {
    const { names } = site;
    const { point } = this.rows;
    const { planeLength } = this.layout;
    const start = this.form.planes[first] * planeLength;
    const [values, largest] = [new Float64Array(names.length), new Float64Array(names.length)];
    this.rows.forEach((offset) => {
      site.read(read, point, time, values);
      for (let n = 0; n < values.length; n++) {
        planes[start + n * planeLength + offset] = values[n];
        if (Math.abs(values[n]) > largest[n]) largest[n] = Math.abs(values[n]);
      }
    });
    this.largest.splice(first, largest.length, ...largest);
  }
}
