import { FortranArray, type Shape } from "./fortran-array.js";
import { listOf, type Values } from "./incoming.js";

/** An array whose class alone says what its elements are. */
export abstract class PlainArray<T> extends FortranArray<T> {
  /** A rank-1 array of these values. */
  static from<T, A extends FortranArray<T>>(this: new (shape: Shape) => A & FortranArray<T>, given: Values<T>): A {
    const values = listOf(given);
    const array = new this([values.length]);
    for (let i = 0; i < values.length; i++) array.store(i, values[i]);
    return array;
  }

  /** Marks it as of another kind with the same values, such as `LOGICAL8` or `REAL128`. */
  ofType(type: this["type"]): this {
    this.type = type;
    return this;
  }
}
