// The names that stand for a generic intrinsic with fixed types.
import type { Type } from "../model/index.js";
import { characterType, COMPLEX, DOUBLE, INTEGER, INTEGER8, numericType, REAL } from "../types.js";

export interface SpecificName {
  generic: string;
  /** The type of its arguments, where the name can be passed to a procedure. */
  argument?: Type;
  /** The type of its result, where the generic would give another. */
  result?: Type;
}

const DOUBLE_COMPLEX = numericType("complex", 8);
const FUNCTIONS =
  "sqrt exp sin cos tan asin acos atan atan2 sinh cosh tanh asinh acosh atanh erf erfc gamma abs sign dim";
const IN_DEGREES = "sind cosd tand asind acosd atand atan2d cotan cotand";
const OF_COMPLEX = "abs sqrt exp log sin cos";
const BESSEL = "j0 j1 jn y0 y1 yn";

const each = (names: string, pattern: string): string => names.replace(/\w+/g, pattern);

/** Pairs of `specific=generic`, with the type of the arguments and of the result. */
const LISTS: [pairs: string, argument?: Type, result?: Type][] = [
  [`${each(`${FUNCTIONS} aint anint nint dprod`, "$&=$&")} alog=log alog10=log10 amod=mod`, REAL],
  [`${each(`${FUNCTIONS} ${IN_DEGREES} log log10 mod`, "d$&=$&")} dint=aint dnint=anint idnint=nint`, DOUBLE],
  [`${each(OF_COMPLEX, "c$&=$&")} aimag=aimag conjg=conjg`, COMPLEX],
  [`${each(OF_COMPLEX, "z$&=$& cd$&=$&")} dimag=aimag dconjg=conjg`, DOUBLE_COMPLEX],
  ["iabs=abs isign=sign idim=dim mod=mod", INTEGER],
  ["len=len index=index", characterType("assumed")],
  ["max0=max min0=min amax1=max amin1=min dmax1=max dmin1=min imag=aimag imagpart=aimag realpart=real"],
  [
    `lgamma=log_gamma algama=log_gamma dlgama=log_gamma lnblnk=len_trim ${each(BESSEL, "bes$&=bessel_$& dbes$&=bessel_$&")}`,
  ],
  ["ifix=int idint=int long=int max1=max min1=min", undefined, INTEGER],
  ["int2=int short=int", undefined, numericType("integer", 2)],
  ["int8=int", undefined, INTEGER8],
  ["float=real sngl=real amax0=max amin0=min", undefined, REAL],
  ["dble=real dfloat=real dreal=real", undefined, DOUBLE],
  ["dcmplx=cmplx", undefined, DOUBLE_COMPLEX],
  ["complex=cmplx"],
];

let names: Map<string, SpecificName> | undefined;

export function specificName(key: string): SpecificName | undefined {
  names ??= new Map(
    LISTS.flatMap(([pairs, argument, result]) =>
      pairs.split(" ").map((pair) => {
        const [specific, generic] = pair.split("=");
        return [specific, { generic, argument, result }] as const;
      }),
    ),
  );
  return names.get(key);
}
