// The user's procedures for the input and output of derived types.
import { allComponents, constantOf, extendsType, genericBindings } from "../../semantics/index.js";
import type { Binding, InputOutput, ProcedureSymbol, Scope, Type } from "../../semantics/model/index.js";
import { expressionsOf } from "../../semantics/walk.js";
import { isDeferred, routineOf } from "./facts.js";

export interface DefinedProcedure {
  procedure: ProcedureSymbol;
  binding?: Binding;
}

export function isFormatted({ format, namelist }: InputOutput): boolean {
  return format !== undefined || namelist !== undefined;
}

/** A format without DT transfers a value by its components. */
function mayUseDefined({ format, scope }: InputOutput): boolean {
  const text =
    typeof format === "number"
      ? routineOf(scope).formats.get(format)
      : typeof format === "object"
        ? constantOf(format)
        : undefined;
  return typeof text !== "string" || /d\s*t/i.test(text.replace(/'[^']*'|"[^"]*"/g, ""));
}

function genericSpecifics(scope: Scope | undefined, key: string): ProcedureSymbol[] {
  const generic = scope?.lookup(key);
  return generic?.kind === "generic" ? generic.specifics : [];
}

/** The procedure that transfers a type in a statement, if there is one. */
export function definedProcedureOf(statement: InputOutput, type: Type): DefinedProcedure | undefined {
  if (type.category !== "derived" || statement.operation === "inquire") return undefined;
  // A value that owns storage has no other way. The run-time error comes if the statement is executed.
  if (!mayUseDefined(statement) && !allComponents(type.symbol).some(isDeferred)) return undefined;
  const key = `${statement.operation}(${isFormatted(statement) ? "formatted" : "unformatted"})`;
  const [binding] = genericBindings(type.symbol, key);
  if (binding) return { procedure: binding.procedure, binding };
  // As in gfortran, the interface in the type's own module serves where `use ... only` has left it out.
  const candidates = [statement.scope, type.symbol.scope].flatMap((scope) => genericSpecifics(scope, key));
  const takes =
    (exactly: boolean) =>
    ({ dummies: [value] }: ProcedureSymbol): boolean => {
      if (value?.kind !== "variable" || value.type.category !== "derived") return false;
      return exactly ? value.type.symbol === type.symbol : extendsType(type.symbol, value.type.symbol);
    };
  const procedure = candidates.find(takes(true)) ?? candidates.find(takes(false));
  return procedure && { procedure };
}

/** Every procedure that a statement may call by name, for its items or for their components. */
export function definedProceduresOf(statement: InputOutput): ProcedureSymbol[] {
  const types = [
    ...expressionsOf(statement),
    ...(statement.namelist?.members ?? []).map(({ variable }) => variable),
  ].map(({ type }) => type);
  const within = (type: Type): ProcedureSymbol[] => {
    if (type.category !== "derived") return [];
    const defined = definedProcedureOf(statement, type);
    if (defined) return [defined.procedure];
    return allComponents(type.symbol).flatMap((part) => (part.pointer || part.allocatable ? [] : within(part.type)));
  };
  return types.flatMap(within);
}
