import type { Span } from "../../source/source.js";
import type * as ast from "../ast/index.js";
import type { Readers, Unplaced } from "../parts.js";
import type { StatementReader } from "../statement-reader.js";
import { attribute, genericName } from "./attributes.js";
import { procedureList } from "./definitions.js";
import { declaredType } from "./type-spec.js";

const PREFIXES = ["pure", "impure", "elemental", "recursive", "non_recursive", "module"];
const FUNCTION_HEAD = new RegExp(`^(${PREFIXES.join("|")})*function.`);

export function emptyUnit(kind: ast.ProgramUnit["kind"], { start, end }: Span): ast.ProgramUnit {
  const contents = { dummies: [], prefixes: [], body: { statements: [] }, procedures: [] };
  return { kind, start, end, footer: { start: end, end }, incomplete: false, ...contents };
}

function open(
  reader: StatementReader,
  kind: ast.ProgramUnit["kind"],
  details: () => Partial<ast.ProgramUnit>,
): Unplaced {
  reader.opens = kind;
  const { start, end } = reader.statement;
  return { kind: "unit", unit: { ...emptyUnit(kind, reader.statement), header: { start, end }, ...details() } };
}

/** After a type: whether this is a `function` statement rather than a declaration. */
export function atFunctionHead(reader: StatementReader): boolean {
  if (!reader.fixed) return reader.atName(1) && [...PREFIXES, "function"].includes(reader.peek().key);
  const expectsUnit = reader.place === "file" || reader.place === "procedures" || reader.place === "interface";
  return (
    expectsUnit && FUNCTION_HEAD.test(reader.peek().key) && (reader.at("*", 1) || reader.atName(2) || reader.at(")", 2))
  );
}

/** Reads the rest of a `subroutine` or `function` statement. */
export function procedureHead(reader: StatementReader, prefixes: string[], typeSpec?: ast.TypeSpec): Unplaced {
  for (;;) {
    const kind = (["subroutine", "function"] as const).find((word) => reader.keyword(word));
    if (kind) return open(reader, kind, () => namedProcedure(reader, prefixes, typeSpec));
    const prefix = PREFIXES.find((word) => reader.keyword(word));
    if (prefix) prefixes.push(prefix);
    else typeSpec = (typeSpec ? undefined : declaredType(reader)) ?? reader.fail("'subroutine' or 'function'");
  }
}

function namedProcedure(
  reader: StatementReader,
  prefixes: string[],
  typeSpec?: ast.TypeSpec,
): Partial<ast.ProgramUnit> {
  const name = reader.name();
  // Older compilers wanted `real function f*8(x)`.
  if (typeSpec?.kind === "intrinsic" && reader.accept("*")) {
    const length = reader.expression(reader.index + 1);
    if (typeSpec.category === "character") typeSpec.length = length;
    else typeSpec.bytes = length.kind === "integer" ? Number(length.text) : reader.fail("a number", reader.index - 1);
  }
  return { name, prefixes, typeSpec, ...signature(reader) };
}

function signature(reader: StatementReader): ast.Signature {
  const dummy = (): ast.Name | ast.Star => {
    const { start, end } = reader.peek();
    return reader.accept("*") || reader.accept("&") ? { kind: "star", start, end } : reader.name();
  };
  const result: ast.Signature = { dummies: reader.at("(") ? reader.parenthesisedList(dummy) : [] };
  for (let { start } = reader; !reader.done; start = reader.start) {
    if (!result.result && reader.accept("result")) result.result = reader.parenthesised(() => reader.name());
    else if (!result.bind && reader.accept("bind")) result.bind = attribute(reader, "bind", start);
    else reader.finish();
  }
  return result;
}

function module(reader: StatementReader): Unplaced {
  const oneName = reader.index + 1 >= reader.tokens.length;
  if (reader.fixed ? reader.place === "file" : oneName) return open(reader, "module", () => ({ name: reader.name() }));
  if (!reader.keyword("procedure")) return procedureHead(reader, ["module"]);
  if (reader.place === "interface") return procedureList(reader);
  return open(reader, "module-procedure", () => ({ name: reader.name(), prefixes: ["module"] }));
}

function submodule(reader: StatementReader): Unplaced {
  return open(reader, "submodule", () => ({
    ...reader.parenthesised(() => ({
      ancestor: reader.name(),
      parent: reader.accept(":") ? reader.name() : undefined,
    })),
    name: reader.name(),
  }));
}

const ENDINGS = (
  "if,do,subroutine,function,module,program,select,type,interface,where,forall,associate,block data,block," +
  "critical,team,enum,procedure,submodule,structure,union,map"
)
  .split(",")
  .map((words) => ({ words, keyword: words.replace(" ", "") }));

function ending(of: string | undefined): Readers[string] {
  return (reader) => {
    if (of === "team" && reader.at("(")) reader.moveTo(reader.after(reader.index));
    return { kind: "end", of, name: of && !reader.done ? genericName(reader) : undefined };
  };
}

export const UNITS: Readers = {
  program: (reader) => open(reader, "program", () => ({ name: reader.name() })),
  module,
  submodule,
  blockdata: (reader) => open(reader, "block-data", () => ({ name: reader.optionalName() })),
  subroutine: (reader) => open(reader, "subroutine", () => namedProcedure(reader, [])),
  function: (reader) => open(reader, "function", () => namedProcedure(reader, [])),
  ...Object.fromEntries(
    PREFIXES.filter((word) => word !== "module").map((word) => [
      word,
      (reader: StatementReader) => procedureHead(reader, [word]),
    ]),
  ),
  entry: (reader) => ({ kind: "entry", name: reader.name(), ...signature(reader) }),
  contains: () => ({ kind: "contains" }),
  end: ending(undefined),
  ...Object.fromEntries(ENDINGS.map(({ words, keyword }) => [`end${keyword}`, ending(words)])),
};
