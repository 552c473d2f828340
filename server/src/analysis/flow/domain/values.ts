// What a place may hold.
import type { Span } from "../../../source/source.js";
import type { Expr, Scope, Statement, Variable } from "../../../semantics/model/index.js";
import type { Fact } from "./facts.js";
import { type Aspect, type Quantity, minus, sameNumber, tick, unknownNumber, ZERO } from "./quantities.js";
import type { Place } from "./places.js";

/** A statement, in this procedure or in another. */
export interface Site {
  scope: Scope;
  /** For a construct, the line that opens it or its clause. */
  span: Span;
  /** Absent at the end of a procedure or a block. */
  statement?: Statement;
}

export interface Bound {
  lower: Quantity;
  /** Absent in the last dimension of an assumed-size array. */
  upper?: Quantity;
}

export function extentOf({ lower, upper }: Bound): Quantity | undefined {
  const extent = upper && minus(upper, lower).plus(1);
  return extent?.terms.length === 0 && extent.constant < 0 ? ZERO : extent;
}

export const sameBound = (a: Bound, b: Bound): boolean =>
  sameNumber(a.lower, b.lower) && (a.upper && b.upper ? sameNumber(a.upper, b.upper) : a.upper === b.upper);

export const sameBounds = (a: Bound[] | undefined, b: Bound[] | undefined): boolean =>
  a === b || (a?.length === b?.length && a!.every((bound, i) => sameBound(bound, b![i])));

interface Status {
  /** The statement that made it so. */
  site?: Site;
  /** The call through which that statement was reached. */
  call?: Site;
  /** Only a test of `allocated` or `associated` showed it, in a value that was the caller's or was not known. */
  tested?: "entry" | "unknown";
}

export interface Allocated extends Status {
  kind: "allocated";
  bounds?: Bound[];
  /** The `allocate` of this procedure that set it up, and when. */
  explicit?: { site: Site; time: number };
}

/** Also a pointer that is disassociated. */
export interface Unallocated extends Status {
  kind: "unallocated";
  cause: "initial" | "intent-out" | "released" | "moved" | "nullified" | "left-out" | "tested";
}

export interface Associated extends Status {
  kind: "associated";
  target: Place;
  /** It is all of the target, with the same subscripts. */
  whole: boolean;
  /** It is the copy of a pointer that may be disassociated. */
  unsure?: boolean;
  bounds?: Bound[];
}

export interface Undefined extends Status {
  kind: "undefined";
  /** The pointer that started out so, of which this may be a copy. */
  declared?: Variable;
}

export interface Dangling extends Status {
  kind: "dangling";
  cause: "released" | "out-of-scope";
  aimed?: Site;
}

/** After an `allocate` whose status is not 0. */
export interface Failed extends Status {
  kind: "failed";
  /** It held nothing before, and no other object can have been the cause. */
  empty: boolean;
}

export type StatusValue = Allocated | Unallocated | Associated | Undefined | Dangling | Failed;

/** The elements of an array that have no value: all of them, or a range of one dimension. */
export interface Unset {
  kind: "unset";
  /** The `allocate`, and its object. */
  site: Site;
  object: Expr;
  gap?: { dimension: number; from: Quantity; to: Quantity };
  /** The array has taken the place of the one that it was copied from, so the gap is meant to have elements. */
  replaced?: boolean;
}

/** The `allocate` statements whose status a variable holds unread; `surely` where it is so on every path. */
export interface Unread {
  kind: "unread";
  statuses: { site: Site; holder: string; surely: boolean }[];
}

export type Value =
  /** `entry` is whatever the caller left. `new` is the contents of an object that has just come to be. */
  | { kind: "entry" | "unknown" | "new" }
  | StatusValue
  | { kind: "number"; number: Quantity }
  | { kind: "truth"; fact: Fact }
  | Unset
  | Unread;

/** One of the values that a place may hold. */
export interface Case {
  readonly value: Value;
  /** All of these hold on every path that gives this value. */
  readonly guard: readonly Fact[];
  /** When it met the other cases. A later branch may have ruled it out in a way that we cannot see. */
  readonly since: number;
  /** No path that gives this value is plainly feasible. */
  readonly vague: boolean;
}

export const UNKNOWN: Value = { kind: "unknown" };
export const ENTRY: Value = { kind: "entry" };
export const NEW: Value = { kind: "new" };

const NO_FACTS: readonly Fact[] = [];

export const always = (value: Value): Case => ({ value, guard: NO_FACTS, since: 0, vague: false });

/** It has no cases where the place does not exist. */
export class Cell {
  readonly time = tick();
  /** On an `elements` note. */
  elements?: Place[];
  /** The targets of the pointers that have this cell and do not name one. */
  targets?: Map<Place, Place>;
  private unknowns?: Map<Place, Quantity[]>;

  constructor(readonly cases: readonly Case[]) {}

  static of(value: Value): Cell {
    return new Cell([always(value)]);
  }

  /** Its value, if it has just one. */
  get only(): Value | undefined {
    return this.cases.length === 1 ? this.cases[0].value : undefined;
  }

  /** Names something that is not known of a place, for as long as the place has this cell. */
  unknown(place: Place, aspect: Aspect, dimension = 0): Quantity {
    let list = (this.unknowns ??= new Map<Place, Quantity[]>()).get(place);
    if (!list) this.unknowns.set(place, (list = []));
    const index = 2 * dimension + (aspect === "value" || aspect === "status" ? 0 : aspect === "lower" ? 1 : 2);
    const fromCaller = this.only === ENTRY;
    return (list[index] ??= unknownNumber({
      age: Math.max(place.age, fromCaller ? 0 : this.time),
      origin: fromCaller ? { place, aspect, dimension } : undefined,
      isExtent: aspect === "extent",
    }));
  }
}

export const NOTHING = new Cell([]);

export const isStatus = (value: Value): value is StatusValue =>
  value.kind === "allocated" ||
  value.kind === "unallocated" ||
  value.kind === "associated" ||
  value.kind === "undefined" ||
  value.kind === "dangling" ||
  value.kind === "failed";

/** Whether it is allocated or associated, where that is known. */
export function isLive(value: Value): boolean | undefined {
  if (value.kind === "allocated" || (value.kind === "associated" && !value.unsure)) return true;
  return value.kind === "unallocated" || (value.kind === "failed" && value.empty) ? false : undefined;
}

/** It is still what the caller left. */
export const isOriginal = (value: Value): boolean => value === ENTRY || (isStatus(value) && value.tested === "entry");
