import { Affine } from "../emit/affine.js";
import type { Context } from "../emit/context.js";
import { isPlainName } from "../expressions/counts.js";
import type { Axis } from "./elements.js";

const COUNTERS = ["i", "j", "k"];

/** Writes loops over every position, in column-major order or against it. */
export function forEachPosition(
  ctx: Context,
  dimensions: readonly Axis[],
  body: (position: Affine[]) => void,
  backward = false,
): void {
  const position: Affine[] = [];
  const nest = (d: number): void => {
    if (d < 0) return body(position);
    const { first, extent } = dimensions[d];
    const last = first.plus(extent).plus(-1);
    const isSteady = [...last.terms.keys()].every(isPlainName);
    ctx.out.block("for", (header) => {
      const counter = ctx.fresh(COUNTERS[d] ?? "i");
      const end = isSteady || backward ? undefined : ctx.fresh("last");
      const control = backward
        ? `let ${counter} = ${last.code}; ${counter} >= ${first.code}; ${counter}--`
        : `let ${counter} = ${first.code}${end ? `, ${end} = ${last.code}` : ""}; ${counter} <= ${end ?? last.code}; ${counter}++`;
      header.text = `for (${control}) {`;
      position[d] = Affine.of(counter).minus(first);
      nest(d - 1);
    });
  };
  nest(dimensions.length - 1);
}
