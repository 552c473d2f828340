// Storage that is seen under more than one type: `common`, `equivalence`, `transfer` and mismatched arguments.
import { FortranError } from "../errors.js";
import { DerivedType, overlaidBytes, typeOf } from "../objects/derived-type.js";
import type { ElementType } from "../values/element-type.js";
import { accessorRef, PartRef, type Ref } from "../values/ref.js";
import { FortranArray } from "./fortran-array.js";
import { type Bound, Layout } from "./layout.js";
import { isTyped, markShared, sourceOf, type Storage } from "./storage.js";

type TypedClass = new (buffer: ArrayBufferLike, byteOffset: number, length: number) => Storage;

class BytesRef<T> extends PartRef<T> {
  /** The same bytes as an array of one element, once a compiled loop has asked for that. */
  array: FortranArray | undefined = undefined;

  constructor(
    readonly holder: DataView,
    readonly key: number,
    readonly type: ElementType<T>,
    readonly owner: SharedBytes,
  ) {
    super();
  }

  get value(): T {
    return this.type.decode(this.holder, this.key);
  }

  set value(value: T) {
    this.type.encode(this.holder, this.key, value);
  }
}

/** @internal Bytes that several variables share. Offsets count bytes. */
export class SharedBytes {
  private readonly bytes: DataView;

  constructor(
    size: number | DataView,
    private readonly source?: object,
  ) {
    this.bytes = typeof size === "number" ? new DataView(new ArrayBuffer(size)) : size;
  }

  scalar<T>(offset: number, type: ElementType<T>): Ref<T> {
    return new BytesRef(this.bytes, offset, type, this);
  }

  /** An array of the class of `mold`, with these bounds, or else with every element that fits. */
  array<T, A extends FortranArray<T>>(offset: number, mold: A & FortranArray<T>, bounds?: Bound[]): A {
    const { type, data, width } = mold;
    const length = Math.floor((this.bytes.byteLength - offset) / Math.max(1, type.bytes));
    const start = this.bytes.byteOffset + offset;
    const source = this.source ?? this.bytes;
    const place = (index: number): number => offset + index * type.bytes;
    let storage: Storage;
    if (isTyped(data) && data.BYTES_PER_ELEMENT * width === type.bytes && start % data.BYTES_PER_ELEMENT === 0) {
      storage = markShared(new (data.constructor as TypedClass)(this.bytes.buffer, start, length * width), source);
    } else {
      const read = (index: number): T =>
        type.category === "derived"
          ? (this.object(place(index), type.decode(this.bytes, place(index)) as DerivedType) as T)
          : type.decode(this.bytes, place(index));
      storage = mold.projection(source, length, read, (index, value) => type.encode(this.bytes, place(index), value));
    }
    return mold.view(0, Layout.of(bounds ?? [length], mold.name), storage);
  }

  /** Moves the components of a new value of a sequence type into these bytes. */
  object<T extends DerivedType>(offset: number, value: T): T {
    const fields = value as unknown as Record<string, unknown>;
    const overlaid = overlaidBytes.get(value);
    if (overlaid)
      overlaidBytes.set(value, new Uint8Array(this.bytes.buffer, this.bytes.byteOffset + offset, overlaid.length));
    for (const [key, at, type] of typeOf(value).Class.storageFields ?? []) {
      const field = fields[key];
      if (field instanceof FortranArray) {
        const bounds = field.layout.lower.map((low, d): Bound => [low, low + field.layout.extents[d] - 1]);
        fields[key] = this.array(offset + at, field, bounds);
      } else if (type) {
        const cell = this.scalar(offset + at, type);
        Object.defineProperty(value, key, { get: () => cell.value, set: (next) => (cell.value = next) });
      } else {
        this.object(offset + at, field as DerivedType);
      }
    }
    return value;
  }
}

/** The bytes of a shared scalar as an array of a class, or undefined where the value is no such scalar of its type. */
export function arrayOfCell(cell: unknown, Class: unknown): FortranArray | undefined {
  if (!(cell instanceof BytesRef)) return undefined;
  cell.array ??= cell.owner.array(cell.key, new (Class as new (shape: Bound[]) => FortranArray)([0]), [1]);
  return cell.array.type === cell.type ? cell.array : undefined;
}

/** @internal A copy of the bytes of an array, or of a scalar of a type. */
export function bytesOf(array: FortranArray): DataView;
/** @internal */
export function bytesOf<T>(value: T, type: ElementType<T>): DataView;
export function bytesOf(value: unknown, type?: ElementType<unknown>): DataView {
  const array = value as FortranArray;
  const bytes = new DataView(new ArrayBuffer(type ? type.bytes : array.size * array.type.bytes));
  if (type) type.encode(bytes, 0, value);
  else
    array.forEachIndex((index, position) => array.type.encode(bytes, position * array.type.bytes, array.load(index)));
  return bytes;
}

function padded(bytes: DataView, size: number): DataView {
  if (bytes.byteLength >= size) return bytes;
  const longer = new Uint8Array(size);
  longer.set(new Uint8Array(bytes.buffer));
  return new DataView(longer.buffer);
}

/** @internal `transfer` to a scalar. */
export function transfer<T>(bytes: DataView, type: ElementType<T>): T {
  return type.decode(padded(bytes, type.bytes), 0);
}

const scratch = new DataView(new ArrayBuffer(64));

/**
 * `transfer` to a scalar, from an array or from a scalar of the type `from`. A short value needs no new buffer.
 * @internal
 */
export function transferValue<T>(array: FortranArray, to: ElementType<T>): T;
/** @internal */
export function transferValue<S, T>(value: S, to: ElementType<T>, from: ElementType<S>): T;
export function transferValue(value: unknown, to: ElementType<unknown>, from?: ElementType<unknown>): unknown {
  const array = value as FortranArray;
  const size = from ? from.bytes : array.size * array.type.bytes;
  if (size < to.bytes || size > scratch.byteLength) return transfer(from ? bytesOf(value, from) : bytesOf(array), to);
  if (from) from.encode(scratch, 0, value);
  else if (array.layout.contiguous && isTyped(array.data))
    for (let at = 0, index = array.offset; at < size; at += array.type.bytes)
      array.type.encode(scratch, at, array.load(index++));
  else return transfer(bytesOf(array), to);
  return to.decode(scratch, 0);
}

/** @internal `transfer` to an array like `mold`, by default just long enough. */
export function transferArray<A extends FortranArray>(bytes: DataView, mold: A, size?: number): A {
  const { type } = mold;
  const result = mold.like([size ?? (type.bytes === 0 ? 0 : Math.ceil(bytes.byteLength / type.bytes))]);
  const source = padded(bytes, result.bytes);
  result.forEachIndex((index) => result.store(index, type.decode(source, index * type.bytes)));
  return result;
}

/**
 * The storage of an array from its first element on, as elements of the class of `mold`. Writes go through.
 * @internal
 */
export function reinterpreted<T, A extends FortranArray<T>>(array: FortranArray, mold: A & FortranArray<T>): A {
  const source = array.shaped("*");
  const { data, offset, type, width } = source;
  if (source.constructor === mold.constructor && (type.category === "derived" || type.name === mold.type.name)) {
    return source as A;
  }
  mold.name = array.name;
  if (isTyped(data) && data.BYTES_PER_ELEMENT * width === type.bytes) {
    const skipped = offset * type.bytes;
    const bytes = new DataView(data.buffer, data.byteOffset + skipped, data.byteLength - skipped);
    return new SharedBytes(bytes, sourceOf(data)).array<T, A>(0, mold);
  }
  if (mold.type.category === "derived" || mold.type.bytes === 0) {
    throw new FortranError(`'${array.name}' of type ${type.name} cannot be seen as ${mold.type.name}`);
  }
  // The source keeps no bytes, so each access goes through a copy of the elements that it touches.
  const cell = (index: number): Ref<T> => {
    const start = index * mold.type.bytes;
    const first = Math.floor(start / type.bytes);
    const touched = source.section([first + 1, Math.ceil((start + mold.type.bytes) / type.bytes)]);
    const at = start - first * type.bytes;
    return accessorRef(
      () => mold.type.decode(bytesOf(touched), at),
      (value) => {
        const bytes = bytesOf(touched);
        mold.type.encode(bytes, at, value);
        touched.assign(transferArray(bytes, touched));
      },
    );
  };
  const length = Math.floor(source.bytes / mold.type.bytes);
  const storage = mold.projection(
    data,
    length,
    (index) => cell(index).value,
    (index, value) => (cell(index).value = value),
  );
  return mold.view(0, Layout.vector(length), storage);
}
