import { faultsOf, type Leak } from "../../analysis/flow/index.js";
import type { Fix, Rule, RuleContext } from "../rule.js";
import { insertAt } from "./exits.js";
import { note } from "./reporting.js";

const LOSSES: Record<Leak["loss"], string> = {
  aimed: "is aimed elsewhere",
  nullified: "is nullified",
  allocated: "is allocated again",
  parent: "is released with its parent",
  exit: "goes out of scope",
};

function releaseFirst(context: RuleContext, { site, name, certain }: Leak): Fix | undefined {
  if (!name) return undefined;
  const editor = context.edit();
  const line = certain ? editor.code`deallocate(${name})` : editor.code`if (associated(${name})) deallocate(${name})`;
  return insertAt(context, editor, site, line).fix(`Deallocate '${name}' first`, false);
}

export const pointerLeak: Rule = {
  name: "pointer-leak",
  level: "warning",
  summary: "The last reference to storage allocated through a pointer is lost while the storage is still allocated.",
  details: `Nothing can release that memory any more. It is reported where it is lost: at \`=>\`, \`nullify\`, a second \`allocate\`, the
\`deallocate\` of the object that holds the pointer, \`return\`, or the end of a procedure or block.

Storage that another pointer keeps is not lost, and neither is storage that an unseen procedure may have kept or that a
final procedure may release. Allocatables are released by themselves and never leak.`,
  example: `subroutine shade(n)
  integer, intent(in) :: n
  real, pointer :: light(:)
  allocate(light(n), source=0.8)
  print *, sum(light)
end subroutine
`,
  fix: "Inserts `deallocate(p)` before the statement. The storage may have been meant to be kept, so it is not applied unasked.",
  check(context) {
    const faults = faultsOf(context.program, context.scope, "pointer-leak");
    for (const fault of faults) {
      // The passes of a loop may each lose an object at the same statement.
      if (
        faults.find(({ site, pointer }) => site.span === fault.site.span && pointer.entity === fault.pointer.entity) !==
        fault
      )
        continue;
      const { site, name, pointer, loss, birth } = fault;
      context.report({
        at: site.span,
        message: `Memory is lost: '${name ?? pointer.entity!.name}' ${LOSSES[loss]} while it holds the last reference to allocated storage.`,
        related: note(birth, "allocated here"),
        fixes: [releaseFirst(context, fault)],
      });
    }
  },
};
