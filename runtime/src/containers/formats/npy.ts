// NumPy's .npy format, versions 1 to 3.
import { CharacterArray } from "../../arrays/character-array.js";
import type { FortranArray } from "../../arrays/fortran-array.js";
import { Layout } from "../../arrays/layout.js";
import { isTyped } from "../../arrays/storage.js";
import { FortranError } from "../../errors.js";
import { bytesOfString, stringOfBytes } from "../../host/bytes.js";
import { trim } from "../../intrinsics/characters.js";
import { allocatedArray, unallocated } from "../array-kind.js";
import { npyCodeOf, type NpyType, npyTypeOf } from "./npy-types.js";

const MAGIC = "\x93NUMPY";
/** The magic string, the version and, in version 1, the length of the header. */
const PREAMBLE = 10;
const ALIGNMENT = 64;

interface Header {
  type: NpyType;
  bigEndian: boolean;
  columnMajor: boolean;
  shape: number[];
  dataStart: number;
}

function viewOf(bytes: Uint8Array): DataView {
  return new DataView(bytes.buffer, bytes.byteOffset, bytes.byteLength);
}

/** The bytes of a contiguous array on typed storage. */
function bytesIn({ data, offset, width, size }: FortranArray): Uint8Array {
  const run = (data as Float64Array).subarray(offset * width, (offset + size) * width);
  return new Uint8Array(run.buffer, run.byteOffset, run.byteLength);
}

function readHeader(bytes: Uint8Array, fail: (cause: string) => never): Header {
  if (bytes.length < PREAMBLE + 2 || stringOfBytes(bytes, 0, MAGIC.length) !== MAGIC) fail("it is no .npy file");
  const version = bytes[MAGIC.length];
  if (version < 1 || version > 3) fail(`version ${version} of the format is not supported`);
  const start = version === 1 ? PREAMBLE : PREAMBLE + 2;
  const dataStart = start + (version === 1 ? viewOf(bytes).getUint16(8, true) : viewOf(bytes).getUint32(8, true));
  if (dataStart > bytes.length) fail("it ends inside its header");
  const text = stringOfBytes(bytes, start, dataStart);
  const entry = (key: string, value: string): string =>
    new RegExp(`['"]${key}['"]\\s*:\\s*${value}`).exec(text)?.[1] ?? fail(`its header has no valid '${key}'`);
  if (entry("descr", "(\\S)") === "[") fail("structured arrays are not supported");
  const descr = entry("descr", `['"]([^'"]*)['"]`);
  return {
    type: npyTypeOf(descr.replace(/^[<>|=]/, "")) ?? fail(`the element type '${descr}' is not supported`),
    bigEndian: descr.startsWith(">"),
    columnMajor: entry("fortran_order", "(True|False)") === "True",
    shape: (entry("shape", "\\(([\\d\\s,L]*)\\)").match(/\d+/g) ?? []).map(Number),
    dataStart,
  };
}

function swapped(bytes: Uint8Array, wordBytes: number): Uint8Array {
  const result = new Uint8Array(bytes.length);
  for (let at = 0; at < bytes.length; at++) result[at] = bytes[at ^ (wordBytes - 1)];
  return result;
}

/** Fills a contiguous array in the order of the file. */
function decodeInto(array: FortranArray, data: Uint8Array, { decode, bytes }: NpyType): void {
  if (!decode) return bytesIn(array).set(data);
  const view = viewOf(data);
  array.forEachIndex((index) => array.store(index, decode(view, index * bytes)));
}

export interface NpyOptions<A> {
  /** The class that the array must have, such as `Real64Array`. Another element type is then an error. */
  as?: abstract new (...args: never[]) => A;
  /** For the array, and for errors. */
  name?: string;
}

/** The bytes of a .npy file as an allocatable array: NumPy's `a[i, j]` is `a.get(i + 1, j + 1)`, in either order. */
export function readNpy<A extends FortranArray = FortranArray>(
  file: Uint8Array | ArrayBuffer,
  { as, name = "array" }: NpyOptions<A> = {},
): A {
  const fail = (cause: string): never => {
    throw new FortranError(`cannot read '${name}': ${cause}`);
  };
  const bytes = ArrayBuffer.isView(file) ? file : new Uint8Array(file);
  const { type, bigEndian, columnMajor, shape, dataStart } = readHeader(bytes, fail);
  const mold = unallocated(type.kind, 0, name);
  const held = mold.type.name;
  if (as && !(mold instanceof as)) fail(`it holds ${held}, which is not what ${as.name} holds`);
  const needed = shape.reduce((size, extent) => size * extent, type.bytes);
  const stored = bytes.subarray(dataStart, dataStart + needed);
  if (stored.length !== needed) fail(`its elements need ${needed} bytes, but it has ${stored.length}`);
  const data = bigEndian ? swapped(stored, type.wordBytes) : stored;
  if (type.kind instanceof CharacterArray && type.wordBytes === 4 && data.some((byte, at) => at % 4 > 1 && byte > 0)) {
    fail("characters beyond U+FFFF are not supported");
  }
  const array = allocatedArray(type.kind, shape, name);
  if (columnMajor || shape.length < 2) {
    decodeInto(array, data, type);
  } else {
    const reversed = array.like(shape.toReversed());
    decodeInto(reversed, data, type);
    array.assign(reversed.view(0, new Layout(array.layout.lower, shape, reversed.layout.strides.toReversed())));
  }
  return array as A;
}

function encodeStrings(array: CharacterArray): Uint8Array {
  const { type, length } = array;
  const width = Math.max(type.kind, type.bytes);
  const bytes = new Uint8Array(array.size * width);
  const view = viewOf(bytes);
  array.forEachIndex((index, at) => type.encode(view, at * width, trim(array.load(index)).padEnd(length, "\0")));
  return bytes;
}

/** The bytes of a .npy file, in Fortran order. Lower bounds and the trailing blanks of strings are not kept. */
export function writeNpy(array: FortranArray): Uint8Array {
  const code = npyCodeOf(array);
  if (!code) throw new FortranError(`cannot write '${array.name}': NumPy has no type for ${array.type.name}`);
  const shape = array.rank === 1 ? `${array.size},` : array.shape.join(", ");
  const fields = `{'descr': '${/^(b1|i1|S\d+)$/.test(code) ? "|" : "<"}${code}', 'fortran_order': True, 'shape': (${shape}), }`;
  const length = Math.ceil((PREAMBLE + fields.length + 1) / ALIGNMENT) * ALIGNMENT - PREAMBLE;
  const header = `${MAGIC}\x01\x00${String.fromCharCode(length & 255, length >> 8)}${fields.padEnd(length - 1)}\n`;
  const data =
    array instanceof CharacterArray
      ? encodeStrings(array)
      : bytesIn(isTyped(array.data) ? array.packed() : array.copy());
  const file = new Uint8Array(header.length + data.length);
  file.set(bytesOfString(header));
  file.set(data, header.length);
  return file;
}
