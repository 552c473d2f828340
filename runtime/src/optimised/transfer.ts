// Puts the values that a compiled loop needs into its memory, and takes back what the loop has changed.
import { Complex32Array, Complex64Array } from "../arrays/complex-arrays.js";
import type { FortranArray } from "../arrays/fortran-array.js";
import { Integer16Array, Integer32Array, Integer8Array } from "../arrays/integer-arrays.js";
import { LogicalArray } from "../arrays/logical-array.js";
import { ObjectArray } from "../arrays/object-array.js";
import { Real32Array, Real64Array } from "../arrays/real-arrays.js";
import { arrayOfCell } from "../arrays/shared-bytes.js";
import { isTyped } from "../arrays/storage.js";
import { blockOfArray } from "../memory/released-objects.js";
import { Complex, Complex32 } from "../values/complex.js";
import { Copies, type LoopMemory } from "./copies.js";
import { DESCRIPTOR, FARTHEST_BOUND, HIGHEST_RANK } from "./definition.js";
import type { ArrayClassName, ArrayNeed, Need, ObjectNeed, ScalarNeed } from "./definition.js";

const CLASSES: Record<ArrayClassName, unknown> = {
  ...{ Real32Array, Real64Array, Complex32Array, Complex64Array },
  ...{ Integer8Array, Integer16Array, Integer32Array, LogicalArray, ObjectArray },
};

/** What a value costs to transfer, in passes of a plain loop that the compiled one has to make to earn it back. */
const COST = { value: 1, array: 3, field: 2 };

type Holder = Record<string, unknown>;

/** A property with a getter may be another name for anything else that the loop uses. */
function isPlainField(holder: object, name: string): boolean {
  const found = Object.getOwnPropertyDescriptor(holder, name);
  return found === undefined ? !(name in holder) : found.writable === true;
}

function hasFittingShape({ layout }: FortranArray, need: ArrayNeed): boolean {
  const { rank, lower, extents } = layout;
  if (rank > HIGHEST_RANK || rank < (need.leastRank ?? 1) || rank !== (need.rank ?? rank)) return false;
  if (need.extents && !(layout.startsAtOne && layout.contiguous && layout.sameShape(need as { extents: number[] })))
    return false;
  for (let d = 0; d < rank; d++) if (Math.abs(lower[d]) > FARTHEST_BOUND || extents[d] > FARTHEST_BOUND) return false;
  return true;
}

export class Transfer {
  cost = 0;
  /** The largest extent or integer among the values, which suggests how many passes a loop makes. */
  scale = 0;
  readonly copies: Copies;
  /** The arrays that were given, each after the address of its descriptor. */
  private readonly arrays: (number | FortranArray)[] = [];
  private readonly changes: { holder: Holder; name: string; need: ScalarNeed; base: number }[] = [];
  /** For each name of a field that the loop assigns, the objects whose field of that name it uses. */
  private holders: Map<string, Set<object>> | undefined;

  constructor(
    private readonly memory: LoopMemory,
    private readonly assignedFields: ReadonlySet<string>,
  ) {
    this.copies = new Copies(memory);
  }

  /** Gives false where the loop cannot run on this value. `base` is the address of the mailbox or of a record. */
  put(need: Need, value: unknown, base: number): boolean {
    this.cost += COST.value;
    if (need.absenceAt !== undefined) {
      this.memory.setInteger(base + need.absenceAt, value === undefined ? 1 : value === null ? 2 : 0);
      if (value === undefined || value === null) return this.putAbsent(need, base);
    }
    if (need.kind === "object") return typeof value === "object" && value !== null && this.putFields(need, value, base);
    if (need.kind === "array")
      return this.putArray(need, (need.isCell ? arrayOfCell(value, CLASSES[need.type]) : value) as FortranArray, base);
    return this.putScalar(need, value, base + need.at);
  }

  /** The value that the loop has left for a scalar. */
  take({ kind, at }: ScalarNeed, base: number): unknown {
    const first = this.memory.double(base + at);
    if (kind === "boolean") return first !== 0;
    if (kind !== "complex" && kind !== "complex32") return kind === "int" && (first | 0) === first ? first | 0 : first;
    return new (kind === "complex" ? Complex : Complex32)(first, this.memory.double(base + at + 8));
  }

  takeBack(): void {
    this.copies.takeBack();
    for (const { holder, name, need, base } of this.changes) holder[name] = this.take(need, base);
  }

  arrayAt(descriptor: number): FortranArray | undefined {
    return this.arrays[this.arrays.indexOf(descriptor >>> 0) + 1] as FortranArray | undefined;
  }

  /** Arithmetic makes NaN of an absent number, and any access fails in an array with no elements. */
  private putAbsent(need: Need, base: number): boolean {
    if (need.kind === "array")
      this.memory.clear(base + need.at, DESCRIPTOR.dimensions + HIGHEST_RANK * DESCRIPTOR.perDimension);
    else if (need.kind !== "object") this.memory.setDouble(base + need.at, need.kind === "boolean" ? 0 : NaN);
    return need.kind === "object" || (need.kind === "array" ? !need.extents : !need.written && need.kind !== "int");
  }

  private putScalar({ kind }: ScalarNeed, value: unknown, address: number): boolean {
    const { memory } = this;
    if (kind === "complex" || kind === "complex32") {
      if ((value as object | undefined)?.constructor !== (kind === "complex" ? Complex : Complex32)) return false;
      memory.setDouble(address, (value as Complex).re);
      memory.setDouble(address + 8, (value as Complex).im);
      return true;
    }
    if (typeof value !== (kind === "boolean" ? "boolean" : "number")) return false;
    const number = Number(value);
    memory.setDouble(address, number);
    if (kind === "int" && number > this.scale) this.scale = number;
    return kind === "int" ? Object.is(number | 0, number) : kind !== "single" || Object.is(Math.fround(number), number);
  }

  private putFields({ fields }: ObjectNeed, holder: object, base: number): boolean {
    for (const name in fields) {
      const need = fields[name];
      this.cost += COST.field;
      if (!isPlainField(holder, name) || !this.put(need, (holder as Holder)[name], base)) return false;
      if (need.kind === "object" || need.kind === "array" || !this.assignedFields.has(name)) continue;
      // The loop holds each field that it reaches by one path in a variable of its own, so two paths must not meet.
      const known = (this.holders ??= new Map()).get(name) ?? new Set();
      if (known.has(holder)) return false;
      this.holders.set(name, known.add(holder));
      if (need.written) this.changes.push({ holder: holder as Holder, name, need, base });
    }
    return true;
  }

  private putArray(need: ArrayNeed, given: FortranArray, base: number): boolean {
    if (given?.constructor !== CLASSES[need.type] || !hasFittingShape(given, need)) return false;
    if (given.absence === undefined ? blockOfArray(given)?.released : need.allocated || need.extents) return false;
    const descriptor = base + need.at;
    this.cost += COST.array;
    this.arrays.push(descriptor, given);
    const { contiguous, strides, extents } = given.layout;
    const isSpread = (strides[0] !== 1 && extents[0] > 1) || ((need.contiguous || need.element) && !contiguous);
    if (isSpread && (need.reachesEnd || need.element)) return false;
    if (need.element) return this.putObjects(need, given, descriptor);
    if (!isTyped(given.data)) return false;
    const array = isSpread ? this.copies.packed(given, need.written) : given;
    const capacity = array.capacity - array.offset;
    if (!need.extents) this.describe(descriptor, array, capacity);
    // The loop takes the storage of an array of known extents to end with its last element.
    else if (capacity < array.layout.size || (need.reachesEnd && capacity > array.layout.size)) return false;
    return this.copies.place(array, need, descriptor + DESCRIPTOR.address);
  }

  private putObjects(
    { element, recordBytes = 0, reachesEnd }: ArrayNeed,
    array: FortranArray,
    descriptor: number,
  ): boolean {
    const { offset, layout } = array;
    const count = Math.min(reachesEnd ? Infinity : layout.size, array.capacity - offset);
    const address = offset < 0 ? undefined : this.copies.reserve(count * recordBytes);
    if (address === undefined) return false;
    this.describe(descriptor, array, count);
    this.memory.setInteger(descriptor + DESCRIPTOR.address, address);
    for (let index = 0; index < count; index++)
      if (!this.put(element as ObjectNeed, array.load(offset + index), address + index * recordBytes)) return false;
    return true;
  }

  private describe(descriptor: number, { layout, absence }: FortranArray, capacity: number): void {
    const { memory } = this;
    memory.setInteger(descriptor + DESCRIPTOR.size, layout.size);
    memory.setInteger(descriptor + DESCRIPTOR.capacity, Math.max(0, Math.min(capacity, 2 ** 31 - 1)));
    memory.setInteger(descriptor + DESCRIPTOR.allocated, absence === undefined ? 1 : 0);
    for (let d = 0, at = descriptor + DESCRIPTOR.dimensions; d < layout.rank; d++, at += DESCRIPTOR.perDimension) {
      memory.setInteger(at, layout.lower[d]);
      memory.setInteger(at + 4, layout.extents[d]);
      if (layout.extents[d] > this.scale) this.scale = layout.extents[d];
      memory.setInteger(at + 8, layout.strides[d]);
    }
  }
}

/** The names of the fields that a loop assigns, in any object. */
export function assignedFieldsOf(needs: readonly Need[], names = new Set<string>()): Set<string> {
  for (const need of needs) {
    if (need.kind === "array" && need.element) assignedFieldsOf([need.element], names);
    if (need.kind !== "object") continue;
    for (const [name, field] of Object.entries(need.fields))
      if (field.kind !== "object" && field.kind !== "array" && field.written) names.add(name);
    assignedFieldsOf(Object.values(need.fields), names);
  }
  return names;
}
