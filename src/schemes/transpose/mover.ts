// Moves the lines along one axis by one implicit step.
import { SharpwaveError } from '../../core/errors.js';
import { SMOOTHNESS_FLOOR } from '../../kernels/convolution-plan.js';
import type { TransposePlan, TransposeStep } from '../../kernels/transpose-plan.js';
import { INFLOW, MOST_DEGREE, STAGE } from '../../kernels/transpose-plan.js';
import { derivative } from '../../math/polynomial.js';
import type { CellRule } from '../convolution/weights.js';
import { kernelMoments } from '../convolution/weights.js';
import type { Epsilon } from '../semi-lagrangian/kernel-transport.js';
import { scalesOf } from '../semi-lagrangian/kernel-transport.js';
import type { Move, Mover, MoverContext, MovingAxis } from '../semi-lagrangian/transport.js';
import { extrapolationOf, newtonPolynomials, NODES, nominalSpacing } from './extrapolation.js';
import { Inflows } from './inflows.js';
import { pathsAlong } from './paths.js';
import type { Tableau } from './tableaus.js';
import { mixOf } from './tableaus.js';

export interface TransposeMethod extends Pick<TransposePlan, 'quadrature' | 'correctsLocally' | 'degree'> {
  readonly rule: CellRule;
  readonly tableau: Tableau;
  readonly epsilon: Epsilon | undefined;
}

/** A slower line stays. Rounding would otherwise choose its inflow end, and break the symmetry of a sheath. */
const LEAST_CELLS = 1e-10;
/** Relative to the data. */
const NEGLIGIBLE = 2 ** -130;
/** The slopes of the Newton polynomials through a boundary value and the points inside. */
const HALF_CELL_SLOPES = newtonPolynomials(NODES.cells).map(derivative);

export class TransposeMover implements Mover {
  private readonly kernel: TransposeStep;
  private readonly ends: TransposePlan['ends'];
  private readonly speedOfPath: Uint32Array;
  private readonly inflows: Inflows | undefined;
  private readonly spacing: number;
  /** For each speed, the cells that its lines move, and the stages' weights for that. */
  private readonly winds: Float64Array;
  private readonly weights: Float64Array;

  constructor(
    private readonly method: TransposeMethod,
    private readonly axis: MovingAxis,
    { lattice, kernels }: MoverContext,
  ) {
    const { tableau, quadrature, correctsLocally } = method;
    // On cells the value at a Neumann end is found anew in each move, so the errors of a parabola would add up.
    const degree = axis.hasEndNodes ? method.degree : Math.max(method.degree, 3);
    const { legs, speedOfPath, ends } = pathsAlong(axis, lattice);
    const points = lattice.counts[axis.axis];
    if (ends && points <= degree) {
      const cause = `linesTranspose: a bounded line has ${points} points, and needs ${degree + 1}`;
      throw new SharpwaveError('INCOMPATIBLE', `${cause}. Use more cells.`);
    }
    this.ends = !ends ? 'periodic' : axis.hasEndNodes ? 'nodes' : 'cells';
    this.speedOfPath = speedOfPath;
    this.inflows = ends && new Inflows(axis, ends, tableau, degree);
    this.spacing = nominalSpacing(axis.hasEndNodes ? points - 1 : points);
    this.winds = new Float64Array(axis.speeds.length);
    this.weights = new Float64Array(axis.speeds.length * tableau.b.length * STAGE.length);
    this.kernel = kernels.transposeStep({
      legs,
      points,
      speedOfPath,
      ends: this.ends,
      quadrature,
      correctsLocally,
      stages: tableau.b.length,
      mix: mixOf(tableau),
      degree,
      fromPoints: extrapolationOf(NODES.nodes, degree, this.spacing),
      fromBoundary: extrapolationOf(NODES.cells, degree, this.spacing),
    });
  }

  /** Its count includes the inflows whose data were too rough to differentiate. */
  move(move: Move): number {
    const { inflows, winds, speedOfPath } = this;
    const { input, output, bounds, weight = 1, accumulates = false } = move;
    this.setWinds(move.duration);
    let [least, most] = move.range;
    let rough = 0;
    for (let path = 0; inflows && path < speedOfPath.length; path++) {
      if (winds[speedOfPath[path]] === 0) continue;
      if (!inflows.fill(path, winds[speedOfPath[path]], move)) rough++;
      const before = inflows.rows[path * INFLOW.length + INFLOW.before];
      const after = inflows.rows[path * INFLOW.length + INFLOW.after];
      least = Math.min(least, before, after);
      most = Math.max(most, before, after);
    }
    const { unit, epsilon } = scalesOf([least, most], this.method.epsilon, this.axis.spacing);
    const gauge = Math.sqrt(SMOOTHNESS_FLOOR / epsilon) / unit;
    const numbers = {
      gauge,
      flatRoughness: (gauge * (most - least) * this.spacing) ** 2,
      negligible: NEGLIGIBLE * unit,
      lower: bounds[0],
      upper: bounds[1],
      weight,
      accumulates,
    };
    return rough + this.kernel.take(numbers, input, output, winds, this.weights, inflows?.rows ?? new Float64Array(0));
  }

  private setWinds(duration: number): void {
    const { winds, weights } = this;
    const { speeds, spacing } = this.axis;
    const { rule, tableau } = this.method;
    const stages = tableau.b.length;
    for (let speed = 0; speed < winds.length; speed++) {
      const cells = speeds[speed] * (duration / spacing);
      const isKnown = Math.abs(cells) === Math.abs(winds[speed]);
      winds[speed] = Math.abs(cells) < LEAST_CELLS ? 0 : cells;
      for (let stage = 0; stage < stages && !isKnown && winds[speed] !== 0; stage++) {
        const nu = 1 / (tableau.a[stage][stage] * Math.abs(cells));
        const row = (speed * stages + stage) * STAGE.length;
        rule.write(nu, weights, row);
        if (this.ends === 'cells') writeHalfCell(nu, weights, row);
      }
    }
  }
}

function writeHalfCell(nu: number, into: Float64Array, row: number): void {
  const moments = kernelMoments(nu / 2, MOST_DEGREE);
  into[row + STAGE.halfDecay] = Math.exp(-nu / 2);
  for (let r = 0; r < MOST_DEGREE; r++) {
    let sum = 0;
    for (let power = r; power >= 0; power--) sum = HALF_CELL_SLOPES[r][power] * moments[power] - sum / 2;
    into[row + STAGE.halfCell + r] = sum / 2;
  }
}
