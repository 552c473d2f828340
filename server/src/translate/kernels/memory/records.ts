// Values of any type in a kernel's memory. The components of a derived type lie side by side, those of its parent first.
import { isObject } from "../../../analysis/kinds.js";
import { allComponents } from "../../../semantics/index.js";
import type { DerivedTypeSymbol, Type, Variable } from "../../../semantics/model/index.js";
import { hasAssignedParts } from "../../expressions/stores.js";
import { constantBounds, constantLength, derived, isDeferred } from "../../plan/facts.js";
import type { Compilation } from "../compilation.js";
import {
  type ArrayView,
  type Bounds,
  type Cell,
  denseDimensions,
  type Held,
  isText,
  representationOf,
  storageAt,
  storageOf,
  type Structure,
  unsuited,
} from "../entities.js";
import { textCell } from "../text.js";
import { add, int, type Node } from "../../../optimise/wasm/nodes.js";
import { slotAt, wordsOfSlot } from "./slots.js";

interface Footprint {
  bytes: number;
  alignment: number;
}

export interface RecordLayout extends Footprint {
  offsets: Map<Variable, number>;
}

const LARGEST_RECORD = 2 ** 28;

const roundedUp = (bytes: number, alignment: number): number => Math.ceil(bytes / alignment) * alignment;

/** Inherited ones too. */
export function componentsOf(k: Compilation, type: Type): Variable[] {
  if (type.category !== "derived" || type.symbol.scope.builtIn) return unsuited();
  const components = allComponents(type.symbol);
  const isPlain = !k.ctx.plan.isFinalizable(derived(type.symbol)) && !hasAssignedParts(type);
  return isPlain && !components.some(({ typeParameter }) => typeParameter) ? components : unsuited();
}

export function fixedBoundsOf(component: Variable): Bounds[] {
  const bounds = component.rank === 0 ? [] : (constantBounds(component) ?? unsuited());
  return bounds.map(({ lower, extent }) => ({ lower: int(lower), extent: int(extent) }));
}

function footprintOf(k: Compilation, type: Type): Footprint {
  if (type.category === "derived") return layoutOf(k, type.symbol);
  if (isText(type)) return { bytes: constantLength(type) || unsuited(), alignment: 1 };
  const { partBytes, parts } = representationOf(type);
  return { bytes: partBytes * parts, alignment: partBytes };
}

function footprintOfComponent(k: Compilation, component: Variable): Footprint {
  if (isDeferred(component) && component.type.category !== "procedure")
    return { bytes: 4 * wordsOfSlot(k, component), alignment: 4 };
  const { bytes, alignment } = footprintOf(k, component.type);
  const bounds = component.rank === 0 ? [] : (constantBounds(component) ?? unsuited());
  return { bytes: bounds.reduce((all, { extent }) => all * extent, bytes), alignment };
}

function layoutOf(k: Compilation, symbol: DerivedTypeSymbol): RecordLayout {
  const known = k.layouts.get(symbol);
  if (known) return known;
  const layout = { bytes: 0, alignment: 1, offsets: new Map<Variable, number>() };
  for (const component of componentsOf(k, derived(symbol))) {
    const { bytes, alignment } = footprintOfComponent(k, component);
    layout.offsets.set(component, roundedUp(layout.bytes, alignment));
    layout.bytes = roundedUp(layout.bytes, alignment) + bytes;
    layout.alignment = Math.max(layout.alignment, alignment);
  }
  layout.bytes = layout.bytes > LARGEST_RECORD ? unsuited() : roundedUp(layout.bytes || 1, layout.alignment);
  k.layouts.set(symbol, layout);
  return layout;
}

export function unitOf(k: Compilation, type: Type): number {
  return footprintOf(k, type).bytes;
}

function fieldAt(k: Compilation, component: Variable, record: Node): Held {
  const offset = layoutOf(k, component.owner ?? unsuited()).offsets.get(component) ?? unsuited();
  const address = add(record, int(offset));
  if (isDeferred(component) && component.type.category !== "procedure") return slotAt(k, component, address);
  if (component.rank === 0) return valueAt(k, component.type, address);
  const array = elementsAt(k, component.type, address);
  const end = add(address, int(footprintOfComponent(k, component).bytes));
  return { ...array, end, dimensions: denseDimensions(k.builder, fixedBoundsOf(component), array.unit) };
}

export function recordAt(k: Compilation, address: Node): Structure {
  const record: Structure = {
    kind: "structure",
    field: (component) => (component.isParent ? record : fieldAt(k, component, address)),
    locate: () => address,
  };
  return record;
}

/** An array, without its shape. */
export function elementsAt(k: Compilation, type: Type, origin: Node): ArrayView {
  if (!isObject(type) && !isText(type)) return storageAt(k.builder, type, origin);
  const unit = unitOf(k, type);
  return storageOf(origin, unit, (address) =>
    isText(type) ? textCell(k, [address, int(unit)]) : recordAt(k, address),
  );
}

export function valueAt(k: Compilation, type: Type, address: Node): Cell | Structure {
  return elementsAt(k, type, address).at(address);
}
