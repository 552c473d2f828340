import { constantOf } from "../../semantics/index.js";
import type { CaseValue, Clause, Expr, If, SelectCase, Statement, Variable } from "../../semantics/model/index.js";
import { walkStatements } from "../../semantics/walk.js";
import { binary } from "../emit/code.js";
import { writeComments, writeTrailing } from "../emit/comments.js";
import type { Context } from "../emit/context.js";
import { stringText } from "../expressions/literals.js";
import { restated } from "../expressions/operators.js";
import { conversionTo, logicalOperation, negation, standIn } from "../expressions/stand-ins.js";
import { kindOf } from "../expressions/types.js";
import { valueOf } from "../expressions/values.js";
import { identifier } from "../plan/names.js";
import { isPinned } from "../plan/pinned.js";
import { endsInJump, writeBlock } from "./block.js";
import { frameLabel, inFrame, writeIfBlock } from "./jumps.js";

/** One arm of an `if` chain. The last may have no test. */
export interface Arm {
  clause?: Clause;
  test?: () => string;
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
  if (!isLeft) return isBraced ? void ctx.out.block("", write) : write();
  const label = frameLabel(ctx, identifier(construct.name as string));
  ctx.out.block("", (header) => inFrame(ctx, { kind: "block", label, header, construct }, write));
}

function assuming(ctx: Context, present: readonly Variable[] | undefined, body: () => void): void {
  ctx.within({ present: new Set([...ctx.present, ...(present ?? [])]) }, body);
}

export function writeChain(ctx: Context, [arm, ...others]: readonly Arm[], continues = false): void {
  if (!arm) return;
  const { out } = ctx;
  const { clause, test, present, body } = arm;
  if (clause) ctx.at(clause.header);
  const inside = (): void => {
    if (continues && clause) writeTrailing(out, clause, undefined);
    assuming(ctx, present?.[0], body);
  };
  if (continues && clause?.leading) {
    const closing = out.lines.pop();
    out.indented(() => writeComments(out, clause.leading));
    if (closing) out.lines.push(closing);
  }
  if (!test) return continues ? out.nextClause("else", inside) : void out.block("", inside);
  const condition = continues ? out.capture(() => out.indented(test)) : { value: test(), lines: [] };
  // A condition that needs statements first cannot stand in an `else if`.
  if (condition.lines.length > 0)
    return out.nextClause("else", () => writeChain(ctx, [{ ...arm, clause: undefined }, ...others]));
  if (continues) out.nextClause(`else if (${condition.value})`, inside);
  else out.block(`if (${condition.value})`, inside);
  assuming(ctx, present?.[1], () => writeChain(ctx, others, true));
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

function caseTest(ctx: Context, selector: Expr, value: CaseValue): string {
  const compare = (operator: "==" | ">=" | "<=", limit: Expr): string =>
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

function caseLabel(ctx: Context, selector: Expr, value: Expr): string {
  const text = constantOf(value);
  if (typeof text === "string") return stringText(ctx, text.replace(/ +$/, ""), kindOf(value.type));
  return valueOf(ctx, conversionTo(selector.type, value));
}

function writeSwitch(ctx: Context, statement: SelectCase): void {
  const { selector, clauses, name } = statement;
  const value = valueOf(ctx, selector);
  const code = isPinned(ctx.scope, selector) ? restated(ctx, value, selector.type) : value;
  const { out } = ctx;
  out.block(`switch (${selector.type.category === "character" ? ctx.call("trim", value) : code})`, (header) => {
    inFrame(
      ctx,
      { kind: "switch", label: frameLabel(ctx, identifier(name ?? "select")), header, construct: statement },
      () => {
        for (const clause of clauses) {
          writeComments(out, clause.leading);
          ctx.at(clause.header);
          const labels = clause.values?.map(
            (value) => `case ${caseLabel(ctx, selector, (value as { value: Expr }).value)}:`,
          ) ?? ["default:"];
          const line = labels.map((label) => out.line(label)).at(-1);
          const start = out.lines.length;
          out.indented(() => {
            writeBlock(ctx, clause.body);
            if (out.lines.length === start || !endsInJump(ctx)) ctx.statement("break");
          });
          if (
            line &&
            out.lines.slice(start).some(({ text, depth }) => depth === line.depth + 1 && /^(const|let) /.test(text))
          ) {
            line.text += " {";
            out.line("}");
          }
          writeTrailing(out, clause, line);
        }
      },
    );
  });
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
      ((): string =>
        values.map((value) => caseTest(ctx, subject, value)).reduce((either, own) => binary(either, "||", own)));
    return { clause, test, body: () => writeBlock(ctx, body) };
  });
  writeComments(ctx.out, arms[0]?.clause?.leading);
  exitable(ctx, statement, () => writeChain(ctx, arms));
}
