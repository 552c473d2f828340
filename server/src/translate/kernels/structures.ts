// Values of derived type that belong to a kernel: how they start, are copied and end. Until something needs the address
// of one, each of its components is a variable of its own.
import { isObject } from "../../analysis/kinds.js";
import type { Expr, StructureConstructor, Type, Variable } from "../../semantics/model/index.js";
import { isNull } from "../expressions/objects.js";
import { hasDefaults, isDeferred, isPolymorphic, ownsStorage, somePart, wholeOf } from "../plan/facts.js";
import { scalarOf } from "./arithmetic.js";
import { fillArray, forEachPosition } from "./array-expressions.js";
import { assignAllocatable } from "./assignments.js";
import type { Compilation } from "./compilation.js";
import { entityOf, heldOf } from "./designators.js";
import {
  allocationOf,
  type ArrayView,
  type Bounds,
  denseDimensions,
  type Entity,
  type Held,
  isText,
  localCell,
  locationOf,
  sizeOf,
  type Slot,
  type Structure,
  unsuited,
  zeroOf,
} from "./entities.js";
import { byDynamicType, tagOf } from "./memory/dynamic-types.js";
import { clear } from "./memory/heap.js";
import { componentsOf, elementsAt, fixedBoundsOf, unitOf } from "./memory/records.js";
import { newSlot } from "./memory/slots.js";
import { allocateScalar, arrayOfSlot, assignDeferredText, keptContents, release, valueIn } from "./memory/targets.js";
import { aim } from "./pointers.js";
import { procedureValueOf } from "./procedure-values.js";
import { newText } from "./text.js";
import { add, apply, int, multiply, type Node } from "../../optimise/wasm/nodes.js";

const isSlotted = (component: Variable): boolean => isDeferred(component) && component.type.category !== "procedure";

function entityIn(held: Held): Entity {
  return held.kind === "slot" ? unsuited() : held;
}

/** Visits each component of a structure, or of each element of an array of them. */
function forEachComponent(
  k: Compilation,
  value: Entity,
  type: Type,
  visit: (structure: Structure, component: Variable) => void,
): void {
  if (value.kind === "array")
    return forEachPosition(k, value.dimensions, (position) =>
      forEachComponent(k, value.at(locationOf(value, position)), type, visit),
    );
  if (value.kind !== "structure" || type.category !== "derived" || k.expanding.has(type.symbol)) return unsuited();
  k.expanding.add(type.symbol);
  for (const component of componentsOf(k, type)) visit(value, component);
  k.expanding.delete(type.symbol);
}

/** Assigns a value that does not overlap the target. */
export function initialise(k: Compilation, target: Held, variable: Variable, value: Expr): void {
  if (target.kind === "slot" && variable.pointer) return aim(k, target, value);
  if (target.kind === "cell" && variable.type.category === "procedure") return target.set([procedureValueOf(k, value)]);
  if (isNull(value)) return;
  if (target.kind === "slot") {
    if (wholeOf(value)?.allocatable && value.rank === variable.rank && variable.role === "component")
      return copyAllocatable(k, target, heldOf(k, value, true), value.type);
    return assignAllocatable(k, target, value);
  }
  if (target.kind === "array") fillArray(k, target, value);
  else if (target.kind === "cell") target.set(scalarOf(k, value));
  else copy(k, target, entityOf(k, value, true), variable.type);
}

/** Gives an allocatable scalar a value of the type that is declared for that value. */
export function assignScalarSlot(k: Compilation, target: Slot, value: Entity, declared: Type): void {
  const { builder } = k;
  const { type } = target.variable;
  const { address, detail } = target.read();
  if (detail && value.kind === "cell") return assignDeferredText(k, target, value.get());
  const tag = detail && builder.keep(tagOf(k, declared, value));
  const fits = tag ? apply("and", apply("ne", address, int(0)), apply("eq", detail, tag)) : address;
  builder.when(apply("eqz", fits), () => {
    release(k, target);
    allocateScalar(k, target, tag ? declared : type, tag);
  });
  const own = valueIn(k, target, keptContents(k, target.read()));
  byDynamicType(k, tag ? declared : type, tag, (dynamic) => copy(k, own, value, dynamic));
}

/** With its bounds, and with whether it is allocated. */
function copyAllocatable(k: Compilation, target: Held, source: Held, type: Type): void {
  const { builder } = k;
  if (target.kind === "slot" && source.kind === "slot" && target.variable.rank === 0) {
    const contents = keptContents(k, source.read());
    const assign = (): void => assignScalarSlot(k, target, valueIn(k, source, contents), type);
    return builder.when(contents.address, assign, () => release(k, target));
  }
  const [to, from] = [target, source].map((held) =>
    held.kind === "slot" && held.variable.rank > 0
      ? arrayOfSlot(k, held)
      : held.kind === "array" && held.allocated
        ? held
        : unsuited(),
  );
  const allocation = allocationOf(to) ?? unsuited();
  const assign = (): void => {
    const fits = from.dimensions.reduce(
      (all: Node, { lower, extent }, d) =>
        apply(
          "and",
          apply("and", all, apply("eq", lower, to.dimensions[d].lower)),
          apply("eq", extent, to.dimensions[d].extent),
        ),
      to.allocated as Node,
    );
    builder.when(apply("eqz", fits), () => {
      allocation.release();
      allocation.allocate(from.dimensions, { isAssigned: true });
    });
    copy(k, to, from, type);
  };
  builder.when(from.allocated as Node, assign, () => allocation.release());
}

export function copy(k: Compilation, target: Entity, source: Entity, type: Type): void {
  if (target.kind === "cell" && source.kind === "cell") return target.set(source.get());
  if (target.kind === "array" && source.kind === "array") {
    return forEachPosition(k, target.dimensions, (position) =>
      copy(k, target.at(locationOf(target, position)), source.at(locationOf(source, position)), type),
    );
  }
  if (source.kind !== "structure" || target.kind !== "structure" || isPolymorphic(type)) return unsuited();
  forEachComponent(k, target, type, (_, component) => {
    const [to, from] = [target.field(component), source.field(component)];
    if (component.allocatable) copyAllocatable(k, to, from, component.type);
    else if (to.kind === "slot" && from.kind === "slot") to.write(from.read());
    else if (isSlotted(component)) unsuited();
    else copy(k, entityIn(to), entityIn(from), component.type);
  });
}

/** Frees what a structure, or each element of an array, owns. */
export function releaseParts(k: Compilation, value: Entity, type: Type): void {
  if (!ownsStorage(type)) return;
  forEachComponent(k, value, type, (structure, component) => {
    if (component.pointer || !(component.allocatable || ownsStorage(component.type))) return;
    const field = structure.field(component);
    if (field.kind === "slot") release(k, field);
    else if (!component.allocatable) releaseParts(k, field, component.type);
    else ((field.kind === "array" && allocationOf(field)) || unsuited()).release();
  });
}

const hasTexts = (type: Type): boolean =>
  somePart(type, ({ components }) => components.some((own) => isText(own.type) && !isDeferred(own)));

/** For new storage, which is zero, and for an `intent(out)` dummy. */
export function applyDefaults(k: Compilation, value: Entity, type: Type): void {
  if (!hasDefaults(type) && !hasTexts(type)) return;
  forEachComponent(k, value, type, (structure, component) => {
    const { initializer, type: own } = component;
    if (initializer) return initialise(k, structure.field(component), component, initializer);
    if (isDeferred(component)) return;
    if (isObject(own)) applyDefaults(k, entityIn(structure.field(component)), own);
    else if (isText(own))
      initialise(k, structure.field(component), component, {
        ...component.span,
        kind: "literal",
        value: "",
        type: own,
        rank: 0,
      });
  });
}

/** An array in memory that lasts until the end of the statement or the call. Its elements are zero, or hold anything. */
export function newElements(k: Compilation, type: Type, bounds: readonly Bounds[]): ArrayView {
  const { builder } = k;
  const unit = unitOf(k, isPolymorphic(type) ? unsuited() : type);
  const origin = k.room(bounds, unit);
  const bytes = multiply(sizeOf(bounds), int(unit));
  const dimensions = denseDimensions(builder, bounds, unit);
  const array = { ...elementsAt(k, type, origin), dimensions, end: add(origin, bytes) };
  if (!somePart(type, ({ components }) => components.some(isDeferred))) return array;
  builder.opaque(() => clear(k, origin, builder.keep(bytes)));
  if (ownsStorage(type)) k.atEnd(() => releaseParts(k, array, type));
  return array;
}

function structureOfLocals(k: Compilation, type: Type, wish: string): Structure {
  const fields = new Map<Variable, Held>();
  const fieldOf = (component: Variable): Held => {
    if (isSlotted(component)) return newSlot(k, component);
    if (component.rank > 0) return newElements(k, component.type, fixedBoundsOf(component));
    if (isObject(component.type)) return structureOfLocals(k, component.type, wish);
    return isText(component.type)
      ? newText(k, component)
      : localCell(k.builder, component.type, zeroOf(component.type));
  };
  for (const component of componentsOf(k, type)) fields.set(component, fieldOf(component));
  const structure: Structure = {
    kind: "structure",
    field: (component) => (component.isParent ? structure : (fields.get(component) ?? unsuited())),
    locate: () => k.wishForAddress(wish),
  };
  return structure;
}

/** With its default value. What it owns is freed at the end of the statement or the call. */
export function newStructure(k: Compilation, type: Type): Structure {
  if (type.category !== "derived" || type.polymorphic) return unsuited();
  const wish = `address of type ${type.symbol.key}`;
  let structure: Structure;
  if (k.wishes.has(wish)) {
    const { at, origin, unit } = newElements(k, type, []);
    clear(k, origin, int(unit));
    structure = at(origin) as Structure;
  } else {
    structure = structureOfLocals(k, type, wish);
    if (ownsStorage(type)) k.atEnd(() => releaseParts(k, structure, type));
  }
  applyDefaults(k, structure, type);
  return structure;
}

export function structureOf(k: Compilation, { type, values }: StructureConstructor): Structure {
  const structure = newStructure(k, type);
  for (const { component, value } of values) initialise(k, structure.field(component), component, value);
  return structure;
}
