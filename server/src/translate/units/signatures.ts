// The TypeScript types of variables, parameters and procedures.
import type { Dummy, ProcedureSymbol, Variable } from "../../semantics/model/index.js";
import type { Context } from "../emit/context.js";
import { guessedDummy } from "../expressions/arguments.js";
import { arrayType, scalarType } from "../expressions/types.js";
import { Parameter, type Signature } from "../plan/conventions.js";
import { isDeferred, isModule, isObject } from "../plan/facts.js";
import { identifier } from "../plan/names.js";

type Held = Pick<Variable, "type" | "rank" | "pointer" | "allocatable">;

export function refType(ctx: Context, type: string): string {
  return `${ctx.runtimeType("Ref")}<${type}>`;
}

/** The type of what a variable holds, before any `Ref` around it. */
export function heldType(ctx: Context, variable: Held): string {
  const { type, rank, pointer } = variable;
  if (type.category === "procedure")
    return `(${procedureType(ctx, type.procedure)}) | null`.replace(/^\(([\w$]+)\)/, "$1");
  if (type.category === "unknown") return "unknown";
  if (rank !== 0) return arrayType(ctx, type);
  const scalar = scalarType(ctx, type);
  return isDeferred(variable as Variable)
    ? `${pointer && !isObject(type) ? refType(ctx, scalar) : scalar} | null`
    : scalar;
}

/** A `character(*)` function is told the length that its caller declares. */
export function takesResultLength({ model }: Signature): boolean {
  const type = model?.result?.type;
  return type?.category === "character" && type.length === "assumed" && Boolean(model?.defined);
}

export function resultType(
  ctx: Context,
  result: Variable | undefined,
  dummies: readonly (Dummy | undefined)[],
): string {
  if (result)
    return heldType(ctx, result.rank === 0 && result.allocatable ? { ...result, allocatable: false } : result);
  return dummies.some((dummy) => dummy?.kind === "alternate-return") ? "number" : "void";
}

const describing = new Set<Signature>();

function parameterType(ctx: Context, parameter: Parameter, dummy: Dummy | undefined): string {
  let type: string;
  if (dummy?.kind === "variable") type = heldType(ctx, dummy);
  else if (dummy?.kind === "procedure")
    type = dummy.pointer
      ? heldType(ctx, { type: { category: "procedure", procedure: dummy }, rank: 0 })
      : procedureType(ctx, dummy);
  else if (parameter.signature) type = signatureType(ctx, ctx.plan.conventions.resolve(parameter.signature));
  else {
    const types = new Set(
      parameter.actuals.map(({ type: own }) => heldType(ctx, { type: own, rank: guessedDummy(parameter)?.rank ?? 0 })),
    );
    if (types.size > 1) return [...types].map((own) => (parameter.byReference ? refType(ctx, own) : own)).join(" | ");
    type = [...types][0] ?? "unknown";
  }
  const isSlot = dummy?.kind !== "variable" || (dummy.rank === 0 && (isDeferred(dummy) || !isObject(dummy.type)));
  return parameter.byReference &&
    isSlot &&
    !(dummy === undefined && isObject(parameter.actuals[0]?.type ?? { category: "unknown" }))
    ? refType(ctx, type)
    : type;
}

export interface ParameterText {
  name: string;
  text: string;
}

/** One for each dummy, but none for an alternate return or for the one at `skipped`. */
export function parameterList(
  ctx: Context,
  signature: Signature,
  own: readonly Dummy[] | undefined,
  nameOf: (dummy: Variable | ProcedureSymbol) => string,
  skipped?: number,
): ParameterText[] {
  const dummies = own ?? signature.parameters.map(({ dummy }) => dummy);
  const listed = dummies.flatMap((dummy, index) =>
    dummy?.kind === "alternate-return" || index === skipped || signature.parameters[index]?.actuals[0]?.kind === "label"
      ? []
      : { dummy, index },
  );
  // Without an interface, some calls may give fewer arguments than others.
  const calls = (index: number): number => signature.parameters[index]?.actuals.length ?? 0;
  const lastRequired = listed.findLastIndex(({ dummy, index }) => (dummy ? !dummy.optional : calls(index) >= calls(0)));
  const parameters = listed.map(({ dummy, index }, position) => {
    const name = dummy ? nameOf(dummy) : `argument${index + 1}`;
    const type = parameterType(ctx, signature.parameters[index] ?? new Parameter(), dummy);
    if (position > lastRequired) return { name, text: `${name}?: ${type}` };
    return {
      name,
      text: `${name}: ${dummy?.optional ? `${type.includes("=>") ? `(${type})` : type} | undefined` : type}`,
    };
  });
  return takesResultLength(signature) ? [{ name: "_length", text: "_length: number" }, ...parameters] : parameters;
}

export function plainName({ name }: Variable | ProcedureSymbol): string {
  return identifier(name);
}

/** Without an interface, only the calls tell that it has alternate returns. */
export function signatureResult(ctx: Context, signature: Signature, model = signature.model): string {
  const hasLabels = signature.parameters.some(({ actuals }) => actuals[0]?.kind === "label");
  return hasLabels ? "number" : resultType(ctx, model?.result ?? signature.result, model?.dummies ?? []);
}

export function signatureType(ctx: Context, signature: Signature, own?: ProcedureSymbol): string {
  // An interface can name itself among its dummies.
  if (describing.has(signature)) return "(...args: never[]) => unknown";
  describing.add(signature);
  try {
    const model = own?.explicit ? own : signature.model;
    if (!model && signature.parameters.length === 0 && !signature.result) return "(...args: never[]) => unknown";
    const parameters = parameterList(ctx, signature, model?.dummies, plainName).map(({ text }) => text);
    return `(${parameters.join(", ")}) => ${signatureResult(ctx, signature, model)}`;
  } finally {
    describing.delete(signature);
  }
}

/** The name of its abstract interface where it has one, else the type spelled out. */
export function procedureType(ctx: Context, procedure: ProcedureSymbol): string {
  const { conventions, files } = ctx.plan;
  const named = procedure.origin === "abstract" ? procedure : procedure.interface;
  if (named?.origin === "abstract" && isModule(named.scope) && files.homeOf(named)) return ctx.nameOf(named, true);
  return signatureType(ctx, conventions.resolve(conventions.signatureOf(procedure)), procedure);
}
