import { type Escape, faultsOf } from "../../analysis/flow/index.js";
import { quote } from "../../analysis/designators.js";
import type { Fix, Rule, RuleContext } from "../rule.js";
import { note, reportStatus } from "./reporting.js";

function copyInstead(context: RuleContext, { site: { statement } }: Escape): Fix | undefined {
  if (statement?.kind !== "pointer-assignment" || statement.bounds) return undefined;
  const editor = context.edit();
  const [pointer, target] = [editor.text(statement.pointer), editor.text(statement.target)];
  return editor
    .replaceStatement(statement, editor.code`allocate(${pointer}, source=${target})`)
    .fix(`Give '${pointer}' its own copy of '${target}'`, false);
}

export const danglingPointer: Rule = {
  name: "dangling-pointer",
  level: "error",
  summary:
    "A pointer is used or deallocated after its target was released under another name or went out of scope, or it leaves a procedure pointing at an unsaved local.",
  details: `The memory may hold something else by then. A target is released by \`deallocate\` under any of its names, by an assignment
that changes its shape, as the second argument of \`move_alloc\`, as an \`intent(out)\` argument, and at the end of its
\`block\` or procedure. A pointer follows its target into the second argument of \`move_alloc\`.

A pointer that leaves a procedure is reported at the \`=>\` that aims it at the local variable.`,
  example: `subroutine opening_price(n)
  integer, intent(in) :: n
  real, pointer :: prices(:), view(:)
  allocate(prices(n), source=10.0)
  view => prices
  deallocate(prices)
  print *, view(1)
end subroutine
`,
  fix: "For a local target, allocates the pointer with a copy of the value. The caller must then deallocate it, and later changes to the target are not seen, so it is not applied unasked.",
  check(context) {
    const { program, scope } = context;
    for (const fault of faultsOf(program, scope, "dangling-use")) {
      const gone =
        fault.value.kind === "dangling" && fault.value.cause === "released" ? "been released" : "gone out of scope";
      const problem = `points at storage that has ${gone}${fault.certain ? "" : " on some paths that lead here"}`;
      reportStatus(context, fault, problem, () => []);
    }
    for (const fault of faultsOf(program, scope, "escaping-pointer")) {
      const { site, local, pointer, exit } = fault;
      const name =
        site.statement?.kind === "pointer-assignment"
          ? quote(scope, site.statement.pointer)
          : `'${pointer.spelled() ?? pointer.entity!.name}'`;
      context.report({
        at: site.span,
        message: `${name} outlives '${scope.name}', but is left pointing at its local variable '${local.name}'.`,
        related: [
          ...note({ scope, span: local.span }, "declared here, without save"),
          ...note(exit, "goes out of scope here"),
        ],
        fixes: [copyInstead(context, fault)],
      });
    }
  },
};
