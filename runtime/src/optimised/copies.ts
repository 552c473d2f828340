// Gives each array of a compiled loop an address: its own if it lives in the loops' memory, and else that of a copy.
import type { FortranArray } from "../arrays/fortran-array.js";
import { sourceOf, type TypedStorage } from "../arrays/storage.js";
import { MEMORY_END } from "../kernels/arena.js";
import { COPIES, MAILBOX, type ArrayNeed } from "./definition.js";

type TypedClass = new (buffer: ArrayBuffer, byteOffset: number, length: number) => TypedStorage;

/** The part of the memory from the mailbox on. */
export class LoopMemory {
  readonly doubles: Float64Array;
  private readonly integers: Int32Array;

  constructor(readonly buffer: ArrayBuffer) {
    const bytes = MEMORY_END - MAILBOX;
    this.doubles = new Float64Array(buffer, MAILBOX, bytes / 8);
    this.integers = new Int32Array(buffer, MAILBOX, bytes / 4);
  }

  double(address: number): number {
    return this.doubles[(address - MAILBOX) >>> 3];
  }

  setDouble(address: number, value: number): void {
    this.doubles[(address - MAILBOX) >>> 3] = value;
  }

  setInteger(address: number, value: number): void {
    this.integers[(address - MAILBOX) >>> 2] = value;
  }

  clear(address: number, bytes: number): void {
    this.integers.fill(0, (address - MAILBOX) >>> 2, (address - MAILBOX + bytes) >>> 2);
  }
}

/** The entries of one storage that the loop can reach. Views of one storage share a copy, and so still overlap. */
interface Window {
  data: TypedStorage;
  start: number;
  end: number;
  written: boolean;
  address: number;
  /** For each array in it: where its address is wanted, and its first entry. */
  users: number[];
}

/** Below this length a loop beats making a view of the memory. */
const SHORT_RUN = 32;
const COST = { window: 4, byte: 1 / 160, packedElement: 1 / 4 };

function overlap(a: Window, b: Window): boolean {
  const byteOf = ({ data }: Window, index: number): number => data.byteOffset + index * data.BYTES_PER_ELEMENT;
  return byteOf(a, a.start) < byteOf(b, b.end) && byteOf(b, b.start) < byteOf(a, a.end);
}

export class Copies {
  cost = 0;
  /** The first address above the copies. */
  top = COPIES;
  private windows: Map<TypedStorage, Window> | undefined;
  private readonly spread: { array: FortranArray; copy: FortranArray; written: boolean }[] = [];
  /** The storage of each array that was placed, and whether the loop writes to it. */
  private readonly placed: [TypedStorage, boolean][] = [];

  constructor(private readonly memory: LoopMemory) {}

  reserve(bytes: number): number | undefined {
    const address = this.top;
    this.top += Math.ceil(bytes / 16) * 16;
    return this.top <= MEMORY_END ? address : undefined;
  }

  /** A contiguous copy of an array whose elements lie apart, with the same bounds. */
  packed(array: FortranArray, written = false): FortranArray {
    const copy = array.copy();
    this.spread.push({ array, copy, written });
    this.cost += 20 * COST.window + COST.packedElement * copy.size;
    return copy.rebased(...array.layout.lower);
  }

  /** Sees to it that the address of an array's first element is written to `slot`. */
  place(array: FortranArray, { written = false, reachesEnd }: ArrayNeed, slot: number): boolean {
    const { offset, width, layout } = array;
    const data = array.data as TypedStorage;
    let [least, most] = [offset, offset];
    for (let d = 0; d < layout.rank; d++) {
      const span = (layout.extents[d] - 1) * layout.strides[d];
      if (span < 0) least += span;
      else most += span;
    }
    if (layout.size === 0) [least, most] = [offset, offset - 1];
    if (least < 0) return false;
    this.placed.push([data, written]);
    // Asking a short typed array for its buffer is slow, and only a view of shared bytes can be so short and live here.
    if ((data.byteLength > 64 || sourceOf(data) !== data) && data.buffer === this.memory.buffer) {
      this.memory.setInteger(slot, data.byteOffset + offset * width * data.BYTES_PER_ELEMENT);
      return true;
    }
    const [start, end] = [least * width, reachesEnd ? data.length : Math.min(data.length, (most + 1) * width)];
    const window = (this.windows ??= new Map()).get(data);
    if (!window) this.windows.set(data, { data, start, end, written, address: 0, users: [slot, offset * width] });
    else {
      Object.assign(window, { start: Math.min(start, window.start), end: Math.max(end, window.end) });
      window.written ||= written;
      window.users.push(slot, offset * width);
    }
    return true;
  }

  /** Makes the copies. Gives false where they do not fit, or would hide that two arrays share storage. */
  make(): boolean {
    if (this.hidesSharing()) return false;
    for (const window of this.windows?.values() ?? []) {
      const { data, start, users } = window;
      const bytes = Math.max(0, window.end - start) * data.BYTES_PER_ELEMENT;
      const address = this.reserve(bytes);
      if (address === undefined) return false;
      window.address = address;
      this.cost += COST.window + COST.byte * bytes * (window.written ? 2 : 1);
      for (let n = 0; n < users.length; n += 2)
        this.memory.setInteger(users[n], address + (users[n + 1] - start) * data.BYTES_PER_ELEMENT);
      this.move(window, true);
    }
    return true;
  }

  takeBack(): void {
    for (const window of this.windows?.values() ?? []) if (window.written) this.move(window, false);
    for (const { array, copy, written } of this.spread) if (written) array.assign(copy);
  }

  private hidesSharing(): boolean {
    const shared = [...(this.windows?.values() ?? [])].filter(({ data }) => sourceOf(data) !== data);
    const meet = (a: Window, b: Window): boolean =>
      a !== b && a.written && sourceOf(a.data) === sourceOf(b.data) && overlap(a, b);
    if (shared.some((a) => [...(this.windows?.values() ?? [])].some((b) => meet(a, b) || meet(b, a)))) return true;
    return this.spread.some(({ array, written }, index) => {
      const others = this.spread
        .filter((_, other) => other !== index)
        .map((each) => [each.array.data, each.written] as const);
      return [...this.placed, ...others].some(
        ([data, isWritten]) => (written || isWritten) && sourceOf(data) === sourceOf(array.data),
      );
    });
  }

  private move({ data, start, end, address }: Window, isInward: boolean): void {
    const { doubles, buffer } = this.memory;
    if (end - start <= SHORT_RUN && data instanceof Float64Array) {
      const shift = (address - MAILBOX) / 8 - start;
      if (isInward) for (let index = start; index < end; index++) doubles[shift + index] = data[index];
      else for (let index = start; index < end; index++) data[index] = doubles[shift + index];
    } else if (end > start) {
      const copy = new (data.constructor as TypedClass)(buffer, address, end - start);
      if (isInward) copy.set(data.subarray(start, end), 0);
      else data.set(copy, start);
    }
  }
}
