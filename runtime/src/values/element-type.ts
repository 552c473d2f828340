import { Complex, Complex32 } from "./complex.js";

/** @internal */
export type Category = "integer" | "real" | "complex" | "logical" | "character" | "derived";

/** @internal A Fortran type at run time, with its layout in memory as gfortran has it on a little-endian machine. */
export interface ElementType<T> {
  /** As Fortran spells it, such as "real(8)". */
  readonly name: string;
  readonly category: Category;
  /** 0 for a derived type. */
  readonly kind: number;
  readonly bytes: number;
  decode(view: DataView, offset: number): T;
  encode(view: DataView, offset: number, value: T): void;
}

function define<T>(
  category: Category,
  kind: number,
  decode: ElementType<T>["decode"],
  encode: ElementType<T>["encode"],
  bytes = kind,
): ElementType<T> {
  return { name: `${category}(${kind})`, category, kind, bytes, decode, encode };
}

/** @internal */
export const INT8 = define<number>(
  "integer",
  1,
  (v, at) => v.getInt8(at),
  (v, at, n) => v.setInt8(at, n),
);
/** @internal */
export const INT16 = define<number>(
  "integer",
  2,
  (v, at) => v.getInt16(at, true),
  (v, at, n) => v.setInt16(at, n, true),
);
/** @internal */
export const INT32 = define<number>(
  "integer",
  4,
  (v, at) => v.getInt32(at, true),
  (v, at, n) => v.setInt32(at, n, true),
);
/** @internal */
export const INT64 = define<bigint>(
  "integer",
  8,
  (v, at) => v.getBigInt64(at, true),
  (v, at, n) => v.setBigInt64(at, n, true),
);
/** @internal */
export const INT128 = define<bigint>(
  "integer",
  16,
  (view, at) => (view.getBigInt64(at + 8, true) << 64n) | view.getBigUint64(at, true),
  (view, at, n) => {
    view.setBigInt64(at, n, true);
    view.setBigInt64(at + 8, n >> 64n, true);
  },
);
/** @internal */
export const REAL32 = define<number>(
  "real",
  4,
  (v, at) => v.getFloat32(at, true),
  (v, at, x) => v.setFloat32(at, x, true),
);
/** @internal */
export const REAL64 = define<number>(
  "real",
  8,
  (v, at) => v.getFloat64(at, true),
  (v, at, x) => v.setFloat64(at, x, true),
);

const SMALLEST_NORMAL = 2 ** -1022;
const scratch = new DataView(new ArrayBuffer(8));

/** A double in the 16 bytes of x87 extended precision (kind 10) or of binary128 (kind 16). */
function wideReal(kind: 10 | 16): ElementType<number> {
  const fractionBits = kind === 10 ? 63n : 112n;
  const exponentAt = kind === 10 ? 64n : 112n;
  const one = 1n << fractionBits;
  const decode = (view: DataView, at: number): number => {
    const bits = INT128.decode(view, at);
    const exponent = Number((bits >> exponentAt) & 0x7fffn);
    const fraction = bits & (one - 1n);
    const sign = (bits >> (exponentAt + 15n)) & 1n ? -1 : 1;
    if (exponent === 0x7fff) return fraction === 0n ? sign * Infinity : NaN;
    return sign * (Number(one | fraction) / Number(one)) * 2 ** (exponent - 16383);
  };
  const encode = (view: DataView, at: number, x: number): void => {
    const lift = Math.abs(x) < SMALLEST_NORMAL ? 64 : 0;
    scratch.setFloat64(0, x * 2 ** lift);
    const bits = scratch.getBigUint64(0);
    const exponent = x === 0 ? 0n : Number.isFinite(x) ? ((bits >> 52n) & 0x7ffn) + BigInt(15360 - lift) : 0x7fffn;
    const fraction = (BigInt.asUintN(52, bits) << (fractionBits - 52n)) | (kind === 10 && x !== 0 ? one : 0n);
    INT128.encode(view, at, ((((bits >> 63n) << 15n) | exponent) << exponentAt) | fraction);
  };
  return define("real", kind, decode, encode, 16);
}

/** @internal Computed as a double. */
export const REAL80 = wideReal(10);
/** @internal Computed as a double. */
export const REAL128 = wideReal(16);

function complexOf<Z extends Complex>(
  part: ElementType<number>,
  Class: new (re: number, im: number) => Z,
): ElementType<Z> {
  return define(
    "complex",
    part.kind,
    (view, at) => new Class(part.decode(view, at), part.decode(view, at + part.bytes)),
    (view, at, z) => {
      part.encode(view, at, z.re);
      part.encode(view, at + part.bytes, z.im);
    },
    2 * part.bytes,
  );
}

// Complex types are named after their parts: COMPLEX64 is complex(real64).
/** @internal */
export const COMPLEX32 = complexOf(REAL32, Complex32);
/** @internal */
export const COMPLEX64 = complexOf(REAL64, Complex);
/** @internal */
export const COMPLEX80 = complexOf(REAL80, Complex);
/** @internal */
export const COMPLEX128 = complexOf(REAL128, Complex);

function logicalOf<N extends number | bigint>(integer: ElementType<N>, no: N, yes: N): ElementType<boolean> {
  return define(
    "logical",
    integer.kind,
    (view, at) => integer.decode(view, at) !== no,
    (view, at, value) => integer.encode(view, at, value ? yes : no),
  );
}

/** @internal */
export const LOGICAL8 = logicalOf(INT8, 0, 1);
/** @internal */
export const LOGICAL16 = logicalOf(INT16, 0, 1);
/** @internal */
export const LOGICAL32 = logicalOf(INT32, 0, 1);
/** @internal */
export const LOGICAL64 = logicalOf(INT64, 0n, 1n);
/** @internal */
export const LOGICAL128 = logicalOf(INT128, 0n, 1n);

/** @internal */
export interface CharacterType extends ElementType<string> {
  readonly length: number;
}

/** @internal `character(length, kind)`. */
export function characterType(length: number, kind = 1): CharacterType {
  length = Math.max(0, length);
  return {
    name: kind === 1 ? `character(${length})` : `character(${length}, kind=${kind})`,
    category: "character",
    kind,
    length,
    bytes: length * kind,
    decode(view, at) {
      let text = "";
      for (let i = 0; i < length; i++) {
        text += String.fromCharCode(kind === 1 ? view.getUint8(at + i) : view.getUint32(at + 4 * i, true));
      }
      return text;
    },
    encode(view, at, text) {
      for (let i = 0; i < length; i++) {
        const code = i < text.length ? text.charCodeAt(i) : 32;
        if (kind === 1) view.setUint8(at + i, code);
        else view.setUint32(at + 4 * i, code, true);
      }
    },
  };
}
