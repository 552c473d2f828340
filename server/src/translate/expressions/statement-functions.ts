import type { ProcedureSymbol } from "../../semantics/model/index.js";
import { arrow } from "../../tree/build/expressions.js";
import type { Expression } from "../../tree/nodes.js";
import type { Context } from "../emit/context.js";
import { fitted } from "./objects.js";
import { adaptDummy } from "./dummies.js";
import { parameterList, resultType } from "./signatures.js";

/** A statement function, or an intrinsic that is passed as an argument. */
export function arrowFunction(ctx: Context, procedure: ProcedureSymbol): Expression {
  const { expression, dummies, result } = procedure;
  if (!expression) return ctx.refuse(`passing '${procedure.name}' as an argument`);
  const { conventions } = ctx.plan;
  const parameters = parameterList(ctx, conventions.resolve(conventions.signatureOf(procedure)), dummies, (dummy) =>
    ctx.nameOf(dummy),
  );
  const body = ctx.expression(() => {
    for (const dummy of procedure.origin === "intrinsic" ? [] : dummies) {
      if (dummy.kind === "variable" && dummy.type.category === "character") adaptDummy(ctx, dummy);
    }
    return fitted(ctx, expression, result?.type ?? expression.type);
  });
  return { ...arrow(parameters, body), result: resultType(ctx, result, dummies) };
}
