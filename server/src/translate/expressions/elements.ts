// Turns an array expression into the scalar expression for each of its elements, so that one loop computes it
// without temporaries. What is not elemental is evaluated first, once.
import { isDesignator, isElemental, isObject } from "../../analysis/kinds.js";
import { integerOf } from "../../semantics/index.js";
import type {
  Expr,
  IntrinsicInvocation,
  Invocation,
  Subscript,
  Subscripted,
  Triplet,
} from "../../semantics/model/index.js";
import { operandsOf } from "../../semantics/walk.js";
import {
  binary,
  call,
  conditional,
  globalName,
  member,
  method,
  nonNull,
  UNDEFINED,
} from "../../tree/build/expressions.js";
import type { Expression } from "../../tree/nodes.js";
import { Affine } from "../emit/affine.js";
import { isNumber } from "../emit/code.js";
import type { Context } from "../emit/context.js";
import { knownPresent, presenceOf } from "./arguments.js";
import { affineOf, frozen, isPlainName } from "./counts.js";
import { evaluatedOnce } from "./frozen-designators.js";
import { isNull } from "./objects.js";
import { element, indexStandIn, isStandIn, resolved, standIn } from "../emit/stand-ins.js";
import { valueOf } from "./values.js";
import { constantBounds, wholeOf } from "../plan/facts.js";
import { identifier } from "../plan/names.js";
import { arrayValue } from "./array-values.js";
import { rankedPartOf, wholeArray } from "./array-views.js";

export interface Axis {
  /** May be negative where there are no elements. */
  extent: Affine;
  /** The subscript of the first element, where those of the others follow it one by one. */
  first: Affine;
}

export interface Elements {
  /** Empty for a scalar. */
  dimensions: Axis[];
  /** The element at a position, counted from 0 along each dimension. */
  at(position: readonly Affine[]): Expr;
  /** It is an optional argument, whose shape cannot be asked for. */
  mayBeAbsent?: boolean;
}

const ONE = Affine.of(1);

/** A variable, or a chain of its components: nothing in it needs evaluating. */
function isNamed(expr: Expr): boolean {
  return expr.kind === "variable" || (expr.kind === "component" && isNamed(expr.base));
}

/** The first name that an expression is written with. */
function sourceNameOf(expr: Expr): string | undefined {
  if (expr.kind === "variable") return isStandIn(expr.symbol) ? undefined : identifier(expr.symbol.name);
  if (expr.kind === "component") return identifier(expr.component.name);
  if (expr.kind === "call") return identifier(expr.procedure.name);
  if (expr.kind === "intrinsic") return identifier(expr.name);
  return expr.kind === "binary" ? undefined : operandsOf(expr).slice(0, 1).map(sourceNameOf)[0];
}

function scalarElements(ctx: Context, expr: Expr): Elements {
  let value = expr;
  const isAliased =
    expr.kind === "variable" &&
    !isObject(expr.type) &&
    !expr.symbol.optional &&
    (expr.symbol.pointer || expr.symbol.equivalenced || expr.symbol.role === "associate");
  if (
    (isAliased || !isNamed(expr)) &&
    expr.kind !== "literal" &&
    expr.kind !== "procedure" &&
    !isNull(expr) &&
    integerOf(expr) === undefined
  ) {
    const [code, name] = [valueOf(ctx, expr), sourceNameOf(expr)];
    value = standIn(isNumber(code) ? code : ctx.temporary(name ? `${name}_value` : "scalar", code), expr.type);
  }
  return { dimensions: [], at: () => value };
}

/** A whole array that can be named again and again, with the bounds of each dimension. */
function steadyArray(ctx: Context, written: Expr): { array: Expr; axis(d: number): Axis } {
  let array = resolved(ctx, written);
  const entity = wholeOf(array);
  const startsAtOne = !entity || ctx.plan.lowerBounds.areOne(entity);
  const bounds = entity && constantBounds(entity);
  let code = entity ? wholeArray(ctx, array) : arrayValue(ctx, array);
  const name = entity && !isStandIn(entity) ? entity.name : "values";
  if (!isNamed(array)) array = standIn((code = ctx.temporary(name, code)), array.type, array.rank);
  const axis = (d: number): Axis => {
    const dim = d + 1;
    const extent = Affine.of(
      bounds?.[d].extent ?? (array.rank === 1 ? member(code, "size") : method(code, "extent", dim)),
    );
    const lower = entity?.array?.form !== "deferred" ? entity?.array?.dimensions[d]?.lower : undefined;
    const first = startsAtOne ? 1 : (bounds?.[d].lower ?? (lower && integerOf(lower)) ?? method(code, "lbound", dim));
    return { extent, first: Affine.of(first) };
  };
  return { array, axis };
}

function tripletElements(ctx: Context, { lower, upper, stride }: Triplet, whole: Axis): Elements {
  const start = frozen(ctx, "first", lower ? affineOf(ctx, lower) : whole.first);
  const step = stride ? frozen(ctx, "step", Affine.of(integerOf(stride) ?? affineOf(ctx, stride).code)) : ONE;
  const end = upper ? affineOf(ctx, upper) : whole.first.plus(whole.extent).plus(-1);
  const span = !lower && !upper ? whole.extent.plus(-1) : end.minus(start);
  let extent: Affine;
  if (Math.abs(step.known ?? 0) === 1) extent = span.times(step).plus(1);
  else if (step.known && span.known !== undefined)
    extent = Affine.of(Math.max(0, Math.floor((span.known + step.known) / step.known)));
  else extent = Affine.of(call(ctx.runtime("tripCount"), start.code, end.code, step.code));
  // `lbound` gives 1 for an empty dimension, whatever its bounds are.
  if (!lower !== !upper && whole.first.known === undefined)
    extent = Affine.of(call(globalName("Math.min"), extent.code, whole.extent.code));
  return {
    dimensions: [{ extent, first: step.known === 1 ? start : ONE }],
    at: ([p]) => indexStandIn(start.plus(p.times(step))),
  };
}

function subscriptElements(ctx: Context, subscript: Subscript, whole: () => Axis): Elements {
  if (subscript.kind === "triplet") return tripletElements(ctx, subscript, whole());
  if (subscript.rank !== 0) return elementsOf(ctx, subscript);
  const index = indexStandIn(frozen(ctx, "index", affineOf(ctx, subscript)));
  return { dimensions: [], at: () => index };
}

function rootElements(ctx: Context, root: Expr): Elements {
  const { array, axis } = steadyArray(ctx, root.kind === "subscripted" ? root.base : root);
  const subscripts: Subscript[] =
    root.kind === "subscripted" ? (root as Subscripted).subscripts : new Array(root.rank).fill({ kind: "triplet" });
  const parts = subscripts.map((subscript, d) => subscriptElements(ctx, subscript, () => axis(d)));
  return {
    dimensions: parts.flatMap((part) => part.dimensions),
    at(position) {
      let next = 0;
      return element(
        array,
        parts.map((part) => part.at(part.dimensions.length === 0 ? [] : [position[next++]])),
      );
    },
  };
}

/** An argument for an optional dummy, whose elements exist only if it is present. */
function optionalElements(ctx: Context, expr: Expr, presence: Expression): Elements {
  const values = ctx.temporary(
    "optional",
    conditional(
      presence,
      knownPresent(ctx, expr, () => method(wholeArray(ctx, expr), "rebased")),
      UNDEFINED,
    ),
  );
  const elements = rootElements(ctx, standIn(nonNull(values), expr.type, expr.rank));
  const at = (position: readonly Affine[]): Expr => {
    const code = method(nonNull(values), "ref", ...position.map((p) => p.plus(1).code));
    return standIn(isObject(expr.type) ? member(code, "value") : code, expr.type, 0, {
      isRef: !isObject(expr.type),
      presence: binary(values, "!==", UNDEFINED),
      optional: true,
    });
  };
  return { dimensions: elements.dimensions, at, mayBeAbsent: true };
}

/** Elements that are computed from those of several operands. */
export function combined<T>(
  operands: readonly Elements[],
  build: (values: Expr[]) => T,
): { dimensions: Axis[]; at(position: readonly Affine[]): T } {
  const arrays = operands.filter(({ dimensions }) => dimensions.length > 0);
  const lead = arrays.find(({ mayBeAbsent }) => !mayBeAbsent) ?? arrays[0];
  return {
    dimensions: lead?.dimensions ?? [],
    at: (position) => build(operands.map((operand) => operand.at(position))),
  };
}

function argumentElements(ctx: Context, expr: Expr, isOptional: boolean): Elements {
  const presence = isOptional && expr.rank !== 0 ? presenceOf(ctx, expr) : undefined;
  return presence === undefined ? elementsOf(ctx, expr) : optionalElements(ctx, expr, presence);
}

/** A call of an elemental procedure, for each element. */
export function invocationElements<T extends Invocation>(ctx: Context, invocation: T): ReturnType<typeof combined<T>> {
  const { args, binding, procedure } = invocation;
  const given = args.flatMap((argument, index) => (argument ? { argument, index } : []));
  const operands = given.map(({ argument, index }) => {
    const dummy = procedure.dummies[index];
    return argumentElements(ctx, argument.value, dummy?.kind === "variable" && Boolean(dummy.optional));
  });
  return combined(operands, (values) => {
    const scalars = [...args];
    given.forEach(({ argument, index }, n) => (scalars[index] = { ...argument, value: values[n] }));
    const passed = binding?.binding.passIndex === undefined ? undefined : scalars[binding.binding.passIndex]?.value;
    return {
      ...invocation,
      rank: 0,
      args: scalars,
      binding: binding && { ...binding, object: passed ?? binding.object },
    };
  });
}

export function intrinsicElements<T extends IntrinsicInvocation>(
  ctx: Context,
  invocation: T,
): ReturnType<typeof combined<T>> {
  const keywords = [...invocation.args.keys()];
  const operands = [...invocation.args.values()].map((value, n) => argumentElements(ctx, value, n > 1));
  return combined(operands, (values) => ({
    ...invocation,
    rank: 0,
    args: new Map(keywords.map((keyword, n) => [keyword, values[n]])),
  }));
}

export function elementsOf(ctx: Context, written: Expr): Elements {
  const expr = resolved(ctx, written);
  if (expr.rank === 0) return scalarElements(ctx, written);
  if (expr.rank < 0) return ctx.refuse("computing with an array of assumed rank");
  if (isDesignator(expr) || "base" in expr) {
    const { root, rest } = rankedPartOf(rankedPartOf(expr).rest ? evaluatedOnce(ctx, expr) : expr);
    const elements = rootElements(ctx, root);
    return rest ? { ...elements, at: (position) => rest(elements.at(position)) } : elements;
  }
  if (!isElemental(expr)) return rootElements(ctx, expr);
  switch (expr.kind) {
    case "call":
      return invocationElements(ctx, expr);
    case "intrinsic":
      return intrinsicElements(ctx, expr);
    case "binary":
      return combined([elementsOf(ctx, expr.left), elementsOf(ctx, expr.right)], ([left, right]) => ({
        ...expr,
        rank: 0,
        left,
        right,
      }));
    default:
      return combined(
        [elementsOf(ctx, (expr as Expr & { operand: Expr }).operand)],
        ([operand]) => ({ ...expr, rank: 0, operand }) as Expr,
      );
  }
}

/** With extents that later statements cannot change. */
export function withSteadyExtents(ctx: Context, dimensions: readonly Axis[]): Axis[] {
  return dimensions.map(({ extent, first }) => ({
    first,
    extent: extent.pieces.every(isPlainName) ? extent : Affine.of(ctx.temporary("extent", extent.code)),
  }));
}
