import { faultsOf, type UnsetRead } from "../../analysis/flow/index.js";
import { wholeEntityOf } from "../../semantics/index.js";
import type { Allocate, Expr, Scope } from "../../semantics/model/index.js";
import { quote } from "../../analysis/designators.js";
import type { Editor } from "../edit/editor.js";
import type { Fix, Rule, RuleContext } from "../rule.js";
import { editAt, note, spell } from "./reporting.js";

const ZEROS: Record<string, string> = {
  integer: "0",
  real: "0.0",
  complex: "0.0",
  logical: ".false.",
  character: "''",
};

/** A zero of exactly the array's type, as `source=` needs, where the declaration shows how to write one. */
function typedZero(editor: Editor, scope: Scope, array: Expr): string | undefined {
  const { declaration, scope: home } = wholeEntityOf(array)!;
  if (!declaration || home.source.locate(declaration.typeSpec).inMacro) return undefined;
  const written = home.source.text.slice(declaration.typeSpec.start, declaration.typeSpec.end).replaceAll(" ", "");
  if (/^doubleprecision$/i.test(written)) return editor.code`0.0d0`;
  const [, type, kind] = /^(integer|real|logical)(?:\((?:kind=)?(\w+)\))?$/i.exec(written) ?? [];
  if (!type || (kind && /^\D/.test(kind) && scope.lookup(kind.toLowerCase()) !== home.lookup(kind.toLowerCase())))
    return undefined;
  const zero = /^logical/i.test(type) ? editor.code`.false.` : ZEROS[type.toLowerCase()];
  return kind ? `${zero}_${kind}` : zero;
}

function fill(context: RuleContext, { unset: { site, object } }: UnsetRead): Fix | undefined {
  const statement = site.statement as Allocate;
  const editor = editAt(context, site).claim(`statement ${statement.start}`);
  const isAlone = statement.allocations.length === 1 && !statement.typeSpec && !statement.mold;
  const zero = isAlone ? typedZero(editor, site.scope, object) : undefined;
  const name = editor.text(object);
  if (zero) editor.append(statement.allocations[0], editor.code`, source=${zero}`);
  else if (!ZEROS[object.type.category]) editor.decline();
  else {
    const whole = object.type.category === "character" ? `${name}(${Array(object.rank).fill(":").join(", ")})` : name;
    const line = `${whole} = ${ZEROS[object.type.category]}`;
    editor.insertAfter(statement, statement.stat ? editor.code`if (allocated(${name})) ${line}` : line);
  }
  return editor.fix(`Give the new elements of '${name}' a value`, true);
}

export const uninitialisedGrowth: Rule = {
  name: "uninitialised-growth",
  level: "warning",
  summary: "A statement reads elements that a resize added and that nothing has set since.",
  details: `\`allocate\` leaves elements undefined, so after the old contents are copied into a larger array the rest holds whatever the
memory did. It is often zero in a small test, and something else in a long run.

Reading only the copied part, or only the size, is not reported. Once the array is passed to a procedure, or elements are
set at subscripts that cannot be worked out, all of it counts as set.`,
  example: `subroutine double_bins(bins)
  integer, allocatable, intent(inout) :: bins(:)
  integer, allocatable :: wider(:)
  allocate(wider(2*size(bins)))
  wider(1:size(bins)) = bins
  call move_alloc(wider, bins)
  print *, sum(bins)
end subroutine
`,
  fix: "Gives the new elements a value where they are allocated, with `source=0` or an assignment. It is safe.",
  check(context) {
    for (const fault of faultsOf(context.program, context.scope, "uninitialised-growth")) {
      const { site, array, unset } = fault;
      const [from, to] = [spell(unset.gap!.from), spell(unset.gap!.to)];
      const which = from && to ? ` (${from === to ? from : `${from} to ${to}`})` : "";
      context.report({
        at: site.span,
        message: `This reads elements of ${quote(context.scope, array)} that a resize added and that nothing has set${which}.`,
        related: note(unset.site, "allocated here without a value"),
        fixes: [fill(context, fault)],
      });
    }
  },
};
