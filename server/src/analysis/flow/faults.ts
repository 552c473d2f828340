// What the analysis finds. The rules put it into words.
import type { Assignment, Expr, Statement, Variable } from "../../semantics/model/index.js";
import type { Quantity, LoopRange } from "./domain/quantities.js";
import type { Place } from "./domain/places.js";
import type { Bound, Site, StatusValue, Unset } from "./domain/values.js";

/** What a statement does with an allocatable or a pointer; `inquire` is `associated` or the right side of `=>`. */
export type Access = "allocate" | "deallocate" | "use" | "inquire";

export interface StatusFault {
  kind: "double-allocate" | "deallocate-unallocated" | "use-unallocated" | "dangling-use" | "undefined-pointer";
  site: Site;
  access: Access;
  /** As written at `site`. */
  object: Expr;
  /** The variable or component, as the procedure that knows its status has it. */
  entity: Variable;
  value: StatusValue;
  /** On every path, and not just on some. */
  certain: boolean;
  /** The call that brings this status, where `site` lies in another procedure. */
  call?: Site;
}

export interface Leak {
  kind: "pointer-leak";
  site: Site;
  loss: "aimed" | "nullified" | "allocated" | "parent" | "exit";
  pointer: Place;
  /** A designator for the pointer before `site`, where there is one. */
  name?: string;
  birth: Site;
  certain: boolean;
}

/** A pointer outlives the local variable that `site` aims it at. */
export interface Escape {
  kind: "escaping-pointer";
  site: Site;
  pointer: Place;
  local: Variable;
  exit: Site;
}

export interface UncheckedStat {
  kind: "unchecked-stat";
  site: Site;
  overwritten?: Site;
}

export interface ShapeMismatch {
  kind: "shape-mismatch";
  site: Site;
  sides: [Expr, Expr];
  /** Counted from 0. */
  dimension: number;
  extents: [Quantity, Quantity];
  origins: { array: Expr; site: Site }[];
  assignment?: Assignment;
}

export interface UnsetRead {
  kind: "uninitialised-growth";
  site: Site;
  array: Expr;
  unset: Unset;
}

export interface OutOfBounds {
  kind: "out-of-bounds";
  site: Site;
  array: Expr;
  subscript: Expr;
  dimension: number;
  side: "lower" | "upper";
  value: Quantity;
  bound: Bound;
  /** The loop that takes the subscript there. */
  loop?: LoopRange["loop"];
  origin?: Site;
}

export interface MissingDeallocate {
  kind: "missing-deallocate";
  site: Site;
  name: string;
  entity: Variable;
  exit: Site;
  /** It is allocated whenever that exit is reached. */
  certain: boolean;
}

export interface DeallocateOrder {
  kind: "deallocate-order";
  site: Site;
  object: Expr;
  allocated: Site;
  newer: { name: string; site: Site };
  /** When each local array that was still there had been allocated. */
  times: Map<Variable, number>;
}

export type Fault =
  | StatusFault
  | Leak
  | Escape
  | UncheckedStat
  | ShapeMismatch
  | UnsetRead
  | OutOfBounds
  | MissingDeallocate
  | DeallocateOrder;

export type FaultOf<K extends Fault["kind"]> = Fault & { kind: K };

export type StatementOf<K extends Statement["kind"]> = Statement & { kind: K };
