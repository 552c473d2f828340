import type { Expression, ExpressionOf } from "../nodes.js";
import { withoutTypes } from "../walk.js";
import type { Output } from "./output.js";
import { LEVEL, levelOf, operandLevels, startsWithBrace } from "./precedence.js";
import { spellKey, spellString } from "./spelling.js";
import { printBlock } from "./statements.js";
import { printSignature, printType, printTypeArguments } from "./types.js";

const ALWAYS_ENCLOSED = Infinity;

/** Prints an expression, in parentheses if it binds less tightly than `least`. */
export function printExpression(out: Output, written: Expression, least = LEVEL.comma): void {
  const node = out.withTypes ? written : withoutTypes(written);
  if (levelOf(node) >= least) return printBare(out, node);
  out.write("(");
  printBare(out, node);
  out.write(")");
}

/** Prints an expression where a comma would end it. */
export function printValue(out: Output, node: Expression): void {
  printExpression(out, node, LEVEL.assignment);
}

/** Prints an expression where a brace would open a block. */
export function printOpening(out: Output, node: Expression, least: number): void {
  printExpression(out, node, startsWithBrace(node) ? ALWAYS_ENCLOSED : least);
}

function printObject(out: Output, object: Expression): void {
  printExpression(out, object, withoutTypes(object).kind === "number" ? ALWAYS_ENCLOSED : LEVEL.primary);
}

function printArguments(out: Output, { typeArgs, args }: ExpressionOf<"call" | "new">): void {
  printTypeArguments(out, typeArgs);
  out.write("(");
  out.separated(args, printValue);
  out.write(")");
}

function printField(out: Output, { name, value }: { name: string; value: Expression }): void {
  const isShorthand =
    value.kind === "spread" || (value.kind === "name" && value.name === name && !out.substitutes?.has(value));
  if (!isShorthand) out.write(`${spellKey(name)}: `);
  printValue(out, value);
}

/** After `new`, the first list of arguments would be taken for the constructor's. */
function holdsCall(callee: Expression): boolean {
  const node = withoutTypes(callee);
  return node.kind === "call" || ((node.kind === "member" || node.kind === "index") && holdsCall(node.object));
}

function printBinary(out: Output, { operator, left, right }: ExpressionOf<"binary">): void {
  const [leftLevel, rightLevel] = operandLevels(operator);
  printExpression(out, left, leftLevel);
  out.write(operator === "," ? ", " : ` ${operator} `);
  printExpression(out, right, rightLevel);
}

function printBare(out: Output, node: Expression): void {
  switch (node.kind) {
    case "name": {
      const substitute = out.substitutes?.get(node);
      return substitute ? printExpression(out, substitute, LEVEL.primary) : out.write(node.name);
    }
    case "number":
      return out.write(node.text ?? String(node.value));
    case "bigint":
      return out.write(`${node.value}n`);
    case "string":
      return out.write(node.text ?? spellString(node.value));
    case "boolean":
      return out.write(String(node.value));
    case "null":
    case "this":
    case "super":
      return out.write(node.kind);
    case "unary":
      out.write(node.operator.length > 1 ? `${node.operator} ` : node.operator);
      return printExpression(out, node.operand, LEVEL.postfix);
    case "binary":
      return printBinary(out, node);
    case "conditional":
      printExpression(out, node.test, LEVEL.logical);
      out.write(" ? ");
      printExpression(out, node.yes, LEVEL.logical);
      out.write(" : ");
      return printExpression(out, node.no, LEVEL.conditional);
    case "assign":
      printExpression(out, node.target, LEVEL.postfix);
      out.write(` ${node.operator ?? ""}= `);
      return printValue(out, node.value);
    case "update":
      if (node.prefix) out.write(node.operator);
      printExpression(out, node.target, LEVEL.primary);
      return node.prefix ? undefined : out.write(node.operator);
    case "member":
      printObject(out, node.object);
      return out.write(node.optional ? `?.${node.name}` : `.${node.name}`);
    case "index":
      printObject(out, node.object);
      out.write(node.optional ? "?.[" : "[");
      printExpression(out, node.index);
      return out.write("]");
    case "call":
      printObject(out, node.callee);
      if (node.optional) out.write("?.");
      return printArguments(out, node);
    case "new":
      out.write("new ");
      printExpression(out, node.callee, holdsCall(node.callee) ? ALWAYS_ENCLOSED : LEVEL.primary);
      return printArguments(out, node);
    case "list":
      out.write("[");
      out.separated(node.items, printValue);
      return out.write("]");
    case "record":
      if (node.fields.length === 0) return out.write("{}");
      out.write("{ ");
      out.separated(node.fields, printField);
      return out.write(" }");
    case "spread":
      out.write("...");
      return printValue(out, node.operand);
    case "arrow":
      printSignature(out, node);
      out.write(" => ");
      return Array.isArray(node.body) ? printBlock(out, node.body) : printOpening(out, node.body, LEVEL.assignment);
    case "cast":
      printExpression(out, node.operand, LEVEL.shift);
      out.write(" as ");
      return printType(out, node.type);
    case "non-null":
      printExpression(out, node.operand, LEVEL.primary);
      return out.write("!");
    case "foreign":
      return printForeign(out, node.text);
  }
}

/** Foreign code is printed as it was read, with its types. Its lines keep their indentation, which may be in a string. */
export function printForeign(out: Output, text: string): void {
  out.write(text);
  for (let at = text.indexOf("\n"); at >= 0; at = text.indexOf("\n", at + 1)) out.origins.push(out.origin);
}
