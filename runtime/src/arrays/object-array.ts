import { unobserved } from "../memory/block.js";
import { position, UNTRACED } from "../memory/position.js";
import { type DerivedClass, type DerivedElementType, type DerivedType, typeOf } from "../objects/derived-type.js";
import { FortranArray, type Shape } from "./fortran-array.js";
import { lastOf } from "./layout.js";
import { plainStorage, type Storage } from "./storage.js";

const NO_OBJECTS: DerivedType[] = [];

/** An array of a derived type. `get` gives the element itself, and `set` copies into it. */
export class ObjectArray<T extends DerivedType> extends FortranArray<T> {
  declare data: Storage<T>;
  /** The dynamic type. */
  declare type: DerivedElementType<T>;
  private readonly declaredType: DerivedElementType<T>;
  private takesType = false;
  /** Traced code names every variable, and never releases the temporaries that it leaves unnamed. */
  private readonly isTemporary: boolean;

  /** The element type is a class, or a value whose type and parameters the elements get. */
  constructor(type: DerivedClass<T> | T | DerivedElementType<T>, shape: Shape, name?: string) {
    super("category" in type && "create" in type && "Class" in type ? type : typeOf(type), shape, name);
    this.declaredType = this.type;
    this.isTemporary = name === undefined && !this.absence && position.site !== UNTRACED;
  }

  /** A rank-1 array of copies of these values. */
  static from<T extends DerivedType>(type: DerivedClass<T> | T, values: readonly T[]): ObjectArray<T> {
    return unobserved(() => new ObjectArray(values[0] ?? type, [values.length]).setAll(values));
  }

  /** Marks it as declared with `class`, so that it takes the dynamic type of what is assigned to it. */
  polymorphic(): this {
    this.takesType = true;
    return this;
  }

  /** Sets the dynamic type that the next `allocate` uses. An allocated array keeps its own. */
  withType(type: DerivedClass<T> | T): this {
    if (this.absence || this.role === "pointer") this.type = typeOf(type);
    return this;
  }

  /** A default-initialised value of its dynamic type. */
  get mold(): T {
    return this.type.create();
  }

  get(i: number, j?: number, k?: number, ...more: number[]): T {
    return this.load(this.layout.index(this, i, j, k, more));
  }

  set(...subscriptsAndValue: [number, ...number[], T]): void;
  set(i: number, j?: unknown, k?: unknown, l?: unknown, ...rest: unknown[]): void {
    if (k === undefined) this.store(this.layout.index1(this, i), j as T);
    else if (l === undefined) this.store(this.layout.index2(this, i, j as number), k as T);
    else this.store(this.layout.targetIndex(this, i, j, k, l, rest), lastOf(l, rest) as T);
  }

  load(index: number): T {
    return this.data[index] ?? this.outsideStorage();
  }

  store(index: number, value: T): void {
    const element = this.load(index);
    if (element === value) return;
    if (this.isTemporary) unobserved(() => element.copyFrom(value));
    else element.copyFrom(value);
  }

  like(shape: Shape, name?: string): this {
    return new ObjectArray(this.type, shape, name) as this;
  }

  override adoptType(source: FortranArray<T>): void {
    const sameClass = (source.type as DerivedElementType<T>).Class === this.type.Class;
    if (this.takesType || sameClass) super.adoptType(source);
  }

  override detach(): void {
    super.detach();
    this.type = this.declaredType;
  }

  override finalizeElements(): void {
    if (this.layout.size === 0) return;
    const first = this.load(this.offset);
    first.finalizeArray(this);
    this.forEachIndex((index) => this.load(index).finalize(this.rank));
  }

  override releaseElements(): void {
    this.forEachIndex((index) => this.load(index).releaseComponents());
  }

  newStorage(length: number): Storage {
    return plainStorage(length, this.type.create);
  }

  protected noStorage(): Storage {
    return NO_OBJECTS;
  }
}
