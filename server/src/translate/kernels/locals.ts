// The variables of a procedure or a block that is compiled into a kernel.
import { isObject } from "../../analysis/kinds.js";
import type { ProcedureSymbol, Scope, Variable } from "../../semantics/model/index.js";
import { isDeferred, ownsStorage, procedurePointersOf, variablesOf } from "../plan/facts.js";
import { boundsOf } from "./allocation.js";
import type { Compilation } from "./compilation.js";
import { presetOf } from "../plan/presets.js";
import { type Cell, type Held, isText, localCell, sizeOf, type Slot, unsuited, zeroOf } from "./entities.js";
import { clear } from "./memory/heap.js";
import { newSlot } from "./memory/slots.js";
import { blank, release } from "./memory/targets.js";
import { procedureValueOf } from "./procedure-values.js";
import { reporterFor } from "./profiling.js";
import { initialise, newElements, newStructure } from "./structures.js";
import { newText } from "./text.js";
import { int, multiply } from "../../optimise/wasm/nodes.js";

function newAllocatable(k: Compilation, variable: Variable): Slot {
  const slot = newSlot(k, variable);
  if (variable.rank > 0 && !isObject(variable.type)) slot.reporter = reporterFor(k, variable);
  k.atEnd(() => release(k, slot));
  return slot;
}

/** What it owns is freed at the end of the statement or the call. */
export function newVariable(k: Compilation, variable: Variable): Held {
  const { type, rank, array, pointer, target } = variable;
  if (isDeferred(variable)) return pointer ? newSlot(k, variable) : newAllocatable(k, variable);
  if (presetOf(variable)) unsuited();
  // Only TypeScript can tell that a pointer dangles.
  if (target && ownsStorage(type) && k.ctx.plan.options.checks) unsuited();
  if (rank === 0 && isText(type)) return newText(k, variable);
  if (rank === 0 && !target) return isObject(type) ? newStructure(k, type) : localCell(k.builder, type, zeroOf(type));
  const made = newElements(k, type, boundsOf(k, array?.dimensions ?? []));
  if (made.origin.kind !== "const" || isObject(type) || rank === 0)
    clear(k, made.origin, k.builder.keep(multiply(sizeOf(made.dimensions), int(made.unit))));
  blank(k, made, type);
  return rank === 0 ? made.at(made.origin) : made;
}

/** One that lasts as long as the program, with its initial value. */
export function lastingVariable(k: Compilation, variable: Variable): Held {
  const { initializer } = variable;
  return k.lastingly(() => {
    const held = newVariable(k, variable);
    if (held.kind === "array" && held.origin.kind === "const" && !isObject(variable.type) && !isText(variable.type))
      clear(k, held.origin, multiply(sizeOf(held.dimensions), int(held.unit)));
    if (initializer) k.temporarily(() => initialise(k, held, variable, initializer));
    return held;
  });
}

export function newProcedurePointer(k: Compilation, procedure: ProcedureSymbol): Cell {
  const { initializer } = procedure;
  return localCell(k.builder, { category: "procedure", procedure }, [
    initializer ? procedureValueOf(k, initializer) : int(0),
  ]);
}

export function inDeclaredOrder(variables: readonly Variable[]): Variable[] {
  return variables.toSorted((a, b) => a.span.start - b.span.start);
}

/** Declares what does not outlive a call. */
export function declareLocals(k: Compilation, scope: Scope): void {
  const { plan } = k.ctx;
  const isOwn = (variable: Variable): boolean =>
    variable.role === "local" &&
    !plan.isKeptBetweenCalls(variable) &&
    (plan.usage.referenced.has(variable) || plan.isFinalizable(variable.type));
  for (const variable of inDeclaredOrder(variablesOf(scope).filter(isOwn)))
    k.variables.set(variable, newVariable(k, variable));
  for (const pointer of procedurePointersOf(scope))
    if (!plan.isHoisted(pointer)) k.procedurePointers.set(pointer, newProcedurePointer(k, pointer));
}
