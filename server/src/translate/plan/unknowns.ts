// With `keepGoing`, a module is translated though one that it uses is missing. What depends on that one is left out.
import { wholeEntityOf } from "../../semantics/designators.js";
import type { Expr, Scope, Variable } from "../../semantics/model/index.js";
import { isDoubtful } from "../../semantics/nodes.js";
import type { Span } from "../../source/source.js";
import { expressionsOf, someExpression, walkStatements } from "../../semantics/walk.js";
import { variablesOf } from "./facts.js";
import { specificationOf } from "./holders.js";

/** Its type, its bounds or its initial value come from what was not found. */
export function isUnknowable(variable: Variable): boolean {
  return variable.type.category === "unknown" || specificationOf(variable).some(isDoubtful);
}

function isUnknown(expr: Expr): boolean {
  const entity = wholeEntityOf(expr);
  return expr.kind === "unknown" || (entity !== undefined && isUnknowable(entity));
}

/** The first place where a procedure needs something that was not found. */
export function firstUnknownIn(scope: Scope): Span | undefined {
  let found: Span | undefined = variablesOf(scope).find(isUnknowable)?.span;
  walkStatements(scope.body, (statement) => {
    if (statement.kind === "unknown" || expressionsOf(statement).some((expr) => someExpression(expr, isUnknown)))
      found ??= statement;
  });
  return found;
}
