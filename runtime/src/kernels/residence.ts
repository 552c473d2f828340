// Arrays that live in the kernels' memory, where no garbage collector finds them: each must be released.
import { type FortranArray, placeFixedArrays } from "../arrays/fortran-array.js";
import { isTyped, type Storage, type TypedStorage } from "../arrays/storage.js";
import { outOfMemory } from "../errors.js";
import { Block, isTemporary } from "../memory/block.js";
import { arena } from "./arena.js";

/** A smaller array is as quickly copied to a kernel. */
const SMALLEST_RESIDENT = 512;

type TypedClass = new (buffer: ArrayBuffer, byteOffset: number, length: number) => TypedStorage;

/** What the unreleased arrays of one name hold. */
interface Share {
  arrays: number;
  bytes: number;
}

/** Arrays of one name get more room only while they are few or small, which bounds what dropped arrays can hold. */
const FAIR_SHARE = { arrays: 12, bytes: 2 ** 25 };

export class Residence {
  constructor(
    readonly storage: TypedStorage,
    readonly address: number,
    private readonly share?: Share,
  ) {}

  leave(): void {
    if (this.share) {
      this.share.arrays--;
      this.share.bytes -= this.storage.byteLength;
    }
    arena()?.giveBack(this.address, this.storage.byteLength);
  }
}

let isOpen = false;
/** Set where arrays may be dropped without being released. */
let shares: Map<string, Share> | undefined;

/**
 * From now on `allocate` puts large arrays where kernels reach them without a copy. Such an array holds its memory
 * until it is deallocated or released. A program that is translated with kernels calls this.
 * @internal
 */
export function useKernelMemory(): void {
  isOpen = true;
}

/**
 * As `useKernelMemory`, for a program that need not release its arrays. Arrays of fixed shape are placed too.
 * @internal
 */
export function shareKernelMemory(): void {
  useKernelMemory();
  shares ??= new Map();
  placeFixedArrays(resident);
}

/**
 * Frees the memory of an array that the optimiser has proved to be out of reach.
 * @internal
 */
export function dropArray(array: FortranArray | undefined): void {
  const block = array?.block;
  block?.residence?.leave();
  if (block) block.residence = undefined;
}

export function canReside(): boolean {
  return isOpen && !isTemporary();
}

/** A place for so many elements of an array, if it should have one and there is room. */
export function residenceFor(
  { data, width, name }: FortranArray,
  length: number,
  smallest = SMALLEST_RESIDENT,
): Residence | undefined {
  if (!canReside() || !isTyped(data)) return undefined;
  const bytes = length * width * data.BYTES_PER_ELEMENT;
  const memory = bytes < smallest ? null : arena();
  if (!memory) return undefined;
  const share = shares && (shares.get(name) ?? { arrays: 0, bytes: 0 });
  if (share && share.arrays >= FAIR_SHARE.arrays && share.bytes >= FAIR_SHARE.bytes) return undefined;
  const address = memory.take(bytes);
  if (address === undefined) return undefined;
  if (share) shares?.set(name, Object.assign(share, { arrays: share.arrays + 1, bytes: share.bytes + bytes }));
  return new Residence(new (data.constructor as TypedClass)(memory.buffer, address, length * width), address, share);
}

/** @internal Moves a new array of fixed shape to the kernels' memory, until it is released. */
export function resident<A extends FortranArray>(array: A): A {
  useKernelMemory();
  const residence = array.block?.residence ? undefined : residenceFor(array, array.size);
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

/**
 * What `new SharedBytes` takes for so many bytes that are never released: a place in the kernels' memory if there is one.
 * @internal
 */
export function residentBytes(size: number): DataView | number {
  const memory = arena();
  const address = size > 0 ? memory?.take(size) : undefined;
  return memory && address !== undefined ? new DataView(memory.buffer, address, size) : size;
}
