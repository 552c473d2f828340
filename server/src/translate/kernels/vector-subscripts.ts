import { isObject } from "../../analysis/kinds.js";
import type { Expr, Subscripted } from "../../semantics/model/index.js";
import { INTEGER } from "../emit/stand-ins.js";
import { convert, countOf } from "./arithmetic.js";
import { assignElement, elementwise, forEachPosition, freshArray } from "./array-expressions.js";
import { checkAllocated, checkCovers, checkPosition } from "./checks.js";
import type { Compilation } from "./compilation.js";
import { arrayOf, operandOf, rangeOf } from "./designators.js";
import {
  type ArrayView,
  type Bounds,
  type Cell,
  locationOf,
  storageAt,
  type Structure,
  unsuited,
  withoutAllocation,
} from "./entities.js";
import { copy } from "./structures.js";
import { add, int, multiply, type Node, subtract } from "../../optimise/wasm/nodes.js";

/** A rank-1 array whose subscript is itself an array. */
export function gathered(k: Compilation, array: ArrayView, vector: Expr, expr: Expr): ArrayView {
  const indices = arrayOf(k, vector);
  if (vector.type.category !== "integer" || vector.type.kind > 4) unsuited();
  checkCovers(k, indices, indices.dimensions, vector);
  const at = (location: Node): Cell | Structure => {
    const position = [subtract((indices.at(location) as Cell).get()[0], array.dimensions[0].lower)];
    checkPosition(k, array, position, expr);
    return array.at(locationOf(array, position));
  };
  return {
    ...withoutAllocation(indices),
    dimensions: indices.dimensions.map((own) => ({ ...own, lower: int(1) })),
    at,
    requireContiguous: unsuited,
    mayOverrun: false,
  };
}

/** At a higher rank there is no such view, but only a way to each element. */
function selection(
  k: Compilation,
  array: ArrayView,
  expr: Subscripted,
): { bounds: Bounds[]; at: (position: readonly Node[]) => Cell | Structure } {
  const { builder } = k;
  const bounds: Bounds[] = [];
  const subscripts = expr.subscripts.map((subscript, d): ((position: readonly Node[]) => Node) => {
    const along = bounds.length;
    if (subscript.kind === "triplet") {
      const { first, step, extent } = rangeOf(k, subscript, array.dimensions[d]);
      bounds.push({ lower: int(1), extent });
      return (position) => add(first, multiply(position[along], step));
    }
    if (subscript.rank === 0)
      return (
        (index) => () =>
          index
      )(builder.keep(countOf(k, subscript)));
    const indices = operandOf(k, subscript);
    bounds.push(indices.dimensions[0]);
    return (position) =>
      convert(k, (indices.at(locationOf(indices, [position[along]])) as Cell).get(), subscript.type, INTEGER)[0];
  });
  const at = (position: readonly Node[]): Cell | Structure => {
    const from = subscripts.map((own, d) => builder.keep(subtract(own(position), array.dimensions[d].lower)));
    checkPosition(k, array, from, expr);
    return array.at(locationOf(array, from));
  };
  return { bounds, at };
}

/** A copy, which cannot be assigned. */
export function gatheredCopy(k: Compilation, array: ArrayView, expr: Subscripted): ArrayView {
  const { bounds, at } = selection(k, array, expr);
  const result = freshArray(k, isObject(expr.type) ? unsuited() : expr.type, bounds);
  forEachPosition(k, result.dimensions, (position) =>
    copy(k, result.at(locationOf(result, position)), at(position), expr.type),
  );
  return { ...storageAt(k.builder, expr.type, result.origin, unsuited), dimensions: result.dimensions };
}

/** Assigns a value that does not read the target. */
export function scatter(k: Compilation, target: Subscripted, value: Expr): void {
  const array = arrayOf(k, target.base);
  checkAllocated(k, array, target);
  const { bounds, at } = selection(k, array, target);
  const source = elementwise(k, [value], { ...array, dimensions: bounds.map((own) => ({ ...own, stride: int(0) })) });
  forEachPosition(k, bounds, (position) => source.at(position, () => assignElement(k, at(position), value)));
  source.finish();
}
