// A list of statements, with its labels turned into structure.
import type { Block, Expr, Statement } from "../../semantics/model/index.js";
import { literal, not } from "../../tree/build/expressions.js";
import { blockOf, declaration } from "../../tree/build/statements.js";
import type { Expression, Clause as TreeClause } from "../../tree/nodes.js";
import { writeComments, writeLeading, writeTrailing } from "../emit/comments.js";
import type { Context } from "../emit/context.js";
import { valueOf } from "../expressions/values.js";
import { withoutJumpsInward } from "./flatten.js";
import { frameLabel, writeFramed } from "../control/jumps.js";
import { labelsAt, type Region, regionsOf, targetsWithin } from "../control/regions.js";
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

function negated(ctx: Context, condition: Expr): Expression {
  const isExact =
    condition.kind === "binary" &&
    (condition.operator === "==" || condition.operator === "/=" || condition.left.type.category === "integer");
  const opposite = { "==": "/=", "/=": "==", "<": ">=", ">=": "<", ">": "<=", "<=": ">" } as const;
  if (isExact && condition.operator in opposite)
    return valueOf(ctx, { ...condition, operator: opposite[condition.operator as keyof typeof opposite] });
  return not(valueOf(ctx, condition));
}

export function endsInJump(ctx: Context): boolean {
  const last = ctx.out.written.at(-1);
  if (last?.kind === "expression")
    return ["stop", "errorStop", "exitProgram"].some((name) => ctx.argumentsOf(last.expression, name));
  return last !== undefined && ["break", "continue", "return", "throw"].includes(last.kind);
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
      .flatMap((statement) => targetsWithin(this.ctx.plan, statement))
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
      const test = negated(ctx, skipsIf);
      const skip = writeFramed(
        ctx,
        { kind, label, breaks: labels },
        () => this.write(start + 1, end),
        (yes) => ({ kind: "if", test, yes }),
      );
      return writeTrailing(ctx.out, first, skip);
    }
    if (kind === "block")
      return void writeFramed(ctx, { kind, label, breaks: labels }, () => this.write(start, end), blockOf);
    if (this.writeRepeatWhile(region, label)) return;
    const pass = (): void => {
      this.write(start, end);
      const last = ctx.out.written.at(-1);
      if (last?.kind === "continue" && !last.label && !last.trailing) ctx.out.dropLast();
      else if (!endsInJump(ctx)) ctx.statement({ kind: "break" });
    };
    writeFramed(ctx, { kind, label, continues: labels }, pass, (body) => ({
      kind: "while",
      test: literal(true),
      body,
    }));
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
    const pass = (): void => {
      this.write(region.start, region.end - 1);
      writeLeading(ctx.out, last);
    };
    const loop = writeFramed(ctx, { kind: "loop", label }, pass, (body) => {
      ctx.at(last);
      return {
        kind: "do-while",
        body,
        test: { ...ctx.expression(() => valueOf(ctx, condition)), origin: ctx.out.origin },
      };
    });
    writeTrailing(ctx.out, last, loop);
    return true;
  }

  private writeMachine({ start, end, labels }: Region, label: string): void {
    const { ctx, statements } = this;
    const state = ctx.fresh("next");
    const starts = statements.flatMap(({ label: own }, index) =>
      index > start && index < end && own !== undefined && labels.has(own) ? index : [],
    );
    const clauses: TreeClause[] = [];
    const caseOf = (own: number | undefined): TreeClause[] =>
      own !== undefined && labels.has(own) ? [{ test: literal(own), body: [] }] : [];
    const writeCases = (): void => {
      clauses.push({ test: literal(0), body: [] });
      [start, ...starts].forEach((from, n) => {
        clauses.push(...caseOf(statements[from].label));
        clauses[clauses.length - 1].body.push(blockOf(ctx.out.nested(() => this.write(from, starts[n] ?? end))));
      });
      clauses.push(...caseOf(statements[end]?.label));
    };
    const pass = (): void => {
      writeFramed(ctx, { kind: "switch", label: "" }, writeCases, () => ({ kind: "switch", subject: state, clauses }));
      ctx.statement({ kind: "break" });
    };
    writeFramed(ctx, { kind: "loop", label, continues: labels, state }, pass, (body) => ({
      kind: "for",
      start: declaration("let", state, 0),
      body,
    }));
  }
}

/** `handled` are labels in the block that the construct around it sees to. */
export function writeBlock(ctx: Context, block: Block, handled = NONE): void {
  const statements = ctx.targets.size === 0 ? block.statements : withoutJumpsInward(ctx, block.statements);
  const returns = ctx.frames[0]?.returns ?? NONE;
  const regions = ctx.targets.size === 0 ? [] : regionsOf(ctx.plan, statements, new Set([...handled, ...returns]));
  new BlockWriter(ctx, statements, regions).write(0, statements.length);
  writeComments(ctx.out, block.closingComments);
}
