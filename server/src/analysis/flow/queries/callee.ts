// Which summary, if any, describes the procedure that a call runs.
import type { FortranSymbol, Invocation } from "../../../semantics/model/index.js";
import { holdsStorage } from "../domain/places.js";
import type { Run } from "../run.js";
import type { Summary } from "../summary.js";

/** A caller may well pass an object of the declared type, unless that is abstract or its module knows of others. */
function mayDispatchElsewhere({ object, binding }: NonNullable<Invocation["binding"]>): boolean {
  const { type } = object;
  if (type.category !== "derived" || !type.polymorphic) return type.category !== "derived";
  if (object.kind !== "variable" || object.symbol.role !== "dummy" || object.symbol.intent === "out") return true;
  const isOverriddenBy = (symbol: FortranSymbol): boolean =>
    symbol.kind === "type" && symbol.bindings.some(({ overrides }) => overrides === binding);
  return (
    type.symbol.abstract || holdsStorage(object.symbol) || [...type.symbol.scope.symbols.values()].some(isOverriddenBy)
  );
}

/** The summary of the very procedure that a call runs, where that can be seen. */
export function calleeOf(run: Run, { procedure, args, binding, pointer }: Invocation): Summary | undefined {
  if (pointer || (binding && mayDispatchElsewhere(binding))) return undefined;
  const passesStorage = args.some((argument, index) => {
    const dummy = procedure.dummies[index];
    return argument && dummy?.kind === "variable" && holdsStorage(dummy);
  });
  const summary = run.summaryOf(procedure, passesStorage);
  return summary?.procedure.dummies.length === args.length ? summary : undefined;
}
