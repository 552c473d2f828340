import { Complex, Complex32 } from "../../values/complex.js";
import { asinh, cosh, exp, hypot, log, pow, sinh } from "./exponential.js";
import { atan2, cos, sin } from "./trigonometric.js";
import { sign, Wide } from "./wide.js";

/** Rounds as the parts of `z` are rounded. */
function rounded(z: Complex, x: number): number {
  return z instanceof Complex32 ? Math.fround(x) : x;
}

/** A product in which zero wins over infinity. */
function product(large: number, small: number): number {
  return small === 0 ? sign(1, large) * small : large * small;
}

/** @internal */
export function cabs(z: Complex): number {
  return z instanceof Complex32 && Number.isFinite(z.re + z.im)
    ? Math.fround(Math.sqrt(z.re * z.re + z.im * z.im))
    : hypot(z.re, z.im);
}

/** @internal */
export function csqrt<Z extends Complex>(z: Z): Z {
  const { re, im } = z;
  if (Math.abs(im) === Infinity) return z.like(Infinity, im);
  if (im === 0) return re < 0 ? z.like(0, sign(Math.sqrt(-re), im)) : z.like(Math.abs(Math.sqrt(re)), im);
  const sum = rounded(z, cabs(z) + Math.abs(re));
  if (sum === Infinity && Number.isFinite(re)) {
    const half = csqrt(z.like(re / 4, im / 4));
    return z.like(2 * half.re, 2 * half.im);
  }
  const large = rounded(z, Math.sqrt(0.5 * sum));
  const small = re === 0 ? large : 0.5 * Math.abs(im / large);
  return re > 0 ? z.like(large, sign(small, im)) : z.like(small, sign(large, im));
}

/** `(f(a) cos b, g(a) sin b)`, with each factor rounded first, as glibc does. */
function turned<Z extends Complex>(z: Z, f: number, g: number, angle: number): Z {
  return z.like(rounded(z, f) * rounded(z, cos(angle)), product(rounded(z, g), rounded(z, sin(angle))));
}

/** @internal */
export function cexp<Z extends Complex>(z: Z): Z {
  const size = exp(z.re);
  return size === 0 && !Number.isFinite(z.im) ? z.like(0, 0) : turned(z, size, size, z.im);
}

/** @internal */
export function clog<Z extends Complex>(z: Z): Z {
  const { re, im } = z;
  const size = hypot(re, im);
  const nearOne = size > 0.707 && Math.max(Math.abs(re), Math.abs(im)) < 2;
  const real = nearOne
    ? Math.log1p(new Wide(re).times(re).minus(1).plus(new Wide(im).times(im)).high) / 2
    : log(rounded(z, size));
  return z.like(real, atan2(im, re));
}

/** @internal `z ** w` for complex `w`. */
export function cpow<Z extends Complex>(z: Z, w: Complex): Z {
  if (z.re === 0 && z.im === 0 && w.re > 0) return z.like(pow(0, w.re), 0);
  return cexp(clog(z).times(w));
}

const timesI = <Z extends Complex>(z: Z): Z => z.like(-z.im, z.re);
const overI = <Z extends Complex>(z: Z): Z => z.like(z.im, -z.re);

/** @internal */
export function csinh<Z extends Complex>(z: Z): Z {
  return turned(z, sinh(z.re), cosh(z.re), z.im);
}

/** @internal */
export function ccosh<Z extends Complex>(z: Z): Z {
  return turned(z, cosh(z.re), sinh(z.re), z.im);
}

/** @internal */
export function ctanh<Z extends Complex>(z: Z): Z {
  const [sine, cosine] = [sin(z.im), cos(z.im)];
  if (Math.abs(z.re) > 40) return z.like(sign(1, z.re), 4 * sine * cosine * exp(-2 * Math.abs(z.re)));
  const shift = sinh(z.re);
  const divisor = shift * shift + cosine * cosine;
  return z.like((shift * cosh(z.re)) / divisor, (sine * cosine) / divisor);
}

/** @internal */
export function csin<Z extends Complex>(z: Z): Z {
  return overI(csinh(timesI(z)));
}

/** @internal */
export function ccos<Z extends Complex>(z: Z): Z {
  return ccosh(timesI(z));
}

/** @internal */
export function ctan<Z extends Complex>(z: Z): Z {
  return overI(ctanh(timesI(z)));
}

// The inverse functions follow Kahan, "Branch cuts for complex elementary functions", in double precision.

function roots({ re, im }: Complex): [Complex, Complex] {
  return [csqrt(new Complex(1 - re, -im)), csqrt(new Complex(1 + re, im))];
}

/** @internal */
export function casin<Z extends Complex>(z: Z): Z {
  const [a, b] = roots(z);
  return z.like(atan2(z.re, a.re * b.re - a.im * b.im), asinh(a.re * b.im - a.im * b.re));
}

/** @internal */
export function cacos<Z extends Complex>(z: Z): Z {
  const [a, b] = roots(z);
  return z.like(2 * atan2(a.re, b.re), asinh(b.re * a.im - b.im * a.re));
}

/** @internal */
export function casinh<Z extends Complex>(z: Z): Z {
  return overI(casin(timesI(z)));
}

/** @internal */
export function cacosh<Z extends Complex>(z: Z): Z {
  const angle = cacos(z);
  return z.like(Math.abs(angle.im), sign(angle.re, z.im));
}

/** @internal */
export function catanh<Z extends Complex>(z: Z): Z {
  const [size, im] = [Math.abs(z.re), z.im];
  const real = Math.log1p((4 * size) / ((1 - size) * (1 - size) + im * im)) / 4;
  return z.like(sign(real, z.re), atan2(2 * im, (1 - size) * (1 + size) - im * im) / 2);
}

/** @internal */
export function catan<Z extends Complex>(z: Z): Z {
  return overI(catanh(timesI(z)));
}
