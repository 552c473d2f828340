import { elementsOf } from "../arrays/projections.js";
import { allocatable, FortranArray } from "../arrays/fortran-array.js";
import { scalarBlocks } from "../memory/scalar-blocks.js";
import { ObjectArray } from "../arrays/object-array.js";
import { allocated, allocateFrom, deallocate } from "../arrays/allocation.js";
import { characterType, type ElementType } from "../values/element-type.js";
import { accessorRef, ref, type Ref } from "../values/ref.js";
import { type DerivedClass, type DerivedElementType, DerivedType, typeOf } from "./derived-type.js";

/** @internal A value of intrinsic type, as `class(*)` holds it. */
export class Boxed<T> extends DerivedType implements Ref<T> {
  constructor(
    readonly type: ElementType<T>,
    readonly target: Ref<T> = ref(type.decode(new DataView(new ArrayBuffer(type.bytes)), 0)),
  ) {
    super();
  }

  get value(): T {
    return this.target.value;
  }

  set value(value: T) {
    this.target.value = value;
  }

  override blank(): this {
    return new Boxed(this.type) as this;
  }

  /** @internal */
  override ownBytes(): Pick<ElementType<DerivedType>, "bytes" | "decode" | "encode"> {
    const { type } = this;
    return {
      bytes: type.bytes,
      decode: (view, at) => new Boxed(type, ref(type.decode(view, at))),
      encode: (view, at, box) => type.encode(view, at, (box as Boxed<T>).value),
    };
  }

  override copyFrom(source: Boxed<T>): this {
    this.value = source.value;
    return this;
  }
}

/** @internal A string variable, as `class(*)` sees it. */
export function boxedText(text: Ref<string>, kind = 1): Boxed<string> {
  return new Boxed(characterType(text.value.length, kind), text);
}

/** @internal `move_alloc` from an array of intrinsic type to one of `class(*)`. */
export function moveAllocBoxed<T>(from: FortranArray<T>, to: ObjectArray<DerivedType>): void {
  if (allocated(to)) deallocate(to);
  if (!allocated(from)) return;
  allocateFrom(to, boxedArray(from));
  deallocate(from);
}

/** @internal An array of intrinsic type, as `class(*)` sees it. */
export function boxedArray<T>(array: FortranArray<T>): ObjectArray<DerivedType> {
  const source = array.view(array.offset, array.present());
  const element = (index: number): DerivedType =>
    new Boxed(
      source.type,
      accessorRef(
        () => source.load(index),
        (value) => source.store(index, value),
      ),
    );
  return elementsOf(source, new ObjectArray<DerivedType>(new Boxed(source.type), []), element, () => undefined);
}

/** @internal The values of a `class(*)` array of intrinsic type, as an array of the class of `mold`. */
export function unboxedArray<T, A extends FortranArray<T>>(
  array: ObjectArray<DerivedType>,
  mold: A & FortranArray<T>,
): A {
  const source = array.view(array.offset, array.present());
  const box = (index: number): Boxed<T> => source.load(index) as Boxed<T>;
  mold.type = (array.mold as Boxed<T>).type;
  return elementsOf<T, A>(
    source,
    mold,
    (index) => box(index).value,
    (index, value) => (box(index).value = value),
  );
}

/** @internal A scalar or an array whose dynamic type is asked for. */
export type Polymorphic = DerivedType | FortranArray<DerivedType>;

function classOf(value: Polymorphic | DerivedClass): DerivedClass {
  if (typeof value === "function") return value;
  return value instanceof FortranArray
    ? (value.type as DerivedElementType<DerivedType>).Class
    : (value.constructor as DerivedClass);
}

function intrinsicTypeOf(value: Polymorphic | DerivedClass): ElementType<unknown> | undefined {
  const sample = value instanceof ObjectArray && classOf(value) === Boxed ? value.mold : value;
  return sample instanceof Boxed ? sample.type : undefined;
}

/** @internal `type is` for an intrinsic type. Strings of any length match. */
export function holds(value: Polymorphic, type: ElementType<unknown>): boolean {
  const held = intrinsicTypeOf(value);
  return held?.category === type.category && held.kind === type.kind;
}

/** @internal `same_type_as` and `type is`. A class stands for a value of that type. */
export function sameTypeAs(a: Polymorphic | DerivedClass, b: Polymorphic | DerivedClass): boolean {
  if (classOf(a) !== classOf(b) || classOf(a) === DerivedType) return false;
  const type = intrinsicTypeOf(b);
  return type === undefined || holds(a as Polymorphic, type);
}

/** @internal `extends_type_of` and `class is`. */
export function extendsTypeOf(a: Polymorphic | DerivedClass, mold: Polymorphic | DerivedClass): boolean {
  return sameTypeAs(a, mold) || classOf(mold) === DerivedType || classOf(a).prototype instanceof classOf(mold);
}

const wholes = new WeakMap<object, object>();

/** The object that a parent part, or a box around a variable, stands for. */
export function wholeObject(value: unknown): unknown {
  if (value instanceof Boxed && !scalarBlocks.has(value)) return value.target;
  return wholes.get(value as object) ?? value;
}

/** @internal The part of an object that belongs to an ancestor type: the same components, with that type's bindings. */
export function parentPart<T extends DerivedType>(object: T, Class: DerivedClass<T>): T {
  if (object.constructor === Class) return object;
  const whole = wholeObject(object) as object;
  const part = Object.create(Class.prototype as object) as T;
  const fields = whole as Record<string, unknown>;
  for (const key of Object.keys(whole)) {
    Object.defineProperty(part, key, {
      enumerable: true,
      get: () => fields[key],
      set: (value) => (fields[key] = value),
    });
  }
  wholes.set(part, whole);
  return part;
}

/** @internal The same for each element of an array. */
export function parentParts<T extends DerivedType>(array: FortranArray<T>, Class: DerivedClass<T>): ObjectArray<T> {
  if (array.absence || array.type === typeOf(Class)) return array as ObjectArray<T>;
  const source = array.view(array.offset, array.layout);
  return elementsOf(
    source,
    new ObjectArray(Class, allocatable(0)),
    (index) => parentPart(source.load(index), Class),
    () => undefined,
  );
}
