// Powers by squaring, with the multiplications in the runtime's order.
import { integerOf } from "../../semantics/index.js";
import type { Binary, Type } from "../../semantics/model/index.js";
import { kindOf } from "../expressions/types.js";
import { convert, countOf, narrowed, operate, scalarOf } from "./arithmetic.js";
import type { Compilation } from "./compilation.js";
import type { Scalar } from "./entities.js";
import { imported } from "./imports.js";
import {
  apply,
  call,
  constant,
  int,
  type Node,
  type Routine,
  select,
  subtract,
  type ValueType,
} from "../../optimise/wasm/nodes.js";

const HIGHEST_INLINE_POWER = 16;

function writtenOut(k: Compilation, base: Scalar, n: number, type: Type): Scalar {
  const shared = (value: Scalar): Scalar => value.map((part) => k.builder.share(part));
  let square = shared(base);
  // Above the square, a complex power starts from one, which shows in the signs of zeros.
  const one = type.category === "complex" && n > 2 ? base.map((part, i) => constant(part.type, 1 - i)) : undefined;
  let result = n & 1 ? (one ? shared(operate(k, "*", one, square, type)) : square) : one;
  for (let rest = n >> 1; rest > 0; rest >>= 1) {
    square = shared(operate(k, "*", square, square, type));
    if (rest & 1) result = result ? operate(k, "*", result, square, type) : square;
  }
  return result as Scalar;
}

/** A negative exponent is only for reals. */
function powerRoutine(k: Compilation, type: ValueType): Routine {
  const { builder } = k;
  return k.helper(`power of ${type}`, [type, "i32"], (x, n) => {
    const [result, left, one] = [builder.local(type), builder.local("i32"), constant(type, 1)];
    const isNegative = apply("lt_s", n, int(0));
    builder.set(left, select(isNegative, subtract(int(0), n), n));
    builder.set(result, one);
    builder.loop((again) => {
      builder.when(apply("and", left, int(1)), () => builder.set(result, apply("mul", result, x)));
      builder.set(x, apply("mul", x, x));
      builder.set(left, apply("shr_u", left, int(1)));
      builder.branch(again, left);
    });
    if (type.startsWith("f")) builder.when(isNegative, () => builder.set(result, apply("div", one, result)));
    return result;
  });
}

export function power(k: Compilation, { left, right, type }: Binary): Scalar {
  const args = new Map(Object.entries({ x: left, y: right }));
  const byRuntime = (values?: Scalar[]): Scalar => imported(k, { name: "**", args }, type, values);
  if (right.type.category !== "integer" || kindOf(right.type) > 4) return byRuntime();
  const known = integerOf(right) ?? 0;
  if (known >= 1 && known <= HIGHEST_INLINE_POWER)
    return writtenOut(k, convert(k, scalarOf(k, left), left.type, type), known, type);
  if (type.category === "complex") return byRuntime();
  const [x, n] = [k.builder.keep(scalarOf(k, left)[0]), k.builder.keep(countOf(k, right))];
  const [base] = convert(k, [x], left.type, type);
  const value: Node = narrowed(call(powerRoutine(k, base.type), base, n), type);
  if (type.category === "real") return [value];
  return [k.builder.either(apply("ge_s", n, int(0)), value, () => byRuntime([[x], [n]])[0])];
}
