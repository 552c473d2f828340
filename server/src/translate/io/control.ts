// The specifiers that an input or output statement is given.
import { utf8 } from "../../../../runtime/src/values/strings.js";
import { isOutputSpecifier } from "../../analysis/accesses.js";
import { constantOf } from "../../semantics/index.js";
import type { Expr, InputOutput } from "../../semantics/model/index.js";
import { walkStatements } from "../../semantics/walk.js";
import { BUFFER_LENGTH } from "../../syntax/ast/specifiers.js";
import {
  binary,
  cast,
  type Field,
  indexed,
  list,
  literal,
  method,
  quote,
  record,
} from "../../tree/build/expressions.js";
import { namedType } from "../../tree/build/types.js";
import type { Expression } from "../../tree/nodes.js";
import { arrayValue } from "../expressions/array-values.js";
import type { Context } from "../emit/context.js";
import { storageFrom } from "../expressions/arguments.js";
import { countOf } from "../expressions/counts.js";
import { stringText } from "../expressions/literals.js";
import { placeOf } from "../expressions/places.js";
import { moldOf } from "../expressions/types.js";
import { valueOf } from "../expressions/values.js";
import { routineOf } from "../plan/facts.js";
import { namelistText } from "./namelist.js";
import { TEXT } from "./objects.js";

const MODES = ["blank", "decimal", "delim", "pad", "round", "sign"];
const TRANSFER = [...MODES, "advance", "rec", "pos", "asynchronous"];
const INPUTS: Record<InputOutput["operation"], string[]> = {
  read: TRANSFER,
  write: TRANSFER,
  open: [
    ...MODES,
    "file",
    "status",
    "access",
    "form",
    "action",
    "position",
    "recl",
    "encoding",
    "convert",
    "asynchronous",
    "carriagecontrol",
    "readonly",
    "share",
  ],
  close: ["status"],
  inquire: ["file", "id"],
  wait: ["id"],
  rewind: [],
  backspace: [],
  endfile: [],
  flush: [],
};

/** With these, DEC's and Intel's compilers only tune how a file is buffered or grows. */
const TUNING = ["blocksize", "buffercount", "buffered", "extendsize", "initialsize"];
/** An edit descriptor that may lack its width. */
const NO_WIDTH = /(?:[ifegdboz]|e[sn])\s*[,)/:]/i;

function labelledFormat(ctx: Context, label: number): Expression {
  const text =
    routineOf(ctx.scope).formats.get(label) ?? ctx.refuse(`a format label ${label} that is on no format statement`);
  return stringText(ctx, utf8(text));
}

/** After `assign 10 to k`, the variable holds the label's number. */
function assignedFormat(ctx: Context, variable: Expr): Expression {
  const { formats, body } = routineOf(ctx.scope);
  const labels = new Set<number>();
  walkStatements(
    body,
    (statement) =>
      void (statement.kind === "assign-label" && formats.has(statement.target) && labels.add(statement.target)),
  );
  if (labels.size === 0) ctx.refuse("a format in an integer that is assigned no label");
  const table = record([...labels].map((label) => [`${label}`, labelledFormat(ctx, label)]));
  return binary(
    indexed(cast(table, namedType("Record", namedType("number"), namedType("string"))), countOf(ctx, variable)),
    "??",
    quote(""),
  );
}

export function formatText(ctx: Context, format: NonNullable<InputOutput["format"]>): Expression {
  if (format === "*") return quote(format);
  if (typeof format === "number") return labelledFormat(ctx, format);
  const isText = format.type.category === "character";
  if (format.rank === 0) return isText ? valueOf(ctx, format) : assignedFormat(ctx, format);
  // Fortran 66 kept formats in arrays of numbers, as Hollerith constants.
  const array = valueOf(ctx, format);
  const texts = isText ? array : ctx.call("transferArray", ctx.call("bytesOf", array), moldOf(ctx, TEXT, 1));
  return method(method(texts, "toArray"), "join", quote(""));
}

function needsDefaultWidths(ctx: Context, { format }: InputOutput): boolean {
  if (format === undefined || format === "*" || !ctx.scope.source.dialect.dec.defaultWidths) return false;
  const text = typeof format === "number" ? routineOf(ctx.scope).formats.get(format) : constantOf(format);
  return typeof text !== "string" || NO_WIDTH.test(text);
}

function unitText(ctx: Context, { operation, specifiers }: InputOutput, unit: Expr): Expression {
  const length = specifiers.get(BUFFER_LENGTH);
  if (length) {
    const buffer = unit.rank === 0 ? storageFrom(ctx, unit) : arrayValue(ctx, unit);
    return ctx.call("reinterpreted", buffer, moldOf(ctx, TEXT, countOf(ctx, length)));
  }
  if (unit.type.category !== "character") return countOf(ctx, unit);
  return operation === "write" && unit.rank === 0 ? placeOf(ctx, unit).ref() : valueOf(ctx, unit);
}

function catchesText({ specifiers, branches }: InputOutput): Expression | undefined {
  if (specifiers.has("iostat")) return quote("all");
  const caught = (["err", "end", "eor"] as const).filter((key) => branches[key] !== undefined);
  return caught.length === 0 ? undefined : list(caught.map((key) => quote(key === "err" ? "error" : key)));
}

/** The fields of the object that the runtime's statement takes first. */
export function controlFields(ctx: Context, statement: InputOutput): Field[] {
  const { operation, unit, format, namelist, specifiers } = statement;
  const fields: [string, Expression | undefined][] = [
    ["unit", unit && unitText(ctx, statement, unit)],
    ["newunit", specifiers.has("newunit") ? literal(true) : undefined],
    ["format", format === undefined ? undefined : formatText(ctx, format)],
    ["namelist", namelist && namelistText(ctx, statement, namelist)],
    ["defaultWidths", needsDefaultWidths(ctx, statement) ? literal(true) : undefined],
  ];
  for (const [keyword, value] of specifiers) {
    if (isOutputSpecifier(statement, keyword) || keyword === BUFFER_LENGTH) continue;
    if (operation === "open" && TUNING.includes(keyword)) continue;
    if (!INPUTS[operation].includes(keyword)) ctx.refuse(`the specifier '${keyword}=' of '${operation}'`);
    fields.push([
      keyword,
      ["character", "logical"].includes(value.type.category) ? valueOf(ctx, value) : countOf(ctx, value),
    ]);
  }
  fields.push(["catches", catchesText(statement)]);
  return fields.filter((field): field is Field => field[1] !== undefined);
}
