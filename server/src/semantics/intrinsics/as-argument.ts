import type { Expr, ProcedureSymbol, Type, Variable } from "../model/index.js";
import { variableRef } from "../nodes.js";
import { type Named, variable } from "../symbols.js";
import { UNKNOWN } from "../types.js";
import { builtInType } from "./modules.js";
import { specificName, specificTypes } from "./specific-names.js";
import { isIntrinsic, signaturesOf } from "./table.js";

/** A specific name as a function of its own, whose expression is the generic intrinsic. */
function wrapper(
  named: Named,
  generic: string,
  argument: Type,
): { dummies: Variable[]; result: Variable; expression: Expr } {
  const [signature] = signaturesOf(generic);
  const dummies = signature.parameters
    .filter(({ optional }) => !optional)
    .map(({ keyword }): Variable => ({
      ...variable({ ...named, name: keyword, key: keyword }, "dummy", argument),
      intent: "in",
    }));
  const args = new Map(dummies.map((dummy) => [dummy.key, variableRef(dummy, named.span)]));
  const type = signature.type?.(args, named.scope.source.dialect.kinds, builtInType) ?? UNKNOWN;
  const expression: Expr = {
    kind: "intrinsic",
    name: generic,
    args,
    elemental: signature.rank === "elemental",
    type,
    rank: 0,
    ...named.span,
  };
  return { dummies, result: variable(named, "result", type), expression };
}

/** The symbol of a name that is declared `intrinsic`. Only a specific name has an interface, and can be passed on. */
export function intrinsicProcedure(named: Named): ProcedureSymbol {
  const generic = specificName(named.key)?.generic;
  const { argument } = specificTypes(named.key, named.scope.source.dialect.kinds);
  const form = isIntrinsic(named.key, "function") ? "function" : "subroutine";
  const procedure: ProcedureSymbol = {
    kind: "procedure",
    ...named,
    origin: "intrinsic",
    form,
    explicit: false,
    dummies: [],
    defined: false,
  };
  return generic && argument
    ? { ...procedure, ...wrapper(named, generic, argument), explicit: true, pure: true }
    : procedure;
}
