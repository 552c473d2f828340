import { allComponents } from "../../semantics/index.js";
import type { Assignment, Expr, Invocation, Statement, Subscripted, Variable } from "../../semantics/model/index.js";
import { operandsOf } from "../../semantics/walk.js";
import { isSame, partsOf, quote } from "../../analysis/designators.js";
import { declaredRange, type Range, rangeOf, surelyOverlap } from "../../analysis/sections.js";
import type { Fix, Rule, RuleContext } from "../rule.js";

const hasOneElement = ({ first, last }: Range): boolean => first !== undefined && last?.equals(first) === true;
const hasVectorSubscript = (expr: Expr): boolean =>
  partsOf(expr).some(
    (part) =>
      part.kind === "subscripted" &&
      part.subscripts.some((subscript) => subscript.kind !== "triplet" && subscript.rank > 0),
  );

function leavesGaps(section: Subscripted): boolean {
  const ranges = section.subscripts.map(rangeOf);
  const lastRun = section.subscripts.findLastIndex(
    (subscript, d) => subscript.kind === "triplet" && !hasOneElement(ranges[d]),
  );
  return ranges.slice(0, lastRun + 1).some((range, d) => {
    const declared = declaredRange(section, d);
    if (range.stride !== undefined && range.stride !== 1 && !hasOneElement(range)) return true;
    if (d === lastRun || hasOneElement(declared)) return false;
    const differs = (end: "first" | "last"): boolean =>
      Boolean(declared[end] && range[end]?.minus(declared[end]).known);
    const startsLate = !declared.first && (range.first?.known ?? 1) > 1;
    return hasOneElement(range) || startsLate || differs("first") || differs("last");
  });
}

function isScattered(expr: Expr): boolean {
  const parts = partsOf(expr);
  const takesPart = (part: Expr): boolean =>
    "base" in part &&
    part.base.rank > 0 &&
    (part.kind === "complex-part" || (part.kind === "component" && allComponents(part.component.owner!).length > 1));
  return (
    expr.rank > 0 &&
    (hasVectorSubscript(expr) ||
      parts.some((part) => takesPart(part) || (part.kind === "subscripted" && leavesGaps(part))))
  );
}

function makeAssumedShape(
  context: RuleContext,
  { procedure }: Invocation,
  dummy: Variable,
  actual: Expr,
): Fix | undefined {
  const isOwn = dummy.scope.source === context.scope.source && procedure.defined && procedure.origin !== "external";
  if (!isOwn || dummy.rank !== actual.rank || hasVectorSubscript(actual)) return undefined;
  const edit = context.edit();
  const shape = dummy.array!.dimensions.map(({ lower }) => `${lower ? edit.text(lower) : ""}:`).join();
  return edit
    .redeclare(dummy, { shape, drop: ["contiguous"] })
    .fix(`Make '${dummy.name}' of '${procedure.name}' assumed-shape`, false);
}

function checkCall(context: RuleContext, call: Invocation, at: Statement): void {
  const { procedure, args } = call;
  if (procedure.elemental) return;
  args.forEach((argument, index) => {
    if (!argument || !isScattered(argument.value)) return;
    const dummy = procedure.explicit ? procedure.dummies[index] : undefined;
    const isPacked =
      dummy?.kind === "variable" &&
      (dummy.contiguous || dummy.array?.form === "explicit" || dummy.array?.form === "assumed-size");
    if (procedure.explicit ? !isPacked : context.scope.incomplete) return;
    context.report({
      at,
      message: `${quote(context.scope, argument.value)} is not contiguous, so it is copied for the call of '${procedure.name}'`,
      fixes: [isPacked ? makeAssumedShape(context, call, dummy, argument.value) : undefined],
    });
  });
}

const REARRANGING = new Set(["transpose", "cshift", "eoshift", "matmul", "reshape", "pack", "unpack", "spread"]);

/** The designators whose elements an elementwise expression takes in step, and those that it takes in another order. */
function sourcesOf(expr: Expr, inStep: Expr[], reordered: Expr[]): void {
  if (expr.rank === 0) return;
  if (expr.kind === "variable" || "base" in expr) (hasVectorSubscript(expr) ? reordered : inStep).push(expr);
  else if (expr.kind === "intrinsic" && REARRANGING.has(expr.name)) {
    for (const [keyword, value] of expr.args)
      if (keyword !== "mask" && keyword !== "field") sourcesOf(value, reordered, reordered);
  } else if (expr.kind !== "call" && expr.kind !== "array" && (expr.kind !== "intrinsic" || expr.elemental)) {
    for (const operand of operandsOf(expr)) sourcesOf(operand, inStep, reordered);
  }
}

/** In which direction the elements move, where a loop can do it: -1, 0 or 1. NaN where they cross. */
function shiftBetween(target: Expr, source: Expr): number {
  const sectionOf = (expr: Expr): Subscripted | undefined =>
    partsOf(expr).find((part): part is Subscripted => part.kind === "subscripted" && part.rank > 0);
  const [to, from] = [sectionOf(target), sectionOf(source)];
  for (let d = (to ?? from)?.subscripts.length ?? 0; d-- > 0;) {
    const [a, b] = [to, from].map((section) => ({
      ...declaredRange((to ?? from)!, d),
      ...definedParts(section && rangeOf(section.subscripts[d])),
    }));
    if (
      (a.stride ?? 1) * (b.stride ?? 1) < 0 ||
      (to && from && (to.subscripts[d].kind === "triplet") !== (from.subscripts[d].kind === "triplet"))
    )
      return NaN;
    const shift = a.first && b.first?.minus(a.first).known;
    if (shift) return Math.sign(shift);
  }
  return 0;
}

const definedParts = (range: Range | undefined): Range =>
  Object.fromEntries(Object.entries(range ?? {}).filter(([, value]) => value !== undefined));

function rearranges({ target, value }: Assignment): boolean {
  const overlaps = (source: Expr): boolean => surelyOverlap(target, source);
  if (value.kind === "array")
    return value.items.length > 1 && value.items.every((item) => item.kind !== "implied-do" && overlaps(item));
  const [inStep, reordered]: Expr[][] = [[], []];
  sourcesOf(value, inStep, reordered);
  const others = inStep.filter((source) => overlaps(source) && !isSame(source, target));
  if (reordered.some((source) => overlaps(source) && !(hasVectorSubscript(source) && isSame(source, target))))
    return true;
  if (hasVectorSubscript(target)) return others.length > 0;
  const shifts = others.map((source) => shiftBetween(target, source));
  return shifts.some(Number.isNaN) || (shifts.includes(1) && shifts.includes(-1));
}

export const arrayTemporary: Rule = {
  name: "array-temporary",
  level: "off",
  summary:
    "A statement needs a hidden copy of an array: a non-contiguous section goes to an explicit-shape, assumed-size or contiguous dummy, or an assignment rearranges an array into itself.",
  details: `
The copy costs time, and some compilers put it on the stack. A section is reported only where it is sure to have gaps. A
plain shift such as \`a(2:n) = a(1:n-1)\` is not reported, since compilers run it backwards without a copy.`,
  example: `
module wind
contains
  subroutine damp(speed, n)
    integer, intent(in) :: n
    real, intent(inout) :: speed(n)
    speed = 0.9*speed
  end subroutine damp

  subroutine damp_first_row(table)
    real, intent(inout) :: table(4, 6)
    call damp(table(1, :), 6)
  end subroutine damp_first_row
end module wind`,
  fix: "Makes the dummy assumed-shape, where its procedure is in the same file. It is offered one at a time. An assignment has no fix.",
  check(context) {
    const { outline, scope } = context;
    for (const { expr, statement } of outline.invocations()) checkCall(context, expr, statement);
    for (const statement of outline.ofKind("assignment")) {
      if (statement.target.rank <= 0 || !rearranges(statement)) continue;
      context.report({
        at: statement,
        message: `${quote(scope, statement.target)} is rearranged into itself, which needs a hidden copy`,
      });
    }
  },
};
