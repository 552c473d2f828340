// The arrays of the TypeScript around a kernel, which it knows by the descriptors that the runtime writes.
import { descriptorWords, type KernelArray } from "../../../../runtime/src/kernels/placement.js";
import type { KernelPart } from "../../../../runtime/src/kernels/staging.js";
import { isObject } from "../../analysis/kinds.js";
import type { Expr, Type, Variable } from "../../semantics/model/index.js";
import { displayName } from "../emit/stand-ins.js";
import { constantBounds, constantLength, isDeferred, wholeOf } from "../plan/facts.js";
import { fieldName } from "../plan/names.js";
import type { Plan } from "../plan/plan.js";
import type { Compilation } from "./compilation.js";
import {
  type ArrayView,
  type Cell,
  denseDimensions,
  isText,
  representationOf,
  sizeOf,
  storageAt,
  storageOf,
  type Structure,
  unsuited,
} from "./entities.js";
import { fixedBoundsOf } from "./memory/records.js";
import { outsideAllocation } from "./outside-allocation.js";
import { textCell } from "./text.js";
import { add, int, knownInt, load, type Local, multiply, type Node } from "../../optimise/wasm/nodes.js";

export function isThroughPointer(expr: Expr): boolean {
  return Boolean(wholeOf(expr)?.pointer) || ("base" in expr && isThroughPointer(expr.base));
}

/** No pointer can be aimed at it, so its storage may be moved. */
function isPrivate(expr: Expr): boolean {
  const entity = wholeOf(expr);
  return !entity?.pointer && !entity?.target && (!("base" in expr) || isPrivate(expr.base));
}

/** Fortran 66 spelled `a(*)` as `a(1)`. */
export function isOpenEnded(plan: Plan, variable: Variable): boolean {
  if (variable.role !== "dummy") return plan.hasNominalBound(variable);
  const upper = variable.array?.dimensions.at(-1)?.upper;
  return upper?.kind === "literal" && upper.value === 1n && !plan.usage.isUsedWhole(variable);
}

/** The runtime copies the strings side by side. */
function texts(k: Compilation, need: KernelArray, type: Type, origin: Node): ArrayView {
  const unit = (need.length = constantLength(type) || unsuited());
  const at = (address: Node): Cell => textCell(k, [address, int(unit)], () => (need.written = true));
  return storageOf(origin, unit, at, () => (need.written = true));
}

/** An allocatable array whose descriptor can change. `refresh` reads it. */
function described(k: Compilation, entity: Variable, descriptor: Node, onWrite: () => void): [ArrayView, () => void] {
  const { builder } = k;
  const fields: [Local, Node][] = [];
  const word = (n: number, factor = 1): Local => {
    const value = { ...load("i32.load", add(descriptor, int(4 * n))), ofDescriptor: true };
    fields.push([{ ...builder.local("i32"), kept: true }, multiply(value, int(factor))]);
    return fields[fields.length - 1][0];
  };
  const view = storageAt(builder, entity.type, word(0), onWrite);
  const startsAtOne = k.ctx.plan.lowerBounds.areOne(entity);
  const dimensions = Array.from({ length: entity.rank }, (_, d) => ({
    lower: startsAtOne ? int(1) : word(2 + 3 * d),
    extent: word(3 + 3 * d),
    stride: d === 0 ? int(view.unit) : word(4 + 3 * d, view.unit),
  }));
  const array = { ...view, dimensions, descriptor, allocated: word(1), end: word(2 + 3 * entity.rank) };
  return [array, () => fields.forEach(([local, value]) => builder.set(local, value))];
}

/** Where the components of an array's elements lie, by their path from the element. */
interface Components {
  /** The storage of one that has so many elements in each element. */
  plain(path: Variable[], count: number): ArrayView;
  deferred(path: Variable[], index: Node): ArrayView;
}

/** Its locations are the indices of its elements. */
function arrayOfStructures(k: Compilation, components: Components): ArrayView {
  const structureAt = (index: Node, outer: Variable[]): Structure => ({
    kind: "structure",
    field: (component) => {
      if (component.isParent) return structureAt(index, outer);
      const path = [...outer, component];
      if (isDeferred(component)) return components.deferred(path, index);
      if (isObject(component.type)) return component.rank === 0 ? structureAt(index, path) : unsuited();
      const bounds = fixedBoundsOf(component.type.category === "procedure" ? unsuited() : component);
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

/** Each component that is used becomes an array of its own; an allocatable one, an array of descriptors. */
function objects(k: Compilation, need: KernelArray, designator: Expr): ArrayView {
  const { builder, inputs } = k;
  const parts = new Map<string, { part: KernelPart; origin: Node }>();
  const partOf = (
    path: Variable[],
    traits: Pick<KernelPart, "storage" | "count" | "holdsArrays">,
  ): [Node, () => void] => {
    const names = path.map(fieldName);
    let known = parts.get(names.join());
    if (!known) {
      const part = { slot: inputs.takeSlots(1), path: names, ...traits };
      need.parts?.push(part);
      parts.set(names.join(), (known = { part, origin: inputs.steady(load("i32.load", int(part.slot))) }));
    }
    const { part, origin } = known;
    return [origin, () => (part.written = need.written = true)];
  };
  need.parts = [];
  return arrayOfStructures(k, {
    plain(path, count) {
      const { type } = path[path.length - 1];
      const { storage, parts: width } = representationOf(type);
      return storageAt(builder, type, ...partOf(path, { storage, count: count * width }));
    },
    deferred(path, index) {
      const component = path[path.length - 1];
      if (!component.allocatable || component.rank === 0 || !k.ctx.plan.hasResidents) unsuited();
      k.wish("descriptors");
      const count = descriptorWords(component.rank);
      const [table, onWrite] = partOf(path, { storage: "i32", count, holdsArrays: true });
      const [array, refresh] = described(
        k,
        component,
        builder.keep(add(table, multiply(index, int(4 * count)))),
        onWrite,
      );
      refresh();
      return isPrivate(designator) ? { ...array, allocation: outsideAllocation(k, need, array, refresh) } : array;
    },
  });
}

export function outsideArray(k: Compilation, designator: Expr, entity: Variable, need: KernelArray): ArrayView {
  const { builder, inputs, ctx } = k;
  const { rank, type } = designator;
  const onWrite = (): void => void (need.written = true);
  const mayChange =
    entity.allocatable && !isObject(type) && !isText(type) && ctx.plan.hasResidents && isPrivate(designator);
  const isOfElement = designator.kind === "component" && designator.base.kind === "subscripted";
  const wish = isOfElement ? "descriptors" : `changing ${displayName(designator)}`;
  if (mayChange && k.wishes.has(wish)) {
    const [array, refresh] = described(k, entity, int(need.slot), onWrite);
    need.changing = true;
    inputs.inPrologue(refresh);
    return { ...array, allocation: outsideAllocation(k, need, array, refresh) };
  }
  const word = (n: number): Node => load("i32.load", int(need.slot + 4 * n));
  const view = isObject(type)
    ? objects(k, need, designator)
    : isText(type)
      ? texts(k, need, type, inputs.steady(word(0)))
      : storageAt(builder, type, inputs.steady(word(0)), onWrite);
  const fixed = isOpenEnded(ctx.plan, entity) ? undefined : constantBounds(entity);
  const startsAtOne = ctx.plan.lowerBounds.areOne(entity);
  const bounds = Array.from({ length: rank }, (_, d) => ({
    lower: startsAtOne ? int(1) : fixed ? int(fixed[d].lower) : inputs.steady(word(2 + 3 * d)),
    extent: fixed ? int(fixed[d].extent) : inputs.steady(word(3 + 3 * d)),
  }));
  if (fixed) need.contiguous = true;
  const dimensions = fixed
    ? denseDimensions(builder, bounds, view.unit)
    : bounds.map((own, d) => ({
        ...own,
        stride: d === 0 ? int(view.unit) : inputs.steady(multiply(word(4 + 3 * d), int(view.unit))),
      }));
  return {
    ...view,
    dimensions,
    requireContiguous: () => void (need.contiguous = true),
    end: inputs.steady(word(2 + 3 * rank)),
    mayOverrun: entity.role === "dummy" && !isDeferred(entity) && entity.array?.form !== "assumed-shape",
    allocated: isDeferred(entity) ? inputs.steady(word(1)) : undefined,
    wishToChange: mayChange ? () => k.wish(wish) : undefined,
  };
}
