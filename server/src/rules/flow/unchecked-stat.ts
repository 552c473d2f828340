import { faultsOf } from "../../analysis/flow/index.js";
import type { Allocate } from "../../semantics/model/index.js";
import { baseVariableOf, wholeEntityOf } from "../../semantics/index.js";
import { quote } from "../../analysis/designators.js";
import type { Fix, Rule, RuleContext } from "../rule.js";
import { note } from "./reporting.js";

function stopOnFailure(context: RuleContext, statement: Allocate): Fix | undefined {
  const editor = context.edit();
  const names = statement.allocations.map(({ object }) => (wholeEntityOf(object) ?? baseVariableOf(object))?.name);
  const subject = names.length > 2 ? `${names[0]} and others` : names.join(" and ");
  const test = editor.code`if (${editor.text(statement.stat!)} /= 0) error stop 'cannot allocate ${subject}'`;
  return editor.insertAfter(statement, test).fix("Stop if the allocation fails", false);
}

export const uncheckedStat: Rule = {
  name: "unchecked-stat",
  level: "warning",
  summary:
    "The `stat=` variable of an `allocate` is overwritten or goes out of scope before anything reads it or hands it to the caller.",
  details: `With \`stat=\` a failed allocation no longer stops the program. If nothing looks at the status, the program goes on without
the array and fails later, far from the cause.

Passing the status to a procedure, leaving it in a dummy or a module variable, or testing whether the object is
allocated counts as a check. \`stat=\` on
\`deallocate\` is not reported: it is a common way to release whatever may be there.`,
  example: `subroutine dark_frame(pixels)
  integer, intent(in) :: pixels
  real, allocatable :: frame(:)
  integer :: status
  allocate(frame(pixels), stat=status)
  frame = 0.0
end subroutine
`,
  fix: "Inserts `if (status /= 0) error stop` with a message. The program may rely on going on after a failure, so it is not applied unasked.",
  check(context) {
    for (const { site, overwritten } of faultsOf(context.program, context.scope, "unchecked-stat")) {
      const statement = site.statement as Allocate;
      const fate = overwritten ? "is overwritten before it is read" : "is never read";
      context.report({
        at: statement,
        message: `The status in ${quote(context.scope, statement.stat!)} ${fate}, so a failed allocation goes unnoticed.`,
        related: note(overwritten, "overwritten here"),
        fixes: [stopOnFailure(context, statement)],
      });
    }
  },
};
