import type { Statement } from "../../semantics/model/index.js";
import type { Fix, Rule, RuleContext } from "../rule.js";

function moveToSubroutine(context: RuleContext, statements: Statement[]): Fix | undefined {
  const { scope } = context;
  const edit = context.edit();
  const name = edit.freshName(`init_${scope.name}`);
  const lines = statements.flatMap((statement) => edit.takeOut(statement)).map((line) => `\t${line}`);
  const isPrivate = scope.specification.some(({ start, end }) =>
    /^private$/i.test(scope.source.text.slice(start, end).trim()),
  );
  if (isPrivate) edit.declare([edit.code`public :: ${name}`]);
  edit.addProcedure(scope, [edit.code`subroutine ${name}()`, ...lines, edit.code`end subroutine ${name}`]);
  return edit.fix(`Move into a new subroutine '${name}', which the program must call`, false);
}

export const misplacedAllocate: Rule = {
  name: "misplaced-allocate",
  level: "error",
  summary: "An `allocate`, or any other executable statement, stands in the specification part of a module.",
  details:
    "A module has no code that runs when the program starts. Its variables are set up by a procedure that the program calls.",
  example: `
module sensors
  real, allocatable :: humidity(:)
  allocate(humidity(12))
end module sensors`,
  fix: "Moves all such statements of the module into a new initialisation subroutine, which you then call. It is offered one at a time.",
  check(context) {
    const { scope } = context;
    if (scope.kind !== "module" && scope.kind !== "submodule") return;
    const statements = scope.body.statements.filter(
      (statement) => statement.kind !== "continue" && (statement.kind !== "unknown" || statement.operands),
    );
    if (statements.length === 0) return;
    const fix = moveToSubroutine(context, statements);
    for (const statement of statements) {
      const what = statement.kind === "allocate" ? "an allocate" : "an executable statement";
      context.report({
        at: statement,
        message: `${what} cannot stand in the specification part of module '${scope.name}'`,
        fixes: [fix],
      });
    }
  },
};
