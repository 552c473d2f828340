import type { Resize } from "../../rules/resize-pattern.js";
import type { Allocate, Deallocate, Expr } from "../../semantics/model/index.js";
import { displayName } from "../expressions/stand-ins.js";
import { wholeOf } from "../plan/facts.js";
import { countOf, scalarOf } from "./arithmetic.js";
import { fillArray } from "./array-expressions.js";
import type { Compilation } from "./compilation.js";
import { arrayOf, operandOf } from "./designators.js";
import { allocationOf, type Bounds, unsuited } from "./entities.js";
import { add, atLeastZero, int, subtract } from "./wasm/nodes.js";

export function boundsOf(k: Compilation, dimensions: readonly { lower?: Expr; upper?: Expr }[]): Bounds[] {
  const { builder } = k;
  return dimensions.map(({ lower, upper }) => {
    const first = lower ? builder.keep(countOf(k, lower)) : int(1);
    return {
      lower: first,
      extent: upper ? builder.keep(atLeastZero(builder.keep(add(subtract(countOf(k, upper), first), int(1))))) : int(0),
    };
  });
}

export function compileAllocate(k: Compilation, { allocations, source, mold, stat }: Allocate): void {
  if (stat) unsuited();
  for (const { object, bounds } of allocations) {
    const array = arrayOf(k, object);
    const model = source ?? mold;
    if (bounds.length === 0 && !(model && wholeOf(model))) unsuited();
    const wanted = bounds.length > 0 ? boundsOf(k, bounds) : operandOf(k, model as Expr).dimensions;
    (allocationOf(array) ?? unsuited()).allocate(wanted, displayName(object));
    if (source) fillArray(k, array, source);
  }
}

export function compileDeallocate(k: Compilation, { objects, stat }: Deallocate): void {
  if (stat) unsuited();
  for (const object of objects) (allocationOf(arrayOf(k, object)) ?? unsuited()).deallocate(displayName(object));
}

/** A hand-written resize, which the TypeScript has as one `reallocate` too. */
export function compileResize(k: Compilation, { array, extents, keepsLower, fill }: Resize): void {
  const resize = allocationOf(arrayOf(k, array))?.resize ?? unsuited();
  const limits = extents
    .flatMap(({ lower, upper }) => (keepsLower ? [upper] : [lower, upper]))
    .map((limit) => (limit ? k.builder.keep(countOf(k, limit)) : int(1)));
  resize(limits, keepsLower, fill && { type: fill.type, value: scalarOf(k, fill) });
}
