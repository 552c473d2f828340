import { faultsOf, type OutOfBounds } from "../../analysis/flow/index.js";
import { integerOf } from "../../semantics/index.js";
import type { Expr } from "../../semantics/model/index.js";
import { someExpression } from "../../semantics/walk.js";
import { bare, quote } from "../../analysis/designators.js";
import type { Fix, Rule, RuleContext } from "../rule.js";
import { note, spell } from "./reporting.js";

/** The constant that a subscript adds to the loop's variable. */
function offsetOf(subscript: Expr, isVariable: (expr: Expr) => boolean): number | undefined {
  if (isVariable(bare(subscript))) return 0;
  if (subscript.kind !== "binary" || !isVariable(bare(subscript.left))) return undefined;
  const amount = integerOf(subscript.right);
  return amount === undefined ? undefined : { "+": amount, "-": -amount }[subscript.operator as string];
}

function takeLimitFromArray(
  context: RuleContext,
  { loop, array, subscript, dimension, side }: OutOfBounds,
): Fix | undefined {
  if (!loop?.control) return undefined;
  const { variable, first, last, step } = loop.control;
  const offset = offsetOf(subscript, (expr) => expr.kind === "variable" && expr.symbol === variable);
  // The array is to be named before the loop starts.
  if (offset === undefined || someExpression(array, ({ kind }) => kind === "subscripted")) return undefined;
  if (someExpression(array, (expr) => expr.kind === "variable" && expr.symbol.span.start > loop.start))
    return undefined;
  const editor = context.edit();
  const name = editor.text(array);
  const bound =
    side === "lower" ? editor.code`lbound(${name}, ${dimension + 1})` : editor.code`ubound(${name}, ${dimension + 1})`;
  const limit = offset === 0 ? bound : `${bound} ${offset > 0 ? "-" : "+"} ${Math.abs(offset)}`;
  const rises = !step || integerOf(step)! > 0;
  return editor
    .replace((side === "lower") === rises ? first : last, limit)
    .fix(`Take the loop's limit from '${name}'`, false);
}

export const outOfBounds: Rule = {
  name: "out-of-bounds",
  level: "error",
  summary:
    "A subscript, or a section that is not empty, is known to lie outside the bounds the array has at that point.",
  details: `The statement reads or overwrites other memory. Subscripts and bounds are compared as formulas, over all passes of the
enclosing loops, with the bounds that the last \`allocate\`, assignment, \`=>\` or call gave the array.

A subscript is not reported where a condition or an early exit may skip the faulty pass. A dummy or common array whose last
upper bound is 1 is taken to be of unknown size, as old code means it.`,
  example: `subroutine hourly_axis(n)
  integer, intent(in) :: n
  real, allocatable :: hour(:)
  integer :: i
  allocate(hour(0:n))
  do i = 0, size(hour)
    hour(i) = real(i)
  end do
end subroutine
`,
  fix: "In a loop, takes the faulty limit from `lbound` or `ubound`. The array may be what is too small, so it is not applied unasked.",
  check(context) {
    const { program, scope } = context;
    const seen = new Set<Expr>();
    for (const fault of faultsOf(program, scope, "out-of-bounds")) {
      const { site, array, subscript, dimension, side, value, bound, loop, origin } = fault;
      if (seen.has(subscript)) continue;
      seen.add(subscript);
      const [written, reached, limit] = [quote(scope, subscript), spell(value), spell(bound[side]!)];
      const isRestated =
        !reached || written.replaceAll(" ", "").toLowerCase() === `'${reached.replaceAll(" ", "").toLowerCase()}'`;
      const verb = isRestated ? (loop ? "goes" : "is") : `${loop ? "reaches" : "is"} ${reached}, which is`;
      const where = array.rank > 1 ? ` in dimension ${dimension + 1}` : "";
      context.report({
        at: site.span,
        message: `The subscript ${written} ${verb} ${side === "lower" ? "below" : "above"} the ${side} bound${limit ? ` ${limit}` : ""} of ${quote(scope, array)}${where}.`,
        related: [
          ...note(origin, "the bounds are set here"),
          ...note(loop && { scope, span: loop.header }, "in this loop"),
        ],
        fixes: [takeLimitFromArray(context, fault)],
      });
    }
  },
};
