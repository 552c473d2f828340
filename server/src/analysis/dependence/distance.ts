import type { Expr } from "../../semantics/model/index.js";
import { isPure } from "../effects.js";
import { linearOf } from "../linear-values.js";

/** `to - from`, where that is the same number whatever the variables hold. Two subscripts that are left out are equal. */
export function distanceBetween(to: Expr | undefined, from: Expr | undefined): number | undefined {
  if (!to || !from) return to === from ? 0 : undefined;
  return isPure(to) && isPure(from) ? linearOf(to).minus(linearOf(from)).known : undefined;
}
