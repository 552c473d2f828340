import type * as ast from "../ast/index.js";
import { BUFFER_LENGTH } from "../ast/specifiers.js";
import type { Readers, Unplaced } from "../parts.js";
import type { StatementReader } from "../statement-reader.js";
import { Fault } from "../tokens.js";

type Transfer = Unplaced<ast.InputOutput>;
type Operation = Transfer["operation"];

const FILE_OPERATIONS = ["open", "close", "inquire", "rewind", "backspace", "endfile", "flush", "wait"] as const;

function begin(operation: Operation): Transfer {
  return { kind: "io", operation, unit: undefined, format: undefined, specifiers: new Map(), branches: {}, items: [] };
}

function format(reader: StatementReader): Transfer["format"] {
  if (reader.accept("*")) return "*";
  return reader.atLabel() && reader.operandEnd() === reader.index + 1 ? reader.label() : reader.expression();
}

/** The words of DEC's compilers that mean what a standard specifier does. */
const SYNONYMS: Partial<Record<Operation, Partial<Record<string, string>>>> = {
  open: { name: "file", type: "status", recordsize: "recl" },
  close: { disp: "status", dispose: "status" },
};
/** DEC's specifiers of `open` that have no value, each with the specifier and the value that it stands for. */
const BARE_WORDS: Partial<Record<string, readonly [keyword: string, value: string | boolean]>> = {
  readonly: ["readonly", true],
  shared: ["share", "denynone"],
  noshared: ["share", "denyrw"],
};

function bareWord(reader: StatementReader, statement: Transfer): boolean {
  const { key, start, end } = reader.peek();
  const meaning = Object.hasOwn(BARE_WORDS, key) && !reader.at("=", 1) ? BARE_WORDS[key] : undefined;
  if (!meaning) return false;
  reader.take();
  const [keyword, value] = meaning;
  const literal: ast.Expr =
    typeof value === "string" ? { kind: "string", value, start, end } : { kind: "logical", value, start, end };
  statement.specifiers.set(keyword, literal);
  return true;
}

function controlList(reader: StatementReader, statement: Transfer, leading?: string[]): void {
  const transfers = statement.operation === "read" || statement.operation === "write";
  const positional = leading ?? (transfers ? ["unit", "fmt"] : ["unit"]);
  const synonyms = new Map(Object.entries(SYNONYMS[statement.operation] ?? {}));
  const seen: string[] = [];
  reader.expect("(");
  do {
    const token = reader.peek();
    if (statement.operation === "open" && seen.length > 0 && bareWord(reader, statement)) continue;
    const written = reader.argumentKeyword()?.key ?? positional[seen.length] ?? reader.fail("'keyword = value'");
    const keyword = synonyms.get(written) ?? written;
    if (seen.includes(keyword)) throw new Fault(`'${keyword}=' is given twice`, token);
    seen.push(keyword);
    if (keyword === "unit") statement.unit = transfers && reader.accept("*") ? undefined : reader.expression();
    else if (keyword === "fmt") statement.format = format(reader);
    else if (keyword === "err" || keyword === "end" || keyword === "eor") statement.branches[keyword] = reader.label();
    else statement.specifiers.set(keyword, reader.expression());
  } while (reader.accept(","));
  reader.expect(")");
}

function withControlList(reader: StatementReader, operation: Operation, leading?: string[]): Transfer {
  const statement = begin(operation);
  controlList(reader, statement, leading);
  if (reader.done || !(operation === "read" || operation === "write" || operation === "inquire")) return statement;
  // A comma here is an old habit that gfortran allows.
  reader.accept(",");
  statement.items = items(reader);
  return statement;
}

function items(reader: StatementReader): ast.ListItem[] {
  return reader.list(() => reader.item());
}

/** `print format, items` or `read format, items`. */
export function withFormat(reader: StatementReader, operation: Operation): Transfer {
  const statement = begin(operation);
  statement.format = format(reader);
  if (reader.accept(",")) statement.items = items(reader);
  return statement;
}

/** `encode (length, format, buffer) items` is a `write` to the first bytes of the buffer, and `decode` is a `read`. */
export function encodeOrDecode(reader: StatementReader, operation: Operation): Transfer {
  const statement = withControlList(reader, operation, [BUFFER_LENGTH, "fmt", "unit"]);
  if (!statement.unit)
    throw new Fault("A length, a format and a variable must stand in the parentheses", reader.statement);
  return statement;
}

function fileOperation(reader: StatementReader, operation: Operation): Transfer {
  const listed = reader.at("(") && (operation === "inquire" || reader.after(reader.index) === reader.tokens.length);
  if (listed || /^(open|close|inquire|wait)$/.test(operation)) return withControlList(reader, operation);
  return { ...begin(operation), unit: reader.expression() };
}

export const INPUT_OUTPUT: Readers = {
  write: (reader) => withControlList(reader, "write"),
  read: (reader) => (reader.at("(") ? withControlList(reader, "read") : withFormat(reader, "read")),
  print: (reader) => withFormat(reader, "write"),
  ...Object.fromEntries(
    FILE_OPERATIONS.map((word) => [word, (reader: StatementReader) => fileOperation(reader, word)]),
  ),
};
