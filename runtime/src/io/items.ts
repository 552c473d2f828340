import { FortranArray } from "../arrays/fortran-array.js";
import type { Integer32Array } from "../arrays/integer-arrays.js";
import { FortranError } from "../errors.js";
import { Complex, Complex32 } from "../values/complex.js";
import * as types from "../values/element-type.js";
import type { ElementType } from "../values/element-type.js";
import type { Ref } from "../values/ref.js";

/** @internal A user's procedure for the input or output of a derived type, bound to its value. */
export type DefinedTransfer = (
  unit: number,
  iotype: string,
  vList: Integer32Array,
  iostat: Ref<number>,
  iomsg: Ref<string>,
) => void;

/** A value whose Fortran type its JavaScript type does not tell. */
export class TypedItem {
  constructor(
    readonly type: ElementType<unknown>,
    readonly value: unknown,
  ) {}
}

export class DefinedItem {
  constructor(readonly procedure: DefinedTransfer) {}
}

/** @internal An item of an output list. A `number` is a default integer, and a function is an implied do. */
export type OutputItem =
  | string
  | boolean
  | number
  | bigint
  | Complex
  | FortranArray
  | TypedItem
  | DefinedItem
  | ((put: (...items: OutputItem[]) => void) => void);

/** A default real in an output list. */
export function real32(x: number): TypedItem {
  return new TypedItem(types.REAL32, Math.fround(x));
}

/** @internal A `real(real64)` in an output list. */
export function real64(x: number): TypedItem {
  return new TypedItem(types.REAL64, x);
}

/** @internal A value of any intrinsic type and kind in an output list. */
export function typed<T>(type: ElementType<T>, value: T): TypedItem {
  return new TypedItem(type, value);
}

/** @internal An item that a user's procedure writes. */
export function definedOutput(procedure: DefinedTransfer): DefinedItem {
  return new DefinedItem(procedure);
}

/** The type of a default string of any length: the value tells the length. */
export const TEXT: ElementType<string> = types.characterType(0);

/** Takes the items of an output list one by one. */
export interface ItemSink {
  put(type: ElementType<unknown>, value: unknown): void;
  putArray(array: FortranArray): void;
  putDefined(procedure: DefinedTransfer): void;
}

/** A sum that the translation took to be safe may have left its range: it shows as the hardware would have wrapped it. */
export function putItems(sink: ItemSink, items: readonly OutputItem[]): void {
  for (const item of items) {
    if (typeof item === "string") sink.put(TEXT, item);
    else if (typeof item === "number") sink.put(types.INT32, Number.isInteger(item) ? item | 0 : item);
    else if (item instanceof TypedItem) sink.put(item.type, item.value);
    else if (item instanceof FortranArray) sink.putArray(item);
    else if (typeof item === "boolean") sink.put(types.LOGICAL32, item);
    else if (typeof item === "bigint") sink.put(types.INT64, BigInt.asIntN(64, item));
    else if (typeof item === "function") item((...more) => putItems(sink, more));
    else if (item instanceof Complex) sink.put(item instanceof Complex32 ? types.COMPLEX32 : types.COMPLEX64, item);
    else if (item instanceof DefinedItem) sink.putDefined(item.procedure);
    else throw new FortranError("an item of an output list has no value: it is not allocated, associated or present");
  }
}

/** The type of the parts of a complex type. */
export function partType({ kind }: ElementType<unknown>): ElementType<number> {
  return kind === 4 ? types.REAL32 : kind === 8 ? types.REAL64 : kind === 10 ? types.REAL80 : types.REAL128;
}

export function complexOfKind(kind: number, re: number, im: number): Complex {
  return kind === 4 ? new Complex32(re, im) : new Complex(re, im);
}

/** The type that gives a value's bytes: for a string, one of its length. */
export function storedType(type: ElementType<unknown>, value: unknown): ElementType<unknown> {
  return typeof value === "string" ? types.characterType(value.length, type.kind) : type;
}

/** The bytes of a value, lowest address first. */
export function bytesOfValue(type: ElementType<unknown>, value: unknown): Uint8Array {
  const stored = storedType(type, value);
  const bytes = new Uint8Array(stored.bytes);
  stored.encode(new DataView(bytes.buffer), 0, value);
  return bytes;
}

export function valueOfBytes<T>(type: ElementType<T>, bytes: Uint8Array): T {
  return type.decode(new DataView(bytes.buffer, bytes.byteOffset, bytes.length), 0);
}

/** @internal `inquire(iolength=)`: the bytes that the items take in an unformatted record. */
export function ioLength(...items: OutputItem[]): number {
  let bytes = 0;
  const counter: ItemSink = {
    put: (type, value) => (bytes += storedType(type, value).bytes),
    putArray: (array) => (bytes += array.bytes),
    putDefined() {
      throw new FortranError("the length of an item with defined output is not known");
    },
  };
  putItems(counter, items);
  return bytes;
}
