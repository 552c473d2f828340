// The frame of a loop, and the head of one that counts. `do`, `forall` and an implied do all use them.
import { baseVariableOf, constantOf } from "../../semantics/index.js";
import type { Block, Expr, LoopControl, Statement } from "../../semantics/model/index.js";
import { assignTo, binary, call, literal, named, update } from "../../tree/build/expressions.js";
import { declaration, statementOf } from "../../tree/build/statements.js";
import { mentions } from "../../tree/mentions.js";
import type { Expression, StatementOf, Statement as TreeStatement } from "../../tree/nodes.js";
import type { Context, Frame } from "../emit/context.js";
import { placeOf } from "../expressions/places.js";
import { isBig, kindOf } from "../expressions/types.js";
import { valueOf } from "../expressions/values.js";
import { isSteadyIn } from "../plan/loop-facts.js";
import { ownsCounter } from "../plan/narrowing.js";
import { identifier } from "../plan/names.js";
import { reference } from "../plan/holders.js";
import { frameLabel, writeFramed } from "./jumps.js";
import { closingLabels } from "./regions.js";

export interface LoopOptions {
  construct?: Statement;
  /** Its statements, where they are the user's. */
  body?: Block;
  /** The labels just after the loop. */
  next?: ReadonlySet<number>;
}

export type LoopHead = Omit<StatementOf<"for">, "body"> | { kind: "while"; test: Expression };

export function writeLoop(
  ctx: Context,
  head: LoopHead,
  { construct, body, next }: LoopOptions,
  write: () => void,
): void {
  const name = construct && "name" in construct ? construct.name : undefined;
  const base = name
    ? identifier(name)
    : construct?.kind === "do" && construct.control
      ? `each_${construct.control.variable.key}`
      : "loop";
  const label = frameLabel(ctx, identifier(base));
  const frame: Frame = { kind: "loop", label, construct, breaks: next, continues: body && closingLabels(body) };
  writeFramed(ctx, frame, write, (inside) => ({ ...head, body: inside }));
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
  const evaluated = (name: string, expr: Expr): Expression =>
    isSteady(expr) ? valueOf(ctx, expr) : ctx.temporary(name, valueOf(ctx, expr));
  const startAt = (code: Expression): TreeStatement =>
    isOwn ? declaration("let", ctx.nameOf(variable), code) : statementOf(assignTo(counter, code));
  if (typeof stride === "bigint") {
    const from = isOwn ? evaluatedOutside(ctx, first, variable) : valueOf(ctx, first);
    const size = stride < 0n ? -stride : stride;
    const advance =
      size === 1n
        ? update(counter, stride < 0n ? "--" : "++")
        : assignTo(counter, literal(isBig(type) ? size : Number(size)), stride < 0n ? "-" : "+");
    const test = binary(counter, stride < 0n ? ">=" : "<=", evaluated("last", last));
    return writeLoop(ctx, { kind: "for", start: startAt(from), test, step: advance }, options, write);
  }
  const [from, to, by] = [
    ctx.once("first", isOwn ? evaluatedOutside(ctx, first, variable) : valueOf(ctx, first)),
    valueOf(ctx, last),
    step ? evaluated("step", step) : literal(1),
  ];
  const left = ctx.fresh("passes");
  const limits = [from, to, by].map((code) => (isBig(type) ? call(named("Number"), code) : code));
  const isSingle = type.category === "real" && kindOf(type) === 4;
  ctx.statement(declaration("let", left, ctx.call(isSingle ? "tripCount32" : "tripCount", ...limits)));
  const advance = isSingle ? assignTo(counter, ctx.call("f32", binary(counter, "+", by))) : assignTo(counter, by, "+");
  const next = binary(update(left, "--"), ",", advance);
  writeLoop(ctx, { kind: "for", start: startAt(from), test: binary(left, ">", 0), step: next }, options, write);
}

/** In `forall (i = i:n)` the limit is another variable of the same name. */
function evaluatedOutside(ctx: Context, first: Expr, variable: LoopControl["variable"]): Expression {
  const code = valueOf(ctx, first);
  return mentions(code, ctx.nameOf(variable).name) ? ctx.temporary("first", code) : code;
}
