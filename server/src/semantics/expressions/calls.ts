// Finds the procedure that a name or a member stands for where it is called.
import type * as ast from "../../syntax/ast/index.js";
import { isFromSource } from "../context.js";
import { implicitProcedure } from "../symbols.js";
import { callIntrinsic, fitsIntrinsic } from "./intrinsic-calls.js";
import { isExtension, isIntrinsic } from "../intrinsics/table.js";
import type { Expr, Variable } from "../model/index.js";
import { unknownExpr } from "../nodes.js";
import { findBinding, findComponent, genericBindings } from "../types.js";
import { operandsAt, type Site } from "./arguments.js";
import { callGeneric, callGenericBinding } from "./generics.js";
import { callSpecific } from "./invocations.js";
import { impliedType } from "./names.js";
import { selectMember } from "./references.js";
import { checkStructure } from "./structure-constructors.js";
import { callSupplied } from "./supplied.js";

function meansIntrinsic(key: string, site: Site): boolean {
  return isIntrinsic(key, site.form) && (!isExtension(key) || fitsIntrinsic(key, site));
}

function callUndeclared(name: ast.Name, site: Site): Expr {
  const { context, form } = site;
  if (meansIntrinsic(name.key, site)) return callIntrinsic(name.key, site);
  const supplied = callSupplied(name.key, site);
  if (supplied) return supplied;
  const type = form === "function" ? impliedType(name, context) : undefined;
  if (context.scope.incomplete || type?.category === "unknown") return unknownExpr(site.span, operandsAt(site));
  const { table } = context.scope.routine;
  const procedure = implicitProcedure(table.named(name), "external", type);
  table.symbols.set(name.key, procedure);
  return callSpecific(procedure, site);
}

/** A name that has only been given a type, or is only a dummy, turns out to be a procedure when it is called. */
function callVariable(symbol: Variable, site: Site): Expr {
  const { role, scope, key, name } = symbol;
  const { context, span, form } = site;
  const own = role === "result" ? [scope.procedure, ...scope.entries].find((each) => each?.key === key) : undefined;
  if (own && symbol.type.category !== "procedure") return callSpecific(own, site);
  if (symbol.type.category === "procedure") return callSpecific(symbol.type.procedure, site);
  const isData =
    symbol.rank !== 0 || symbol.intent || symbol.common || symbol.pointer || symbol.allocatable || symbol.initializer;
  if (
    isData ||
    (role !== "local" && role !== "dummy") ||
    (form === "subroutine" && !symbol.implicit) ||
    !isFromSource(scope)
  ) {
    const message =
      form === "function" ? `'${name}' is neither an array nor a function` : `'${name}' is not a subroutine`;
    return context.fail(span, message, operandsAt(site));
  }
  if (role === "local" && meansIntrinsic(key, site)) {
    if (!scope.isModule) scope.table.symbols.delete(key);
    return callIntrinsic(key, site);
  }
  // An include that was not found may make it an array.
  if (scope.incomplete && form === "function") return unknownExpr(span, operandsAt(site));
  const procedure = implicitProcedure(
    symbol,
    role === "dummy" ? "dummy" : "external",
    symbol.implicit ? undefined : symbol.type,
  );
  procedure.optional = symbol.optional;
  procedure.declaration = symbol.declaration;
  scope.table.replace(procedure);
  return callSpecific(procedure, site);
}

export function callNamed(name: ast.Name, site: Site): Expr {
  // Only now, since the inner call of `f(f(x))` may have changed what the name means.
  const symbol = site.context.lookup(name.key);
  if (!symbol) return callUndeclared(name, site);
  switch (symbol.kind) {
    case "procedure":
      return callSpecific(symbol, site);
    case "generic":
      return callGeneric(name.key, symbol, site);
    case "variable":
      return callVariable(symbol, site);
    case "unknown":
      return unknownExpr(site.span, operandsAt(site));
    default:
      if (symbol.kind === "type" && site.form === "function") return checkStructure(symbol, site);
      return site.context.fail(name, `'${name.name}' is a ${symbol.kind}, not a ${site.form}`, operandsAt(site));
  }
}

/** Whether a member of an object is a binding or a procedure pointer. */
export function isCallable({ type }: Expr, { key }: ast.Name): boolean {
  if (type.category !== "derived") return false;
  const component = findComponent(type.symbol, key);
  if (component) return component.type.category === "procedure";
  return findBinding(type.symbol, key) !== undefined || genericBindings(type.symbol, key).length > 0;
}

export function callMember(object: Expr, member: ast.Member, site: Site): Expr {
  const { name } = member;
  const symbol = object.type.category === "derived" ? object.type.symbol : undefined;
  const generic = symbol ? genericBindings(symbol, name.key) : [];
  if (generic.length > 0) return callGenericBinding(name.name, generic, object, site);
  const binding = symbol && findBinding(symbol, name.key);
  if (binding) {
    const call = callSpecific(binding.procedure, site, { object, index: binding.passIndex });
    return call.kind === "call" ? { ...call, binding: { object, binding } } : call;
  }
  const pointer = selectMember(object, member, site.context);
  if (pointer.kind !== "component" || pointer.type.category !== "procedure") {
    return site.context.fail(name, `'${name.name}' is not a procedure`, [pointer, ...operandsAt(site)]);
  }
  const call = callSpecific(pointer.type.procedure, site, { object, index: pointer.component.passIndex });
  return call.kind === "call" ? { ...call, pointer } : call;
}
