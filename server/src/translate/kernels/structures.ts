// Values of derived type that belong to a kernel: each component is a variable of its own.
import { allComponents } from "../../semantics/index.js";
import type { Expr, StructureConstructor, Type, Variable } from "../../semantics/model/index.js";
import { constantBounds, isDeferred, isObject, isPolymorphic } from "../plan/facts.js";
import { hasAssignedParts } from "../statements/assignment.js";
import { scalarOf } from "./arithmetic.js";
import { fillArray, forEachPosition } from "./array-expressions.js";
import type { Compilation } from "./compilation.js";
import { entityOf } from "./designators.js";
import { type Entity, localCell, locationOf, type Structure, unsuited, zeroOf } from "./entities.js";
import { int } from "./wasm/nodes.js";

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
    const bounds =
      component.rank === 0
        ? undefined
        : (constantBounds(component) ?? unsuited()).map(({ lower, extent }) => ({
            lower: int(lower),
            extent: int(extent),
          }));
    fields.set(
      component,
      bounds
        ? k.newArray(component.type, bounds)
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

export function structureOf(k: Compilation, { type, values }: StructureConstructor): Structure {
  const structure = newStructure(k, type);
  for (const { component, value } of values) initialise(k, structure.field(component), value);
  return structure;
}
