// Procedures as values.
import type { Expr, ProcedureSymbol } from "../../semantics/model/index.js";
import { member, NULL } from "../../tree/build/expressions.js";
import type { Expression } from "../../tree/nodes.js";
import type { Context } from "../emit/context.js";
import { identifier } from "../plan/names.js";
import { arrowFunction } from "./statement-functions.js";
import { isNull } from "./objects.js";
import { procedureSlot, slotOf } from "./places.js";
import { displayName } from "../emit/stand-ins.js";

function outsideName(ctx: Context, procedure: ProcedureSymbol): Expression {
  const { outside, files } = ctx.plan;
  const known = outside.get(procedure.key);
  if (!known) outside.set(procedure.key, { procedure, firstUse: ctx.location });
  return ctx.imported(files.outside, identifier(procedure.key));
}

/** The code that names a procedure, which for a pointer must be associated. */
export function procedureName(ctx: Context, procedure: ProcedureSymbol): Expression {
  const { conventions, files, linked } = ctx.plan;
  if (procedure.origin === "dummy" || procedure.origin === "pointer") {
    const held = procedureSlot(ctx, procedure).value();
    return procedure.pointer ? ctx.defined(held, procedure.name) : held;
  }
  if (procedure.origin === "intrinsic") return arrowFunction(ctx, procedure);
  const definition = conventions.definitionOf(procedure);
  if (!definition) return outsideName(ctx, procedure);
  const home = files.homeOf(definition);
  if (!home || !files.mustLink(ctx.file, home)) return ctx.nameOf(definition);
  if (!linked.has(definition)) linked.set(definition, files.linked.names.reserve(definition.name));
  return member(ctx.imported(files.linked, "linked"), linked.get(definition) as string);
}

export function isProcedurePointer(expr: Expr): boolean {
  return expr.kind === "procedure" ? Boolean(expr.symbol.pointer) : expr.type.category === "procedure";
}

export function procedureValue(ctx: Context, expr: Expr): Expression {
  return expr.kind === "procedure"
    ? procedureName(ctx, expr.symbol)
    : ctx.defined(slotOf(ctx, expr).value(), displayName(expr));
}

/** The same, but null for a pointer that is not associated. */
export function procedurePointerValue(ctx: Context, expr: Expr): Expression {
  if (isNull(expr)) return NULL;
  return isProcedurePointer(expr) ? slotOf(ctx, expr).value() : procedureValue(ctx, expr);
}
