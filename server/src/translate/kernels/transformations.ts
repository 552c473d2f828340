// Array constructors, and the intrinsic functions that rearrange arrays.
import { isObject } from "../../analysis/kinds.js";
import { constantOf, integerOf } from "../../semantics/index.js";
import type { ArrayConstructor, Expr, IntrinsicCall, ListItem } from "../../semantics/model/index.js";
import { someExpression } from "../../semantics/walk.js";
import { isScalarList } from "../expressions/array-values.js";
import { isArrayConstant } from "../expressions/literals.js";
import { countOf, scalarOf } from "./arithmetic.js";
import {
  assignElement,
  copiedArray,
  elementwise,
  fillArray,
  forEachPosition,
  freshArray,
} from "./array-expressions.js";
import type { Compilation } from "./compilation.js";
import { operandOf, passesOf } from "./designators.js";
import {
  type ArrayView,
  type Bounds,
  type Cell,
  denseDimensions,
  isText,
  localCell,
  locationOf,
  sizeOf,
  unsuited,
  zeroOf,
} from "./entities.js";
import { copy } from "./structures.js";
import { add, apply, atLeastZero, int, multiply, type Node, select, subtract } from "../../optimise/wasm/nodes.js";

const fromOne = (extent: Node): Bounds => ({ lower: int(1), extent });

/** So many elements along one dimension, after skipping some. */
function part(array: ArrayView, dim: number, skipped: Node, extent: Node): ArrayView {
  const { origin, dimensions } = array;
  return {
    ...array,
    origin: add(origin, multiply(skipped, dimensions[dim].stride)),
    dimensions: dimensions.with(dim, { ...dimensions[dim], extent }),
  };
}

function dimOf({ args }: IntrinsicCall): number {
  const dim = args.get("dim");
  return dim ? (integerOf(dim) ?? unsuited()) - 1 : 0;
}

function scalarArgument({ args }: IntrinsicCall, keyword: string): Expr {
  const expr = args.get(keyword);
  return expr?.rank === 0 ? expr : unsuited();
}

function cshift(k: Compilation, expr: IntrinsicCall): ArrayView {
  const { builder } = k;
  const [source, dim] = [operandOf(k, expr.args.get("array") ?? unsuited()), dimOf(expr)];
  const { extent } = source.dimensions[dim];
  const rest = builder.keep(apply("rem_s", countOf(k, scalarArgument(expr, "shift")), select(extent, extent, int(1))));
  const shift = builder.keep(select(apply("lt_s", rest, int(0)), add(rest, extent), rest));
  const kept = builder.keep(subtract(extent, shift));
  const result = freshArray(k, expr.type, source.dimensions);
  copy(k, part(result, dim, int(0), kept), part(source, dim, shift, kept), expr.type);
  copy(k, part(result, dim, kept, shift), part(source, dim, int(0), shift), expr.type);
  return result;
}

function eoshift(k: Compilation, expr: IntrinsicCall): ArrayView {
  const { builder } = k;
  const [source, dim] = [operandOf(k, expr.args.get("array") ?? unsuited()), dimOf(expr)];
  const { extent } = source.dimensions[dim];
  const boundary = (expr.args.has("boundary") ? scalarOf(k, scalarArgument(expr, "boundary")) : zeroOf(expr.type)).map(
    (own) => builder.keep(own),
  );
  const shift = builder.keep(countOf(k, scalarArgument(expr, "shift")));
  const [ahead, behind] = [shift, subtract(int(0), shift)].map((count) =>
    builder.keep(atLeastZero(builder.keep(count))),
  );
  const kept = builder.keep(atLeastZero(builder.keep(subtract(extent, add(ahead, behind)))));
  const result = freshArray(k, expr.type, source.dimensions);
  const edge = part(result, dim, builder.keep(select(ahead, kept, int(0))), builder.keep(subtract(extent, kept)));
  forEachPosition(k, edge.dimensions, (position) => (edge.at(locationOf(edge, position)) as Cell).set(boundary));
  copy(k, part(result, dim, behind, kept), part(source, dim, ahead, kept), expr.type);
  return result;
}

/** A view that repeats a copy of the source. */
function spread(k: Compilation, expr: IntrinsicCall): ArrayView {
  const source = expr.args.get("source");
  const array = source?.rank ? copiedArray(k, source) : unsuited();
  const extent = k.builder.keep(atLeastZero(k.builder.keep(countOf(k, scalarArgument(expr, "ncopies")))));
  return {
    ...array,
    dimensions: array.dimensions.toSpliced(dimOf(expr), 0, { ...fromOne(extent), stride: int(0) }),
    requireContiguous: unsuited,
  };
}

function extentsIn(k: Compilation, shape: Expr): Node[] {
  const known = constantOf(shape);
  if (known !== undefined && isArrayConstant(known)) return known.elements.map((extent) => int(Number(extent)));
  if (isScalarList(shape)) return shape.items.map((extent) => k.builder.keep(countOf(k, extent as Expr)));
  const model = shape.kind === "intrinsic" && shape.name === "shape" ? shape.args.get("source") : undefined;
  return operandOf(k, model ?? unsuited()).dimensions.map(({ extent }) => extent);
}

function reshape(k: Compilation, { args }: IntrinsicCall): ArrayView {
  const array = args.size === 2 ? copiedArray(k, args.get("source") ?? unsuited()) : unsuited();
  const bounds = extentsIn(k, args.get("shape") ?? unsuited()).map(fromOne);
  return { ...array, dimensions: denseDimensions(k.builder, bounds, array.unit), mayOverrun: true };
}

function transpose(k: Compilation, { args, type }: IntrinsicCall): ArrayView {
  const matrix = operandOf(k, args.get("matrix") ?? unsuited());
  const result = freshArray(k, type, matrix.dimensions.toReversed());
  copy(k, result, { ...matrix, dimensions: matrix.dimensions.toReversed() }, type);
  return result;
}

function pack(k: Compilation, { args, type }: IntrinsicCall): ArrayView {
  const { builder } = k;
  const [array, mask] = ["array", "mask"].map((keyword) => (args.size === 2 && args.get(keyword)) || unsuited());
  const parts = elementwise(k, [array, mask]);
  const result = freshArray(k, type, [fromOne(builder.keep(sizeOf(parts.bounds)))]);
  const count = builder.local("i32");
  builder.set(count, int(0));
  const keep = (): void => {
    assignElement(k, result.at(locationOf(result, [count])), array);
    builder.set(count, add(count, int(1)));
  };
  forEachPosition(k, parts.bounds, (position) => parts.at(position, () => builder.when(scalarOf(k, mask)[0], keep)));
  parts.finish();
  return part(result, 0, int(0), count);
}

export const TRANSFORMATIONS: Partial<Record<string, (k: Compilation, expr: IntrinsicCall) => ArrayView>> = {
  cshift,
  eoshift,
  pack,
  spread,
  reshape,
  transpose,
};

/** One item of a constructor: how many elements it has, and how to store them. */
interface Piece {
  extent: Node;
  store(into: ArrayView): void;
}

function flattened(k: Compilation, item: Expr): ArrayView {
  const array = copiedArray(k, item);
  return { ...array, dimensions: [{ ...fromOne(k.builder.keep(sizeOf(array.dimensions))), stride: int(array.unit) }] };
}

function pieceOf(k: Compilation, item: ListItem): Piece {
  const { builder } = k;
  if (item.kind !== "implied-do") {
    if (item.rank === 0) return { extent: int(1), store: (into) => assignElement(k, into.at(into.origin), item) };
    const array = item.rank === 1 ? operandOf(k, item) : flattened(k, item);
    return { extent: array.dimensions[0].extent, store: (into) => copy(k, into, array, item.type) };
  }
  const { variable, items } = item;
  if (variable.type.category !== "integer" || variable.type.kind > 4) unsuited();
  const [first, last, step] = [item.first, item.last, item.step].map((limit) =>
    limit ? builder.keep(countOf(k, limit)) : int(1),
  );
  const passes = builder.keep(atLeastZero(builder.keep(passesOf(first, last, step))));
  // Each pass must give as many elements as every other.
  const namesIndex = (limit?: Expr): boolean =>
    limit !== undefined && someExpression(limit, (part) => part.kind === "variable" && part.symbol === variable);
  const isSteady = (own: ListItem): boolean =>
    own.kind === "implied-do"
      ? ![own.first, own.last, own.step].some(namesIndex) && own.items.every(isSteady)
      : own.rank === 0;
  const pieces = items.every(isSteady) ? items.map((own) => pieceOf(k, own)) : unsuited();
  const width = builder.keep(totalOf(pieces));
  const store = (into: ArrayView): void =>
    forEachPosition(k, [fromOne(passes)], ([pass]) => {
      k.variables.set(variable, localCell(builder, variable.type, [add(first, multiply(pass, step))]));
      storeAll(k, pieces, part(into, 0, multiply(pass, width), width));
      k.variables.delete(variable);
    });
  return { extent: builder.keep(multiply(passes, width)), store };
}

const totalOf = (pieces: readonly Piece[]): Node => pieces.reduce((sum, { extent }) => add(sum, extent), int(0));

function storeAll(k: Compilation, pieces: readonly Piece[], array: ArrayView): void {
  let skipped = int(0);
  for (const { extent, store } of pieces) {
    store(part(array, 0, skipped, extent));
    skipped = k.builder.keep(add(skipped, extent));
  }
}

export function constructed(k: Compilation, expr: ArrayConstructor): ArrayView {
  if (isScalarList(expr) && !isObject(expr.type) && !isText(expr.type)) {
    const array = freshArray(k, expr.type, [fromOne(int(expr.items.length))]);
    fillArray(k, array, expr);
    return array;
  }
  const pieces = (expr as ArrayConstructor).items.map((item) => pieceOf(k, item));
  const array = freshArray(k, (expr as ArrayConstructor).type, [fromOne(k.builder.keep(totalOf(pieces)))]);
  storeAll(k, pieces, array);
  return array;
}
