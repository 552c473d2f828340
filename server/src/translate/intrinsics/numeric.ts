import type { Type } from "../../semantics/model/index.js";
import { binary, conditional, construct, globalName, literal, member, method } from "../../tree/build/expressions.js";
import type { Expression } from "../../tree/nodes.js";
import type { CallSite, IntrinsicRule } from "./call-site.js";
import {
  alike,
  commonType,
  DOUBLE,
  invoke,
  isBig,
  kindOf,
  mayBeAbsent,
  optionalCount,
  resultFrom,
  rounded,
  type Rules,
  sameKind,
  singleKind,
  sole,
  valueAs,
} from "./support.js";

const conversion: IntrinsicRule = (call) => valueAs(call, sole(call), call.type);

function cmplx(call: CallSite): Expression {
  if (!call.has("y")) return valueAs(call, "x", call.type);
  const part = (keyword: string): Expression =>
    isBig(call.expr(keyword).type) ? valueAs(call, keyword, DOUBLE) : call.value(keyword);
  const y = mayBeAbsent(call, "y") ? optionalCount(call, "y") : part("y");
  const x = part("x");
  return construct(call.runtime(kindOf(call.type) === 4 ? "Complex32" : "Complex"), x, y);
}

/** Rounds a real to a whole number with this function, and converts that to the result's type. */
function whole(name: string): IntrinsicRule {
  return (call) => resultFrom(call, invoke(call, name, call.value("a")), call.expr("a").type);
}

/** An operation on two arguments, which are first brought to one type. */
function inCommonType(
  first: string,
  second: string,
  spell: (call: CallSite, type: Type, a: Expression, b: Expression) => Expression,
): IntrinsicRule {
  return (call) => {
    const type = commonType(call, first, second);
    return resultFrom(call, spell(call, type, valueAs(call, first, type), valueAs(call, second, type)), type);
  };
}

function byRepresentation(type: Type, integer: string, big: string, real: string): string {
  return type.category !== "integer" ? real : isBig(type) ? big : integer;
}

function roundedTo(call: CallSite, type: Type, code: Expression): Expression {
  return type.category === "real" && type.kind === 4 ? invoke(call, "f32", code) : code;
}

function extremum(which: "max" | "min"): IntrinsicRule {
  return (call) => {
    const type = commonType(call, ...call.keywords);
    const skipsAbsent = type.category === "character" || isBig(type);
    const args = call.keywords.map((keyword) => {
      const required = keyword === "a1" || keyword === "a2";
      if (required || !mayBeAbsent(call, keyword)) return valueAs(call, keyword, type);
      if (!sameKind(call.expr(keyword).type, type)) call.refuse(`an optional argument of another kind in ${which}`);
      return skipsAbsent
        ? call.value(keyword)
        : binary(call.value(keyword), "??", which === "max" ? -Infinity : Infinity);
    });
    const name = !skipsAbsent ? `Math.${which}` : type.category === "character" ? `${which}Text` : `${which}Big`;
    return resultFrom(call, invoke(call, name, ...args), type);
  };
}

function outOfRange(call: CallSite): Expression {
  const [x, from, to] = [call.value("x"), call.expr("x").type, call.expr("mold").type];
  if (to.category === "real") return to.kind === 4 ? invoke(call, "outsideReal32", x) : literal(false);
  const truncate = globalName("Math.trunc");
  const rounding = call.has("round") ? conditional(call.value("round"), call.runtime("anint"), truncate) : truncate;
  return invoke(
    call,
    "outsideIntegers",
    from.category === "real" ? { kind: "call", callee: rounding, args: [x] } : x,
    8 * kindOf(to),
  );
}

const ofModel =
  (name: string): IntrinsicRule =>
  (call) =>
    invoke(call, name, call.value("x"), singleKind(call.type));

export const NUMERIC_RULES: Rules = {
  ...alike("int real logical", conversion),
  cmplx,
  aimag: (call) => member(call.value(sole(call)), "im"),
  conjg: (call) => method(call.value(sole(call)), "conjugate"),
  abs: (call) => {
    const { type } = call.expr("a");
    return invoke(call, type.category === "complex" ? "cabs" : isBig(type) ? "absBig" : "Math.abs", call.value("a"));
  },
  aint: whole("Math.trunc"),
  anint: whole("anint"),
  floor: whole("Math.floor"),
  ceiling: whole("Math.ceil"),
  nint: (call) => (kindOf(call.type) === 4 ? invoke(call, "nint", call.value("a")) : whole("anint")(call)),
  mod: inCommonType("a", "p", (call, type, a, p) =>
    type.category === "integer" && !isBig(type)
      ? invoke(call, "mod", a, p)
      : binary(valueAs(call, "a", type), "%", valueAs(call, "p", type)),
  ),
  modulo: inCommonType("a", "p", (call, type, a, p) =>
    roundedTo(call, type, invoke(call, byRepresentation(type, "modulo", "moduloBig", "moduloReal"), a, p)),
  ),
  sign: inCommonType("a", "b", (call, type, a, b) =>
    invoke(call, byRepresentation(type, "isign", "signBig", "sign"), a, b),
  ),
  dim: inCommonType("x", "y", (call, type) => {
    const difference = roundedTo(call, type, binary(valueAs(call, "x", type), "-", valueAs(call, "y", type)));
    return isBig(type) ? invoke(call, "maxBig", difference, literal(0n)) : invoke(call, "Math.max", difference, 0);
  }),
  dprod: (call) => binary(call.value("x"), "*", call.value("y")),
  max: extremum("max"),
  min: extremum("min"),
  isnan: (call) => invoke(call, "Number.isNaN", call.value(sole(call))),
  out_of_range: outOfRange,

  exponent: (call) => invoke(call, "exponent", call.value("x")),
  fraction: (call) => invoke(call, "fraction", call.value("x")),
  spacing: ofModel("spacing"),
  rrspacing: ofModel("rrspacing"),
  nearest: (call) => invoke(call, "nearest", call.value("x"), call.value("s"), singleKind(call.type)),
  scale: (call) => rounded(call, invoke(call, "scale", call.value("x"), call.count("i"))),
  set_exponent: (call) =>
    rounded(call, invoke(call, "scale", invoke(call, "fraction", call.value("x")), call.count("i"))),
  selected_int_kind: (call) => invoke(call, "selectedIntKind", call.count("r")),
  selected_char_kind: (call) => invoke(call, "selectedCharKind", call.value("name")),
  ...alike("selected_real_kind ieee_selected_real_kind", (call) =>
    invoke(call, "selectedRealKind", ...["p", "r", "radix"].map((keyword) => optionalCount(call, keyword))),
  ),
};
