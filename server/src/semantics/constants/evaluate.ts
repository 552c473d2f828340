// The values of constant expressions.
import type {
  ArrayConstructor,
  Constant,
  Expr,
  IntrinsicCall,
  ListItem,
  ScalarConstant,
  StructureConstructor,
  Subscripted,
  Substring,
  Type,
  Variable,
} from "../model/index.js";
import { allComponents } from "../types.js";
import { SCALAR_FOLDINGS } from "./elemental.js";
import { inquire } from "./inquiries.js";
import { negate, operate } from "./operations.js";
import { constantLengthOf, constantShapeOf, declaredBounds, tripCount } from "./shapes.js";
import { ARRAY_FOLDINGS } from "./transformational.js";
import {
  allKnown,
  asComplex,
  convertScalar,
  elementsOf,
  elementwise,
  isArray,
  MOST_ELEMENTS,
  sizeOf,
  vector,
  withLength,
} from "./values.js";

/** The values of the variables of the implied loops around an expression. */
type Indices = ReadonlyMap<Variable, bigint> | undefined;

/** The value of a constant expression. Undefined for any other, and for one that is too large or too rare to work out. */
export function constantOf(expr: Expr): Constant | undefined {
  return evaluate(expr, undefined);
}

export function integerOf(expr: Expr): number | undefined {
  return expr.type.category === "integer" && expr.rank === 0 ? integerIn(expr, undefined) : undefined;
}

/** A value with the length and the shape of the entity that receives it. */
export function fitted(value: Constant | undefined, symbol: Variable): Constant | undefined {
  const length = constantLengthOf(symbol.type);
  if (value !== undefined && length !== undefined) value = withLength(value, length);
  if (value === undefined || symbol.rank === 0 || symbol.allocatable || symbol.pointer) return value;
  const shape = constantShapeOf({ kind: "variable", symbol, type: symbol.type, rank: symbol.rank, ...symbol.span });
  if (!shape || sizeOf(shape) > MOST_ELEMENTS) return undefined;
  const elements = isArray(value) ? value.elements : new Array<ScalarConstant>(sizeOf(shape)).fill(value);
  return elements.length === sizeOf(shape) ? { shape, elements } : undefined;
}

function integerIn(expr: Expr, indices: Indices): number | undefined {
  const value = evaluate(expr, indices);
  return typeof value === "bigint" ? Number(value) : undefined;
}

function mapped(
  value: Constant | undefined,
  apply: (scalar: ScalarConstant) => ScalarConstant | undefined,
): Constant | undefined {
  if (value === undefined) return undefined;
  return isArray(value) ? elementwise([value], ([scalar]) => apply(scalar)) : apply(value);
}

function converted(value: Constant | undefined, type: Type): Constant | undefined {
  return mapped(value, (scalar) => convertScalar(scalar, type));
}

function componentOf(structure: ScalarConstant, component: Variable): Constant | undefined {
  if (typeof structure !== "object" || !("components" in structure)) return undefined;
  return component.isParent ? structure : structure.components.get(component.key);
}

function evaluate(expr: Expr, indices: Indices): Constant | undefined {
  switch (expr.kind) {
    case "literal":
      return expr.value;
    case "variable":
      return expr.symbol.role === "parameter" ? expr.symbol.constant : indices?.get(expr.symbol);
    case "parenthesised":
      return evaluate(expr.operand, indices);
    case "conversion":
      return converted(evaluate(expr.operand, indices), expr.type);
    case "unary":
      return mapped(evaluate(expr.operand, indices), (x) =>
        expr.operator === "+" ? x : expr.operator === "-" ? negate(x) : !x,
      );
    case "binary": {
      const left = evaluate(expr.left, indices);
      const right = left === undefined ? undefined : evaluate(expr.right, indices);
      if (left === undefined || right === undefined) return undefined;
      return elementwise([left, right], ([a, b]) => operate(expr.operator, a, b, expr.type));
    }
    case "complex-part":
      return mapped(evaluate(expr.base, indices), (z) => asComplex(z)[expr.part]);
    case "component": {
      const base = evaluate(expr.base, indices);
      if (base === undefined) return undefined;
      if (!isArray(base)) return componentOf(base, expr.component);
      if (expr.component.rank > 0) return undefined;
      return mapped(base, (each) => componentOf(each, expr.component) as ScalarConstant | undefined);
    }
    case "subscripted":
      return section(expr, indices);
    case "substring":
      return substring(expr, indices);
    case "array":
      return arrayValue(expr, indices);
    case "structure":
      return structureValue(expr, indices);
    case "intrinsic":
      return converted(intrinsicValue(expr, indices), expr.type);
    default:
      return undefined;
  }
}

function sequence(first?: number, last?: number, step?: number): number[] | undefined {
  const length = tripCount(first, last, step);
  if (length === undefined || length > MOST_ELEMENTS) return undefined;
  return Array.from({ length }, (_, index) => Number(first) + index * Number(step));
}

function section({ base, subscripts }: Subscripted, indices: Indices): Constant | undefined {
  const array = evaluate(base, indices);
  if (!isArray(array) || array.shape.length !== subscripts.length) return undefined;
  const bounds = declaredBounds(base);
  const shape: number[] = [];
  let [offsets, stride] = [[0], 1];
  for (const [dimension, subscript] of subscripts.entries()) {
    const [lowest, extent] = [bounds[dimension]?.lower ?? 1, array.shape[dimension]];
    const or = (part: Expr | undefined, absent: number): number | undefined =>
      part ? integerIn(part, indices) : absent;
    const chosen =
      subscript.kind === "triplet"
        ? sequence(or(subscript.lower, lowest), or(subscript.upper, lowest + extent - 1), or(subscript.stride, 1))
        : elementsOf(evaluate(subscript, indices) ?? NaN).map(Number);
    if (!chosen?.every((index) => index >= lowest && index < lowest + extent)) return undefined;
    if (subscript.kind === "triplet" || subscript.rank > 0) shape.push(chosen.length);
    offsets = chosen.flatMap((index) => offsets.map((offset) => offset + (index - lowest) * stride));
    stride *= extent;
  }
  const elements = offsets.map((offset) => array.elements[offset]);
  return shape.length === 0 ? elements[0] : { shape, elements };
}

function substring({ base, lower, upper }: Substring, indices: Indices): Constant | undefined {
  return mapped(evaluate(base, indices), (value) => {
    const text = String(value);
    const [first, last] = [lower ? integerIn(lower, indices) : 1, upper ? integerIn(upper, indices) : text.length];
    if (first === undefined || last === undefined) return undefined;
    return last < first ? "" : first >= 1 && last <= text.length ? text.slice(first - 1, last) : undefined;
  });
}

/** Returns whether all items were constants. */
function collect(items: ListItem[], indices: Indices, into: ScalarConstant[], budget: { steps: number }): boolean {
  return items.every((item) => {
    if (--budget.steps < 0 || into.length > MOST_ELEMENTS) return false;
    if (item.kind !== "implied-do") {
      const value = evaluate(item, indices);
      if (value !== undefined) for (const element of elementsOf(value)) into.push(element);
      return value !== undefined;
    }
    const inner = new Map(indices);
    const step = item.step ? integerIn(item.step, indices) : 1;
    const values = sequence(integerIn(item.first, indices), integerIn(item.last, indices), step);
    return values?.every((index) => collect(item.items, inner.set(item.variable, BigInt(index)), into, budget));
  });
}

function arrayValue({ items, type, typed }: ArrayConstructor, indices: Indices): Constant | undefined {
  const elements: ScalarConstant[] = [];
  if (!collect(items, indices, elements, { steps: 2 * MOST_ELEMENTS })) return undefined;
  if (type.category !== "character") return vector(elements);
  const length = typed ? constantLengthOf(type) : String(elements[0] ?? "").length;
  return length === undefined ? undefined : withLength(vector(elements), length);
}

function structureValue({ symbol, values }: StructureConstructor, indices: Indices): Constant | undefined {
  const components = new Map<string, Constant>();
  for (const { component, value } of values) {
    const constant = fitted(evaluate(value, indices), component);
    if (constant === undefined) return undefined;
    if (!component.isParent) components.set(component.key, constant);
    else if (typeof constant === "object" && "components" in constant) {
      for (const [key, inherited] of constant.components) components.set(key, inherited);
    }
  }
  for (const component of allComponents(symbol)) {
    const initial = component.initializer && fitted(constantOf(component.initializer), component);
    const constant = components.get(component.key) ?? initial;
    if (constant === undefined) return undefined;
    components.set(component.key, constant);
  }
  return { components };
}

function intrinsicValue(call: IntrinsicCall, indices: Indices): Constant | undefined {
  const [ofScalars, ofArrays] = [SCALAR_FOLDINGS[call.name], ARRAY_FOLDINGS[call.name]];
  if (!ofScalars && !ofArrays) return inquire(call, (expr) => evaluate(expr, indices));
  const [keywords, args] = [[...call.args.keys()], [...call.args.values()]];
  const values = allKnown(args.map((argument) => evaluate(argument, indices)));
  if (!values) return undefined;
  const named = <T>(list: T[]): Record<string, T> => Object.fromEntries(keywords.map((key, k) => [key, list[k]]));
  if (ofArrays) return ofArrays(named(values), call.type);
  return elementwise(values, (scalars) => ofScalars(named(scalars), args[0]?.type, call.type));
}
