import { binary, joined, literal, member, method, quote } from "../../tree/build/expressions.js";
import type { ComparisonOperator, Expression } from "../../tree/nodes.js";
import type { CallSite, IntrinsicRule } from "./call-site.js";
import { alike, invoke, optional, resultFrom, rounded, type Rules, singleKind, sole, store } from "./support.js";

/** A call of the runtime with these arguments' values. */
function passing(name: string, ...keywords: string[]): (call: CallSite) => Expression {
  return (call) => invoke(call, name, ...keywords.map((keyword) => call.value(keyword)));
}

/** The same, with the kind of `x` after them. */
function withKind(name: string, ...keywords: string[]): IntrinsicRule {
  return (call) =>
    invoke(call, name, ...keywords.map((keyword) => call.value(keyword)), singleKind(call.expr("x").type));
}

function sameValue(comparison: ComparisonOperator): IntrinsicRule {
  return (call) =>
    joined(
      call.keywords.map((keyword) => member(call.value(keyword), "value")),
      comparison,
    );
}

function extreme(which: string, magnitude?: true): IntrinsicRule {
  return (call) =>
    invoke(call, "ieeeExtreme", call.value("x"), call.value("y"), quote(which), magnitude && literal(magnitude));
}

const COMPARISONS = { eq: "===", ne: "!==", lt: "<", le: "<=", gt: ">", ge: ">=" } as const;
const FACILITIES =
  "datatype denormal subnormal divide flag halting inf io nan rounding sqrt standard underflow_control";

export const IEEE_RULES: Rules = {
  ieee_equal: sameValue("==="),
  ieee_not_equal: sameValue("!=="),
  ...Object.fromEntries(
    Object.entries(COMPARISONS).flatMap(([name, comparison]) =>
      Object.entries(
        alike(`ieee_quiet_${name} ieee_signaling_${name}`, (call) =>
          binary(call.value("a"), comparison, call.value("b")),
        ),
      ),
    ),
  ),
  // gfortran's answer. The runtime warns a program that goes on to rely on halting or on abrupt underflow.
  ...alike(FACILITIES.replace(/\w+/g, "ieee_support_$&"), () => literal(true)),
  ieee_class: withKind("ieeeClass", "x"),
  ieee_value: withKind("ieeeValue", "class"),
  ieee_is_nan: passing("Number.isNaN", "x"),
  ieee_is_finite: passing("Number.isFinite", "x"),
  ieee_is_negative: passing("ieeeIsNegative", "x"),
  ieee_is_normal: withKind("ieeeIsNormal", "x"),
  ieee_signbit: passing("signBit", "x"),
  ieee_unordered: passing("ieeeUnordered", "x", "y"),
  ieee_copy_sign: passing("sign", "x", "y"),
  ieee_logb: passing("ieeeLogb", "x"),
  ieee_rem: passing("ieeeRem", "x", "y"),
  ieee_rint: (call) => invoke(call, "ieeeRint", call.value("x"), optional(call, "round")),
  ieee_int: (call) => resultFrom(call, passing("ieeeRint", "a", "round")(call), call.expr("a").type),
  ieee_real: (call) => resultFrom(call, call.value("a"), call.expr("a").type),
  ieee_scalb: (call) => rounded(call, invoke(call, "scale", call.value("x"), call.count("i"))),
  ieee_next_after: withKind("nextAfter", "x", "y"),
  ieee_next_up: (call) => invoke(call, "nearest", call.value("x"), 1, singleKind(call.type)),
  ieee_next_down: (call) => invoke(call, "nearest", call.value("x"), -1, singleKind(call.type)),
  ieee_fma: (call) => rounded(call, passing("fma", "a", "b", "c")(call)),
  ieee_max_num: extreme("max"),
  ieee_min_num: extreme("min"),
  ieee_max_num_mag: extreme("max", true),
  ieee_min_num_mag: extreme("min", true),

  ieee_get_flag: (call) => store(call, "flag_value", passing("ieeeGetFlag", "flag")(call)),
  ieee_set_flag: passing("ieeeSetFlag", "flag", "flag_value"),
  ieee_get_halting_mode: (call) => store(call, "halting", passing("ieeeGetHaltingMode", "flag")(call)),
  ieee_set_halting_mode: passing("ieeeSetHaltingMode", "flag", "halting"),
  ieee_get_rounding_mode: (call) => method(call.value("round_value"), "copyFrom", invoke(call, "ieeeGetRoundingMode")),
  ieee_set_rounding_mode: passing("ieeeSetRoundingMode", "round_value"),
  ieee_get_underflow_mode: (call) => store(call, "gradual", invoke(call, "ieeeGetUnderflowMode")),
  ieee_set_underflow_mode: passing("ieeeSetUnderflowMode", "gradual"),
  ...alike("ieee_get_status ieee_get_modes", (call) => passing("ieeeGetStatus", sole(call))(call)),
  ...alike("ieee_set_status ieee_set_modes", (call) => passing("ieeeSetStatus", sole(call))(call)),
};
