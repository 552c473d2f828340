import { alreadyAllocated, cannotDeallocate } from "../../../../runtime/src/errors.js";
import type { Resize } from "../../rules/resize-pattern.js";
import type { Allocate, Deallocate, Expr, PointerAssignment } from "../../semantics/model/index.js";
import { displayName, INTEGER } from "../expressions/stand-ins.js";
import { isVariable, wholeOf } from "../plan/facts.js";
import { convert, countOf, scalarOf } from "./arithmetic.js";
import { fillArray } from "./array-expressions.js";
import type { Compilation } from "./compilation.js";
import { arrayOf, cellOf, operandOf } from "./designators.js";
import { type Allocation, allocationOf, type ArrayView, type Bounds, unsuited } from "./entities.js";
import { add, apply, atLeastZero, int, type Node, subtract } from "./wasm/nodes.js";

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

/** Acts on each object, as far as the first that `stat=` reports. Running out of memory always ends the run. */
function withStatus(
  k: Compilation,
  { stat, errmsg }: Allocate | Deallocate,
  objects: readonly Expr[],
  failure: { code: number; ifAllocated: boolean },
  act: (array: ArrayView, allocation: Allocation, index: number) => void,
): void {
  const { builder } = k;
  const report = (code: number): void => stat && cellOf(k, stat).set(convert(k, [int(code)], INTEGER, stat.type));
  builder.block((end) => {
    objects.forEach((object, index) => {
      const array = arrayOf(k, object);
      const allocation = allocationOf(array) ?? unsuited();
      // An array from outside may be one that is too large, which `stat=` must then report.
      if (stat && (errmsg || !allocation.history)) unsuited();
      const allocated = array.allocated as Node;
      builder.when(!stat ? int(0) : failure.ifAllocated ? allocated : apply("eqz", allocated), () => {
        report(failure.code);
        builder.branch(end);
      });
      act(array, allocation, index);
    });
    report(0);
  });
}

export function compileAllocate(k: Compilation, statement: Allocate): void {
  const { allocations, source, mold } = statement;
  const objects = allocations.map(({ object }) => object);
  withStatus(
    k,
    statement,
    objects,
    { code: alreadyAllocated("").stat, ifAllocated: true },
    (array, { allocate }, index) => {
      const { object, bounds } = allocations[index];
      const model = source ?? mold;
      if (bounds.length === 0 && !(model && wholeOf(model))) unsuited();
      allocate(bounds.length > 0 ? boundsOf(k, bounds) : operandOf(k, model as Expr).dimensions, displayName(object));
      if (source) fillArray(k, array, source);
    },
  );
}

export function compileDeallocate(k: Compilation, statement: Deallocate): void {
  const { objects } = statement;
  withStatus(
    k,
    statement,
    objects,
    { code: cannotDeallocate("", "").stat, ifAllocated: false },
    (_, { deallocate }, index) => deallocate(displayName(objects[index])),
  );
}

/** Between two arrays of one procedure in the kernel, which exchange all that they have. */
export function compileMoveAlloc(k: Compilation, args: ReadonlyMap<string, Expr>): void {
  const { builder } = k;
  const [from, to] = ["from", "to"].map(
    (keyword) => arrayOf(k, args.get(keyword) ?? unsuited()).allocation ?? unsuited(),
  );
  if (args.size > 2 || from === to || !from.state || !to.state) return unsuited();
  const [ours, theirs] = [from.state(), to.state()];
  to.release();
  ours.forEach((local, i) => {
    const kept = builder.keep(local);
    builder.set(local, theirs[i]);
    builder.set(theirs[i], kept);
  });
}

/** Only for a pointer of the kernel's own. */
export function compilePointerAssignment(k: Compilation, { pointer, bounds, target }: PointerAssignment): void {
  const aim = pointer.rank > 0 && !bounds && isVariable(target) ? arrayOf(k, pointer).aim : undefined;
  (aim ?? unsuited())(operandOf(k, target));
}

/** A hand-written resize, which the TypeScript has as one `reallocate` too. */
export function compileResize(k: Compilation, { array, extents, keepsLower, fill }: Resize): void {
  const resize = allocationOf(arrayOf(k, array))?.resize ?? unsuited();
  const limits = extents
    .flatMap(({ lower, upper }) => (keepsLower ? [upper] : [lower, upper]))
    .map((limit) => (limit ? k.builder.keep(countOf(k, limit)) : int(1)));
  resize(limits, keepsLower, fill && { type: fill.type, value: scalarOf(k, fill) });
}
