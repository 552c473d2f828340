import type { Variable } from "../../semantics/model/index.js";
import { mentionsOf } from "../../analysis/accesses.js";
import { usesByName } from "../../analysis/callees.js";
import { isModuleVariable } from "../../analysis/designators.js";
import { withNested } from "../../analysis/effects.js";
import { type PrivateRegion, privateRegionsOf, withoutPrivate } from "../../analysis/openmp.js";
import { withProcedures } from "../../semantics/walk.js";
import type { Fix, Rule, RuleContext } from "../rule.js";

function makeThreadPrivate(context: RuleContext, variable: Variable): Fix | undefined {
  if (variable.scope.source !== context.scope.source) return undefined;
  const edit = context.edit();
  // No private clause may name a threadprivate variable.
  for (const scope of context.file.units.flatMap(withProcedures)) {
    const naming = ({ names }: PrivateRegion): boolean =>
      names.includes(variable.key) && scope.lookup(variable.key) === variable;
    for (const { directive } of privateRegionsOf(scope).filter(naming)) {
      const isCopied = new RegExp(`firstprivate\\s*\\([^)]*\\b${variable.key}\\b`, "i").test(directive.text);
      if (isCopied && !/\bparallel\b/i.test(directive.text)) return undefined;
      edit.replaceDirective(
        directive,
        withoutPrivate(directive.text, variable.key) + (isCopied ? edit.code` copyin(${variable.name})` : ""),
      );
    }
  }
  return edit
    .declare([edit.code`!$omp threadprivate(${variable.name})`], variable.scope)
    .fix(`Declare '${variable.name}' threadprivate`, false);
}

export const privateModuleVariable: Rule = {
  name: "private-module-variable",
  level: "warning",
  summary:
    "A module variable is `private` or `firstprivate` in an OpenMP construct, and a procedure called from the construct reads it from the module, directly or through further calls.",
  details: `
A private copy exists only in the text of the construct. A called procedure may see the module's one variable instead, so
the program gives other answers with OpenMP than without.`,
  example: `
module oven
  real :: temperature = 0.0
contains
  real function dose()
    dose = 2.0*temperature
  end function dose

  subroutine scan(doses)
    real, intent(out) :: doses(8)
    integer :: i
    !$omp parallel do private(temperature)
    do i = 1, 8
      temperature = real(i)
      doses(i) = dose()
    end do
  end subroutine scan
end module oven`,
  fix: "Declares it `threadprivate` and takes it out of the clauses, where the module is in the same file. It is offered one at a time.",
  check(context) {
    const { program, scope } = context;
    for (const { directive, names, statements } of privateRegionsOf(scope)) {
      for (const variable of names.map((name) => scope.lookup(name))) {
        if (variable?.kind !== "variable" || !isModuleVariable(variable) || variable.threadprivate) continue;
        for (const statement of withNested(statements)) {
          for (const call of mentionsOf(statement).invocations) {
            const read = usesByName(program, call, variable, true).uses.find(
              ({ writes, access }) => !writes && access.inquiry?.name !== "kind",
            );
            if (!read) continue;
            context.report({
              at: statement,
              message: `'${variable.name}' is private here, but '${read.access.scope.name}' reads the module's own '${variable.name}'`,
              related: [
                { message: "made private here", at: directive },
                { message: "read here", at: read.access.scope.source.locate(read.access.expr) },
              ],
              fixes: [makeThreadPrivate(context, variable)],
            });
            break;
          }
        }
      }
    }
  },
};
