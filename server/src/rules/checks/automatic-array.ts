import { integerOf } from "../../semantics/index.js";
import type { Expr, Variable } from "../../semantics/model/index.js";
import { someExpression } from "../../semantics/walk.js";
import { declarationOf, timesSpecified } from "../../analysis/declarations.js";
import { isUncertain, variablesOf } from "../../analysis/designators.js";
import { hasDirectives } from "../../analysis/liveness.js";
import { deferredShape } from "../modules/element-types.js";
import type { Fix, Rule, RuleContext } from "../rule.js";

function varies(bound: Expr | undefined): boolean {
  if (!bound || integerOf(bound) !== undefined) return false;
  return someExpression(
    bound,
    (part) =>
      (part.kind === "call" && part.procedure.explicit) ||
      (part.kind === "variable" && !["parameter", "index"].includes(part.symbol.role) && !isUncertain(part.symbol)),
  );
}

function makeAllocatable(context: RuleContext, variable: Variable): Fix | undefined {
  const { scope, key, name, rank, array } = variable;
  // The declarations of others may ask for its size, and an `entry` would skip the `allocate`.
  const isAskedFor = timesSpecified(scope, key) > 1 || scope.specification.some(({ keyword }) => keyword === "save");
  if (isAskedFor || context.scope.entries.length > 0) return undefined;
  const edit = context.edit();
  const bounds = array!.dimensions.map(({ lower, upper }) =>
    [lower, upper].flatMap((bound) => (bound ? edit.text(bound) : [])).join(":"),
  );
  return edit
    .redeclare(variable, { add: [edit.code`allocatable`], shape: deferredShape(rank) })
    .insertAtStart(scope, edit.code`allocate(${name}(${bounds.join(", ")}))`)
    .fix(`Make '${name}' allocatable`, !hasDirectives(context.scope));
}

export const automaticArray: Rule = {
  name: "automatic-array",
  level: "off",
  summary:
    "A local array that is not a dummy or a function result has bounds that are not constant, so it may overflow the stack.",
  details:
    "Many compilers put such an array on the stack. A large one then crashes the program, and no `stat=` can catch that.",
  example: `
subroutine normal_matrix(n)
  integer, intent(in) :: n
  real :: matrix(n, n)
  matrix = 1.0
  print *, sum(matrix)
end subroutine normal_matrix`,
  fix: `
Makes it allocatable and inserts the \`allocate\`. It is safe, except in a procedure with OpenMP or OpenACC directives. It
is declined where another declaration names the array.`,
  check(context) {
    for (const variable of variablesOf(context.outline.scopes)) {
      const { role, array, name } = variable;
      if (
        role !== "local" ||
        variable.crayPointer ||
        array?.form !== "explicit" ||
        !array.dimensions.some(({ lower, upper }) => varies(lower) || varies(upper))
      )
        continue;
      if (variable.scope.kind !== "procedure" && variable.scope.kind !== "block") continue;
      context.report({
        at: declarationOf(variable, true),
        message: `'${name}' is an automatic array, which may overflow the stack`,
        fixes: [makeAllocatable(context, variable)],
      });
    }
  },
};
