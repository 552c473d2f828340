// A call is compiled by compiling the procedure's statements in its place.
import { integerOf, sameType } from "../../semantics/index.js";
import type { Dummy, Expr, Invocation, ProcedureSymbol, Variable } from "../../semantics/model/index.js";
import { hasDefaults, isDeferred, isObject, isPolymorphic, isVariable, ownsStorage } from "../plan/facts.js";
import { countOf, scalarOf } from "./arithmetic.js";
import { boundsOf } from "./assignments.js";
import { checkAllocated } from "./checks.js";
import type { Compilation } from "./compilation.js";
import { entityOf, subscripted } from "./designators.js";
import { type ArrayView, denseDimensions, type Entity, localCell, unsuited, valueCell } from "./entities.js";
import { isOpenEnded } from "./inputs.js";
import { declareLocals, inDeclaredOrder, newVariable } from "./locals.js";
import { soleTargetOf } from "./sole-targets.js";
import { compileBlock } from "./statements.js";
import { applyDefaults } from "./structures.js";
import { int } from "./wasm/nodes.js";

/** Past this many steps, compiling takes longer than it is likely to save. */
const LARGEST_KERNEL = 6000;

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
  if (!callee || faults.length > 0 || callee.isEntry || callee.inner?.entries.length || k.builder.size > LARGEST_KERNEL)
    return unsuited();
  return k.activations.some((activation) => activation.procedure === callee) ? unsuited() : callee;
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
  return dummy.intent === "in" && !dummy.value ? valueCell(value) : localCell(k.builder, dummy.type, value);
}

/** The caller's array with the bounds that the dummy declares. */
function viewedAs(k: Compilation, array: ArrayView, dummy: Variable): ArrayView {
  const { form, dimensions } = dummy.array ?? unsuited();
  if (dummy.allocatable) {
    if (dummy.intent === "out") (array.allocation ?? unsuited()).release();
    return array;
  }
  const plain = { ...array, allocated: undefined, allocation: undefined };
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
  const entity = k.variables.get(dummy);
  if (entity?.kind === "array") k.variables.set(dummy, viewedAs(k, entity, dummy));
  const { type } = dummy;
  if (!entity || dummy.intent !== "out" || !isObject(type)) return;
  if (ownsStorage(type) || k.ctx.plan.isFinalizable(type)) unsuited();
  if (hasDefaults(type)) applyDefaults(k, entity.kind === "structure" ? entity : unsuited(), type);
}

/** The function's result; undefined for a subroutine. */
export function inlinedCall(k: Compilation, invocation: Invocation): Entity | undefined {
  const callee = calleeOf(k, invocation);
  const { inner, expression, result } = callee;
  const dummies = callee.dummies.filter((dummy) => dummy.kind === "variable");
  if (invocation.args.length > callee.dummies.length) unsuited();
  const given = (dummy: Dummy): Expr | undefined => invocation.args[callee.dummies.indexOf(dummy)]?.value;
  const actuals = dummies.map((dummy) => actualOf(k, given(dummy), dummy));
  const passed = callee.dummies
    .filter((dummy) => dummy.kind !== "variable")
    .map((dummy) => {
      const actual = given(dummy);
      if (dummy.kind !== "procedure" || dummy.pointer || actual?.kind !== "procedure") return unsuited();
      k.procedures.set(dummy, targetOf(k, actual.symbol) ?? unsuited());
      return dummy;
    });
  dummies.forEach((dummy, i) => k.variables.set(dummy, actuals[i]));
  const declared = [...dummies];
  let value: Entity | undefined;
  k.activations.push({
    procedure: callee,
    targets: [],
    scope: inner ?? k.activation.scope,
    span: inner?.header ?? k.activation.span,
  });
  if (expression) value = valueCell(scalarOf(k, expression).map((part) => k.builder.keep(part)));
  else if (inner) {
    for (const dummy of inDeclaredOrder(dummies)) adapt(k, dummy);
    if (result) k.variables.set(result, (value = newVariable(k, result)));
    k.lastingly(Boolean(result?.allocatable), () => {
      declared.push(...declareLocals(k, inner));
      k.builder.block((returns) => {
        k.activation.returns = returns;
        compileBlock(k, inner.body);
      });
      k.activation.span = inner.footer;
      for (const own of [...declared.slice(dummies.length), result]) {
        const entity = own && k.variables.get(own);
        if (entity?.kind === "array" && k.ctx.plan.options.trace) entity.allocation?.release();
      }
    });
  }
  k.activations.pop();
  for (const dummy of passed) k.procedures.delete(dummy);
  for (const variable of result ? [...declared, result] : declared) k.variables.delete(variable);
  return value?.kind === "array"
    ? {
        ...value,
        dimensions: value.dimensions.map((own) => ({ ...own, lower: int(1) })),
        allocated: undefined,
        allocation: undefined,
      }
    : value;
}
