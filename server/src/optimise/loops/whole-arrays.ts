// Operations on all the elements of an array: `fill`, `assign`, `setAll` and the reductions.
import { add, apply, int, knownInt, multiply, subtract, type Node } from "../wasm/nodes.js";
import type { Compilation } from "./compilation.js";
import { either, toInt32, toSingle, truthOf } from "./conversions.js";
import { elementAt, faultOf, offsetOf } from "./elements.js";
import { countedSteps } from "./hoisting.js";
import { newArray } from "./local-arrays.js";
import { arithmetic, compared, fromInt32, numberOf, selected } from "./numbers.js";
import { dimensionsOf } from "./shapes.js";
import { asNumber, unsuited, type ArrayValue, type NumberValue, type Storable, type Value } from "./values.js";
import { kept, variableHolding } from "./variables.js";

const MOST_UNROLLED = 9;

/** Visits the elements of arrays of one shape, in column-major order. */
function forEachElement(k: Compilation, arrays: readonly ArrayValue[], visit: (...elements: Storable[]) => void): void {
  const rank = arrays.map(({ shape }) => shape.rank()).find(Boolean) ?? 1;
  for (const { shape } of arrays) {
    shape.requireRank(rank);
    // To ask for the size requires the array to be allocated.
    shape.size();
  }
  const all = arrays.map(({ shape }) => dimensionsOf(shape));
  const elementOf = (positions: Node[], index: number): Storable => {
    const [array, dimensions] = [arrays[index], all[index]];
    const offset = array.shape.mayOverhang
      ? offsetOf(
          k,
          array,
          positions.map((position, d) => fromInt32(add(position, dimensions[d].lower))),
        )
      : positions.reduce((sum, position, d) => add(sum, multiply(position, dimensions[d].stride)), int(0));
    return elementAt(k, array, offset);
  };
  const along = (d: number, outer: Node[]): void => {
    if (d < 0) return visit(...arrays.map((_, index) => elementOf(outer, index)));
    const known = all.map((dimensions) => knownInt(dimensions[d].extent)).find((extent) => extent !== undefined);
    if (known !== undefined && known ** rank <= MOST_UNROLLED) {
      for (let position = 0; position < known; position++) along(d - 1, [int(position), ...outer]);
      return;
    }
    const counter = k.builder.local("i32");
    k.builder.set(counter, int(0));
    const steps = k.builder.collect(() => k.nested(() => along(d - 1, [counter, ...outer])));
    countedSteps(k, { counter, last: k.builder.keep(subtract(all[0][d].extent, int(1))), step: 1 }, steps);
  };
  along(rank - 1, []);
}

function differInShape(a: ArrayValue, b: ArrayValue): Node {
  const rank = a.shape.rank() ?? b.shape.rank() ?? 1;
  const [first, second] = [a, b].map(({ shape }) => (shape.requireRank(rank), dimensionsOf(shape)));
  return first
    .map(({ extent }, d) => compared("!==", fromInt32(extent), fromInt32(second[d].extent)).test)
    .reduce(either, int(0));
}

export function fill(k: Compilation, array: ArrayValue, given: Value): void {
  const value = kept(k, given);
  forEachElement(k, [array], (element) => element.set(value));
}

export function setAll(k: Compilation, array: ArrayValue, values: Value | undefined): void {
  const [only, ...others] = dimensionsOf(array.shape);
  if (values?.kind !== "list" || others.length > 0)
    return unsuited("it sets a whole array from something other than a list");
  for (const [position, value] of kept(k, values).items.entries()) {
    const subscript = fromInt32(add(only.lower, int(position)));
    k.builder.when(compared("<", numberOf(position), fromInt32(only.extent)).test, () =>
      elementAt(k, array, offsetOf(k, array, [subscript])).set(value),
    );
  }
}

export function copyOf(k: Compilation, id: string, source: ArrayValue): ArrayValue {
  const items = dimensionsOf(source.shape).map(({ extent }) => fromInt32(extent, { least: 0, most: 2 ** 29 }));
  const copy = { ...newArray(k, id, source.type, [{ kind: "list", items }]), origin: source.origin };
  forEachElement(k, [copy, source], (to, from) => to.set(from.get()));
  return copy;
}

export function assign(k: Compilation, id: string, target: ArrayValue, source: ArrayValue): void {
  if (target.type !== source.type) unsuited("it assigns an array of another class");
  k.leaveIf(differInShape(target, source), (record) => {
    const extents = dimensionsOf(source.shape).map(({ lower, extent }) => [record(lower), record(extent)]);
    return { kind: "array", fault: faultOf(target, "assign", extents, record), sites: k.sites };
  });
  // An array that the loop has made cannot overlap one of another name. Any other source is copied first.
  const areApart = target.origin !== source.origin && [target, source].some(({ origin }) => typeof origin === "string");
  forEachElement(k, [target, areApart ? source : copyOf(k, id, source)], (to, from) => to.set(from.get()));
}

/** Rounds or wraps as the elements of the array are rounded or wrapped. */
function inTypeOf(k: Compilation, { type }: ArrayValue, value: NumberValue): NumberValue {
  if (type === "Real64Array" || type === "Real32Array") return type === "Real32Array" ? toSingle(k, value) : value;
  return type === "Integer32Array" ? toInt32(k, value) : unsuited(`it reduces a ${type}`);
}

function folded(
  k: Compilation,
  id: string,
  arrays: ArrayValue[],
  start: Value,
  step: (total: NumberValue, ...elements: Value[]) => Value,
): Value {
  const total = variableHolding(k, id, start);
  forEachElement(k, arrays, (...elements) =>
    total.set(step(asNumber(total.get()), ...elements.map((element) => element.get()))),
  );
  return kept(k, total.get());
}

function extremeOf(k: Compilation, id: string, array: ArrayValue, direction: 1 | -1): Value {
  const isInteger = array.type === "Integer32Array";
  inTypeOf(k, array, numberOf(0));
  const limit = isInteger
    ? direction > 0
      ? -(2 ** 31)
      : 2 ** 31 - 1
    : -direction * (array.type === "Real32Array" ? 3.4028234663852886e38 : Number.MAX_VALUE);
  const best = folded(k, id, [array], numberOf(isInteger ? limit : NaN), (total, element) => {
    const value = kept(k, asNumber(element));
    const isBetter = either(
      compared(direction > 0 ? ">" : "<", value, total).test,
      isInteger ? int(0) : apply("ne", total.double, total.double),
    );
    return inTypeOf(k, array, selected(isBetter, value, total));
  });
  return selected(compared("===", fromInt32(array.shape.size()), numberOf(0)).test, numberOf(limit), asNumber(best));
}

/** The reductions of whole arrays, with no mask and no dimension. They take the elements in the runtime's own order. */
export const REDUCTIONS: Record<string, (k: Compilation, id: string, arrays: ArrayValue[]) => Value> = {
  sum: (k, id, [array]) =>
    folded(k, id, [array], numberOf(0), (total, x) => inTypeOf(k, array, arithmetic("+", total, asNumber(x)))),
  maxval: (k, id, [array]) => extremeOf(k, id, array, 1),
  minval: (k, id, [array]) => extremeOf(k, id, array, -1),
  count: (k, id, [array]) =>
    folded(k, id, [array], numberOf(0), (total, x) => toInt32(k, arithmetic("+", total, fromInt32(truthOf(x))))),
  dotProduct(k, id, [a, b]) {
    if (a.type !== b?.type || !a.type.startsWith("Real"))
      unsuited("it takes a dot product of arrays that are not real");
    a.shape.requireRank(1);
    k.leaveIf(differInShape(a, b), (record) => {
      const sizes = [a, b].map(({ shape }) => record(shape.size()));
      return { kind: "sizes", name: "dotProduct", sizes, sites: k.sites };
    });
    return folded(k, id, [a, b], numberOf(0), (total, x, y) =>
      inTypeOf(k, a, arithmetic("+", total, inTypeOf(k, a, arithmetic("*", asNumber(x), asNumber(y))))),
    );
  },
};
