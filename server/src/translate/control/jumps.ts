// Leaving and repeating: `goto`, `exit`, `cycle` and `return` as `break`, `continue` and `return`.
import type { ArithmeticIf, ExitOrCycle } from "../../semantics/model/index.js";
import { assignTo, binary, literal } from "../../tree/build/expressions.js";
import type {
  ComparisonOperator,
  Expression,
  Clause as TreeClause,
  Statement as TreeStatement,
} from "../../tree/nodes.js";
import { isLoneAction } from "../../tree/print/index.js";
import type { Context, Frame } from "../emit/context.js";
import { isBig } from "../expressions/types.js";
import { valueOf } from "../expressions/values.js";

/** Runs `body` inside something that jumps can leave. */
export function inFrame(ctx: Context, frame: Frame, body: () => void): void {
  ctx.within({ frames: [...ctx.frames, frame] }, body);
}

/** Writes the statement that `make` builds around what `write` writes, with a label if a jump inside needs one. */
export function writeFramed(
  ctx: Context,
  frame: Frame,
  write: () => void,
  make: (body: TreeStatement[]) => TreeStatement,
): TreeStatement {
  const { origin } = ctx.out;
  const statement = { ...make(ctx.out.nested(() => inFrame(ctx, frame, write))), origin };
  return ctx.out.add(frame.labelled ? { kind: "labelled", label: frame.label, statement, origin } : statement);
}

/** A label that no enclosing frame has. */
export function frameLabel(ctx: Context, base: string): string {
  let label = base;
  while (ctx.frames.some((frame) => frame.label === label)) label += "_";
  return label;
}

function cleanUpInside(ctx: Context, depth: number): void {
  for (const frame of ctx.frames.slice(depth).reverse()) frame.cleanUp?.();
}

function leave(ctx: Context, frame: Frame, keyword: "break" | "continue"): void {
  const depth = ctx.frames.indexOf(frame) + 1;
  cleanUpInside(ctx, depth);
  const catches = ({ kind }: Frame): boolean => kind === "loop" || (keyword === "break" && kind === "switch");
  if (catches(frame) && !ctx.frames.slice(depth).some(catches)) return ctx.statement({ kind: keyword });
  frame.labelled = true;
  ctx.statement({ kind: keyword, label: frame.label });
}

/** Leaves the procedure. `choice` is the number of an alternate return. */
export function writeReturn(ctx: Context, choice?: Expression): void {
  cleanUpInside(ctx, 1);
  ctx.frames[0].finish?.(choice);
}

export function writeJump(ctx: Context, label: number): void {
  if (ctx.frames[0]?.returns?.has(label)) return writeReturn(ctx);
  for (const frame of ctx.frames.toReversed()) {
    if (frame.breaks?.has(label)) return leave(ctx, frame, "break");
    if (!frame.continues?.has(label)) continue;
    if (frame.state) ctx.statement(assignTo(frame.state, label));
    return leave(ctx, frame, "continue");
  }
  ctx.refuse(`a jump to the label ${label} inside another construct`);
}

export function writeExitOrCycle(ctx: Context, { kind, construct }: ExitOrCycle): void {
  const frame =
    kind === "exit"
      ? ctx.frames.find((own) => own.construct === construct)
      : ctx.frames.findLast((own) => own.construct === construct);
  leave(ctx, frame ?? ctx.refuse(`this '${kind}'`), kind === "exit" ? "break" : "continue");
}

/** Jumps to the label that goes with a value, if there is one. */
export function writeJumpTable(
  ctx: Context,
  selector: Expression,
  cases: readonly [value: number, label: number][],
): void {
  let clauses: TreeClause[] = [];
  const write = (): void => {
    clauses = cases.map(([value, label], index) => ({
      test: literal(value),
      body: cases[index + 1]?.[1] === label ? [] : ctx.out.nested(() => writeJump(ctx, label)),
    }));
  };
  writeFramed(ctx, { kind: "switch", label: frameLabel(ctx, "choice") }, write, () => ({
    kind: "switch",
    subject: selector,
    clauses,
  }));
}

export function writeArithmeticIf(
  ctx: Context,
  { value, targets: [negative, zero, positive] }: ArithmeticIf,
  next: ReadonlySet<number>,
): void {
  const tests: [ComparisonOperator, number][] =
    negative === zero
      ? [
          ["<=", zero],
          [">", positive],
        ]
      : zero === positive
        ? [
            ["<", negative],
            [">=", zero],
          ]
        : negative === positive
          ? [
              ["===", zero],
              ["!==", negative],
            ]
          : [
              ["<", negative],
              ["===", zero],
              [">", positive],
            ];
  const taken = tests.filter(([, label]) => !next.has(label));
  const isExhaustive = taken.length === tests.length;
  const code = taken.length - Number(isExhaustive) > 1 ? ctx.once("sign", valueOf(ctx, value)) : valueOf(ctx, value);
  taken.forEach(([operator, label], index) => {
    if (isExhaustive && index === taken.length - 1) writeJump(ctx, label);
    else writeIfBlock(ctx, binary(code, operator, isBig(value.type) ? literal(0n) : 0), () => writeJump(ctx, label));
  });
}

/** An `if`, on one line where its body is one simple statement. */
export function writeIfBlock(ctx: Context, condition: Expression, body: () => void): void {
  const statement = ctx.out.when(condition, body);
  if (isLoneAction(statement.yes)) statement.compact = true;
}
