// With DEC's extensions, a logical operator works on the bits of integers.
import type * as ast from "../../syntax/ast/index.js";
import type { Context } from "../context.js";
import { callIntrinsic } from "./intrinsic-calls.js";
import { widerType } from "../intrinsics/results.js";
import type { Expr } from "../model/index.js";
import { asArgument } from "./arguments.js";
import { convert } from "./conversions.js";

const INTRINSICS: Partial<Record<string, string>> = {
  ".not.": "not",
  ".and.": "iand",
  ".or.": "ior",
  ".xor.": "ieor",
  ".neqv.": "ieor",
  ".eqv.": "ieor",
};

/** Undefined unless the dialect allows it, one operand is an integer, and any other is an integer or a logical. */
export function bitwiseOperation(node: ast.Unary | ast.Binary, operands: Expr[], context: Context): Expr | undefined {
  const name = INTRINSICS[node.operator];
  const integers = operands.map(({ type }) => type).filter(({ category }) => category === "integer");
  if (!name || !context.dialect.dec.operators || integers.length === 0) return undefined;
  if (!operands.every(({ type }) => ["integer", "logical", "boz"].includes(type.category))) return undefined;
  const call = (key: string, values: Expr[]): Expr =>
    callIntrinsic(key, { span: node, form: "function", args: values.map(asArgument), context });
  const type = integers.reduce(widerType);
  const result = call(
    name,
    operands.map((operand) => convert(operand, type)),
  );
  return node.operator === ".eqv." ? call("not", [result]) : result;
}
