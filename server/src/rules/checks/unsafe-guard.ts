import type { Binary, Expr, IntrinsicCall, Statement } from "../../semantics/model/index.js";
import { type Access, asksOnlyType, dummyOf, mentionsIn, STATUS_INQUIRIES } from "../../analysis/accesses.js";
import { bare, contains, isSame, partsOf, quote } from "../../analysis/designators.js";
import { isPure } from "../../analysis/effects.js";
import { hasDirectives } from "../../analysis/liveness.js";
import type { Editor } from "../edit/editor.js";
import { scratchVariable } from "../edit/scratch.js";
import type { Fix, Rule, RuleContext } from "../rule.js";

const isJunction = (expr: Expr): expr is Binary =>
  expr.kind === "binary" && (expr.operator === ".and." || expr.operator === ".or.");

/** The status inquiries whose answers an operand combines. */
function guardsIn(operand: Expr): IntrinsicCall[] {
  const expr = bare(operand);
  if (expr.kind === "unary") return guardsIn(expr.operand);
  if (isJunction(expr)) return [...guardsIn(expr.left), ...guardsIn(expr.right)];
  return expr.kind === "intrinsic" && STATUS_INQUIRIES.has(expr.name) ? [expr] : [];
}

const testedBy = ({ args }: IntrinsicCall): Expr => args.get("pointer") ?? [...args.values()][0];

function needs(access: Access, guard: IntrinsicCall): boolean {
  const tested = testedBy(guard);
  if (!tested || access.mode === "unknown" || !partsOf(access.expr).some((part) => isSame(part, tested))) return false;
  if (asksOnlyType(access) && (guard.name !== "present" || access.inquiry!.name !== "len")) return false;
  if (!isSame(access.expr, tested)) return true;
  const [dummy, asked] = [dummyOf(access), access.inquiry?.name];
  if (guard.name === "present")
    return asked !== "present" && !dummy?.optional && (!access.argument || dummy !== undefined);
  return !STATUS_INQUIRIES.has(asked ?? "") && !dummy?.optional && !dummy?.allocatable && !dummy?.pointer;
}

function hazardBetween(guarding: Expr, other: Expr): { guard: IntrinsicCall; access: Access } | undefined {
  for (const guard of guardsIn(guarding)) {
    const access = mentionsIn(other).accesses.find((candidate) => needs(candidate, guard));
    if (access) return { guard, access };
  }
  return undefined;
}

/** The operands of a chain of one operator, in runs within which no operand relies on another. */
function stagesOf(chain: Binary): Expr[][] {
  const flat = (expr: Expr): Expr[] =>
    isJunction(expr) && expr.operator === chain.operator ? [...flat(expr.left), ...flat(expr.right)] : [expr];
  const stages: Expr[][] = [[]];
  for (const operand of flat(chain)) {
    if (stages.at(-1)!.some((earlier) => hazardBetween(earlier, operand))) stages.push([]);
    stages.at(-1)!.push(operand);
  }
  return stages;
}

function negated(edit: Editor, text: string): string {
  const test = /^\.not\.\s*(\w+\s*\([^()]*\))$/i.exec(text)?.[1];
  return test ?? (/^\w+(?:\s*\([^()]*\))?$/.test(text) ? edit.code`.not. ${text}` : edit.code`.not. (${text})`);
}

function splitCondition(context: RuleContext, statement: Statement, junction: Binary): Fix | undefined {
  const clause = statement.kind === "if" ? statement.clauses[0] : undefined;
  const condition =
    clause?.condition ??
    (statement.kind === "do" ? statement.condition : statement.kind === "assignment" ? statement.value : undefined);
  const chain = condition && bare(condition);
  if (
    !chain ||
    !isJunction(chain) ||
    chain.rank !== 0 ||
    !contains(chain, junction) ||
    chain.operator !== junction.operator
  )
    return undefined;
  const edit = context.edit();
  const [first, ...rest] = stagesOf(chain).map((stage) => edit.text({ start: stage[0].start, end: stage.at(-1)!.end }));
  const isAnd = chain.operator === ".and.";
  const fix = (): Fix | undefined => edit.fix("Split the condition, so that the test comes first", isPure(chain));
  if (rest.length === 0) return undefined;
  if (statement.kind === "if" && statement.clauses.length === 1) {
    const [action] = clause!.body.statements;
    if (statement.inline && (isAnd || ["return", "exit", "cycle", "goto", "stop"].includes(action.kind))) {
      const each = [first, ...rest].map((stage) => edit.code`if (${stage}) ${edit.text(action)}`);
      const nest = ([stage, ...inner]: string[]): string[] =>
        inner.length === 0
          ? [each.at(-1)!]
          : [edit.code`if (${stage}) then`, ...nest(inner).map((line) => `\t${line}`), edit.code`end if`];
      edit.replaceStatement(statement, ...(isAnd ? nest([first, ...rest]) : each));
      return fix();
    }
    if (isAnd && rest.length === 1 && edit.nest(statement, condition, first, rest[0])) return fix();
  }
  if (statement.kind === "do" && isAnd && statement.body.statements[0]) {
    edit
      .replace(condition, first)
      .insertAbove(statement.body.statements[0], ...rest.map((stage) => edit.code`if (${negated(edit, stage)}) exit`));
    return fix();
  }
  if (statement.kind === "do" || hasDirectives(context.scope)) return undefined;
  const flag = scratchVariable(context, edit, "holds", "logical");
  const steps = rest.map((stage) => edit.code`if (${isAnd ? flag : negated(edit, flag)}) ${flag} = ${stage}`);
  edit.insertBefore(statement, `${flag} = ${first}`, ...steps).replace(condition, flag);
  return fix();
}

export const unsafeGuard: Rule = {
  name: "unsafe-guard",
  level: "warning",
  summary:
    "One operand of `.and.` or `.or.` tests `allocated`, `associated` or `present`, and another needs the tested object, although Fortran may evaluate both.",
  details:
    "Fortran has no short-circuit evaluation. Such a line often works with optimisation and crashes without it, or with another compiler.",
  example: `
subroutine draw_frame(width)
  integer, intent(in), optional :: width
  if (present(width) .and. width > 1) print *, 'thick frame'
end subroutine draw_frame`,
  fix: `
Splits the condition into nested \`if\` constructs, or into steps on a logical variable where there is an \`else\` or an
\`.or.\`. It is safe unless the condition calls an impure function.`,
  check(context) {
    const { outline, scope } = context;
    const guarded = new Set(
      outline
        .expressionsOfKind("intrinsic")
        .filter(({ expr }) => STATUS_INQUIRIES.has(expr.name))
        .map(({ statement }) => statement),
    );
    const reported = new Set<object>();
    for (const { expr, statement } of guarded.size > 0 ? outline.expressionsOfKind("binary") : []) {
      if (!guarded.has(statement) || !isJunction(expr)) continue;
      const hazard = hazardBetween(expr.left, expr.right) ?? hazardBetween(expr.right, expr.left);
      const at =
        statement.kind === "if"
          ? statement.clauses.find(({ condition }) => condition && contains(condition, expr))!
          : statement;
      if (!hazard || reported.has(at)) continue;
      reported.add(at);
      context.report({
        at: "kind" in at ? at : at.header,
        message: `${quote(scope, hazard.access.inquiry ?? hazard.access.expr)} may be evaluated even where ${quote(scope, hazard.guard)} is false`,
        fixes: [splitCondition(context, statement, expr)],
      });
    }
  },
};
