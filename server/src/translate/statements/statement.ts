import { findResizes } from "../../analysis/resize/index.js";
import type { ImageControl, Statement, Stop } from "../../semantics/model/index.js";
import { assignTo, call, globalName, literal, member } from "../../tree/build/expressions.js";
import { writeForall } from "./forall.js";
import { writeWhere } from "../actions/where.js";
import { withComments } from "../emit/comments.js";
import type { Context } from "../emit/context.js";
import { countOf } from "../expressions/counts.js";
import { integerLiteral } from "../emit/stand-ins.js";
import { assignCode, assignScalar } from "../expressions/stores.js";
import { valueOf } from "../expressions/values.js";
import { writeInputOutput } from "../io/statement.js";
import { writeWithKernel } from "../kernels/index.js";
import { routineOf } from "../plan/facts.js";
import { writeAllocate, writeDeallocate, writeResize } from "../actions/allocation.js";
import { writeAssignment, writeNullify, writePointerAssignment } from "../actions/assignment.js";
import { writeAssociate, writeBlockConstruct, writeSelectRank, writeSelectType } from "./associations.js";
import { writeIf, writeSelectCase } from "./branches.js";
import { writeCall, writeIntrinsicCall } from "../actions/calls.js";
import { writeArithmeticIf, writeExitOrCycle, writeJump, writeJumpTable, writeReturn } from "../control/jumps.js";
import { writeDo, writeDoConcurrent } from "./loops.js";
import { writeSite } from "../emit/tracing.js";

const NO_LABELS: ReadonlySet<number> = new Set();

function writeStop(ctx: Context, { form, code, quiet }: Stop): void {
  const reason = !code ? undefined : code.type.category === "character" ? valueOf(ctx, code) : countOf(ctx, code);
  ctx.statement(ctx.call(form === "error stop" ? "errorStop" : form, reason, quiet ? valueOf(ctx, quiet) : undefined));
}

/** With one image, nothing is waited for. */
function writeImageControl(ctx: Context, { keyword, specifiers, operands }: ImageControl): void {
  if (keyword === "fail image") return ctx.statement(ctx.call("exitProgram", 0));
  const [subject] = operands;
  const until = specifiers.get("until_count");
  if (keyword === "event post" || keyword === "event wait") {
    const change = keyword === "event wait" && until ? call(globalName("Math.max"), 1, countOf(ctx, until)) : 1;
    ctx.statement(assignTo(member(valueOf(ctx, subject), "count"), change, keyword === "event post" ? "+" : "-"));
  }
  const stat = specifiers.get("stat");
  if (stat) assignScalar(ctx, stat, integerLiteral(0, stat.type));
  const acquired = specifiers.get("acquired_lock");
  if (acquired) ctx.statement(assignCode(ctx, acquired, literal(true)));
}

/** A statement without its comments. `next` are the labels just after it. */
export function writeAction(ctx: Context, statement: Statement, next = NO_LABELS): void {
  switch (statement.kind) {
    case "assignment":
      return writeAssignment(ctx, statement);
    case "pointer-assignment":
      return writePointerAssignment(ctx, statement);
    case "call":
      return writeCall(ctx, statement);
    case "intrinsic-call":
      return writeIntrinsicCall(ctx, statement);
    case "allocate":
      return writeAllocate(ctx, statement);
    case "deallocate":
      return writeDeallocate(ctx, statement);
    case "nullify":
      return statement.pointers.forEach((pointer) => writeNullify(ctx, pointer));
    case "if":
      return writeIf(ctx, statement);
    case "select-case":
      return writeSelectCase(ctx, statement);
    case "select-type":
      return writeSelectType(ctx, statement);
    case "select-rank":
      return writeSelectRank(ctx, statement);
    case "do":
      return writeDo(ctx, statement, next);
    case "do-concurrent":
      return writeDoConcurrent(ctx, statement);
    case "forall":
      return writeForall(ctx, statement);
    case "where":
      return writeWhere(ctx, statement);
    case "associate":
      return writeAssociate(ctx, statement);
    case "block":
      return writeBlockConstruct(ctx, statement);
    case "exit":
    case "cycle":
      return writeExitOrCycle(ctx, statement);
    case "goto":
      return next.has(statement.target) ? undefined : writeJump(ctx, statement.target);
    case "computed-goto":
      return writeJumpTable(
        ctx,
        countOf(ctx, statement.selector),
        statement.targets.map((label, index) => [index + 1, label]),
      );
    case "assigned-goto":
      return writeJumpTable(
        ctx,
        countOf(ctx, statement.variable),
        [...new Set(statement.targets)].map((label) => [label, label]),
      );
    case "assign-label":
      return assignScalar(ctx, statement.variable, integerLiteral(statement.target, statement.variable.type));
    case "arithmetic-if":
      return writeArithmeticIf(ctx, statement, next);
    case "return":
      return writeReturn(ctx, statement.alternate && countOf(ctx, statement.alternate));
    case "stop":
      return writeStop(ctx, statement);
    case "image-control":
      return writeImageControl(ctx, statement);
    case "io":
      return writeInputOutput(ctx, statement);
    case "continue":
    case "entry":
      return;
    case "unknown":
      return ctx.refuse("this statement");
  }
}

export function writeStatement(ctx: Context, statement: Statement, next = NO_LABELS): void {
  withComments(ctx.out, statement, () => {
    ctx.at("header" in statement ? statement.header : statement);
    const resize = findResizes(routineOf(ctx.scope), ctx.plan.program).find(({ statements }) =>
      statements.includes(statement),
    );
    if (resize && resize.at !== statement) return;
    if (statement.kind !== "do" || statement.control) writeSite(ctx, statement, resize !== undefined);
    if (resize) writeResize(ctx, resize);
    else writeWithKernel(ctx, statement, next, () => writeAction(ctx, statement, next));
  });
}
