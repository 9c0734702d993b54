// The linear change of variables in which a cell chooses its stencils (Harten and Chakravarthy 1991, 8.1 and 8.3).
import type { MeshPolynomialsPlan } from '../mesh-polynomials-plan.js';
import { rowsOf } from './mesh-shapes.js';

/** The direction in which the fields together change fastest. */
function directionOf(central: readonly Float64Array[], inverses: readonly number[]): [number, number] {
  let [spread, shear] = [0, 0];
  for (let field = 0; field < 4; field++) {
    const x = central[field][0] * inverses[field];
    const y = central[field][1] * inverses[field];
    spread += x * x - y * y;
    shear += 2 * (x * y);
  }
  const major = Math.abs(spread) + Math.sqrt(spread * spread + shear * shear);
  const slope = major > 0 ? shear / major : 0;
  const cosine = 1 / Math.sqrt(1 + slope * slope);
  return spread < 0 ? [slope * cosine, cosine] : [cosine, slope * cosine];
}

export class Frame {
  /** The rows of the matrix that takes fields to the new variables, and of its inverse. */
  readonly left: Float64Array[];
  readonly right: Float64Array[];

  constructor(private readonly plan: MeshPolynomialsPlan) {
    [this.left, this.right] = [rowsOf(plan.fields, plan.fields), rowsOf(plan.fields, plan.fields)];
  }

  /** `central` has the gradients, which tell the direction of a jump. */
  moveTo(cell: number, own: Float64Array, central: readonly Float64Array[]): void {
    const { frame, frames, fields, planeLength, gamma } = this.plan;
    if (frame === 'none') return;
    if (frame === 'given') {
      for (let size = fields * fields, at = 0; frames && at < size; at++) {
        this.left[Math.floor(at / fields)][at % fields] = frames[at * planeLength + cell];
        this.right[Math.floor(at / fields)][at % fields] = frames[(size + at) * planeLength + cell];
      }
      return;
    }
    const momentum = Math.sqrt(own[0]) * Math.sqrt(own[3]);
    const scales = [own[0], momentum, momentum, own[3]];
    const inverses = scales.map((scale) => 1 / scale);
    if (frame === 'scaled') {
      for (let n = 0; n < 4; n++) [this.left[n][n], this.right[n][n]] = [inverses[n], scales[n]];
      return;
    }
    const [x, y] = directionOf(central, inverses);
    const [u, v] = [own[1] * inverses[0], own[2] * inverses[0]];
    const [kinetic, across, along] = [0.5 * (u * u + v * v), u * x + v * y, v * x - u * y];
    if (frame === 'primitive') {
      this.set(0, [1, 0, 0, 0], [1, 0, 0, 0]);
      this.set(1, [-across, x, y, 0], [u, x, -y, 0]);
      this.set(2, [-along, -y, x, 0], [v, y, x, 0]);
      this.set(3, [kinetic, -u, -v, 1], [kinetic, across, along, 1]);
      return;
    }
    const heat = gamma * ((own[3] - 0.5 * (own[1] * u + own[2] * v)) * inverses[0]);
    const [sound, enthalpy] = [Math.sqrt((gamma - 1) * heat), heat + kinetic];
    const [b, s] = [0.5 / heat, 0.5 / sound];
    const [bk, bu, bv] = [b * kinetic, b * u, b * v];
    this.set(0, [bk + s * across, -bu - s * x, -bv - s * y, b], [1, 1, 0, 1]);
    this.set(1, [1 - 2 * bk, 2 * bu, 2 * bv, -2 * b], [u - sound * x, u, -y, u + sound * x]);
    this.set(2, [-along, -y, x, 0], [v - sound * y, v, x, v + sound * y]);
    this.set(
      3,
      [bk - s * across, s * x - bu, s * y - bv, b],
      [enthalpy - sound * across, kinetic, along, enthalpy + sound * across],
    );
  }

  private set(row: number, left: readonly number[], right: readonly number[]): void {
    this.left[row].set(left);
    this.right[row].set(right);
  }
}
