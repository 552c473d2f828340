import { FortranArray } from "../arrays/fortran-array.js";
import { sourceOf } from "../arrays/storage.js";
import type { Block } from "../memory/block.js";
import { blockOfArray } from "../memory/released-objects.js";
import { scalarBlocks } from "../memory/scalar-blocks.js";
import { Boxed, wholeObject } from "../objects/polymorphism.js";
import { PartRef } from "../values/ref.js";

/** For an element of a derived type: the array that it lies in. A pointer to it keeps the whole array in reach. */
const pools = new WeakMap<object, { block: Block; elements: object }>();

/** Records the elements of an array that was allocated through a pointer. */
export function notePool(block: Block, elements: object): void {
  if (!Array.isArray(elements) || typeof elements[0] !== "object") return;
  const pool = { block, elements };
  for (const element of elements as object[]) pools.set(element, pool);
}

function isObject(value: unknown): value is object {
  return typeof value === "object" && value !== null;
}

/** The allocation that holds the target of a scalar pointer. An object in an array has it once that is released. */
export function blockOfTarget(target: unknown): Block | undefined {
  const own = scalarBlocks.get(target);
  if (own || !(target instanceof PartRef))
    return own ?? (target instanceof Boxed ? blockOfTarget(target.target) : undefined);
  return "array" in target && target.array instanceof FortranArray
    ? blockOfArray(target.array)
    : blockOfTarget(target.holder);
}

/** What an object refers to. Accessors are not run: they lead to storage that is reached in another way. */
function referents(value: object): unknown[] {
  if (Array.isArray(value)) return value;
  if (value instanceof Map || value instanceof Set) return [...value.values()];
  const fields = Object.keys(value).map((key): unknown => Object.getOwnPropertyDescriptor(value, key)?.value);
  return [...fields, wholeObject(value), pools.get(value)?.elements];
}

/** The allocated blocks that can be reached from these values. Nothing is reached through released storage. */
export function reachableBlocks(roots: unknown[]): Set<Block> {
  const blocks = new Set<Block>();
  const seen = new Set<object>();
  const pending = [...roots];
  while (pending.length > 0) {
    const next = pending.pop();
    if (!isObject(next)) continue;
    const value = sourceOf(next);
    if (ArrayBuffer.isView(value) || seen.has(value)) continue;
    seen.add(value);
    const block = value instanceof FortranArray ? value.block : (scalarBlocks.get(value) ?? pools.get(value)?.block);
    if (block?.released) continue;
    if (block) blocks.add(block);
    if (value instanceof FortranArray) pending.push(value.data);
    else for (const referent of referents(value)) if (isObject(referent)) pending.push(referent);
  }
  return blocks;
}
