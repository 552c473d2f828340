import type { ProcedureSymbol } from "../../semantics/model/index.js";
import { withProcedures } from "../../semantics/walk.js";
import type { Signature } from "../plan/conventions.js";
import type { Plan } from "../plan/plan.js";
import { forEachExpression } from "../plan/usage.js";

const known = new WeakMap<Plan, Map<Signature, Set<ProcedureSymbol>>>();

/** The procedures that the program uses as values, by the signature that they share with whatever can hold them. */
function valuesOf({ units, conventions }: Plan): Map<Signature, Set<ProcedureSymbol>> {
  const values = new Map<Signature, Set<ProcedureSymbol>>();
  for (const scope of units.flatMap(withProcedures)) {
    forEachExpression(scope, (expr) => {
      if (expr.kind !== "procedure" || expr.symbol.origin === "dummy") return;
      const signature = conventions.signatureOf(expr.symbol);
      values.set(
        signature,
        (values.get(signature) ?? new Set()).add(conventions.definitionOf(expr.symbol) ?? expr.symbol),
      );
    });
  }
  return values;
}

/** The procedure that a dummy procedure must be, where the whole program passes no other. */
export function soleTargetOf(plan: Plan, dummy: ProcedureSymbol): ProcedureSymbol | undefined {
  if (plan.isLibrary) return undefined;
  if (!known.has(plan)) known.set(plan, valuesOf(plan));
  const [first, ...others] = known.get(plan)?.get(plan.conventions.signatureOf(dummy)) ?? [];
  return first?.defined && first.origin !== "internal" && others.length === 0 ? first : undefined;
}
