import { FortranArray } from "../../arrays/fortran-array.js";
import type { ElementType } from "../../values/element-type.js";
import type { Ref } from "../../values/ref.js";
import type { DefinedTransfer } from "../items.js";

/** Lists the components of a value of derived type. As a method's type, it admits a function of any class. */
type Components = { list(element: object): readonly NamelistMember[] }["list"];

/**
 * A variable of a namelist, or a component of one: its name, itself, and what more it takes to know its type.
 * @internal
 */
export type NamelistMember =
  | readonly [name: string, array: FortranArray]
  | readonly [name: string, scalar: Ref<unknown>, type: ElementType<unknown>]
  | readonly [name: string, derived: object, components: Components]
  | readonly [name: string, derived: object, transfer: { defined: DefinedTransfer }];

/** @internal */
export interface Namelist {
  name: string;
  members: readonly NamelistMember[];
}

/** One value that a namelist transfers. */
export type Slot = { variable: Ref<unknown>; type: ElementType<unknown> } | { defined: DefinedTransfer };

/** The components of a scalar member; undefined unless it is of a derived type without defined input and output. */
export function componentsOf([, value, detail]: NamelistMember): readonly NamelistMember[] | undefined {
  return typeof detail === "function" ? detail(value) : undefined;
}

/** The array that a member is, unless a user's procedure transfers it whole. */
export function arrayOf([, value, detail]: NamelistMember): FortranArray | undefined {
  return value instanceof FortranArray && !(detail && "defined" in detail) ? value : undefined;
}

/** One element of a member that is an array, as a scalar member. */
export function elementOf([name, , detail]: NamelistMember, array: FortranArray, subscripts: number[]): NamelistMember {
  const element = array.ref(...subscripts);
  const label = `${name}(${subscripts.join(",")})`;
  return typeof detail === "function" ? [label, element.value as object, detail] : [label, element, array.type];
}

/** The slot of a scalar member that has no components. */
export function slotOf([, value, detail]: NamelistMember): Slot {
  return detail && "defined" in detail
    ? detail
    : { variable: value as Ref<unknown>, type: detail as ElementType<unknown> };
}

/** The first, last and step of the subscripts along one dimension. */
export type Range = readonly [first: number, last: number, step: number];

export function wholeRanges(array: FortranArray): Range[] {
  return array.shape.map((_, d) => [array.lbound(d + 1), array.ubound(d + 1), 1]);
}

/** Every combination of subscripts, in column-major order. */
export function* subscriptsIn(ranges: readonly Range[]): Generator<number[]> {
  if (ranges.length === 0) return yield [];
  const [first, last, step] = ranges[ranges.length - 1];
  for (let i = first; step > 0 ? i <= last : i >= last; i += step) {
    for (const inner of subscriptsIn(ranges.slice(0, -1))) yield [...inner, i];
  }
}
