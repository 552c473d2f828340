const f32 = Math.fround;

/** An immutable `complex(real64)`. */
export class Complex {
  declare readonly re: number;
  declare readonly im: number;

  constructor(re: number, im = 0) {
    this.re = re;
    this.im = im;
  }

  /** A number of the same precision as this one. */
  like(re: number, im: number): this {
    return new Complex(re, im) as this;
  }

  plus(other: Complex): this {
    return this.like(this.re + other.re, this.im + other.im);
  }

  minus(other: Complex): this {
    return this.like(this.re - other.re, this.im - other.im);
  }

  times(other: Complex): this {
    return this.like(this.re * other.re - this.im * other.im, this.re * other.im + this.im * other.re);
  }

  /** Smith's method, as gfortran divides. */
  over({ re: c, im: d }: Complex): this {
    const { re: a, im: b } = this;
    if (Math.abs(c) < Math.abs(d)) {
      const ratio = c / d;
      const divisor = c * ratio + d;
      return this.like((a * ratio + b) / divisor, (b * ratio - a) / divisor);
    }
    const ratio = d / c;
    const divisor = d * ratio + c;
    return this.like((b * ratio + a) / divisor, (b - a * ratio) / divisor);
  }

  negated(): this {
    return this.like(-this.re, -this.im);
  }

  conjugate(): this {
    return this.like(this.re, -this.im);
  }

  equals(other: Complex): boolean {
    return this.re === other.re && this.im === other.im;
  }

  toString(): string {
    return `(${this.re}, ${this.im})`;
  }
}

/** An immutable `complex(real32)`: every operation rounds to single precision. */
export class Complex32 extends Complex {
  constructor(re: number, im = 0) {
    super(f32(re), f32(im));
  }

  override like(re: number, im: number): this {
    return new Complex32(re, im) as this;
  }

  override times({ re: c, im: d }: Complex): this {
    const { re: a, im: b } = this;
    return this.like(f32(a * c) - f32(b * d), f32(a * d) + f32(b * c));
  }

  override over({ re: c, im: d }: Complex): this {
    const { re: a, im: b } = this;
    if (Math.abs(c) < Math.abs(d)) {
      const ratio = f32(c / d);
      const divisor = f32(f32(c * ratio) + d);
      return this.like(f32(f32(a * ratio) + b) / divisor, f32(f32(b * ratio) - a) / divisor);
    }
    const ratio = f32(d / c);
    const divisor = f32(f32(d * ratio) + c);
    return this.like(f32(f32(b * ratio) + a) / divisor, f32(b - f32(a * ratio)) / divisor);
  }
}

/** @internal The same number as a `complex(real64)`. */
export function toComplex(z: Complex): Complex {
  return new Complex(z.re, z.im);
}

/** @internal The same number rounded to a `complex(real32)`. */
export function toComplex32(z: Complex): Complex32 {
  return new Complex32(z.re, z.im);
}
