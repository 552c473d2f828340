// A call is compiled by compiling the procedure's statements in its place.
import { isDesignator, isObject, isVariable } from "../../analysis/kinds.js";
import { integerOf, sameType } from "../../semantics/index.js";
import type { CallStatement, Expr, Invocation, ProcedureSymbol, Variable } from "../../semantics/model/index.js";
import { dependenceOf, mentionsStorage } from "../../analysis/dependence/assignments.js";
import { isNull } from "../expressions/objects.js";
import { hasDefaults, hasVectorSubscript, isDeferred, isPolymorphic, wholeOf } from "../plan/facts.js";
import { reference } from "../plan/holders.js";
import { boundsOf } from "./allocation.js";
import { countOf, scalarOf } from "./arithmetic.js";
import { copiedArray, elementwise, forEachPosition, freshArray } from "./array-expressions.js";
import { checkAllocated } from "./checks.js";
import type { Compilation } from "./compilation.js";
import { heldOf, reached, slotOf, subscripted } from "./designators.js";
import { boundTargetOf, inlinedCall, type PassedObject } from "./dispatch.js";
import {
  allocationOf,
  type ArrayView,
  denseDimensions,
  type Entity,
  type Held,
  isText,
  localCell,
  type Slot,
  unsuited,
  valueCell,
  withoutAllocation,
} from "./entities.js";
import { declareLocals, inDeclaredOrder, newVariable } from "./locals.js";
import { byDynamicType, tagged, tagOf } from "./memory/dynamic-types.js";
import { hasDetail, newSlot } from "./memory/slots.js";
import { arrayOfSlot, release } from "./memory/targets.js";
import { isOpenEnded } from "./outside-arrays.js";
import { aim } from "./pointers.js";
import { callRecursion, callsItself, defineRecursion } from "./recursion.js";
import { compileBlock } from "./statements.js";
import { applyDefaults, copy, releaseParts } from "./structures.js";
import { copiedText, withDeclaredLength } from "./text.js";
import { int } from "../../optimise/wasm/nodes.js";

/** Past so many steps, compiling takes longer than it is likely to save. */
const STEPS = { most: 12_000, least: 200, ofAllProcedures: 300_000 };

/** Most loops of a large program are cold, so its kernels take in fewer of their callees. */
function isFull({ builder, ctx }: Compilation): boolean {
  return builder.size > Math.min(STEPS.most, Math.max(STEPS.least, STEPS.ofAllProcedures / ctx.plan.procedureCount));
}

/** A pointer dummy of `intent(in)` may be given any target, and so gets a pointer of its own. */
function pointerActual(k: Compilation, actual: Expr, dummy: Variable): Slot {
  const own = wholeOf(actual);
  if (own?.pointer && hasDetail(own) === hasDetail(dummy)) return slotOf(k, actual);
  const slot = newSlot(k, dummy);
  aim(k, slot, dummy.optional && isNull(actual) ? unsuited() : actual);
  return slot;
}

function actualOf(k: Compilation, actual: Expr | undefined, dummy: Variable, known?: Entity): Held | null {
  if (!actual || (actual.kind === "variable" && k.variables.get(actual.symbol) === null))
    return dummy.optional ? null : unsuited();
  const fits = isObject(dummy.type) ? dummy.type.category === "derived" : sameType(actual.type, dummy.type);
  if (dummy.pointer && dummy.rank >= 0 && (fits || isNull(actual))) return pointerActual(k, actual, dummy);
  if (dummy.rank < 0 || !fits) unsuited();
  if (k.elements.has(actual)) {
    // An elemental call has already taken the elements of what may be absent.
    if (dummy.optional && isDeferred(wholeOf(actual) ?? dummy)) unsuited();
  } else if (hasVectorSubscript(actual)) return copiedArray(k, actual);
  // Old code names the element past the end when it passes no elements.
  const held =
    known ??
    (dummy.rank > 0 && actual.kind === "subscripted" && actual.rank === 0 && !k.elements.has(actual)
      ? subscripted(k, actual, "start")
      : heldOf(k, actual, true));
  if (dummy.allocatable && held.kind === "slot")
    return hasDetail(held.variable) === hasDetail(dummy) ? held : unsuited();
  if ((dummy.allocatable && dummy.rank === 0) || (dummy.optional && held.kind === "slot")) unsuited();
  const entity = reached(k, held, actual);
  if (dummy.optional && entity.kind === "array" && entity.allocated && !dummy.allocatable)
    k.inputs.assumeEqual(entity.allocated, int(1));
  if (entity.kind === "array" && !dummy.allocatable) checkAllocated(k, entity, actual);
  if (entity.kind === "cell" && dummy.rank > 0) return entity.onward?.() ?? unsuited();
  if ((entity.kind === "array") !== dummy.rank > 0 || (dummy.value && entity.kind !== "cell")) unsuited();
  if (isPolymorphic(dummy.type)) return tagged(k, entity, actual.type);
  if (entity.kind !== "cell" || (isVariable(actual) && !dummy.value)) return entity;
  const value = entity.get();
  const isReadOnly = dummy.intent === "in" && !dummy.value;
  // The value of `trim(name)` lies in `name`, which the procedure may change.
  if (isText(dummy.type) && !(isReadOnly && actual.kind === "literal")) return copiedText(k, value);
  return isReadOnly ? valueCell(value) : localCell(k.builder, dummy.type, value);
}

/** The caller's array with the bounds that the dummy declares. */
function viewedAs(k: Compilation, array: ArrayView, dummy: Variable): ArrayView {
  const { form, dimensions } = dummy.array ?? unsuited();
  if (dummy.allocatable) {
    if (dummy.intent === "out") (allocationOf(array) ?? unsuited()).release();
    return array;
  }
  const plain = withoutAllocation(array);
  if (form === "assumed-shape") {
    const lowerOf = (lower: Expr | undefined): ReturnType<typeof int> =>
      !lower || integerOf(lower) === 1 ? int(1) : k.builder.keep(countOf(k, lower));
    return {
      ...plain,
      dimensions: array.dimensions.map((own, d) => ({ ...own, lower: lowerOf(dimensions[d].lower) })),
    };
  }
  array.requireContiguous();
  return {
    ...plain,
    dimensions: denseDimensions(k.builder, boundsOf(k, dimensions), array.unit),
    mayOverrun: true,
    isOpenEnded: form === "assumed-size" || isOpenEnded(k.ctx.plan, dummy),
    requireContiguous: () => undefined,
  };
}

function adapt(k: Compilation, dummy: Variable): void {
  const given = k.variables.get(dummy);
  if (given?.kind === "slot") return dummy.allocatable && dummy.intent === "out" ? release(k, given) : undefined;
  if (!given) return;
  const sized = isText(dummy.type) ? withDeclaredLength(k, given, dummy) : given;
  const entity = sized.kind === "array" ? viewedAs(k, sized, dummy) : sized;
  k.variables.set(dummy, entity);
  if (dummy.intent !== "out" || !isObject(dummy.type) || dummy.allocatable) return;
  if (k.ctx.plan.isFinalizable(dummy.type)) unsuited();
  byDynamicType(k, dummy.type, isPolymorphic(dummy.type) ? tagOf(k, dummy.type, entity) : undefined, (type) => {
    releaseParts(k, entity, type);
    if (hasDefaults(type)) applyDefaults(k, entity, type);
  });
}

/** As the caller sees it. */
export function resultOf(k: Compilation, value: Held | undefined): Held | undefined {
  if (value?.kind === "slot" && value.variable.rank === 0) return value;
  const array = value?.kind === "slot" ? arrayOfSlot(k, value.variable.pointer ? unsuited() : value) : value;
  if (array?.kind !== "array") return array;
  if (array.slot) checkAllocated(k, array, reference(array.slot.variable));
  return { ...withoutAllocation(array), dimensions: array.dimensions.map((own) => ({ ...own, lower: int(1) })) };
}

/** Compiles a procedure's statements, and gives a function's result. */
function compileBody(
  k: Compilation,
  callee: ProcedureSymbol,
  dummies: readonly Variable[],
  actuals: readonly (Held | null)[],
): Held | undefined {
  const { inner, expression, result } = callee;
  // The kernel may itself stand in this procedure.
  const shadowed = new Map(k.variables);
  dummies.forEach((dummy, i) => k.variables.set(dummy, actuals[i]));
  let value: Held | undefined;
  k.activations.push({
    procedure: callee,
    targets: [],
    scope: inner ?? k.activation.scope,
    span: inner?.header ?? k.activation.span,
  });
  if (expression && isText(expression.type)) unsuited();
  if (expression) value = valueCell(scalarOf(k, expression).map((part) => k.builder.keep(part)));
  else if (inner) {
    for (const dummy of inDeclaredOrder(dummies)) adapt(k, dummy);
    if (result) k.variables.set(result, (value = newVariable(k, result)));
    k.temporarily(() => {
      declareLocals(k, inner);
      k.builder.block((returns) => {
        k.activation.returns = returns;
        compileBlock(k, inner.body);
      });
      k.activation.span = inner.footer;
    });
    if (value?.kind === "slot") handOver(k, value);
  }
  k.activations.pop();
  k.variables.clear();
  for (const [variable, entity] of shadowed) k.variables.set(variable, entity);
  return resultOf(k, value);
}

/** To the profiler, a result ends with its function. */
function handOver(k: Compilation, result: Slot): void {
  const { reporter } = result;
  if (reporter) k.builder.when(result.read().address, () => reporter.released());
  result.reporter = undefined;
}

/** Binds the dummy procedures, and gives those that were not bound before. */
function passProcedures(k: Compilation, callee: ProcedureSymbol, { args }: Invocation): ProcedureSymbol[] {
  return callee.dummies.flatMap((dummy, i) => {
    if (dummy.kind === "variable") return [];
    const actual = args[i]?.value;
    if (dummy.kind !== "procedure" || dummy.pointer || actual?.kind !== "procedure") return unsuited();
    const target = boundTargetOf(k, actual.symbol);
    if (k.procedures.has(dummy)) return k.procedures.get(dummy) === target ? [] : unsuited();
    k.procedures.set(dummy, target);
    return dummy;
  });
}

/** A dummy that declares its shape gets a copy of elements that do not lie side by side. */
function copyIn(k: Compilation, actual: Held | null, dummy: Variable): ArrayView | undefined {
  const needsSequence = !dummy.allocatable && dummy.array?.form !== "assumed-shape";
  if (actual?.kind !== "array" || actual.requireContiguous !== unsuited || !needsSequence) return undefined;
  const packed = freshArray(k, dummy.target || isText(dummy.type) ? unsuited() : dummy.type, actual.dimensions);
  copy(k, packed, actual, dummy.type);
  return packed;
}

/** A call of one procedure. `object` is the passed object, where it has been evaluated. */
export function callOf(
  k: Compilation,
  invocation: Invocation,
  callee: ProcedureSymbol,
  object?: PassedObject,
): Held | undefined {
  if (k.ctx.plan.faults.length > 0 || callee.isEntry || callee.inner?.entries.length || isFull(k)) unsuited();
  let recursion = k.recursions.findLast(({ procedure }) => procedure === callee);
  const wish = `function for ${callee.key}`;
  if (!recursion && k.activations.some(({ procedure }) => procedure === callee)) {
    k.wish(wish);
    unsuited();
  }
  const dummies = callee.dummies.filter((dummy) => dummy.kind === "variable");
  if (invocation.args.length > callee.dummies.length) unsuited();
  const given = dummies.map((dummy) => {
    const index = callee.dummies.indexOf(dummy);
    return actualOf(k, invocation.args[index]?.value, dummy, index === object?.index ? object.value : undefined);
  });
  k.temporaries += invocation.args.filter(
    (own, i) => own?.value.kind === "subscripted" && (callee.dummies[i] as Variable).rank > 0,
  ).length;
  const copies = dummies.map((dummy, i) => copyIn(k, given[i], dummy));
  const actuals = given.map((actual, i) => copies[i] ?? actual);
  const passed = passProcedures(k, callee, invocation);
  const body = (entities: (Held | null)[]): Held | undefined => compileBody(k, callee, dummies, entities);
  if (recursion) k.overflows.set(recursion.routine, { kind: "recursion", name: callee.name, location: k.location });
  if (!recursion && (callsItself(k.ctx.plan, callee) || k.wishes.has(wish)))
    recursion = defineRecursion(k, callee, dummies, actuals, body);
  const value = recursion ? callRecursion(k, recursion, actuals) : body(actuals);
  for (const dummy of passed) k.procedures.delete(dummy);
  copies.forEach((packed, i) => {
    if (packed && dummies[i].intent !== "in") copy(k, given[i] as ArrayView, packed, dummies[i].type);
  });
  return value;
}

/** A defined assignment and an elemental subroutine must see their inputs as they were before anything changed. */
export function compileCall(k: Compilation, statement: CallStatement): void {
  const { procedure, args, isAssignment } = statement;
  const values = args.flatMap((argument) => argument?.value ?? []);
  const isOverArrays = procedure.elemental && values.some(({ rank }) => rank !== 0);
  if (
    isAssignment &&
    mentionsStorage(k.ctx.plan.storageFacts, values[0], values[1]) &&
    (isOverArrays || isDesignator(values[1]))
  )
    unsuited();
  if (!isOverArrays) return void inlinedCall(k, statement);
  const isInput = (i: number): boolean => (procedure.dummies[i] as Variable).intent === "in";
  const [inputs, targets] = [true, false].map((wanted) =>
    args.flatMap((own, i) => (own && isInput(i) === wanted ? own.value : [])),
  );
  if (targets.some(({ rank }) => rank === 0)) unsuited();
  if (targets.some((target) => inputs.some((input) => dependenceOf(k.ctx.plan.storageFacts, target, input) !== "none")))
    unsuited();
  const parts = elementwise(k, values);
  forEachPosition(k, parts.bounds, (position) => parts.at(position, () => inlinedCall(k, statement)));
  parts.finish();
}
