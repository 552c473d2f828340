import type { Do, Subscripted, Variable } from "../../semantics/model/index.js";
import type { Span } from "../../source/source.js";
import { mentionsOf } from "../../analysis/accesses.js";
import { names, temporariesIfExchangeable } from "../../analysis/dependence/loops.js";
import { partsOf, quote } from "../../analysis/designators.js";
import { withNested } from "../../analysis/effects.js";
import { hasDirectives, isDeadAfter } from "../../analysis/liveness.js";
import type { Outline } from "../../analysis/outline.js";
import { actionsOf } from "../../analysis/resize/steps.js";
import type { Fix, Rule, RuleContext } from "../rule.js";

/** A counted loop and those around it that hold nothing else, innermost first. */
function nestOf(outline: Outline, loop: Do): Do[] {
  const { parent, block } = outline.placeOf(loop)!;
  return parent?.kind === "do" && parent.control && actionsOf(block.statements).length === 1
    ? [loop, ...nestOf(outline, parent)]
    : [loop];
}

/** `i = 1, n` in the opening statement. */
function controlSpan({ scope }: RuleContext, { header, control }: Do): Span {
  const before = scope.source.text.slice(header.start, control!.first.start).toLowerCase();
  return { start: header.start + before.lastIndexOf(control!.variable.key), end: header.end };
}

function exchange(context: RuleContext, loops: Do[], temporaries: Variable[]): Fix | undefined {
  const [inner, outer] = [loops[0], loops.at(-1)!];
  if (hasDirectives(context.scope)) return undefined;
  const edit = context.edit().requireUnconditional(outer);
  const [innerSpan, outerSpan] = [inner, outer].map((loop) => controlSpan(context, loop));
  edit.replace(innerSpan, edit.text(outerSpan)).replace(outerSpan, edit.text(innerSpan));
  const left = [...loops.map(({ control }) => control!.variable), ...temporaries];
  // The limits of the inner loop are now evaluated also where the outer one makes no pass.
  const mayNotExist = mentionsOf(inner).accesses.some(
    ({ path, expr }) => expr.kind === "subscripted" || path.some(({ optional }) => optional),
  );
  return edit.fix(
    "Exchange the loops",
    !mayNotExist && left.every((variable) => isDeadAfter(variable, outer, context.scope)),
  );
}

function checkLoop(context: RuleContext, loop: Do): void {
  const nest = nestOf(context.outline, loop);
  if (nest.length < 2) return;
  const body = withNested(loop.body.statements);
  if (body.some(({ kind }) => kind === "do")) return;
  const index = loop.control!.variable;
  const indexed: Subscripted[] = [];
  for (const statement of body) {
    for (const part of mentionsOf(statement).accesses.flatMap(({ expr }) => partsOf(expr))) {
      if (part.kind !== "subscripted" || part.subscripts.length < 2) continue;
      const position = part.subscripts.findIndex((subscript) => names(subscript, index));
      if (position >= 0 && position < part.subscripts.length - 1) return;
      if (position >= 0) indexed.push(part);
    }
  }
  const positionOf = ({ control }: Do): number =>
    Math.min(
      ...indexed.flatMap(({ subscripts }) =>
        subscripts.slice(0, -1).flatMap((subscript, d) => (names(subscript, control!.variable) ? d : [])),
      ),
    );
  const best = nest.slice(1).reduce((a, b) => (positionOf(b) < positionOf(a) ? b : a));
  if (positionOf(best) === Infinity) return;
  const loops = nest.slice(0, nest.indexOf(best) + 1);
  const temporaries = temporariesIfExchangeable(
    loops.map(({ control }) => control!),
    loop,
  );
  if (!temporaries) return;
  const better = best.control!.variable;
  const example = indexed.find(({ subscripts }) => subscripts.some((subscript) => names(subscript, better)))!;
  context.report({
    at: loop,
    message: `the innermost loop runs over the last subscript of ${quote(context.scope, example)}; with '${better.name}' innermost it would follow the memory`,
    related: [{ message: `the loop over '${better.name}'`, at: best }],
    fixes: [exchange(context, loops, temporaries)],
  });
}

export const loopOrder: Rule = {
  name: "loop-order",
  level: "hint",
  summary:
    "In a loop nest whose order could be exchanged, the innermost index runs over the last subscript of every multidimensional array it indexes, while an outer index runs over an earlier one.",
  details: `
Fortran stores arrays by columns, so such a loop jumps through memory and misses the cache. A nest is not reported where
its order matters: for output, calls, early exits, dependences between passes, or a floating-point sum into one scalar.`,
  example: `
subroutine brighten(image, gain)
  real, intent(inout) :: image(:,:)
  real, intent(in) :: gain
  integer :: i, j
  do i = 1, size(image, 1)
    do j = 1, size(image, 2)
      image(i, j) = gain*image(i, j)
    end do
  end do
end subroutine brighten`,
  fix: "Exchanges the loops. It is safe where nothing reads the indices or the body's scalars afterwards, and is declined in parallel code.",
  check(context) {
    for (const loop of context.outline.ofKind("do")) if (loop.control) checkLoop(context, loop);
  },
};
