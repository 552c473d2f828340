// A few statements or one procedure, translated to be read beside the source.
import type { Program } from "../semantics/index.js";
import type { Block, CheckedFile, Statement } from "../semantics/model/index.js";
import { blocksOf, branchTargetsOf, walkStatements } from "../semantics/walk.js";
import type { Problem, Span } from "../source/source.js";
import { returning } from "../tree/build/statements.js";
import { Context } from "./emit/context.js";
import { Refusal } from "./emit/refusal.js";
import { routineOf } from "./plan/facts.js";
import { Plan } from "./plan/plan.js";
import { writeBlock } from "./statements/block.js";
import type { Excerpt } from "./translation.js";
import { finish } from "./units/files.js";
import { writeMain, writeProcedure } from "./units/procedures.js";
import { writeHoisted } from "./declarations/specification.js";

/** The statements of the innermost block that holds all of a span. */
function statementsIn(block: Block, span: Span): Statement[] {
  const touched = block.statements.filter(({ start, end }) => start <= span.end && end >= span.start);
  const [only] = touched;
  const isInside =
    touched.length === 1 &&
    "header" in only &&
    span.start >= (only.kind === "if" && only.inline ? only.start + 1 : only.header.end);
  const inner = isInside
    ? blocksOf(only)
        .map((own) => statementsIn(own, span))
        .filter((statements) => statements.length > 0)
    : [];
  return inner.length === 1 ? inner[0] : touched;
}

function writeStatements(ctx: Context, statements: Statement[]): void {
  const targets = new Set<number>();
  walkStatements({ statements }, (statement) => branchTargetsOf(statement).forEach((label) => targets.add(label)));
  const frames = [{ kind: "block" as const, label: "", finish: () => ctx.statement(returning()) }];
  ctx.within({ atTopLevel: false, procedure: routineOf(ctx.scope).procedure, frames, targets }, () =>
    writeBlock(ctx, { statements }),
  );
}

export function translateExcerpt(
  program: Program,
  file: CheckedFile,
  { scope, span }: Excerpt,
): { code: string; problems: Problem[] } {
  const plan = new Plan(program, [file], { checks: true, keepGoing: true });
  const home = plan.files.fileOf(scope);
  if (!home) return { code: "", problems: [] };
  const ctx = new Context(plan, home, scope);
  const statements =
    span.start <= (scope.header ?? scope).start && span.end >= scope.footer.start ? [] : statementsIn(scope.body, span);
  try {
    if (statements.length > 0) writeStatements(ctx, statements);
    else {
      writeHoisted(ctx, scope);
      (scope.kind === "program" ? writeMain : writeProcedure)(ctx, scope);
    }
  } catch (error) {
    if (error instanceof Refusal) return { code: "", problems: [error.problem] };
    throw error;
  }
  const { code } = finish({ ctx, heading: [] }, []);
  return { code: code.replace(/\nexport \{\};\n$/, ""), problems: plan.refusals.map(({ problem }) => problem) };
}
