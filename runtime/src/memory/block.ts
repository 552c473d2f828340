import type { Residence } from "../kernels/residence.js";
import { position, UNTRACED } from "./position.js";

/** One allocation, from `allocate` to its release. Views and pointers share the block of their target. */
export class Block {
  released = false;
  readonly allocatedAt = position.site;
  releasedAt = UNTRACED;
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
}

let observer: MemoryObserver | undefined;
let quiet = 0;

/** Installs the one observer, and returns the one before it. */
export function observeMemory(next: MemoryObserver | undefined): MemoryObserver | undefined {
  const previous = observer;
  observer = next;
  return previous;
}

/** Whether a profiler, or the checks of traced code, need the blocks of scalars. */
export function isObserved(): boolean {
  return observer !== undefined || position.site !== UNTRACED;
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

/** In compiled Fortran a resize moves the storage. Gives the new block, so that pointers to the old one dangle. */
export function movedBlock(block: Block): Block {
  if (position.site === UNTRACED) return block;
  const moved = new Block(block.name, block.bytes, block.throughPointer);
  moved.record = block.record;
  moved.residence = block.residence;
  block.record = block.residence = undefined;
  closeBlock(block);
  return moved;
}

export function closeBlock(block: Block): void {
  if (block.released) return;
  block.released = true;
  block.releasedAt = position.site;
  block.residence?.leave();
  block.residence = undefined;
  observer?.released(block);
}
