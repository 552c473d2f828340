// Values as the bytes of an unformatted file.
import type { FortranArray } from "../../arrays/fortran-array.js";
import { isTyped } from "../../arrays/storage.js";
import type { ElementType } from "../../values/element-type.js";

/** The array's own bytes, where they are laid out as in a file. */
export function bytesInPlace(array: FortranArray): Uint8Array | undefined {
  const { data, type, offset, width } = array;
  const { contiguous, size } = array.present();
  if (!contiguous || !isTyped(data) || data.BYTES_PER_ELEMENT * width !== type.bytes) return undefined;
  if (type.category === "logical" || offset + size > array.capacity) return undefined;
  return new Uint8Array(data.buffer, data.byteOffset + offset * type.bytes, size * type.bytes);
}

/** Turns the bytes of one value round, for a big-endian file. */
export function swapBytes(bytes: Uint8Array, { category, kind }: ElementType<unknown>): Uint8Array {
  const step = category === "character" ? kind : category === "complex" ? bytes.length / 2 : bytes.length;
  for (let at = 0; step > 1 && at < bytes.length; at += step) bytes.subarray(at, at + step).reverse();
  return bytes;
}

const scratch = new Uint8Array(32);
const scratchView = new DataView(scratch.buffer);
const scratches = Array.from({ length: scratch.length + 1 }, (_, length) => scratch.subarray(0, length));

/** Room for one value, which the next call may use again. */
export function roomFor({ bytes }: ElementType<unknown>): [Uint8Array, DataView] {
  if (bytes <= scratch.length) return [scratches[bytes], scratchView];
  const room = new Uint8Array(bytes);
  return [room, new DataView(room.buffer)];
}
