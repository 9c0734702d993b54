function greatestDivisor(a: bigint, b: bigint): bigint {
  while (b !== 0n) [a, b] = [b, a % b];
  return a < 0n ? -a : a;
}

/** An exact fraction, in lowest terms with a positive denominator. */
export class Rational {
  readonly top: bigint;
  readonly bottom: bigint;

  constructor(top: bigint, bottom = 1n) {
    const divisor = greatestDivisor(top, bottom) * (bottom < 0n ? -1n : 1n);
    this.top = top / divisor;
    this.bottom = bottom / divisor;
  }

  plus({ top, bottom }: Rational): Rational {
    return new Rational(this.top * bottom + top * this.bottom, this.bottom * bottom);
  }

  minus({ top, bottom }: Rational): Rational {
    return new Rational(this.top * bottom - top * this.bottom, this.bottom * bottom);
  }

  times({ top, bottom }: Rational): Rational {
    return new Rational(this.top * top, this.bottom * bottom);
  }

  over({ top, bottom }: Rational): Rational {
    return new Rational(this.top * bottom, this.bottom * top);
  }

  toNumber(): number {
    return Number(this.top) / Number(this.bottom);
  }

  toString(): string {
    return this.bottom === 1n ? `${this.top}` : `${this.top}/${this.bottom}`;
  }
}
