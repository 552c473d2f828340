// Old code jumps into the middle of an `if` or a `do`. Such a construct is rewritten as plain statements and jumps.
import { integerOf } from "../../semantics/index.js";
import type { Do, Expr, If, Statement } from "../../semantics/model/index.js";
import { blocksOf, walkStatements } from "../../semantics/walk.js";
import type { Context } from "../emit/context.js";
import { integerLiteral, logicalOperation, negation } from "../expressions/stand-ins.js";
import { reference } from "../plan/writes.js";
import { targetsWithin } from "./regions.js";

/** Above every label that Fortran can spell. */
let lastLabel = 100_000;

export function newLabel(): number {
  return ++lastLabel;
}

function labelsInside(statement: Statement): Set<number> {
  const labels = new Set<number>();
  for (const block of blocksOf(statement))
    walkStatements(block, ({ label }) => void (label !== undefined && labels.add(label)));
  return labels;
}

export function mark(label: number | undefined, { start, end }: { start: number; end: number }): Statement {
  return { kind: "continue", label, start, end };
}

export function jump(target: number, { start, end }: { start: number; end: number }, condition?: Expr): Statement {
  const goto: Statement = { kind: "goto", target, start, end };
  const header = { start, end };
  return condition
    ? { kind: "if", inline: true, header, clauses: [{ header, condition, body: { statements: [goto] } }], start, end }
    : goto;
}

function flattenIf(statement: If): Statement[] {
  const after = newLabel();
  const clauses = statement.clauses.flatMap(({ condition, header, body }) => {
    const otherwise = newLabel();
    return [
      ...(condition ? [jump(otherwise, header, negation(condition))] : []),
      ...body.statements,
      jump(after, header),
      mark(otherwise, header),
    ];
  });
  return [
    { ...mark(statement.label, statement.header), leading: statement.leading },
    ...clauses,
    mark(after, statement.header),
  ];
}

/** Only for a constant step, and with the limit evaluated on each pass. */
function flattenDo(ctx: Context, statement: Do): Statement[] {
  const { control, condition, header, body } = statement;
  const [top, after] = [newLabel(), newLabel()];
  const step = control?.step ? integerOf(control.step) : 1;
  let isLeftByName = false;
  walkStatements(body, (inner) => void (isLeftByName ||= "construct" in inner && inner.construct === statement));
  if (
    step === undefined ||
    isLeftByName ||
    (control && integerOf(control.last) === undefined && control.last.kind !== "variable")
  )
    ctx.refuse("a jump into this loop");
  const counter = control && reference(control.variable);
  const assign = (value: Expr): Statement[] =>
    counter ? [{ kind: "assignment", target: counter, value, ...header }] : [];
  const isOver =
    counter && control
      ? logicalOperation(counter, step > 0 ? ">" : "<", control.last)
      : condition && negation(condition);
  return [
    { ...mark(statement.label, header), leading: statement.leading },
    ...(control ? assign(control.first) : []),
    mark(top, header),
    ...(isOver ? [jump(after, header, isOver)] : []),
    ...body.statements,
    ...(counter
      ? assign({ ...counter, kind: "binary", operator: "+", left: counter, right: integerLiteral(step, counter.type) })
      : []),
    jump(top, header),
    mark(after, header),
  ];
}

function isEnteredSideways(statement: Statement, siblings: readonly Statement[]): boolean {
  if (statement.kind !== "if" && statement.kind !== "do") return false;
  const inside = labelsInside(statement);
  if (inside.size === 0) return false;
  if (siblings.some((other) => other !== statement && targetsWithin(other).some((label) => inside.has(label))))
    return true;
  // From one clause into another.
  return blocksOf(statement).some((block) => {
    const own = labelsInside({ kind: "do", header: statement.header, body: block, start: 0, end: 0 });
    return block.statements.flatMap(targetsWithin).some((label) => inside.has(label) && !own.has(label));
  });
}

export function withoutJumpsInward(ctx: Context, written: readonly Statement[]): readonly Statement[] {
  let statements = written;
  for (;;) {
    const index = statements.findIndex((statement) => isEnteredSideways(statement, statements));
    if (index < 0) return statements;
    const construct = statements[index] as If | Do;
    statements = statements.toSpliced(
      index,
      1,
      ...(construct.kind === "if" ? flattenIf(construct) : flattenDo(ctx, construct)),
    );
  }
}
