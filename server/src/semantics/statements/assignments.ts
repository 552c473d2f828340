// Assignment, pointer assignment and allocation.
import type * as ast from "../../syntax/ast/index.js";
import type { Context } from "../context.js";
import { resolveType } from "../expressions/type-specs.js";
import { resolveBounds } from "../declarations/variables.js";
import { baseVariableOf, wholeEntityOf } from "../designators.js";
import { convertForAssignment, isConvertible, withTypeOfPointer } from "../expressions/conversions.js";
import { checkExpression, checkOptional } from "../expressions/expressions.js";
import { definedOperation } from "../expressions/generics.js";
import { intrinsicProcedure } from "../intrinsics/as-argument.js";
import type { Expr, Statement } from "../model/index.js";
import { isUnknown, procedureRef, spanOf } from "../nodes.js";
import { acceptsType, describeType } from "../types.js";
import { type Base, baseOf } from "./body.js";

/** The statement for a resolved call of a subroutine. */
export function callStatement(call: Expr, base: Base, isAssignment?: boolean): Statement {
  if (call.kind === "intrinsic") return { kind: "intrinsic-call", name: call.name, args: call.args, ...base };
  if (call.kind !== "call")
    return { kind: "unknown", operands: call.kind === "unknown" ? call.operands : [call], ...base };
  const { procedure, args, binding, pointer } = call;
  return { kind: "call", procedure, args, binding, pointer, isAssignment, ...base };
}

/** Why something cannot be given a value. */
function whyFixed(target: Expr): string | undefined {
  if (target.kind === "call")
    return target.procedure.result?.pointer ? undefined : `'${target.procedure.name}' is not an array`;
  let part: Expr = target;
  for (; "base" in part; part = part.base) if (wholeEntityOf(part)?.pointer) return undefined;
  if (part.kind === "unknown") return undefined;
  const variable = baseVariableOf(part);
  if (!variable) return "This is not a variable, so it cannot be assigned";
  if (variable.role === "parameter") return `'${variable.name}' is a constant, so it cannot be assigned`;
  return variable.intent === "in" && !variable.pointer
    ? `'${variable.name}' is intent(in), so it cannot be assigned`
    : undefined;
}

export function checkAssignment(node: ast.Assignment, context: Context): Statement {
  const target = checkExpression(node.target, context);
  const value = checkExpression(node.value, context);
  const conforms = value.rank === 0 || value.rank === target.rank;
  if (!conforms || !isConvertible(value.type, target.type)) {
    const mayBeDefined = target.type.category === "derived" || !(isUnknown(target) || isUnknown(value));
    const defined = mayBeDefined && definedOperation("assignment(=)", [target, value], node, context);
    if (defined) return callStatement(defined, baseOf(node), true);
    if (!conforms)
      context.error(
        node,
        `A value of rank ${value.rank} cannot be assigned to a variable of rank ${target.rank}`,
        target,
        value,
      );
  }
  const fault = whyFixed(target);
  if (fault) context.error(target, fault);
  const { start, end, label, leading, trailing, blankBefore } = node;
  return {
    kind: "assignment",
    target,
    value: convertForAssignment(value, target.type, context),
    start,
    end,
    label,
    leading,
    trailing,
    blankBefore,
  };
}

function isPointer(expr: Expr): boolean {
  return Boolean(expr.kind === "procedure" ? expr.symbol.pointer : wholeEntityOf(expr)?.pointer);
}

export function checkPointer(node: ast.Expr, context: Context): Expr {
  const pointer = checkExpression(node, context);
  if (!isPointer(pointer)) context.error(node, "A pointer is needed here", pointer);
  return pointer;
}

/** A procedure pointer may be aimed at an intrinsic function that is not declared as one. */
function checkTarget(node: ast.Expr, pointer: Expr, context: Context): Expr {
  const isUndeclared = pointer.type.category === "procedure" && node.kind === "name" && !context.lookup(node.key);
  const intrinsic = isUndeclared ? intrinsicProcedure(context.scope.table.named(node)) : undefined;
  return intrinsic?.explicit ? procedureRef(intrinsic, node) : checkExpression(node, context);
}

export function checkPointerAssignment(node: ast.PointerAssignment, context: Context): Statement {
  const pointer = checkPointer(node.pointer, context);
  const bounds = node.bounds && resolveBounds(node.bounds, context);
  const target = withTypeOfPointer(checkTarget(node.target, pointer, context), pointer);
  const isRemapped = bounds?.some(({ upper }) => upper);
  if (!acceptsType(pointer.type, target.type) && target.type.category !== "unlimited") {
    context.error(
      node,
      `A pointer to ${describeType(pointer.type)} cannot point to ${describeType(target.type)}`,
      pointer,
      target,
    );
  } else if (pointer.rank !== (isRemapped ? bounds?.length : target.rank) && target.rank >= 0) {
    context.error(
      node,
      `A pointer of rank ${pointer.rank} cannot point to a target of rank ${target.rank}`,
      pointer,
      target,
    );
  }
  return { kind: "pointer-assignment", pointer, bounds, target, ...baseOf(node) };
}

export function checkAllocatable(node: ast.Expr, context: Context): Expr {
  const object = checkExpression(node, context);
  const entity = wholeEntityOf(object);
  if (!entity?.allocatable && !entity?.pointer) {
    context.error(node, `${entity ? `'${entity.name}'` : "This"} is neither allocatable nor a pointer`, object);
  }
  return object;
}

export function checkAllocate(node: ast.Allocate, context: Context): Statement {
  const [source, mold, stat, errmsg] = [node.source, node.mold, node.stat, node.errmsg].map((part) =>
    checkOptional(part, context),
  );
  const allocations = node.allocations.map((allocation) => {
    const object = checkAllocatable(allocation.object, context);
    const rank = allocation.bounds.length || (source ?? mold)?.rank || 0;
    if (rank !== object.rank && object.rank >= 0) {
      context.error(
        allocation,
        `An object of rank ${object.rank} cannot be allocated with rank ${rank}`,
        object,
        source,
        mold,
      );
    }
    return { object, bounds: resolveBounds(allocation.bounds, context), ...spanOf(allocation) };
  });
  const typeSpec = node.typeSpec && resolveType(node.typeSpec, context);
  return { kind: "allocate", allocations, typeSpec, source, mold, stat, errmsg, ...baseOf(node) };
}
