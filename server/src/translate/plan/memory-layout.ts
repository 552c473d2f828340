// Sizes and offsets as gfortran lays data out on x86-64.
import { allComponents } from "../../semantics/index.js";
import type { DerivedTypeSymbol, Type, Variable } from "../../semantics/model/index.js";
import type { StructureItem } from "../../syntax/ast/index.js";
import { constantCount, constantLength, isDeferred, isPolymorphic } from "./facts.js";

export interface Footprint {
  bytes: number;
  alignment: number;
}

type Layout = Footprint & { offsets: Map<Variable, number> };

const ADDRESS = 8;

export function alignUp(offset: number, alignment: number): number {
  return Math.ceil(offset / alignment) * alignment;
}

/** Of one element. */
export function typeFootprint(type: Type): Footprint {
  switch (type.category) {
    case "integer":
    case "logical":
    case "real":
    case "complex": {
      const part = type.kind === 10 ? 16 : type.kind;
      return { bytes: type.category === "complex" ? 2 * part : part, alignment: part };
    }
    case "character":
      return { bytes: (constantLength(type) ?? 0) * type.kind, alignment: type.kind };
    case "derived":
      return recordLayout(type.symbol);
    default:
      return { bytes: ADDRESS, alignment: ADDRESS };
  }
}

export function variableFootprint(variable: Variable): Footprint {
  const { type, rank } = variable;
  if (!isDeferred(variable)) {
    const { bytes, alignment } = typeFootprint(type);
    return { bytes: bytes * (constantCount(variable) ?? 0), alignment };
  }
  const descriptor = rank > 0 ? 40 + 24 * rank : ADDRESS;
  const hasLength = type.category === "unlimited" || (type.category === "character" && type.length === "deferred");
  return { bytes: descriptor + (isPolymorphic(type) ? ADDRESS : 0) + (hasLength ? ADDRESS : 0), alignment: ADDRESS };
}

/** Lays variables out one after another, each at its alignment. */
export function sequenceLayout(members: readonly Variable[], start = 0): Layout {
  const offsets = new Map<Variable, number>();
  let [bytes, alignment] = [start, 1];
  for (const member of members) {
    const footprint = variableFootprint(member);
    bytes = alignUp(bytes, footprint.alignment);
    offsets.set(member, bytes);
    bytes += footprint.bytes;
    alignment = Math.max(alignment, footprint.alignment);
  }
  return { bytes, alignment, offsets };
}

/** The maps of a union all start at its first byte. */
function unionLayout(maps: StructureItem<Variable>[][]): Layout {
  const layouts = maps.map(structureLayout);
  const alignment = Math.max(1, ...layouts.map((map) => map.alignment));
  const bytes = alignUp(Math.max(0, ...layouts.map((map) => map.bytes)), alignment);
  return { bytes, alignment, offsets: new Map(layouts.flatMap(({ offsets }) => [...offsets])) };
}

function structureLayout(items: StructureItem<Variable>[]): Layout {
  const offsets = new Map<Variable, number>();
  let [bytes, alignment] = [0, 1];
  for (const item of items) {
    const part = "maps" in item ? unionLayout(item.maps) : sequenceLayout([item]);
    bytes = alignUp(bytes, part.alignment);
    for (const [component, offset] of part.offsets) offsets.set(component, bytes + offset);
    bytes += part.bytes;
    alignment = Math.max(alignment, part.alignment);
  }
  return { bytes: alignUp(bytes, alignment), alignment, offsets };
}

export function recordLayout(symbol: DerivedTypeSymbol): Layout {
  if (symbol.scope.builtIn && /^c_(fun)?ptr$/.test(symbol.key))
    return { bytes: ADDRESS, alignment: ADDRESS, offsets: new Map() };
  if (symbol.unionLayout) return structureLayout(symbol.unionLayout);
  const parent = symbol.parent && recordLayout(symbol.parent);
  const own = sequenceLayout(symbol.components, parent?.bytes);
  const alignment = Math.max(own.alignment, parent?.alignment ?? 1);
  return {
    bytes: alignUp(own.bytes, alignment),
    alignment,
    offsets: new Map([...(parent?.offsets ?? []), ...own.offsets]),
  };
}

/** It has no pointers or allocatables, so that its bytes are its whole value. */
export function isPlainData(type: Type): boolean {
  if (type.category !== "derived") return type.category !== "procedure";
  return allComponents(type.symbol).every((component) => !isDeferred(component) && isPlainData(component.type));
}
