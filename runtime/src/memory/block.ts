/** One allocation, from `allocate` to its release. Views and pointers share the block of their target. */
export class Block {
  released = false;
  /** Belongs to the observer; undefined for a block that it never saw. */
  record: unknown = undefined;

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
  allocated(block: Block): void;
  /** `block.bytes` is the new size. `copiedBytes` is what an exact-size resize has to copy. */
  resized(block: Block, oldBytes: number, copiedBytes: number): void;
  /** Also for a block that it never saw. */
  released(block: Block): void;
  /** Where a block was allocated or released, as words to append to an error message. */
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

export function openBlock(name: string, bytes: number, throughPointer: boolean): Block {
  const block = new Block(name, bytes, throughPointer);
  if (observer !== undefined && quiet === 0) observer.allocated(block);
  return block;
}

export function resizeBlock(block: Block, bytes: number, copiedBytes: number): void {
  const oldBytes = block.bytes;
  block.bytes = bytes;
  if (block.record !== undefined) observer?.resized(block, oldBytes, copiedBytes);
}

export function closeBlock(block: Block): void {
  if (block.released) return;
  block.released = true;
  observer?.released(block);
}

/** Adds what the observer knows of a block to an error about it. */
export function withHistory<E extends Error>(error: E, block: Block | undefined): E {
  const history = block && observer?.history(block);
  if (history) error.message += ` (${history})`;
  return error;
}

/** Scalars have no field for their block. Filled only while memory is observed. */
export const scalarBlocks = new WeakMap<object, Block>();
