import type { Statement } from "../../semantics/model/index.js";
import { accessesTo, allAccessesTo } from "../../analysis/accesses.js";
import { contains } from "../../analysis/designators.js";
import type { RuleContext } from "../rule.js";
import type { Editor } from "./editor.js";

/** Each value that the variable gets is looked at only by the next statement, as where an earlier fix declared it. */
function isScratch({ scope, outline }: RuleContext, name: string, type: string): boolean {
  const variable = scope.symbols.get(name);
  if (
    variable?.kind !== "variable" ||
    variable.role !== "local" ||
    variable.type.category !== type ||
    variable.rank > 0
  )
    return false;
  const own = accessesTo(variable, scope);
  const followsWrite = (statement: Statement): boolean => {
    const { block, index } = outline.placeOf(statement)!;
    return (
      index > 0 &&
      own.some((access) => access.mode === "write" && contains(block.statements[index - 1], access.statement))
    );
  };
  return (
    own.length === allAccessesTo(variable).length &&
    own.every(({ mode, statement }) => mode === "write" || (mode === "read" && followsWrite(statement)))
  );
}

/** A scalar that a fix sets in one statement and reads in the next. All fixes of a scope share it. */
export function scratchVariable(context: RuleContext, edit: Editor, name: string, type: "integer" | "logical"): string {
  if (isScratch(context, name, type)) return context.scope.symbols.get(name)!.name;
  const fresh = edit.freshName(name);
  edit.declare([`${edit.code([type])} :: ${fresh}`]);
  return fresh;
}
