// A list of statements, with its labels turned into structure.
import type { Block, Expr, Statement } from "../../semantics/model/index.js";
import { unary } from "../emit/code.js";
import { writeComments, writeLeading, writeTrailing } from "../emit/comments.js";
import type { Context, Frame } from "../emit/context.js";
import { valueOf } from "../expressions/values.js";
import { withoutJumpsInward } from "./flatten.js";
import { frameLabel, inFrame } from "./jumps.js";
import { labelsAt, type Region, regionsOf, targetsWithin } from "./regions.js";
import { writeStatement } from "./statement.js";

const NONE: ReadonlySet<number> = new Set();

/** The condition of `if (condition) goto label`. */
function conditionOfJump(statement: Statement, labels: ReadonlySet<number>): Expr | undefined {
  if (statement.kind !== "if" || statement.clauses.length !== 1) return undefined;
  const [{ condition, body }] = statement.clauses;
  const [only] = body.statements;
  return body.statements.length === 1 && only.kind === "goto" && only.label === undefined && labels.has(only.target)
    ? condition
    : undefined;
}

function negated(ctx: Context, condition: Expr): string {
  const isExact =
    condition.kind === "binary" &&
    (condition.operator === "==" || condition.operator === "/=" || condition.left.type.category === "integer");
  const opposite = { "==": "/=", "/=": "==", "<": ">=", ">=": "<", ">": "<=", "<=": ">" } as const;
  if (isExact && condition.operator in opposite)
    return valueOf(ctx, { ...condition, operator: opposite[condition.operator as keyof typeof opposite] });
  return unary("!", valueOf(ctx, condition));
}

export function endsInJump(ctx: Context): boolean {
  const last = ctx.out.lines.findLast(({ text }) => text !== "" && !text.startsWith("//"));
  return last !== undefined && /^((break|continue|return|throw)\b|(stop|errorStop|exitProgram)\()/.test(last.text);
}

class BlockWriter {
  private next = 0;

  constructor(
    private readonly ctx: Context,
    private readonly statements: readonly Statement[],
    private readonly regions: readonly Region[],
  ) {}

  write(start: number, end: number): void {
    for (let index = start; index < end;) {
      const region = this.regions[this.next];
      if (region?.start === index && region.end <= end) {
        this.next++;
        this.writeRegion(region);
        index = region.end;
      } else {
        writeStatement(this.ctx, this.statements[index], labelsAt(this.statements, ++index, NONE));
      }
    }
  }

  private jumpsTo({ start, end, labels }: Region): number {
    return this.statements
      .slice(start, end)
      .flatMap(targetsWithin)
      .filter((label) => labels.has(label)).length;
  }

  private writeRegion(region: Region): void {
    const { ctx } = this;
    const { kind, start, end, labels } = region;
    const label = frameLabel(
      ctx,
      kind === "machine" ? "dispatch" : `${kind === "loop" ? "repeat" : "skip"}${[...labels][0]}`,
    );
    const first = this.statements[start];
    const skipsIf =
      kind === "block" && this.regions[this.next]?.start !== start ? conditionOfJump(first, labels) : undefined;
    if (kind === "machine") return this.writeMachine(region, label);
    if (skipsIf) {
      writeLeading(ctx.out, first);
      ctx.at(first);
      const line = ctx.out.block(`if (${negated(ctx, skipsIf)})`, (header) =>
        inFrame(ctx, { kind, label, header, breaks: labels }, () => this.write(start + 1, end)),
      );
      return writeTrailing(ctx.out, first, line);
    }
    if (kind === "loop" && this.writeRepeatWhile(region, label)) return;
    ctx.out.block(kind === "loop" ? "while (true)" : "", (header) => {
      const frame: Frame =
        kind === "loop" ? { kind, label, header, continues: labels } : { kind, label, header, breaks: labels };
      inFrame(ctx, frame, () => this.write(start, end));
      if (kind === "loop" && ctx.out.lines.at(-1)?.text === "continue;") ctx.out.lines.pop();
      else if (kind === "loop" && !endsInJump(ctx)) ctx.statement("break");
    });
  }

  /** A loop whose only way round is its last statement. */
  private writeRepeatWhile(region: Region, label: string): boolean {
    const { ctx } = this;
    const last = this.statements[region.end - 1];
    const condition = conditionOfJump(last, region.labels);
    const reachesLast = this.regions
      .slice(this.next)
      .some(({ start, end }) => start < region.end && end === region.end);
    if (!condition || reachesLast || this.jumpsTo(region) > 1) return false;
    ctx.out.block("do", (header) => {
      inFrame(ctx, { kind: "loop", label, header }, () => this.write(region.start, region.end - 1));
      writeLeading(ctx.out, last);
    });
    ctx.at(last);
    const footer = ctx.out.lines[ctx.out.lines.length - 1];
    Object.assign(footer, {
      text: `} while (${ctx.expression(() => valueOf(ctx, condition))});`,
      origin: ctx.out.origin,
    });
    writeTrailing(ctx.out, last, footer);
    return true;
  }

  private writeMachine({ start, end, labels }: Region, label: string): void {
    const { ctx, statements } = this;
    const state = ctx.fresh("next");
    const starts = statements.flatMap(({ label: own }, index) =>
      index > start && index < end && own !== undefined && labels.has(own) ? index : [],
    );
    ctx.out.block(`for (let ${state} = 0; ; )`, (header) => {
      inFrame(ctx, { kind: "loop", label, header, continues: labels, state }, () => {
        ctx.out.block(`switch (${state})`, () => {
          inFrame(ctx, { kind: "switch", label: "" }, () => {
            [start, ...starts].forEach((from, n) => {
              const own = statements[from].label;
              if (n === 0) ctx.out.line("case 0:");
              ctx.out.block(own !== undefined && labels.has(own) ? `case ${own}:` : "", () =>
                this.write(from, starts[n] ?? end),
              );
            });
            const last = statements[end]?.label;
            if (last !== undefined && labels.has(last)) ctx.out.line(`case ${last}:`);
          });
        });
      });
      ctx.statement("break");
    });
  }
}

/** `handled` are labels in the block that the construct around it sees to. */
export function writeBlock(ctx: Context, block: Block, handled = NONE): void {
  const statements = ctx.targets.size === 0 ? block.statements : withoutJumpsInward(ctx, block.statements);
  const returns = ctx.frames[0]?.returns ?? NONE;
  const regions = ctx.targets.size === 0 ? [] : regionsOf(statements, new Set([...handled, ...returns]));
  new BlockWriter(ctx, statements, regions).write(0, statements.length);
  writeComments(ctx.out, block.closingComments);
}

/** The labels of the `continue` statements that end a block. */
export function closingLabels({ statements }: Block): Set<number> {
  return labelsAt(statements, statements.findLastIndex(({ kind }) => kind !== "continue") + 1, NONE);
}
