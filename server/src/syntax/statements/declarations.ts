import type * as ast from "../ast/index.js";
import { nameAt } from "../atoms.js";
import { openSpans, type Readers, type Unplaced } from "../parts.js";
import type { StatementReader } from "../statement-reader.js";
import { STATEMENT_ATTRIBUTES, attribute, attributeList, genericName } from "./attributes.js";
import { dataValues } from "./storage.js";
import { arraySpec, declaredType, starLength } from "./type-spec.js";

/** What follows the type. */
export function declaration(reader: StatementReader, typeSpec: ast.TypeSpec): Unplaced<ast.TypeDeclaration> {
  // Fortran 77 allows `character*8, name`.
  if (reader.at(",") && reader.find("::") < 0 && typeSpec.kind === "intrinsic" && typeSpec.length) reader.take();
  const attributes = attributeList(reader);
  return { kind: "declaration", typeSpec, attributes, entities: reader.list(() => initialisedEntity(reader)) };
}

/** In a structure, each `%fill` is a field of its own that nothing can name. */
function entityName(reader: StatementReader): ast.Name {
  const { start } = reader;
  const isFill = reader.place === "type" && (reader.accept("%fill") || (reader.accept("%") && reader.keyword("fill")));
  return isFill ? nameAt("%fill", start, reader.previousEnd) : reader.name();
}

/** A name with its bounds. */
export function entity(reader: StatementReader, name = entityName(reader)): ast.Entity {
  const array = reader.at("(") ? arraySpec(reader) : undefined;
  const result: ast.Entity = { name, array, start: name.start, end: name.end };
  if (reader.at("[")) result.coarray = arraySpec(reader);
  result.end = reader.previousEnd;
  return result;
}

export function initialisedEntity(reader: StatementReader): ast.Entity {
  const result = entity(reader);
  if (reader.accept("*")) {
    result.length = starLength(reader);
    // Older compilers wanted `name*8(3)`.
    if (!result.array && reader.at("(")) result.array = arraySpec(reader);
  }
  if (reader.at("=>")) result.pointerInitializer = true;
  if (reader.accept("=") || reader.accept("=>")) result.initializer = reader.expression();
  else if (reader.at("/")) result.data = dataValues(reader);
  result.end = reader.previousEnd;
  return result;
}

function attributeStatement(reader: StatementReader, keyword: string): Unplaced {
  if (keyword === "pointer" && reader.at("(")) return crayPointers(reader);
  const head = attribute(reader, keyword, reader.statement.start);
  const isAccess = keyword === "public" || keyword === "private";
  const entities: ast.Entity[] = [];
  const commons: ast.Name[] = [];
  if (reader.accept("::") || !reader.done || !(isAccess || keyword === "save")) {
    reader.list(() => {
      if (!reader.accept("/")) return entities.push(entity(reader, isAccess ? genericName(reader) : reader.name()));
      commons.push(reader.name());
      return reader.expect("/");
    });
  }
  return { kind: "attribute", attribute: head, entities, commons };
}

function crayPointers(reader: StatementReader): Unplaced {
  const pair = (): ast.CrayPointer["pairs"][number] => {
    const pointer = reader.name();
    reader.expect(",");
    return { pointer, pointee: entity(reader) };
  };
  return { kind: "cray-pointer", pairs: reader.list(() => reader.parenthesised(pair)) };
}

function parameter(reader: StatementReader): Unplaced {
  const constant = (): ast.Entity => {
    const name = reader.argumentKeyword() ?? reader.fail("'name = value'");
    const initializer = reader.expression();
    return { name, initializer, start: name.start, end: initializer.end };
  };
  return { kind: "parameter", entities: reader.at("(") ? reader.parenthesisedList(constant) : reader.list(constant) };
}

function use(reader: StatementReader): Unplaced {
  let nature;
  if (reader.accept(",")) {
    nature =
      (["intrinsic", "non_intrinsic"] as const).find((word) => reader.accept(word)) ?? reader.fail("'intrinsic'");
  }
  reader.accept("::");
  const module = reader.name();
  const listed = reader.accept(",");
  const only = listed && reader.at(":", 1) && reader.accept("only") && reader.accept(":");
  const item = (): ast.Use["items"][number] => {
    const local = genericName(reader);
    if (!only && !reader.at("=>")) reader.fail("'=>', or 'only:' before the list");
    return { local, remote: reader.accept("=>") ? genericName(reader) : local };
  };
  return { kind: "use", module, nature, only, items: listed && !(only && reader.done) ? reader.list(item) : [] };
}

function importStatement(reader: StatementReader): Unplaced {
  let mode;
  if (reader.accept(",")) {
    mode = (["all", "none", "only"] as const).find((word) => reader.accept(word)) ?? reader.fail("all, none or only");
  }
  reader.accept(mode ? ":" : "::");
  return { kind: "import", mode, names: reader.done ? [] : reader.list(() => genericName(reader)) };
}

function implicitNone(reader: StatementReader): Unplaced {
  const word = (): string => ["type", "external"].find((key) => reader.accept(key)) ?? reader.fail("type or external");
  const words = reader.at("(") ? reader.parenthesisedList(word) : [];
  return {
    kind: "implicit-none",
    type: words.length === 0 || words.includes("type"),
    external: words.includes("external"),
  };
}

function implicit(reader: StatementReader): Unplaced {
  const letter = (): number =>
    /^[a-z$]$/.test(reader.peek().key) ? reader.take().key.charCodeAt(0) : reader.fail("a letter");
  const range = (): string => {
    const first = letter();
    const last = reader.accept("-") ? letter() : first;
    return Array.from({ length: last - first + 1 }, (_, index) => String.fromCharCode(first + index)).join("");
  };
  const rules = reader.list(() => ({
    typeSpec: declaredType(reader, true) ?? reader.fail("a type, or 'none'"),
    letters: reader.parenthesisedList(range).join(""),
  }));
  return { kind: "implicit", rules };
}

function enumeration(reader: StatementReader): Unplaced {
  reader.opens = "enum";
  reader.expect(",");
  reader.expect("bind");
  attribute(reader, "bind", reader.start);
  return { kind: "opening", node: { kind: "enum", enumerators: [], ...openSpans(reader) } };
}

function enumerator(reader: StatementReader): Unplaced {
  reader.accept("::");
  return { kind: "enumerator", entities: reader.list(() => initialisedEntity(reader)) };
}

function missingInclude(reader: StatementReader): Unplaced {
  const { atom } = reader.peek();
  if (atom?.kind !== "string") reader.fail("a file name in quotes");
  if (!reader.source.locate(atom).inMacro) reader.fail("an include line with no label, continuation or semicolon");
  reader.moveTo(reader.tokens.length);
  return { kind: "missing-include", name: atom.value };
}

export const DECLARATIONS: Readers = {
  ...Object.fromEntries(
    STATEMENT_ATTRIBUTES.map((word) => [word, (reader: StatementReader) => attributeStatement(reader, word)]),
  ),
  parameter,
  use,
  import: importStatement,
  implicitnone: implicitNone,
  implicit,
  enum: enumeration,
  enumerator,
  include: missingInclude,
};
