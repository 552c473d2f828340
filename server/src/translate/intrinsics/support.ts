import type { NumericType, Type } from "../../semantics/model/index.js";
import {
  binary,
  call,
  conditional,
  type Field,
  globalName,
  isUndefined,
  literal,
  member,
  named,
  type Operand,
  record,
  UNDEFINED,
} from "../../tree/build/expressions.js";
import { type Action, blockOf, declaration, guarded, statementOf } from "../../tree/build/statements.js";
import type { Expression } from "../../tree/nodes.js";
import { rewriter } from "../../tree/rewrite.js";
import { walk } from "../../tree/walk.js";
import { integerIn } from "../emit/code.js";
import type { CallSite, IntrinsicRule } from "./call-site.js";

export type Rules = Record<string, IntrinsicRule>;

export const INTEGER: NumericType = { category: "integer", kind: 4 };
export const DOUBLE: NumericType = { category: "real", kind: 8 };

export function kindOf(type: Type): number {
  return "kind" in type ? type.kind : 0;
}

/** Held in a `bigint`. */
export function isBig(type: Type): boolean {
  return type.category === "integer" && type.kind > 4;
}

/** The same rule under several names. */
export function alike(names: string, rule: IntrinsicRule): Rules {
  return Object.fromEntries(names.split(" ").map((name) => [name, rule]));
}

/** A call of an export of the runtime, or of a global such as `Math.abs`. Absent last arguments are left out. */
export function invoke(site: CallSite, name: string, ...args: (Operand | undefined)[]): Expression {
  return call(name.includes(".") ? globalName(name) : site.runtime(name), ...args);
}

/** An object literal of the entries that have a value, or undefined if none has. */
export function options(entries: Record<string, Expression | undefined>): Expression | undefined {
  const given = Object.entries(entries).filter((entry): entry is Field => !isUndefined(entry[1]));
  return given.length > 0 ? record(given) : undefined;
}

/** The keyword of the one argument, besides `kind`, of an intrinsic that has no other. */
export function sole(call: CallSite): string {
  return call.keywords.find((keyword) => keyword !== "kind") ?? call.refuse(`${call.name} without an argument`);
}

/** Whether the argument is an optional dummy of the caller, and so may be absent when the program runs. */
export function mayBeAbsent(call: CallSite, keyword: string): boolean {
  const expr = call.expr(keyword);
  return expr.kind === "variable" && expr.symbol.optional === true;
}

/** An argument that the intrinsic can do without: code that may give undefined. */
export function optional(call: CallSite, keyword: string): Expression | undefined {
  return call.has(keyword) ? call.value(keyword) : undefined;
}

const asNumber = (value: Expression): Expression => call(named("Number"), value);

/** The same for an integer, as a `number`. */
export function optionalCount(call: CallSite, keyword: string): Expression | undefined {
  if (!call.has(keyword)) return undefined;
  if (!mayBeAbsent(call, keyword)) return call.count(keyword);
  const value = call.value(keyword);
  return isBig(call.expr(keyword).type)
    ? conditional(binary(value, "===", UNDEFINED), UNDEFINED, asNumber(value))
    : value;
}

/** The value of an integer literal, with or without a sign. */
export function literalOf(call: CallSite, keyword: string): number | undefined {
  const known = integerIn(call.value(keyword));
  return known === undefined ? undefined : Number(known);
}

export function sameKind(a: Type, b: Type): boolean {
  return a.category === b.category && kindOf(a) === kindOf(b);
}

/** A scalar argument as a value of another type. */
export function valueAs(call: CallSite, keyword: string, type: Type): Expression {
  const from = call.expr(keyword).type;
  return sameKind(from, type) ? call.value(keyword) : call.convert(call.value(keyword), from, type);
}

const CATEGORIES = ["logical", "integer", "real", "complex"];

/** The type in which arguments of several types are combined. */
export function commonType(call: CallSite, ...keywords: string[]): Type {
  const types = keywords.map((keyword) => call.expr(keyword).type);
  const widest = types.reduce((a, b) => (CATEGORIES.indexOf(b.category) > CATEGORIES.indexOf(a.category) ? b : a));
  const peers = types.filter((type) => (type.category === "integer") === (widest.category === "integer"));
  return "kind" in widest ? { ...widest, kind: Math.max(...peers.map(kindOf)) } : widest;
}

/** Code of another type as the call's result. */
export function resultFrom(call: CallSite, code: Expression, from: Type = INTEGER): Expression {
  return sameKind(from, call.type) ? code : call.convert(code, from, call.type);
}

/** A double, rounded if the call's result is single. */
export function rounded(call: CallSite, code: Expression): Expression {
  return kindOf(call.type) === 4 ? invoke(call, "f32", code) : code;
}

/** The last argument of a runtime function that assumes double precision unless it is given kind 4. */
export function singleKind(type: Type): Expression | undefined {
  return kindOf(type) === 4 ? literal(4) : undefined;
}

/** Assigns a scalar argument, if it is present. Numbers are converted from `from`. */
export function store(call: CallSite, keyword: string, code: Expression, from: Type = INTEGER): Action[] {
  if (!call.has(keyword)) return [];
  const { type } = call.expr(keyword);
  if (type.category === "character") {
    // The intrinsic sees a string of a fixed length, so it does not reallocate one.
    if (type.length === "deferred") code = invoke(call, "fit", code, member(call.value(keyword), "length"));
  } else if (type.category !== "logical" && type.category !== "derived" && !sameKind(from, type)) {
    code = call.convert(code, from, type);
  }
  const statement = call.assign(keyword, code);
  return [mayBeAbsent(call, keyword) ? guarded(binary(call.value(keyword), "!==", UNDEFINED), statement) : statement];
}

/** Evaluates `code` once for statements that use its fields. No Fortran name starts with an underscore. */
export function withOutcome(code: Expression, use: (outcome: Expression) => Action[]): Action[] {
  const name = named("_outcome");
  const statements = use(name).map(statementOf);
  let uses = 0;
  for (const statement of statements) walk(statement, (node) => void (uses += Number(node === name)));
  if (uses === 0) return [code, ...statements];
  if (uses === 1)
    return rewriter({ expression: (copy, original) => (original === name ? code : copy) }).statements(statements);
  return [blockOf([declaration("const", name, code), ...statements])];
}
