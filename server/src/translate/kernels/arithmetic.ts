// Scalar expressions, computed exactly as their TypeScript is.
import { constantOf } from "../../semantics/index.js";
import type { Binary, Constant, Expr, Type } from "../../semantics/model/index.js";
import { hasEffects } from "../expressions/operators.js";
import { divisor } from "./checks.js";
import type { Compilation } from "./compilation.js";
import { cellOf, reached } from "./designators.js";
import { inlinedCall } from "./dispatch.js";
import { isText, localCell, representationOf, type Scalar, unsuited } from "./entities.js";
import { intrinsicOf } from "./intrinsics.js";
import { power } from "./powers.js";
import { compared, concatenated, copiedText, literalText } from "./text.js";
import {
  add,
  apply,
  cast,
  constant,
  int,
  isRisky,
  knownInt,
  multiply,
  type Node,
  select,
  someNode,
  subtract,
} from "../../optimise/wasm/nodes.js";

const OPERATIONS: Record<string, string> = {
  "+": "add",
  "-": "sub",
  "*": "mul",
  "/": "div",
  "==": "eq",
  "/=": "ne",
  "<": "lt",
  "<=": "le",
  ">": "gt",
  ">=": "ge",
  ".eqv.": "eq",
  ".neqv.": "ne",
};

function constantScalar(k: Compilation, value: Constant, type: Type): Scalar {
  if (typeof value === "string") return isText(type) ? literalText(k, value) : unsuited();
  const { type: own } = representationOf(type);
  if (typeof value === "object") return "re" in value ? [constant(own, value.re), constant(own, value.im)] : unsuited();
  return [constant(own, typeof value === "boolean" ? Number(value) : value)];
}

export function narrowed(node: Node, type: Type): Node {
  return type.category === "integer" && type.kind < 4 ? cast(`i32.extend${8 * type.kind}_s`, node) : node;
}

export function toDouble(node: Node): Node {
  if (node.kind === "const") return constant("f64", node.value);
  return node.type === "f64"
    ? node
    : cast(node.type === "f32" ? "f64.promote_f32" : `f64.convert_${node.type}_s`, node);
}

function convertPart(k: Compilation, node: Node, to: Type): Node {
  const { type } = representationOf(to);
  if (node.type === type) return narrowed(node, to);
  if (type === "f64") return toDouble(node);
  if (type === "f32")
    return node.kind === "const"
      ? constant("f32", Math.fround(Number(node.value)))
      : node.type === "i32"
        ? cast("f32.convert_i32_s", node)
        : cast("f32.demote_f64", toDouble(node));
  if (node.type === "i32") return cast("i64.extend_i32_s", node);
  if (node.type === "i64") return narrowed(cast("i32.wrap_i64", node), to);
  // What does not fit gives the most negative integer, as on x86.
  const real = k.builder.share(toDouble(node));
  const limit = type === "i32" ? 2 ** 31 : 2 ** 63;
  return narrowed(
    select(apply("lt", real, constant("f64", limit)), cast(`${type}.trunc_sat_f64_s`, real), constant(type, -limit)),
    to,
  );
}

export function convert(k: Compilation, value: Scalar, from: Type, to: Type): Scalar {
  if (isText(from) && isText(to)) return value;
  if (isText(from) || (from.category === "logical") !== (to.category === "logical")) unsuited();
  const parts = value.slice(0, representationOf(to).parts).map((part) => convertPart(k, part, to));
  return to.category === "complex" && parts.length === 1 ? [parts[0], constant(parts[0].type, 0)] : parts;
}

/** Smith's method, with the runtime's order of operations. */
function complexQuotient(k: Compilation, [a, b]: Scalar, [c, d]: Scalar, type: Type): Scalar {
  const { builder } = k;
  const result = localCell(builder, type);
  const divide = (small: Node, large: Node, parts: (ratio: Node) => Scalar): void => {
    const ratio = builder.keep(apply("div", small, large));
    const scale = builder.keep(apply("add", apply("mul", small, ratio), large));
    result.set(parts(ratio).map((part) => apply("div", part, scale)));
  };
  builder.when(
    apply("lt", apply("abs", c), apply("abs", d)),
    () => divide(c, d, (ratio) => [apply("add", apply("mul", a, ratio), b), apply("sub", apply("mul", b, ratio), a)]),
    () => divide(d, c, (ratio) => [apply("add", apply("mul", b, ratio), a), apply("sub", b, apply("mul", a, ratio))]),
  );
  return result.get();
}

/** An arithmetic operation or a comparison, on operands of one type. */
export function operate(k: Compilation, operator: string, left: Scalar, right: Scalar, type: Type): Scalar {
  if (operator === "//") return isText(type) ? concatenated(k, left, right) : unsuited();
  const operation = OPERATIONS[operator] ?? unsuited();
  if (isText(type)) return [compared(k, operation, left, right)];
  if (type.category === "complex") {
    const pairs = left.map((part, i) => apply(operation, part, right[i]));
    if (operation === "eq" || operation === "ne") return [apply(operation === "eq" ? "and" : "or", ...pairs)];
    if (operation === "add" || operation === "sub") return pairs;
    const [[a, b], [c, d]] = [left, right].map((value) => value.map((part) => k.builder.share(part)));
    if (operation === "div") return complexQuotient(k, [a, b], [c, d], type);
    return [apply("sub", apply("mul", a, c), apply("mul", b, d)), apply("add", apply("mul", a, d), apply("mul", b, c))];
  }
  const [[a], [b]] = [left, right];
  if (type.category === "real") return [apply(operation, a, b)];
  const folding = a.type === "i32" ? { add, sub: subtract, mul: multiply }[operation] : undefined;
  if (folding) return [narrowed(folding(a, b), type)];
  return [
    apply(
      /^(div|[lg][te])$/.test(operation) ? `${operation}_s` : operation,
      a,
      operation === "div" ? divisor(k, b) : b,
    ),
  ];
}

/** `yes` or `no`, evaluating only the one that is chosen unless both are harmless. */
export function choose(k: Compilation, condition: Node, type: Type, yes: () => Scalar, no: () => Scalar): Scalar {
  const { builder } = k;
  const known = knownInt(condition);
  if (known !== undefined) return known ? yes() : no();
  const [first, second] = [yes, no].map((part) => {
    let value: Scalar = [];
    const steps = builder.collect(() => (value = part()));
    return { value, steps };
  });
  const isHarmless = [first, second].every(
    ({ value, steps }) => steps.length === 0 && value.length === 1 && !someNode(value[0], isRisky),
  );
  if (isHarmless) {
    if (type.category === "logical" && knownInt(second.value[0]) === 0)
      return [apply("and", condition, first.value[0])];
    if (type.category === "logical" && knownInt(first.value[0]) === 1) return [apply("or", condition, second.value[0])];
    return [select(condition, first.value[0], second.value[0])];
  }
  const result = localCell(builder, type);
  const [whenTrue, whenFalse] = [first, second].map(({ value, steps }) => [
    ...steps,
    ...builder.collect(() => result.set(value)),
  ]);
  builder.emit({ kind: "if", condition, yes: whenTrue, no: whenFalse });
  return result.get();
}

/** Both operands; the first is kept if evaluating the second can change it. */
function operandsOf(k: Compilation, { left, right }: Binary): [Scalar, Scalar] {
  const first = scalarOf(k, left);
  return [hasEffects(k.ctx, right) ? first.map((part) => k.builder.keep(part)) : first, scalarOf(k, right)];
}

function binaryOf(k: Compilation, expr: Binary): Scalar {
  const { operator, left, right, type } = expr;
  if (operator === "**") return power(k, expr);
  if (operator !== ".and." && operator !== ".or.") return operate(k, operator, ...operandsOf(k, expr), left.type);
  if (hasEffects(k.ctx, right)) return [apply(operator.slice(1, -1), ...operandsOf(k, expr).flat())];
  const [settled, open] = [(): Scalar => [int(Number(operator === ".or."))], (): Scalar => scalarOf(k, right)];
  return operator === ".and."
    ? choose(k, scalarOf(k, left)[0], type, open, settled)
    : choose(k, scalarOf(k, left)[0], type, settled, open);
}

export function negated(value: Scalar, type: Type): Scalar {
  return value.map((part) =>
    type.category !== "integer"
      ? apply("neg", part)
      : narrowed(part.type === "i32" ? subtract(int(0), part) : apply("sub", constant("i64", 0), part), type),
  );
}

/** A scalar, or the current element of an array expression. */
export function scalarOf(k: Compilation, expr: Expr): Scalar {
  if (k.elements.has(expr)) return cellOf(k, expr).get();
  // TypeScript computes the mathematical functions at run time even of constants.
  const isFolded =
    expr.rank === 0 &&
    (expr.kind === "literal" ||
      expr.kind === "variable" ||
      expr.type.category === "integer" ||
      (expr.kind === "binary" && expr.operator === "**"));
  const value = isFolded ? constantOf(expr) : undefined;
  if (value !== undefined) return constantScalar(k, value, expr.type);
  switch (expr.kind) {
    case "unary": {
      const operand = scalarOf(k, expr.operand);
      if (expr.operator === ".not.")
        return [knownInt(operand[0]) === undefined ? apply("eqz", operand[0]) : int(Number(!knownInt(operand[0])))];
      return expr.operator === "+" ? operand : negated(operand, expr.type);
    }
    case "binary":
      return binaryOf(k, expr);
    case "parenthesised":
      return isText(expr.type) ? copiedText(k, scalarOf(k, expr.operand)).get() : scalarOf(k, expr.operand);
    case "conversion":
      return isText(expr.type) ? unsuited() : convert(k, scalarOf(k, expr.operand), expr.operand.type, expr.type);
    case "intrinsic": {
      const folded = expr.elemental ? undefined : constantOf(expr);
      return folded === undefined ? intrinsicOf(k, expr) : constantScalar(k, folded, expr.type);
    }
    case "call": {
      const result = reached(k, inlinedCall(k, expr) ?? unsuited(), expr);
      return result.kind === "cell" ? result.get() : unsuited();
    }
    default:
      return expr.kind === "variable" || "base" in expr ? cellOf(k, expr).get() : unsuited();
  }
}

/** An integer of any kind, as 32 bits. */
export function countOf(k: Compilation, expr: Expr): Node {
  return convert(k, scalarOf(k, expr), expr.type, { category: "integer", kind: 4 })[0];
}
