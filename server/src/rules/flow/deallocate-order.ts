import { mayBeFinalised } from "../../analysis/flow/domain/places.js";
import { type DeallocateOrder, faultsOf } from "../../analysis/flow/index.js";
import { wholeEntityOf } from "../../semantics/index.js";
import type { Deallocate, Statement, Variable } from "../../semantics/model/index.js";
import { expressionsOf, someExpression } from "../../semantics/walk.js";
import { quote } from "../../analysis/designators.js";
import type { Fix, Rule, RuleContext } from "../rule.js";
import { note } from "./reporting.js";

/** The `deallocate` that a statement is, or is with a guard. */
function releaseIn(statement: Statement): Deallocate | undefined {
  const action = statement.kind === "if" && statement.inline ? statement.clauses[0].body.statements[0] : statement;
  return action?.kind === "deallocate" ? action : undefined;
}

/** It passes control to the next statement, and cannot be entered from elsewhere. */
const isStraight = (statement: Statement): boolean =>
  statement.label === undefined &&
  (statement.kind === "assignment" ||
    statement.kind === "call" ||
    statement.kind === "intrinsic-call" ||
    releaseIn(statement) !== undefined ||
    (statement.kind === "io" && Object.keys(statement.branches).length === 0));

/** Moves the statement down past the release of each newer array. */
function releaseLater(context: RuleContext, { site, times }: DeallocateOrder): Fix | undefined {
  const { outline, scope } = context;
  const own = site.statement as Deallocate;
  const { parent } = outline.placeOf(own)!;
  const moved = parent && releaseIn(parent) === own ? parent : own;
  const { block, index } = outline.placeOf(moved)!;
  const arrays = own.objects.map(wholeEntityOf);
  const oldest = Math.min(...arrays.map((array) => times.get(array!) ?? Infinity));
  const newer = new Set(
    [...times].filter(([array, time]) => time > oldest && !arrays.includes(array)).map(([array]) => array),
  );
  const mentioned = new Set<Variable>();
  for (const expr of [...expressionsOf(moved), ...own.objects]) {
    someExpression(expr, (part) => part.kind === "variable" && !mentioned.add(part.symbol));
  }
  const touches = (statement: Statement): boolean =>
    [...expressionsOf(statement), ...(releaseIn(statement)?.objects ?? [])].some((expr) =>
      someExpression(expr, (part) => part.kind === "variable" && mentioned.has(part.symbol)),
    );
  if (moved.label !== undefined || own.stat || [...mentioned].some((variable) => !arrays.includes(variable)))
    return undefined;
  let onlyReleases = true;
  for (const next of block.statements.slice(index + 1)) {
    if (!isStraight(next) || touches(next)) return undefined;
    onlyReleases &&= releaseIn(next) !== undefined;
    for (const object of releaseIn(next)?.objects ?? []) newer.delete(wholeEntityOf(object)!);
    if (newer.size > 0) continue;
    const editor = context.edit().claim("release order");
    const line = editor.text(moved) + (moved.trailing ? `  !${moved.trailing.text}` : "");
    const isSafe =
      own.objects.every(({ type }) => !mayBeFinalised(type)) && (onlyReleases || scope.procedures.length === 0);
    if (moved.trailing) editor.replace(moved.trailing, "");
    return editor
      .requireUnconditional({ start: moved.start, end: next.end })
      .remove(moved)
      .insertAfter(next, line)
      .fix("Deallocate the newest array first", isSafe);
  }
  return undefined;
}

export const deallocateOrder: Rule = {
  name: "deallocate-order",
  level: "off",
  summary: "A local array is deallocated while a local array allocated after it stays allocated.",
  details: `Releasing arrays in the reverse order of their allocation leaves no holes in the heap, and some coding standards demand
it.

Arrays that one statement allocates or releases have no order among themselves. Dummies, results and saved arrays outlive
the call, and do not count.`,
  example: `subroutine broad_phase(n)
  integer, intent(in) :: n
  integer, allocatable :: cell(:), next(:)
  allocate(cell(n))
  allocate(next(n))
  deallocate(cell)
  deallocate(next)
end subroutine
`,
  fix: "Moves the `deallocate` below those of the newer arrays, where no branch and no use of the array lies between. It is safe, unless a final or an internal procedure could notice.",
  check(context) {
    for (const fault of faultsOf(context.program, context.scope, "deallocate-order")) {
      const { site, object, allocated, newer } = fault;
      const name = quote(context.scope, object);
      context.report({
        at: site.span,
        message: `${name} is deallocated while '${newer.name}', which was allocated after it, stays allocated.`,
        related: [
          ...note(allocated, `${name} is allocated here`),
          ...note(newer.site, `'${newer.name}' is allocated here`),
        ],
        fixes: [releaseLater(context, fault)],
      });
    }
  },
};
