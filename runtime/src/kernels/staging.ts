// Copies of what a kernel cannot reach in place: arrays outside its memory, strided views, and components of objects.
import { FortranArray } from "../arrays/fortran-array.js";
import { Layout } from "../arrays/layout.js";
import { copyApart } from "../arrays/copying.js";
import { isTyped, type Storage } from "../arrays/storage.js";
import { Complex } from "../values/complex.js";
import { aligned, HEAP_END } from "./arena.js";
import { loadText, storeText } from "./texts.js";

const STORAGE = {
  i8: Int8Array,
  i16: Int16Array,
  i32: Int32Array,
  i64: BigInt64Array,
  f32: Float32Array,
  f64: Float64Array,
};

/** One component of every element of an array of objects. */
export interface KernelPart {
  /** Where the kernel reads the address of the copy. */
  slot: number;
  path: string[];
  storage: keyof typeof STORAGE;
  /** How many numbers each element has. */
  count: number;
  written?: boolean;
  /** The component is allocatable, and the numbers are its descriptor. */
  holdsArrays?: boolean;
}

const SHORT_RUN = 64;

type Fields = Record<string, unknown>;
type TypedClass = new (buffer: ArrayBuffer, byteOffset: number, length: number) => Storage;

function ownerOf(element: unknown, path: readonly string[]): Fields {
  let owner = element as Fields;
  for (let i = 0; i < path.length - 1; i++) owner = owner[path[i]] as Fields;
  return owner;
}

export function componentAt(element: unknown, path: readonly string[]): unknown {
  return ownerOf(element, path)[path[path.length - 1]];
}

export class Staging {
  /** The first free address. */
  top = HEAP_END;
  /** Where the last copy ends. */
  end = HEAP_END;
  private readonly returns: [owner: object, copyBack: () => void][] = [];
  private returned: Map<object, () => void> | undefined;

  constructor(private readonly buffer: ArrayBuffer) {}

  /** Copies an array with its elements side by side, and returns the address. */
  array(array: FortranArray, isWritten: boolean): number {
    const address = this.top;
    const { size, lower, extents, contiguous } = array.layout;
    // A dummy can declare more elements than it was given.
    const length = contiguous ? Math.min(size, array.capacity - array.offset) : size;
    const model = isTyped(array.data) ? array.data : array.newStorage(0);
    const storage = this.take(model.constructor as TypedClass, length * array.width);
    if (contiguous && isTyped(array.data) && array.width === 1 && length <= SHORT_RUN) {
      const { data, offset } = array;
      for (let i = 0; i < length; i++) storage[i] = data[offset + i];
      if (isWritten)
        this.later(array, () => {
          for (let i = 0; i < length; i++) data[offset + i] = storage[i];
        });
      return address;
    }
    const copy = array.view(0, contiguous ? Layout.vector(length) : new Layout(lower, extents), storage);
    const original = contiguous ? array.view(array.offset, copy.layout) : array;
    copyApart(copy, original);
    if (isWritten) this.later(array, () => copyApart(original, copy));
    return address;
  }

  text(text: string): number {
    const address = this.top;
    storeText(this.take(Uint8Array, text.length) as Uint8Array, 0, text);
    return address;
  }

  texts(array: FortranArray<string>, length: number, isWritten: boolean): number {
    const address = this.top;
    const { size, contiguous } = array.layout;
    const held = contiguous
      ? array.view(array.offset, Layout.vector(Math.min(size, array.capacity - array.offset)))
      : array;
    const bytes = this.take(Uint8Array, held.size * length) as Uint8Array;
    held.forEachIndex((index, position) => storeText(bytes, position * length, held.load(index)));
    if (!isWritten) return address;
    this.later(array, () => {
      const all = loadText(bytes, 0, bytes.length);
      held.forEachIndex((index, position) => held.store(index, all.slice(position * length, (position + 1) * length)));
    });
    return address;
  }

  part(objects: readonly unknown[], { path, storage, count, written }: KernelPart): number {
    const address = this.top;
    const numbers = this.take(STORAGE[storage], objects.length * count);
    const name = path[path.length - 1];
    for (let i = 0, at = 0; i < objects.length; i++, at += count) {
      const value = ownerOf(objects[i], path)[name];
      if (value instanceof FortranArray) for (let k = 0; k < count; k++) numbers[at + k] = value.data[k];
      else if (value instanceof Complex) [numbers[at], numbers[at + 1]] = [value.re, value.im];
      else numbers[at] = value;
    }
    if (!written) return address;
    this.later(path, () => {
      for (let i = 0, at = 0; i < objects.length; i++, at += count) {
        const owner = ownerOf(objects[i], path);
        const value = owner[name];
        if (value instanceof FortranArray) for (let k = 0; k < count; k++) value.data[k] = numbers[at + k];
        else if (value instanceof Complex) owner[name] = value.like(numbers[at] as number, numbers[at + 1] as number);
        else owner[name] = typeof value === "boolean" ? numbers[at] !== 0 : numbers[at];
      }
    });
    return address;
  }

  /** Copies back what the kernel may have assigned. */
  finish(): void {
    for (const [, copyBack] of this.returned ?? this.returns) copyBack();
  }

  /** The same for one array, whose copy is then given up. */
  finishEarly(array: FortranArray): void {
    (this.returned ??= new Map(this.returns)).get(array)?.();
    this.returned.delete(array);
  }

  words(count: number): Int32Array {
    return this.take(Int32Array, count) as Int32Array;
  }

  private later(owner: object, copyBack: () => void): void {
    this.returns.push([owner, copyBack]);
  }

  private take(Class: TypedClass, length: number): Storage {
    const storage = new Class(this.buffer, this.top, length);
    this.end = this.top + (storage as Float64Array).byteLength;
    this.top += aligned((storage as Float64Array).byteLength);
    return storage;
  }
}
