// The TypeScript types of variables, parameters and procedures.
import { isModule, isObject } from "../../analysis/kinds.js";
import type { Dummy, ProcedureSymbol, Variable } from "../../semantics/model/index.js";
import { named } from "../../tree/build/expressions.js";
import { callableType, listType, namedType, orNull, unionOf } from "../../tree/build/types.js";
import type { Name, Parameter as TreeParameter, Type as TreeType } from "../../tree/nodes.js";
import { typeText } from "../../tree/print/index.js";
import type { Context } from "../emit/context.js";
import { guessedDummy } from "./arguments.js";
import { arrayType, scalarType } from "./types.js";
import { Parameter, type Signature } from "../plan/conventions.js";
import { isDeferred } from "../plan/facts.js";
import { identifier } from "../plan/names.js";

type Held = Pick<Variable, "type" | "rank" | "pointer" | "allocatable">;

export function refType(ctx: Context, type: TreeType): TreeType {
  return ctx.runtimeType("Ref", type);
}

/** The type of what a variable holds, before any `Ref` around it. */
export function heldType(ctx: Context, variable: Held): TreeType {
  const { type, rank, pointer } = variable;
  if (type.category === "procedure") return orNull(procedureType(ctx, type.procedure));
  if (type.category === "unknown") return namedType("unknown");
  if (rank !== 0) return arrayType(ctx, type);
  const scalar = scalarType(ctx, type);
  return isDeferred(variable as Variable) ? orNull(pointer && !isObject(type) ? refType(ctx, scalar) : scalar) : scalar;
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
): TreeType {
  if (result)
    return heldType(ctx, result.rank === 0 && result.allocatable ? { ...result, allocatable: false } : result);
  return namedType(dummies.some((dummy) => dummy?.kind === "alternate-return") ? "number" : "void");
}

const ANY_PROCEDURE = callableType(
  [{ target: named("args"), type: listType(namedType("never")), rest: true }],
  namedType("unknown"),
);

const describing = new Set<Signature>();

function parameterType(ctx: Context, parameter: Parameter, dummy: Dummy | undefined): TreeType {
  let type: TreeType;
  if (dummy?.kind === "variable") type = heldType(ctx, dummy);
  else if (dummy?.kind === "procedure")
    type = dummy.pointer
      ? heldType(ctx, { type: { category: "procedure", procedure: dummy }, rank: 0 })
      : procedureType(ctx, dummy);
  else if (parameter.signature) type = signatureType(ctx, ctx.plan.conventions.resolve(parameter.signature));
  else {
    const all = parameter.actuals.map(({ type: own }) =>
      heldType(ctx, { type: own, rank: guessedDummy(parameter)?.rank ?? 0 }),
    );
    const types = [...new Map(all.map((own) => [typeText(own), own])).values()];
    if (types.length > 1) return unionOf(...types.map((own) => (parameter.byReference ? refType(ctx, own) : own)));
    type = types[0] ?? namedType("unknown");
  }
  const isSlot = dummy?.kind !== "variable" || (dummy.rank === 0 && (isDeferred(dummy) || !isObject(dummy.type)));
  return parameter.byReference &&
    isSlot &&
    !(dummy === undefined && isObject(parameter.actuals[0]?.type ?? { category: "unknown" }))
    ? refType(ctx, type)
    : type;
}

type NamedParameter = TreeParameter & { target: Name };

/** One for each dummy, but none for an alternate return or for the one at `skipped`. */
export function parameterList(
  ctx: Context,
  signature: Signature,
  own: readonly Dummy[] | undefined,
  nameOf: (dummy: Variable | ProcedureSymbol) => Name,
  skipped?: number,
): NamedParameter[] {
  const dummies = own ?? signature.parameters.map(({ dummy }) => dummy);
  const listed = dummies.flatMap((dummy, index) =>
    dummy?.kind === "alternate-return" || index === skipped || signature.parameters[index]?.actuals[0]?.kind === "label"
      ? []
      : { dummy, index },
  );
  // Without an interface, some calls may give fewer arguments than others.
  const calls = (index: number): number => signature.parameters[index]?.actuals.length ?? 0;
  const lastRequired = listed.findLastIndex(({ dummy, index }) => (dummy ? !dummy.optional : calls(index) >= calls(0)));
  const parameters = listed.map(({ dummy, index }, position): NamedParameter => {
    const target = dummy ? nameOf(dummy) : named(`argument${index + 1}`);
    const type = parameterType(ctx, signature.parameters[index] ?? new Parameter(), dummy);
    if (position > lastRequired) return { target, type, optional: true };
    return { target, type: dummy?.optional ? unionOf(type, namedType("undefined")) : type };
  });
  return takesResultLength(signature)
    ? [{ target: named("_length"), type: namedType("number") }, ...parameters]
    : parameters;
}

export function plainName({ name }: Variable | ProcedureSymbol): Name {
  return named(identifier(name));
}

/** Without an interface, only the calls tell that it has alternate returns. */
export function signatureResult(ctx: Context, signature: Signature, model = signature.model): TreeType {
  const hasLabels = signature.parameters.some(({ actuals }) => actuals[0]?.kind === "label");
  return hasLabels ? namedType("number") : resultType(ctx, model?.result ?? signature.result, model?.dummies ?? []);
}

export function signatureType(ctx: Context, signature: Signature, own?: ProcedureSymbol): TreeType {
  // An interface can name itself among its dummies.
  if (describing.has(signature)) return ANY_PROCEDURE;
  describing.add(signature);
  try {
    const model = own?.explicit ? own : signature.model;
    if (!model && signature.parameters.length === 0 && !signature.result) return ANY_PROCEDURE;
    const parameters = parameterList(ctx, signature, model?.dummies, plainName);
    return callableType(parameters, signatureResult(ctx, signature, model));
  } finally {
    describing.delete(signature);
  }
}

/** The name of its abstract interface where it has one, else the type spelled out. */
export function procedureType(ctx: Context, procedure: ProcedureSymbol): TreeType {
  const { conventions, files } = ctx.plan;
  const model = procedure.origin === "abstract" ? procedure : procedure.interface;
  if (model?.origin === "abstract" && isModule(model.scope) && files.homeOf(model))
    return namedType(ctx.nameOf(model, true));
  return signatureType(ctx, conventions.resolve(conventions.signatureOf(procedure)), procedure);
}
