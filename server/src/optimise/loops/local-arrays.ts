// The arrays that a loop makes. They cannot outlive it, so they take no storage of JavaScript's.
import { MEMORY_END } from "../../../../runtime/src/kernels/arena.js";
import type { ArrayClassName } from "../../../../runtime/src/optimised/definition.js";
import { add, apply, constant, int, knownInt, multiply, type Node } from "../wasm/nodes.js";
import type { Compilation } from "./compilation.js";
import { ELEMENTS } from "./elements.js";
import { fromInt32 } from "./numbers.js";
import { denseShape } from "./shapes.js";
import { unsuited, type ArrayValue, type Value } from "./values.js";
import { boundsOf } from "./views.js";

type Storage = Pick<ArrayValue, "address" | "shape" | "registers">;

const MOST_REGISTERS = 16;
/** Up to here, a few stores clear an array faster than a call of `memory.fill`. */
const MOST_BYTES_STORED = 128;
const IN_REGISTERS = /^(?:Real|Integer32)/;

function clear({ builder }: Compilation, address: Node, bytes: Node): void {
  const known = knownInt(bytes);
  const store = (at: Node): void => builder.store("i64.store", at, constant("i64", 0));
  const fill = (): void => builder.emit({ kind: "zero", address, bytes });
  if (known !== undefined && known > MOST_BYTES_STORED) return fill();
  const storeAll = (): void => {
    for (let offset = 0; offset < (known ?? MOST_BYTES_STORED); offset += 8) store(add(address, int(offset)));
  };
  if (known === undefined) builder.when(apply("le_u", bytes, int(MOST_BYTES_STORED)), storeAll, fill);
  else storeAll();
}

function storageOf(k: Compilation, id: string, type: ArrayClassName, given: readonly Value[]): Storage {
  if (type === "ObjectArray") return unsuited("it makes an array of objects");
  const { builder, decisions } = k;
  const bounds = given.map((value) => boundsOf(k, value));
  const shape = denseShape(bounds);
  const extents = bounds.map(({ extent }) => knownInt(extent) ?? NaN);
  const size = extents.reduce((product, extent) => product * extent, 1);
  const { bytes, type: part } = ELEMENTS[type];
  if (size <= MOST_REGISTERS && IN_REGISTERS.test(type) && decisions.tries(id)) {
    const locals = Array.from({ length: size }, () => builder.local(part));
    for (const local of locals) builder.set(local, constant(part, 0));
    // The survey knows few constants, so only a later pass can show that a subscript is not one.
    const address = (): Node => (decisions.isSurvey || decisions.giveUp(id), int(0));
    return { shape, address, registers: { locals, first: 0 } };
  }
  const fixed = size * bytes <= 2 ** 16 ? k.fixedAddress(size * bytes + 8) : undefined;
  if (fixed) {
    clear(k, fixed, int(size * bytes));
    return { shape, address: () => fixed };
  }
  k.stackArrays++;
  const address = builder.keep(builder.stack);
  const wanted = bounds.reduce(
    (product, { extent }) => apply("mul", product, fromInt32(extent).double),
    constant("f64", bytes),
  );
  const end = apply("add", wanted, { kind: "apply", type: "f64", instruction: "f64.convert_i32_u", args: [address] });
  k.stopIf(apply("gt", end, constant("f64", MEMORY_END - 2 * MOST_BYTES_STORED)), "the arrays need over 2 GB");
  const taken = builder.keep(apply("and", add(multiply(shape.size(), int(bytes)), int(15)), int(-16)));
  builder.set(builder.stack, add(address, taken));
  clear(k, address, taken);
  return { shape, address: () => address };
}

function withoutStorage(name: string): Storage {
  const refuse = (): never => unsuited(`it may use '${name}' while that is not allocated`);
  const shape = {
    mayOverhang: false,
    rank: refuse,
    requireRank: refuse,
    dimension: refuse,
    size: refuse,
    requireContiguous: refuse,
    capacity: refuse,
  };
  return { address: refuse, shape, registers: undefined };
}

/** `new Real64Array(shape, name)` and its like. */
export function newArray(k: Compilation, id: string, type: ArrayClassName, [shape, label]: Value[]): ArrayValue {
  const name =
    label === undefined
      ? "array"
      : label.kind === "constant"
        ? (label.value ?? "array")
        : unsuited("it computes the name of an array");
  const common = { kind: "array", type, origin: name, noteWrite() {} } as const;
  if (shape?.kind === "list") return { ...common, ...storageOf(k, id, type, shape.items), isAllocated: () => int(1) };
  const rank = shape?.kind === "record" ? shape.fields.get("allocatable") : undefined;
  if (rank?.kind !== "number" || rank.double.kind !== "const") return unsuited("it declares an array pointer");
  const deferred = { rank: Number(rank.double.value), depth: k.depth, isAllocated: false, id };
  return { ...common, ...withoutStorage(name), deferred, isAllocated: () => int(Number(deferred.isAllocated)) };
}

/** With no bounds, the array is released. Whether it is allocated must be known at each point of the code. */
export function setAllocation(k: Compilation, array: ArrayValue, bounds: readonly Value[] | undefined): void {
  const { deferred, origin } = array;
  if (!deferred || typeof origin !== "string")
    return unsuited("it allocates or releases an array that is declared outside it");
  if (deferred.depth !== k.depth) unsuited(`it allocates or releases '${origin}' in a branch or a loop`);
  if (deferred.isAllocated === (bounds !== undefined) || (bounds && bounds.length !== deferred.rank))
    unsuited(`an allocation or a release of '${origin}' fails`);
  deferred.isAllocated = bounds !== undefined;
  Object.assign(
    array,
    { registers: undefined },
    bounds ? storageOf(k, deferred.id, array.type, bounds) : withoutStorage(origin),
  );
}

/** Compiles one pass of a loop. The arrays that it makes on the stack give their room to those of the next pass. */
export function withOwnStack(k: Compilation, start: Node, pass: () => void): void {
  const { builder, stackArrays } = k;
  const steps = builder.collect(pass);
  if (k.stackArrays > stackArrays) builder.set(builder.stack, start);
  for (const step of steps) builder.steps.push(step);
}
