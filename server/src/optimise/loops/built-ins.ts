// The core of the runtime that the compiler knows: arrays, `Ref`, complex numbers and allocation.
import { isArrayClass } from "../guesses.js";
import { add, int, select, type Node } from "../wasm/nodes.js";
import type { Compilation } from "./compilation.js";
import { toSingle } from "./conversions.js";
import { elementAt, keptElementAt, offsetOf } from "./elements.js";
import { newArray, setAllocation } from "./local-arrays.js";
import { booleanOf, fromInt32, knownNumber, numberOf } from "./numbers.js";
import { asArray, asNumber, describe, UNDEFINED, unsuited, type ArrayValue, type Value } from "./values.js";
import { refTo, variableHolding } from "./variables.js";
import { from, rebased, section, shaped } from "./views.js";
import { assign, copyOf, fill, REDUCTIONS, setAll } from "./whole-arrays.js";

const EXTENTS = { least: 0, most: 2 ** 30 };
const BOUNDS = { least: -(2 ** 30), most: 2 ** 30 };

export function sizeOf({ shape }: ArrayValue): Value {
  return fromInt32(shape.size(), { least: 0, most: 2 ** 31 - 1 });
}

function boundOf({ shape }: ArrayValue, method: string, dim: Value): Value {
  const index = knownNumber(asNumber(dim));
  if (index === undefined || ![1, 2, 3, 4, 5, 6, 7].includes(index))
    return unsuited(`it asks for the ${method} of a dimension that is not constant`);
  shape.size();
  const { lower, extent } = shape.dimension(index - 1);
  if (method === "extent") return fromInt32(extent, EXTENTS);
  const first: Node = lower.kind === "const" && lower.value === 1 ? lower : select(extent, lower, int(1));
  return fromInt32(method === "lbound" ? first : add(first, add(extent, int(-1))), BOUNDS);
}

export function callArrayMethod(k: Compilation, id: string, array: ArrayValue, name: string, args: Value[]): Value {
  switch (name) {
    case "get":
      return elementAt(k, array, offsetOf(k, array, args)).get();
    case "set":
      elementAt(k, array, offsetOf(k, array, args.slice(0, -1))).set(args[args.length - 1]);
      return UNDEFINED;
    case "ref":
      return refTo(keptElementAt(k, array, offsetOf(k, array, args)));
    case "extent":
    case "lbound":
    case "ubound":
      return boundOf(array, name, args[0]);
    case "rebased":
    case "shaped":
    case "from":
    case "section":
      return { rebased, shaped, from, section }[name](k, array, args);
    case "copy":
      return copyOf(k, id, array);
    case "fill":
      fill(k, array, args[0] ?? UNDEFINED);
      return array;
    case "setAll":
      setAll(k, array, args[0]);
      return array;
    case "assign":
      assign(k, id, array, asArray(args[0]));
      return array;
    default:
      return unsuited(`it calls an array's method '${name}'`);
  }
}

/** `new` of a class of the runtime. */
export function construct(k: Compilation, id: string, name: string, args: Value[]): Value {
  if (isArrayClass(name)) return newArray(k, id, name, args);
  if (name !== "Complex" && name !== "Complex32") return unsuited(`it makes a new ${name}`);
  const parts = [args[0], args[1] ?? numberOf(0)].map((part) =>
    name === "Complex" ? asNumber(part) : toSingle(k, asNumber(part)),
  );
  return {
    kind: "record",
    Class: name,
    fields: new Map([
      ["re", parts[0]],
      ["im", parts[1]],
    ]),
  };
}

/** Undefined where the name is not in the core. */
export function callCore(k: Compilation, id: string, name: string, args: Value[]): Value | undefined {
  const [first = UNDEFINED, ...rest] = args;
  if (Object.hasOwn(REDUCTIONS, name) && args.length > 0 && args.every(({ kind }) => kind === "array"))
    return REDUCTIONS[name](k, id, args as ArrayValue[]);
  switch (name) {
    case "ref":
      return refTo(variableHolding(k, id, first));
    case "fieldRef":
      if (first.kind !== "object" || rest[0]?.kind !== "constant")
        return unsuited(`it passes a field of ${describe(first)}`);
      return refTo(first.field(String(rest[0].value)));
    case "allocatable":
      return { kind: "record", fields: new Map([[name, first]]) };
    case "allocated":
      return booleanOf(asArray(first).isAllocated?.() ?? true);
    case "allocate":
      setAllocation(k, asArray(first), rest);
      return first;
    case "release":
    case "deallocate":
      if (name === "deallocate" || asArray(first).deferred?.isAllocated !== false)
        setAllocation(k, asArray(first), undefined);
      return UNDEFINED;
    default:
      return undefined;
  }
}
