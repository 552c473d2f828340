// Holds values in WebAssembly's variables.
import { apply, cast, constant, someNode, type Local, type Node } from "../wasm/nodes.js";
import type { Compilation } from "./compilation.js";
import type { Representation } from "./decisions.js";
import {
  booleanOf,
  fitsInt32,
  fromDouble,
  fromInt32,
  fromInt64,
  fromInteger,
  fromSingle,
  isExact,
  knownNumber,
} from "./numbers.js";
import {
  asNumber,
  describe,
  unsuited,
  type NumberValue,
  type ObjectValue,
  type Storable,
  type Value,
} from "./values.js";

/** A variable that is used as a subscript may grow this far. Sums of a few of them are then still exact. */
const WIDE = { least: -(2 ** 48), most: 2 ** 48 };

/** Where the bits of one variable are. */
export interface Cell {
  read(): Node;
  write(node: Node): void;
}

export function localCell({ builder }: Compilation, type: Representation): Cell & { local: Local } {
  const local = builder.local(type);
  return { local, read: () => local, write: (node) => builder.set(local, node) };
}

/** The node that a variable of this representation would hold, if it can hold the value. */
function narrowed(k: Compilation, value: NumberValue, representation: Representation): Node | undefined {
  const { integer } = value;
  if (representation === "f64" || representation === "f32")
    return representation === "f64" ? value.double : value.single;
  if (!integer || integer.mayBeNegativeZero || !isExact(integer)) return undefined;
  if (representation === "i32") return fitsInt32(integer) ? integer.low : undefined;
  if (integer.least >= WIDE.least && integer.most <= WIDE.most) return integer.wide;
  const wide = k.builder.keep(integer.wide);
  const distance = apply("add", wide, constant("i64", WIDE.most));
  k.stopIf(
    apply("gt_u", distance, constant("i64", 2 * WIDE.most)),
    "a variable that is used as a subscript has passed 2**48",
  );
  return wide;
}

export function numberPlace(k: Compilation, id: string, cellOf: (representation: Representation) => Cell): Storable {
  const representation = k.decisions.representationOf(id);
  const cell = cellOf(representation);
  let assignments = 0;
  return {
    assignments: () => assignments,
    get() {
      const node = cell.read();
      if (representation === "f64") return fromDouble(node, { integer: [id], single: [id] });
      return representation === "f32"
        ? fromSingle(node)
        : representation === "i32"
          ? fromInt32(node)
          : fromInt64(node, WIDE);
    },
    set(given) {
      const value = asNumber(given);
      if (value.absence) unsuited("it assigns a number that may be absent to a variable");
      assignments++;
      k.decisions.noteAssignment(id, value.hopes);
      const node = narrowed(k, value, representation);
      if (node) cell.write(node);
      else k.decisions.widen(id, !!value.integer && isExact(value.integer) && !value.integer.mayBeNegativeZero);
    },
  };
}

export function booleanPlace(cell: Cell): Storable {
  return {
    get: () => booleanOf(cell.read()),
    set: (value) =>
      cell.write(
        value.kind === "boolean" && !value.absence
          ? value.test
          : unsuited(`it assigns ${describe(value)} to a boolean`),
      ),
  };
}

export function recordPlace(
  k: Compilation,
  Class: "Complex" | "Complex32" | undefined,
  parts: ReadonlyMap<string, Storable>,
): Storable {
  return {
    get: () => ({ kind: "record", Class, fields: new Map([...parts].map(([name, part]) => [name, part.get()])) }),
    set(given) {
      const value = kept(k, given);
      const isAlike = value.kind === "record" && value.Class === Class && value.fields.size === parts.size;
      for (const [name, part] of parts)
        part.set((isAlike && value.fields.get(name)) || unsuited(`a variable changes its type to ${describe(value)}`));
    },
  };
}

/** A variable for values like this one, which is not yet assigned. One that `joinsPaths` is set on several paths. */
export function placeLike(k: Compilation, id: string, model: Value, joinsPaths = false): Storable {
  if (model.kind === "number") return numberPlace(k, id, (representation) => localCell(k, representation));
  if (model.kind === "boolean") return booleanPlace(localCell(k, "i32"));
  if (model.kind === "record")
    return recordPlace(
      k,
      model.Class,
      new Map([...model.fields].map(([name, field]) => [name, placeLike(k, `${id}.${name}`, field, joinsPaths)])),
    );
  // Which array or object a name means is settled while the loop is compiled, so no branch may change it.
  let held: Value = model;
  const { depth } = k;
  return {
    get: () => held,
    set(value) {
      const isSame =
        value === held || (value.kind === "constant" && held.kind === "constant" && value.value === held.value);
      if (!isSame && (joinsPaths || k.depth !== depth))
        unsuited(
          `a branch or a loop decides which ${model.kind === "constant" ? "value" : model.kind} a variable holds`,
        );
      held = kept(k, value);
    },
  };
}

export function variableHolding(k: Compilation, id: string, value: Value): Storable {
  const place = placeLike(k, id, value);
  place.set(value);
  return place;
}

export function constantPlace(value: Value): Storable {
  return { get: () => value, set: () => unsuited("it assigns to a constant") };
}

export function refTo(place: Storable): ObjectValue {
  return { kind: "object", field: (name) => (name === "value" ? place : unsuited(`it uses '${name}' of a Ref`)) };
}

/** Nothing can change what this node gives, and it is cheap. */
function isSettled(node: Node): boolean {
  return node.kind === "const" || (node.kind === "local" && Boolean(node.steady || node.kept));
}

export function keptNode({ builder }: Compilation, node: Node): Node {
  return isSettled(node) ? node : builder.keep(node);
}

function keptNumber(k: Compilation, value: NumberValue): NumberValue {
  const { integer, single, hopes, absence } = value;
  const keep = (node: Node): Node => keptNode(k, node);
  if (knownNumber(value) !== undefined) return value;
  if (integer && fitsInt32(integer) && !integer.mayBeNegativeZero)
    return { ...fromInt32(keep(integer.low), integer), absence };
  const both = integer && { ...integer, low: keep(integer.low), wide: keep(integer.wide) };
  if (both && isExact(both) && !both.mayBeNegativeZero) return { ...fromInteger(both), absence };
  if (single) return { ...fromSingle(keep(single)), absence };
  // A form that is never used is removed later.
  const [rounded, truncated] = [value.rounded, value.truncated].map((node) => node && keep(node));
  return { kind: "number", double: keep(value.double), integer: both, rounded, truncated, hopes, absence };
}

/** The value as it is now, whatever is assigned later. */
export function kept<V extends Value>(k: Compilation, value: V): V {
  if (value.kind === "number") return keptNumber(k, value) as V;
  if (value.kind === "boolean") return { ...value, test: keptNode(k, value.test) };
  if (value.kind === "list") return { ...value, items: value.items.map((item) => kept(k, item)) };
  if (value.kind !== "record") return value;
  return { ...value, fields: new Map([...value.fields].map(([name, field]) => [name, kept(k, field)])) };
}

/** The value in a form that can be used twice with no more work than once. */
export function shared(k: Compilation, value: NumberValue): NumberValue {
  let size = 0;
  const isCostly = someNode(
    value.integer?.low ?? value.double,
    ({ kind }) => kind === "load" || kind === "call" || ++size > 12,
  );
  return isCostly ? keptNumber(k, value) : value;
}

/** Converts between a representation and the doubles of the mailbox. */
export const fromMailbox = (double: Node, type: Representation): Node =>
  type === "f64" ? double : cast(type === "f32" ? "f32.demote_f64" : `${type}.trunc_sat_f64_s`, double);
export const toMailbox = (node: Node): Node =>
  node.type === "f64" ? node : cast(node.type === "f32" ? "f64.promote_f32" : `f64.convert_${node.type}_s`, node);
