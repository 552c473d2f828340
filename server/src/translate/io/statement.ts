import { isOutputSpecifier } from "../../analysis/accesses.js";
import type { Expr, InputOutput, Type } from "../../semantics/model/index.js";
import { binary, literal, member, not, record, UNDEFINED } from "../../tree/build/expressions.js";
import type { Expression } from "../../tree/nodes.js";
import type { Context } from "../emit/context.js";
import { convert } from "../expressions/conversions.js";
import { INTEGER, LOGICAL } from "../emit/stand-ins.js";
import { assignCode } from "../expressions/stores.js";
import { writeIfBlock, writeJump } from "../control/jumps.js";
import { controlFields } from "./control.js";
import { writeInputs } from "./input.js";
import { OutputList } from "./output.js";

const CONDITIONS = { err: "error", end: "end", eor: "eor" } as const;
const RESULTS = new Set(
  `iostat iomsg size newunit id exist opened named pending name number recl nextrec pos access action asynchronous blank
  convert decimal delim direct encoding form formatted pad position read readwrite round sequential sign stream
  unformatted write carriagecontrol share`.split(/\s+/),
);

function assignResult(ctx: Context, target: Expr, code: Expression): void {
  const from: Type | undefined = { integer: INTEGER, logical: LOGICAL }[target.type.category as string];
  ctx.statement(assignCode(ctx, target, from ? convert(ctx, code, from, target.type) : code));
}

function callText(ctx: Context, statement: InputOutput): Expression {
  const { operation, items } = statement;
  const fields = controlFields(ctx, statement);
  if (operation === "write") {
    const values = new OutputList(ctx, statement).arguments(items);
    const isPrint = fields.length === 1 && fields[0][0] === "format" && statement.specifiers.size === 0;
    return isPrint ? ctx.call("print", fields[0][1], ...values) : ctx.call("write", record(fields), ...values);
  }
  if (items.length === 0) return ctx.call(operation, record(fields));
  const input = ctx.fresh("input");
  return ctx.call(
    operation,
    record(fields),
    ctx.arrow([input], () => writeInputs(ctx, statement, input, items)),
  );
}

export function writeInputOutput(ctx: Context, statement: InputOutput): void {
  const { specifiers, branches, items } = statement;
  const length = specifiers.get("iolength");
  if (length)
    return assignResult(ctx, length, ctx.call("ioLength", ...new OutputList(ctx, statement).arguments(items)));

  const code = callText(ctx, statement);
  const results = [...specifiers].filter(([keyword]) => isOutputSpecifier(statement, keyword));
  const jumps = (["err", "end", "eor"] as const).filter((key) => branches[key] !== undefined);
  if (results.length + jumps.length === 0) return ctx.statement(code);
  const mayFail = specifiers.has("iostat") || jumps.length > 0;
  const isUsedOnce =
    results.length + jumps.length === 1 && !["iomsg", "name", "id"].some((keyword) => specifiers.has(keyword));
  // The subscripts of a variable for a result may be among what the statement reads.
  const status =
    isUsedOnce && results.every(([, target]) => target.kind === "variable") ? code : ctx.temporary("status", code);

  for (const [keyword, target] of results) {
    if (!RESULTS.has(keyword)) ctx.refuse(`the specifier '${keyword}=' of '${statement.operation}'`);
    // Every transfer is complete at once, so one identifier serves for all.
    const value = keyword === "id" ? literal(0) : member(status, keyword);
    const assign = (): void => assignResult(ctx, target, value);
    if (keyword === "iomsg" || keyword === "name") writeIfBlock(ctx, binary(value, "!==", UNDEFINED), assign);
    else if (keyword === "newunit" && mayFail) writeIfBlock(ctx, not(member(status, "error")), assign);
    else assign();
  }
  for (const key of jumps)
    writeIfBlock(ctx, member(status, CONDITIONS[key]), () => writeJump(ctx, branches[key] as number));
}
