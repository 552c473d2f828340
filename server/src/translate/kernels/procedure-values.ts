// Procedures as values. A pointer holds the place of its target among all such values, counted from 1.
import type { Expr, ProcedureSymbol } from "../../semantics/model/index.js";
import { isNull } from "../expressions/objects.js";
import type { Signature } from "../plan/conventions.js";
import type { Plan } from "../plan/plan.js";
import { forEachExpression } from "../plan/usage.js";
import type { Compilation } from "./compilation.js";
import { cellOf } from "./designators.js";
import { type Cell, unsuited } from "./entities.js";
import { int, type Node } from "../../optimise/wasm/nodes.js";

const known = new WeakMap<Plan, Map<Signature, Set<ProcedureSymbol>>>();

/** The procedures that the program uses as values, by the signature that they share with whatever can hold them. */
function valuesOf(plan: Plan): Map<Signature, Set<ProcedureSymbol>> {
  const { scopes, conventions } = plan;
  const values = known.get(plan) ?? new Map<Signature, Set<ProcedureSymbol>>();
  if (known.has(plan)) return values;
  known.set(plan, values);
  for (const scope of scopes) {
    forEachExpression(scope, (expr) => {
      if (expr.kind !== "procedure" || expr.symbol.origin === "dummy" || expr.symbol.pointer) return;
      const signature = conventions.signatureOf(expr.symbol);
      values.set(
        signature,
        (values.get(signature) ?? new Set()).add(conventions.definitionOf(expr.symbol) ?? expr.symbol),
      );
    });
  }
  return values;
}

/** All that a dummy procedure or a procedure pointer can stand for. */
export function targetsOf({ ctx: { plan } }: Compilation, holder: ProcedureSymbol): ProcedureSymbol[] {
  return plan.isLibrary ? unsuited() : [...(valuesOf(plan).get(plan.conventions.signatureOf(holder)) ?? [])];
}

/** Whether it can be called from anywhere in the kernel. An internal procedure needs its host. */
export function isReachable(k: Compilation, { defined, origin, inner }: ProcedureSymbol): boolean {
  return defined && (origin !== "internal" || (k.isWholeProgram && inner?.parent?.kind === "program"));
}

export function numberOf(plan: Plan, target: ProcedureSymbol): Node {
  const all = [...valuesOf(plan).values()].flatMap((targets) => [...targets]);
  return int(all.indexOf(target) + 1 || unsuited());
}

export function procedureCellOf(k: Compilation, pointer: Expr): Cell {
  if (pointer.kind !== "procedure") return cellOf(k, pointer);
  return k.procedurePointers.get(pointer.symbol) ?? k.inputs.procedurePointer(pointer.symbol);
}

export function procedureValueOf(k: Compilation, expr: Expr): Node {
  if (isNull(expr)) return int(0);
  if (expr.kind === "call") unsuited();
  const bound = expr.kind === "procedure" ? k.procedures.get(expr.symbol) : undefined;
  if (expr.kind !== "procedure" || (expr.symbol.pointer && !bound)) return procedureCellOf(k, expr).get()[0];
  const { plan } = k.ctx;
  const target = bound ?? plan.conventions.definitionOf(expr.symbol) ?? unsuited();
  return isReachable(k, target) ? numberOf(plan, target) : unsuited();
}
