import { isElemental, isObject } from "../../analysis/kinds.js";
import type { Expr, Type } from "../../semantics/model/index.js";
import { operandsOf } from "../../semantics/walk.js";
import { isScalarList } from "../expressions/array-values.js";
import { scalarOf } from "./arithmetic.js";
import { checkCovers } from "./checks.js";
import type { Compilation } from "./compilation.js";
import { arrayOf, entityOf } from "./designators.js";
import {
  type ArrayView,
  type Bounds,
  type Cell,
  type Entity,
  isText,
  locationOf,
  sizeOf,
  unsuited,
  valueCell,
} from "./entities.js";
import { matrixProduct } from "./matrix-product.js";
import { located, reducedArray, REDUCTIONS } from "./reductions.js";
import { copy, newElements } from "./structures.js";
import { copiedText } from "./text.js";
import { constructed, TRANSFORMATIONS } from "./transformations.js";
import { add, int, knownInt, type Node, subtract } from "../../optimise/wasm/nodes.js";

const LONGEST_UNROLLED = 4;

/** Visits each position, counted from 0, in column-major order or against it. */
export function forEachPosition(
  k: Compilation,
  bounds: readonly Bounds[],
  body: (position: Node[]) => void,
  backward = false,
): void {
  const { builder } = k;
  const nest = (d: number, outer: Node[]): void => {
    if (d < 0) return k.temporarily(() => body(outer));
    const { extent } = bounds[d];
    const next = (count: Node): void =>
      nest(d - 1, [backward ? subtract(add(extent, int(-1)), count) : count, ...outer]);
    const known = knownInt(extent) ?? Infinity;
    if (
      known <= LONGEST_UNROLLED &&
      (d === 0 || (bounds.length === 2 && (knownInt(bounds[0].extent) ?? Infinity) <= LONGEST_UNROLLED))
    ) {
      for (let count = 0; count < known; count++) next(int(count));
      return;
    }
    const counter = builder.local("i32");
    builder.set(counter, int(0));
    builder.countUp(counter, add(extent, int(-1)), () => next(counter));
  };
  nest(bounds.length - 1, []);
}

export interface Elementwise {
  /** Empty where all are scalars. */
  bounds: Bounds[];
  /** Compiles `body` with each array standing for its element at a position. */
  at(position: readonly Node[], body: () => void): void;
  finish(): void;
}

/** Evaluates the parts of some expressions that are scalar or not elemental. */
export function elementwise(k: Compilation, exprs: readonly Expr[], target?: ArrayView): Elementwise {
  const arrays: [Expr, ArrayView][] = [];
  const scalars: [Expr, Entity][] = [];
  const operations: Expr[] = [];
  const visit = (expr: Expr): void => {
    if (expr.kind === "variable" && k.variables.get(expr.symbol) === null) return;
    if (expr.rank === 0)
      scalars.push([
        expr,
        isObject(expr.type)
          ? entityOf(k, expr, true)
          : isText(expr.type)
            ? copiedText(k, scalarOf(k, expr))
            : valueCell(scalarOf(k, expr).map((part) => k.builder.keep(part))),
      ]);
    else if (isElemental(expr)) {
      operations.push(expr);
      operandsOf(expr).forEach(visit);
    } else arrays.push([expr, arrayOf(k, expr)]);
  };
  exprs.forEach(visit);
  const lead =
    arrays.find(([, { dimensions }]) => dimensions.every(({ extent }) => extent.kind === "const")) ?? arrays[0];
  const bounds = (k.ctx.plan.options.checks ? target?.dimensions : undefined) ?? lead?.[1].dimensions ?? [];
  for (const [expr, array] of arrays) checkCovers(k, array, bounds, expr);
  return {
    bounds,
    at(position, body) {
      for (const [expr, entity] of scalars) k.elements.set(expr, entity);
      for (const [expr, array] of arrays) k.elements.set(expr, array.at(locationOf(array, position)));
      for (const expr of operations) k.operations.add(expr);
      body();
      for (const expr of operations) k.operations.delete(expr);
    },
    finish: () => [...scalars, ...arrays].forEach(([expr]) => k.elements.delete(expr)),
  };
}

/** Assigns the current element of an array expression. */
export function assignElement(k: Compilation, target: Entity, value: Expr): void {
  if (target.kind === "cell") return target.set(scalarOf(k, value));
  copy(k, target, entityOf(k, value), value.type);
}

/** Assigns a value whose elements can be read as those of the target are written. */
export function fillArray(k: Compilation, target: ArrayView, value: Expr, backward = false): void {
  if (
    isScalarList(value) &&
    !isObject(value.type) &&
    !isText(value.type) &&
    knownInt(sizeOf(target.dimensions)) === value.items.length
  ) {
    const items = value.items.map((item) => scalarOf(k, item as Expr).map((part) => k.builder.keep(part)));
    return items.forEach((item, i) => (target.at(locationOf(target, [int(i)])) as Cell).set(item));
  }
  fillFrom(k, target, value, elementwise(k, [value], target), backward);
}

export function fillFrom(k: Compilation, target: ArrayView, value: Expr, source: Elementwise, backward = false): void {
  const isKnown = source.bounds.length > 0 && source.bounds.every(({ extent }) => extent.kind === "const");
  forEachPosition(
    k,
    isKnown ? source.bounds : target.dimensions,
    (position) => source.at(position, () => assignElement(k, target.at(locationOf(target, position)), value)),
    backward,
  );
  source.finish();
}

/** A temporary array with these extents. */
export function freshArray(k: Compilation, type: Type, bounds: readonly Bounds[]): ArrayView {
  k.temporaries++;
  const fromOne = bounds.map(({ extent }) => ({ lower: int(1), extent: k.builder.keep(extent) }));
  return newElements(k, type, fromOne);
}

/** A temporary copy of any array expression. */
export function copiedArray(k: Compilation, expr: Expr): ArrayView {
  const source = elementwise(k, [expr]);
  const array = freshArray(k, expr.type, source.bounds);
  fillFrom(k, array, expr, source);
  return array;
}

/** An array expression that is no variable. */
export function computedArray(k: Compilation, expr: Expr): ArrayView {
  if (isElemental(expr)) return copiedArray(k, expr);
  if (expr.kind === "array") return constructed(k, expr);
  if (expr.kind !== "intrinsic") return unsuited();
  if (expr.name in REDUCTIONS) return reducedArray(k, expr);
  if (expr.name === "maxloc" || expr.name === "minloc") {
    const subscripts = located(k, expr);
    const result = freshArray(k, expr.type, [{ lower: int(1), extent: int(subscripts.length) }]);
    subscripts.forEach((subscript, d) => (result.at(locationOf(result, [int(d)])) as Cell).set([subscript]));
    return result;
  }
  return (expr.name === "matmul" ? matrixProduct : (TRANSFORMATIONS[expr.name] ?? unsuited))(k, expr);
}
