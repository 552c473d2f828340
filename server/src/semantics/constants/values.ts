// Constant values, and their conversion from one type to another.
import type { ArrayConstant, Constant, ScalarConstant, Type } from "../model/index.js";
import { kindOf } from "../types.js";

export interface ComplexValue {
  re: number;
  im: number;
}

/** A larger array or string is left for the program to compute. */
export const MOST_ELEMENTS = 200_000;

export function isArray(value: Constant | undefined): value is ArrayConstant {
  return typeof value === "object" && "shape" in value;
}

export function isComplex(value: Constant | undefined): value is ComplexValue {
  return typeof value === "object" && "re" in value;
}

export function elementsOf(value: Constant): ScalarConstant[] {
  return isArray(value) ? value.elements : [value];
}

export function vector(elements: ScalarConstant[]): ArrayConstant {
  return { shape: [elements.length], elements };
}

export function sizeOf(shape: readonly number[]): number {
  return shape.reduce((size, extent) => size * extent, 1);
}

export function roundTo(value: number, kind: number): number {
  return kind === 4 ? Math.fround(value) : value;
}

export function asComplex(value: ScalarConstant): ComplexValue {
  return isComplex(value) ? value : { re: Number(value), im: 0 };
}

/** The values, unless one of them is missing. */
export function allKnown<T>(values: (T | undefined)[]): T[] | undefined {
  return values.includes(undefined) ? undefined : (values as T[]);
}

/** Applies a function to scalars, or to arrays element by element. */
export function elementwise(
  operands: Constant[],
  apply: (scalars: ScalarConstant[]) => ScalarConstant | undefined,
): Constant | undefined {
  const array = operands.find(isArray);
  if (!array) return apply(operands as ScalarConstant[]);
  if (operands.some((other) => isArray(other) && other.elements.length !== array.elements.length)) return undefined;
  const at = (index: number): ScalarConstant[] => operands.map((each) => (isArray(each) ? each.elements[index] : each));
  const elements = allKnown(array.elements.map((_, index) => apply(at(index))));
  return elements && { shape: array.shape, elements };
}

function toInteger(value: ScalarConstant): bigint | undefined {
  if (typeof value === "bigint" || typeof value === "boolean") return BigInt(value);
  const real = isComplex(value) ? value.re : value;
  return typeof real === "number" && Number.isFinite(real) ? BigInt(Math.trunc(real)) : undefined;
}

/** A value in the representation of a type, rounded or wrapped to its kind. Lengths are left alone. */
export function convertScalar(value: ScalarConstant | undefined, type: Type): ScalarConstant | undefined {
  if (value === undefined) return undefined;
  const kind = kindOf(type);
  if (typeof value === "string") return type.category === "character" ? value : undefined;
  switch (type.category) {
    case "integer": {
      const whole = toInteger(value);
      return whole === undefined ? undefined : BigInt.asIntN(8 * kind, whole);
    }
    case "real":
      return roundTo(asComplex(value).re, kind);
    case "complex": {
      const { re, im } = asComplex(value);
      return { re: roundTo(re, kind), im: roundTo(im, kind) };
    }
    case "logical":
      return Boolean(value);
    default:
      return value;
  }
}

export function withLength(value: Constant, length: number): Constant | undefined {
  if (length > MOST_ELEMENTS) return undefined;
  return elementwise([value], ([text]) => String(text).slice(0, Math.max(0, length)).padEnd(length));
}

/** The little-endian bytes of a value of an intrinsic type. */
export function bytesOf(value: ScalarConstant, type: Type): number[] | undefined {
  const kind = kindOf(type);
  if (typeof value === "string") return kind === 1 ? Array.from(value, (each) => each.charCodeAt(0)) : undefined;
  if (typeof value === "bigint" || typeof value === "boolean") {
    return Array.from({ length: kind }, (_, index) => Number((BigInt(value) >> BigInt(8 * index)) & 255n));
  }
  if (kind !== 4 && kind !== 8) return undefined;
  const parts = isComplex(value) ? [value.re, value.im] : [Number(value)];
  return [...new Uint8Array((kind === 4 ? Float32Array.from(parts) : Float64Array.from(parts)).buffer)];
}

/** The value of an intrinsic type that has these bytes. */
export function fromBytes(bytes: number[], type: Type): ScalarConstant | undefined {
  const kind = kindOf(type);
  if (type.category === "character") {
    return kind === 1 ? bytes.map((byte) => String.fromCharCode(byte)).join("") : undefined;
  }
  if (type.category === "integer" || type.category === "logical") {
    return convertScalar(
      bytes.reduceRight((sum, byte) => (sum << 8n) | BigInt(byte), 0n),
      type,
    );
  }
  if (kind !== 4 && kind !== 8) return undefined;
  const [re, im] = new (kind === 4 ? Float32Array : Float64Array)(Uint8Array.from(bytes).buffer);
  return type.category === "complex" ? { re, im } : re;
}
