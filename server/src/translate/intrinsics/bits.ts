import { constantOf } from "../../semantics/index.js";
import type { Type } from "../../semantics/model/index.js";
import { binary, cast, joined, literal, unary } from "../../tree/build/expressions.js";
import { namedType } from "../../tree/build/types.js";
import type { BitOperator, ComparisonOperator, Expression } from "../../tree/nodes.js";
import type { CallSite, IntrinsicRule } from "./call-site.js";
import {
  alike,
  commonType,
  invoke,
  isBig,
  kindOf,
  literalOf,
  valueAs,
  optionalCount,
  type Rules,
  sole,
} from "./support.js";

/** The size to pass, where it is not the one that the representation implies. */
function bitsOf(type: Type): Expression | undefined {
  return [4, 8].includes(kindOf(type)) ? undefined : literal(8 * kindOf(type));
}

function operator(integer: BitOperator, logical: "&&" | "||" | "!=="): IntrinsicRule {
  return (call) => {
    if (call.type.category === "logical") {
      // TypeScript rejects a comparison of two constants that differ.
      const isKnown = logical === "!==" && constantOf(call.expr("i")) !== undefined;
      return binary(isKnown ? cast(call.value("i"), namedType("boolean")) : call.value("i"), logical, call.value("j"));
    }
    return binary(valueAs(call, "i", call.type), integer, valueAs(call, "j", call.type));
  };
}

/** A logical shift, to the left for `direction` 1. A count that is written out needs no function. */
function logicalShift(direction: 1 | -1): IntrinsicRule {
  return (call) => {
    const kind = kindOf(call.type);
    const left = direction * (literalOf(call, "shift") ?? NaN);
    const size = Math.abs(left);
    if (size > 0 && size < 8 * kind) {
      if (kind === 4) return binary(call.value("i"), left > 0 ? "<<" : ">>>", size);
      if (kind === 8 && left > 0) return invoke(call, "i64", binary(call.value("i"), "<<", literal(BigInt(size))));
      if (kind === 8) return binary(invoke(call, "BigInt.asUintN", 64, call.value("i")), ">>", literal(BigInt(size)));
    }
    const count = direction > 0 ? call.count("shift") : unary("-", call.count("shift"));
    return invoke(call, "ishft", call.value("i"), count, bitsOf(call.type));
  };
}

function arithmeticShift(call: CallSite): Expression {
  const count = literalOf(call, "shift") ?? NaN;
  if (count >= 0 && count < 32) return binary(call.value("i"), ">>", literal(isBig(call.type) ? BigInt(count) : count));
  return invoke(call, "shifta", call.value("i"), call.count("shift"));
}

/** The runtime's function of the same name, on `i` and these counts. */
function counted(...keywords: string[]): IntrinsicRule {
  return (call) =>
    invoke(
      call,
      call.name,
      call.value("i"),
      ...keywords.map((keyword) => call.count(keyword)),
      bitsOf(call.expr("i").type),
    );
}

function unsignedComparison(comparison: ComparisonOperator): IntrinsicRule {
  return (call) =>
    joined(
      ["i", "j"].map((side) => invoke(call, "unsigned", call.value(side), bitsOf(call.expr(side).type))),
      comparison,
    );
}

function mask(shift: (count: Expression, bits: number) => Expression): IntrinsicRule {
  return (call) =>
    invoke(
      call,
      "ishft",
      isBig(call.type) ? literal(-1n) : -1,
      shift(call.count("i"), 8 * kindOf(call.type)),
      bitsOf(call.type),
    );
}

export const BIT_RULES: Rules = {
  ...alike("iand and", operator("&", "&&")),
  ...alike("ior or", operator("|", "||")),
  ...alike("ieor xor", operator("^", "!==")),
  not: (call) => unary("~", call.value(sole(call))),
  ...alike("ishft shiftl lshift", logicalShift(1)),
  shiftr: logicalShift(-1),
  ...alike("shifta rshift", arithmeticShift),
  ishftc: (call) =>
    invoke(call, "ishftc", call.value("i"), call.count("shift"), optionalCount(call, "size"), bitsOf(call.type)),
  ibits: counted("pos", "len"),
  ...alike("ibset ibclr", counted("pos")),
  btest: (call) => invoke(call, "btest", call.value("i"), call.count("pos")),
  ...alike("popcnt leadz trailz", counted()),
  poppar: (call) => binary(invoke(call, "popcnt", call.value("i"), bitsOf(call.expr("i").type)), "&", 1),
  ...alike("dshiftl dshiftr", (call) =>
    invoke(call, call.name, call.value("i"), call.value("j"), call.count("shift"), bitsOf(commonType(call, "i", "j"))),
  ),
  merge_bits: (call) => invoke(call, "mergeBits", call.value("i"), call.value("j"), call.value("mask")),
  maskl: mask((count, bits) => binary(bits, "-", count)),
  maskr: mask((count, bits) => binary(count, "-", bits)),
  bge: unsignedComparison(">="),
  bgt: unsignedComparison(">"),
  ble: unsignedComparison("<="),
  blt: unsignedComparison("<"),
  mvbits: (call) => {
    const source = [call.value("from"), call.count("frompos"), call.count("len")];
    return call.assign(
      "to",
      invoke(call, "mvbits", ...source, call.value("to"), call.count("topos"), bitsOf(call.expr("to").type)),
    );
  },
};
