import { isObject } from "../../analysis/kinds.js";
import { constantOf } from "../../semantics/index.js";
import type { ComponentRef, Expr, Subscript, Subscripted, Triplet, Variable } from "../../semantics/model/index.js";
import { named } from "../../tree/build/expressions.js";
import { isDenseSection, rankedPartOf } from "../expressions/array-views.js";
import { displayName, standIn } from "../emit/stand-ins.js";
import { isDeferred } from "../plan/facts.js";
import { changesIn, isUnchangedBy } from "../plan/loop-facts.js";
import { countOf, scalarOf } from "./arithmetic.js";
import { computedArray } from "./array-expressions.js";
import { checkAllocated, checkCovers, checkPosition, failIf } from "./checks.js";
import type { Compilation } from "./compilation.js";
import { inlinedCall } from "./dispatch.js";
import {
  type ArrayView,
  type Cell,
  type Dimension,
  type Entity,
  type Held,
  locationOf,
  sizeOf,
  type Slot,
  type Structure,
  unsuited,
  upperOf,
  valueCell,
} from "./entities.js";
import { arrayOfSlot, keptContents, valueIn } from "./memory/targets.js";
import { copy, newStructure, structureOf } from "./structures.js";
import { substringOf } from "./text.js";
import { gathered, gatheredCopy } from "./vector-subscripts.js";
import {
  add,
  apply,
  atLeastZero,
  int,
  knownInt,
  multiply,
  type Node,
  someNode,
  subtract,
} from "../../optimise/wasm/nodes.js";

export function variableEntity(k: Compilation, variable: Variable): Held {
  const own = k.variables.get(variable);
  return own === undefined ? k.inputs.variable(variable) : (own ?? unsuited());
}

/** How many elements lie from `first` to `last`; not above zero where there are none. */
export function passesOf(first: Node, last: Node, step: Node): Node {
  const known = knownInt(step);
  if (known === 1 || known === -1) return add(known === 1 ? subtract(last, first) : subtract(first, last), int(1));
  const span = add(subtract(last, first), step);
  return known && knownInt(span) !== undefined
    ? int(Math.trunc((knownInt(span) as number) / known))
    : apply("div_s", span, step);
}

export function rangeOf(
  k: Compilation,
  { lower, upper, stride }: Triplet,
  whole: Dimension,
): Record<"first" | "step" | "extent", Node> {
  const { builder } = k;
  const first = lower ? builder.keep(countOf(k, lower)) : whole.lower;
  const step = stride ? builder.keep(countOf(k, stride)) : int(1);
  if (!lower && !upper && !stride) return { first, step, extent: whole.extent };
  const passes = builder.keep(passesOf(first, upper ? countOf(k, upper) : upperOf(whole), step));
  return { first, step, extent: builder.keep(atLeastZero(passes)) };
}

/** With "start", the element need not exist: it only says where some storage starts. */
export function subscripted(k: Compilation, expr: Subscripted, use: "once" | "kept" | "start"): Entity {
  const { builder } = k;
  const { checks } = k.ctx.plan.options;
  const isKept = use !== "once";
  const array = entityOf(k, expr.base, isKept);
  if (array.kind !== "array" || array.dimensions.length !== expr.subscripts.length) return unsuited();
  const vector = expr.subscripts.find((s): s is Expr => s.kind !== "triplet" && s.rank !== 0);
  checkAllocated(k, array, expr);
  if (vector) return array.dimensions.length === 1 ? gathered(k, array, vector, expr) : gatheredCopy(k, array, expr);
  const corner: Node[] = [];
  const dimensions: Dimension[] = [];
  const position = expr.subscripts.map((subscript, d) => {
    const whole = array.dimensions[d];
    if (subscript.kind !== "triplet") {
      const index = countOf(k, subscript);
      return (corner[d] = subtract(
        checks && someNode(index, ({ kind }) => kind === "load") ? builder.keep(index) : index,
        whole.lower,
      ));
    }
    const { lower, stride } = subscript;
    const { first, step, extent } = rangeOf(k, subscript, whole);
    dimensions.push({
      lower: int(1),
      extent,
      stride: stride ? builder.keep(multiply(step, whole.stride)) : whole.stride,
    });
    const start = lower ? subtract(first, whole.lower) : int(0);
    corner[d] = add(start, multiply(add(extent, int(-1)), step));
    return start;
  });
  if (dimensions.length === 0 && use !== "start") checkPosition(k, array, position, expr);
  for (const end of dimensions.length > 0 ? [position, corner] : [])
    checkPosition(k, array, end, expr, apply("ne", sizeOf(dimensions), int(0)));
  const location =
    isKept || dimensions.length > 0 ? builder.keep(locationOf(array, position)) : locationOf(array, position);
  const { at, unit, end } = array;
  if (dimensions.length > 0) {
    const isColumn =
      dimensions.length === 1 && knownInt(dimensions[0].stride) === unit && array.requireContiguous !== unsuited;
    return {
      kind: "array",
      origin: location,
      dimensions,
      unit,
      at,
      end,
      requireContiguous: isColumn ? () => undefined : isDenseSection(expr) ? array.requireContiguous : unsuited,
    };
  }
  const element = at(location);
  const onward = (): ArrayView => {
    array.requireContiguous();
    return { kind: "array", origin: location, dimensions: [], unit, at, end, requireContiguous: () => undefined };
  };
  return element.kind === "cell" ? { ...element, onward } : element;
}

/** One part of each element of an array, such as `points%x`. */
function partsOf(k: Compilation, expr: Expr): ArrayView {
  const { root, rest } = rankedPartOf(expr);
  const whole = arrayOf(k, root);
  checkCovers(k, whole, whole.dimensions, root);
  const item = standIn(named("element"), root.type);
  const at = (location: Node): Cell | Structure => {
    k.elements.set(item, whole.at(location));
    return entityOf(k, (rest as (element: Expr) => Expr)(item)) as Cell | Structure;
  };
  return {
    kind: "array",
    origin: whole.origin,
    dimensions: whole.dimensions.map((own) => ({ ...own, lower: int(1) })),
    unit: whole.unit,
    at,
    requireContiguous: unsuited,
  };
}

/** `rows(i)%values`, where nothing in the kernel changes `i`: TypeScript finds the array. */
function isOfSteadyElement(k: Compilation, expr: ComponentRef, { base, subscripts }: Subscripted): boolean {
  if (k.activations.length > 1 || k.isWholeProgram || k.wishes.has("descriptors")) return false;
  const { plan } = k.ctx;
  const changes = changesIn(plan, { statements: [k.root] });
  const isOutside = (part: Expr): boolean =>
    part.kind === "component"
      ? isOutside(part.base) && (part === base || !isDeferred(part.component))
      : part.kind === "variable" &&
        !k.variables.has(part.symbol) &&
        !part.symbol.optional &&
        (part === base || !isDeferred(part.symbol));
  const isSteady = (s: Subscript): boolean =>
    s.kind === "literal" || (s.kind === "variable" && s.rank === 0 && isOutside(s) && isUnchangedBy(plan, s, changes));
  return expr.rank > 0 && isOutside(base) && subscripts.every(isSteady);
}

function complexPart(whole: Entity, index: number): Cell {
  if (whole.kind !== "cell") return unsuited();
  return { kind: "cell", get: () => [whole.get()[index]], set: ([part]) => whole.set(whole.get().with(index, part)) };
}

function computed(k: Compilation, expr: Expr): Held {
  if (expr.kind === "call") return inlinedCall(k, expr) ?? unsuited();
  if (expr.kind !== "parenthesised" || !isObject(expr.type))
    return valueCell(scalarOf(k, expr).map((part) => k.builder.keep(part)));
  const value = newStructure(k, expr.type);
  copy(k, value, entityOf(k, expr.operand, true), expr.type);
  return value;
}

/** With `isKept`, it goes on naming the same thing whatever is assigned later. */
export function heldOf(k: Compilation, expr: Expr, isKept = false): Held {
  const element = k.elements.get(expr);
  if (element) return element;
  if (k.operations.has(expr)) return computed(k, expr);
  if (expr.rank > 0 && "base" in expr && rankedPartOf(expr).rest) return partsOf(k, expr);
  switch (expr.kind) {
    case "variable":
      return expr.rank === 0 && !isObject(expr.type) && constantOf(expr) !== undefined
        ? valueCell(scalarOf(k, expr))
        : variableEntity(k, expr.symbol);
    case "component": {
      if (isDeferred(expr.component) && expr.base.kind === "subscripted" && isOfSteadyElement(k, expr, expr.base))
        return k.inputs.ofElement(expr, expr.base.base, expr.base.subscripts as Expr[]);
      const base = entityOf(k, expr.base, isKept);
      return base.kind === "structure" ? base.field(expr.component) : unsuited();
    }
    case "subscripted":
      return subscripted(k, expr, isKept ? "kept" : "once");
    case "substring":
      return substringOf(k, expr);
    case "complex-part":
      return complexPart(entityOf(k, expr.base, isKept), expr.part === "re" ? 0 : 1);
    case "structure":
      return structureOf(k, expr);
    default:
      return expr.rank === 0 || (expr.kind === "call" && !expr.procedure.elemental)
        ? computed(k, expr)
        : computedArray(k, expr);
  }
}

/** For an allocatable or a pointer, its target. */
export function reached(k: Compilation, held: Held, expr: Expr): Entity {
  if (held.kind !== "slot") return held;
  const { rank, pointer } = held.variable;
  if (rank > 0 && !pointer) return arrayOfSlot(k, held);
  const contents = keptContents(k, held.read());
  if (rank > 0) return { ...(valueIn(k, held, contents) as ArrayView), slot: held };
  failIf(
    k,
    apply("eqz", contents.address),
    pointer ? "unassociated" : "unallocated",
    displayName(expr),
    contents.history,
  );
  return valueIn(k, held, contents);
}

export function entityOf(k: Compilation, expr: Expr, isKept = false): Entity {
  return reached(k, heldOf(k, expr, isKept), expr);
}

export function slotOf(k: Compilation, expr: Expr): Slot {
  const held = heldOf(k, expr, true);
  return held.kind === "slot" ? held : unsuited();
}

export function arrayOf(k: Compilation, expr: Expr): ArrayView {
  const entity = entityOf(k, expr, true);
  return entity.kind === "array" ? entity : unsuited();
}

/** An array all of whose elements are about to be read. */
export function operandOf(k: Compilation, expr: Expr): ArrayView {
  const array = arrayOf(k, expr);
  checkCovers(k, array, array.dimensions, expr);
  return array;
}

export function cellOf(k: Compilation, expr: Expr): Cell {
  const entity = entityOf(k, expr);
  return entity.kind === "cell" ? entity : unsuited();
}
