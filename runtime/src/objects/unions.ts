// DEC's structures that have a union. The components of such a value are views of one run of bytes.
import { SharedBytes } from "../arrays/shared-bytes.js";
import { type DerivedType, encodeFields, overlaidBytes, typeOf } from "./derived-type.js";

/**
 * Moves the components of a new value into bytes that they share. Only those that are named keep their values.
 * @internal
 */
export function overlay(value: DerivedType, kept: readonly string[]): void {
  const bytes = new DataView(new ArrayBuffer(typeOf(value).bytes));
  encodeFields(bytes, 0, value, kept);
  overlaidBytes.set(value, new Uint8Array(bytes.buffer));
  new SharedBytes(bytes).object(0, value);
}

/** @internal Assignment copies the bytes, since a component may not hold a valid value of its own type. */
export function copyOverlaid<T extends DerivedType>(target: T, source: DerivedType): T {
  overlaidBytes.get(target)?.set(overlaidBytes.get(source) ?? []);
  return target;
}
