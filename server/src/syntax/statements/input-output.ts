import type * as ast from "../ast/index.js";
import { frame } from "../grammar.js";
import type { Readers, Unplaced } from "../parts.js";
import type { StatementReader } from "../statement-reader.js";
import { Fault } from "../tokens.js";

type Transfer = Unplaced<ast.InputOutput>;
type Operation = Transfer["operation"];

const CONTROL_AND_ITEMS = frame("write");
const FORMAT_AND_ITEMS = frame("print");
const FILE_OPERATIONS = ["open", "close", "inquire", "rewind", "backspace", "endfile", "flush", "wait"] as const;

function begin(operation: Operation): Transfer {
  return { kind: "io", operation, unit: undefined, format: undefined, specifiers: new Map(), branches: {}, items: [] };
}

function format(reader: StatementReader): Transfer["format"] {
  if (reader.accept("*")) return "*";
  return reader.atLabel() && reader.operandEnd() === reader.index + 1 ? reader.label() : reader.expression();
}

function controlList(reader: StatementReader, statement: Transfer): void {
  const transfers = statement.operation === "read" || statement.operation === "write";
  const positional = transfers ? ["unit", "fmt"] : ["unit"];
  const seen: string[] = [];
  reader.expect("(");
  do {
    const token = reader.peek();
    const keyword = reader.argumentKeyword()?.key ?? positional[seen.length] ?? reader.fail("'keyword = value'");
    if (seen.includes(keyword)) throw new Fault(`'${keyword}=' is given twice`, token);
    seen.push(keyword);
    if (keyword === "unit") statement.unit = transfers && reader.accept("*") ? undefined : reader.expression();
    else if (keyword === "fmt") statement.format = format(reader);
    else if (keyword === "err" || keyword === "end" || keyword === "eor") statement.branches[keyword] = reader.label();
    else statement.specifiers.set(keyword, reader.expression());
  } while (reader.accept(","));
  reader.expect(")");
}

function withControlList(reader: StatementReader, operation: Operation): Transfer {
  const statement = begin(operation);
  reader.parseAs(CONTROL_AND_ITEMS);
  controlList(reader, statement);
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
  reader.parseAs(FORMAT_AND_ITEMS);
  statement.format = format(reader);
  if (reader.accept(",")) statement.items = items(reader);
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
