import { faultsOf, type StatusFault } from "../../analysis/flow/index.js";
import { unitOf } from "../../analysis/designators.js";
import { Editor } from "../edit/editor.js";
import type { Fix, Rule, RuleContext } from "../rule.js";
import { reportStatus } from "./reporting.js";

function initialise({ file, scope }: RuleContext, { value }: StatusFault): Fix | undefined {
  const entity = value.kind === "undefined" ? value.declared : undefined;
  if (!entity || entity.scope.source !== file.source) return undefined;
  const editor = new Editor(file, unitOf(entity.scope)).claim(`initial ${entity.span.start}`);
  if (entity.role === "component" || entity.scope.kind === "module") {
    const declared = entity.declaration?.entities.find(({ key }) => key === entity.key);
    if (!declared || !file.source.text.slice(entity.declaration!.start, declared.start).includes("::"))
      return undefined;
    // A type with a default value cannot stand in a common block.
    const isSafe = !entity.owner?.sequence;
    return editor
      .append(declared, editor.code` => null()`)
      .fix(`Give '${entity.name}' the initial value null()`, isSafe);
  }
  // `=> null()` on a local variable would also save it.
  const [first] = entity.scope.body.statements;
  if (!first || unitOf(entity.scope) !== scope || first.label !== undefined) return undefined;
  return editor
    .insertBefore(first, editor.code`nullify(${entity.name})`)
    .fix(`Nullify '${entity.name}' at the start`, true);
}

export const undefinedPointer: Rule = {
  name: "undefined-pointer",
  level: "error",
  summary:
    "A pointer that was never nullified, allocated or associated is read, written through, deallocated or given to `associated`.",
  details: `A pointer does not start out disassociated unless it is initialised so: \`associated\` may give either answer, and any
other use may crash. That holds for local pointers, components without \`=> null()\`, \`intent(out)\` dummies and function
results.

Only the first use on a path is reported.`,
  example: `subroutine lazy_costs(n)
  integer, intent(in) :: n
  real, pointer :: costs(:)
  if (.not. associated(costs)) allocate(costs(n))
  deallocate(costs)
end subroutine
`,
  fix: "Inserts `nullify(p)` at the start of the pointer's scope, or adds `=> null()` to a component or a module variable. It is safe, except in a `sequence` type.",
  check(context) {
    for (const fault of faultsOf(context.program, context.scope, "undefined-pointer")) {
      const problem = fault.certain
        ? "is undefined: it has not been nullified, allocated or associated"
        : "is undefined on some paths that lead here: they do not nullify, allocate or associate it";
      reportStatus(context, fault, problem, () => [initialise(context, fault)]);
    }
  },
};
