// What a kernel checks unless `--no-checks` is given. A fault ends it, and TypeScript reports it at its Fortran line.
import type { KernelFault } from "../../../../runtime/src/kernels/faults.js";
import type { Expr } from "../../semantics/model/index.js";
import type { Location } from "../../source/source.js";
import { displayName } from "../emit/stand-ins.js";
import type { Compilation } from "./compilation.js";
import { type ArrayView, type Bounds, locationOf, sizeOf } from "./entities.js";
import { add, apply, int, knownInt, type Node } from "../../optimise/wasm/nodes.js";

/** Where a kernel leaves the numbers that go with a fault, as the runtime's `faultMessage` reads them. */
const FAULT_RECORD = 2 ** 14 - 256;

export interface Fault {
  kind: KernelFault;
  name: string;
  location: Location;
}

/** As in gfortran, these are faults without checks too. */
const ALWAYS_CHECKED: readonly KernelFault[] = ["allocate", "deallocate", "call"];

/** Ends the kernel if a condition holds. */
export function failIf(
  k: Compilation,
  condition: Node,
  kind: KernelFault,
  name: string,
  numbers: readonly Node[] = [],
): void {
  if (!k.ctx.plan.options.checks && !ALWAYS_CHECKED.includes(kind)) return;
  k.builder.when(condition, () => {
    [int(numbers.length), ...numbers].forEach((number, i) =>
      k.builder.store("i32.store", int(FAULT_RECORD + 4 * i), number),
    );
    const { location } = k;
    const known = k.escapes.findIndex(
      (other) => "location" in other && other.location === location && other.kind === kind && other.name === name,
    );
    k.builder.emit({ kind: "return", value: int(known >= 0 ? known + 1 : k.escapes.push({ kind, name, location })) });
  });
}

function isOutside(position: Node, { extent }: Bounds): Node {
  const [at, count] = [knownInt(position), knownInt(extent)];
  return at !== undefined && count !== undefined ? int(Number(at < 0 || at >= count)) : apply("ge_u", position, extent);
}

function anyOf(conditions: readonly Node[]): Node {
  const open = conditions.filter((condition) => knownInt(condition) !== 0);
  return open.length === 0 ? int(0) : open.reduce((any, own) => apply("or", any, own));
}

export function checkAllocated(k: Compilation, array: ArrayView, expr: Expr): void {
  const { allocated, slot, history, descriptor } = array;
  if (!k.ctx.plan.options.checks || !allocated) return;
  if (descriptor) failIf(k, apply("eqz", allocated), "absent", "", [descriptor]);
  else if (slot)
    failIf(
      k,
      apply("eqz", allocated),
      slot.variable.pointer ? "unassociated" : "unallocated",
      displayName(expr),
      history,
    );
  else k.inputs.requireAllocated(allocated);
}

/** An element, by its position counted from 0. `isUsed` is false for a corner of an empty section. */
export function checkPosition(
  k: Compilation,
  array: ArrayView,
  position: readonly Node[],
  expr: Expr,
  isUsed?: Node,
): void {
  const { dimensions, end, isOpenEnded } = array;
  const when = (condition: Node): Node =>
    isUsed && knownInt(condition) !== 0 ? apply("and", isUsed, condition) : condition;
  const outside = dimensions.map((own, d) =>
    isOpenEnded && d === dimensions.length - 1 ? apply("lt_s", position[d], int(0)) : isOutside(position[d], own),
  );
  const numbers = dimensions.flatMap(({ lower, extent }, d) => [
    add(position[d], lower),
    lower,
    isOpenEnded && d === dimensions.length - 1 ? int(-1) : extent,
  ]);
  failIf(k, when(anyOf(outside)), "subscript", displayName(expr), numbers);
  if (array.mayOverrun && end)
    failIf(k, when(apply("ge_u", locationOf(array, position), end)), "overrun", displayName(expr));
}

/** An operand that a loop over these bounds reads or assigns. */
export function checkCovers(k: Compilation, array: ArrayView, bounds: readonly Bounds[], expr: Expr): void {
  if (!k.ctx.plan.options.checks) return;
  checkAllocated(k, array, expr);
  const isUsed = apply("ne", sizeOf(bounds), int(0));
  const isShort = array.dimensions.map(({ extent }, d) => {
    const [own, wanted] = [knownInt(extent), knownInt(bounds[d].extent)];
    return extent === bounds[d].extent || (own !== undefined && wanted !== undefined && own >= wanted)
      ? int(0)
      : apply("lt_s", extent, bounds[d].extent);
  });
  const numbers = array.dimensions.flatMap(({ extent }, d) => [extent, bounds[d].extent]);
  if (knownInt(anyOf(isShort)) !== 0)
    failIf(k, apply("and", isUsed, anyOf(isShort)), "shape", displayName(expr), numbers);
  if (!array.mayOverrun || !array.end) return;
  const last = locationOf(
    array,
    bounds.map(({ extent }) => add(extent, int(-1))),
  );
  failIf(k, apply("and", isUsed, apply("ge_u", last, array.end)), "overrun", displayName(expr));
}

/** A divisor that is known not to be zero. */
export function divisor(k: Compilation, value: Node): Node {
  if (!k.ctx.plan.options.checks || (value.kind === "const" && Number(value.value) !== 0)) return value;
  const kept = k.builder.share(value);
  failIf(k, apply("eqz", kept), "division", "");
  return kept;
}
