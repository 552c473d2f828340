import { faultsOf, type StatusFault } from "../../analysis/flow/index.js";
import type { Deallocate } from "../../semantics/model/index.js";
import type { Fix, Rule, RuleContext } from "../rule.js";
import { absenceOf, editAt, reportStatus, statusTest } from "./reporting.js";

/** Takes the object out of its statement, and with `guarded` releases it where it has storage. */
function rewrite(context: RuleContext, fault: StatusFault, guarded: boolean): Fix | undefined {
  const statement = fault.site.statement as Deallocate;
  const editor = editAt(context, fault.site).claim(`statement ${statement.start}`);
  const text = editor.text(fault.object);
  const index = statement.objects.indexOf(fault.object);
  const plain = (objects: Deallocate["objects"]): string[] =>
    objects.length > 0 ? [editor.code`deallocate(${objects.map((object) => editor.text(object)).join(", ")})`] : [];
  if (guarded) {
    const own = editor.code`if (${statusTest(editor, fault)}) deallocate(${text})`;
    const lines = [...plain(statement.objects.slice(0, index)), own, ...plain(statement.objects.slice(index + 1))];
    return editor.replaceStatement(statement, ...lines).fix(`Deallocate '${text}' only if it has storage`, true);
  }
  const rest = plain(statement.objects.toSpliced(index, 1));
  if (rest.length > 0) editor.replaceStatement(statement, ...rest);
  else editor.remove(statement);
  return editor.fix(`Do not deallocate '${text}' here`, false);
}

export const deallocateUnallocated: Rule = {
  name: "deallocate-unallocated",
  level: "error",
  summary:
    "A `deallocate` without `stat=` names an allocatable known to be unallocated, or a pointer known to be disassociated.",
  details: `The program stops there with a run-time error. Common causes are a second \`deallocate\`, an allocation that only one
branch makes, the first argument of \`move_alloc\`, and an \`intent(out)\` dummy, which is released on entry.

Nothing is reported where the same unchanged condition controls the allocation and the release, or where only an unseen
caller knows the status.`,
  example: `subroutine taper(n, padded)
  integer, intent(in) :: n
  logical, intent(in) :: padded
  real, allocatable :: margin(:)
  if (padded) allocate(margin(n))
  deallocate(margin)
end subroutine
`,
  fix: "Guards the statement with `if (allocated(a))` or `if (associated(p))`, which is safe. Where no path leaves the object allocated, a second fix removes it from the statement.",
  check(context) {
    for (const fault of faultsOf(context.program, context.scope, "deallocate-unallocated")) {
      reportStatus(context, fault, `cannot be deallocated, as it ${absenceOf(fault)}`, () => [
        rewrite(context, fault, true),
        fault.certain && !fault.call ? rewrite(context, fault, false) : undefined,
      ]);
    }
  },
};
