// `data` statements, and initial values between slashes in declarations.
import type * as ast from "../../syntax/ast/index.js";
import type { Context } from "../context.js";
import { constantInteger } from "../expressions/type-specs.js";
import { baseVariableOf } from "../designators.js";
import { checkItems, leavesOf } from "../expressions/array-constructors.js";
import { checkExpression } from "../expressions/expressions.js";
import type { DataSet } from "../model/index.js";
import { spanOf, triviaOf } from "../nodes.js";

function checkSet(set: ast.Data["sets"][number], context: Context): DataSet {
  const { scope } = context;
  const objects = checkItems(set.objects, context, "own");
  for (const object of leavesOf(objects)) {
    const variable = baseVariableOf(object);
    if (variable?.role !== "local") context.error(object, "Only a local or common variable can be given data", object);
    else if (!variable.common) variable.saved = true;
    // In a block, `data` is what declares a name that is new.
    if (variable?.implicit && scope.kind === "block" && variable.span.start === object.start) {
      scope.routine.table.symbols.delete(variable.key);
      scope.table.symbols.set(variable.key, Object.assign(variable, { scope }));
    }
  }
  const values = set.values.map(({ repeat, value }) => ({
    repeat: repeat ? (constantInteger(repeat, context, "A repeat count") ?? 1) : 1,
    value: checkExpression(value, context),
  }));
  return { ...spanOf(set), objects, values };
}

/** Among executable statements, the comments go to a `continue` instead. */
export function addData(
  node: ast.Data | ast.TypeDeclaration,
  context: Context,
  into: DataSet[],
  keepsComments: boolean,
): void {
  if (node.kind === "data") {
    for (const [index, set] of node.sets.entries()) {
      into.push({ ...checkSet(set, context), ...(keepsComments && index === 0 && triviaOf(node)) });
    }
    return;
  }
  for (const entity of node.entities) {
    if (entity.data) into.push(checkSet({ ...spanOf(entity), objects: [entity.name], values: entity.data }, context));
  }
}
