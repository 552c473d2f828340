import { allComponents } from "../../semantics/index.js";
import type { DerivedTypeSymbol, Expr, Scope, Statement, Type } from "../../semantics/model/index.js";
import { isReallocate } from "../../analysis/lower-bounds.js";
import { hasDefinedAssignment } from "../../analysis/types.js";
import type { Editor } from "../edit/editor.js";
import { isCovered } from "../modules/element-types.js";
import { reallocateProcedure } from "../modules/resizable-array.js";
import type { RuleContext } from "../rule.js";

export function isPureAt({ scope, outline }: RuleContext, statement: Statement): boolean {
  const isPureProcedure = scope.procedure?.pure === true || scope.procedure?.elemental === true;
  return isPureProcedure || outline.ancestorsOf(statement).some(({ kind }) => kind === "do-concurrent");
}

/** The module `ResizableArray` that the project builds with has a `reallocate` for this array and this place. */
export function hasReallocate(context: RuleContext, array: Expr, statement: Statement): boolean {
  const farlib = context.hasForeignModule("ResizableArray");
  const module = context.program.moduleNamed("resizablearray", context.file.source);
  return (
    module?.exports().has("reallocate") === true &&
    isCovered(array, farlib) &&
    !(farlib && isPureAt(context, statement))
  );
}

/** What else another's module exports is not known, and might clash with the user's names. */
export function useReallocate(context: RuleContext, edit: Editor): void {
  edit.use("ResizableArray", ["reallocate"], context.hasForeignModule("ResizableArray"));
}

/** A pure procedure may neither copy a pointer from an argument nor release something polymorphic. */
function allowsPurity(type: Type, seen = new Set<DerivedTypeSymbol>()): boolean {
  if (type.category !== "derived") return type.category !== "unlimited";
  if (type.polymorphic) return false;
  if (seen.has(type.symbol)) return true;
  return allComponents(type.symbol).every((part) => !part.pointer && allowsPurity(part.type, seen.add(type.symbol)));
}

/** The outermost scope that knows a type by its own name and may contain procedures. */
function hostFor(scope: Scope, type: DerivedTypeSymbol): Scope | undefined {
  const symbol = scope.lookup(type.key);
  if (symbol !== type && !(symbol?.kind === "generic" && symbol.type === type)) return undefined;
  const outer = scope.kind === "procedure" && scope.parent ? hostFor(scope.parent, type) : undefined;
  return outer ?? (scope.procedure?.origin === "internal" ? undefined : scope);
}

function addSpecific(context: RuleContext, edit: Editor, { type, rank }: Expr, statement: Statement): void {
  const host = type.category === "derived" ? hostFor(context.scope, type.symbol) : undefined;
  const pure = allowsPurity(type);
  if (type.category !== "derived" || !host || (!pure && isPureAt(context, statement))) return void edit.decline();
  if (hasDefinedAssignment(host, type)) return void edit.decline();
  const name = `reallocate_${type.symbol.key}${rank > 1 ? `_${rank}` : ""}`;
  const generic = context.scope.lookup("reallocate");
  const known = context.scope.lookup(name);
  if (known?.scope === host && isReallocate(known)) return;
  if (known || name.length > 63 || (generic && generic.kind !== "generic" && !isReallocate(generic)))
    return void edit.decline();
  const cased = (line: string): string => edit.code([line]);
  const hidden = host.lookup("reallocate") ? name : `reallocate, ${name}`;
  const lines = ["interface reallocate", `\tprocedure ${name}`, "end interface reallocate"];
  edit.declare([...(host.kind === "module" ? [`private :: ${hidden}`] : []), ...lines].map(cased), host);
  const failure = "error stop 'reallocate: out of memory'";
  const body = reallocateProcedure({ name, rank, pure, failure, type: { declared: `type(${type.symbol.name})` } });
  edit.addProcedure(host, ["! Resizes an array. Each element inside both shapes stays as it is.", ...body.map(cased)]);
}

/** Makes `reallocate` available for an array: from the module, or for a derived type as a procedure in the user's file. */
export function provideReallocate(context: RuleContext, edit: Editor, array: Expr, statement: Statement): void {
  if (hasReallocate(context, array, statement)) useReallocate(context, edit);
  else addSpecific(context, edit, array, statement);
}
