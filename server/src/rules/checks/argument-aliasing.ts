import type {
  CheckedFile,
  Expr,
  Invocation,
  ProcedureSymbol,
  Statement,
  Variable,
} from "../../semantics/model/index.js";
import { definitionCalled, isAtHand, type Use, usesByName, usesOfArgument } from "../../analysis/callees.js";
import {
  isModuleVariable,
  type Path,
  pathOf,
  pathsOverlap,
  quote,
  subscriptsOf,
  unitOf,
} from "../../analysis/designators.js";
import { outlineOf } from "../../analysis/outline.js";
import { surelyOverlap } from "../../analysis/sections.js";
import { isElement, mayMeet, type Passed, shareStorage, standsForEmptySequence } from "../../analysis/sequences.js";
import type { Fix, Rule, RuleContext } from "../rule.js";

/** One name under which a callee sees some storage. */
interface View extends Passed {
  /** What the callee does with it, each with its whole path in the caller's terms. */
  uses: (Pick<Use, "writes" | "always"> & { path: Path; access?: Use["access"] })[];
}

/** The standard lets these be changed under other names too. */
function mayBeAliased({ pointer, target, intent, rank, array, contiguous, volatile }: Variable): boolean {
  return (
    pointer === true ||
    volatile === true ||
    (target === true && intent !== "in" && (rank === 0 || (array?.form === "assumed-shape" && !contiguous)))
  );
}

/** The names in the `use` statements of a file. They are taken from its text, so that no body has to be checked. */
function usedModules({ source }: CheckedFile): Set<string> {
  return new Set([...source.text.matchAll(/^\s*use\b[\s:]*(\w+)/gim)].map((use) => use[1].toLowerCase()));
}

function placed(prefix: Path, uses: Use[]): View["uses"] {
  return uses
    .filter(({ access }) => access.mode !== "inquire")
    .map(({ components, writes, always, access }) => ({ path: [...prefix, ...components], writes, always, access }));
}

/** The use takes in the whole array, runs over it in loops, or names the same constant subscripts. */
function reachesPart({ access: { expr, scope, statement, path } }: Use, part: Expr): boolean {
  if (path[0] !== pathOf(part)![0]) return false;
  const indices = outlineOf(scope)
    .ancestorsOf(statement)
    .map((loop) => loop.kind === "do" && loop.control?.variable);
  const subscripts = subscriptsOf(expr);
  if (subscripts.every((subscript) => subscript.kind === "variable" && indices.includes(subscript.symbol))) return true;
  return surelyOverlap(expr, part);
}

/** A use that changes storage which a use under the other name also touches. */
function clash(first: View["uses"], second: View["uses"]): View["uses"][number] | undefined {
  const among = (own: View["uses"], others: View["uses"]): View["uses"][number] | undefined =>
    own.find(
      ({ writes, always, path }) =>
        writes && always() && others.some((other) => pathsOverlap(path, other.path) && other.always()),
    );
  return among(first, second) ?? among(second, first);
}

class AliasCheck {
  private definition?: ProcedureSymbol;
  private readonly views = new Map<number, View>();

  constructor(
    private readonly context: RuleContext,
    private readonly call: Invocation,
    private readonly statement: Statement,
  ) {}

  private passed(index: number): Passed | undefined {
    this.definition ??= definitionCalled(this.context.program, this.call);
    const dummy = (this.definition ?? this.call.procedure).dummies[index];
    return dummy?.kind === "variable" && !dummy.value ? { actual: this.call.args[index]!.value, dummy } : undefined;
  }

  private view(index: number): View | undefined {
    const passed = this.passed(index);
    if (passed && !this.views.has(index)) this.views.set(index, this.newView(index, passed));
    return this.views.get(index);
  }

  private newView(index: number, { actual, dummy }: Passed): View {
    const path = pathOf(actual)!;
    const declared = dummy.intent ? [{ path, writes: dummy.intent !== "in", always: () => true }] : [];
    if (!this.definition) return { actual, dummy, uses: declared };
    const { program, scope } = this.context;
    const seen = placed(path, usesOfArgument(program, this.call, index, { scope, statement: this.statement }).uses);
    // Such a dummy is deallocated on entry.
    return { actual, dummy, uses: dummy.intent === "out" && dummy.allocatable ? [...seen, ...declared] : seen };
  }

  private copyFix(views: View[]): Fix | undefined {
    const reader = views.find(
      ({ uses, dummy }) => !dummy.allocatable && (dummy.intent ?? "in") === "in" && !uses.some(({ writes }) => writes),
    );
    const { actual } = reader ?? {};
    if (!actual || actual === this.call.binding?.object || (isElement(actual) && reader!.dummy.rank !== 0))
      return undefined;
    if (actual.kind === "variable" && actual.symbol.array?.form === "assumed-size") return undefined;
    const edit = this.context.edit();
    return edit
      .replace(actual, `(${edit.text(actual)})`)
      .fix(`Pass a copy of ${quote(this.context.scope, actual)}`, false);
  }

  private report(message: string, change: View["uses"][number], views: View[]): true {
    const { access } = change;
    const related = access && [{ message: "changed here", at: access.scope.source.locate(access.expr) }];
    this.context.report({ at: this.statement, message, related, fixes: [this.copyFix(views)] });
    return true;
  }

  private pair(first: number, second: number): boolean {
    const passed = [this.passed(first), this.passed(second)].filter((each) => each !== undefined);
    if (passed.length < 2 || passed.every(({ dummy }) => mayBeAliased(dummy))) return false;
    if (!shareStorage(this.call, this.definition ?? this.call.procedure, passed[0], passed[1])) return false;
    const [around] = this.context.outline.ancestorsOf(this.statement);
    if (passed.some((own) => standsForEmptySequence(this.call, around, own))) return false;
    const [a, b] = [this.view(first)!, this.view(second)!];
    const change = clash(a.uses, b.uses);
    if (!change) return false;
    const [x, y] = [a, b].map(({ actual }) => quote(this.context.scope, actual));
    const what = x === y ? `${x} is passed as both` : `${x} and ${y} overlap, and are passed as`;
    const changed = (a.uses.includes(change) ? a : b).dummy.name;
    return this.report(
      `${what} '${a.dummy.name}' and '${b.dummy.name}', and '${this.call.procedure.name}' changes '${changed}'`,
      change,
      [a, b],
    );
  }

  private global(index: number): boolean {
    const { program, scope } = this.context;
    const actual = this.call.args[index]!.value;
    const path = pathOf(actual)!;
    const [variable] = path;
    const isShared =
      isModuleVariable(variable) ||
      (this.call.procedure.origin === "internal" && unitOf(variable.scope) === this.call.procedure.scope);
    if (!isShared || variable.role === "parameter" || path.some(({ pointer }) => pointer)) return false;
    const { procedure } = this.call;
    const maySee =
      procedure.scope.source === variable.scope.source ||
      program.fileOf(procedure.scope)?.memo.get(usedModules).has(variable.scope.name.toLowerCase());
    if (!maySee || !isAtHand(program, procedure)) return false;
    const { uses } = usesByName(program, this.call, variable);
    // Of a part of an array, the callee may touch just the rest.
    const named = placed(
      [variable],
      subscriptsOf(actual).length > 0 ? uses.filter((use) => reachesPart(use, actual)) : uses,
    );
    const view = named.length > 0 ? this.view(index) : undefined;
    if (!view || (mayBeAliased(view.dummy) && variable.target)) return false;
    const change = clash(view.uses, named);
    const message = `${quote(scope, actual)} is passed as '${view.dummy.name}' to '${this.call.procedure.name}', which also uses '${variable.name}' directly and changes it`;
    return change !== undefined && this.report(message, change, [view]);
  }

  run(): void {
    const named = this.call.args.flatMap((argument, index) =>
      argument && pathOf(argument.value) ? { index, actual: argument.value, root: pathOf(argument.value)![0] } : [],
    );
    const variables = named.filter(({ root }) => root.role !== "parameter");
    const pairs = (a: (typeof named)[number], at: number): boolean =>
      variables
        .slice(at + 1)
        .some((b) => a.root === b.root && mayMeet(a.actual, b.actual) && this.pair(a.index, b.index));
    if (!variables.some(pairs)) variables.some(({ index }) => this.global(index));
  }
}

export const argumentAliasing: Rule = {
  name: "argument-aliasing",
  level: "warning",
  summary:
    "A call passes storage that overlaps another argument, or a module or host variable the callee uses, and the callee changes it under one of the two names.",
  details: `
Fortran forbids this, and compilers optimise on that promise, so the result can change with the optimisation level. It is
reported where the two are sure to overlap and the change hangs on no option of the callee. A \`value\` dummy, and
\`pointer\` or \`target\` dummies that the standard lets overlap, are not reported. Nor is an element that seems to stand
for an empty array, because another branch of its \`if\` makes the same call with a different element.`,
  example: `
module mixer
contains
  subroutine reverse_into(from, to)
    real, intent(in) :: from(:)
    real, intent(out) :: to(:)
    to = from(size(from):1:-1)
  end subroutine reverse_into

  subroutine play_backwards(track)
    real, intent(inout) :: track(:)
    call reverse_into(track, track)
  end subroutine play_backwards
end module mixer`,
  fix: "Puts the argument that is only read in parentheses, which passes a copy. It is offered one at a time.",
  check(context) {
    for (const { expr, statement } of context.outline.invocations()) {
      if (!("isAssignment" in expr && expr.isAssignment)) new AliasCheck(context, expr, statement).run();
    }
  },
};
