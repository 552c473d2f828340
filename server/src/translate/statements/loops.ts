import { baseVariableOf, constantOf } from "../../semantics/index.js";
import type { Block, Do, DoConcurrent, Expr, LoopControl, Statement } from "../../semantics/model/index.js";
import { writeIndexLoops } from "../arrays/forall.js";
import { binary, call, unary } from "../emit/code.js";
import type { Context } from "../emit/context.js";
import { placeOf } from "../expressions/places.js";
import { isBig, kindOf } from "../expressions/types.js";
import { valueOf } from "../expressions/values.js";
import { isSteadyIn } from "../plan/loop-facts.js";
import { ownsCounter } from "../plan/narrowing.js";
import { identifier } from "../plan/names.js";
import { reference } from "../plan/writes.js";
import { writeLocalCopy } from "../units/variables.js";
import { closingLabels, writeBlock } from "./block.js";
import { frameLabel, inFrame } from "./jumps.js";
import { writeSite } from "./tracing.js";

export interface LoopOptions {
  construct?: Statement;
  /** Its statements, where they are the user's. */
  body?: Block;
  /** The labels just after the loop. */
  next?: ReadonlySet<number>;
}

function writeLoop(ctx: Context, header: string, { construct, body, next }: LoopOptions, write: () => void): void {
  const name = construct && "name" in construct ? construct.name : undefined;
  const base = name
    ? identifier(name)
    : construct?.kind === "do" && construct.control
      ? `each_${construct.control.variable.key}`
      : "loop";
  ctx.out.block(header, (line) => {
    inFrame(
      ctx,
      {
        kind: "loop",
        label: frameLabel(ctx, identifier(base)),
        header: line,
        construct,
        breaks: next,
        continues: body && closingLabels(body),
      },
      write,
    );
  });
}

export function writeCountedLoop(ctx: Context, control: LoopControl, options: LoopOptions, write: () => void): void {
  const { variable, first, last, step } = control;
  const { type } = variable;
  const isOwn = ownsCounter(ctx.plan, control);
  const counter = isOwn ? ctx.nameOf(variable) : placeOf(ctx, reference(variable)).value();
  const stride = step ? constantOf(step) : 1n;
  const isSteady = (expr: Expr): boolean =>
    constantOf(expr) !== undefined ||
    (baseVariableOf(expr) !== variable && isSteadyIn(ctx.plan, expr, options.body, variable));
  const evaluated = (name: string, expr: Expr): string =>
    isSteady(expr) ? valueOf(ctx, expr) : ctx.temporary(name, valueOf(ctx, expr));
  const start = (code: string): string => `${isOwn ? "let " : ""}${counter} = ${code}`;
  if (typeof stride === "bigint") {
    const from = isOwn ? evaluatedOutside(ctx, first, variable) : valueOf(ctx, first);
    const size = `${stride < 0n ? -stride : stride}${isBig(type) ? "n" : ""}`;
    const sign = stride < 0n ? "-" : "+";
    const advance = stride === 1n || stride === -1n ? `${counter}${sign}${sign}` : `${counter} ${sign}= ${size}`;
    return writeLoop(
      ctx,
      `for (${start(from)}; ${binary(counter, stride < 0n ? ">=" : "<=", evaluated("last", last))}; ${advance})`,
      options,
      write,
    );
  }
  const [from, to, by] = [
    ctx.once("first", isOwn ? evaluatedOutside(ctx, first, variable) : valueOf(ctx, first)),
    valueOf(ctx, last),
    step ? evaluated("step", step) : "1",
  ];
  const left = ctx.fresh("passes");
  const limits = [from, to, by].map((code) => (isBig(type) ? call("Number", code) : code));
  const isSingle = type.category === "real" && kindOf(type) === 4;
  ctx.statement(`let ${left} = ${ctx.call(isSingle ? "tripCount32" : "tripCount", ...limits)}`);
  const advance = isSingle ? `${counter} = ${ctx.call("f32", binary(counter, "+", by))}` : `${counter} += ${by}`;
  writeLoop(ctx, `for (${start(from)}; ${left} > 0; ${left}--, ${advance})`, options, write);
}

/** In `forall (i = i:n)` the limit is another variable of the same name. */
function evaluatedOutside(ctx: Context, first: Expr, variable: LoopControl["variable"]): string {
  const code = valueOf(ctx, first);
  return code.split(/[^\w$]+/).includes(ctx.nameOf(variable)) ? ctx.temporary("first", code) : code;
}

export function writeDo(ctx: Context, statement: Do, next: ReadonlySet<number>): void {
  const { control, condition, body } = statement;
  const options = { construct: statement, body, next };
  const write = (): void => writeBlock(ctx, body, closingLabels(body));
  if (control) return writeCountedLoop(ctx, control, options, write);
  if (!condition) return writeLoop(ctx, "while (true)", options, write);
  const test = ctx.out.capture(() =>
    ctx.out.indented(() => {
      writeSite(ctx, statement);
      return valueOf(ctx, condition);
    }),
  );
  if (test.lines.length === 0) return writeLoop(ctx, `while (${test.value})`, options, write);
  writeLoop(ctx, "while (true)", options, () => {
    writeSite(ctx, statement);
    ctx.statement(`if (${unary("!", valueOf(ctx, condition))}) break`);
    write();
  });
}

export function writeDoConcurrent(ctx: Context, statement: DoConcurrent): void {
  const { controls, mask, locals, body } = statement;
  const write = (): void => {
    for (const local of locals) if (ctx.plan.usage.referenced.has(local)) writeLocalCopy(ctx, local);
    writeBlock(ctx, body);
    for (const local of locals) ctx.bound.delete(local);
  };
  writeIndexLoops(ctx, controls, mask, write, { construct: statement, body });
}
