// Intrinsic functions of scalar constants.
import type { ScalarConstant, Type } from "../model/index.js";
import { kindOf } from "../types.js";
import { MATHEMATICAL_FOLDINGS } from "./mathematical.js";
import { selectedCharKind, selectedIntKind, selectedRealKind } from "./models.js";
import { compare, negate, operate } from "./operations.js";
import { asComplex, isComplex, MOST_ELEMENTS } from "./values.js";

/** The result is then converted to the call's type. `first` is the type of the first argument. */
export type Folding = (args: Record<string, ScalarConstant>, first: Type, result: Type) => ScalarConstant | undefined;

const big = (value: ScalarConstant): bigint => (typeof value === "bigint" ? value : 0n);
const bitsOf = (type: Type): number => 8 * kindOf(type);
const unsigned = (value: ScalarConstant, type: Type): bigint => BigInt.asUintN(bitsOf(type), big(value));
const joined = (high: ScalarConstant, low: ScalarConstant, type: Type): bigint =>
  (big(high) << BigInt(bitsOf(type))) | unsigned(low, type);
const ones = (count: ScalarConstant): bigint => (1n << shiftCount(count)) - 1n;
const isNegative = (value: ScalarConstant): boolean => compare(value, 0) < 0 || Object.is(value, -0);
const absolute = (value: ScalarConstant): ScalarConstant => (isNegative(value) ? negate(value) : value);
const nearestWhole = (value: ScalarConstant): number => Math.sign(Number(value)) * Math.round(Math.abs(Number(value)));
const withoutBlanks = (text: ScalarConstant): string => String(text).replace(/ +$/, "");
const binaryDigits = (value: ScalarConstant, type: Type): string =>
  unsigned(value, type).toString(2).padStart(bitsOf(type), "0");

/** Kept small, so that a faulty count cannot ask for a huge number. */
function shiftCount(count: ScalarConstant): bigint {
  return BigInt(Math.max(-256, Math.min(256, Number(count))));
}

function remainder(a: ScalarConstant, p: ScalarConstant): bigint | number | undefined {
  if (Number(p) === 0) return undefined;
  return typeof a === "bigint" ? a % big(p) : Number(a) % Number(p);
}

function extremum(sign: number): Folding {
  return (args) => {
    const values = Object.values(args);
    const best = values.reduce((a, b) => (sign * compare(b, a) > 0 ? b : a));
    return typeof best === "string" ? best.padEnd(Math.max(...values.map((text) => String(text).length))) : best;
  };
}

function search(wanted: boolean): Folding {
  return ({ string, set, back }) => {
    const matches = Array.from(String(string), (character) => String(set).includes(character));
    return 1 + (back ? matches.lastIndexOf(wanted) : matches.indexOf(wanted));
  };
}

function bitwise(apply: (i: bigint, j: bigint) => bigint): Folding {
  return ({ i, j }) => apply(BigInt(i as bigint | boolean), BigInt(j as bigint | boolean));
}

function unsignedOrder(holds: (i: bigint, j: bigint) => boolean): Folding {
  // The bits of a negative `j` depend on its kind, which is not at hand.
  return ({ i, j }, type) => (big(j) < 0n ? undefined : holds(unsigned(i, type), big(j)));
}

export const SCALAR_FOLDINGS: Record<string, Folding> = {
  ...MATHEMATICAL_FOLDINGS,
  int: ({ a }) => a,
  real: ({ a }) => a,
  logical: ({ l }) => l,
  cmplx: ({ x, y }) => (y === undefined ? x : { re: Number(x), im: Number(y) }),
  aimag: ({ z }) => asComplex(z).im,
  conjg: ({ z }) => ({ re: asComplex(z).re, im: -asComplex(z).im }),
  abs: ({ a }) => (isComplex(a) ? Math.hypot(a.re, a.im) : absolute(a)),
  aint: ({ a }) => Math.trunc(Number(a)),
  anint: ({ a }) => nearestWhole(a),
  nint: ({ a }) => nearestWhole(a),
  floor: ({ a }) => Math.floor(Number(a)),
  ceiling: ({ a }) => Math.ceil(Number(a)),
  mod: ({ a, p }) => remainder(a, p),
  modulo: ({ a, p }, _, result) => {
    const rest = remainder(a, p);
    return rest && isNegative(rest) !== isNegative(p) ? operate("+", rest, p, result) : rest;
  },
  sign: ({ a, b }) => (isNegative(b) ? negate(absolute(a)) : absolute(a)),
  dim: ({ x, y }, _, result) => (compare(x, y) > 0 ? operate("-", x, y, result) : 0),
  dprod: ({ x, y }) => Number(x) * Number(y),
  hypot: ({ x, y }) => Math.hypot(Number(x), Number(y)),
  max: extremum(1),
  min: extremum(-1),
  merge: ({ tsource, fsource, mask }) => (mask ? tsource : fsource),
  bge: unsignedOrder((i, j) => i >= j),
  bgt: unsignedOrder((i, j) => i > j),
  ble: unsignedOrder((i, j) => i <= j),
  blt: unsignedOrder((i, j) => i < j),

  iand: bitwise((i, j) => i & j),
  ior: bitwise((i, j) => i | j),
  ieor: bitwise((i, j) => i ^ j),
  and: bitwise((i, j) => i & j),
  or: bitwise((i, j) => i | j),
  xor: bitwise((i, j) => i ^ j),
  not: ({ i }) => ~big(i),
  ishft: ({ i, shift }, type) => unsigned(i, type) << shiftCount(shift),
  shiftl: ({ i, shift }) => big(i) << shiftCount(shift),
  shiftr: ({ i, shift }, type) => unsigned(i, type) >> shiftCount(shift),
  shifta: ({ i, shift }) => big(i) >> shiftCount(shift),
  lshift: ({ i, shift }) => big(i) << shiftCount(shift),
  rshift: ({ i, shift }) => big(i) >> shiftCount(shift),
  ishftc: ({ i, shift, size }, type) => {
    const width = shiftCount(size ?? bitsOf(type));
    if (width <= 0n) return undefined;
    const [field, left] = [big(i) & ones(width), ((shiftCount(shift) % width) + width) % width];
    return (big(i) & ~ones(width)) | (((field << left) | (field >> (width - left))) & ones(width));
  },
  dshiftl: ({ i, j, shift }, type) => joined(i, j, type) >> (BigInt(bitsOf(type)) - shiftCount(shift)),
  dshiftr: ({ i, j, shift }, type) => joined(i, j, type) >> shiftCount(shift),
  merge_bits: ({ i, j, mask }) => (big(i) & big(mask)) | (big(j) & ~big(mask)),
  ibset: ({ i, pos }) => big(i) | (1n << shiftCount(pos)),
  ibclr: ({ i, pos }) => big(i) & ~(1n << shiftCount(pos)),
  btest: ({ i, pos }) => (big(i) >> shiftCount(pos)) & 1n,
  ibits: ({ i, pos, len }) => (big(i) >> shiftCount(pos)) & ones(len),
  maskr: ({ i }) => ones(i),
  maskl: ({ i }, _, result) => ones(i) << (BigInt(bitsOf(result)) - shiftCount(i)),
  popcnt: ({ i }, type) => binaryDigits(i, type).replaceAll("0", "").length,
  poppar: ({ i }, type) => binaryDigits(i, type).replaceAll("0", "").length % 2,
  leadz: ({ i }, type) => `${binaryDigits(i, type)}1`.indexOf("1"),
  trailz: ({ i }, type) => bitsOf(type) - `1${binaryDigits(i, type)}`.lastIndexOf("1"),

  char: ({ i }) => String.fromCharCode(Number(i)),
  achar: ({ i }) => String.fromCharCode(Number(i)),
  ichar: ({ c }) => String(c).charCodeAt(0),
  iachar: ({ c }) => String(c).charCodeAt(0),
  trim: ({ string }) => withoutBlanks(string),
  len_trim: ({ string }) => withoutBlanks(string).length,
  adjustl: ({ string }) => String(string).replace(/^( *)(.*)$/s, "$2$1"),
  adjustr: ({ string }) => withoutBlanks(string).padStart(String(string).length),
  repeat: ({ string, ncopies }) => {
    const copies = Number(ncopies);
    return copies < 0 || copies * String(string).length > MOST_ELEMENTS ? undefined : String(string).repeat(copies);
  },
  index: ({ string, substring, back }) => 1 + String(string)[back ? "lastIndexOf" : "indexOf"](String(substring)),
  scan: search(true),
  verify: search(false),
  lge: ({ string_a, string_b }) => compare(string_a, string_b) >= 0,
  lgt: ({ string_a, string_b }) => compare(string_a, string_b) > 0,
  lle: ({ string_a, string_b }) => compare(string_a, string_b) <= 0,
  llt: ({ string_a, string_b }) => compare(string_a, string_b) < 0,

  is_iostat_end: ({ i }) => i === -1n,
  is_iostat_eor: ({ i }) => i === -2n,
  selected_int_kind: ({ r }) => selectedIntKind(Number(r)),
  selected_char_kind: ({ name }) => selectedCharKind(withoutBlanks(name)),
  selected_real_kind: ({ p = 0, r = 0, radix = 2 }) => selectedRealKind(Number(p), Number(r), Number(radix)),
  ieee_selected_real_kind: ({ p = 0, r = 0, radix = 2 }) => selectedRealKind(Number(p), Number(r), Number(radix)),
};
