const SPLITTER = 2 ** 27 + 1;

/** What rounding lost from `sum`, which is `a + b`. */
export function sumError(a: number, b: number, sum: number): number {
  const fromB = sum - a;
  return a - (sum - fromB) + (b - fromB);
}

/** The first 26 bits. */
export function upperHalf(x: number): number {
  return x * SPLITTER - (x * SPLITTER - x);
}

/** What rounding lost from `product`, which is `a * b` (Dekker). The factors must be below 2^996. */
export function productError(a: number, b: number, product: number): number {
  const aHigh = upperHalf(a);
  const bHigh = upperHalf(b);
  const aLow = a - aHigh;
  const bLow = b - bHigh;
  return aHigh * bHigh - product + aHigh * bLow + aLow * bHigh + aLow * bLow;
}

/** A number of about 32 digits, as the sum of two doubles. `high` is its nearest double. */
export class Wide {
  declare readonly high: number;
  declare readonly low: number;

  constructor(high: number, low = 0) {
    this.high = high + low;
    this.low = sumError(high, low, this.high);
  }

  plus(other: Wide | number): Wide {
    const { high, low } = widen(other);
    const sum = this.high + high;
    return new Wide(sum, sumError(this.high, high, sum) + (this.low + low));
  }

  minus(other: Wide | number): Wide {
    return this.plus(widen(other).negated());
  }

  negated(): Wide {
    return new Wide(-this.high, -this.low);
  }

  times(other: Wide | number): Wide {
    const { high, low } = widen(other);
    const product = this.high * high;
    return new Wide(product, productError(this.high, high, product) + (this.high * low + this.low * high));
  }

  over(other: Wide | number): Wide {
    const divisor = widen(other);
    const quotient = this.high / divisor.high;
    return new Wide(quotient, this.minus(divisor.times(quotient)).high / divisor.high);
  }

  sqrt(): Wide {
    const root = Math.sqrt(this.high);
    return new Wide(root, this.minus(new Wide(root).times(root)).high / (2 * root));
  }

  /** e to this power, as a factor near 1 and a power of two, so that it cannot overflow. */
  exp(): [factor: Wide, twos: number] {
    const twos = Math.round(this.high / Math.LN2);
    const rest = this.minus(LN2.times(twos));
    return [series(ONE, (term, n) => term.times(rest).over(n)), twos];
  }

  log(): Wide {
    const guess = Math.log(this.high);
    const [factor, twos] = new Wide(-guess).exp();
    const scaled = new Wide(scale(this.high, twos), scale(this.low, twos));
    return scaled.times(factor).minus(1).plus(guess);
  }
}

function widen(x: Wide | number): Wide {
  return typeof x === "number" ? new Wide(x) : x;
}

export const ONE = new Wide(1);
export const LN2 = new Wide(Math.LN2, 2.3190468138462996e-17);
export const PI = new Wide(Math.PI, 1.2246467991473532e-16);

/** Sums terms, each made from the one before and its own number from 1, until they no longer count. */
export function series(first: Wide, next: (term: Wide, n: number) => Wide, precision = 1e-33): Wide {
  let sum = first;
  for (let n = 1, term = first; Math.abs(term.high) > precision * Math.abs(sum.high); n++) {
    term = next(term, n);
    sum = sum.plus(term);
  }
  return sum;
}

const POWERS_OF_TWO = new Float64Array(2046);
for (let i = 0, power = 2.2250738585072014e-308; i < POWERS_OF_TWO.length; i++, power *= 2) POWERS_OF_TWO[i] = power;

/** @internal `x * 2 ** n`, rounded once. */
export function scale(x: number, n: number): number {
  return n >= -1022 && n <= 1023 ? x * POWERS_OF_TWO[n + 1022] : scaleFar(x, n);
}

function scaleFar(x: number, n: number): number {
  if (n > 0) return scale(x * POWERS_OF_TWO[2045], Math.min(n, 2200) - 1023);
  // This step is exact unless the result is zero anyway.
  return scale(x * POWERS_OF_TWO[53], Math.max(n, -2200) + 969);
}

const bits = new DataView(new ArrayBuffer(8));

/** The `e` for which `|x| / 2 ** e` lies in [1, 2). `x` must be finite and not zero. */
export function binaryExponent(x: number): number {
  const subnormal = Math.abs(x) < 2.2250738585072014e-308;
  bits.setFloat64(0, subnormal ? x * 2 ** 64 : x, true);
  return ((bits.getInt32(4, true) >> 20) & 0x7ff) - (subnormal ? 1023 + 64 : 1023);
}

/** @internal Whether the sign bit is set, as it is in -0. */
export function signBit(x: number): boolean {
  if (x > 0 || x < 0) return x < 0;
  bits.setFloat64(0, x);
  return bits.getInt8(0) < 0;
}

/** The magnitude of `a` with the sign of `b`. */
export function sign(a: number, b: number): number {
  return signBit(b) ? -Math.abs(a) : Math.abs(a);
}
