// Reductions, which take their terms in order.
import { integerOf } from "../../semantics/index.js";
import type { Expr, IntrinsicCall, Type } from "../../semantics/model/index.js";
import { INTEGER } from "../emit/stand-ins.js";
import { kindOf } from "../expressions/types.js";
import { convert, operate, scalarOf } from "./arithmetic.js";
import { type Elementwise, elementwise, forEachPosition, freshArray } from "./array-expressions.js";
import type { Compilation } from "./compilation.js";
import {
  type ArrayView,
  type Bounds,
  type Cell,
  localCell,
  locationOf,
  type Scalar,
  unsuited,
  zeroOf,
} from "./entities.js";
import { add, apply, constant, int, type Node, select } from "../../optimise/wasm/nodes.js";

interface Fold {
  start(type: Type): Scalar;
  step(k: Compilation, total: Cell, item: Scalar, type: Type): void;
  /** The result for no elements, where it is not the start. */
  empty?(type: Type): Scalar | undefined;
}

const filled = (type: Type, value: number | bigint): Scalar =>
  zeroOf(type).map((part, i) => constant(part.type, i === 0 ? value : 0));

function accumulating(operator: "+" | "*"): Fold {
  return {
    start: (type) => filled(type, operator === "+" ? 0 : 1),
    step: (k, total, item, type) => total.set(operate(k, operator, total.get(), item, type)),
  };
}

function extreme(sign: 1 | -1): Fold {
  const limit = (type: Type): bigint => 2n ** BigInt(8 * kindOf(type) - 1);
  return {
    start: (type) => filled(type, type.category === "real" ? NaN : sign > 0 ? -limit(type) : limit(type) - 1n),
    step: (k, total, [item], type) => {
      const [[best], next] = [total.get(), k.builder.share(item)];
      const [beats] = operate(k, sign > 0 ? ">" : "<", [next], [best], type);
      total.set([select(type.category === "real" ? apply("or", beats, apply("ne", best, best)) : beats, next, best)]);
    },
    empty: (type) =>
      type.category === "real"
        ? filled(type, -sign * (type.kind === 4 ? Math.fround(3.4028235e38) : Number.MAX_VALUE))
        : undefined,
  };
}

const SUM = accumulating("+");

export const REDUCTIONS: Record<string, Fold> = {
  sum: SUM,
  dot_product: SUM,
  product: accumulating("*"),
  count: { ...SUM, step: (k, total, item, type) => SUM.step(k, total, convert(k, item, INTEGER, type), type) },
  any: { start: () => [int(0)], step: (_, total, [item]) => total.set([apply("or", total.get()[0], item)]) },
  all: { start: () => [int(1)], step: (_, total, [item]) => total.set([apply("and", total.get()[0], item)]) },
  maxval: extreme(1),
  minval: extreme(-1),
};

interface Terms extends Elementwise {
  mask?: Expr;
  term(): Scalar;
}

function termsOf(k: Compilation, { name, args, type }: IntrinsicCall): Terms {
  const [a, b, mask] =
    name === "dot_product"
      ? [args.get("vector_a"), args.get("vector_b")]
      : args.has("array")
        ? [args.get("array"), undefined, args.get("mask")]
        : [args.get("mask")];
  if (!a || (b && type.category === "logical")) return unsuited();
  const factor = (expr: Expr): Scalar => convert(k, scalarOf(k, expr), expr.type, type);
  const term = (): Scalar =>
    b
      ? operate(
          k,
          "*",
          factor(a).map((part, i) => (i === 0 ? part : apply("neg", part))),
          factor(b),
          type,
        )
      : scalarOf(k, a);
  return {
    ...elementwise(
      k,
      [a, b, mask].filter((expr) => expr !== undefined),
    ),
    mask,
    term,
  };
}

function folded(
  k: Compilation,
  { name, type }: IntrinsicCall,
  terms: Terms,
  bounds: readonly Bounds[],
  place: (position: Node[]) => Node[],
): Scalar {
  const { builder } = k;
  const { start, step, empty } = REDUCTIONS[name];
  const total = localCell(builder, type, start(type));
  const otherwise = empty?.(type);
  const seen = otherwise && localCell(builder, INTEGER, [int(0)]);
  forEachPosition(k, bounds, (position) => {
    terms.at(place(position), () => {
      builder.when(terms.mask ? scalarOf(k, terms.mask)[0] : int(1), () => {
        step(k, total, terms.term(), type);
        seen?.set([int(1)]);
      });
    });
  });
  return otherwise && seen ? [select(seen.get()[0], total.get()[0], otherwise[0])] : total.get();
}

/** The runtime's method, which scales on the way. */
export function euclideanLength(k: Compilation, { args, type }: IntrinsicCall): Scalar {
  const { builder } = k;
  const array = args.size === 1 ? [...args.values()][0] : unsuited();
  const terms = elementwise(k, [array]);
  k.temporaries++;
  const [squares, unit] = [0, 1].map((value) => localCell(builder, type, filled(type, value)));
  const [[sum], [scale]] = [squares.get(), unit.get()];
  const squared = (a: Node, b: Node): Node => ((ratio) => apply("mul", ratio, ratio))(builder.keep(apply("div", a, b)));
  const addTerm = (): void => {
    const size = builder.keep(apply("abs", scalarOf(k, array)[0]));
    const rescale = (): void => {
      squares.set([apply("add", apply("mul", squared(scale, size), sum), filled(type, 1)[0])]);
      unit.set([size]);
    };
    builder.when(apply("gt", size, scale), rescale, () => squares.set([apply("add", squared(size, scale), sum)]));
  };
  forEachPosition(k, terms.bounds, (position) => terms.at(position, addTerm));
  terms.finish();
  return [apply("mul", apply("sqrt", sum), scale)];
}

export function reduced(k: Compilation, expr: IntrinsicCall): Scalar {
  const terms = termsOf(k, expr);
  const total = folded(k, expr, terms, terms.bounds, (position) => position);
  terms.finish();
  return total;
}

/** A reduction along one dimension. */
export function reducedArray(k: Compilation, expr: IntrinsicCall): ArrayView {
  const dim = (integerOf(expr.args.get("dim") ?? unsuited()) ?? unsuited()) - 1;
  const terms = termsOf(k, expr);
  const result = freshArray(k, expr.type, terms.bounds.toSpliced(dim, 1));
  forEachPosition(k, result.dimensions, (outer) => {
    const total = folded(k, expr, terms, [terms.bounds[dim]], ([inner]) => outer.toSpliced(dim, 0, inner));
    (result.at(locationOf(result, outer)) as Cell).set(total);
  });
  terms.finish();
  return result;
}

/** `maxloc` or `minloc`: the subscripts of the first of the best, which are 1 where all are NaN. */
export function located(k: Compilation, { name, args, type }: IntrinsicCall): Node[] {
  const { builder } = k;
  const array = args.get("array");
  const mask = args.get("mask");
  if (!array || (array.rank > 1 && args.has("dim")) || args.has("back")) return unsuited();
  const terms = elementwise(k, mask ? [array, mask] : [array]);
  const best = localCell(builder, array.type, zeroOf(array.type));
  const places = terms.bounds.map(() => localCell(builder, INTEGER, [int(0)]));
  forEachPosition(k, terms.bounds, (position) => {
    terms.at(position, () => {
      const next = scalarOf(k, array).map((part) => builder.keep(part));
      const [beats] = operate(k, name === "maxloc" ? ">" : "<", next, best.get(), array.type);
      const isFirstNumber = apply("and", apply("ne", best.get()[0], best.get()[0]), apply("eq", next[0], next[0]));
      const isBest = apply("or", apply("or", beats, isFirstNumber), apply("eqz", places[0].get()[0]));
      builder.when(mask ? apply("and", scalarOf(k, mask)[0], isBest) : isBest, () => {
        best.set(next);
        places.forEach((place, d) => place.set([add(position[d], int(1))]));
      });
    });
  });
  terms.finish();
  return places.map((place) => convert(k, place.get(), INTEGER, type)[0]);
}
