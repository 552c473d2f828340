import { FortranArray } from "../arrays/fortran-array.js";
import { pointTo } from "../arrays/pointers.js";
import { reassign } from "../arrays/allocation.js";
import { FortranError } from "../errors.js";
import { unobserved } from "../memory/block.js";
import type { ElementType } from "../values/element-type.js";
import { ADDRESS } from "./addresses.js";

/** @internal The class of a derived type, abstract or not. */
export type DerivedClass<T extends DerivedType = DerivedType> = (abstract new (...lengths: never[]) => T) &
  Pick<typeof DerivedType, "storageBytes" | "storageFields">;

/** @internal The place of a component in memory; an array or a derived type knows its own element type. */
export type StorageField = readonly [name: string, offset: number, type?: ElementType<unknown>];

/** @internal Values for a structure constructor. An array also takes one value for all its elements. */
export type Components<T> = { [K in keyof T]?: T[K] extends FortranArray<infer E> ? T[K] | E : T[K] };

/** The base of every derived type. A subclass declares its components as fields, and says how they are copied. */
export abstract class DerivedType {
  /** The bytes that a value takes in Fortran, without what it points to. */
  static readonly storageBytes: number = 0;
  /** Given only for a type whose bytes are looked at, as by `transfer`. */
  static readonly storageFields: readonly StorageField[] | undefined = undefined;
  /** @internal Set for a checked run of a program that aims a pointer at a value of this type, or into one. */
  static readonly isPointedInto: boolean = false;

  /** Intrinsic assignment: allocatable components are copied, and pointers are shared. */
  copyFrom(_source: DerivedType): this {
    return this;
  }

  /** The same, through the defined assignments of those components that have one. */
  assignFrom(source: DerivedType): this {
    return this.copyFrom(source);
  }

  /** A default-initialised value of the same type. */
  blank(): this {
    return new (this.constructor as new () => this)();
  }

  /** A deep copy. */
  clone(): this {
    return this.blank().copyFrom(this);
  }

  /** Runs the final procedures, those of components and of the parent too. `rank` is that of the array it is in. */
  finalize(_rank = 0): void {}

  /** Runs the final procedure that takes a whole array of this type, if there is one. */
  finalizeArray(_array: FortranArray<DerivedType>): void {}

  /** Releases the allocatable components. */
  releaseComponents(): void {}

  /** Visits the components that own storage. Given only for the profiler. */
  forEachOwned(_visit: (component: unknown) => void): void {}

  /** @internal Given by a value whose bytes its class does not tell. */
  ownBytes?(): Pick<ElementType<DerivedType>, "bytes" | "decode" | "encode">;

  /** Sets components, as a structure constructor does. */
  with(values: Components<this>): this {
    const fields = this as Record<string, unknown>;
    unobserved(() => {
      for (const [name, value] of Object.entries(values as object)) {
        const field = fields[name];
        if (!(field instanceof FortranArray)) fields[name] = value;
        else if (!(value instanceof FortranArray)) field.fill(value);
        else if (field.role === "pointer") pointTo(field, value);
        else if (field.role === "fixed") field.assign(value);
        else if (!value.absence) reassign(field, value);
      }
    });
    return this;
  }
}

/** @internal A deep copy that the program never releases, such as the value of `(x)`. */
export function temporary<T extends DerivedType>(value: T): T {
  return unobserved(() => value.clone());
}

export interface DerivedElementType<T extends DerivedType> extends ElementType<T> {
  readonly Class: DerivedClass<T>;
  create(): T;
}

function forEachField(
  value: DerivedType,
  at: number,
  visit: (type: ElementType<unknown>, at: number, read: () => unknown, write: (value: unknown) => void) => void,
  only?: readonly string[],
): void {
  const { storageFields, name } = value.constructor as typeof DerivedType;
  if (!storageFields) throw new FortranError(`the bytes of type '${name}' cannot be read`);
  const fields = value as unknown as Record<string, unknown>;
  for (const [key, offset, type] of storageFields) {
    if (only && !only.includes(key)) continue;
    const field = fields[key];
    if (field instanceof FortranArray && field.role !== "fixed") {
      const describe = (): unknown => (field.absence ? null : field.view(field.offset, field.layout));
      visit(ADDRESS, at + offset, describe, (view) => (view ? pointTo(field, view as FortranArray) : field.detach()));
    } else if (field instanceof FortranArray) {
      field.forEachIndex((index, position) => {
        const place = at + offset + position * field.type.bytes;
        visit(
          field.type,
          place,
          () => field.load(index),
          (element) => field.store(index, element),
        );
      });
    } else {
      visit(
        type ?? typeOf(field as DerivedType),
        at + offset,
        () => field,
        (next) => (fields[key] = next),
      );
    }
  }
}

/** The bytes that the components of a structure with a union lie in. */
export const overlaidBytes = new WeakMap<DerivedType, Uint8Array>();

/** Writes the bytes of a value's components, or of those that are named. */
export function encodeFields(view: DataView, at: number, value: DerivedType, only?: readonly string[]): void {
  forEachField(value, at, (type, place, read) => type.encode(view, place, read()), only);
}

function describe<T extends DerivedType>(Class: DerivedClass<T>, create: () => T): DerivedElementType<T> {
  return {
    name: `type(${Class.name})`,
    category: "derived",
    kind: 0,
    bytes: Class.storageBytes,
    Class,
    create,
    decode(view, at) {
      const value = create();
      const overlaid = overlaidBytes.get(value);
      if (overlaid) overlaid.set(new Uint8Array(view.buffer, view.byteOffset + at, overlaid.length));
      else forEachField(value, at, (type, place, _read, write) => write(type.decode(view, place)));
      return value;
    },
    encode(view, at, value) {
      const overlaid = overlaidBytes.get(value);
      if (overlaid) new Uint8Array(view.buffer, view.byteOffset + at).set(overlaid);
      else encodeFields(view, at, value);
    },
  };
}

const described = new WeakMap<object, unknown>();

/** @internal The element type of a class, or the dynamic type of a value. */
export function typeOf<T extends DerivedType>(source: DerivedClass<T> | T): DerivedElementType<T> {
  const Class = (typeof source === "function" ? source : source.constructor) as DerivedClass<T>;
  if (typeof source !== "function" && source.blank !== DerivedType.prototype.blank) {
    // Its parameters belong to the value, not to the class.
    const mold = source.blank();
    return { ...describe(Class, () => mold.blank()), ...mold.ownBytes?.() } as DerivedElementType<T>;
  }
  if (!described.has(Class))
    described.set(
      Class,
      describe(Class, () => new (Class as unknown as new () => T)()),
    );
  return described.get(Class) as DerivedElementType<T>;
}
