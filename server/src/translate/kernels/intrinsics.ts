// Intrinsic functions with a scalar result. Those with no instructions of their own call the runtime's.
import { integerOf } from "../../semantics/index.js";
import type { Expr, IntrinsicCall, Type } from "../../semantics/model/index.js";
import { INTEGER } from "../emit/stand-ins.js";
import { kindOf } from "../expressions/types.js";
import { choose, convert, countOf, narrowed, negated, scalarOf } from "./arithmetic.js";
import { checkAllocated, divisor } from "./checks.js";
import type { Compilation } from "./compilation.js";
import { arrayOf, heldOf, variableEntity } from "./designators.js";
import { type Dimension, isText, representationOf, type Scalar, sizeOf, unsuited, upperOf } from "./entities.js";
import { imported } from "./imports.js";
import { isSet } from "./memory/targets.js";
import { isAssociated } from "./pointers.js";
import { euclideanLength, located, reduced, REDUCTIONS } from "./reductions.js";
import { textIntrinsic } from "./text.js";
import { apply, cast, constant, int, knownInt, type Node, select } from "../../optimise/wasm/nodes.js";

interface Call {
  k: Compilation;
  type: Type;
  args: Map<string, Expr>;
  /** An argument in the result's type, ready to be used several times. */
  as(keyword: string): Node;
  expr(keyword: string): Expr;
}

const isInteger = ({ type }: Call): boolean => type.category === "integer";
const sole = ({ args }: Call): Expr => [...args].find(([keyword]) => keyword !== "kind")?.[1] ?? unsuited();
const like = (node: Node, value: number): Node => constant(node.type, value);
const isNegative = (node: Node): Node => apply("lt_s", node, like(node, 0));
const magnitude = (node: Node, type: Type): Node => select(isNegative(node), negated([node], type)[0], node);

function conversion(call: Call): Scalar {
  return convert(call.k, scalarOf(call.k, sole(call)), sole(call).type, call.type);
}

function rounding(round: (x: Node, k: Compilation) => Node): (call: Call) => Scalar {
  return ({ k, expr, type }) =>
    convert(k, [round(k.builder.share(scalarOf(k, expr("a"))[0]), k)], expr("a").type, type);
}

/** Halves go away from zero. */
function nearest(x: Node, k: Compilation): Node {
  const whole = k.builder.keep(apply("trunc", x));
  return select(
    apply("ge", apply("abs", apply("sub", x, whole)), like(x, 0.5)),
    apply("add", whole, apply("copysign", like(x, 1), x)),
    whole,
  );
}

function extremum(which: "max" | "min"): (call: Call) => Scalar {
  return (call) => {
    // `max1` and `amax0` convert their result, and not their arguments.
    if ([...call.args.values()].some(({ type }) => type.category !== call.type.category)) unsuited();
    return [
      [...call.args.keys()].map(call.as).reduce((best, next) => {
        if (!isInteger(call)) return apply(which, best, next);
        const kept = call.k.builder.share(best);
        return select(apply(which === "max" ? "gt_s" : "lt_s", next, kept), next, kept);
      }),
    ];
  };
}

function bitwise(operation: string): (call: Call) => Scalar {
  return ({ as }) => [apply(operation, as("i"), as("j"))];
}

/** To the left for a positive count. */
function shift(direction: 1 | -1): (call: Call) => Scalar | undefined {
  return ({ k, as, expr, type }) => {
    if (kindOf(type) < 4) return undefined;
    const [value, bits] = [as("i"), 8 * kindOf(type)];
    const known = integerOf(expr("shift"));
    if (known !== undefined)
      return [
        Math.abs(known) >= bits
          ? like(value, 0)
          : apply(known * direction > 0 ? "shl" : "shr_u", value, like(value, Math.abs(known))),
      ];
    const count = k.builder.share(convert(k, [countOf(k, expr("shift"))], INTEGER, type)[0]);
    const size = k.builder.keep(magnitude(count, type));
    const [ahead, back] = (direction > 0 ? ["shl", "shr_u"] : ["shr_u", "shl"]).map((operation) =>
      apply(operation, value, size),
    );
    return [select(apply("lt_u", size, like(size, bits)), select(isNegative(count), back, ahead), like(value, 0))];
  };
}

function withBit(use: (value: Node, bit: Node) => Node): (call: Call) => Scalar {
  return ({ k, expr }) => {
    const { type } = expr("i");
    const [value] = scalarOf(k, expr("i"));
    return [
      narrowed(
        use(
          value,
          apply(
            "shl",
            like(value, 1),
            convert(k, [countOf(k, expr("pos"))], INTEGER, { ...INTEGER, kind: Math.max(4, kindOf(type)) })[0],
          ),
        ),
        type,
      ),
    ];
  };
}

function countingBits(operation: string): (call: Call) => Scalar | undefined {
  return ({ k, expr }) => {
    if (kindOf(expr("i").type) < 4) return undefined;
    const count = apply(operation, scalarOf(k, expr("i"))[0]);
    return [count.type === "i32" ? count : cast("i32.wrap_i64", count)];
  };
}

function along(ask: (dimension: Dimension) => Node, whole?: (dimensions: Dimension[]) => Node): (call: Call) => Scalar {
  return ({ k, args, expr, type }) => {
    const array = arrayOf(k, expr("array"));
    const { dimensions } = array;
    checkAllocated(k, array, expr("array"));
    const dim = args.has("dim") ? (knownInt(countOf(k, expr("dim"))) ?? unsuited()) : undefined;
    return convert(
      k,
      [dim === undefined ? (whole ?? unsuited)(dimensions) : ask(dimensions[dim - 1] ?? unsuited())],
      INTEGER,
      type,
    );
  };
}

const orIfEmpty = ({ extent }: Dimension, bound: Node, empty: number): Node =>
  knownInt(bound) === empty ? bound : select(extent, bound, int(empty));

/** Undefined leaves it to the runtime. */
const INLINE: Partial<Record<string, (call: Call) => Scalar | undefined>> = {
  int: conversion,
  real: conversion,
  logical: conversion,
  cmplx: (call) => {
    if (!call.args.has("y")) return conversion(call);
    return ["x", "y"].map(
      (keyword) =>
        convert(call.k, scalarOf(call.k, call.expr(keyword)), call.expr(keyword).type, {
          category: "real",
          kind: kindOf(call.type),
        })[0],
    );
  },
  aimag: (call) => [scalarOf(call.k, sole(call))[1]],
  conjg: (call) => scalarOf(call.k, sole(call)).map((part, i) => (i === 0 ? part : apply("neg", part))),
  abs: (call) =>
    call.expr("a").type.category === "complex"
      ? undefined
      : [isInteger(call) ? magnitude(call.as("a"), call.type) : apply("abs", call.as("a"))],
  sqrt: (call) => (call.type.category === "real" ? [apply("sqrt", call.as("x"))] : undefined),
  aint: rounding((x) => apply("trunc", x)),
  floor: rounding((x) => apply("floor", x)),
  ceiling: rounding((x) => apply("ceil", x)),
  anint: rounding(nearest),
  nint: rounding(nearest),
  max: extremum("max"),
  min: extremum("min"),
  mod: (call) => (isInteger(call) ? [apply("rem_s", call.as("a"), divisor(call.k, call.as("p")))] : undefined),
  modulo: (call) => {
    if (!isInteger(call)) return undefined;
    const p = divisor(call.k, call.as("p"));
    const rest = call.k.builder.keep(apply("rem_s", call.as("a"), p));
    return [
      select(
        apply("and", apply("ne", rest, like(rest, 0)), isNegative(apply("xor", rest, p))),
        apply("add", rest, p),
        rest,
      ),
    ];
  },
  sign: (call) => {
    const [a, b] = [call.as("a"), call.as("b")];
    if (!isInteger(call)) return [apply("copysign", a, b)];
    return [select(isNegative(apply("xor", a, b)), negated([a], call.type)[0], a)];
  },
  iand: bitwise("and"),
  ior: bitwise("or"),
  ieor: bitwise("xor"),
  not: ({ as }) => [apply("xor", as("i"), like(as("i"), -1))],
  ishft: shift(1),
  shiftl: shift(1),
  shiftr: shift(-1),
  shifta: ({ as, expr, type }) =>
    (integerOf(expr("shift")) ?? Infinity) < 8 * kindOf(type) ? [apply("shr_s", as("i"), as("shift"))] : undefined,
  btest: withBit((value, bit) => apply("ne", apply("and", value, bit), like(value, 0))),
  ibset: withBit((value, bit) => apply("or", value, bit)),
  ibclr: withBit((value, bit) => apply("and", value, apply("xor", bit, like(bit, -1)))),
  popcnt: countingBits("popcnt"),
  poppar: (call) => countingBits("popcnt")(call)?.map((count) => apply("and", count, int(1))),
  leadz: countingBits("clz"),
  trailz: countingBits("ctz"),
  ishftc: ({ as, args, type }) =>
    args.has("size") || kindOf(type) < 4 ? undefined : [apply("rotl", as("i"), as("shift"))],
  ibits: ({ as, type }) => {
    if (kindOf(type) < 4) return undefined;
    const [value, length] = [apply("shr_s", as("i"), as("pos")), as("len")];
    const mask = apply("sub", apply("shl", like(value, 1), length), like(value, 1));
    return [apply("and", value, select(apply("lt_s", length, like(value, 8 * kindOf(type))), mask, like(value, -1)))];
  },
  dim: (call) => {
    const difference = call.k.builder.keep(narrowed(apply("sub", call.as("x"), call.as("y")), call.type));
    if (!isInteger(call)) return [apply("max", difference, like(difference, 0))];
    return [select(isNegative(difference), like(difference, 0), difference)];
  },
  transfer: ({ k, args, expr, type }) => {
    const { type: from, rank } = expr("source");
    const isWord = (own: Type): boolean => /^(integer|real)$/.test(own.category) && [4, 8].includes(kindOf(own));
    if (rank > 0 || args.size > 2 || !isWord(from) || !isWord(type) || kindOf(from) !== kindOf(type)) return undefined;
    const [value] = scalarOf(k, expr("source"));
    const to = representationOf(type).type;
    return [to === value.type ? value : cast(`${to}.reinterpret_${value.type}`, value)];
  },
  merge: ({ k, expr, type }) =>
    choose(
      k,
      scalarOf(k, expr("mask"))[0],
      type,
      () => scalarOf(k, expr("tsource")),
      () => scalarOf(k, expr("fsource")),
    ),
  size: along(({ extent }) => extent, sizeOf),
  lbound: along((dimension) => orIfEmpty(dimension, dimension.lower, 1)),
  ubound: along((dimension) => orIfEmpty(dimension, upperOf(dimension), 0)),
  allocated: (call) => {
    const held = heldOf(call.k, sole(call));
    return [held.kind === "slot" ? isSet(held.read()) : (held.kind === "array" && held.allocated) || unsuited()];
  },
  associated: ({ k, args, expr }) => [isAssociated(k, expr("pointer"), args.get("target"))],
  present: ({ k, expr }) => {
    const dummy = expr("a");
    if (dummy.kind !== "variable") return unsuited();
    // The kernel is not called without an optional argument that it names.
    return [int(k.variables.get(dummy.symbol) !== null && variableEntity(k, dummy.symbol) ? 1 : 0)];
  },
};

export function intrinsicOf(k: Compilation, expr: IntrinsicCall): Scalar {
  const { name, args, type } = expr;
  const takesTexts = [...args.values()].some((own) => own.rank > 0 && isText(own.type));
  if (takesTexts && !expr.elemental && !/^(size|[lu]bound|allocated)$/.test(name)) unsuited();
  if (name in REDUCTIONS) return reduced(k, expr);
  if (name === "norm2") return euclideanLength(k, expr);
  if (name === "maxloc" || name === "minloc") return located(k, expr);
  const ofText = textIntrinsic(k, expr);
  if (ofText) return ofText;
  if (isText(type)) unsuited();
  const arg = (keyword: string): Expr => args.get(keyword) ?? unsuited();
  const as = (keyword: string): Node =>
    k.builder.share(convert(k, scalarOf(k, arg(keyword)), arg(keyword).type, type)[0]);
  const value = INLINE[name]?.({ k, type, args, as, expr: arg });
  return value ?? (expr.elemental ? imported(k, expr, type) : unsuited());
}
