import { binary, method, quote } from "../../tree/build/expressions.js";
import type { ComparisonOperator } from "../../tree/nodes.js";
import type { IntrinsicRule } from "./call-site.js";
import { alike, invoke, kindOf, optional, resultFrom, type Rules, sole } from "./support.js";

function search(keyword: string): IntrinsicRule {
  return (call) =>
    resultFrom(call, invoke(call, call.name, call.value("string"), call.value(keyword), optional(call, "back")));
}

function lexical(comparison: ComparisonOperator): IntrinsicRule {
  return (call) =>
    binary(invoke(call, "compareStrings", call.value("string_a"), call.value("string_b")), comparison, 0);
}

export const CHARACTER_RULES: Rules = {
  ...alike("trim adjustl adjustr", (call) => invoke(call, call.name, call.value("string"))),
  ...alike("len_trim lnblnk", (call) => resultFrom(call, invoke(call, "lenTrim", call.value("string")))),
  ...alike("char achar", (call) =>
    invoke(call, kindOf(call.type) === 1 ? "char" : "String.fromCharCode", call.count("i")),
  ),
  ...alike("ichar iachar", (call) => resultFrom(call, method(call.value(sole(call)), "charCodeAt", 0))),
  index: search("substring"),
  ...alike("scan verify", search("set")),
  repeat: (call) => invoke(call, "repeat", call.value("string"), call.count("ncopies")),
  new_line: () => quote("\n"),
  lge: lexical(">="),
  lgt: lexical(">"),
  lle: lexical("<="),
  llt: lexical("<"),
};
