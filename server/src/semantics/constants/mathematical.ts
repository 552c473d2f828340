// Mathematical functions of constants. They are the runtime's, so a value is the same whether it is folded or not.
import * as bessel from "../../../../runtime/src/intrinsics/math/bessel.js";
import * as complex from "../../../../runtime/src/intrinsics/math/complex-functions.js";
import { acosh, asinh, cosh, exp, log, log10, sinh } from "../../../../runtime/src/intrinsics/math/exponential.js";
import { erf, erfc, erfcScaled, gamma, logGamma } from "../../../../runtime/src/intrinsics/math/special.js";
import {
  acos,
  asin,
  atan,
  atan2,
  cos,
  cosd,
  sin,
  sind,
  tan,
  tand,
} from "../../../../runtime/src/intrinsics/math/trigonometric.js";
import { scale } from "../../../../runtime/src/intrinsics/math/wide.js";
import { exponent, fraction, nearest, rrspacing, spacing } from "../../../../runtime/src/intrinsics/real-model.js";
import { Complex } from "../../../../runtime/src/values/complex.js";
import type { Type } from "../model/index.js";
import { kindOf } from "../types.js";
import type { Folding } from "./elemental.js";
import { isComplex } from "./values.js";

function ofOne(real: (x: number) => number, ofComplex?: (z: Complex) => Complex): Folding {
  return ({ x }) => (isComplex(x) ? ofComplex?.(new Complex(x.re, x.im)) : real(Number(x)));
}

const modelKind = (type: Type): number => (kindOf(type) === 4 ? 4 : 8);
const arcTangent = ofOne(atan, complex.catan);

export const MATHEMATICAL_FOLDINGS: Record<string, Folding> = {
  sqrt: ofOne(Math.sqrt, complex.csqrt),
  exp: ofOne(exp, complex.cexp),
  log: ofOne(log, complex.clog),
  log10: ofOne(log10),
  sin: ofOne(sin, complex.csin),
  cos: ofOne(cos, complex.ccos),
  tan: ofOne(tan, complex.ctan),
  asin: ofOne(asin, complex.casin),
  acos: ofOne(acos, complex.cacos),
  atan: (args, ...types) => ("y" in args ? atan2(Number(args.y), Number(args.x)) : arcTangent(args, ...types)),
  atan2: ({ y, x }) => atan2(Number(y), Number(x)),
  sinh: ofOne(sinh, complex.csinh),
  cosh: ofOne(cosh, complex.ccosh),
  tanh: ofOne(Math.tanh, complex.ctanh),
  asinh: ofOne(asinh, complex.casinh),
  acosh: ofOne(acosh, complex.cacosh),
  atanh: ofOne(Math.atanh, complex.catanh),
  sind: ofOne(sind),
  cosd: ofOne(cosd),
  tand: ofOne(tand),
  erf: ofOne(erf),
  erfc: ofOne(erfc),
  erfc_scaled: ofOne(erfcScaled),
  gamma: ofOne(gamma),
  log_gamma: ofOne(logGamma),
  bessel_j0: ofOne((x) => bessel.besselJ(0, x)),
  bessel_j1: ofOne((x) => bessel.besselJ(1, x)),
  bessel_y0: ofOne((x) => bessel.besselY(0, x)),
  bessel_y1: ofOne((x) => bessel.besselY(1, x)),
  bessel_jn: ({ n, x }) => (n === undefined ? undefined : bessel.besselJ(Number(n), Number(x))),
  bessel_yn: ({ n, x }) => (n === undefined ? undefined : bessel.besselY(Number(n), Number(x))),
  isnan: ({ x }) => Number.isNaN(x),
  exponent: ofOne(exponent),
  fraction: ofOne(fraction),
  scale: ({ x, i }) => scale(Number(x), Number(i)),
  set_exponent: ({ x, i }) => scale(fraction(Number(x)), Number(i)),
  spacing: ({ x }, type) => spacing(Number(x), modelKind(type)),
  rrspacing: ({ x }, type) => rrspacing(Number(x), modelKind(type)),
  nearest: ({ x, s }, type) => nearest(Number(x), Number(s), modelKind(type)),
};
