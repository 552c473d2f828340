// A call is compiled by compiling the procedure's statements in its place.
import { integerOf, sameType } from "../../semantics/index.js";
import type { CallStatement, Expr, Invocation, ProcedureSymbol, Variable } from "../../semantics/model/index.js";
import { dependenceOf, mentionsStorage } from "../arrays/dependence.js";
import {
  hasDefaults,
  isDeferred,
  isDesignator,
  isObject,
  isPolymorphic,
  isVariable,
  ownsStorage,
} from "../plan/facts.js";
import { countOf, scalarOf } from "./arithmetic.js";
import { elementwise, forEachPosition, freshArray } from "./array-expressions.js";
import { boundsOf } from "./allocation.js";
import { checkAllocated } from "./checks.js";
import type { Compilation } from "./compilation.js";
import { entityOf, subscripted } from "./designators.js";
import {
  allocationOf,
  type ArrayView,
  denseDimensions,
  type Entity,
  isText,
  localCell,
  unsuited,
  valueCell,
  withoutAllocation,
} from "./entities.js";
import { isOpenEnded } from "./outside-arrays.js";
import { declareLocals, inDeclaredOrder, newVariable } from "./locals.js";
import { callRecursion, callsItself, defineRecursion } from "./recursion.js";
import { soleTargetOf } from "./sole-targets.js";
import { compileBlock } from "./statements.js";
import { applyDefaults, copy } from "./structures.js";
import { copiedText, withDeclaredLength } from "./text.js";
import { int } from "./wasm/nodes.js";

/** Past so many steps, compiling takes longer than it is likely to save. */
const STEPS = { most: 6000, least: 200, ofAllProcedures: 300_000 };

/** Most loops of a large program are cold, so its kernels take in fewer of their callees. */
function isFull({ builder, ctx }: Compilation): boolean {
  return builder.size > Math.min(STEPS.most, Math.max(STEPS.least, STEPS.ofAllProcedures / ctx.plan.procedureCount));
}

/** What a name stands for. A dummy procedure from outside is known where the program only ever passes one. */
function targetOf(k: Compilation, procedure: ProcedureSymbol): ProcedureSymbol | undefined {
  const { plan } = k.ctx;
  if (procedure.origin !== "dummy") return plan.conventions.definitionOf(procedure);
  return (
    k.procedures.get(procedure) ?? (procedure.optional || procedure.pointer ? undefined : soleTargetOf(plan, procedure))
  );
}

/** The one procedure that a call can reach. */
function calleeOf(k: Compilation, { procedure, binding, pointer }: Invocation): ProcedureSymbol {
  const { usage, isLibrary, faults } = k.ctx.plan;
  if (binding && isPolymorphic(binding.object.type)) {
    const isOverridden = usage.types.some(({ bindings }) =>
      bindings.some(({ key, overrides }) => overrides && key === binding.binding.key),
    );
    if (isLibrary || isOverridden) unsuited();
  }
  const callee = pointer ? undefined : targetOf(k, procedure);
  if (!callee || faults.length > 0 || callee.isEntry || callee.inner?.entries.length || isFull(k)) return unsuited();
  const isActive = k.activations.some((activation) => activation.procedure === callee);
  return isActive && k.recursion?.procedure !== callee ? unsuited() : callee;
}

function actualOf(k: Compilation, actual: Expr | undefined, dummy: Variable): Entity | null {
  if (!actual || (actual.kind === "variable" && k.variables.get(actual.symbol) === null))
    return dummy.optional ? null : unsuited();
  if (
    dummy.pointer ||
    dummy.rank < 0 ||
    (dummy.rank === 0 && isDeferred(dummy)) ||
    (isObject(dummy.type) ? dummy.type.category !== "derived" : !sameType(actual.type, dummy.type))
  )
    unsuited();
  // Old code names the element past the end when it passes no elements.
  const entity =
    dummy.rank > 0 && actual.kind === "subscripted" && actual.rank === 0 && !k.elements.has(actual)
      ? subscripted(k, actual, "start")
      : entityOf(k, actual, true);
  if (dummy.optional && entity.kind === "array" && entity.allocated && !dummy.allocatable)
    k.inputs.assumeEqual(entity.allocated, int(1));
  if (entity.kind === "array" && !dummy.allocatable) checkAllocated(k, entity, actual);
  if (entity.kind === "cell" && dummy.rank > 0) return entity.onward?.() ?? unsuited();
  if ((entity.kind === "array") !== dummy.rank > 0 || (dummy.value && entity.kind !== "cell")) unsuited();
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
  if (given && isText(dummy.type)) k.variables.set(dummy, withDeclaredLength(k, given, dummy));
  const entity = k.variables.get(dummy);
  if (entity?.kind === "array") k.variables.set(dummy, viewedAs(k, entity, dummy));
  const { type } = dummy;
  if (!entity || dummy.intent !== "out" || !isObject(type)) return;
  if (ownsStorage(type) || k.ctx.plan.isFinalizable(type)) unsuited();
  if (hasDefaults(type)) applyDefaults(k, entity.kind === "structure" ? entity : unsuited(), type);
}

/** Compiles a procedure's statements, and gives a function's result. */
function compileBody(
  k: Compilation,
  callee: ProcedureSymbol,
  dummies: readonly Variable[],
  actuals: readonly (Entity | null)[],
): Entity | undefined {
  const { inner, expression, result } = callee;
  // The kernel may itself stand in this procedure.
  const shadowed = new Map(k.variables);
  dummies.forEach((dummy, i) => k.variables.set(dummy, actuals[i]));
  let value: Entity | undefined;
  k.activations.push({
    procedure: callee,
    targets: [],
    marks: [],
    scope: inner ?? k.activation.scope,
    span: inner?.header ?? k.activation.span,
  });
  if (expression && isText(expression.type)) unsuited();
  if (expression) value = valueCell(scalarOf(k, expression).map((part) => k.builder.keep(part)));
  else if (inner) {
    for (const dummy of inDeclaredOrder(dummies)) adapt(k, dummy);
    if (result) k.variables.set(result, (value = newVariable(k, result)));
    k.lastingly(Boolean(result?.allocatable), () => {
      const locals = declareLocals(k, inner);
      k.builder.block((returns) => {
        k.activation.returns = returns;
        compileBlock(k, inner.body);
      });
      k.activation.span = inner.footer;
      for (const own of [...locals, result]) {
        const entity = own && k.variables.get(own);
        if (entity?.kind === "array" && k.ctx.plan.options.trace) entity.allocation?.release();
      }
    });
  }
  k.activations.pop();
  k.variables.clear();
  for (const [variable, entity] of shadowed) k.variables.set(variable, entity);
  return value?.kind === "array"
    ? {
        ...withoutAllocation(value),
        dimensions: value.dimensions.map((own) => ({ ...own, lower: int(1) })),
      }
    : value;
}

/** Binds the dummy procedures, and gives those that were not bound before. */
function passProcedures(k: Compilation, callee: ProcedureSymbol, { args }: Invocation): ProcedureSymbol[] {
  return callee.dummies.flatMap((dummy, i) => {
    if (dummy.kind === "variable") return [];
    const actual = args[i]?.value;
    if (dummy.kind !== "procedure" || dummy.pointer || actual?.kind !== "procedure") return unsuited();
    const target = targetOf(k, actual.symbol) ?? unsuited();
    if (k.procedures.has(dummy)) return k.procedures.get(dummy) === target ? [] : unsuited();
    k.procedures.set(dummy, target);
    return dummy;
  });
}

/** A dummy that declares its shape gets a copy of elements that do not lie side by side. */
function copyIn(k: Compilation, actual: Entity | null, dummy: Variable): ArrayView | undefined {
  const needsSequence = !dummy.allocatable && dummy.array?.form !== "assumed-shape";
  if (actual?.kind !== "array" || actual.requireContiguous !== unsuited || !needsSequence) return undefined;
  const packed = freshArray(k, dummy.target ? unsuited() : dummy.type, actual.dimensions);
  copy(k, packed, actual, dummy.type);
  return packed;
}

/** The function's result; undefined for a subroutine. */
export function inlinedCall(k: Compilation, invocation: Invocation): Entity | undefined {
  const callee = calleeOf(k, invocation);
  const dummies = callee.dummies.filter((dummy) => dummy.kind === "variable");
  if (invocation.args.length > callee.dummies.length) unsuited();
  const given = dummies.map((dummy) => actualOf(k, invocation.args[callee.dummies.indexOf(dummy)]?.value, dummy));
  k.temporaries += invocation.args.filter(
    (own, i) => own?.value.kind === "subscripted" && (callee.dummies[i] as Variable).rank > 0,
  ).length;
  const copies = dummies.map((dummy, i) => copyIn(k, given[i], dummy));
  const actuals = given.map((actual, i) => copies[i] ?? actual);
  const passed = passProcedures(k, callee, invocation);
  const body = (entities: (Entity | null)[]): Entity | undefined => compileBody(k, callee, dummies, entities);
  let recursion = k.recursion?.procedure === callee ? k.recursion : undefined;
  if (!recursion && callsItself(k.ctx.plan, callee)) recursion = defineRecursion(k, callee, dummies, actuals, body);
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
  if (isAssignment && mentionsStorage(k.ctx, values[0], values[1]) && (isOverArrays || isDesignator(values[1])))
    unsuited();
  if (!isOverArrays) return void inlinedCall(k, statement);
  const isInput = (i: number): boolean => (procedure.dummies[i] as Variable).intent === "in";
  const [inputs, targets] = [true, false].map((wanted) =>
    args.flatMap((own, i) => (own && isInput(i) === wanted ? own.value : [])),
  );
  if (targets.some(({ rank }) => rank === 0)) unsuited();
  if (targets.some((target) => inputs.some((input) => dependenceOf(k.ctx, target, input) !== "none"))) unsuited();
  const parts = elementwise(k, values);
  forEachPosition(k, parts.bounds, (position) => parts.at(position, () => inlinedCall(k, statement)));
  parts.finish();
}
