// Leaving and repeating: `goto`, `exit`, `cycle` and `return` as `break`, `continue` and `return`.
import type { ArithmeticIf, ExitOrCycle } from "../../semantics/model/index.js";
import { binary } from "../emit/code.js";
import type { Context, Frame } from "../emit/context.js";
import { isBig } from "../expressions/types.js";
import { valueOf } from "../expressions/values.js";

/** Runs `body` inside something that jumps can leave. */
export function inFrame(ctx: Context, frame: Frame, body: () => void): void {
  ctx.within({ frames: [...ctx.frames, frame] }, body);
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
  if (catches(frame) && !ctx.frames.slice(depth).some(catches)) return ctx.statement(keyword);
  if (!frame.labelled && frame.header) frame.header.text = `${frame.label}: ${frame.header.text}`;
  frame.labelled = true;
  ctx.statement(`${keyword} ${frame.label}`);
}

/** Leaves the procedure. `choice` is the number of an alternate return. */
export function writeReturn(ctx: Context, choice?: string): void {
  cleanUpInside(ctx, 1);
  ctx.frames[0].finish?.(choice);
}

export function writeJump(ctx: Context, label: number): void {
  if (ctx.frames[0]?.returns?.has(label)) return writeReturn(ctx);
  for (const frame of ctx.frames.toReversed()) {
    if (frame.breaks?.has(label)) return leave(ctx, frame, "break");
    if (!frame.continues?.has(label)) continue;
    if (frame.state) ctx.statement(`${frame.state} = ${label}`);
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
export function writeJumpTable(ctx: Context, selector: string, cases: readonly [value: number, label: number][]): void {
  ctx.out.block(`switch (${selector})`, (header) => {
    inFrame(ctx, { kind: "switch", label: frameLabel(ctx, "choice"), header }, () => {
      cases.forEach(([value, label], index) => {
        ctx.out.line(`case ${value}:`);
        if (cases[index + 1]?.[1] !== label) ctx.out.indented(() => writeJump(ctx, label));
      });
    });
  });
}

export function writeArithmeticIf(
  ctx: Context,
  { value, targets: [negative, zero, positive] }: ArithmeticIf,
  next: ReadonlySet<number>,
): void {
  const tests: [string, number][] =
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
    else writeIfBlock(ctx, binary(code, operator, isBig(value.type) ? "0n" : "0"), () => writeJump(ctx, label));
  });
}

/** An `if`, on one line where its body is one simple statement. */
export function writeIfBlock(ctx: Context, condition: string, body: () => void): void {
  const { out } = ctx;
  const start = out.lines.length;
  const header = out.block(`if (${condition})`, body);
  const only = out.lines[start + 1];
  if (out.lines.length - start !== 3 || !only.text.endsWith(";") || /^(const|let|\/\/)/.test(only.text)) return;
  header.text = `${header.text.slice(0, -1)}${only.text}`;
  out.lines.length = start + 1;
}
