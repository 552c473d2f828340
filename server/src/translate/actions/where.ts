import type { Expr, Statement, Where } from "../../semantics/model/index.js";
import { withComments, writeComments } from "../emit/comments.js";
import type { Context } from "../emit/context.js";
import { logicalOperation, negation, standIn } from "../emit/stand-ins.js";
import { writeElementalCall } from "./calls.js";
import { assignElements } from "./array-assignment.js";
import { ownedArray } from "../expressions/array-values.js";

function settled(ctx: Context, mask: Expr): Expr {
  return standIn(ctx.once("mask", ownedArray(ctx, mask)), mask.type, mask.rank);
}

export const within = (outer: Expr | undefined, mask: Expr): Expr =>
  outer ? logicalOperation(outer, ".and.", mask) : mask;

export function writeMasked(ctx: Context, statement: Statement, mask: Expr): void {
  ctx.at(statement);
  if (statement.kind === "where") writeWhere(ctx, statement, mask);
  else if (statement.kind === "assignment") assignElements(ctx, statement.target, statement.value, mask);
  else if (statement.kind === "call") writeElementalCall(ctx, statement, mask);
  else if (statement.kind !== "continue") ctx.refuse("this statement inside 'where'");
}

/** A mask is kept as it was when its clause began, unless only one statement uses it. */
export function writeWhere(ctx: Context, { clauses }: Where, outer?: Expr): void {
  const [only] = clauses[0].body.statements;
  const isSingle = clauses.length === 1 && clauses[0].body.statements.length === 1 && only.kind === "assignment";
  let pending = outer;
  for (const { mask, body } of clauses) {
    const control = !mask ? (pending as Expr) : isSingle ? within(pending, mask) : settled(ctx, within(pending, mask));
    for (const statement of body.statements)
      withComments(ctx.out, statement, () => writeMasked(ctx, statement, control));
    writeComments(ctx.out, body.closingComments);
    pending = within(pending, negation(control));
  }
}
