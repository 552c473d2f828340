// A procedure, one of its entries, or the main program, as a function.
import { isObject } from "../../analysis/kinds.js";
import { sameType } from "../../semantics/index.js";
import type { Block, ProcedureSymbol, Scope, Statement } from "../../semantics/model/index.js";
import { branchTargetsOf, walkStatements } from "../../semantics/walk.js";
import {
  binary,
  construct,
  type Field,
  literal,
  method,
  named,
  nonNull,
  quote,
  record,
} from "../../tree/build/expressions.js";
import { returning, throwing } from "../../tree/build/statements.js";
import { namedType } from "../../tree/build/types.js";
import type { Expression } from "../../tree/nodes.js";
import { withDocumentation } from "../emit/comments.js";
import type { Context, Frame } from "../emit/context.js";
import { Refusal } from "../emit/refusal.js";
import { slotOf } from "../expressions/places.js";
import { writeProgramKernel } from "../kernels/index.js";
import { ownsStorage } from "../plan/facts.js";
import { liesIn, type Plan } from "../plan/plan.js";
import { firstUnknownIn } from "../plan/unknowns.js";
import { reference } from "../plan/holders.js";
import { endsInJump, writeBlock } from "../statements/block.js";
import { jump, mark, newLabel } from "../statements/flatten.js";
import { closingLabels, labelsAt, targetsWithin } from "../control/regions.js";
import { writeEntry, writeExit } from "../emit/tracing.js";
import { localsOf, writeCleanUp } from "../declarations/clean-up.js";
import { parameterDocs, withFollowingDocs } from "../declarations/documentation.js";
import { arrivalName, declareAbsentDummy } from "../expressions/dummies.js";
import { parameterList, resultType } from "../expressions/signatures.js";
import { writeSpecification } from "../declarations/specification.js";

/** The statements from an entry on. Those before it stay if something jumps back to them. */
function bodyFrom(plan: Plan, scope: Scope, procedure: ProcedureSymbol | undefined): Block {
  const { statements } = scope.body;
  const start = statements.findIndex((statement) => statement.kind === "entry" && statement.procedure === procedure);
  if (start < 0) return scope.body;
  const earlier = new Set(statements.slice(0, start).map(({ label }) => label));
  const rest = statements.slice(start);
  if (!rest.flatMap((statement) => targetsWithin(plan, statement)).some((label) => earlier.has(label)))
    return { ...scope.body, statements: rest };
  const label = newLabel();
  return {
    ...scope.body,
    statements: [jump(label, rest[0]), ...statements.slice(0, start), mark(label, rest[0]), ...rest],
  };
}

/** Without a `return` at its end, and without what only other entries reach. */
function trimmed(plan: Plan, body: Block, hasEntries: boolean): Block {
  let statements: Statement[] = body.statements;
  const targets = new Set(statements.flatMap((statement) => targetsWithin(plan, statement)));
  const isLeft = (statement: Statement, index: number): boolean =>
    statement.kind === "return" &&
    statements[index + 1]?.kind === "entry" &&
    !statements.slice(index + 1).some(({ label }) => label !== undefined && targets.has(label));
  const end = hasEntries ? statements.findIndex(isLeft) : -1;
  if (end >= 0) statements = statements.slice(0, end + 1);
  const last = statements.findLastIndex(({ kind }) => kind !== "continue");
  const final = statements[last];
  return {
    ...body,
    statements:
      final?.kind === "return" && !final.alternate ? statements.with(last, { ...final, kind: "continue" }) : statements,
  };
}

/** The labels from which nothing happens but a plain return. */
function returningLabels(body: Block): Set<number> {
  const labels = closingLabels(body);
  body.statements.forEach((statement, index) => {
    const next = body.statements.slice(index).find(({ kind }) => kind !== "continue");
    if (statement.label !== undefined && next?.kind === "return" && !next.alternate)
      for (const label of labelsAt(body.statements, index, new Set())) labels.add(label);
  });
  return labels;
}

function resultValue(
  ctx: Context,
  procedure: ProcedureSymbol | undefined,
  choice: Expression | undefined,
): Expression | undefined {
  const result = procedure?.result;
  if (!result)
    return procedure?.dummies.some(({ kind }) => kind === "alternate-return") ? (choice ?? literal(0)) : undefined;
  let code = slotOf(ctx, reference(result)).value();
  if (result.pointer) return code;
  if ((ctx.plan.options.trace || ctx.plan.hasResidents) && (result.allocatable || ownsStorage(result.type)))
    ctx.statement(ctx.call("handOver", ctx.nameOf(result)));
  if (result.rank !== 0) return ctx.plan.lowerBounds.areOne(result) ? code : method(code, "rebased");
  if (result.allocatable)
    code =
      result.type.category === "character"
        ? binary(code, "??", quote(""))
        : isObject(result.type)
          ? nonNull(code)
          : ctx.defined(code, result.name);
  return code;
}

/** As in gfortran, the flags of the main program's file decide for every file. */
function writeFileDefaults(ctx: Context, { source }: Scope): void {
  const { bigEndian, recordMarker, writesPastEnd } = source.dialect;
  const fields: Field[] = [];
  if (bigEndian) fields.push(["bigEndian", literal(true)]);
  if (recordMarker !== 4) fields.push(["markerBytes", literal(recordMarker)]);
  if (writesPastEnd) fields.push(["writesPastEnd", literal(true)]);
  if (fields.length > 0) ctx.statement(ctx.call("setFileDefaults", record(fields)));
}

function writeBody(ctx: Context, scope: Scope, procedure: ProcedureSymbol | undefined): void {
  const fault = ctx.plan.faults.find((problem) => liesIn(problem, scope));
  if (fault) throw new Refusal(fault);
  const unknown = ctx.plan.faults.length > 0 ? firstUnknownIn(scope) : undefined;
  if (unknown) {
    const message = "this needs a module or an include file that was not found";
    throw new Refusal({ kind: "missing", message, location: scope.source.locate(unknown) });
  }
  const entries = scope.procedure ? [scope.procedure, ...scope.entries] : [];
  const result = procedure?.result;
  for (const other of entries.flatMap((entry) => entry.result ?? [])) {
    ctx.bound.delete(other);
    if (result && other !== result && sameType(other.type, result.type)) ctx.bound.set(other, reference(result));
  }
  for (const dummy of new Set(entries.flatMap(({ dummies }) => dummies))) {
    if (dummy.kind === "procedure" && !procedure?.dummies.includes(dummy)) declareAbsentDummy(ctx, dummy);
  }
  if (!procedure) writeFileDefaults(ctx, scope);
  const { checks, onlyReachable: isForRun } = ctx.plan.options;
  if (!procedure && isForRun && !checks) ctx.statement(ctx.call("allowFlatSubscripts"));
  if (!procedure && ctx.plan.hasResidents) ctx.statement(ctx.call("useKernelMemory"));
  if (!procedure) writeProgramKernel(ctx, scope);
  writeSpecification(ctx, scope);
  writeEntry(ctx, scope, localsOf(ctx, scope));
  const usesIeee = scope.uses.some(({ module }) => module?.builtIn && module.name.startsWith("ieee_"));
  const environment =
    procedure && usesIeee && ctx.plan.usage.watchesArithmetic && ctx.temporary("environment", ctx.call("ieeeEnter"));
  const body = trimmed(ctx.plan, bodyFrom(ctx.plan, scope, procedure), scope.entries.length > 0);
  const targets = new Set<number>();
  walkStatements(body, (statement) => branchTargetsOf(statement).forEach((label) => targets.add(label)));
  const finish = (choice?: Expression, isLast = false): void => {
    writeCleanUp(ctx, scope);
    const value = resultValue(ctx, procedure, choice);
    if (environment) ctx.statement(ctx.call("ieeeLeave", environment));
    if (procedure) writeExit(ctx, scope);
    if (value !== undefined || !isLast) ctx.statement(returning(value));
  };
  const frame: Frame = {
    kind: "block",
    label: "",
    returns: targets.size > 0 ? returningLabels(body) : undefined,
    finish,
  };
  ctx.within({ frames: [frame], targets }, () => {
    const start = ctx.out.written.length;
    writeBlock(ctx, body);
    ctx.at(scope.footer);
    if (ctx.out.written.length === start || !endsInJump(ctx)) finish(undefined, true);
  });
  for (const inner of scope.procedures) writeProcedure(ctx, inner);
}

/** With `keepGoing`, what cannot be translated throws when it is called. */
function writeGuarded(ctx: Context, name: string, write: () => void): void {
  try {
    ctx.out.place(ctx.out.capture(write).statements);
  } catch (error) {
    if (!(error instanceof Refusal)) throw error;
    const { problem } = error;
    ctx.plan.refusals.push({ name, problem });
    const { file, start } = problem.location;
    const place = `${file.path.replace(/^.*[\\/]/, "")}:${file.positionAt(start).line}`;
    ctx.statement(
      throwing(construct(named("Error"), quote(`${name} was not translated: ${problem.message} (${place})`))),
    );
  }
}

function writeFunction(ctx: Context, scope: Scope, procedure: ProcedureSymbol): void {
  const { conventions } = ctx.plan;

  ctx.within({ scope, procedure, atTopLevel: false, frames: [], present: new Set() }, () => {
    ctx.at(procedure.span);
    const isMain = procedure === scope.procedure;
    const trivia = isMain && scope.header ? withFollowingDocs(ctx, scope, scope, scope.header) : {};
    withDocumentation(
      ctx.out,
      { ...trivia, blankBefore: true },
      () => {
        const { name } = ctx.nameOf(procedure);
        const parameters = parameterList(
          ctx,
          conventions.resolve(conventions.signatureOf(procedure)),
          procedure.dummies,
          (dummy) => (dummy.kind === "variable" ? arrivalName(ctx, dummy) : ctx.nameOf(dummy)),
        );
        const result = resultType(ctx, procedure.result, procedure.dummies);
        const body = ctx.out.nested(() => writeGuarded(ctx, procedure.name, () => writeBody(ctx, scope, procedure)));
        ctx.statement({ kind: "function", name, parameters, result, body });
      },
      isMain ? parameterDocs(ctx, scope) : [],
    );
  });
}

export function writeProcedure(ctx: Context, scope: Scope): void {
  for (const procedure of scope.procedure ? [scope.procedure, ...scope.entries] : [])
    writeFunction(ctx, scope, procedure);
  ctx.plan.countWritten();
}

export function writeMain(ctx: Context, scope: Scope): void {
  ctx.within({ scope, procedure: undefined, atTopLevel: false, frames: [] }, () => {
    ctx.at(scope.header ?? scope);
    withDocumentation(
      ctx.out,
      { ...(scope.header ? withFollowingDocs(ctx, scope, scope, scope.header) : {}), blankBefore: true },
      () => {
        const body = ctx.out.nested(() =>
          writeGuarded(ctx, scope.name || "the main program", () => writeBody(ctx, scope, undefined)),
        );
        ctx.statement({
          kind: "function",
          name: "main",
          parameters: [],
          result: namedType("void"),
          body,
          exported: true,
        });
      },
    );
  });
}
