// Decides what a statement is. Fortran reserves no word, so that takes a look at all of it.
import type * as ast from "../ast/index.js";
import type { Part, Readers, Unplaced } from "../parts.js";
import type { StatementReader } from "../statement-reader.js";
import { ARROW, EQUALS, Fault, PERCENT } from "../tokens.js";
import { ACTIONS, assignment } from "./actions.js";
import { CONSTRUCTS, guardedStatements, typeGuard } from "./constructs.js";
import { DEC_ACTIONS, DEC_DECLARATIONS } from "./dec.js";
import { DECLARATIONS, declaration } from "./declarations.js";
import { DEFINITIONS, typeDefinition } from "./definitions.js";
import { INPUT_OUTPUT, withFormat } from "./input-output.js";
import { STORAGE } from "./storage.js";
import { declaredType } from "./type-spec.js";
import { UNITS, atFunctionHead, procedureHead } from "./units.js";

/** By first letter, and the longest keyword first. */
type KeywordTable = Map<string, [string, Readers[string]][]>;

function tableOf(readers: Readers): KeywordTable {
  const table: KeywordTable = new Map();
  for (const entry of Object.entries(readers).sort(([a], [b]) => b.length - a.length)) {
    table.set(entry[0][0], [...(table.get(entry[0][0]) ?? []), entry]);
  }
  return table;
}

/** To DEC's compilers, `type` is also `print`. */
function typeOutput(reader: StatementReader): Unplaced {
  return withFormat(reader, "write");
}

function afterType(reader: StatementReader): Unplaced {
  const hasItems = reader.atName() && reader.at(",", 1);
  if (reader.at("*") || reader.atLabel() || reader.peek().atom?.kind === "string" || hasItems)
    return typeOutput(reader);
  const isGuard = reader.at("is") && reader.at("(", 1) && (reader.place === "select-type" || reader.source.fragment);
  return isGuard && reader.accept("is") ? typeGuard(reader, true) : typeDefinition(reader);
}

const ACTION_READERS = { ...ACTIONS, ...INPUT_OUTPUT, ...DEC_ACTIONS, type: typeOutput, ...guardedStatements(action) };
const ACTION_TABLE = tableOf(ACTION_READERS);
const STATEMENT_TABLE = tableOf({
  ...{ ...ACTION_READERS, ...CONSTRUCTS, ...DECLARATIONS, ...STORAGE, ...DEFINITIONS, ...UNITS },
  ...DEC_DECLARATIONS,
  type: afterType,
});

/** The index of the `=` or `=>` after the variable that the statement starts with, or -1. */
function assignmentSign(reader: StatementReader): number {
  if (!reader.atName()) return -1;
  let index = reader.index + 1;
  for (let token = reader.token(index); token.close || token.type === PERCENT; token = reader.token(index)) {
    index = token.close ? token.close + 1 : index + 2;
  }
  const { type } = reader.token(index);
  if (type !== EQUALS && type !== ARROW) return -1;
  if (!reader.fixed) return index;
  // Without blanks, `do 10 i = 1, 3` and `procedure a => b` start as assignments do.
  return reader.find(",") >= 0 ||
    reader.place === "bindings" ||
    (reader.at("=", 1) && reader.peek().key.startsWith("enumerator"))
    ? -1
    : index;
}

function byKeyword(reader: StatementReader, table: KeywordTable): Unplaced | undefined {
  for (const [keyword, read] of table.get(reader.peek().key[0]) ?? []) if (reader.keyword(keyword)) return read(reader);
  return undefined;
}

function placed(reader: StatementReader, part: Unplaced, start: number): Part {
  reader.finish();
  const whole = part as Part;
  whole.start = start;
  whole.end = reader.statement.end;
  return whole;
}

/** The statement that an `if`, a `where` or a `forall` guards. */
function action(reader: StatementReader): ast.Statement {
  const { start, index } = reader;
  if (++reader.guards > MOST_GUARDS) reader.fail("a simple statement");
  const sign = assignmentSign(reader);
  const part = sign >= 0 ? assignment(reader, sign) : byKeyword(reader, ACTION_TABLE);
  if (!part || part.kind === "opening") reader.fail("a simple statement", index);
  const statement = placed(reader, part, start) as ast.Statement;
  if ("header" in statement) statement.header.start = start;
  return statement;
}

/** `if (a) forall (...) x = y` has two. */
const MOST_GUARDS = 2;

function unnamed(reader: StatementReader): Unplaced {
  const sign = assignmentSign(reader);
  if (sign >= 0) return assignment(reader, sign);
  const isLoop = reader.fixed && reader.at("=", 1);
  const typeSpec = isLoop && reader.peek().key.startsWith("do") ? undefined : declaredType(reader);
  if (typeSpec) return atFunctionHead(reader) ? procedureHead(reader, [], typeSpec) : declaration(reader, typeSpec);
  const part = byKeyword(reader, STATEMENT_TABLE);
  if (part) return part;
  throw new Fault(`No statement starts with '${reader.spelling(reader.peek())}'`, reader.peek());
}

export function readStatement(reader: StatementReader): Part {
  const name = reader.at(":", 1) ? reader.name() : undefined;
  if (name) reader.take();
  const part = unnamed(reader);
  if (name) {
    if (part.kind !== "opening" || !("clauses" in part.node || "body" in part.node)) {
      throw new Fault("Only a construct can have a name", name);
    }
    part.node.name = name;
  }
  return placed(reader, part, reader.statement.start);
}
