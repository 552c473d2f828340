import type { Type } from "../../semantics/model/index.js";
import { construct, list, method } from "../../tree/build/expressions.js";
import type { Expression } from "../../tree/nodes.js";
import type { CallSite, IntrinsicRule } from "./call-site.js";
import {
  alike,
  commonType,
  invoke,
  kindOf,
  optional,
  optionalCount,
  options,
  resultFrom,
  type Rules,
  sameKind,
  valueAs,
} from "./support.js";

/** `dim`, unless it can only name the one dimension that there is. */
function dimOf(call: CallSite, array: string): Expression | undefined {
  return call.has("dim") && call.expr(array).rank !== 1 ? call.count("dim") : undefined;
}

function reduction(array: string): IntrinsicRule {
  return (call) => {
    const mask = array === "mask" ? undefined : optional(call, "mask");
    return invoke(call, call.name, call.value(array), options({ dim: dimOf(call, array), mask }));
  };
}

/** Default integers from the runtime, in the kind that was asked for. */
function integers(call: CallSite, code: Expression): Expression {
  if (call.rank === 0) return resultFrom(call, code);
  return kindOf(call.type) === 4 ? code : invoke(call, "converted", code, call.arrayClass(call.type));
}

function location(call: CallSite): Expression {
  const sought = call.has("value") ? [soughtValue(call)] : [];
  const settings = options({ dim: dimOf(call, "array"), mask: optional(call, "mask"), back: optional(call, "back") });
  const code = invoke(call, call.name, call.value("array"), ...sought, settings);
  return integers(call, call.rank === 0 ? method(code, "get", 1) : code);
}

/** gfortran converts the value to the array's type, and then compares. */
function soughtValue(call: CallSite): Expression {
  const { type } = call.expr("array");
  return ["integer", "real", "complex"].includes(type.category) ? valueAs(call, "value", type) : call.value("value");
}

function arrayAs(call: CallSite, keyword: string, type: Type): Expression {
  const code = call.value(keyword);
  const same = type.category === "logical" || sameKind(call.expr(keyword).type, type);
  return same ? code : invoke(call, "converted", code, call.arrayClass(type));
}

function arrayProduct(name: string, left: string, right: string): IntrinsicRule {
  return (call) => {
    const type = commonType(call, left, right);
    return invoke(call, name, arrayAs(call, left, type), arrayAs(call, right, type));
  };
}

function spreadCopies(call: CallSite): Expression {
  const [source, copies] = [call.value("source"), call.count("ncopies")];
  if (call.expr("source").rank !== 0) return invoke(call, "spread", source, call.count("dim"), copies);
  if (["character", "derived", "unlimited"].includes(call.type.category))
    return invoke(call, "copiesOf", source, copies);
  return method(construct(call.arrayClass(call.type), list([copies])), "fill", source);
}

export const ARRAY_RULES: Rules = {
  ...alike("sum product maxval minval iall iany iparity", reduction("array")),
  ...alike("all any parity", reduction("mask")),
  norm2: (call) => reduction(call.has("x") ? "x" : "array")(call),
  count: (call) => integers(call, invoke(call, "count", call.value("mask"), options({ dim: dimOf(call, "mask") }))),
  reduce: (call) => {
    const settings = { dim: dimOf(call, "array"), mask: optional(call, "mask"), identity: optional(call, "identity") };
    return invoke(call, "reduce", call.value("array"), call.value("operation"), options(settings));
  },
  ...alike("maxloc minloc findloc", location),
  dot_product: arrayProduct("dotProduct", "vector_a", "vector_b"),
  matmul: arrayProduct("matmul", "matrix_a", "matrix_b"),
  transpose: (call) => invoke(call, "transpose", call.value("matrix")),
  reshape: (call) => {
    const settings = options({ pad: optional(call, "pad"), order: optional(call, "order") });
    return invoke(call, "reshape", call.value("source"), call.value("shape"), settings);
  },
  spread: spreadCopies,
  pack: (call) => invoke(call, "pack", call.value("array"), call.value("mask"), optional(call, "vector")),
  unpack: (call) => invoke(call, "unpack", call.value("vector"), call.value("mask"), call.value("field")),
  ...alike("cshift eoshift", (call) => {
    const settings = options({ boundary: optional(call, "boundary"), dim: optionalCount(call, "dim") });
    return invoke(call, call.name, call.value("array"), call.value("shift"), settings);
  }),
};
