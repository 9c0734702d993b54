const bits = new DataView(new ArrayBuffer(8));

/** 2 to the minus exponent of a positive normal number: a scale factor that adds no rounding. */
function inversePowerOfTwo(value: number): number {
  bits.setFloat64(0, value);
  bits.setInt32(0, 0x7fe00000 - (bits.getInt32(0) & 0x7ff00000));
  bits.setInt32(4, 0);
  return bits.getFloat64(0);
}

/** How the three stencils of a cell curve, and four times their indicators (Jiang and Shu 1996). */
export class WenoShape {
  private curve0 = NaN;
  private curve1 = NaN;
  private curve2 = NaN;
  private rough0 = NaN;
  private rough1 = NaN;
  private rough2 = NaN;

  /** `a` to `d` are successive differences, upwind first. Returns a size that bounds all three indicators. */
  measure(a: number, b: number, c: number, d: number): number {
    const curve0 = (this.curve0 = a - b);
    const curve1 = (this.curve1 = b - c);
    const curve2 = (this.curve2 = c - d);
    const slope0 = a - 3 * b;
    const slope1 = b + c;
    const slope2 = 3 * c - d;
    this.rough0 = (13 / 3) * (curve0 * curve0) + slope0 * slope0;
    this.rough1 = (13 / 3) * (curve1 * curve1) + slope1 * slope1;
    this.rough2 = (13 / 3) * (curve2 * curve2) + slope2 * slope2;
    // The outer stencils hold all four differences.
    return this.rough0 + this.rough2;
  }

  /** Twelve times the fifth-order WENO correction to the fourth-order central value (Jiang and Wu 1999). */
  correction(size: number, epsilon: number, zWeights: boolean): number {
    // Between 1e-12 and about 10, the indicators can be multiplied together in any units, which leaves one division.
    const floor = epsilon + 1e-12 * size;
    const scale = inversePowerOfTwo(size + floor);
    const b0 = (this.rough0 + floor) * scale;
    const b1 = (this.rough1 + floor) * scale;
    const b2 = (this.rough2 + floor) * scale;

    // Z weights: Borges, Carmona, Costa and Don (2008), with the power 1.
    const tau = Math.abs(b0 - b2);
    const w0 = b1 * b2 * (zWeights ? b0 + tau : b1 * b2);
    const w1 = b0 * b2 * (zWeights ? b1 + tau : b0 * b2) * 6;
    const w2 = b0 * b1 * (zWeights ? b2 + tau : b0 * b1) * 3;
    const upwind = w0 + w1;
    return (4 * w0 * (this.curve0 - this.curve1) + (w2 - upwind) * (this.curve1 - this.curve2)) / (upwind + w2);
  }
}

/**
 * The hybrid scheme's sensor, which is positive where a wave needs the weights. `bend` is the sum of the flux's two
 * fourth differences at a face, and `damping` the speed times the state's fifth. A jump anywhere in the stencil shows in
 * both, but for one at the face itself, which shows in the second.
 */
export function excessRoughness(bend: number, damping: number, bound: number): number {
  return bend * bend + damping * damping - bound;
}
