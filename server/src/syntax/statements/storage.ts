// common, equivalence, namelist and data. The grammar rejects valid forms of each, so their operands are parsed alone.
import type * as ast from "../ast/index.js";
import type { Readers, Unplaced } from "../parts.js";
import type { StatementReader } from "../statement-reader.js";
import { arraySpec } from "./type-spec.js";

/** `/name/`; undefined for `//`. */
function groupName(reader: StatementReader): ast.Name | undefined {
  if (reader.accept("//")) return undefined;
  reader.expect("/");
  const name = reader.optionalName();
  reader.expect("/");
  return name;
}

function atGroup(reader: StatementReader): boolean {
  return reader.at("/") || reader.at("//");
}

/** The members up to the next group, which a comma may precede. */
function members<Member>(reader: StatementReader, member: () => Member): Member[] {
  const found = [member()];
  while (reader.accept(",") && !atGroup(reader)) found.push(member());
  return found;
}

function common(reader: StatementReader): Unplaced {
  const member = (): ast.Entity => {
    const name = reader.name();
    return { name, array: reader.at("(") ? arraySpec(reader) : undefined, start: name.start, end: reader.previousEnd };
  };
  const groups: ast.Common["groups"] = [];
  do groups.push({ name: atGroup(reader) ? groupName(reader) : undefined, entities: members(reader, member) });
  while (atGroup(reader));
  return { kind: "common", groups };
}

function namelist(reader: StatementReader): Unplaced {
  const groups: ast.Namelist["groups"] = [];
  do groups.push({ name: groupName(reader) ?? reader.fail("a name"), members: members(reader, () => reader.name()) });
  while (atGroup(reader));
  return { kind: "namelist", groups };
}

/** The end of an item of a `data` statement, where `/` and `*` are no operators. */
function itemEnd(reader: StatementReader): number {
  let { index } = reader;
  while (index < reader.tokens.length && !/^[,/*]$/.test(reader.token(index).key)) index = reader.after(index);
  return index;
}

/** `/ values /`. */
export function dataValues(reader: StatementReader): ast.DataValue[] {
  const next = (): ast.Expr => reader.expression(itemEnd(reader));
  reader.expect("/");
  const values = reader.list((): ast.DataValue => {
    const first = next();
    const value = reader.accept("*") ? next() : first;
    return { repeat: value === first ? undefined : first, value, start: first.start, end: value.end };
  });
  reader.expect("/");
  return values;
}

function data(reader: StatementReader): Unplaced {
  const sets: ast.Data["sets"] = [];
  do {
    const { start } = reader;
    const objects = reader.list(() => reader.item(itemEnd(reader)));
    sets.push({ objects, values: dataValues(reader), start, end: reader.previousEnd });
  } while (reader.accept(",") || !reader.done);
  return { kind: "data", sets };
}

export const STORAGE: Readers = {
  common,
  namelist,
  data,
  equivalence: (reader) => ({
    kind: "equivalence",
    sets: reader.list(() => reader.parenthesisedList(() => reader.designator())),
  }),
};
