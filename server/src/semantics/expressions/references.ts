// What `base(...)` and `base%name` turn out to be.
import type * as ast from "../../syntax/ast/index.js";
import { integerOf } from "../constants/evaluate.js";
import { constantLengthOf } from "../constants/shapes.js";
import type { Context } from "../context.js";
import { wholeEntityOf } from "../designators.js";
import { callIntrinsic } from "./intrinsic-calls.js";
import type { CharacterType, Expr, Subscript } from "../model/index.js";
import { isUnknown, literal, unknownExpr, variableRef } from "../nodes.js";
import {
  allComponents,
  characterType,
  describeType,
  findComponent,
  isIncompleteType,
  kindOf,
  numericType,
} from "../types.js";
import { asArgument, checkArguments, type Site } from "./arguments.js";
import { callMember, callNamed, isCallable } from "./calls.js";
import { checkExpression, checkInteger, parenthesised } from "./expressions.js";
import { checkParameterisedStructure } from "./structure-constructors.js";

function siteOf(node: ast.Apply, context: Context): Site {
  return { span: node, form: "function", args: checkArguments(node.args, context), context };
}

/** The expressions in a list that may be subscripts or arguments. */
function operandsIn({ args }: ast.Apply, context: Context): Expr[] {
  return args
    .flatMap(({ value }) =>
      value.kind === "range"
        ? [value.lower, value.upper, value.stride]
        : value.kind === "star" || value.kind === "label"
          ? []
          : [value],
    )
    .flatMap((part) => (part ? checkExpression(part, context) : []));
}

function checkSubscript({ value, keyword }: ast.Argument, context: Context): Subscript {
  if (keyword || value.kind === "star" || value.kind === "label") return context.fail(value, "This is not a subscript");
  if (value.kind !== "range") {
    const index = checkInteger(value, context);
    return index.rank > 1 ? context.fail(value, "A subscript must be a scalar or a vector", [index]) : index;
  }
  const { lower, upper, stride, start, end } = value;
  return {
    kind: "triplet",
    lower: lower && checkInteger(lower, context),
    upper: upper && checkInteger(upper, context),
    stride: stride && checkInteger(stride, context),
    start,
    end,
  };
}

function substring(base: Expr, type: CharacterType, range: ast.Range, node: ast.Apply, context: Context): Expr {
  const [lower, upper] = [
    range.lower && checkInteger(range.lower, context),
    range.upper && checkInteger(range.upper, context),
  ];
  const length =
    ((upper ? integerOf(upper) : constantLengthOf(type)) ?? NaN) - ((lower ? integerOf(lower) : 1) ?? NaN) + 1;
  const result = characterType(Number.isNaN(length) ? "assumed" : length, type.kind);
  return { kind: "substring", base, lower, upper, type: result, rank: base.rank, start: node.start, end: node.end };
}

function soleRange({ args }: ast.Apply): ast.Range | undefined {
  const value = args.length === 1 ? args[0].value : undefined;
  return value?.kind === "range" && !value.stride ? value : undefined;
}

/** Subscripts or a substring range after a designator. */
function select(base: Expr, node: ast.Apply, context: Context): Expr {
  const entity = wholeEntityOf(base);
  if (entity && entity.rank !== 0) {
    const subscripts = node.args.map((argument) => checkSubscript(argument, context));
    if (subscripts.length !== entity.rank) {
      context.error(node, `'${entity.name}' has rank ${entity.rank}, but ${subscripts.length} subscripts`);
    }
    let rank = 0;
    for (const subscript of subscripts) if (subscript.kind === "triplet" || subscript.rank > 0) rank++;
    if (base.kind === "component") rank ||= base.base.rank;
    return { kind: "subscripted", base, subscripts, type: base.type, rank, start: node.start, end: node.end };
  }
  const range = soleRange(node);
  if (range && base.type.category === "character") return substring(base, base.type, range, node, context);
  const operands = [base, ...operandsIn(node, context)];
  if (isUnknown(base)) return unknownExpr(node, operands);
  return context.fail(node, `${entity ? `'${entity.name}'` : "This"} is not an array`, operands);
}

function applyName(name: ast.Name, node: ast.Apply, context: Context): Expr {
  if (name.key[0] === "%") {
    const [operand] = operandsIn(node, context);
    if (!operand) return context.fail(node, `${name.name} needs an argument`);
    if (name.key === "%loc")
      return callIntrinsic("loc", { span: node, form: "function", args: [asArgument(operand)], context });
    return name.key === "%val" ? parenthesised(operand, node) : operand;
  }
  const symbol = context.lookup(name.key);
  const hasRange = node.args.some(({ value }) => value.kind === "range");
  if (symbol?.kind === "variable" && (symbol.rank !== 0 || hasRange || symbol.role === "associate")) {
    return select(variableRef(symbol, name), node, context);
  }
  if (hasRange && (!symbol || symbol.kind === "unknown")) return select(checkExpression(name, context), node, context);
  return callNamed(name, siteOf(node, context));
}

export function checkApply(node: ast.Apply, context: Context): Expr {
  const { base } = node;
  if (base.kind === "name") return applyName(base, node, context);
  if (base.kind === "member") {
    const object = checkExpression(base.base, context);
    if (isCallable(object, base.name)) return callMember(object, base, siteOf(node, context));
    return select(selectMember(object, base, context), node, context);
  }
  if (base.kind === "apply" && base.base.kind === "name") {
    const named = context.lookup(base.base.key);
    const type = named?.kind === "generic" ? named.type : named;
    if (type?.kind === "type" && allComponents(type).some(({ typeParameter }) => typeParameter)) {
      return checkParameterisedStructure(type, base, siteOf(node, context));
    }
  }
  return select(checkExpression(base, context), node, context);
}

export function selectMember(base: Expr, node: ast.Member, context: Context): Expr {
  const { name, start, end } = node;
  const { type } = base;
  if (type.category === "derived") {
    const component = findComponent(type.symbol, name.key);
    if (component?.constant !== undefined) return literal(component.constant, component.type, node);
    if (component)
      return {
        kind: "component",
        base,
        component,
        type: component.type,
        rank: component.rank || base.rank,
        start,
        end,
      };
    if (isIncompleteType(type.symbol)) return unknownExpr(node, [base]);
  } else if (type.category === "complex" && (name.key === "re" || name.key === "im")) {
    return {
      kind: "complex-part",
      base,
      part: name.key,
      type: numericType("real", type.kind),
      rank: base.rank,
      start,
      end,
    };
  } else if ((name.key === "kind" && kindOf(type) !== 0) || (name.key === "len" && type.category === "character")) {
    return callIntrinsic(name.key, { span: node, form: "function", args: [asArgument(base)], context });
  }
  if (!isUnknown(base)) context.error(name, `${describeType(type)} has no component '${name.name}'`);
  return unknownExpr(node, [base]);
}

export function checkMember(node: ast.Member, context: Context): Expr {
  return selectMember(checkExpression(node.base, context), node, context);
}
