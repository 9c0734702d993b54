// The algebraic eddy viscosity of Baldwin and Lomax (1978), along the grid lines that leave side yMin.
import { isNoSlipWall } from '../../boundaries/no-slip.js';
import { SharpwaveError } from '../../core/errors.js';
import type { State } from '../../grids/state.js';
import { CELL, FACE, facePlanes } from '../../kernels/residual-plan.js';
import type { Edge } from './mesh.js';
import type { ResidualOperator } from './operator.js';

const [KARMAN, DAMPING_LENGTH, CLAUSER, PRESSURE_FACTOR, KLEBANOFF] = [0.4, 26, 0.0168, 1.6, 0.3];
/** In chords: how far out the peak is sought on the wall and in the wake, and how long the wake recalls the wall. */
const [WALL_SEARCH, WAKE_SEARCH, WAKE_SPREAD, WAKE_MEMORY] = [0.06, 0.1, 0.05, 0.2];
const RELAXATION = 0.2;

interface Column {
  readonly i: number;
  readonly distances: Float64Array;
  readonly search: number;
  /** In the wake: the column at the trailing edge, and the share that its profile has. */
  readonly wake?: { readonly i: number; readonly share: number };
}

const sticks = ({ condition }: Edge): boolean => typeof condition === 'object' && isNoSlipWall(condition);

/** The height and place of the vertex of a parabola. A peak that hopped from cell to cell would never settle. */
function peakNear(top: number, values: Float64Array, distances: Float64Array): [number, number] {
  if (top === 0 || top === values.length - 1) return [values[top], distances[top]];
  const [below, above] = [values[top] - values[top - 1], Math.max(0, values[top] - values[top + 1])];
  const shift = (below - above) / (2 * (below + above));
  const ratio = shift > 0 ? distances[top + 1] / distances[top] : distances[top] / distances[top - 1];
  return [values[top] + (shift * (below - above)) / 4, distances[top] * ratio ** shift];
}

export class BaldwinLomax {
  /** It lags the flow, so a restart needs it. */
  readonly eddy: State;
  private readonly columns: Column[] = [];
  private readonly target: Float64Array;
  /** Along one column, the damped product of distance and vorticity. */
  private readonly moments: Float64Array;

  constructor(
    private readonly operator: ResidualOperator,
    transition: number,
  ) {
    const { mesh } = operator;
    const [nx, ny] = mesh.layout.cells;
    const edges = mesh.edges.filter(({ side, isCorner }) => side.name === 'yMin' && !isCorner);
    const ends = edges.filter(sticks).flatMap(({ face }) => [mesh.corners[0][face], mesh.corners[0][face + 1]]);
    if (ends.length === 0 || mesh.edges.some((edge) => sticks(edge) && edge.side.name !== 'yMin')) {
      const cause = 'Baldwin-Lomax needs a no-slip wall on side yMin, and on no other';
      throw new SharpwaveError('INCOMPATIBLE', `residualBased: ${cause}. Move the wall, or leave turbulence out.`);
    }
    const [nose, tail] = [Math.min(...ends), Math.max(...ends)];
    const chord = tail - nose;
    edges.forEach((edge, i) => {
      const [x, y] = mesh.faceCentre(1, edge.face);
      const distances = new Float64Array(ny).map((_, j) =>
        Math.hypot(mesh.centres[0][mesh.offset(i, j)] - x, mesh.centres[1][mesh.offset(i, j)] - y),
      );
      const behind = (x - tail) / chord;
      if (edge.condition === 'cut') {
        const share = Math.exp(-((behind / WAKE_MEMORY) ** 2));
        const wake = { i: i < mesh.wakeCells ? mesh.wakeCells : nx - 1 - mesh.wakeCells, share };
        this.columns.push({ i, distances, search: chord * (WAKE_SEARCH + WAKE_SPREAD * behind), wake });
      } else if (sticks(edge) && x >= nose + transition * chord) {
        this.columns.unshift({ i, distances, search: chord * WALL_SEARCH });
      }
    });
    this.eddy = operator.createState(1);
    this.target = new Float64Array(nx * ny);
    this.moments = new Float64Array(ny);
  }

  /** Hands the eddy viscosity to the kernel. It vanishes on a wall. */
  publish(): void {
    const { mesh, homes } = this.operator;
    const [plane, { values }] = [this.operator.plane(CELL.eddy), this.eddy];
    for (let n = 0; n < homes.length; n++) plane[mesh.cells[n]] = values[homes[n]];
    for (const edge of mesh.edges) {
      const { cell, step, link } = edge;
      plane[cell + step] = link ? plane[link.cell] : sticks(edge) ? -plane[cell] : plane[cell];
      plane[cell + 2 * step] = plane[link ? link.cell + link.step : cell + step];
    }
  }

  /** Moves the eddy viscosity part of the way to that of the state which the operator saw last. */
  update(): void {
    const [{ homes }, { values }, { target }] = [this.operator, this.eddy, this];
    for (const column of this.columns) this.evaluate(column);
    for (let n = 0; n < homes.length; n++) values[homes[n]] += RELAXATION * (target[n] - values[homes[n]]);
    this.eddy.touch();
  }

  private get(plane: number, at: number): number {
    return this.operator.planes[plane * this.operator.mesh.layout.planeLength + at];
  }

  /** The circulation around a cell over its area. */
  private vorticityAt(at: number): number {
    let sum = 0;
    for (let axis = 0; axis < 2; axis++) {
      const normal = facePlanes(axis) + FACE.normal;
      const step = this.operator.mesh.steps[axis];
      for (let face = at; face <= at + step; face += step) {
        const du = this.get(CELL.velocity, face) - this.get(CELL.velocity, face - step);
        const dv = this.get(CELL.velocity + 1, face) - this.get(CELL.velocity + 1, face - step);
        sum += dv * this.get(normal, face) - du * this.get(normal + 1, face);
      }
    }
    return Math.abs(sum) / (2 * this.get(CELL.volume, at));
  }

  private evaluate({ i, distances, search, wake }: Column): void {
    const { moments, target } = this;
    const { mesh } = this.operator;
    const [[nx, ny], foot] = [mesh.layout.cells, mesh.offset(i, 0)];
    const viscosity = this.get(CELL.viscosity, foot) - this.get(CELL.eddy, foot);
    const perWallUnit = Math.sqrt((this.get(CELL.state, foot) * this.vorticityAt(foot)) / viscosity);
    let [top, slowest, fastest] = [0, wake ? Infinity : 0, 0];
    for (let j = 0; j < ny; j++) {
      const at = mesh.offset(i, j);
      const y = distances[j];
      const speed = Math.sqrt(this.get(CELL.velocity, at) ** 2 + this.get(CELL.velocity + 1, at) ** 2);
      const damping = wake ? 1 : 1 - Math.exp((-y * perWallUnit) / DAMPING_LENGTH);
      moments[j] = y * this.vorticityAt(at) * damping;
      target[i + j * nx] = KARMAN * KARMAN * y * damping * moments[j];
      slowest = Math.min(slowest, speed);
      fastest = Math.max(fastest, speed);
      if (y < search && moments[j] > moments[top]) top = j;
    }
    const [peak, peakAt] = peakNear(top, moments, distances);
    const strength =
      peak > 0 ? CLAUSER * PRESSURE_FACTOR * peakAt * Math.min(peak, (fastest - slowest) ** 2 / peak) : 0;
    for (let j = 0, isOuter = wake !== undefined; j < ny; j++) {
      const squared = ((KLEBANOFF * distances[j]) / peakAt) ** 2;
      const outer = strength / (1 + 5.5 * squared * squared * squared);
      isOuter ||= target[i + j * nx] > outer;
      const own = this.get(CELL.state, mesh.offset(i, j)) * (isOuter ? outer : target[i + j * nx]);
      target[i + j * nx] = wake ? own + wake.share * (target[wake.i + j * nx] - own) : own;
    }
  }
}
