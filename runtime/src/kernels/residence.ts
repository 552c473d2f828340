// Arrays that live in the kernels' memory, where no garbage collector finds them: each must be released.
import type { FortranArray } from "../arrays/fortran-array.js";
import { isTyped, type Storage, type TypedStorage } from "../arrays/storage.js";
import { outOfMemory } from "../errors.js";
import { Block, isTemporary } from "../memory/block.js";
import { arena } from "./arena.js";

/** A smaller array is as quickly copied to a kernel. */
const SMALLEST_RESIDENT = 512;

type TypedClass = new (buffer: ArrayBuffer, byteOffset: number, length: number) => TypedStorage;

export class Residence {
  constructor(
    readonly storage: TypedStorage,
    readonly address: number,
  ) {}

  leave(): void {
    arena()?.giveBack(this.address, this.storage.byteLength);
  }
}

let isOpen = false;

/**
 * From now on `allocate` puts large arrays where kernels reach them without a copy. Such an array holds its memory
 * until it is deallocated or released. A program that is translated with kernels calls this.
 */
export function useKernelMemory(): void {
  isOpen = true;
}

export function canReside(): boolean {
  return isOpen && !isTemporary();
}

/** A place for so many elements of an array, if it should have one and there is room. */
export function residenceFor(
  { data, width }: FortranArray,
  length: number,
  smallest = SMALLEST_RESIDENT,
): Residence | undefined {
  if (!canReside() || !isTyped(data)) return undefined;
  const bytes = length * width * data.BYTES_PER_ELEMENT;
  const memory = bytes < smallest ? null : arena();
  const address = memory?.take(bytes);
  if (!memory || address === undefined) return undefined;
  return new Residence(new (data.constructor as TypedClass)(memory.buffer, address, length * width), address);
}

/** Moves a new array of fixed shape to the kernels' memory, until it is released. */
export function resident<A extends FortranArray>(array: A): A {
  useKernelMemory();
  const residence = residenceFor(array, array.size);
  if (!residence) return array;
  const block = new Block(array.name, array.bytes, false);
  block.residence = residence;
  array.attach(residence.storage, 0, array.layout, block);
  return array;
}

/** Moves an allocated array of any size to the kernels' memory, with its spare capacity. */
export function settle(array: FortranArray): void {
  const { block, data } = array;
  if (!block || array.absence || array.size === 0 || block.residence?.storage === data) return;
  const residence = residenceFor(array, array.capacity, 1);
  if (!residence) throw outOfMemory(array.name, array.bytes);
  residence.storage.set(data, 0);
  block.residence?.leave();
  block.residence = residence;
  array.data = residence.storage;
}

/** Moves an array out of the kernels' memory, so that it can be dropped without being released. */
export function evict(array: FortranArray): void {
  const { block, data } = array;
  if (!block?.residence) return;
  if (block.residence.storage === data) array.data = (data as Storage as Float64Array).slice();
  block.residence.leave();
  block.residence = undefined;
}
