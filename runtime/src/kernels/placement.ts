// Tells a kernel where its arrays are, for one run.
import type { FortranArray } from "../arrays/fortran-array.js";
import { sourceOf } from "../arrays/storage.js";
import { type Arena, HEAP_END } from "./arena.js";
import { settle } from "./residence.js";
import { componentAt, type KernelPart, Staging } from "./staging.js";

export interface KernelArray {
  /** The address of its descriptor. */
  slot: number;
  written?: boolean;
  /** The kernel may allocate, resize or release it, or its elements' components. */
  changing?: boolean;
  /** Every dimension must be dense, and not only the first. */
  contiguous?: boolean;
  /** For an array of strings. */
  length?: number;
  /** For an array of objects. */
  parts?: KernelPart[];
}

/** A descriptor has the address, whether there is storage, each dimension's lower bound, extent and stride, and the end. */
export function descriptorWords(rank: number): number {
  return 3 + 3 * rank;
}

/** Undefined where the kernel needs a copy. */
export function addressOf(array: FortranArray, { contiguous }: Partial<KernelArray> = {}): number | undefined {
  const { block, data, layout } = array;
  const residence = block?.residence;
  if (residence?.storage !== data) return undefined;
  if (!layout.contiguous && (contiguous || (layout.strides[0] !== 1 && layout.extents[0] > 1))) return undefined;
  return residence.address + array.offset * array.width * residence.storage.BYTES_PER_ELEMENT;
}

/** That of the running kernel, if it may change an array. */
let running: Placement | undefined;

export class Placement {
  /** How many allocatable components were described. */
  componentCount = 0;
  private copies: Staging | undefined;
  /** The allocatable arrays that the kernel may change or find unallocated, by their descriptors. */
  private described: Map<number, FortranArray> | undefined;

  constructor(private readonly memory: Arena) {}

  get staging(): Staging {
    return (this.copies ??= new Staging(this.memory.buffer));
  }

  /** The first address that the kernel's stack may use. */
  get top(): number {
    return this.copies?.top ?? HEAP_END;
  }

  /** False where a component would be copied twice, under two names. */
  place(arrays: readonly FortranArray[], needs: readonly KernelArray[]): boolean {
    for (let i = 0; i < arrays.length; i++) {
      const [array, need] = [arrays[i], needs[i]];
      if (need.changing) this.remember(need.slot, array);
      if (!need.parts) this.placeElements(this.memory.integers, need.slot / 4, array, need);
      else if (!this.placeParts(array, need, need.parts, arrays, needs)) return false;
    }
    return true;
  }

  arrayAt(descriptor: number): FortranArray {
    return this.described?.get(descriptor >>> 0) as FortranArray;
  }

  change(descriptor: number, action: (array: FortranArray) => void): void {
    const array = this.arrayAt(descriptor);
    this.copies?.finishEarly(array);
    action(array);
    settle(array);
    this.placeElements(new Int32Array(this.memory.buffer, descriptor >>> 0, descriptorWords(array.rank)), 0, array, {});
  }

  finish(): void {
    this.copies?.finish();
    running = undefined;
  }

  private remember(descriptor: number, array: FortranArray): void {
    (this.described ??= new Map()).set(descriptor, array);
    start(this);
  }

  private placeElements(words: Int32Array, at: number, array: FortranArray, need: Partial<KernelArray>): void {
    const isEmpty = array.absence !== undefined || (array.layout.size === 0 && array.role === "allocatable");
    const address = isEmpty ? HEAP_END : addressOf(array, need);
    if (address !== undefined) {
      const residence = isEmpty ? undefined : array.block?.residence;
      return describe(
        words,
        at,
        array,
        address,
        residence ? residence.address + residence.storage.byteLength : HEAP_END,
        false,
      );
    }
    const { staging } = this;
    const isWritten = Boolean(need.written);
    const copy = need.length
      ? staging.texts(array as FortranArray<string>, need.length, isWritten)
      : staging.array(array, isWritten);
    describe(words, at, array, copy, staging.end, true);
  }

  private placeParts(
    array: FortranArray,
    { slot, changing }: KernelArray,
    parts: KernelPart[],
    others: readonly FortranArray[],
    needs: readonly KernelArray[],
  ): boolean {
    const { integers } = this.memory;
    const objects = array.absence ? [] : array.toArray();
    describe(integers, slot / 4, array, 0, objects.length, true);
    for (const part of parts) {
      if (!part.holdsArrays) {
        integers[part.slot / 4] = this.staging.part(objects, part);
        continue;
      }
      const table = this.staging.words(objects.length * part.count);
      const named = others.map(({ data }) => (data.length > 0 ? sourceOf(data) : undefined));
      const inPlace = others.map((other, n) => !needs[n].changing && addressOf(other, needs[n]) !== undefined);
      integers[part.slot / 4] = table.byteOffset;
      this.componentCount += objects.length;
      for (let i = 0; i < objects.length; i++) {
        const component = componentAt(objects[i], part.path) as FortranArray;
        const isInPlace = !changing && addressOf(component) !== undefined;
        if (named.some((data, n) => data === component.data && !(isInPlace && inPlace[n]))) return false;
        this.remember(table.byteOffset + 4 * i * part.count, component);
        this.placeElements(table, i * part.count, component, { written: part.written });
      }
    }
    return true;
  }
}

function start(placement: Placement): void {
  running = placement;
}

function describe(
  words: Int32Array,
  at: number,
  array: FortranArray,
  address: number,
  end: number,
  isCopy: boolean,
): void {
  const { lower, extents, strides, rank } = array.layout;
  words[at++] = address;
  words[at++] = array.absence ? 0 : 1;
  for (let d = 0, dense = 1; d < rank; dense *= extents[d++]) {
    words[at++] = lower[d];
    words[at++] = extents[d];
    words[at++] = isCopy ? dense : strides[d];
  }
  words[at] = end;
}

/** @internal Allocates, resizes or releases an array for the running kernel, which names it by its descriptor. */
export function changeInKernel(descriptor: number, action: (array: FortranArray) => void): void {
  running?.change(descriptor, action);
}
