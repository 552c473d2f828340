// Calls of intrinsic procedures: those that depend on how data is held are ours, the rest have a rule.
import { isObject } from "../../analysis/kinds.js";
import { constantOf } from "../../semantics/index.js";
import type { Expr, IntrinsicCall, IntrinsicInvocation, Type } from "../../semantics/model/index.js";
import { conditional, literal, quote, UNDEFINED } from "../../tree/build/expressions.js";
import type { Action } from "../../tree/build/statements.js";
import type { Expression } from "../../tree/nodes.js";
import { fusedReduction } from "./reductions.js";
import { arrayValue } from "./array-values.js";
import type { Context } from "../emit/context.js";
import type { CallSite } from "../intrinsics/call-site.js";
import { INTRINSIC_RULES } from "../intrinsics/index.js";
import { ifPresent, knownPresent, presenceOf } from "./arguments.js";
import { convert } from "./conversions.js";
import { countOf } from "./counts.js";
import { INQUIRIES } from "./inquiries.js";
import { constantText } from "./literals.js";
import { placeOf } from "./places.js";
import { standIn } from "../emit/stand-ins.js";
import { STORAGE_FUNCTIONS } from "./storage-intrinsics.js";
import { assignCode } from "./stores.js";
import { arrayClassName, kindOf } from "./types.js";
import { valueOf } from "./values.js";

export type OwnFunction = (ctx: Context, call: IntrinsicCall, arg: (keyword: string) => Expr) => Expression;

/** Asked of a type, or worth no call when the answer is known. */
const FOLDED = /^(selected_|is_iostat_|ieee_selected|new_line$|a?char$|ia?char$)/;

const NEEDS_NO_ARGUMENT = /^(random_seed|system_clock|date_and_time|get_command)$/;

function callSite(ctx: Context, { name, args }: IntrinsicInvocation, type: Type, rank: number): CallSite {
  const expr = (keyword: string): Expr =>
    args.get(keyword) ?? ctx.refuse(`'${name}' without its argument '${keyword}'`);
  const known = new Map<string, Expression>();
  const cached = (keyword: string, use: string, make: (arg: Expr) => Expression): Expression => {
    const arg = args.get(keyword);
    if (!arg) return UNDEFINED;
    const isOptional =
      arg.kind === "variable" &&
      arg.symbol.optional &&
      (keyword !== args.keys().next().value || NEEDS_NO_ARGUMENT.test(name));
    const code =
      known.get(`${use} ${keyword}`) ?? (isOptional ? ifPresent(ctx, arg, () => make(arg), true) : make(arg));
    known.set(`${use} ${keyword}`, code);
    return code;
  };
  const value = (keyword: string): Expression => cached(keyword, "value", (arg) => valueOf(ctx, arg));
  return {
    name,
    type,
    rank,
    keywords: [...args.keys()],
    has: (keyword) => args.has(keyword),
    expr,
    value,

    count: (keyword) => countOf(ctx, expr(keyword)),
    target: (keyword) =>
      cached(keyword, "target", (arg) =>
        arg.rank !== 0 ? arrayValue(ctx, arg) : isObject(arg.type) ? valueOf(ctx, arg) : placeOf(ctx, arg).ref(),
      ),
    assign: (keyword, code) => knownPresent(ctx, expr(keyword), () => assignCode(ctx, expr(keyword), code)),
    convert: (code, from, to) => convert(ctx, code, from, to),
    runtime: (exported) => ctx.runtime(exported),
    arrayClass: (of) => ctx.runtime(arrayClassName(ctx, of)),
    refuse: (what) => ctx.refuse(what),
  };
}

/** The statements for an intrinsic subroutine. */
export function actionsByRule(ctx: Context, invocation: IntrinsicInvocation, type: Type, rank: number): Action[] {
  if (!Object.hasOwn(INTRINSIC_RULES, invocation.name)) ctx.refuse(`the intrinsic procedure '${invocation.name}'`);
  return [INTRINSIC_RULES[invocation.name](callSite(ctx, invocation, type, rank))].flat();
}

/** The value of an intrinsic function. */
export function byRule(ctx: Context, invocation: IntrinsicInvocation, type: Type, rank: number): Expression {
  return actionsByRule(ctx, invocation, type, rank)[0] as Expression;
}

const SINGULAR = /^(log|log10|atanh|gamma|log_gamma|asin|acos|acosh|sinh|cosh|sin|cos|tan)$/;

/** A real function, in a program that reads the IEEE flags. */
function watchedFunction(ctx: Context, expr: IntrinsicCall): Expression | undefined {
  const { name, args, type } = expr;
  const x = args.get("x");
  if (!ctx.plan.usage.watchesArithmetic || x?.type.category !== "real" || constantOf(x) !== undefined) return undefined;
  if (name === "sqrt" || name === "exp")
    return ctx.call(name === "sqrt" ? "ieeeSqrt" : "ieeeExp", valueOf(ctx, x), kindOf(type) === 4 ? 4 : undefined);
  if (!SINGULAR.test(name)) return undefined;
  const argument = ctx.once("x", valueOf(ctx, x));
  const result = byRule(ctx, { name, args: new Map([["x", standIn(argument, x.type)]]) }, type, 0);
  return ctx.call("ieeeResult", result, literal(/^(log|atanh)/.test(name)), argument);
}

/** gfortran gives an absent string of assumed length the length 0, and libraries rely on that to trim one. */
function absentAsEmpty(ctx: Context, expr: IntrinsicCall): Expression | undefined {
  const string = /^(trim|len_trim)$/.test(expr.name) ? expr.args.get("string") : undefined;
  if (string?.kind !== "variable" || string.rank !== 0 || !string.symbol.optional) return undefined;
  const { type } = string.symbol;
  const test = type.category === "character" && type.length === "assumed" ? presenceOf(ctx, string, true) : undefined;
  if (test === undefined) return undefined;
  const text = conditional(
    test,
    knownPresent(ctx, string, () => valueOf(ctx, string)),
    quote(""),
  );
  return byRule(ctx, { ...expr, args: new Map(expr.args).set("string", standIn(text, type)) }, expr.type, 0);
}

/** A scalar, or the array that a function which is not elemental gives. */
export function intrinsicValue(ctx: Context, expr: IntrinsicCall): Expression {
  const { name, args, type, rank } = expr;
  const own = INQUIRIES[name] ?? STORAGE_FUNCTIONS[name];
  if (own)
    return own(ctx, expr, (keyword) => args.get(keyword) ?? ctx.refuse(`'${name}' without its argument '${keyword}'`));
  const constant = FOLDED.test(name) || !Object.hasOwn(INTRINSIC_RULES, name) ? constantOf(expr) : undefined;
  if (constant !== undefined) return constantText(ctx, constant, type);
  return (
    absentAsEmpty(ctx, expr) ?? watchedFunction(ctx, expr) ?? fusedReduction(ctx, expr) ?? byRule(ctx, expr, type, rank)
  );
}
