import type { Slice, SliceSelector } from "../../../server/src/runner/session-protocol.js";
import { fromBase64, toBase64 } from "./base64.js";

/** A slice whose numbers are base64: JSON would lose NaN and the infinities, and take three times the room. */
export interface PackedSlice {
  text?: string[];
  real?: string;
  imaginary?: string;
}

function packNumbers(numbers: Float64Array): string {
  return toBase64(new Uint8Array(numbers.buffer, numbers.byteOffset, numbers.byteLength));
}

function unpackNumbers(packed: string): Float64Array {
  return new Float64Array(fromBase64(packed).buffer);
}

export function packSlice({ text, real, imaginary }: Slice): PackedSlice {
  return { text, real: real && packNumbers(real), imaginary: imaginary && packNumbers(imaginary) };
}

export function unpackSlice({ text, real, imaginary }: PackedSlice): Slice {
  return {
    text,
    real: real === undefined ? undefined : unpackNumbers(real),
    imaginary: imaginary === undefined ? undefined : unpackNumbers(imaginary),
  };
}

export function subscriptsOf(selector: SliceSelector): number[] {
  if (typeof selector === "number") return [selector];
  const { first, last, step = 1 } = selector;
  return Array.from({ length: Math.floor((last - first) / step) + 1 }, (_, i) => first + i * step);
}

/** Cuts a slice from all the elements of an array with these bounds. */
export function cutSlice(whole: Slice, bounds: [number, number][], selectors: SliceSelector[]): Slice {
  let positions = [0];
  let stride = 1;
  bounds.forEach(([lower, upper], dimension) => {
    const inner = positions;
    positions = subscriptsOf(selectors[dimension]).flatMap((at) => inner.map((p) => p + (at - lower) * stride));
    stride *= upper - lower + 1;
  });
  const { text, real, imaginary } = whole;
  return {
    text: text && positions.map((position) => text[position]),
    real: real && Float64Array.from(positions, (position) => real[position]),
    imaginary: imaginary && Float64Array.from(positions, (position) => imaginary[position]),
  };
}

export function extentOf([lower, upper]: [number, number]): number {
  return Math.max(0, upper - lower + 1);
}

export function sizeOf(bounds: [number, number][]): number {
  return bounds.reduce((size, bound) => size * extentOf(bound), 1);
}
