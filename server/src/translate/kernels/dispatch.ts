// Which procedure a call reaches. Where that is decided when the program runs, each that it can reach gets a branch.
import { findBinding } from "../../semantics/index.js";
import type { DerivedTypeSymbol, Expr, Invocation, ProcedureSymbol } from "../../semantics/model/index.js";
import { displayName } from "../emit/stand-ins.js";
import { isPolymorphic } from "../plan/facts.js";
import { callOf } from "./calls.js";
import { failIf } from "./checks.js";
import type { Compilation } from "./compilation.js";
import { entityOf } from "./designators.js";
import { type Entity, type Held, unsuited } from "./entities.js";
import { newVariable } from "./locals.js";
import { dynamicTypesOf, isAmong } from "./memory/dynamic-types.js";
import { move } from "./memory/targets.js";
import { isReachable, numberOf, procedureValueOf, targetsOf } from "./procedure-values.js";
import { copy } from "./structures.js";
import { apply, int, type Node } from "../../optimise/wasm/nodes.js";

export interface PassedObject {
  index: number | undefined;
  value: Entity;
}

interface Choice {
  callee: ProcedureSymbol;
  holds: Node;
}

/** What a procedure's name stands for. A dummy from outside is known where the program only ever passes one. */
export function boundTargetOf(k: Compilation, procedure: ProcedureSymbol): ProcedureSymbol {
  if (procedure.origin !== "dummy") return k.ctx.plan.conventions.definitionOf(procedure) ?? unsuited();
  const bound = k.procedures.get(procedure);
  if (bound) return bound;
  const [sole, ...others] = procedure.optional || procedure.pointer ? [] : targetsOf(k, procedure);
  return sole && others.length === 0 && isReachable(k, sole) ? sole : unsuited();
}

function callOneOf(k: Compilation, invocation: Invocation, choices: Choice[], object?: PassedObject): Held | undefined {
  if (choices.length === 1) return callOf(k, invocation, choices[0].callee, object);
  const { result } = invocation.procedure;
  const isTextOrArray = result && (result.rank !== 0 || (result.type.category === "character" && !result.allocatable));
  if (choices.length === 0 || isTextOrArray || result?.pointer) unsuited();
  const joined = result && newVariable(k, result);
  const call = (callee: ProcedureSymbol): void =>
    k.temporarily(() => {
      const value = callOf(k, invocation, callee, object);
      if (!result || !joined || !value) return;
      if (joined.kind === "slot" && value.kind === "slot") move(k, value, joined);
      else copy(k, joined as Entity, value as Entity, result.type);
    });
  k.builder.chain(
    choices.map(({ callee, holds }, n) => ({
      holds: n < choices.length - 1 ? (): Node => holds : undefined,
      body: () => call(callee),
    })),
  );
  return joined;
}

function boundCall(
  k: Compilation,
  invocation: Invocation,
  { object, binding }: NonNullable<Invocation["binding"]>,
): Held | undefined {
  const choicesFor = (tag?: Node): [ProcedureSymbol, DerivedTypeSymbol[]][] => {
    const callees = new Map<ProcedureSymbol, DerivedTypeSymbol[]>();
    for (const symbol of dynamicTypesOf(k, object.type, tag)) {
      const callee = boundTargetOf(k, (findBinding(symbol, binding.key) ?? unsuited()).procedure);
      callees.set(callee, [...(callees.get(callee) ?? []), symbol]);
    }
    return [...callees];
  };
  const [first, ...others] = choicesFor();
  if (first && others.length === 0) return callOf(k, invocation, first[0]);
  const value = entityOf(k, object, true);
  const tag = (value.kind === "structure" && value.tag) || unsuited();
  const choices = choicesFor(tag).map(([callee, types]) => ({ callee, holds: isAmong(k, tag, types) }));
  return callOneOf(k, invocation, choices, { index: binding.passIndex, value });
}

function pointedCall(k: Compilation, invocation: Invocation, pointer: Expr): Held | undefined {
  const { plan } = k.ctx;
  const number = k.builder.keep(procedureValueOf(k, pointer));
  const choices = targetsOf(k, invocation.procedure)
    .filter((callee) => isReachable(k, callee))
    .map((callee) => ({
      callee,
      holds: apply("eq", number, numberOf(plan, callee)),
    }));
  const isKnown = choices.reduce((any: Node, { holds }) => apply("or", any, holds), int(0));
  failIf(k, apply("eqz", isKnown), "call", displayName(pointer));
  return callOneOf(k, invocation, choices);
}

/** The function's result; undefined for a subroutine. */
export function inlinedCall(k: Compilation, invocation: Invocation): Held | undefined {
  const { procedure, binding, pointer } = invocation;
  if (binding && isPolymorphic(binding.object.type)) return boundCall(k, invocation, binding);
  if (pointer) return pointedCall(k, invocation, pointer);
  if (procedure.origin !== "pointer") return callOf(k, invocation, boundTargetOf(k, procedure));
  const type = { category: "procedure", procedure } as const;
  return pointedCall(k, invocation, { kind: "procedure", symbol: procedure, type, rank: 0, ...procedure.span });
}
