// What Fortran's variables are inside a kernel.
import type { Type, Variable } from "../../semantics/model/index.js";
import type { Builder } from "../../optimise/wasm/builder.js";
import { add, constant, int, load, multiply, type Node, subtract, type ValueType } from "../../optimise/wasm/nodes.js";

/** Thrown where a loop holds something that a kernel cannot do. The loop then stays in TypeScript. */
export class Unsuited extends Error {}

const UNSUITED = new Unsuited();

export function unsuited(): never {
  throw UNSUITED;
}

/** One node; or the two parts of a complex number; or the address and the length of a string. */
export type Scalar = Node[];

export interface Cell {
  kind: "cell";
  get(): Scalar;
  set(value: Scalar): void;
  /** For an element of an array: the storage from it onward. */
  onward?: () => ArrayView;
  /** For a string that has storage: so many characters, after skipping some. */
  part?: (skipped: Node, count: Node) => Cell;
  /** For one in memory: its address. It then counts as assigned. */
  locate?: () => Node;
}

export interface Structure {
  kind: "structure";
  field(component: Variable): Held;
  /** For one that belongs to the kernel: its address. */
  locate?: () => Node;
  /** Its dynamic type, where that is known and its name is polymorphic. */
  tag?: Node;
}

/** What a slot holds. */
export interface Contents {
  /** 0 where it has no target. */
  address: Node;
  /** A deferred length, or the tag of a dynamic type. */
  detail?: Node;
  dimensions: Dimension[];
  /** With checks: where an allocatable was last allocated and released, as places of the kernel. */
  history: Node[];
}

/** Tells the profiler of an array. */
export interface Reporter {
  allocated(bytes: Node): void;
  released(): void;
}

/** An allocatable or a pointer that belongs to the kernel. */
export interface Slot {
  kind: "slot";
  variable: Variable;
  read(): Contents;
  write(changes: Partial<Contents>): void;
  /** Its own address. */
  locate(): Node;
  reporter?: Reporter;
}

export interface Dimension {
  lower: Node;
  extent: Node;
  stride: Node;
}

export interface ArrayView {
  kind: "array";
  /** The location of the first element: an address, or whatever else `at` takes. */
  origin: Node;
  dimensions: Dimension[];
  /** The distance between neighbours in storage. */
  unit: number;
  at(location: Node): Cell | Structure;
  /** Makes sure that the elements lie side by side, or finds the loop unsuited. */
  requireContiguous(): void;
  allocated?: Node;
  /** For an allocatable that the kernel can allocate. */
  allocation?: Allocation;
  /** For an allocatable from outside that has none: starts the compilation again, so that it has. */
  wishToChange?: () => void;
  /** For an allocatable or a pointer that belongs to the kernel. */
  slot?: Slot;
  history?: Node[];
  /** Where the runtime describes an allocatable from outside that can change. */
  descriptor?: Node;
  /** The location just past its storage, which a dummy that declares its own bounds may overrun. */
  end?: Node;
  mayOverrun?: boolean;
  /** Its last upper bound is `*`. */
  isOpenEnded?: boolean;
}

export interface Allocating {
  /** Every element is about to be assigned. */
  isAssigned?: boolean;
  /** Leaves the statement, where there is no room. */
  otherwise?: () => void;
}

export interface Allocation {
  allocate(bounds: Bounds[], how?: Allocating): void;
  /** Releases it if it is allocated. */
  release(): void;
  /** For one from outside, whose faults TypeScript reports. */
  deallocate?: () => void;
  /** The limits are the extents, or else the two bounds of each dimension. */
  resize(limits: Node[], keepsLower: boolean, fill?: { type: Type; value: Scalar }): void;
}

export function allocationOf({ allocation, wishToChange }: ArrayView): Allocation | undefined {
  wishToChange?.();
  return allocation;
}

/** The same elements, as an array that cannot be allocated. */
export function withoutAllocation(array: ArrayView): ArrayView {
  return { ...array, allocated: undefined, allocation: undefined, wishToChange: undefined, slot: undefined };
}

export type Bounds = Omit<Dimension, "stride">;
export type Entity = Cell | Structure | ArrayView;
export type Held = Entity | Slot;

export interface Representation {
  type: ValueType;
  /** The runtime's name for what one part is stored as. */
  storage: "i8" | "i16" | "i32" | "i64" | "f32" | "f64";
  partBytes: number;
  parts: number;
}

export function representationOf(type: Type): Representation {
  if (type.category === "logical") return { type: "i32", storage: "i8", partBytes: 1, parts: 1 };
  if (type.category === "procedure") return { type: "i32", storage: "i32", partBytes: 4, parts: 1 };
  if (type.category === "integer" && type.kind <= 8) {
    return {
      type: type.kind === 8 ? "i64" : "i32",
      storage: `i${8 * type.kind}` as Representation["storage"],
      partBytes: type.kind,
      parts: 1,
    };
  }
  if (type.category !== "real" && type.category !== "complex") return unsuited();
  const real = type.kind === 4 ? "f32" : "f64";
  return { type: real, storage: real, partBytes: type.kind === 4 ? 4 : 8, parts: type.category === "complex" ? 2 : 1 };
}

export function isText(type: Type): boolean {
  return type.category === "character" && (type.kind === 1 || unsuited());
}

export function zeroOf(type: Type): Scalar {
  const { type: own, parts } = representationOf(type);
  return new Array<Node>(parts).fill(constant(own, 0));
}

/** One part may be computed from the other, so both are worked out before either is assigned. */
function settled(builder: Builder, value: Scalar): Scalar {
  return value.length === 1 ? value : value.map((part) => builder.keep(part));
}

export function localCell(builder: Builder, type: Type, initial?: Scalar): Cell {
  const locals = zeroOf(type).map((part) => builder.local(part.type));
  const cell: Cell = {
    kind: "cell",
    get: () => locals,
    set: (value) => settled(builder, value).forEach((part, i) => builder.set(locals[i], part)),
  };
  initial?.forEach((part, i) => builder.set(locals[i], part));
  return cell;
}

export function valueCell(value: Scalar): Cell {
  return { kind: "cell", get: () => value, set: unsuited };
}

export function denseDimensions(builder: Builder, bounds: readonly Bounds[], unit: number): Dimension[] {
  let next = int(unit);
  return bounds.map((own, d) => {
    const stride = next;
    if (d < bounds.length - 1) next = builder.keep(multiply(stride, own.extent));
    return { ...own, stride };
  });
}

const writers = new WeakMap<ArrayView["at"], () => void>();

/** For an array whose locations are the addresses of its elements: what tells its owner that it is assigned. */
export function writerOf({ at }: ArrayView): (() => void) | undefined {
  return writers.get(at);
}

/** An array in memory, without its shape. */
export function storageOf(origin: Node, unit: number, at: ArrayView["at"], onWrite?: () => void): ArrayView {
  writers.set(at, () => onWrite?.());
  return { kind: "array", origin, dimensions: [], unit, at, requireContiguous: () => undefined };
}

/** The same for numbers and logicals. */
export function storageAt(builder: Builder, type: Type, origin: Node, onWrite?: () => void): ArrayView {
  const { type: valueType, partBytes, parts } = representationOf(type);
  const narrow = partBytes < 4 ? String(8 * partBytes) : "";
  const unit = partBytes * parts;
  const at = (address: Node): Cell => {
    const addresses = Array.from({ length: parts }, (_, i) => add(address, int(i * partBytes)));
    return {
      kind: "cell",
      locate: () => (onWrite?.(), address),
      get: () => addresses.map((own) => load(`${valueType}.load${narrow && `${narrow}_s`}`, own)),
      set: (value) => {
        onWrite?.();
        const places = parts > 1 ? ((kept) => [kept, add(kept, int(partBytes))])(builder.share(address)) : addresses;
        settled(builder, value).forEach((part, i) => builder.store(`${valueType}.store${narrow}`, places[i], part));
      },
    };
  };
  return storageOf(origin, unit, at, onWrite);
}

/** The location of the element at a position counted from 0. */
export function locationOf({ origin, dimensions }: ArrayView, position: readonly Node[]): Node {
  return dimensions.reduceRight((sum, { stride }, d) => add(sum, multiply(position[d], stride)), origin);
}

export function upperOf({ lower, extent }: Bounds): Node {
  return subtract(add(lower, extent), int(1));
}

export function sizeOf(bounds: readonly Bounds[]): Node {
  return bounds.reduce((size, { extent }) => multiply(size, extent), int(1));
}
