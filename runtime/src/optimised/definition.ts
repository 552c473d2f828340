// What the optimiser writes for one loop. It is read only by the runtime of the same build.
import { HEAP_END } from "../kernels/arena.js";

/** The numeric classes of array that a compiled loop can use, and the class that holds objects. */
export type ArrayClassName =
  `${"Real" | "Complex"}${32 | 64}Array` | `Integer${8 | 16 | 32}Array` | "LogicalArray" | "ObjectArray";

/** Each `at` is a byte offset: in the loop's mailbox, or within an array of objects in the record of one element. */
interface Common {
  /** Where to write 0 for a value, 1 for undefined and 2 for null. Without it, the value must be there. */
  absenceAt?: number;
}

export interface ScalarNeed extends Common {
  /** An `int` is a 32-bit integer other than -0, and a `single` is exact in single precision. */
  kind: "number" | "int" | "single" | "boolean" | "complex" | "complex32";
  at: number;
  written?: boolean;
}

export interface ObjectNeed extends Common {
  kind: "object";
  fields: Record<string, Need>;
}

export interface ArrayNeed extends Common {
  kind: "array";
  type: ArrayClassName;
  /** The place of its descriptor. */
  at: number;
  rank?: number;
  leastRank?: number;
  /** The extents that it must have, with lower bounds 1. Its descriptor is then only its address. */
  extents?: number[];
  /** The value is a `Ref` to shared bytes, which the loop takes for an array of one element. */
  isCell?: boolean;
  written?: boolean;
  /** It must be allocated. Otherwise an array that is not has no elements, so that any access fails. */
  allocated?: boolean;
  contiguous?: boolean;
  /** The loop may use all of its storage from its first element on. */
  reachesEnd?: boolean;
  /** For an array of objects: what is needed of each, and the bytes of each record. */
  element?: ObjectNeed;
  recordBytes?: number;
}

/** What a compiled loop needs of a value, and where it expects to find that. */
export type Need = ScalarNeed | ObjectNeed | ArrayNeed;

/** The byte offsets of the 32-bit integers in a descriptor. Each dimension has a lower bound, an extent and a stride. */
export const DESCRIPTOR = { address: 0, size: 4, capacity: 8, allocated: 12, dimensions: 16, perDimension: 12 };
export const HIGHEST_RANK = 7;
export const DESCRIPTOR_BYTES = 104;
/** No bound is further from zero, so that a subscript which wraps round in 32 bits cannot land within the bounds. */
export const FARTHEST_BOUND = 2 ** 29;

/** The parts of the memory that a running loop has to itself. They lie above the arrays that live there. */
export const MAILBOX = HEAP_END;
/** The mailbox starts with the count of passes, and then the doubles that a loop leaves when it fails. */
export const WORK_AT = 0;
export const RECORD_AT = 8;
export const RECORD_LENGTH = 127;
export const FIRST_INPUT_AT = RECORD_AT + 8 * RECORD_LENGTH;
export const FIXED_ARRAYS = MAILBOX + 2 ** 18;
export const COPIES = MAILBOX + 2 ** 21;

/** A value that a failed loop leaves: an index in the record, a constant, undefined or null by its code, or a list. */
export type Recorded = number | { absence: Recorded } | { constant?: string | number | boolean | null } | Recorded[];

/** A method of an array that is sure to throw. Calling it again in JavaScript gives the same error. */
export interface ArrayFault {
  method: "get" | "section" | "assign";
  args: Recorded[];
  /** The array's name, or the address of the descriptor of the array from which it comes. */
  origin: string | Recorded;
  /** The lower bound and the extent of each dimension, unless it is that very array. */
  dimensions?: Recorded[];
}

export interface LoopDefinition {
  /** A WebAssembly module, in base 64. */
  code: string;
  needs: Need[];
  /** How deeply its loops are nested, and the most passes of any whose bounds are constant. */
  nesting: number;
  mostPasses: number;
  /** Functions of numbers that the module calls. */
  imports?: ((...args: never[]) => unknown)[];
}
