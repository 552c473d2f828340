import type * as ast from "../ast/index.js";
import type { StatementReader } from "../statement-reader.js";

type Intrinsic = Pick<ast.IntrinsicTypeSpec, "category" | "double" | "bytes">;

const INTRINSIC_TYPES = Object.entries<Intrinsic>({
  integer: { category: "integer" },
  real: { category: "real" },
  character: { category: "character" },
  logical: { category: "logical" },
  doubleprecision: { category: "real", double: true },
  complex: { category: "complex" },
  doublecomplex: { category: "complex", double: true },
  byte: { category: "integer", bytes: 1 },
});

/** The type that starts a declaration, if one does. With `lettersFollow`, the last parentheses are not the type's. */
export function declaredType(reader: StatementReader, lettersFollow = false): ast.TypeSpec | undefined {
  const { start } = reader;
  if (!reader.at("(", 1) || !(reader.at("type") || reader.at("class"))) return intrinsicType(reader, lettersFollow);
  const polymorphic = reader.take().key === "class";
  const inner = reader.parenthesised((): ast.TypeSpec => {
    if (!reader.accept("*")) return bareType(reader);
    return { kind: "derived", polymorphic, parameters: [], start, end: start };
  });
  const span = { start, end: reader.previousEnd };
  return inner.kind === "derived" ? { ...inner, polymorphic, ...span } : { ...inner, ...span };
}

/** An intrinsic type, or the name of a derived one. */
export function bareType(reader: StatementReader): ast.TypeSpec {
  const { start } = reader;
  const word = reader.peek().key + (reader.atName(1) ? reader.peek(1).key : "");
  // In fixed form `real_list` starts with a keyword, so here the whole name must be one.
  if (word !== "byte" && INTRINSIC_TYPES.some(([keyword]) => keyword === word))
    return intrinsicType(reader, false) as ast.TypeSpec;
  const name = reader.name();
  const parameters = reader.at("(")
    ? reader.parenthesisedList(() => ({ keyword: reader.argumentKeyword(), value: lengthValue(reader) }))
    : [];
  return { kind: "derived", name, polymorphic: false, parameters, start, end: reader.previousEnd };
}

/** `type ::`. */
export function constructorType(reader: StatementReader): ast.TypeSpec {
  const typeSpec = bareType(reader);
  reader.expect("::");
  return typeSpec;
}

/** The `type ::` that may come first inside the parenthesis that was just taken. */
export function leadingType(reader: StatementReader): ast.TypeSpec | undefined {
  return reader.find("::", reader.token(reader.index - 1).close) < 0 ? undefined : constructorType(reader);
}

/** What follows the `*` of `character*10` or `name*(*)`. */
export function starLength(reader: StatementReader): ast.LengthValue {
  return reader.at("(") ? reader.parenthesised(() => lengthValue(reader)) : reader.expression(reader.index + 1);
}

export function arraySpec(reader: StatementReader): ast.ArraySpec {
  const { start, key } = reader.take();
  const assumedRank = reader.accept("..") || undefined;
  const bounds = assumedRank ? [] : reader.list(() => bound(reader));
  reader.expect(key === "(" ? ")" : "]");
  return { bounds, assumedRank, start, end: reader.previousEnd };
}

function bound(reader: StatementReader): ast.Bound {
  const { start } = reader;
  let lower;
  let upper;
  let star = reader.accept("*");
  if (!star) {
    upper = reader.at(":") ? undefined : reader.expression();
    if (reader.accept(":")) {
      lower = upper;
      star = reader.accept("*");
      upper = star ? undefined : reader.optionalExpression();
    }
  }
  return { lower, upper, star: star || undefined, start, end: reader.previousEnd };
}

function lengthValue(reader: StatementReader): ast.LengthValue {
  if (reader.accept("*")) return "assumed";
  return reader.accept(":") ? "deferred" : reader.expression();
}

function intrinsicType(reader: StatementReader, lettersFollow: boolean): ast.IntrinsicTypeSpec | undefined {
  const { start, key } = reader.peek();
  const found = INTRINSIC_TYPES.find(([keyword]) => keyword[0] === key[0] && reader.keyword(keyword));
  if (!found) return undefined;
  const { category, double, bytes } = found[1];
  const type: ast.IntrinsicTypeSpec = { kind: "intrinsic", category, double, bytes, start, end: start };
  if (reader.accept("*")) {
    if (category === "character") type.length = starLength(reader);
    else type.bytes = byteCount(reader);
  } else if (reader.at("(") && (!lettersFollow || reader.token(reader.after(reader.index)).key === "(")) {
    reader.take();
    for (let position = 0; position === 0 || reader.accept(","); position++) selector(reader, type, position);
    reader.expect(")");
  }
  type.end = reader.previousEnd;
  return type;
}

function byteCount(reader: StatementReader): number {
  const { atom } = reader.peek();
  if (atom?.kind !== "integer") reader.fail("a number of bytes");
  reader.take();
  return Number(atom.text);
}

function selector(reader: StatementReader, type: ast.IntrinsicTypeSpec, position: number): void {
  const keywords = type.category === "character" ? ["len", "kind"] : ["kind"];
  const { index } = reader;
  const keyword = reader.argumentKeyword()?.key ?? keywords[position];
  if (!keywords.includes(keyword)) reader.fail(keywords.map((word) => `'${word}='`).join(" or "), index);
  if (keyword === "len") type.length = lengthValue(reader);
  else type.kindValue = reader.expression();
}
