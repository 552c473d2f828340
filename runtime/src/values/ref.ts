import { FortranError } from "../errors.js";
import { historyOfScalar } from "../memory/history.js";

/** A scalar that a procedure can assign for its caller. */
export interface Ref<T> {
  value: T;
}

// Two classes, so that the engine can store numbers unboxed.
class NumberCell {
  declare value: number;
  constructor(value: number) {
    this.value = value;
  }
}

class Cell<T> {
  declare value: T;
  constructor(value: T) {
    this.value = value;
  }
}

/** A new variable that can be passed by reference. */
export function ref<T>(value: T): Ref<T> {
  return (typeof value === "number" ? new NumberCell(value) : new Cell(value)) as Ref<T>;
}

/** A `Ref` to a part of something else. Two with the same holder and key are the same target. */
export abstract class PartRef<T> implements Ref<T> {
  abstract readonly holder: object;
  abstract readonly key: PropertyKey;
  abstract get value(): T;
  abstract set value(value: T);
}

class FieldRef<O extends object, K extends keyof O> extends PartRef<O[K]> {
  constructor(
    readonly holder: O,
    readonly key: K,
  ) {
    super();
  }

  get value(): O[K] {
    return this.holder[this.key];
  }

  set value(value: O[K]) {
    this.holder[this.key] = value;
  }
}

/** @internal A component of an object, by reference. */
export function fieldRef<O extends object, K extends keyof O>(holder: O, key: K): Ref<O[K]> {
  return new FieldRef(holder, key);
}

/** @internal A `Ref` that reads and writes through two functions. */
export function accessorRef<T>(read: () => T, write: (value: T) => void): Ref<T> {
  return {
    get value(): T {
      return read();
    },
    set value(value: T) {
      write(value);
    },
  };
}

/** @internal The value of an allocatable scalar or the target of a pointer, which must exist. */
export function defined<T>(value: T | null | undefined, name: string): T {
  if (value === null)
    throw new FortranError(`'${name}' is used, but is not allocated or associated${historyOfScalar(name, "released")}`);
  if (value === undefined) throw new FortranError(`'${name}' is used, but is not present`);
  return value;
}

/** @internal An optional argument, which must be present. */
export function given<T>(argument: T | undefined, name: string): T {
  if (argument === undefined) throw new FortranError(`'${name}' is used, but is not present`);
  return argument;
}
