// The names that stand for a generic intrinsic with fixed types.
import type { DefaultKinds } from "../../source/dialect.js";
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
/** Of kind 4 in every dialect, which `REAL` is not. */
const SINGLE: Type = { category: "real", kind: 4 };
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
  ["float=real sngl=real", undefined, REAL],
  ["amax0=max amin0=min", undefined, SINGLE],
  ["dble=real dfloat=real dreal=real", undefined, DOUBLE],
  ["dcmplx=cmplx", undefined, DOUBLE_COMPLEX],
  ["complex=cmplx"],
];

let names: Map<string, SpecificName> | undefined;

/** The lists name each default type by the one that it is with no flags. */
function inDialect(type: Type | undefined, { integer, real, double }: DefaultKinds): Type | undefined {
  if (type === INTEGER) return numericType("integer", integer);
  if (type === REAL || type === COMPLEX) return numericType(type === REAL ? "real" : "complex", real);
  if (type === DOUBLE || type === DOUBLE_COMPLEX) return numericType(type === DOUBLE ? "real" : "complex", double);
  return type === SINGLE ? REAL : type;
}

/** The types of the argument and of the result of a specific name, where it has them. */
export function specificTypes(key: string, kinds: DefaultKinds): Omit<SpecificName, "generic"> {
  const { argument, result } = specificName(key) ?? {};
  return { argument: inDialect(argument, kinds), result: inDialect(result, kinds) };
}

/** DEC's names for the integer intrinsics of 1, 2, 4 and 8 bytes. */
const DEC_NAMES: Record<string, string> = {
  abs: "babs iiabs jiabs kiabs",
  btest: "bbtest bitest bjtest bktest",
  iand: "biand iiand jiand kiand",
  ibclr: "bbclr iibclr jibclr kibclr",
  ibits: "bbits iibits jibits kibits",
  ibset: "bbset iibset jibset kibset",
  ieor: "bieor iieor jieor kieor",
  ior: "bior iior jior kior",
  ishft: "bshft iishft jishft kishft",
  ishftc: "bshftc iishftc jishftc kishftc",
  mod: "bmod imod jmod kmod",
  mvbits: "bmvbits imvbits jmvbits kmvbits",
  not: "bnot inot jnot knot",
  real: "floati floatj floatk",
};

export function genericOfDecName(key: string): string | undefined {
  return Object.keys(DEC_NAMES).find((generic) => DEC_NAMES[generic].split(" ").includes(key));
}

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
