// NumPy's element types, as its `descr` spells them without the byte order.
import { CharacterArray } from "../../arrays/character-array.js";
import { Complex32Array, Complex64Array } from "../../arrays/complex-arrays.js";
import type { FortranArray, Shape } from "../../arrays/fortran-array.js";
import {
  Integer128Array,
  Integer16Array,
  Integer32Array,
  Integer64Array,
  Integer8Array,
} from "../../arrays/integer-arrays.js";
import { LogicalArray } from "../../arrays/logical-array.js";
import { Real32Array, Real64Array } from "../../arrays/real-arrays.js";
import { characterType } from "../../values/element-type.js";
import type { ArrayKind } from "../array-kind.js";

export interface NpyType {
  kind: ArrayKind<unknown, FortranArray>;
  /** Of one element in the file. */
  bytes: number;
  /** Of the numbers in an element, which the byte order applies to. */
  wordBytes: number;
  /** Reads a little-endian element. Absent where the file's bytes are those of the array's storage. */
  decode?(view: DataView, at: number): unknown;
}

function halfFloat(bits: number): number {
  const [exponent, fraction] = [(bits >> 10) & 31, bits & 1023];
  const finite = exponent === 0 ? fraction * 2 ** -24 : (1024 + fraction) * 2 ** (exponent - 25);
  return (bits >> 15 ? -1 : 1) * (exponent < 31 ? finite : fraction === 0 ? Infinity : NaN);
}

/** Types that Fortran lacks go into the smallest one that holds all their values. */
const NUMBERS = new Map<string, [new (shape: Shape) => FortranArray, NpyType["decode"]?]>([
  ["b1", [LogicalArray]],
  ["i1", [Integer8Array]],
  ["i2", [Integer16Array]],
  ["i4", [Integer32Array]],
  ["i8", [Integer64Array]],
  ["f4", [Real32Array]],
  ["f8", [Real64Array]],
  ["c8", [Complex32Array]],
  ["c16", [Complex64Array]],
  ["u1", [Integer16Array, (view, at) => view.getUint8(at)]],
  ["u2", [Integer32Array, (view, at) => view.getUint16(at, true)]],
  ["u4", [Integer64Array, (view, at) => BigInt(view.getUint32(at, true))]],
  ["u8", [Integer128Array, (view, at) => view.getBigUint64(at, true)]],
  ["f2", [Real32Array, (view, at) => halfFloat(view.getUint16(at, true))]],
]);

function strings(length: number, characterBytes: number): NpyType {
  const type = characterType(length, characterBytes);
  // NumPy pads with zeros, and Fortran with blanks.
  const decode = (view: DataView, at: number): string => {
    const text = type.decode(view, at);
    let end = text.length;
    while (text[end - 1] === "\0") end--;
    return text.slice(0, end);
  };
  return { kind: new CharacterArray(type, [0]), bytes: type.bytes, wordBytes: characterBytes, decode };
}

export function npyTypeOf(code: string): NpyType | undefined {
  const size = Number(code.slice(1));
  if (/^[SU][1-9]\d{0,7}$/.test(code)) return strings(size, code[0] === "S" ? 1 : 4);
  const [kind, decode] = NUMBERS.get(code) ?? [];
  return kind && { kind, decode, bytes: size, wordBytes: code[0] === "c" ? size / 2 : size };
}

export function npyCodeOf(array: FortranArray): string | undefined {
  if (array instanceof CharacterArray) return `${array.type.kind === 1 ? "S" : "U"}${Math.max(1, array.length)}`;
  return [...NUMBERS].find(([, [Class, decode]]) => array instanceof Class && !decode)?.[0];
}
