// The boundary conditions of the residual-based scheme, and how they answer a change of the cell next to them.
import { mirror } from '../../boundaries/side-geometry.js';
import { CallSite } from '../../core/callbacks.js';
import { SharpwaveError } from '../../core/errors.js';
import type { Point } from '../../core/point.js';
import { createPoint } from '../../core/point.js';
import type { Model } from '../../equations/equation.js';
import { readState } from '../../equations/point-reader.js';
import { RESIDUAL_GHOSTS } from '../../kernels/residual-plan.js';
import type { Edge, VolumeMesh } from './mesh.js';

/** Gives the fields of a ghost from those of the cell that it mirrors. */
type Rule = (inside: Float64Array, layer: number, time: number, ghost: Float64Array) => void;

const NUDGE = 1e-7;
const copy: Rule = (inside, _layer, _time, ghost) => ghost.set(inside);
const refusal = ({ side }: Edge, cause: string): SharpwaveError =>
  new SharpwaveError('INCOMPATIBLE', `boundary: on ${side.name}, ${cause}`);

export class ResidualGhosts {
  /** The edges that have a condition, in the order of their closures. */
  readonly closed: readonly Edge[];
  private readonly rules = new Map<Edge, Rule>();
  private readonly inside: Float64Array;
  private readonly ghost: Float64Array;
  private readonly nudged: Float64Array;

  /** `planes` has the offset of each of the model's fields in the kernel's array. */
  constructor(
    private readonly mesh: VolumeMesh,
    private readonly model: Model,
    private readonly planes: readonly number[],
    private readonly isDiffusive: boolean,
  ) {
    [this.inside, this.ghost, this.nudged] = [0, 1, 2].map(() => new Float64Array(planes.length));
    for (const edge of mesh.edges) if (!edge.link) this.rules.set(edge, this.ruleOf(edge));
    this.closed = mesh.edges.filter(({ link, isCorner }) => !link && !isCorner);
  }

  fill(values: Float64Array, time: number): void {
    const { planes, inside, ghost } = this;
    for (const edge of this.mesh.edges) {
      const { cell, step, link, isNode, condition } = edge;
      const rule = this.rules.get(edge);
      for (let layer = 0, at = cell + step; layer < RESIDUAL_GHOSTS; layer++, at += step) {
        const back = (count: number): number => values[at - count * step];
        if (isNode && layer > 0) {
          // Degree 4 for the third difference of the viscous term, and degree 2 at an outflow, keep third order.
          values[at] = 5 * (back(1) - back(4)) - 10 * (back(2) - back(3)) + back(5);
        } else if (isNode && condition === 'outflow') {
          values[at] = 3 * (back(1) - back(2)) + back(3);
        } else {
          this.read(values, link ? link.cell + layer * link.step : cell - layer * step);
          // The boundary faces of a gas read one ghost alone.
          if (layer === 0 || link || planes.length === 1) (rule ?? copy)(inside, layer, time, ghost);
          for (let field = 0; field < planes.length; field++) values[planes[field] + at] = ghost[field];
        }
      }
    }
  }

  /** The Jacobian of each first ghost, by columns of `size`. A far field sends in nothing that depends on the cell. */
  differentiate(values: Float64Array, time: number, closures: Float64Array, size: number): void {
    const { planes, inside, ghost, nudged } = this;
    const slots = planes.map((plane) => plane / this.mesh.layout.planeLength);
    this.closed.forEach((edge, n) => {
      const rule = this.rules.get(edge) ?? copy;
      if (typeof edge.condition === 'object' && edge.condition.name === 'farField') return;
      this.read(values, edge.cell);
      rule(inside, 0, time, ghost);
      const last = planes.length - 1;
      for (let column = 0; column <= last; column++) {
        const value = inside[column];
        const isMomentum = column > 0 && column < last;
        const scale = isMomentum ? Math.sqrt(inside[0] * inside[last]) : Math.abs(value) + Math.abs(ghost[column]);
        inside[column] += NUDGE * (scale > 1e-200 ? scale : 1);
        rule(inside, 0, time, nudged);
        for (let row = 0; row <= last; row++) {
          closures[(n * size + slots[column]) * size + slots[row]] =
            (nudged[row] - ghost[row]) / (inside[column] - value);
        }
        inside[column] = value;
      }
    });
  }

  private read(values: Float64Array, at: number): void {
    const { planes, inside } = this;
    for (let field = 0; field < planes.length; field++) inside[field] = values[planes[field] + at];
  }

  private ruleOf(edge: Edge): Rule {
    const { mesh, model } = this;
    const { side, condition, cell, step, isNode } = edge;
    const normal = Object.freeze(mesh.outwardNormal(edge).slice(0, mesh.grid.dimensions));
    if (condition === 'wall') {
      const cause = model.refuseWall(side.axis, [normal]);
      if (cause !== undefined) throw refusal(edge, `there can be no wall, because ${cause}. Use another condition.`);
      return (inside, _layer, _time, ghost) => {
        ghost.set(inside);
        for (const vector of model.vectors) mirror(ghost, 0, vector, normal);
      };
    }
    if (typeof condition === 'string') return copy;
    if (condition.name === 'neumann') {
      throw refusal(edge, "residualBased() has no neumann condition. Use 'outflow' or boundaryFunction(...).");
    }
    const site = new CallSite(`The ${condition.name} of ${side.name}`, mesh.grid.dimensions);
    const placeOf = (a: number, b = a): Point => {
      const [x, y] = mesh.centres.map((values) => (values[a] + values[b]) / 2);
      return Object.assign(createPoint(), { x, y });
    };
    const points = [placeOf(cell + step), placeOf(cell + 2 * step)];
    if (condition.name !== 'dirichlet') {
      const respond = condition.bind(model);
      const stateAt = (point: Point, time: number): unknown => respond(this.inside, point, time, normal);
      return (_inside, layer, time, ghost) => {
        try {
          readState(model, site, stateAt, points[layer], time, ghost);
        } catch (error) {
          // A condition that served at the start fails because of the state next to it.
          const isBreakdown = time > 0 && error instanceof SharpwaveError && error.code === 'INVALID_DATA';
          throw isBreakdown ? new SharpwaveError('BREAKDOWN', error.message, { cause: error }) : error;
        }
      };
    }
    const { state } = condition;
    const stateAt = typeof state === 'function' ? state : () => state;
    if (isNode || !this.isDiffusive) {
      return (_inside, layer, time, ghost) => readState(model, site, stateAt, points[layer], time, ghost);
    }
    // Diffusion feels where the value is given, so it has to hold on the face itself.
    const onFace = placeOf(cell, cell + step);
    return (inside, _layer, time, ghost) => {
      readState(model, site, stateAt, onFace, time, ghost);
      ghost[0] = 2 * ghost[0] - inside[0];
    };
  }
}
