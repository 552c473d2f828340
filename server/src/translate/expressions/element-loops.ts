import { binary, update } from "../../tree/build/expressions.js";
import { declaration } from "../../tree/build/statements.js";
import type { Name, StatementOf } from "../../tree/nodes.js";
import { Affine } from "../emit/affine.js";
import type { Context } from "../emit/context.js";
import { isPlainName } from "./counts.js";
import type { Axis } from "./elements.js";

const COUNTERS = ["i", "j", "k"];
const SPELLED_COUNTERS = ["row", "column", "layer"];

/** The usual letter, or a word where the program has taken that. */
function counterFor(ctx: Context, dimension: number, rank: number): Name {
  const letter = COUNTERS[dimension] ?? "i";
  if (ctx.out.isFree(letter)) return ctx.fresh(letter);
  return ctx.fresh(rank === 1 ? "element" : (SPELLED_COUNTERS[dimension] ?? `along${dimension + 1}`));
}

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
    const isSteady = last.pieces.every(isPlainName);
    const loop: StatementOf<"for"> = { kind: "for", body: [] };
    loop.body = ctx.out.nested(() => {
      const counter = counterFor(ctx, d, dimensions.length);
      const end = isSteady || backward ? undefined : ctx.fresh("last");
      const start = declaration("let", counter, (backward ? last : first).code);
      if (end) start.declarators.push({ target: end, value: last.code });
      loop.start = start;
      loop.test = backward ? binary(counter, ">=", first.code) : binary(counter, "<=", end ?? last.code);
      loop.step = update(counter, backward ? "--" : "++");
      position[d] = Affine.of(counter).minus(first);
      nest(d - 1);
    });
    ctx.statement(loop);
  };
  nest(dimensions.length - 1);
}
