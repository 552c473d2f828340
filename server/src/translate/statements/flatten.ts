// Old code jumps into the middle of an `if` or a `do`. Such a construct is rewritten as plain statements and jumps.
import { constantOf } from "../../semantics/index.js";
import type { Do, Expr, If, Statement } from "../../semantics/model/index.js";
import { blocksOf, walkStatements } from "../../semantics/walk.js";
import type { Context } from "../emit/context.js";
import { conversionTo, integerLiteral, logicalOperation, negation, standIn } from "../emit/stand-ins.js";
import { zeroOf } from "../expressions/types.js";
import { reference } from "../plan/holders.js";
import { targetsWithin } from "../control/regions.js";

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

/** The statements that start a loop, test whether it is over, and advance it. */
function loopParts(
  ctx: Context,
  { control, condition, header }: Do,
): { start: Statement[]; isOver?: Expr; advance: Statement[] } {
  if (!control) return { start: [], isOver: condition && negation(condition), advance: [] };
  const counter = reference(control.variable);
  const { type } = counter;
  const start: Statement[] = [];
  const assign = (target: Expr, value: Expr): Statement => ({ kind: "assignment", target, value, ...header });
  const kept = (name: string, limit: Expr): Expr => {
    if (constantOf(limit) !== undefined) return limit;
    const variable = standIn(ctx.temporary(name, ctx.call("ref", zeroOf(ctx, type))), type, 0, { isRef: true });
    start.push(assign(variable, limit));
    return variable;
  };
  const number = (value: number): Expr => conversionTo(type, integerLiteral(value));
  const [last, step] = [kept("last", control.last), control.step ? kept("step", control.step) : number(1)];
  const isPast = (operator: "<" | ">"): Expr => logicalOperation(counter, operator, last);
  const whenGoing = (operator: "<" | ">"): Expr =>
    logicalOperation(logicalOperation(step, operator, number(0)), ".and.", isPast(operator));
  const known = constantOf(step);
  return {
    start: [...start, assign(counter, control.first)],
    isOver:
      known === undefined
        ? logicalOperation(whenGoing(">"), ".or.", whenGoing("<"))
        : isPast(Number(known) > 0 ? ">" : "<"),
    advance: [assign(counter, { ...counter, kind: "binary", operator: "+", left: counter, right: step })],
  };
}

function flattenDo(ctx: Context, statement: Do): Statement[] {
  const { header, body } = statement;
  const [top, after] = [newLabel(), newLabel()];
  walkStatements(body, (inner) => {
    if ("construct" in inner && inner.construct === statement)
      ctx.refuse(`a jump into a loop that has '${inner.kind}'`);
  });
  const { start, isOver, advance } = loopParts(ctx, statement);
  return [
    { ...mark(statement.label, header), leading: statement.leading },
    ...start,
    mark(top, header),
    ...(isOver ? [jump(after, header, isOver)] : []),
    ...body.statements,
    ...advance,
    jump(top, header),
    mark(after, header),
  ];
}

function isEnteredSideways({ plan }: Context, statement: Statement, siblings: readonly Statement[]): boolean {
  if (statement.kind !== "if" && statement.kind !== "do") return false;
  const inside = labelsInside(statement);
  if (inside.size === 0) return false;
  if (siblings.some((other) => other !== statement && targetsWithin(plan, other).some((label) => inside.has(label))))
    return true;
  // From one clause into another.
  return blocksOf(statement).some((block) => {
    const own = labelsInside({ kind: "do", header: statement.header, body: block, start: 0, end: 0 });
    return block.statements
      .flatMap((inner) => targetsWithin(plan, inner))
      .some((label) => inside.has(label) && !own.has(label));
  });
}

export function withoutJumpsInward(ctx: Context, written: readonly Statement[]): readonly Statement[] {
  let statements = written;
  for (;;) {
    const index = statements.findIndex((statement) => isEnteredSideways(ctx, statement, statements));
    if (index < 0) return statements;
    const construct = statements[index] as If | Do;
    statements = statements.toSpliced(
      index,
      1,
      ...(construct.kind === "if" ? flattenIf(construct) : flattenDo(ctx, construct)),
    );
  }
}
