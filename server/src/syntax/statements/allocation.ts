// The statements that the grammar parses whole: `allocate`, `deallocate` and `call move_alloc`.
import type * as ast from "../ast/index.js";
import type { ExpressionBuilder } from "../expressions.js";
import type { ShapeNode } from "../grammar.js";
import type { Unplaced } from "../parts.js";
import type { StatementReader } from "../statement-reader.js";
import { Fault } from "../tokens.js";
import { leadingType } from "./type-spec.js";

export function allocate(reader: StatementReader): Unplaced {
  const open = reader.index;
  reader.expect("(");
  const typeSpec = leadingType(reader);
  if (typeSpec) reader.token(open).typeEnd = reader.index - 1;
  const [statement, builder] = reader.shapeOfList("allocate", open) ?? explain(reader, () => explainAllocation(reader));
  const allocations = statement.children
    .filter(({ kind }) => kind === "allocation")
    .map((node) => allocation(reader, builder, node));
  const options = optionsOf(reader, builder, statement, ["source", "mold", "stat", "errmsg"]);
  reader.moveTo(reader.after(open));
  return { kind: "allocate", typeSpec, allocations, ...options };
}

export function deallocate(reader: StatementReader): Unplaced {
  const open = reader.index;
  reader.expect("(");
  const [statement, builder] = reader.shapeOfList("deallocate", open) ?? explain(reader, () => reader.designator());
  const objects = statement.children
    .filter(({ kind }) => kind !== "option")
    .map((node) => variable(reader, builder, node));
  const options = optionsOf(reader, builder, statement, ["stat", "errmsg"]);
  reader.moveTo(reader.after(open));
  return { kind: "deallocate", objects, ...options };
}

/**
 * Reads what follows `call`, if it has the form of a call of `move_alloc`. The result is an ordinary call, because a program
 * may define a `move_alloc` of its own.
 */
export function moveAlloc(reader: StatementReader): Unplaced | undefined {
  const open = reader.index + 1;
  if (!reader.at("move_alloc") || !reader.at("(", 1) || reader.after(open) !== reader.tokens.length) return undefined;
  const parsed = reader.shapeOfList("call move_alloc", open);
  if (!parsed) return undefined;
  const [statement, builder] = parsed;
  const callee = reader.name();
  const args = statement.children.map((node): ast.Argument => {
    const keyword = node.kind === "option" ? builder.name(node.children[0]) : undefined;
    const value = builder.value(keyword ? node.children[1] : node);
    return { keyword, value, start: (keyword ?? value).start, end: value.end };
  });
  reader.moveTo(reader.after(open));
  return { kind: "call", callee, args };
}

function allocation(reader: StatementReader, builder: ExpressionBuilder, node: ShapeNode): ast.Allocation {
  const object = variable(reader, builder, node.children[0]);
  const boundsIn = (kind: "bounds" | "cobounds"): ast.Bound[] =>
    node.children.find((child) => child.kind === kind)?.children.map((child) => bound(builder, child)) ?? [];
  const bounds = boundsIn("bounds");
  // Cobounds are checked and then dropped, since a program runs as one image.
  boundsIn("cobounds");
  return { object, bounds, start: object.start, end: builder.last(node).end };
}

function bound(builder: ExpressionBuilder, node: ShapeNode): ast.Bound {
  const [first] = node.children;
  const hasLower = first?.from === node.from && first.to < node.to;
  const last = node.children[hasLower ? 1 : 0];
  const star = last?.kind === "star" || undefined;
  return {
    lower: hasLower ? builder.value(first) : undefined,
    upper: last && !star ? builder.value(last) : undefined,
    star,
    start: builder.first(node).start,
    end: builder.last(node).end,
  };
}

function variable(reader: StatementReader, builder: ExpressionBuilder, node: ShapeNode): ast.Expr {
  return reader.requireVariable(builder.value(node), builder.indexOf(node));
}

function optionsOf<Option extends string>(
  reader: StatementReader,
  builder: ExpressionBuilder,
  statement: ShapeNode,
  allowed: Option[],
): Partial<Record<Option, ast.Expr>> {
  const options: Partial<Record<Option, ast.Expr>> = {};
  for (const node of statement.children) {
    if (node.kind !== "option") continue;
    const keyword = builder.first(node).key as Option;
    if (!allowed.includes(keyword) || options[keyword]) {
      const unused = allowed.filter((option) => !options[option]).map((option) => `'${option}='`);
      reader.fail(unused.join(" or ") || "')'", builder.indexOf(node));
    }
    options[keyword] = builder.value(node.children[1]);
  }
  return options;
}

/** Reports why the grammar rejected the list at the reader, by looking for the first item that is wrong by itself. */
function explain(reader: StatementReader, explainObject: () => void): never {
  explainObject();
  while (reader.accept(",")) {
    if (reader.argumentKeyword()) reader.expression();
    else explainObject();
  }
  reader.expect(")");
  throw new Fault("Only a variable and its bounds, such as 'a(0:n)', can be allocated", reader.statement);
}

function explainAllocation(reader: StatementReader): void {
  // The `*` of cobounds is no expression, so they are passed over.
  const end = reader.operandEnd();
  const cobounds = reader.lastBrackets(end, "[");
  reader.designator(cobounds);
  reader.moveTo(end);
}
