// The views of an array that a loop can take: `rebased`, `shaped`, `from` and `section`.
import { FARTHEST_BOUND } from "../../../../runtime/src/optimised/definition.js";
import { add, apply, atLeastZero, int, knownInt, multiply, select, subtract, type Node } from "../wasm/nodes.js";
import type { Compilation } from "./compilation.js";
import { both, either, not, wholeOf } from "./conversions.js";
import { elementBytes, faultOf, liesOutside } from "./elements.js";
import { compared, fromInteger, knownNumber, numberOf } from "./numbers.js";
import { denseShape, dimensionsOf, rebasedShape, shapeOf } from "./shapes.js";
import { asNumber, UNDEFINED, unsuited, type ArrayValue, type Dimension, type Shape, type Value } from "./values.js";
import { keptNode } from "./variables.js";

const isText = (value: Value | undefined, text: string): boolean => value?.kind === "constant" && value.value === text;

/** A bound of an array or of a section. */
function boundOf(k: Compilation, value: Value | undefined): Node {
  const whole = wholeOf(k, asNumber(value)) ?? unsuited("it gives an array a bound that may not be an integer");
  const isBeyond = (sign: number): Node =>
    compared(sign > 0 ? ">" : "<", fromInteger(whole), numberOf(sign * FARTHEST_BOUND)).test;
  k.stopIf(either(isBeyond(1), isBeyond(-1)), "an array has a bound beyond 2**29");
  return keptNode(k, whole.low);
}

/** An upper bound, or a list of both bounds. */
export function boundsOf(k: Compilation, value: Value): Omit<Dimension, "stride"> {
  const lower = value.kind === "list" ? boundOf(k, value.items[0]) : int(1);
  const upper = boundOf(k, value.kind === "list" ? value.items[1] : value);
  return { lower, extent: keptNode(k, atLeastZero(add(subtract(upper, lower), int(1)))) };
}

function viewOf(k: Compilation, array: ArrayValue, shape: Shape, distance: Node = int(0)): ArrayValue {
  const { type, origin, objects, registers, noteWrite } = array;
  // This requires the array to be allocated.
  array.shape.size();
  if (array.absence)
    k.leaveIf(array.absence, (record) => ({
      kind: "absent",
      absence: record(array.absence as Node),
      field: "rebased",
      sites: k.sites,
    }));
  const [shift, base] = [keptNode(k, distance), array.address];
  const known = knownInt(shift);
  return {
    ...{ kind: "array", type, origin, objects, noteWrite, shape },
    address: () => add(base(), multiply(shift, int(elementBytes(array)))),
    registers: registers && known !== undefined ? { ...registers, first: registers.first + known } : undefined,
  };
}

export function rebased(k: Compilation, array: ArrayValue, lower: Value[]): ArrayValue {
  if (lower.length > 0) array.shape.requireRank(lower.length);
  return viewOf(
    k,
    array,
    rebasedShape(
      array.shape,
      lower.map((value) => boundOf(k, value)),
    ),
  );
}

export function shaped(k: Compilation, array: ArrayValue, given: Value[]): ArrayValue {
  array.shape.requireContiguous();
  const capacity = keptNode(k, array.shape.capacity(true));
  const last = given.at(-1) ?? unsuited("it makes an array of rank 0");
  const isOpen = isText(last.kind === "list" ? last.items[1] : last, "*");
  const bounds = given.slice(0, isOpen ? -1 : undefined).map((value) => boundsOf(k, value));
  if (!isOpen) return viewOf(k, array, denseShape(bounds, capacity));
  const column = keptNode(k, denseShape(bounds).size());
  const columns = (): Node => apply("div_u", add(capacity, subtract(column, int(1))), select(column, column, int(1)));
  const extent = knownInt(column) === 1 ? capacity : keptNode(k, select(column, columns(), int(0)));
  const shape = denseShape(
    [...bounds, { lower: last.kind === "list" ? boundOf(k, last.items[0]) : int(1), extent }],
    capacity,
  );
  return viewOf(k, array, { ...shape, mayOverhang: bounds.length > 0 });
}

export function from(k: Compilation, array: ArrayValue, subscripts: Value[]): ArrayValue {
  array.shape.requireRank(subscripts.length);
  array.shape.requireContiguous();
  const terms = dimensionsOf(array.shape).map(({ lower, stride }, d) =>
    multiply(subtract(boundOf(k, subscripts[d]), lower), stride),
  );
  const distance = keptNode(k, terms.reduce(add, int(0)));
  const rest = keptNode(k, atLeastZero(subtract(array.shape.capacity(true), distance)));
  // JavaScript can name an element before the first, and fails only if that is read.
  const extent =
    k.world.checks && (knownInt(distance) ?? -1) < 0
      ? keptNode(k, select(apply("lt_s", distance, int(0)), int(0), rest))
      : rest;
  return viewOf(k, array, denseShape([{ lower: int(1), extent }]), distance);
}

export function section(k: Compilation, array: ArrayValue, selectors: Value[]): ArrayValue {
  const { shape } = array;
  shape.requireRank(selectors.length);
  const kept: Dimension[] = [];
  let [distance, isOutside, isContiguous] = [int(0), int(0), true];
  for (const [d, { lower, extent, stride }] of dimensionsOf(shape).entries()) {
    const selector = selectors[d];
    const [start = UNDEFINED, end = UNDEFINED, by] =
      selector.kind === "list" ? selector.items : isText(selector, ":") ? [] : [selector, selector];
    const step = by ? knownNumber(asNumber(by)) : 1;
    if (!step || !Number.isInteger(step) || Math.abs(step) > 2 ** 10)
      return unsuited("it takes a section whose stride is not a constant");
    const isOpen = (value: Value): boolean => value.kind === "constant" && value.value === undefined;
    const first = isOpen(start) ? lower : boundOf(k, start);
    const last = isOpen(end) ? add(lower, subtract(extent, int(1))) : boundOf(k, end);
    const span = atLeastZero(add(multiply(subtract(last, first), int(Math.sign(step))), int(Math.abs(step))));
    const count =
      selector.kind === "number"
        ? int(1)
        : isText(selector, ":")
          ? extent
          : keptNode(k, Math.abs(step) === 1 ? span : apply("div_u", span, int(Math.abs(step))));
    for (const subscript of isText(selector, ":")
      ? []
      : [first, add(first, multiply(subtract(count, int(1)), int(step)))])
      isOutside = either(isOutside, liesOutside({ position: subtract(subscript, lower), count: extent }));
    distance = add(distance, multiply(subtract(first, lower), stride));
    if (selector.kind === "number") continue;
    isContiguous &&= step === 1 && selectors.slice(0, d).every((each) => isText(each, ":"));
    kept.push({ lower: int(1), extent: count, stride: keptNode(k, multiply(stride, int(step))) });
  }
  const isEmpty = kept.map(({ extent }) => not(extent)).reduce(either, int(0));
  if (k.world.checks)
    k.leaveIf(both(isOutside, not(isEmpty)), (record) => ({
      kind: "array",
      fault: faultOf(array, "section", selectors.map(record), record),
      sites: k.sites,
    }));
  const shift = keptNode(k, select(isEmpty, int(0), distance));
  const requireContiguous = (): void =>
    isContiguous ? shape.requireContiguous() : unsuited("it passes a section whose elements lie apart");
  const capacity = (isAllUsed: boolean): Node => atLeastZero(subtract(shape.capacity(isAllUsed), shift));
  // A negative stride leads to elements before the first, where no test against the end of the storage can be made.
  const goesBack = selectors.some(
    (each) => each.kind === "list" && each.items[2] && (knownNumber(asNumber(each.items[2])) ?? 0) < 0,
  );
  return viewOf(
    k,
    array,
    shapeOf(kept, { capacity, requireContiguous, mayOverhang: shape.mayOverhang && !goesBack }),
    shift,
  );
}
