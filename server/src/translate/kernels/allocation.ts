import { alreadyAllocated, cannotDeallocate } from "../../../../runtime/src/errors.js";
import { isObject } from "../../analysis/kinds.js";
import type { Resize } from "../../analysis/resize/index.js";
import { sameType } from "../../semantics/index.js";
import type { Allocate, Deallocate, Expr } from "../../semantics/model/index.js";
import { mentionsStorage } from "../../analysis/dependence/assignments.js";
import { hasEffects } from "../expressions/operators.js";
import { displayName, INTEGER } from "../emit/stand-ins.js";
import { isPolymorphic, wholeOf } from "../plan/facts.js";
import { convert, countOf, scalarOf } from "./arithmetic.js";
import { fillArray } from "./array-expressions.js";
import { failIf } from "./checks.js";
import { type Compilation, EXIT } from "./compilation.js";
import { arrayOf, cellOf, entityOf, heldOf, operandOf, slotOf } from "./designators.js";
import {
  type Allocation,
  allocationOf,
  type ArrayView,
  type Bounds,
  type Held,
  type Slot,
  unsuited,
} from "./entities.js";
import { tagOf } from "./memory/dynamic-types.js";
import { hasDetail, newSlot } from "./memory/slots.js";
import { allocateScalar, arrayOfSlot, assignDeferredText, move, release } from "./memory/targets.js";
import { assignScalarSlot } from "./structures.js";
import { copiedText } from "./text.js";
import { add, apply, atLeastZero, cast, int, type Node, subtract } from "../../optimise/wasm/nodes.js";

/** A bound that needs more than 32 bits ends the kernel, as its array would. */
function limitOf(k: Compilation, limit: Expr): Node {
  const [value] = scalarOf(k, limit);
  if (value.type !== "i64") return convert(k, [value], limit.type, INTEGER)[0];
  const wide = k.builder.keep(value);
  const narrow = cast("i32.wrap_i64", wide);
  k.builder.when(apply("ne", cast("i64.extend_i32_s", narrow), wide), () =>
    k.builder.emit({ kind: "return", value: int(EXIT.outOfMemory) }),
  );
  return narrow;
}

export function boundsOf(k: Compilation, dimensions: readonly { lower?: Expr; upper?: Expr }[]): Bounds[] {
  const { builder } = k;
  return dimensions.map(({ lower, upper }) => {
    const first = lower ? builder.keep(limitOf(k, lower)) : int(1);
    return {
      lower: first,
      extent: upper ? builder.keep(atLeastZero(builder.keep(add(subtract(limitOf(k, upper), first), int(1))))) : int(0),
    };
  });
}

/** Acts on each object, as far as the first fault that `stat=` reports. Without one, a fault ends the kernel. */
function withStatus(
  k: Compilation,
  statement: Allocate | Deallocate,
  objects: readonly Expr[],
  act: (held: Held, index: number, otherwise?: () => void) => void,
): void {
  const { builder } = k;
  const { kind, stat, errmsg } = statement;
  const failure = kind === "allocate" ? alreadyAllocated("") : cannotDeallocate("", "");
  const report = (code: number): void => stat && cellOf(k, stat).set(convert(k, [int(code)], INTEGER, stat.type));
  builder.block((end) => {
    const fail = (): void => {
      report(failure.stat);
      builder.branch(end);
    };
    objects.forEach((object, index) => {
      const held = heldOf(k, object, true);
      // An array from outside may be one that is too large, which `stat=` must then report.
      if (stat && (errmsg || held.kind !== "slot")) unsuited();
      if (held.kind === "slot" && (kind === "deallocate" || held.variable.allocatable)) {
        const { address, history } = held.read();
        const isWrong = kind === "allocate" ? address : apply("eqz", address);
        if (stat) builder.when(isWrong, fail);
        else failIf(k, isWrong, kind, displayName(object), history);
      }
      act(held, index, stat && fail);
    });
    report(0);
  });
}

function allocationIn(k: Compilation, held: Held): [ArrayView, Allocation] {
  const array = held.kind === "slot" ? arrayOfSlot(k, held) : held.kind === "array" ? held : unsuited();
  return [array, allocationOf(array) ?? unsuited()];
}

function allocateText(k: Compilation, slot: Slot, { typeSpec, source, mold }: Allocate): void {
  if (source) return assignDeferredText(k, slot, scalarOf(k, source));
  const declared = typeSpec?.category === "character" ? typeSpec.length : undefined;
  const length = mold ? scalarOf(k, mold)[1] : countOf(k, typeof declared === "object" ? declared : unsuited());
  assignDeferredText(k, slot, copiedText(k, [int(0), int(0)], atLeastZero(k.builder.keep(length))).get());
}

function allocateOne(k: Compilation, slot: Slot, statement: Allocate, otherwise?: () => void): void {
  const { typeSpec, source, mold } = statement;
  const { type, pointer } = slot.variable;
  // The old target of a pointer stays as it is.
  const fresh = pointer ? newSlot(k, slot.variable) : slot;
  const model = source ?? mold;
  if (type.category === "character" && hasDetail(slot.variable)) allocateText(k, fresh, statement);
  else {
    const value = model && (source || isPolymorphic(model.type)) ? entityOf(k, model, true) : undefined;
    const declared = isPolymorphic(type) ? (typeSpec ?? model?.type ?? { ...type, polymorphic: false }) : type;
    const tag = isPolymorphic(type) ? k.builder.keep(tagOf(k, declared, value)) : undefined;
    allocateScalar(k, fresh, declared, tag, otherwise);
    if (source && !isObject(type) && !sameType(source.type, type)) unsuited();
    if (source && value) assignScalarSlot(k, fresh, value, source.type);
  }
  if (pointer) slot.write(fresh.read());
}

export function compileAllocate(k: Compilation, statement: Allocate): void {
  const { allocations, source, mold } = statement;
  const model = source ?? mold;
  const objects = allocations.map(({ object }) => object);
  if (model && objects.length > 1 && hasEffects(k.ctx, model)) unsuited();
  withStatus(k, statement, objects, (held, index, otherwise) => {
    const { object, bounds } = allocations[index];
    if (object.rank === 0) return allocateOne(k, held.kind === "slot" ? held : unsuited(), statement, otherwise);
    const [array, allocation] = allocationIn(k, held);
    if (bounds.length === 0 && !(model && wholeOf(model))) unsuited();
    if (
      source &&
      ((array.slot?.variable.pointer && mentionsStorage(k.ctx.plan.storageFacts, object, source)) ||
        !sameType(source.type, object.type))
    )
      unsuited();
    const shape = bounds.length > 0 ? boundsOf(k, bounds) : operandOf(k, model as Expr).dimensions;
    allocation.allocate(shape, { isAssigned: source !== undefined, otherwise });
    if (source) fillArray(k, array, source);
  });
}

export function compileDeallocate(k: Compilation, statement: Deallocate): void {
  withStatus(k, statement, statement.objects, (held) => {
    if (held.kind !== "slot") return (allocationIn(k, held)[1].deallocate ?? unsuited)();
    // Only TypeScript can tell that a pointer dangles, or that its target does not come from `allocate`.
    if (held.variable.pointer && (k.ctx.plan.options.checks || k.ctx.plan.options.trace || statement.stat)) unsuited();
    k.freesTargets ||= Boolean(held.variable.pointer);
    release(k, held);
  });
}

export function compileMoveAlloc(k: Compilation, args: ReadonlyMap<string, Expr>): void {
  const [from, to] = ["from", "to"].map((keyword) => (args.size === 2 && args.get(keyword)) || unsuited());
  const gainsTag = isPolymorphic(to.type) && !isPolymorphic(from.type);
  move(k, slotOf(k, from), slotOf(k, to), gainsTag ? tagOf(k, from.type) : undefined);
}

/** A hand-written resize, which the TypeScript has as one `reallocate` too. */
export function compileResize(k: Compilation, { array, extents, keepsLower, fill }: Resize): void {
  const allocation = allocationOf(arrayOf(k, array)) ?? unsuited();
  const limits = extents
    .flatMap(({ lower, upper }) => (keepsLower ? [upper] : [lower, upper]))
    .map((limit) => (limit ? k.builder.keep(countOf(k, limit)) : int(1)));
  const value = fill && scalarOf(k, fill).map((part) => k.builder.keep(part));
  allocation.resize(limits, keepsLower, value && { type: fill.type, value });
}
