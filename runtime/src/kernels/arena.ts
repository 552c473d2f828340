// The WebAssembly memory that kernels work in. It never grows, so views of it stay valid; the system commits only
// the pages that are touched.

const PAGE = 65536;
/** Below this lie a kernel's arguments and its arrays of constant size. */
export const HEAP_START = 2 ** 20;
/** Above this lie copies of other arrays, and then a kernel's stack. */
export const HEAP_END = 2 ** 31;
export const MEMORY_END = 2 ** 32 - PAGE;
const ALIGNMENT = 64;

export class Arena {
  readonly buffer: ArrayBuffer;
  readonly doubles: Float64Array;
  readonly integers: Int32Array;
  readonly longs: BigInt64Array;
  /** Nothing at or above it is in use. */
  private top = HEAP_START;
  /** Nothing at or above it was ever used, so it is still zero. */
  private untouched = HEAP_START;
  private readonly holeSizes = new Map<number, number>();
  private readonly holeStarts = new Map<number, number>();
  /** The starts of the holes, by the logarithm of their size. */
  private readonly bins = Array.from({ length: 32 }, () => new Set<number>());

  constructor(readonly memory: WebAssembly.Memory) {
    this.buffer = memory.buffer;
    this.doubles = new Float64Array(this.buffer, 0, HEAP_START / 8);
    this.integers = new Int32Array(this.buffer, 0, HEAP_START / 4);
    this.longs = new BigInt64Array(this.buffer, 0, HEAP_START / 8);
  }

  /** The address of so many zero bytes, or undefined where there is no room. */
  take(bytes: number): number | undefined {
    const size = aligned(bytes);
    if (size > HEAP_END - HEAP_START) return undefined;
    let address = this.holeFor(size);
    if (address === undefined) {
      if (this.top + size > HEAP_END) return undefined;
      address = this.top;
      this.top += size;
    }
    if (address < this.untouched)
      new Uint8Array(this.buffer, address, Math.min(bytes, this.untouched - address)).fill(0);
    this.untouched = Math.max(this.untouched, this.top);
    return address;
  }

  giveBack(address: number, bytes: number): void {
    let end = address + aligned(bytes);
    end += this.close(end);
    const start = this.holeStarts.get(address) ?? address;
    this.close(start);
    if (end === this.top) this.top = start;
    else this.open(start, end - start);
  }

  private holeFor(size: number): number | undefined {
    for (let bin = binOf(size); bin < this.bins.length; bin++) {
      if (this.bins[bin].size === 0) continue;
      const [start] = this.bins[bin];
      if ((this.holeSizes.get(start) as number) < size) continue;
      const rest = this.close(start) - size;
      if (rest > 0) this.open(start + size, rest);
      return start;
    }
    return undefined;
  }

  private open(start: number, size: number): void {
    this.holeSizes.set(start, size);
    this.holeStarts.set(start + size, start);
    this.bins[binOf(size)].add(start);
  }

  /** Removes the hole that starts here, if there is one, and returns its size. */
  private close(start: number): number {
    const size = this.holeSizes.get(start);
    if (size === undefined) return 0;
    this.holeSizes.delete(start);
    this.holeStarts.delete(start + size);
    this.bins[binOf(size)].delete(start);
    return size;
  }
}

export function aligned(bytes: number): number {
  return Math.ceil(bytes / ALIGNMENT) * ALIGNMENT;
}

function binOf(size: number): number {
  return 31 - Math.clz32(size);
}

let shared: Arena | null | undefined;

/** Null where the engine has no WebAssembly, or cannot reserve the addresses. */
export function arena(): Arena | null {
  if (shared === undefined) {
    try {
      const pages = MEMORY_END / PAGE;
      shared = new Arena(new WebAssembly.Memory({ initial: pages, maximum: pages }));
    } catch {
      shared = null;
    }
  }
  return shared;
}
