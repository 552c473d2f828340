import { faultsOf, type StatusFault } from "../../analysis/flow/index.js";
import { expressionsOf, someExpression } from "../../semantics/walk.js";
import { isSame } from "../../analysis/designators.js";
import type { Fix, Rule, RuleContext } from "../rule.js";
import { editAt, reportStatus } from "./reporting.js";

function releaseFirst(context: RuleContext, { site, object }: StatusFault): Fix | undefined {
  const statement = site.statement!;
  // The new bounds or source would be asked of an array that is gone.
  const isNeeded = expressionsOf(statement).some(
    (expr) => expr !== object && someExpression(expr, (part) => isSame(part, object)),
  );
  if (isNeeded) return undefined;
  const editor = editAt(context, site);
  const text = editor.text(object);
  return editor
    .claim(`statement ${statement.start}`)
    .insertBefore(statement, editor.code`if (allocated(${text})) deallocate(${text})`)
    .fix(`Deallocate '${text}' first`, true);
}

export const doubleAllocate: Rule = {
  name: "double-allocate",
  level: "error",
  summary: "An `allocate` without `stat=` names an allocatable that is known to be allocated already.",
  details: `The program stops there with a run-time error. The first allocation may come from an earlier \`allocate\`, an
earlier pass of a loop, an assignment, \`move_alloc\` or a procedure that was called.

Nothing is reported where only an unseen caller knows the status, or where the two statements stand under conditions that
may exclude each other. Allocating a pointer twice is no error: see \`pointer-leak\`.`,
  example: `subroutine refine(n)
  integer, intent(in) :: n
  real, allocatable :: grid(:)
  allocate(grid(n))
  allocate(grid(2*n))
end subroutine
`,
  fix: "Inserts `if (allocated(a)) deallocate(a)` before the statement. It is safe.",
  check(context) {
    for (const fault of faultsOf(context.program, context.scope, "double-allocate")) {
      const problem = fault.certain ? "is already allocated" : "is already allocated on some paths that lead here";
      reportStatus(context, fault, problem, () => [releaseFirst(context, fault)]);
    }
  },
};
