// A pointer to an object, or to a part of one, holds nothing but that part. To tell that the pointer dangles, each part
// is given the block of its storage when that is released.
import type { FortranArray } from "../arrays/fortran-array.js";
import { sourceOf } from "../arrays/storage.js";
import type { DerivedType } from "../objects/derived-type.js";
import { Block, unobserved } from "./block.js";
import { position } from "./position.js";
import { scalarBlocks } from "./scalar-blocks.js";

type Part = DerivedType | FortranArray;
type Fields = Record<string, Part>;

const isArray = (part: object): part is FortranArray => "forEachIndex" in part && "layout" in part;
const embeddedByClass = new WeakMap<object, string[]>();

/** The fields whose objects and arrays lie inside the object. Each new object has its own, unlike a pointer's target. */
function embeddedIn(object: DerivedType): string[] {
  let keys = embeddedByClass.get(object.constructor);
  if (!keys) {
    const [first, second] = unobserved(() => [object.blank(), object.blank()]) as unknown as Fields[];
    keys = Object.keys(first).filter((key) => {
      const part = first[key];
      if (typeof part !== "object" || part === null || part === second[key]) return false;
      return isArray(part) ? part.role === "fixed" : "blank" in part;
    });
    embeddedByClass.set(object.constructor, keys);
  }
  return keys;
}

/** Marks the objects and arrays that lie inside an object. */
export function markParts(object: DerivedType, block: Block): void {
  for (const key of embeddedIn(object)) {
    const part = (object as unknown as Fields)[key];
    if (!isArray(part)) mark(part, block);
    else if (part.layout.size > 0) {
      scalarBlocks.set(part.data, block);
      markElements(part, block);
    }
  }
}

function mark(object: DerivedType, block: Block): void {
  scalarBlocks.set(object, block);
  markParts(object, block);
}

export function markElements(array: FortranArray, block: Block): void {
  if (array.type.category === "derived") array.forEachIndex((index) => mark(array.load(index) as DerivedType, block));
}

/** The allocation that holds an array's elements. One inside an object has it once that is released. */
export function blockOfArray(array: FortranArray): Block | undefined {
  return array.block ?? scalarBlocks.get(sourceOf(array.data));
}

/** A new object with the same contents, which takes over the allocatable components. */
function relocated(object: DerivedType): DerivedType {
  const moved = Object.assign(object.blank(), object);
  for (const key of embeddedIn(object)) {
    const part = (object as unknown as Fields)[key];
    const elements = isArray(part) && (part.data as unknown[]).slice();
    (moved as unknown as Fields)[key] = elements
      ? part.view(
          part.offset,
          part.layout,
          part.type.category === "derived" ? (elements as DerivedType[]).map(relocated) : elements,
        )
      : relocated(part as DerivedType);
  }
  return moved;
}

/**
 * A resize keeps the objects of an array, where compiled Fortran copies them. If the program aims pointers into objects
 * of this type, the array gets new ones, so that those pointers dangle. `before` are the elements that it had.
 */
export function relocateElements(array: FortranArray, before: readonly DerivedType[]): void {
  const { name, bytes, throughPointer, allocatedAt } = array.block as Block;
  const old = Object.assign(new Block(name, bytes, throughPointer), {
    allocatedAt,
    released: true,
    releasedAt: position.site,
  });
  unobserved(() => array.forEachIndex((index) => (array.data[index] = relocated(array.load(index) as DerivedType))));
  for (const object of before) mark(object, old);
}

/** What `relocateElements` needs, or undefined where no pointer can lead into the elements. */
export function elementsPointedInto(array: FortranArray): DerivedType[] | undefined {
  const isWatched = array.block && "Class" in array.type && (array.type.Class as typeof DerivedType).isPointedInto;
  return isWatched ? (array.toArray() as DerivedType[]) : undefined;
}
