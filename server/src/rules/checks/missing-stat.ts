import type { Allocate } from "../../semantics/model/index.js";
import { hasDirectives } from "../../analysis/liveness.js";
import { scratchVariable } from "../edit/scratch.js";
import { quoted } from "../edit/values.js";
import type { Fix, Rule, RuleContext } from "../rule.js";

function addStat(context: RuleContext, statement: Allocate): Fix | undefined {
  const { scope, outline } = context;
  if (scope.kind === "module" || statement.errmsg) return undefined;
  const edit = context.edit();
  const status = scratchVariable(context, edit, "alloc_stat", "integer");
  const names = statement.allocations.map(({ object }) => edit.text(object)).join(", ");
  const message = quoted(`cannot allocate ${names.length > 40 ? `${names.slice(0, 37)}...` : names}`);
  const isParallel =
    hasDirectives(scope) || outline.ancestorsOf(statement).some(({ kind }) => kind === "do-concurrent");
  return edit
    .replace({ start: statement.end - 1, end: statement.end }, edit.code`, stat=${status})`)
    .insertAfter(statement, edit.code`if (${status} /= 0) error stop ${message}`)
    .fix("Add stat= and a test of it", !isParallel);
}

export const missingStat: Rule = {
  name: "missing-stat",
  level: "off",
  summary: "An `allocate` has no `stat=`.",
  details:
    "Without it, a failed allocation ends the program with the compiler's own message. Many coding standards ask for a test after each one.",
  example: `
subroutine new_hall(seats, rows)
  integer, allocatable, intent(out) :: seats(:)
  integer, intent(in) :: rows
  allocate(seats(rows))
end subroutine new_hall`,
  fix: "Adds `stat=` and an `error stop` that names the array. It is safe, except in parallel code, where threads would share the new variable.",
  check(context) {
    for (const statement of context.outline.ofKind("allocate")) {
      if (!statement.stat)
        context.report({ at: statement, message: "this allocate has no stat=", fixes: [addStat(context, statement)] });
    }
  },
};
