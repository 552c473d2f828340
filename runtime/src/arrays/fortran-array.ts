import { FortranError } from "../errors.js";
import { type Block, unobserved } from "../memory/block.js";
import { historyOf } from "../memory/history.js";
import type { ElementType } from "../values/element-type.js";
import { PartRef, type Ref } from "../values/ref.js";
import { checkConformable, copyApart, copyElements, fillElements, storeValues } from "./copying.js";
import { listOf, type Values } from "./incoming.js";
import { type Bound, Layout } from "./layout.js";
import { type DummyBound, type Selector, sectionOf, sequenceLayout } from "./sections.js";
import { projectedStorage, type Storage, storageFor } from "./storage.js";

/** The shape of an array that gets its storage later. */
export interface Deferred {
  readonly rank: number;
  readonly role: "allocatable" | "pointer";
}

/** The bounds of each dimension, or `allocatable(rank)` or `pointer(rank)`. */
export type Shape = readonly Bound[] | Deferred;

/** The shape of an array that starts unallocated. */
export function allocatable(rank: number): Deferred {
  return { rank, role: "allocatable" };
}

/** The shape of an array pointer, which starts disassociated. */
export function pointer(rank: number): Deferred {
  return { rank, role: "pointer" };
}

function isDeferred(shape: Shape): shape is Deferred {
  return !Array.isArray(shape);
}

const VIEW = { rank: 0, role: "fixed" } as unknown as Deferred;
const NOT_ALLOCATED = "not allocated";
const NOT_ASSOCIATED = "not associated";

/** A smaller array is as quickly copied to a compiled loop. */
const FEWEST_PLACED = 64;
let placeFixed: ((array: FortranArray) => unknown) | undefined;

/** `place` may attach storage to each new array of fixed shape, in place of ordinary storage. */
export function placeFixedArrays(place: (array: FortranArray) => unknown): void {
  placeFixed = place;
}

class ElementRef<T> extends PartRef<T> {
  readonly holder: Storage;

  constructor(
    readonly array: FortranArray<T>,
    readonly key: number,
  ) {
    super();
    this.holder = array.data;
  }

  get value(): T {
    return this.array.load(this.key);
  }

  set value(value: T) {
    this.array.store(this.key, value);
  }
}

/** The elements from the one that a `Ref` names onward, or undefined where it names no element of an array. */
export function elementsFrom<T>(element: Ref<T>): FortranArray<T> | undefined {
  if (!(element instanceof ElementRef)) return undefined;
  const { array, key } = element as ElementRef<T>;
  return array.view(key, Layout.vector(Math.max(0, array.capacity - key)));
}

/**
 * A column-major array with any bounds. The object is a descriptor: it stays the same while it is allocated, resized
 * or aimed elsewhere, and sections are further descriptors of the same storage.
 */
export abstract class FortranArray<T = unknown> implements Iterable<T> {
  /** The storage, for hot loops: the first element is at `offset`, and `layout.strides` lead to the others. */
  declare data: Storage;
  declare offset: number;
  declare layout: Layout;
  declare type: ElementType<T>;
  /** What errors and the profiler call it. */
  declare name: string;
  declare readonly role: "allocatable" | "pointer" | "fixed";
  /** Why it has no storage, or undefined while it has. */
  declare absence: string | undefined;
  /** @internal The allocation that its storage belongs to; after a release, the one that it had. */
  declare block: Block | undefined;

  constructor(type: ElementType<T>, shape: Shape, name = "array") {
    const deferred = isDeferred(shape);
    this.type = type;
    this.name = name;
    this.role = deferred ? shape.role : "fixed";
    this.layout = deferred ? Layout.empty(shape.rank) : Layout.of(shape, name);
    this.offset = 0;
    this.absence = deferred ? (shape.role === "pointer" ? NOT_ASSOCIATED : NOT_ALLOCATED) : undefined;
    this.block = undefined;
    this.data = this.noStorage();
    if (deferred) return;
    if (this.layout.size >= FEWEST_PLACED) placeFixed?.(this);
    if (this.block === undefined) this.data = storageFor(this, this.layout.size);
  }

  /** The element at these subscripts. */
  abstract get(i: number, j?: number, k?: number, ...more: number[]): T;
  /** Assigns an element: the subscripts come first, then the value. */
  abstract set(...subscriptsAndValue: [number, ...number[], T]): void;
  /** The element at an index of the storage, unchecked. */
  abstract load(index: number): T;
  abstract store(index: number, value: T): void;
  /** A new array with the same element type. */
  abstract like(shape: Shape, name?: string): this;
  /** @internal Storage for so many elements: zero, false, blank or default-initialised. */
  abstract newStorage(length: number): Storage;
  /** @internal Shared by all arrays of the class that have no elements. */
  protected abstract noStorage(): Storage;

  /** @internal How many entries of `data` an element takes. */
  get width(): number {
    return 1;
  }

  /** @internal How many elements `data` holds. */
  get capacity(): number {
    return this.data.length / this.width;
  }

  get rank(): number {
    return this.layout.rank;
  }

  /** The number of elements. */
  get size(): number {
    return this.present().size;
  }

  /** The extent of each dimension. */
  get shape(): number[] {
    return [...this.present().extents];
  }

  /** The bytes that the elements take in Fortran. */
  get bytes(): number {
    return this.absence ? 0 : this.layout.size * this.type.bytes;
  }

  /** The extent of a dimension, counted from 1. */
  extent(dim: number): number {
    return this.present().extents[dim - 1] ?? this.noDimension(dim);
  }

  /** As in Fortran, an empty dimension has the bounds 1 and 0. */
  lbound(dim: number): number {
    return this.extent(dim) === 0 ? 1 : this.layout.lower[dim - 1];
  }

  ubound(dim: number): number {
    return this.lbound(dim) + this.layout.extents[dim - 1] - 1;
  }

  /** The element at subscripts that are given as a list; the only way into an array of rank 0. */
  ref(...subscripts: number[]): Ref<T> {
    const index = this.offset + this.layout.locateAll(this, subscripts);
    return new ElementRef(this.role === "fixed" ? this : this.view(this.offset, this.layout), index);
  }

  /** A view with lower bounds 1. For each dimension: a subscript, ":" or `[first, last, step]`. */
  section(...selectors: Selector[]): this {
    const { distance, layout } = sectionOf(this, selectors);
    return this.view(this.offset + distance, layout);
  }

  /** A view of the same elements with these lower bounds, or with 1 for each: what an assumed-shape dummy sees. */
  rebased(...lower: number[]): this {
    const layout = this.present();
    if (lower.length > 0) return this.view(this.offset, layout.withLower(lower));
    return layout.startsAtOne && this.role !== "pointer" ? this : this.view(this.offset, layout.fromOne());
  }

  /**
   * A view of the elements in their column-major order, with other bounds and any rank: what an explicit-shape dummy
   * sees. The last upper bound may be "*".
   */
  shaped(...bounds: DummyBound[]): this {
    if (!this.layout.contiguous) return this.inSequence().shaped(...bounds);
    const layout = sequenceLayout(this, bounds);
    return layout === this.layout && this.role === "fixed" ? this : this.view(this.offset, layout);
  }

  /** The storage from one element onward: what passing that element to an array dummy means. */
  from(...subscripts: number[]): this {
    const { lower, strides, contiguous } = this.layout;
    // Unchecked, because old code names the element past the end when it passes no elements.
    let distance = 0;
    for (let d = 0, stride = 1; d < subscripts.length; stride *= this.layout.extents[d++]) {
      distance += (subscripts[d] - lower[d]) * (contiguous ? stride : strides[d]);
    }
    const offset = this.offset + distance;
    return this.view(offset, Layout.vector(Math.max(0, this.capacity - offset)));
  }

  /** Gives every element one value. */
  fill(value: T): this {
    fillElements(this, value);
    return this;
  }

  /** Copies the elements of an array of the same shape, which may overlap this one. */
  assign(source: FortranArray<T>): this {
    if (this.present() !== source.present()) checkConformable(this, source);
    copyElements(this, source);
    return this;
  }

  /** A contiguous copy with lower bounds 1. */
  copy(): this {
    const copy = this.like(this.present().extents, this.name);
    unobserved(() => copyApart(copy, this));
    return copy;
  }

  /** Itself where its elements are contiguous, else a copy. */
  packed(): this {
    return this.present().contiguous ? this : this.copy();
  }

  /** Visits the index in `data` of each element, in column-major order. */
  forEachIndex(visit: (index: number, position: number) => void): void {
    const layout = this.present();
    if (layout.contiguous) {
      for (let position = 0; position < layout.size; position++) visit(this.offset + position, position);
      return;
    }
    const [length, stride] = [layout.extents[0], layout.strides[0]];
    layout.forEachColumn(this.offset, (index, position) => {
      for (let i = 0; i < length; i++) visit(index + i * stride, position + i);
    });
  }

  /** The elements in column-major order. */
  toArray(): T[] {
    const values: T[] = [];
    this.forEachIndex((index) => values.push(this.load(index)));
    return values;
  }

  [Symbol.iterator](): Iterator<T> {
    return this.toArray()[Symbol.iterator]();
  }

  /** Sets the elements in column-major order, as far as the values reach. */
  setAll(values: Values<T>): this {
    storeValues(this, listOf(values));
    return this;
  }

  toString(): string {
    return `${this.type.name} ${this.name}${this.absence ? `, ${this.absence}` : this.layout.describe()}`;
  }

  /** @internal The layout of an array that must have storage. */
  present(): Layout {
    return this.absence === undefined ? this.layout : this.absent();
  }

  /** @internal Another descriptor of the same storage. */
  view(offset: number, layout: Layout, data = this.data): this {
    const view = this.like(VIEW, this.name);
    view.attach(data, offset, layout, this.block);
    return view;
  }

  /** @internal */
  attach(data: Storage, offset: number, layout: Layout, block: Block | undefined): void {
    this.data = data;
    this.offset = offset;
    this.layout = layout;
    this.block = block;
    this.absence = undefined;
  }

  /** @internal */
  detach(): void {
    this.attach(this.noStorage(), 0, Layout.empty(this.layout.rank), undefined);
    this.absence = this.role === "pointer" ? NOT_ASSOCIATED : NOT_ALLOCATED;
  }

  /** @internal Takes the length or the dynamic type of another array. */
  adoptType(source: FortranArray<T>): void {
    this.type = source.type;
  }

  /** @internal Storage of this class whose elements are read and written through two functions. */
  projection(
    source: object,
    length: number,
    read: (index: number) => T,
    write: (index: number, value: T) => void,
  ): Storage {
    return projectedStorage(source, length, read, write);
  }

  /** @internal Runs the finalisers of the elements. */
  finalizeElements(): void {}

  /** @internal Releases what the elements own. */
  releaseElements(): void {}

  /** @internal */
  protected outsideStorage(): never {
    throw new FortranError(`a subscript of '${this.name}' is no integer, or lies outside the array that was passed`);
  }

  private absent(): never {
    throw new FortranError(`'${this.name}' is used, but is ${this.absence}${historyOf(this.block)}`);
  }

  private noDimension(dim: number): never {
    throw new FortranError(`'${this.name}' has rank ${this.rank}, and so no dimension ${dim}`);
  }

  private inSequence(): this {
    const { offset, layout } = this;
    const source = this.view(offset, layout);
    const data = this.projection(
      this.data,
      layout.size,
      (position) => source.load(offset + layout.distanceOf(position)),
      (position, value) => source.store(offset + layout.distanceOf(position), value),
    );
    return this.view(0, Layout.vector(layout.size), data);
  }
}
