import type { Do, DoConcurrent } from "../../semantics/model/index.js";
import { literal, not } from "../../tree/build/expressions.js";
import { guarded } from "../../tree/build/statements.js";
import { writeIndexLoops } from "./forall.js";
import type { Context } from "../emit/context.js";
import { valueOf } from "../expressions/values.js";
import { writeLocalCopy } from "../declarations/variables.js";
import { writeBlock } from "./block.js";
import { type LoopHead, writeCountedLoop, writeLoop } from "../control/counted-loops.js";
import { closingLabels } from "../control/regions.js";
import { writeSite } from "../emit/tracing.js";

const FOREVER: LoopHead = { kind: "while", test: literal(true) };

export function writeDo(ctx: Context, statement: Do, next: ReadonlySet<number>): void {
  const { control, condition, body } = statement;
  const options = { construct: statement, body, next };
  const write = (): void => writeBlock(ctx, body, closingLabels(body));
  if (control) return writeCountedLoop(ctx, control, options, write);
  if (!condition) return writeLoop(ctx, FOREVER, options, write);
  const test = ctx.out.capture(() =>
    ctx.out.scoped(() => {
      writeSite(ctx, statement);
      return valueOf(ctx, condition);
    }),
  );
  if (test.statements.length === 0) return writeLoop(ctx, { kind: "while", test: test.value }, options, write);
  writeLoop(ctx, FOREVER, options, () => {
    writeSite(ctx, statement);
    ctx.statement(guarded(not(valueOf(ctx, condition)), { kind: "break" }));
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
