// With one image, the inquiries about a coarray's cosubscripts depend on its declaration alone.
import type { Span } from "../../source/source.js";
import { constantOf, integerOf } from "../constants/evaluate.js";
import { allKnown, elementsOf } from "../constants/values.js";
import { wholeEntityOf } from "../designators.js";
import type { Expr, Type } from "../model/index.js";
import { literal, spanOf } from "../nodes.js";
import type { Arguments } from "./signature.js";

/** Undefined where a cobound or an argument is no constant. */
export function cosubscriptInquiry(name: string, args: Arguments, type: Type, span: Span): Expr | undefined {
  const [coarray, dim, sub] = [args.get("coarray"), args.get("dim"), args.get("sub")];
  const cobounds = coarray && wholeEntityOf(coarray)?.cobounds;
  const lower = cobounds && allKnown(cobounds.map((bound) => (bound.lower ? integerOf(bound.lower) : 1)));
  const upper =
    lower && allKnown(cobounds.map((bound, index) => (bound.upper ? integerOf(bound.upper) : lower[index])));
  if (!lower || !upper) return undefined;
  const integer = (value: number): Expr => literal(BigInt(value), type, span);
  if (sub) {
    const image = constantOf(sub);
    return image === undefined ? undefined : integer(String(elementsOf(image)) === String(lower) ? 1 : 0);
  }
  const values = name === "ucobound" ? upper : name === "coshape" ? upper.map((last, k) => last - lower[k] + 1) : lower;
  const items = values.map(integer);
  return dim
    ? items[(integerOf(dim) ?? 0) - 1]
    : { kind: "array", items, typed: false, type, rank: 1, ...spanOf(span) };
}
