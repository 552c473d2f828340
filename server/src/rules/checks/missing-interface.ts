import type { Program } from "../../semantics/index.js";
import type { Invocation, ProcedureSymbol, Statement, Variable } from "../../semantics/model/index.js";
import type { Location } from "../../source/source.js";
import { withProcedures } from "../../semantics/walk.js";
import { definitionCalled } from "../../analysis/callees.js";
import { outlineOf } from "../../analysis/outline.js";
import type { Editor } from "../edit/editor.js";
import { interfaceBody } from "../edit/interface-block.js";
import type { Fix, Rule, RuleContext } from "../rule.js";

interface Need {
  reason: string;
  at: Location;
}

/** What makes a compiler pass it otherwise than by a plain address. */
function descriptorOf({ allocatable, pointer, array, type }: Variable): string | undefined {
  if (allocatable || pointer) return allocatable ? "allocatable" : "pointer";
  if (array?.form === "assumed-shape" || array?.form === "assumed-rank") return array.form;
  return type.category === "unlimited" || (type.category === "derived" && type.polymorphic) ? "polymorphic" : undefined;
}

function needOf({ dummies, scope }: ProcedureSymbol): Need | undefined {
  const dummy = scope.builtIn ? undefined : dummies.find((each) => each.kind === "variable" && descriptorOf(each));
  if (dummy?.kind !== "variable") return undefined;
  return { reason: `the ${descriptorOf(dummy)} dummy '${dummy.name}'`, at: dummy.scope.source.locate(dummy.span) };
}

/** Takes a procedure out of the `external` statement and the type declaration that name it. */
function undeclare(edit: Editor, procedure: ProcedureSymbol): Editor {
  const { scope, key, declaration } = procedure;
  if (declaration) edit.undeclare(procedure);
  for (const statement of scope.specification) {
    const text = scope.source.text.slice(statement.start, statement.end);
    if (!/^external\b/i.test(text)) continue;
    const names = [...text.matchAll(/(?!^)\b[a-z][\w$]*/gi)].map(({ 0: name, index }) => ({
      key: name.toLowerCase(),
      start: statement.start + index,
      end: statement.start + index + name.length,
    }));
    if (names.every((name) => name.key === key)) edit.remove(statement);
    else edit.removeItems(names, (name) => name.key === key);
  }
  return edit;
}

function insertInterface(
  context: RuleContext,
  procedure: ProcedureSymbol,
  model: ProcedureSymbol,
  title: string,
): Fix | undefined {
  const { scope } = procedure;
  if (scope.source !== context.scope.source || !model.inner?.header || model.isEntry) return undefined;
  const edit = context.edit();
  const isVisible = procedure.origin === "dummy" && scope.lookup(model.key) === model && scope !== model.inner;
  const renamed = (line: string): string => line.replace(new RegExp(`(?<!%)\\b${model.key}\\b`, "gi"), procedure.name);
  // An interface body sees nothing of its host, so it can stand in only for a procedure that has none.
  if (!isVisible && model.origin !== "external") return undefined;
  const lines = isVisible
    ? [edit.code`procedure(${model.name}) :: ${procedure.name}`]
    : [
        edit.code`interface`,
        ...interfaceBody(model).map((line) => `\t${model.key === procedure.key ? line : renamed(line)}`),
        edit.code`end interface`,
      ];
  return undeclare(edit, procedure).declare(lines, scope).fix(title, false);
}

/** The dummy without an interface through which an argument is called in the end. */
function calledBlindly(program: Program, call: Invocation, index: number, depth = 0): ProcedureSymbol | undefined {
  const callee = definitionCalled(program, call);
  const dummy = callee?.dummies[index];
  if (dummy?.kind !== "procedure" || dummy.explicit || depth > 4) return undefined;
  for (const { expr } of withProcedures(callee!.inner!).flatMap((scope) => outlineOf(scope).invocations())) {
    if (expr.procedure === dummy) return dummy;
    const position = expr.args.findIndex(
      (argument) => argument?.value.kind === "procedure" && argument.value.symbol === dummy,
    );
    const further = position < 0 ? undefined : calledBlindly(program, expr, position, depth + 1);
    if (further) return further;
  }
  return undefined;
}

function checkCall(context: RuleContext, call: Invocation, at: Statement): void {
  const { program } = context;
  const { procedure } = call;
  const isBlind = !procedure.explicit && procedure.origin === "external" && !context.scope.incomplete;
  const definition = isBlind && !program.hasPlainDummies(procedure) ? program.definitionOf(procedure) : undefined;
  const need = definition && needOf(definition);
  if (need) {
    context.report({
      at,
      message: `'${procedure.name}' has ${need.reason}, but is called here without an explicit interface`,
      related: [{ message: "declared here", at: need.at }],
      fixes: [insertInterface(context, procedure, definition, `Insert an interface block for '${procedure.name}'`)],
    });
  }
  call.args.forEach((argument, index) => {
    if (argument?.value.kind !== "procedure") return;
    const { symbol } = argument.value;
    const actual = symbol.explicit || program.hasPlainDummies(symbol) ? symbol : program.definitionOf(symbol);
    const passedNeed = actual && needOf(actual);
    const dummy = passedNeed && calledBlindly(program, call, index);
    if (!dummy) return;
    context.report({
      at,
      message: `'${symbol.name}' has ${passedNeed.reason}, but '${dummy.scope.name}' calls it through '${dummy.name}', which has no explicit interface`,
      related: [{ message: `'${dummy.name}' is declared here`, at: dummy.scope.source.locate(dummy.span) }],
      fixes: [insertInterface(context, dummy, actual, `Give '${dummy.name}' the interface of '${symbol.name}'`)],
    });
  });
}

export const missingInterface: Rule = {
  name: "missing-interface",
  level: "error",
  summary: "A procedure with an assumed-shape or allocatable dummy is reached through an implicit interface.",
  details: `
The callee expects a descriptor with the array's bounds, and the caller passes a bare address. This compiles, links, and
then reads garbage or crashes. The same goes for a pointer, assumed-rank or polymorphic dummy.`,
  example: `
subroutine show(answers)
  integer, intent(in) :: answers(:)
  print *, answers
end subroutine show

subroutine report()
  call show([2, 7, 1])
end subroutine report`,
  fix: `
Inserts an interface block, or declares the dummy as \`procedure(name)\`. It is offered one at a time. Moving the procedure
into a module is the lasting cure.`,
  check(context) {
    for (const { expr, statement } of context.outline.invocations()) checkCall(context, expr, statement);
  },
};
