import { faultsOf, type StatusFault } from "../../analysis/flow/index.js";
import { outlineOf } from "../../analysis/outline.js";
import type { Fix, Rule, RuleContext } from "../rule.js";
import { absenceOf, editAt, reportStatus, statusTest } from "./reporting.js";

function guard(context: RuleContext, fault: StatusFault): Fix | undefined {
  const { statement, scope } = fault.site;
  if (!statement || (statement.kind === "if" && statement.clauses.length > 1)) return undefined;
  const ancestors = outlineOf(scope).ancestorsOf(statement);
  if (ancestors.some(({ kind }) => kind === "where" || kind === "forall")) return undefined;
  const editor = editAt(context, fault.site);
  const test = statusTest(editor, fault);
  if ("header" in statement)
    editor.insertBefore(statement, editor.code`if (${test}) then`).insertAfter(statement, editor.code`end if`);
  else editor.replaceStatement(statement, editor.code`if (${test}) ${editor.text(statement)}`);
  return editor.fix(`Run the statement only if ${test}`, false);
}

function keepLonger(context: RuleContext, { value, call }: StatusFault): Fix | undefined {
  const statement = value.site?.statement;
  if (call || value.call || statement?.kind !== "deallocate" || statement.objects.length > 1 || statement.stat)
    return undefined;
  return editAt(context, value.site!).remove(statement).fix("Remove the deallocate that comes too early", false);
}

export const useUnallocated: Rule = {
  name: "use-unallocated",
  level: "error",
  summary:
    "A statement needs the elements, value or shape of an allocatable known to be unallocated, or of a pointer known to be disassociated.",
  details: `The program may crash, or go on with wrong numbers. Assigning a scalar to an unallocated array is such a use: only an
array value allocates it. So is passing it to a dummy that is neither allocatable nor optional.

Only the first use on a path is reported. Nothing is reported where the use stands under a condition that may be tied to
the one that allocated the object.`,
  example: `subroutine clear_totals()
  real, allocatable :: totals(:)
  totals = 0.0
end subroutine
`,
  fix: "Guards the statement with `if (allocated(a))`, or removes the `deallocate` that comes too early. Either may hide the real mistake, so neither is applied unasked.",
  check(context) {
    for (const fault of faultsOf(context.program, context.scope, "use-unallocated")) {
      reportStatus(context, fault, `is used here, but ${absenceOf(fault)}`, () => [
        guard(context, fault),
        keepLonger(context, fault),
      ]);
    }
  },
};
