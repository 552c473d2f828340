// References to intrinsic procedures, and to those of the built-in modules.
import { type DefaultKinds, PLAIN_DIALECT } from "../../source/dialect.js";
import { baseVariableOf, wholeEntityOf } from "../designators.js";
import { operandsAt, type Site } from "./arguments.js";
import { convert } from "./conversions.js";
import type { Argument, Expr, Type } from "../model/index.js";
import { isDoubtful, isUnknown, unknownExpr } from "../nodes.js";
import { describeType, INTEGER, INTEGER8, kindOf, numericType, UNKNOWN } from "../types.js";
import { cosubscriptInquiry } from "../intrinsics/cobounds.js";
import { builtInType } from "../intrinsics/modules.js";
import { admits, type Arguments, type Parameter, type Signature } from "../intrinsics/signature.js";
import { specificName, specificTypes } from "../intrinsics/specific-names.js";
import { isOfModule, signaturesOf } from "../intrinsics/table.js";

const genericName = (key: string): string => specificName(key)?.generic ?? key;

function parametersFor(name: string, { parameters }: Signature, args: Argument[]): Parameter[] {
  if (name !== "max" && name !== "min") return parameters;
  const numbers = args.map(({ keyword }, index) => Number(/^a(\d+)$/.exec(keyword ?? "")?.[1] ?? index + 1));
  const more = numbers.filter((number) => number > 2).sort((a, b) => a - b);
  return [...parameters, ...more.map((number) => ({ ...parameters[0], keyword: `a${number}`, optional: true }))];
}

/** The arguments by keyword and in the order of the parameters, or why they do not fit. */
function bind(parameters: Parameter[], args: Argument[]): Arguments | string {
  const given: (Expr | undefined)[] = [];
  for (const [position, { keyword, value }] of args.entries()) {
    const index = keyword ? parameters.findIndex((parameter) => parameter.keyword === keyword) : position;
    if (index < 0) return `has no argument named '${keyword}'`;
    if (index >= parameters.length) return "gets too many arguments";
    if (given[index]) return `gets '${keyword}' twice`;
    if (!admits(parameters[index], value)) {
      const shape = value.rank === 0 ? "a scalar" : "an array";
      return `does not take ${shape} of ${describeType(value.type)} for '${parameters[index].keyword}'`;
    }
    given[index] = value;
  }
  const bound: Arguments = new Map();
  for (const [index, { keyword, optional }] of parameters.entries()) {
    const value = given[index];
    if (value) bound.set(keyword, value);
    else if (!optional) return `needs an argument for '${keyword}'`;
  }
  return bound;
}

function match(name: string, site: Site): { signature: Signature; args: Arguments } | string {
  let fault: string | undefined;
  for (const signature of signaturesOf(name)) {
    if ((signature.type !== undefined) !== (site.form === "function")) continue;
    const args = bind(parametersFor(name, signature, site.args), site.args);
    if (typeof args !== "string") return { signature, args };
    fault ??= args;
  }
  return fault ?? `is not an intrinsic ${site.form}`;
}

export function fitsIntrinsic(key: string, site: Site): boolean {
  return typeof match(genericName(key), site) !== "string";
}

/** A BOZ argument takes the type that is converted to, or that of the integer beside it. */
function typeBozArguments(name: string, args: Arguments, result: Type): void {
  for (const [keyword, value] of args) {
    if (value.type.category !== "boz") continue;
    const beside = ["i", "j"].map((other) => args.get(other)?.type).find((type) => type?.category === "integer");
    const plain = value.kind === "literal" && Number(value.value) >= 2 ** 32 ? INTEGER8 : INTEGER;
    const converted = name === "cmplx" ? numericType("real", kindOf(result)) : result;
    args.set(keyword, convert(value, ["int", "real", "cmplx"].includes(name) ? converted : (beside ?? plain)));
  }
}

function resultType(key: string, { type }: Signature, args: Arguments, kinds: DefaultKinds): Type {
  if (key !== "complex") return specificTypes(key, kinds).result ?? type?.(args, kinds, builtInType) ?? UNKNOWN;
  const partKinds = [...args.values()].map((part) => (part.type.category === "real" ? part.type.kind : 0));
  return numericType("complex", Math.max(...partKinds) || kinds.real);
}

/** Whether a function can give its result in any kind, as one with a `kind` argument does. */
function givesAnyKind(key: string, { parameters }: Signature, { category }: Type): boolean {
  if (category !== "integer" && category !== "logical") return true;
  return specificName(key)?.result !== undefined || parameters.some(({ keyword }) => keyword === "kind");
}

/** Once its address is taken, a variable can be reached through a Cray pointer, as a target can through a pointer. */
function markAddressed(subject: Expr | undefined): void {
  const variable = subject && baseVariableOf(subject);
  if (variable && !variable.pointer && variable.role !== "parameter") variable.target = true;
}

/** What the types and ranks of the parameters do not say. */
function faultIn(name: string, args: Arguments, elemental: boolean): string | undefined {
  const values = [...args.values()];
  if (name === "allocated" || name === "move_alloc") {
    if (!values.slice(0, 2).every((value) => wholeEntityOf(value)?.allocatable)) return "needs an allocatable variable";
  }
  if (!elemental && name !== "move_alloc") return undefined;
  const ranks = new Set(
    (elemental ? values.filter(({ rank }) => rank > 0) : values.slice(0, 2)).map(({ rank }) => rank),
  );
  return ranks.size > 1 ? `gets arguments of ranks ${[...ranks].join(" and ")}` : undefined;
}

const BOUND_INQUIRIES = new Set(["shape", "lbound", "ubound"]);

export function callIntrinsic(key: string, site: Site): Expr {
  const { context, span } = site;
  const name = genericName(key);
  const found = match(name, site);
  if (typeof found === "string") return context.fail(span, `'${key}' ${found}`, operandsAt(site));
  const { signature, args } = found;
  const values = [...args.values()];
  const elemental = signature.rank === "elemental";
  // A module was compiled with no flags.
  const { kinds } = isOfModule(name) ? PLAIN_DIALECT : context.dialect;
  let type = resultType(key, signature, args, kinds);
  if (values.some((value) => value.type.category === "boz")) {
    typeBozArguments(name, args, type);
    type = resultType(key, signature, args, kinds);
  }
  const rank =
    typeof signature.rank === "function"
      ? signature.rank(args)
      : elemental
        ? Math.max(0, ...values.map((value) => value.rank))
        : 0;
  if (values.some(isUnknown)) {
    if (signature.rank && !BOUND_INQUIRIES.has(name)) type = UNKNOWN;
  } else if (Number.isNaN(rank)) {
    return context.fail(span, `The shape for '${key}' must have a constant size`, values);
  } else if (signature.type && type.category === "unknown") {
    if (values.some(isDoubtful)) return unknownExpr(span, values);
    return context.fail(
      span,
      `'${key}' ${args.has("kind") ? "needs a kind that is constant and exists" : "gets arguments of different types"}`,
      values,
    );
  }
  const ofOneImage = args.has("coarray") ? cosubscriptInquiry(name, args, type, span) : undefined;
  if (ofOneImage) return ofOneImage;
  const fault = faultIn(name, args, elemental);
  if (fault) context.error(span, `'${key}' ${fault}`, ...values);
  if (name === "loc") markAddressed(args.get("x"));
  const isComputedNarrow = kinds.integer !== INTEGER.kind && !givesAnyKind(key, signature, type);
  const call: Expr = {
    kind: "intrinsic",
    name,
    args,
    elemental,
    type: isComputedNarrow ? resultType(key, signature, args, PLAIN_DIALECT.kinds) : type,
    rank: Math.max(rank || 0, 0),
    start: span.start,
    end: span.end,
  };
  return isComputedNarrow ? convert(call, type) : call;
}
