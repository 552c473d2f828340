// Values that come from a caller are tested before an array changes, so that a failure leaves the array as it was.
import { FortranError } from "../errors.js";
import { unobserved } from "../memory/block.js";
import { Complex } from "../values/complex.js";
import type { FortranArray } from "./fortran-array.js";
import { Layout } from "./layout.js";

/** A list of values, or the elements of another array in column-major order. */
export type Values<T> = ArrayLike<T> | FortranArray<T>;

export function listOf<T>(values: Values<T>): ArrayLike<T> {
  if (Array.isArray(values)) return values as T[];
  // This comes before `length`, which for an array of strings is the length of each.
  if (typeof values === "object" && values !== null && "layout" in values) return values.toArray();
  if (Number.isInteger(values?.length)) return values;
  throw new FortranError("the values must be given as a list or as an array");
}

function isOfElementType({ type }: FortranArray, value: unknown): boolean {
  switch (type.category) {
    case "real":
      return typeof value === "number";
    case "integer":
      return typeof value === (type.kind < 8 ? "number" : "bigint");
    case "logical":
      return true;
    case "character":
      return typeof value === "string";
    case "complex":
      return value instanceof Complex;
    default:
      return "Class" in type && value instanceof (type.Class as new () => unknown);
  }
}

/** Throws what storing the value in the array would throw. */
export function checkValue<T>(array: FortranArray<T>, value: T): void {
  if (isOfElementType(array, value)) return;
  unobserved(() => array.view(0, Layout.vector(1), array.newStorage(1)).store(0, value));
}

export function checkValues<T>(array: FortranArray<T>, values: ArrayLike<T>, count = values.length): void {
  for (let i = 0; i < count; i++) checkValue(array, values[i]);
}

/** The same for the elements of another array, which all have one type. */
export function checkElements<T>(array: FortranArray<T>, source: FortranArray<T>): void {
  if (array.constructor !== source.constructor && source.size > 0) checkValue(array, source.load(source.offset));
}
