// Makes the symbols that a declaration, or the first use of a name, brings into being.
import type { Span } from "../source/source.js";
import type { ProcedureSymbol, Scope, Type, Variable } from "./model/index.js";

export interface Named {
  name: string;
  key: string;
  scope: Scope;
  span: Span;
  access: "public" | "private";
}

/** All variables are made here, so that they have one layout in the engine. */
export function variable(
  { name, key, scope, span, access }: Named,
  role: Variable["role"],
  type: Type,
  rank = 0,
): Variable {
  const [array, initializer, constant, declaration] = [undefined, undefined, undefined, undefined];
  return {
    kind: "variable",
    name,
    key,
    scope,
    span,
    access,
    type,
    rank,
    role,
    array,
    initializer,
    constant,
    declaration,
  };
}

export function implicitProcedure(named: Named, origin: ProcedureSymbol["origin"], resultType?: Type): ProcedureSymbol {
  const { name, key, scope, span, access } = named;
  const result = resultType && variable(named, "result", resultType);
  const form = result ? "function" : "unknown";
  return {
    kind: "procedure",
    name,
    key,
    scope,
    span,
    access,
    origin,
    form,
    explicit: false,
    dummies: [],
    result,
    defined: false,
  };
}

export function hasUnseenInterface(procedure: ProcedureSymbol): boolean {
  return !procedure.explicit && procedure.unseenInterface === true;
}
