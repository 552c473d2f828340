import { outOfMemory } from "../errors.js";
import type { FortranArray } from "./fortran-array.js";

/** What holds an array's elements: a typed array, a plain array, or a stand-in for one. */
export interface Storage<S = unknown> {
  [index: number]: S;
  readonly length: number;
}

/** The part of a typed array that moves whole runs of elements. */
export interface TypedStorage<S = unknown> extends Storage<S> {
  readonly buffer: ArrayBufferLike;
  readonly byteOffset: number;
  readonly byteLength: number;
  readonly BYTES_PER_ELEMENT: number;
  set(source: ArrayLike<S>, offset: number): void;
  subarray(start: number, end: number): TypedStorage<S>;
  fill(value: S, start: number, end: number): unknown;
  copyWithin(target: number, start: number, end: number): unknown;
}

export function isTyped<S>(storage: Storage<S>): storage is TypedStorage<S> {
  return ArrayBuffer.isView(storage);
}

/** Beyond this a plain array would exhaust the heap, which cannot be caught. */
const MOST_PLAIN_ELEMENTS = 2 ** 27;

interface TypedClass<A> {
  new (length: number): A;
  new (buffer: ArrayBuffer, byteOffset: number, length: number): A;
  readonly BYTES_PER_ELEMENT: number;
}

// V8 keeps up to 64 bytes in its own heap. Beyond that a buffer costs about half a microsecond, so arrays of similar
// size share one. No part is ever used twice, and a survivor keeps only a few others' bytes alive.
const [LEAST_SHARING_BYTES, MOST_SHARING_BYTES] = [65, 2048];
const ARRAYS_IN_A_SLAB = 16;
/** By the number of leading zeros in the bytes of their arrays. */
const slabs = Array.from({ length: 32 }, () => ({ buffer: new ArrayBuffer(0), free: 0 }));

/** Every typed array of the runtime is made here. Throws a RangeError where the memory is not to be had. */
export function typedStorage<A>(Class: TypedClass<A>, length: number): A {
  const bytes = length * Class.BYTES_PER_ELEMENT;
  if (bytes < LEAST_SHARING_BYTES || bytes > MOST_SHARING_BYTES) return new Class(length);
  const aligned = (bytes + 15) & ~15;
  const slab = slabs[Math.clz32(aligned)];
  if (slab.free < aligned) {
    slab.buffer = new ArrayBuffer(ARRAYS_IN_A_SLAB * aligned);
    slab.free = ARRAYS_IN_A_SLAB * aligned;
  }
  slab.free -= aligned;
  return new Class(slab.buffer, slab.free, length);
}

export function plainStorage<S>(length: number, element: () => S): S[] {
  if (length > MOST_PLAIN_ELEMENTS) throw new RangeError("too many elements");
  const storage: S[] = [];
  for (let i = 0; i < length; i++) storage.push(element());
  return storage;
}

/** New storage for so many elements of an array, or an error that names it. */
export function storageFor(array: FortranArray, length: number): Storage {
  try {
    return array.newStorage(length);
  } catch (error) {
    const isTooLarge = error instanceof RangeError && !error.message.includes("call stack");
    throw isTooLarge ? outOfMemory(array.name, length * array.type.bytes) : error;
  }
}

const sources = new WeakMap<object, object>();
/** Most programs share no storage, and are spared the look-ups. */
let anyShared = false;

/**
 * Storage whose elements live elsewhere, such as one component of each element of another array. It is slow, and
 * exact where a copy would not be: writes show at once under every name.
 */
export function projectedStorage<S>(
  source: object,
  length: number,
  read: (index: number) => S,
  write: (index: number, value: S) => void,
): Storage<S> {
  const inside = (index: number): boolean => index >= 0 && index < length;
  const storage = new Proxy({ length } as Storage<S>, {
    get(_target, key) {
      if (key === "length") return length;
      return typeof key === "string" && inside(Number(key)) ? read(Number(key)) : undefined;
    },
    set(_target, key, value: S) {
      if (inside(Number(key))) write(Number(key), value);
      return true;
    },
  });
  return markShared(storage, source);
}

/** What a projection reads in the end; for other storage, itself. */
export function sourceOf(storage: object): object {
  const source = sources.get(storage);
  return source === undefined ? storage : sourceOf(source);
}

export function isProjected(storage: object): boolean {
  return !ArrayBuffer.isView(storage) && sources.has(storage);
}

/** Records that a typed array is a view of bytes which other storage also covers. */
export function markShared<S extends object>(storage: S, source: object): S {
  anyShared = true;
  sources.set(storage, source);
  return storage;
}

export function mayOverlap(a: Storage, b: Storage): boolean {
  // Asking a short typed array for its buffer is slow, and only views of shared bytes have a source.
  return a === b || (anyShared && (isProjected(a) || isProjected(b) || sourceOf(a) === sourceOf(b)));
}
