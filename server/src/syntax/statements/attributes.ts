import type * as ast from "../ast/index.js";
import { nameAt } from "../atoms.js";
import type { StatementReader } from "../statement-reader.js";
import { arraySpec } from "./type-spec.js";

/** Those that can also be a statement. */
export const STATEMENT_ATTRIBUTES = (
  "allocatable asynchronous automatic bind codimension contiguous dimension external intent intrinsic optional " +
  "pointer private protected public save static target value volatile"
).split(" ");

const ATTRIBUTES = new Set([
  ...STATEMENT_ATTRIBUTES,
  ..."abstract deferred extends kind len non_overridable nopass parameter pass".split(" "),
]);

/** `, attribute, attribute ::`, a bare `::`, or nothing. */
export function attributeList(reader: StatementReader): ast.Attribute[] {
  const attributes: ast.Attribute[] = [];
  while (reader.accept(",")) {
    const { key, start } = reader.peek();
    if (!ATTRIBUTES.has(key)) reader.fail("an attribute");
    reader.take();
    attributes.push(attribute(reader, key, start));
  }
  if (attributes.length > 0) reader.expect("::");
  else reader.accept("::");
  return attributes;
}

/** Reads what follows the keyword. */
export function attribute(reader: StatementReader, keyword: string, start: number): ast.Attribute {
  const result: ast.Attribute = { keyword, start, end: start };
  if (keyword === "intent") result.intent = reader.parenthesised(() => intent(reader));
  else if (keyword === "bind") result.bindName = reader.parenthesised(() => bindName(reader));
  else if (keyword === "extends" || (keyword === "pass" && reader.at("("))) {
    result.name = reader.parenthesised(() => reader.name());
  } else if ((keyword === "dimension" && reader.at("(")) || (keyword === "codimension" && reader.at("["))) {
    result.array = arraySpec(reader);
  }
  result.end = reader.previousEnd;
  return result;
}

function intent(reader: StatementReader): ast.Attribute["intent"] {
  return (["inout", "in", "out"] as const).find((word) => reader.keyword(word)) ?? reader.fail("in, out or inout");
}

function bindName(reader: StatementReader): ast.Expr | undefined {
  reader.expect("c");
  if (!reader.accept(",")) return undefined;
  reader.expect("name");
  reader.expect("=");
  return reader.expression();
}

/** A name, or `operator(+)`, `assignment(=)`, `write(formatted)` and their like as one. */
export function genericName(reader: StatementReader): ast.Name {
  const name = reader.name();
  if (!reader.at("(") || !/^(operator|assignment|read|write)$/.test(name.key)) return name;
  const inside = reader.parenthesised(() => (reader.at(")") ? reader.fail("an operator") : reader.take().key));
  return nameAt(`${name.key}(${inside})`, name.start, reader.previousEnd);
}
