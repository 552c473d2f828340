import type { Residence } from "../kernels/residence.js";

/** One allocation, from `allocate` to its release. Views and pointers share the block of their target. */
export class Block {
  released = false;
  /** Belongs to the observer; undefined for a block that it never saw. */
  record: unknown = undefined;
  /** Its place in the kernels' memory. */
  residence: Residence | undefined = undefined;

  constructor(
    public name: string,
    /** The bytes that Fortran would use, without spare capacity. */
    public bytes: number,
    /** Allocated through a pointer, so that nothing releases it automatically. */
    readonly throughPointer: boolean,
  ) {}
}

/** Told of every allocation, resize and release. */
export interface MemoryObserver {
  /** `storage` holds the elements of an array. */
  allocated(block: Block, storage?: object): void;
  /** `block.bytes` is the new size. `copiedBytes` is what an exact-size resize has to copy. */
  resized(block: Block, oldBytes: number, copiedBytes: number, appended: boolean): void;
  /** Also for a block that it never saw. */
  released(block: Block): void;
  /** Where a block was allocated or released, as `historyOf` gives it. */
  history(block: Block): string;
}

let observer: MemoryObserver | undefined;
let quiet = 0;

/** Installs the one observer, and returns the one before it. */
export function observeMemory(next: MemoryObserver | undefined): MemoryObserver | undefined {
  const previous = observer;
  observer = next;
  return previous;
}

export function isObserved(): boolean {
  return observer !== undefined;
}

/** Builds a temporary value: what it allocates is never released by the program, so it is not reported either. */
export function unobserved<T>(build: () => T): T {
  quiet++;
  try {
    return build();
  } finally {
    quiet--;
  }
}

export function isTemporary(): boolean {
  return quiet > 0;
}

export function openBlock(name: string, bytes: number, throughPointer: boolean, storage?: object): Block {
  const block = new Block(name, bytes, throughPointer);
  if (observer !== undefined && quiet === 0) observer.allocated(block, storage);
  return block;
}

/** `appended` marks growth by an assignment such as `a = [a, x]`. */
export function resizeBlock(block: Block, bytes: number, copiedBytes: number, appended = false): void {
  const oldBytes = block.bytes;
  block.bytes = bytes;
  if (block.record !== undefined) observer?.resized(block, oldBytes, copiedBytes, appended);
}

export function closeBlock(block: Block): void {
  if (block.released) return;
  block.released = true;
  block.residence?.leave();
  block.residence = undefined;
  observer?.released(block);
}

/** What the observer knows of a block, in parentheses after a blank; else nothing. */
export function historyOf(block: Block | undefined): string {
  return (block && observer?.history(block)) ?? "";
}

/** Adds that to an error about the block. */
export function withHistory<E extends Error>(error: E, block: Block | undefined): E {
  error.message += historyOf(block);
  return error;
}

/** Scalars have no field for their block. Filled only while memory is observed. */
export const scalarBlocks = new WeakMap<object, Block>();
