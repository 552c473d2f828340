// Values of derived type that belong to a kernel: each component is a variable of its own.
import { allComponents } from "../../semantics/index.js";
import type { Expr, StructureConstructor, Type, Variable } from "../../semantics/model/index.js";
import { constantBounds, isDeferred, isObject, isPolymorphic } from "../plan/facts.js";
import { hasAssignedParts } from "../statements/assignment.js";
import { scalarOf } from "./arithmetic.js";
import { fillArray, forEachPosition } from "./array-expressions.js";
import type { Compilation } from "./compilation.js";
import { entityOf } from "./designators.js";
import {
  type ArrayView,
  type Bounds,
  denseDimensions,
  type Entity,
  localCell,
  locationOf,
  sizeOf,
  type Structure,
  unsuited,
  zeroOf,
} from "./entities.js";
import { add, int, knownInt, multiply, type Node } from "./wasm/nodes.js";

function componentsOf(k: Compilation, type: Type): Variable[] {
  if (
    type.category !== "derived" ||
    type.symbol.scope.builtIn ||
    k.ctx.plan.isFinalizable(type) ||
    hasAssignedParts(type)
  )
    return unsuited();
  const components = allComponents(type.symbol);
  return components.some((component) => isDeferred(component) || component.typeParameter) ? unsuited() : components;
}

function fixedBoundsOf(component: Variable): Bounds[] {
  const bounds = component.rank === 0 ? [] : (constantBounds(component) ?? unsuited());
  return bounds.map(({ lower, extent }) => ({ lower: int(lower), extent: int(extent) }));
}

/** Assigns a value that does not overlap the target. */
export function initialise(k: Compilation, target: Entity, value: Expr): void {
  if (target.kind === "array") fillArray(k, target, value);
  else if (target.kind === "cell") target.set(scalarOf(k, value));
  else copy(k, target, entityOf(k, value, true), value.type);
}

export function copy(k: Compilation, target: Entity, source: Entity, type: Type): void {
  if (target.kind === "cell" && source.kind === "cell") return target.set(source.get());
  if (target.kind === "array" && source.kind === "array") {
    return forEachPosition(k, target.dimensions, (position) =>
      copy(k, target.at(locationOf(target, position)), source.at(locationOf(source, position)), type),
    );
  }
  if (target.kind !== "structure" || source.kind !== "structure") return unsuited();
  for (const component of componentsOf(k, type))
    copy(k, target.field(component), source.field(component), component.type);
}

export function applyDefaults(k: Compilation, structure: Structure, type: Type): void {
  for (const component of componentsOf(k, type)) {
    if (component.initializer) initialise(k, structure.field(component), component.initializer);
    else if (isObject(component.type))
      applyDefaults(k, component.rank === 0 ? (structure.field(component) as Structure) : unsuited(), component.type);
  }
}

function blankStructure(k: Compilation, type: Type): Structure {
  const fields = new Map<Variable, Entity>();
  for (const component of componentsOf(k, isPolymorphic(type) ? unsuited() : type)) {
    fields.set(
      component,
      component.rank > 0
        ? k.newArray(component.type, fixedBoundsOf(component))
        : isObject(component.type)
          ? blankStructure(k, component.type)
          : localCell(k.builder, component.type, zeroOf(component.type)),
    );
  }
  const structure: Structure = {
    kind: "structure",
    field: (component) => (component.isParent ? structure : (fields.get(component) ?? unsuited())),
  };
  return structure;
}

export function newStructure(k: Compilation, type: Type): Structure {
  const structure = blankStructure(k, type);
  applyDefaults(k, structure, type);
  return structure;
}

/** Where the components of an array's elements lie, by their path from the element. */
export interface Components {
  /** The storage of one that has so many elements in each element. */
  plain(path: Variable[], count: number): ArrayView;
  deferred(path: Variable[], index: Node): ArrayView;
}

/** Its locations are the indices of its elements. */
export function arrayOfStructures(k: Compilation, components: Components): ArrayView {
  const structureAt = (index: Node, outer: Variable[]): Structure => ({
    kind: "structure",
    field: (component) => {
      if (component.isParent) return structureAt(index, outer);
      const path = [...outer, component];
      if (isDeferred(component)) return components.deferred(path, index);
      if (isObject(component.type)) return component.rank === 0 ? structureAt(index, path) : unsuited();
      const bounds = fixedBoundsOf(component);
      const count = knownInt(sizeOf(bounds)) as number;
      const storage = components.plain(path, count);
      const origin = add(storage.origin, multiply(index, int(count * storage.unit)));
      if (component.rank === 0) return storage.at(origin);
      const dimensions = denseDimensions(k.builder, bounds, storage.unit);
      return { ...storage, origin, end: add(origin, int(count * storage.unit)), dimensions };
    },
  });
  const at = (index: Node): Structure => structureAt(index, []);
  return { kind: "array", origin: int(0), dimensions: [], unit: 1, at, requireContiguous: () => undefined };
}

/** An array that belongs to the kernel. Its elements have no values yet. */
export function newStructures(k: Compilation, type: Type, bounds: readonly Bounds[]): ArrayView {
  const keyOf = (path: Variable[]): string => path.map(({ key }) => key).join();
  const parts = new Map<string, ArrayView>();
  const makeParts = (owner: Type, outer: Variable[]): void => {
    for (const component of componentsOf(k, isPolymorphic(owner) ? unsuited() : owner)) {
      const path = [...outer, component];
      if (isObject(component.type)) makeParts(component.type, component.rank === 0 ? path : unsuited());
      else parts.set(keyOf(path), k.newArray(component.type, [...fixedBoundsOf(component), ...bounds]));
    }
  };
  makeParts(type, []);
  const array = arrayOfStructures(k, { plain: (path) => parts.get(keyOf(path)) ?? unsuited(), deferred: unsuited });
  return { ...array, dimensions: denseDimensions(k.builder, bounds, 1), end: k.builder.keep(sizeOf(bounds)) };
}

export function withDefaults(k: Compilation, array: ArrayView, type: Type): ArrayView {
  const blank = newStructure(k, type);
  forEachPosition(k, array.dimensions, (position) => copy(k, array.at(locationOf(array, position)), blank, type));
  return array;
}

export function structureOf(k: Compilation, { type, values }: StructureConstructor): Structure {
  const structure = newStructure(k, type);
  for (const { component, value } of values) initialise(k, structure.field(component), value);
  return structure;
}
