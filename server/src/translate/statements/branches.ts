import { constantOf } from "../../semantics/index.js";
import type { CaseValue, Clause, Expr, If, SelectCase, Statement, Variable } from "../../semantics/model/index.js";
import { walkStatements } from "../../semantics/walk.js";
import { binary } from "../../tree/build/expressions.js";
import { blockOf } from "../../tree/build/statements.js";
import type { Expression, StatementOf, Clause as TreeClause, Statement as TreeStatement } from "../../tree/nodes.js";
import { writeComments, writeTrailing } from "../emit/comments.js";
import type { Context } from "../emit/context.js";
import { stringText } from "../expressions/literals.js";
import { restated } from "../expressions/operators.js";
import { conversionTo, logicalOperation, negation, standIn } from "../emit/stand-ins.js";
import { kindOf } from "../expressions/types.js";
import { valueOf } from "../expressions/values.js";
import { identifier } from "../plan/names.js";
import { isPinned } from "../plan/pinned.js";
import { endsInJump, writeBlock } from "./block.js";
import { frameLabel, writeFramed, writeIfBlock } from "../control/jumps.js";

/** One arm of an `if` chain. The last may have no test. */
export interface Arm {
  clause?: Clause;
  test?: () => Expression;
  /** The optional arguments that are present when the test holds, and when it fails. */
  present?: [Variable[], Variable[]];
  body(): void;
}

/** Lets `exit name` leave a construct that is no loop. With `isBraced` it is a block even where nothing leaves it. */
export function exitable(
  ctx: Context,
  construct: Statement & { name?: string },
  write: () => void,
  isBraced = false,
): void {
  let isLeft = false;
  if (construct.name)
    walkStatements(
      { statements: [construct] },
      (inner) => void (isLeft ||= inner.kind === "exit" && inner.construct === construct),
    );
  if (!isLeft) return isBraced ? ctx.out.block(write) : write();
  const label = frameLabel(ctx, identifier(construct.name as string));
  writeFramed(ctx, { kind: "block", label, construct }, write, blockOf);
}

function assuming(ctx: Context, present: readonly Variable[] | undefined, body: () => void): void {
  ctx.within({ present: new Set([...ctx.present, ...(present ?? [])]) }, body);
}

/** Writes an `if` chain. With `before`, the arms go into the `else` of that statement. */
export function writeChain(ctx: Context, [arm, ...others]: readonly Arm[], before?: StatementOf<"if">): void {
  if (!arm) return;
  const { out } = ctx;
  const { clause, test, present, body } = arm;
  if (clause) ctx.at(clause.header);
  // A comment above `else` speaks of that arm, unless it is all that the arm above holds.
  const staysAbove = before?.yes.length === 0;
  const inside = (): void => {
    if (before && !staysAbove) writeComments(out, clause?.leading);
    if (before && clause) writeTrailing(out, clause, undefined);
    assuming(ctx, present?.[0], body);
  };
  if (staysAbove) before.yes = out.nested(() => writeComments(out, clause?.leading));
  if (!test) return before ? void (before.no = out.nested(inside)) : out.block(inside);
  const condition = before ? out.capture(() => out.scoped(test)) : { value: test(), statements: [] };
  // A condition that needs statements first cannot stand in an `else if`.
  if (before && condition.statements.length > 0)
    return void (before.no = out.nested(() => {
      if (!staysAbove) writeComments(out, clause?.leading);
      writeChain(ctx, [{ ...arm, clause: undefined }, ...others]);
    }));
  const branch: StatementOf<"if"> = { kind: "if", test: condition.value, yes: out.nested(inside), origin: out.origin };
  if (before) before.no = [branch];
  else out.add(branch);
  assuming(ctx, present?.[1], () => writeChain(ctx, others, branch));
}

function presentWhen(condition: Expr | undefined, holds: boolean): Variable[] {
  if (condition?.kind === "parenthesised") return presentWhen(condition.operand, holds);
  if (condition?.kind === "unary") return presentWhen(condition.operand, !holds);
  if (condition?.kind === "binary" && condition.operator === (holds ? ".and." : ".or."))
    return [...presentWhen(condition.left, holds), ...presentWhen(condition.right, holds)];
  const asked =
    holds && condition?.kind === "intrinsic" && condition.name === "present" ? condition.args.get("a") : undefined;
  return asked?.kind === "variable" ? [asked.symbol] : [];
}

export function writeIf(ctx: Context, statement: If): void {
  const arms = statement.clauses.map((clause, index): Arm => {
    const { condition, body } = clause;
    return {
      clause: index === 0 ? undefined : clause,
      test: condition && (() => valueOf(ctx, condition)),
      present: [presentWhen(condition, true), presentWhen(condition, false)],
      body: () => writeBlock(ctx, body),
    };
  });
  const [{ test, present, body }] = arms;
  if (statement.inline && test) writeIfBlock(ctx, test(), () => assuming(ctx, present?.[0], body));
  else exitable(ctx, statement, () => writeChain(ctx, arms));
}

function caseTest(ctx: Context, selector: Expr, value: CaseValue): Expression {
  const compare = (operator: "==" | ">=" | "<=", limit: Expr): Expression =>
    valueOf(
      ctx,
      logicalOperation(
        selector,
        operator,
        limit.type.category === "integer" ? conversionTo(selector.type, limit) : limit,
      ),
    );
  if ("value" in value && selector.type.category === "logical")
    return valueOf(ctx, constantOf(value.value) ? selector : negation(selector));
  if ("value" in value) return compare("==", value.value);
  const tests = [value.lower && compare(">=", value.lower), value.upper && compare("<=", value.upper)].filter(
    (test) => test !== undefined,
  );
  return tests.reduce((both, test) => binary(both, "&&", test));
}

function caseLabel(ctx: Context, selector: Expr, value: Expr): Expression {
  const text = constantOf(value);
  if (typeof text === "string") return stringText(ctx, text.replace(/ +$/, ""), kindOf(value.type));
  return valueOf(ctx, conversionTo(selector.type, value));
}

/** One clause of a `switch` for each value. `before` is the body of the clause above, whose last comments move down. */
function switchClauses(
  ctx: Context,
  selector: Expr,
  clause: SelectCase["clauses"][number],
  before?: TreeStatement[],
): TreeClause[] {
  const { out } = ctx;
  const closing = before?.at(-1)?.kind === "empty" ? before.splice(-1) : [];
  const [comments] = out.nested(() => (out.place(closing), writeComments(out, clause.leading)));
  ctx.at(clause.header);
  const tests = clause.values?.map((value) => caseLabel(ctx, selector, (value as { value: Expr }).value)) ?? [
    undefined,
  ];
  const clauses = tests.map((test): TreeClause => ({ ...(test && { test }), body: [], origin: out.origin }));
  if (comments) clauses[0].leading = comments.leading;
  const body = out.nested(() => {
    writeBlock(ctx, clause.body);
    if (!endsInJump(ctx)) ctx.statement({ kind: "break" });
  });
  const last = clauses[clauses.length - 1];
  const declares = body.some(({ kind }) => kind === "declaration");
  last.body = declares ? [blockOf(body)] : body;
  writeTrailing(out, clause, declares ? last.body[0] : last);
  return clauses;
}

function writeSwitch(ctx: Context, statement: SelectCase): void {
  const { selector, name } = statement;
  const value = valueOf(ctx, selector);
  const code = isPinned(ctx.scope, selector) ? restated(ctx, value, selector.type) : value;
  const subject = selector.type.category === "character" ? ctx.call("trim", value) : code;
  const clauses: TreeClause[] = [];
  const write = (): void => {
    for (const clause of statement.clauses) clauses.push(...switchClauses(ctx, selector, clause, clauses.at(-1)?.body));
  };
  const label = frameLabel(ctx, identifier(name ?? "select"));
  writeFramed(ctx, { kind: "switch", label, construct: statement }, write, () => ({
    kind: "switch",
    subject,
    clauses,
  }));
}

/** With the default last, as a chain of tests needs it. */
export function defaultLast<T>(clauses: readonly T[], isDefault: (clause: T) => boolean): T[] {
  return [...clauses.filter((clause) => !isDefault(clause)), ...clauses.filter(isDefault)];
}

export function writeSelectCase(ctx: Context, statement: SelectCase): void {
  const { selector, clauses } = statement;
  if (
    selector.type.category !== "logical" &&
    clauses.every(({ values }) => values?.every((value) => "value" in value) ?? true)
  )
    return writeSwitch(ctx, statement);
  const subject = standIn(ctx.once("selector", valueOf(ctx, selector)), selector.type);
  const arms = defaultLast(clauses, ({ values }) => !values).map((clause): Arm => {
    const { values, body } = clause;
    const test =
      values &&
      ((): Expression =>
        values.map((value) => caseTest(ctx, subject, value)).reduce((either, own) => binary(either, "||", own)));
    return { clause, test, body: () => writeBlock(ctx, body) };
  });
  writeComments(ctx.out, arms[0]?.clause?.leading);
  exitable(ctx, statement, () => writeChain(ctx, arms));
}
