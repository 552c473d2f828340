// The pointers that belong to a kernel. Each can be aimed at whatever has an address in its memory.
import { isVariable } from "../../analysis/kinds.js";
import type { Expr, PointerAssignment } from "../../semantics/model/index.js";
import { isNull } from "../expressions/objects.js";
import { boundsOf } from "./allocation.js";
import { countOf } from "./arithmetic.js";
import { checkCovers } from "./checks.js";
import type { Compilation } from "./compilation.js";
import { heldOf, slotOf } from "./designators.js";
import { type Contents, denseDimensions, type Slot, unsuited, writerOf } from "./entities.js";
import { tagOf } from "./memory/dynamic-types.js";
import { hasDetail } from "./memory/slots.js";
import { valueIn } from "./memory/targets.js";
import { procedureCellOf, procedureValueOf } from "./procedure-values.js";
import { apply, int, type Node } from "../../optimise/wasm/nodes.js";

/** What a pointer to it holds. Whatever comes from outside then counts as assigned. */
function contentsFor(k: Compilation, target: Expr, wantsDetail: boolean): Omit<Contents, "history"> {
  if (!isVariable(target)) unsuited();
  const held = heldOf(k, target, true);
  const value = held.kind === "slot" ? valueIn(k, held, held.read()) : held;
  if (value.kind === "array") {
    (writerOf(value) ?? unsuited())();
    if (value.allocated && held.kind !== "slot") k.inputs.assumeEqual(value.allocated, int(1));
    if (held.kind !== "slot") checkCovers(k, value, value.dimensions, target);
    return { address: value.origin, dimensions: value.dimensions };
  }
  const detail = !wantsDetail ? undefined : value.kind === "cell" ? value.get()[1] : tagOf(k, target.type, value);
  return { address: (value.locate ?? unsuited)(), detail, dimensions: [] };
}

export function aim(k: Compilation, pointer: Slot, target: Expr): void {
  pointer.write(isNull(target) ? { address: int(0) } : contentsFor(k, target, hasDetail(pointer.variable)));
}

export function compilePointerAssignment(k: Compilation, { pointer, bounds, target }: PointerAssignment): void {
  if (pointer.type.category === "procedure") return procedureCellOf(k, pointer).set([procedureValueOf(k, target)]);
  if (!bounds) return aim(k, slotOf(k, pointer), target);
  const { address, dimensions } = contentsFor(k, target, false);
  if (!bounds[0].upper) {
    const lower = bounds.map((own) => countOf(k, own.lower ?? unsuited()));
    return slotOf(k, pointer).write({ address, dimensions: dimensions.map((own, d) => ({ ...own, lower: lower[d] })) });
  }
  // Only TypeScript checks that the target is large enough.
  if (dimensions.length > 1 || k.ctx.plan.options.checks) unsuited();
  const remapped = denseDimensions(k.builder, boundsOf(k, bounds), 1).map((own) => ({
    ...own,
    stride: apply("mul", own.stride, dimensions[0].stride),
  }));
  slotOf(k, pointer).write({ address, dimensions: remapped });
}

export function compileNullify(k: Compilation, pointer: Expr): void {
  if (pointer.type.category === "procedure") procedureCellOf(k, pointer).set([int(0)]);
  else slotOf(k, pointer).write({ address: int(0) });
}

export function isAssociated(k: Compilation, pointer: Expr, target: Expr | undefined): Node {
  const isProcedure = pointer.type.category === "procedure";
  const own = k.builder.keep(isProcedure ? procedureValueOf(k, pointer) : slotOf(k, pointer).read().address);
  const isAimed = apply("ne", own, int(0));
  if (!target) return isAimed;
  if (pointer.rank > 0 || pointer.type.category === "character") unsuited();
  const other = isProcedure ? procedureValueOf(k, target) : contentsFor(k, target, false).address;
  return apply("and", isAimed, apply("eq", own, other));
}
