// An allocatable scalar or a scalar pointer is a variable that holds null while it has no storage. These functions
// give the value to assign to that variable.
import { allocated, deallocate } from "../arrays/allocation.js";
import { FortranArray } from "../arrays/fortran-array.js";
import { alreadyAllocated, cannotDeallocate } from "../errors.js";
import { evict } from "../kernels/residence.js";
import { closeBlock, isObserved, openBlock, resizeBlock } from "../memory/block.js";
import { historyOf, historyOfScalar, noteScalar, withHistory } from "../memory/history.js";
import { markParts } from "../memory/released-objects.js";
import { scalarBlocks } from "../memory/scalar-blocks.js";
import { PartRef, type Ref } from "../values/ref.js";
import { DerivedType, typeOf } from "./derived-type.js";
import { Boxed, sameTypeAs, wholeObject } from "./polymorphism.js";

function observed<T>(value: T, name: string, throughPointer: boolean, bytes?: number): T {
  if (!(value instanceof DerivedType) && !throughPointer) noteScalar(name, "allocated");
  if (isObserved() && typeof value === "object" && value !== null) {
    const size = value instanceof DerivedType ? typeOf(value).bytes : bytes;
    if (size !== undefined) scalarBlocks.set(value, openBlock(name, size, throughPointer));
  }
  return value;
}

/** @internal `allocate` of an allocatable scalar that now holds `current`. */
export function allocateScalar<T>(current: unknown, value: T, name: string): T {
  if (current !== null) {
    const error = alreadyAllocated(name);
    error.message += historyOf(scalarBlocks.get(current)) || historyOfScalar(name, "allocated");
    throw error;
  }
  return observed(value, name, false);
}

/** @internal `allocate` of a scalar pointer. `bytes` is the size of a target of intrinsic type. */
export function newTarget<T extends object>(target: T, name: string, bytes?: number): T {
  return observed(target, name, true, bytes);
}

/** @internal Gives up an allocatable scalar, if there is one, without running finalisers. */
export function discardScalar(current: unknown): null {
  if (current instanceof DerivedType) current.releaseComponents();
  const block = isObserved() ? scalarBlocks.get(current as object) : undefined;
  if (block) closeBlock(block);
  if (block && current instanceof DerivedType) markParts(current, block);
  return null;
}

/** @internal `deallocate` of an allocatable scalar or a scalar pointer. */
export function deallocateScalar(current: unknown, name: string): null {
  if (current === null)
    throw cannotDeallocate(name, `it is not allocated or associated${historyOfScalar(name, "released")}`);
  const target = wholeObject(current);
  const block = isObserved() ? scalarBlocks.get(target as object) : undefined;
  if (block?.released) throw withHistory(cannotDeallocate(name, "its target is already released"), block);
  if (target instanceof DerivedType) target.finalize();
  noteScalar(name, "released", block?.allocatedAt);
  return discardScalar(target);
}

/** @internal Assignment to an allocatable scalar of derived type, which takes the dynamic type of the value. */
export function reassignScalar<T extends DerivedType>(current: T | null, value: T, name: string): T;
/** @internal */
export function reassignScalar<T extends DerivedType>(current: T | null, value: T | null, name: string): T | null;
export function reassignScalar<T extends DerivedType>(current: T | null, value: T | null, name: string): T | null {
  if (value === null) return discardScalar(current);
  const hasParameters = value.blank !== DerivedType.prototype.blank;
  if (current !== null && !hasParameters && sameTypeAs(current, value)) return current.copyFrom(value);
  const copy = observed(value.clone(), name, false);
  discardScalar(current);
  return copy;
}

/** @internal The same, through the defined assignments of those components that have one. */
export function reassignParts<T extends DerivedType>(current: T | null, value: T, name: string): T {
  const fits = current !== null && sameTypeAs(current, value);
  return (fits ? current : reassignScalar(current, value.blank(), name)).assignFrom(value);
}

/** @internal Finalises the value of a variable and releases its components, but keeps the variable's own storage. */
export function releaseContents(variable: FortranArray | DerivedType): void {
  if (variable instanceof FortranArray) {
    variable.finalizeElements();
    variable.releaseElements();
  } else {
    variable.finalize();
    variable.releaseComponents();
  }
}

/** Finalises and releases what a variable owns, as the end of its scope does. */
export function release(variable: FortranArray | DerivedType): void {
  if (variable instanceof FortranArray && variable.role === "allocatable") {
    if (allocated(variable)) deallocate(variable);
    return;
  }
  releaseContents(variable);
  if (variable instanceof FortranArray && variable.block?.residence) closeBlock(variable.block);
}

/** @internal The same for an allocatable scalar. */
export function releaseScalar(current: unknown): null {
  return current === null ? null : deallocateScalar(current, "");
}

/** @internal Gives an `intent(out)` dummy, or each of its elements, the default value of its type. */
export function reinitialize(variable: DerivedType | FortranArray<DerivedType>): void {
  if (variable instanceof FortranArray) return variable.forEachIndex((index) => reinitialize(variable.load(index)));
  if (!(variable instanceof Boxed)) variable.copyFrom(variable.blank());
}

/** @internal Returns a function's result, which the caller only copies and never releases. */
export function handOver<T>(result: T): T {
  if (result instanceof DerivedType) {
    const block = scalarBlocks.get(result);
    if (block) closeBlock(block);
    result.forEachOwned(handOver);
  } else if (result instanceof FortranArray) {
    evict(result);
    if (result.role === "allocatable" && result.block && isObserved()) closeBlock(result.block);
    if (result.type.category === "derived" && allocated(result)) result.toArray().forEach(handOver);
  } else if (result instanceof ObservedScalar) {
    discardScalar(result);
  }
  return result;
}

class ObservedScalar<T> implements Ref<T | null> {
  private held: T | null = null;

  constructor(
    private readonly name: string,
    private readonly unitBytes: number,
  ) {}

  get value(): T | null {
    return this.held;
  }

  set value(value: T | null) {
    const block = this.held === null ? undefined : scalarBlocks.get(this);
    const bytes = this.unitBytes * (typeof value === "string" ? value.length : 1);
    if (value === null) discardScalar(this);
    else if (!block) observed(this, this.name, false, bytes);
    else if (block.bytes !== bytes) resizeBlock(block, bytes, 0);
    this.held = value;
  }
}

/**
 * An allocatable scalar of intrinsic type whose storage the profiler sees. For a string, the bytes of a character.
 * @internal
 */
export function observedScalar<T>(name: string, unitBytes: number): Ref<T | null> {
  return new ObservedScalar<T>(name, unitBytes);
}

/** @internal `associated(pointer, target)` for scalars and procedures. */
export function sameTarget(pointer: unknown, target: unknown): boolean {
  if (pointer === null || target === null) return false;
  if (pointer instanceof PartRef && target instanceof PartRef) {
    return pointer.key === target.key && sameTarget(pointer.holder, target.holder);
  }
  return wholeObject(pointer) === wholeObject(target);
}
