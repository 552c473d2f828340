import type { Expr, Invocation, ProcedureSymbol, Variable } from "../../semantics/model/index.js";
import { withProcedures } from "../../semantics/walk.js";
import { declarationOf } from "../../analysis/declarations.js";
import { outermostOf, variablesOf } from "../../analysis/designators.js";
import { outlineOf } from "../../analysis/outline.js";
import { scopesNaming } from "../../analysis/users.js";
import type { Fix, Rule, RuleContext } from "../rule.js";

/** The calls of a procedure in the project; undefined where it is also reached in ways that cannot be followed. */
function callsOf({ program }: RuleContext, procedure: ProcedureSymbol): Invocation[] | undefined {
  const scopes = scopesNaming(program, procedure);
  if (!scopes) return undefined;
  const isModel = scopes.some(({ symbols }) =>
    [...symbols.values()].some((symbol) => {
      if (symbol.kind === "type") return symbol.bindings.some((binding) => binding.procedure === procedure);
      return symbol.kind === "generic"
        ? symbol.specifics.includes(procedure)
        : symbol.kind === "procedure" && symbol.interface === procedure;
    }),
  );
  const outlines = scopes.map(outlineOf);
  if (
    isModel ||
    outlines.some((outline) => outline.expressionsOfKind("procedure").some(({ expr }) => expr.symbol === procedure))
  )
    return undefined;
  return outlines
    .flatMap((outline) => outline.invocations().map(({ expr }) => expr))
    .filter((call) => call.procedure === procedure);
}

function hasShape(actual: Expr | undefined, { rank, type }: Variable): boolean {
  if (!actual) return true;
  const isUnsized = actual.kind === "variable" && actual.symbol.array?.form === "assumed-size";
  return actual.rank === rank && !isUnsized && (type.category !== "character" || type.length === "assumed");
}

function makeAssumedShape(context: RuleContext, dummy: Variable): Fix | undefined {
  const { procedure, entries } = context.scope;
  if (
    !procedure ||
    !["module", "internal"].includes(procedure.origin) ||
    procedure.bindName !== undefined ||
    procedure.separate
  )
    return undefined;
  const index = procedure.dummies.indexOf(dummy);
  if (entries.length > 0 || !callsOf(context, procedure)?.every(({ args }) => hasShape(args[index]?.value, dummy)))
    return undefined;
  const edit = context.edit();
  const shape = dummy.array!.dimensions.map(({ lower }) => `${lower ? edit.text(lower) : ""}:`).join();
  // An element that is passed on stands for the rest of the array only while that is contiguous.
  const startsSequence = withProcedures(context.scope).some((scope) =>
    outlineOf(scope)
      .invocations()
      .some(({ expr }) =>
        expr.args.some((argument, position) => {
          const [value, receiver] = [argument?.value, expr.procedure.dummies[position]];
          const isElement =
            value?.kind === "subscripted" &&
            value.rank === 0 &&
            value.base.kind === "variable" &&
            value.base.symbol === dummy;
          return isElement && !(receiver?.kind === "variable" && receiver.rank === 0);
        }),
      ),
  );
  if (startsSequence) return undefined;
  const isHidden =
    procedure.origin === "internal" || (procedure.access === "private" && outermostOf(context.scope).kind === "module");
  return edit.redeclare(dummy, { shape }).fix(`Make '${dummy.name}' assumed-shape`, isHidden && dummy.rank === 1);
}

export const assumedSize: Rule = {
  name: "assumed-size",
  level: "off",
  summary: "A dummy array has `*` as its last upper bound.",
  details:
    "The procedure cannot know how large the array is, so neither it nor a compiler's bounds check can catch an overrun.",
  example: `
module truss
contains
  subroutine clear_forces(force, n)
    integer, intent(in) :: n
    real, intent(out) :: force(*)
    force(1:n) = 0.0
  end subroutine clear_forces
end module truss`,
  fix: `
Makes it assumed-shape where every caller in the project has an explicit interface and passes that rank. It is safe for a
vector of an internal or private procedure, and otherwise offered one at a time.`,
  check(context) {
    for (const dummy of variablesOf([context.scope])) {
      if (dummy.role !== "dummy" || dummy.array?.form !== "assumed-size") continue;
      context.report({
        at: declarationOf(dummy, true),
        message: `'${dummy.name}' is an assumed-size array, so its size is not known here`,
        fixes: [makeAssumedShape(context, dummy)],
      });
    }
  },
};
