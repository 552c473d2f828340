import { faultsOf, type ShapeMismatch } from "../../analysis/flow/index.js";
import { wholeEntityOf } from "../../semantics/index.js";
import { quote } from "../../analysis/designators.js";
import type { Fix, Rule, RuleContext } from "../rule.js";
import { note, spell } from "./reporting.js";

function assignWhole(context: RuleContext, { assignment }: ShapeMismatch): Fix | undefined {
  const target = assignment?.target;
  if (target?.kind !== "subscripted" || !wholeEntityOf(target.base)?.allocatable) return undefined;
  if (!target.subscripts.every((part) => part.kind === "triplet" && !part.lower && !part.upper && !part.stride))
    return undefined;
  if (context.outline.ancestorsOf(assignment!).some(({ kind }) => kind === "where" || kind === "forall"))
    return undefined;
  const editor = context.edit();
  const name = editor.text(target.base);
  return editor.replace(target, name).fix(`Assign to '${name}' as a whole, which gives it the new shape`, false);
}

export const shapeMismatch: Rule = {
  name: "shape-mismatch",
  level: "error",
  summary:
    "Two arrays of equal rank in an elementwise expression, or in an assignment that cannot reallocate its left side, have extents known to differ.",
  details: `Compilers check this only for constant extents, or at run time when asked to. Otherwise the statement reads or writes past
the end of the shorter array. Extents are compared as formulas, so \`n\` differs from \`n + 1\` and from \`2*n\`, but not from \`m\`.

A whole allocatable on the left of an assignment takes the new shape, and is not reported.`,
  example: `subroutine node_loads(n)
  integer, intent(in) :: n
  real, allocatable :: span(:), node(:)
  allocate(span(n), node(n + 1), source=1.0)
  node(:) = span
end subroutine
`,
  fix: "Changes `a(:) =` to `a =` where `a` is allocatable. That changes its size, so it is not applied unasked.",
  check(context) {
    const { program, scope } = context;
    const seen = new Set<object>();
    for (const fault of faultsOf(program, scope, "shape-mismatch")) {
      const { site, sides, extents, dimension, origins } = fault;
      if (seen.has(sides[1])) continue;
      seen.add(sides[1]);
      const [left, right] = sides.map((side) => quote(scope, side));
      const [first, second] = extents.map(spell);
      const where = sides[0].rank > 1 ? ` in dimension ${dimension + 1}` : "";
      context.report({
        at: site.span,
        message: `${left} and ${right} have different extents${where}${first && second ? `: ${first} and ${second}` : ""}.`,
        related: origins.flatMap(({ array, site: origin }) =>
          note(origin, `${quote(scope, array)} gets its shape here`),
        ),
        fixes: [assignWhole(context, fault)],
      });
    }
  },
};
