// Builds expressions. A node may be used in several places: `unshared` makes a tree of the result.
import type {
  BinaryOperator,
  Expression,
  ExpressionOf,
  Name,
  Parameter,
  Statement,
  Type,
  UnaryOperator,
} from "../nodes.js";
import { spellString } from "../print/spelling.js";

/** A number stands for its literal. */
export type Operand = Expression | number;
export type Field = [name: string, value: Expression];

export const UNDEFINED: Expression = named("undefined");
export const NULL: Expression = { kind: "null" };
export const THIS: Expression = { kind: "this" };
export const SUPER: Expression = { kind: "super" };

export function named(name: string): Name {
  return { kind: "name", name };
}

/** A global such as `Number`, or a member of one such as `Math.max`. */
export function globalName(path: string): Expression {
  const [object, name] = path.split(".");
  return name === undefined ? named(object) : member(named(object), name);
}

export function literal(value: number | bigint | boolean): Expression {
  if (typeof value === "boolean") return { kind: "boolean", value };
  if (value < 0 || Object.is(value, -0)) return unary("-", literal(-value));
  if (typeof value === "bigint") return { kind: "bigint", value };
  return Number.isFinite(value) ? { kind: "number", value } : named(String(value));
}

/** A string. It is spelled in ASCII, but for the characters that `keep` allows. */
export function quote(value: string, keep?: RegExp): Expression {
  const text = keep && spellString(value, keep);
  return text && text !== spellString(value) ? { kind: "string", value, text } : { kind: "string", value };
}

export function operandOf(operand: Operand | undefined): Expression {
  return typeof operand === "number" ? literal(operand) : (operand ?? UNDEFINED);
}

export function isUndefined(operand: Operand | undefined): boolean {
  return (
    operand === undefined || (typeof operand === "object" && operand.kind === "name" && operand.name === "undefined")
  );
}

export function unary(operator: UnaryOperator, operand: Expression): Expression {
  return { kind: "unary", operator, operand };
}

/** The opposite of a boolean. */
export function not(test: Expression): Expression {
  if (test.kind === "unary" && test.operator === "!") return test.operand;
  if (test.kind === "binary" && test.operator === "!==" && (test.right.kind === "null" || isUndefined(test.right)))
    return { ...test, operator: "===" };
  return unary("!", test);
}

export function binary(left: Operand, operator: BinaryOperator, right: Operand): Expression {
  return { kind: "binary", operator, left: operandOf(left), right: operandOf(right) };
}

/** One or more operands with an operator between each and the next. */
export function joined(operands: readonly Expression[], operator: BinaryOperator): Expression {
  return operands.reduce((left, right) => binary(left, operator, right));
}

export function conditional(test: Expression, yes: Operand, no: Operand): Expression {
  return { kind: "conditional", test, yes: operandOf(yes), no: operandOf(no) };
}

export function assignTo(
  target: Expression,
  value: Operand,
  operator?: ExpressionOf<"assign">["operator"],
): Expression {
  return operator
    ? { kind: "assign", operator, target, value: operandOf(value) }
    : { kind: "assign", target, value: operandOf(value) };
}

export function update(target: Expression, operator: "++" | "--"): Expression {
  return { kind: "update", operator, target };
}

export function member(object: Expression, name: string): Expression {
  return { kind: "member", object, name };
}

export function optionalMember(object: Expression, name: string): Expression {
  return { kind: "member", object, name, optional: true };
}

export function indexed(object: Expression, index: Operand): Expression {
  return { kind: "index", object, index: operandOf(index) };
}

/** The last arguments are left out where they are undefined. */
function argumentList(args: readonly (Operand | undefined)[]): Expression[] {
  let count = args.length;
  while (count > 0 && isUndefined(args[count - 1])) count--;
  return args.slice(0, count).map(operandOf);
}

export function call(callee: Expression, ...args: (Operand | undefined)[]): ExpressionOf<"call"> {
  return { kind: "call", callee, args: argumentList(args) };
}

export function genericCall(callee: Expression, type: Type, ...args: Operand[]): Expression {
  return { ...call(callee, ...args), typeArgs: [type] };
}

export function method(object: Expression, name: string, ...args: (Operand | undefined)[]): Expression {
  return call(member(object, name), ...args);
}

export function construct(callee: Expression, ...args: (Operand | undefined)[]): Expression {
  return { kind: "new", callee, args: argumentList(args) };
}

export function list(items: readonly Operand[]): Expression {
  return { kind: "list", items: items.map(operandOf) };
}

export function record(fields: readonly Field[]): Expression {
  return { kind: "record", fields: fields.map(([name, value]) => ({ name, value })) };
}

/** The literal for what JSON can hold. */
export function dataLiteral(value: unknown): Expression {
  if (typeof value === "string") return quote(value);
  if (typeof value === "number" || typeof value === "boolean") return literal(value);
  if (Array.isArray(value)) return list(value.map(dataLiteral));
  if (!value) return NULL;
  return record(
    Object.entries(value).flatMap(([name, own]): Field[] => (own === undefined ? [] : [[name, dataLiteral(own)]])),
  );
}

export function spread(operand: Expression): Expression {
  return { kind: "spread", operand };
}

export function cast(operand: Expression, type: Type): Expression {
  return { kind: "cast", operand, type };
}

export function nonNull(operand: Expression): Expression {
  return { kind: "non-null", operand };
}

export function parameter(target: Name, type?: Type): Parameter {
  return type ? { target, type } : { target };
}

export function arrow(
  parameters: readonly (Name | Parameter)[],
  body: Expression | Statement[],
): ExpressionOf<"arrow"> {
  return { kind: "arrow", parameters: parameters.map((each) => ("kind" in each ? parameter(each) : each)), body };
}
