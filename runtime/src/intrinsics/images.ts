// The types of iso_fortran_env for coarrays. With one image, only their counts mean anything.
import { DerivedType } from "../objects/derived-type.js";

abstract class Counter extends DerivedType {
  static override readonly storageBytes: number = 8;
  count = 0;

  override copyFrom(source: Counter): this {
    this.count = source.count;
    return this;
  }
}

/** @internal `count` is the posts that have not been waited for. */
export class EventType extends Counter {}

/** @internal `count` is 1 while the lock is held. */
export class LockType extends Counter {}

/** @internal */
export class TeamType extends DerivedType {
  static override readonly storageBytes: number = 8;
}
