// Reads and writes the elements of arrays, with the checks that `get` and `set` make.
import type { ArrayClassName, ArrayFault, Recorded } from "../../../../runtime/src/optimised/definition.js";
import { add, apply, int, knownInt, load, multiply, subtract, type Node, type ValueType } from "../wasm/nodes.js";
import type { Compilation, RangeCheck } from "./compilation.js";
import { either, subscriptOf, toInt32, toSingle, truthOf } from "./conversions.js";
import { booleanOf, fromDouble, fromInt32, fromSingle, INT32, widened } from "./numbers.js";
import { dimensionsOf } from "./shapes.js";
import { asNumber, describe, unsuited, type ArrayValue, type Integer, type Storable, type Value } from "./values.js";
import { kept, keptNode, shared } from "./variables.js";

interface ElementKind {
  bytes: number;
  /** The type of each part, and the endings of the instructions that move it. */
  type: ValueType;
  load?: string;
  store?: string;
  bits?: number;
}

export const ELEMENTS: Record<Exclude<ArrayClassName, "ObjectArray">, ElementKind> = {
  Real64Array: { bytes: 8, type: "f64" },
  Real32Array: { bytes: 4, type: "f32" },
  Complex64Array: { bytes: 16, type: "f64" },
  Complex32Array: { bytes: 8, type: "f32" },
  Integer32Array: { bytes: 4, type: "i32" },
  Integer16Array: { bytes: 2, type: "i32", load: "16_s", store: "16", bits: 16 },
  Integer8Array: { bytes: 1, type: "i32", load: "8_s", store: "8", bits: 8 },
  LogicalArray: { bytes: 1, type: "i32", load: "8_u", store: "8" },
};

export function elementBytes({ type, objects }: Pick<ArrayValue, "type" | "objects">): number {
  return type === "ObjectArray" ? (objects?.recordBytes ?? 0) : ELEMENTS[type].bytes;
}

/** What JavaScript needs in order to throw the error of a call of an array's method. */
export function faultOf(
  array: ArrayValue,
  method: ArrayFault["method"],
  args: Recorded[],
  record: (value: Node) => Recorded,
): ArrayFault {
  const origin = typeof array.origin === "string" ? array.origin : record(array.origin);
  if (array.isOutside) return { method, args, origin };
  return {
    method,
    args,
    origin,
    dimensions: dimensionsOf(array.shape).map(({ lower, extent }) => [record(lower), record(extent)]),
  };
}

/** No bound is far from zero, so within this range a difference that wraps round in 32 bits still lies outside. */
const SAFE_TO_WRAP = 3 * 2 ** 30;

export function distanceFrom(lower: Node, subscript: Integer): Node {
  const isNarrow = subscript.least >= -SAFE_TO_WRAP && subscript.most <= SAFE_TO_WRAP;
  return isNarrow ? subtract(subscript.low, lower) : apply("sub", subscript.wide, widened(lower));
}

export function liesOutside({ position, count }: RangeCheck): Node {
  const [known, limit] = [knownInt(position), knownInt(count)];
  if (known !== undefined && limit !== undefined) return int(Number(known < 0 || known >= limit));
  return apply("ge_u", position, position.type === "i64" ? widened(count) : count);
}

/** How many elements lie between the first and the one that these subscripts select. */
export function offsetOf(k: Compilation, array: ArrayValue, given: readonly Value[]): Node {
  const { shape } = array;
  shape.requireRank(given.length);
  const values = given.map((value) => (k.world.checks ? shared(k, asNumber(value)) : asNumber(value)));
  const subscripts = values.map((value) => subscriptOf(k, value));
  const dimensions = dimensionsOf(shape);
  const offset = dimensions.reduce(
    (sum, { lower, stride }, d) => add(sum, multiply(subtract(subscripts[d].low, lower), stride)),
    int(0),
  );
  if (!k.world.checks) return offset;
  const checks = dimensions.map(({ lower, extent }, d) => ({
    position: distanceFrom(lower, subscripts[d]),
    count: extent,
  }));
  const isVector = dimensions.length === 1 && knownInt(dimensions[0].stride) === 1;
  if (shape.mayOverhang && isVector) checks[0].count = k.inputs.smallerOf(checks[0].count, shape.capacity(false));
  else if (shape.mayOverhang) checks.push({ position: offset, count: shape.capacity(false) });
  const step = k.leaveIf(checks.map(liesOutside).reduce(either, int(0)), (record) => {
    return { kind: "array", fault: faultOf(array, "get", values.map(record), record), sites: k.sites };
  });
  if (step) k.rangeChecks.set(step, checks);
  return offset;
}

/** The parts of a value as an array of this class stores them. */
function partsOf(k: Compilation, type: ArrayClassName, value: Value): Node[] {
  const part = (each: Value | undefined): Node =>
    type.includes("64") ? asNumber(each).double : (toSingle(k, asNumber(each)).single as Node);
  if (type === "LogicalArray") return [truthOf(value)];
  if (type.startsWith("Integer")) return [(toInt32(k, asNumber(value)).integer as Integer).low];
  if (type.startsWith("Real")) return [part(value)];
  if (value.kind !== "record" || !value.Class) return unsuited(`it stores ${describe(value)} in a complex array`);
  // The first store must not change what the second part is computed from.
  return ["re", "im"].map((name) => keptNode(k, part(value.fields.get(name))));
}

function valueOf(type: keyof typeof ELEMENTS, parts: Node[]): Value {
  const { bits } = ELEMENTS[type];
  if (type === "LogicalArray") return booleanOf(apply("ne", parts[0], int(0)));
  if (type.startsWith("Integer"))
    return fromInt32(parts[0], bits ? { least: -(2 ** (bits - 1)), most: 2 ** (bits - 1) - 1 } : INT32);
  const [re, im] = parts.map((part) => (part.type === "f32" ? fromSingle(part) : fromDouble(part)));
  if (!im) return re;
  return {
    kind: "record",
    Class: type === "Complex32Array" ? "Complex32" : "Complex",
    fields: new Map([
      ["re", re],
      ["im", im],
    ]),
  };
}

/** The element at an offset from the first, unchecked. */
export function elementAt(k: Compilation, array: ArrayValue, offset: Node): Storable {
  const { type, objects, registers } = array;
  const address = (): Node => add(array.address(), multiply(offset, int(elementBytes(array))));
  if (type === "ObjectArray") {
    const object = objects?.at(keptNode(k, address())) ?? unsuited("it makes an array of objects");
    return { get: () => object, set: () => unsuited("it copies a whole object") };
  }
  const local = registers?.locals[registers.first + (knownInt(offset) ?? NaN)];
  if (local)
    return { get: () => valueOf(type, [local]), set: (value) => k.builder.set(local, partsOf(k, type, value)[0]) };
  const kind = ELEMENTS[type];
  const addresses = (type.startsWith("Complex") ? [0, kind.bytes / 2] : [0]).map((shift) => add(address(), int(shift)));
  return {
    get: () =>
      valueOf(
        type,
        addresses.map((each) => load(`${kind.type}.load${kind.load ?? ""}`, each)),
      ),
    set(value) {
      array.noteWrite();
      partsOf(k, type, value).forEach((part, index) =>
        k.builder.store(`${kind.type}.store${kind.store ?? ""}`, addresses[index], part),
      );
    },
  };
}

/** As `elementAt`, for an element that is used after other steps. */
export function keptElementAt(k: Compilation, array: ArrayValue, offset: Node): Storable {
  return elementAt(k, array, (kept(k, fromInt32(offset)).integer as Integer).low);
}
