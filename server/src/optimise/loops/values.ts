// What the compiler of a loop knows of each value. Numbers and booleans are nodes of WebAssembly. Arrays, objects and
// functions are known by their identity while the loop is compiled, and cost nothing when it runs.
import type { ArrayClassName } from "../../../../runtime/src/optimised/definition.js";
import type { Callable, Declared, Meaning, Unit } from "../program.js";
import type { Local, Node } from "../wasm/nodes.js";
import type { Frame } from "./frames.js";

/** The ids of variables. A hope is met if all of them get the representation that it is about. */
export type Hope = readonly string[] | undefined;

export interface Integer {
  /** The low 32 bits. */
  low: Node;
  wide: Node;
  least: number;
  most: number;
  /** JavaScript may have -0 where this is 0. */
  mayBeNegativeZero?: boolean;
}

/** One number, in each form in which it can be had. Only the forms that are used reach the module. */
export interface NumberValue {
  kind: "number";
  /** Exactly what JavaScript computes. */
  double: Node;
  integer?: Integer;
  /** The same value in single precision. */
  single?: Node;
  /** `Math.fround` of the value, computed in single precision. */
  rounded?: Node;
  /** `value | 0`, computed with integers. */
  truncated?: Node;
  /** For each form that it lacks, the variables that keep it from having that form. */
  hopes: { integer?: Hope; single?: Hope; rounded?: Hope; truncated?: Hope };
  absence?: Node;
}

export interface BooleanValue {
  kind: "boolean";
  /** 0 or 1. */
  test: Node;
  absence?: Node;
}

export interface Dimension {
  lower: Node;
  extent: Node;
  /** In elements. */
  stride: Node;
}

/** The bounds of an array. What is asked of an array from outside the loop is tested before the loop runs. */
export interface Shape {
  rank(): number | undefined;
  requireRank(rank: number): void;
  /** Counted from 0. */
  dimension(index: number): Dimension;
  size(): Node;
  /** Requires that the elements lie side by side. */
  requireContiguous(): void;
  /** How many elements the storage has from the first one on. */
  capacity(isAllUsed: boolean): Node;
  /** The bounds may describe more elements than the storage has. */
  mayOverhang: boolean;
}

export interface ArrayValue {
  kind: "array";
  type: ArrayClassName;
  /** The address of the first element. */
  address(): Node;
  shape: Shape;
  /** Its name, or the address of the descriptor of the outside array from which it comes. */
  origin: string | Node;
  /** It is that outside array itself, and not a view of it. */
  isOutside?: boolean;
  noteWrite(): void;
  /** For a small array that is held in variables: those, and the place of its first element among them. */
  registers?: { locals: Local[]; first: number };
  /** For an array of objects. */
  objects?: { recordBytes: number; at(address: Node): ObjectValue };
  /** For an allocatable that the loop declares. */
  deferred?: { rank: number; depth: number; isAllocated: boolean; id: string };
  isAllocated?(): Node;
  absence?: Node;
}

/** Something that can be read and assigned. */
export interface Storable {
  get(): Value;
  set(value: Value): void;
  /** For a variable that holds a number: how many assignments to it have been compiled. */
  assignments?(): number;
}

export interface ObjectValue {
  kind: "object";
  field(name: string): Storable;
  /** Gives the class of an object from outside the loop, and requires that it has that class's method of this name. */
  classFor?(method: string): Declared | undefined;
  absence?: Node;
}

/** A value that never changes, and so can be copied: a complex number, or a literal that only carries results. */
export interface RecordValue {
  kind: "record";
  Class?: "Complex" | "Complex32";
  fields: ReadonlyMap<string, Value>;
}

export type Value =
  | NumberValue
  | BooleanValue
  | ArrayValue
  | ObjectValue
  | RecordValue
  | { kind: "constant"; value: string | null | undefined }
  | { kind: "list"; items: Value[] }
  /** `frame` holds the variables that it sees. It is unset for a function that is declared outside the loop. */
  | { kind: "function"; name: string; node: Callable; unit: Unit; frame?: Frame; isExport?: boolean }
  /** A class, an export of the runtime or a global, or a member of a global such as "Math.abs". */
  | { kind: "named"; meaning: Meaning };

export const UNDEFINED: Value = { kind: "constant", value: undefined };

/** Thrown where a loop cannot be compiled. The message ends the sentence "The loop is not optimised, because ...". */
export class Unsuited extends Error {}

export function unsuited(reason: string): never {
  throw new Unsuited(reason);
}

export function describe(value: Value): string {
  if (value.kind === "constant") return typeof value.value === "string" ? "a string" : String(value.value);
  if (value.kind === "named")
    return `'${value.meaning.kind === "declared" ? value.meaning.binding.name : value.meaning.name}'`;
  return value.kind === "record" && value.Class
    ? "a complex number"
    : `${/^[ao]/.test(value.kind) ? "an" : "a"} ${value.kind}`;
}

export function asNumber(value: Value | undefined): NumberValue {
  return value?.kind === "number" ? value : unsuited(`it uses ${describe(value ?? UNDEFINED)} as a number`);
}

export function asArray(value: Value | undefined): ArrayValue {
  return value?.kind === "array" ? value : unsuited(`it uses ${describe(value ?? UNDEFINED)} as an array`);
}
