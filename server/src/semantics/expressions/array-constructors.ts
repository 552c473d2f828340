import type * as ast from "../../syntax/ast/index.js";
import type { Context } from "../context.js";
import { resolveType } from "./type-specs.js";
import { valueType } from "../intrinsics/results.js";
import type { Expr, ListItem, LoopControl, Type, Variable } from "../model/index.js";
import { isUnknown, spanOf } from "../nodes.js";
import { describeType, INTEGER, sameType, UNKNOWN } from "../types.js";
import { convertForAssignment } from "./conversions.js";
import { checkExpression } from "./expressions.js";
import { indexVariable, variableNamed } from "./names.js";

export function checkLoopControl(
  { first, last, step }: ast.LoopControl,
  variable: Variable,
  context: Context,
): LoopControl {
  const limit = (node: ast.Expr): Expr => convertForAssignment(checkExpression(node, context), variable.type, context);
  return { variable, first: limit(first), last: limit(last), step: step && limit(step) };
}

/** The variable of a `do` or of an implied loop in input and output. One that is not known gets a stand-in. */
export function loopVariable(name: ast.Name, context: Context): Variable {
  const variable = variableNamed(name, context) ?? indexVariable(name, context, UNKNOWN);
  if (
    variable.rank !== 0 ||
    variable.role === "parameter" ||
    !["integer", "real", "unknown"].includes(variable.type.category)
  ) {
    context.error(name, `'${name.name}' cannot count a loop: that takes a scalar integer variable`);
  }
  return variable;
}

/** `variables` says whose the variables of the implied loops are: the loops' own, or the scope's. */
export function checkItems(items: ast.ListItem[], context: Context, variables: "own" | "scope"): ListItem[] {
  return items.map((item) => {
    if (item.kind !== "implied-do") return checkExpression(item, context);
    const name = item.control.variable;
    const variable = variables === "own" ? indexVariable(name, context) : loopVariable(name, context);
    const inner = checkItems(item.items, variables === "own" ? context.with([variable]) : context, variables);
    return { kind: "implied-do", ...checkLoopControl(item.control, variable, context), items: inner, ...spanOf(item) };
  });
}

export function leavesOf(items: ListItem[]): Expr[] {
  return items.flatMap((item) => (item.kind === "implied-do" ? leavesOf(item.items) : item));
}

function mapLeaves(items: ListItem[], change: (leaf: Expr) => Expr): ListItem[] {
  return items.map((item) =>
    item.kind === "implied-do" ? { ...item, items: mapLeaves(item.items, change) } : change(item),
  );
}

function typeOfItems(leaves: Expr[]): Type {
  const { type } = leaves.find((leaf) => !isUnknown(leaf)) ?? { type: UNKNOWN };
  return type.category === "derived"
    ? { ...type, polymorphic: false }
    : type.category === "boz"
      ? INTEGER
      : valueType(type);
}

export function checkArrayConstructor(node: ast.ArrayConstructor, context: Context): Expr {
  const written = checkItems(node.items, context, "own");
  const typed = node.typeSpec !== undefined;
  if (!typed && written.length === 0) return context.fail(node, "An empty array constructor needs a type");
  const type = node.typeSpec ? resolveType(node.typeSpec, context) : typeOfItems(leavesOf(written));
  const items = mapLeaves(written, (leaf) => {
    if (typed || isUnknown(leaf) || leaf.type.category === "boz" || sameType(leaf.type, type))
      return convertForAssignment(leaf, type, context);
    return context.fail(leaf, `This item is ${describeType(leaf.type)}, in an array of ${describeType(type)}`, [leaf]);
  });
  return { kind: "array", items, typed, type, rank: 1, start: node.start, end: node.end };
}
