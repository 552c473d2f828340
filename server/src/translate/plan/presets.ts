// The values that the flags `-finit-*` give to local variables.
import { isModule } from "../../analysis/kinds.js";
import { allComponents, baseVariableOf } from "../../semantics/index.js";
import { leavesOf } from "../../semantics/expressions/array-constructors.js";
import type { Constant, Expr, Type, Variable } from "../../semantics/model/index.js";
import { literal, NOWHERE } from "../../semantics/nodes.js";
import type { InitialValues } from "../../source/dialect.js";
import { constantLength, isDeferred } from "./facts.js";

/** Undefined where it is what the type holds anyway: zero, false or blanks. */
function constantFor(type: Type, { integer, real, logical, character = 32 }: InitialValues): Constant | undefined {
  switch (type.category) {
    case "integer":
      return integer ? BigInt.asIntN(8 * type.kind, integer) : undefined;
    case "real":
    case "complex":
      if (real === undefined || real === 0) return undefined;
      return type.category === "real" ? real : { re: real, im: real };
    case "logical":
      return logical;
    case "character":
      return character === 32 ? undefined : String.fromCharCode(character).repeat(constantLength(type) ?? 1);
    default:
      return undefined;
  }
}

function presetFor(type: Type, values: InitialValues): Expr | undefined {
  if (type.category !== "derived") {
    const constant = constantFor(type, values);
    return constant === undefined ? undefined : literal(constant, type, NOWHERE);
  }
  if (!values.components || type.lengths || type.symbol.unionLayout || type.symbol.scope.builtIn) return undefined;
  const given = allComponents(type.symbol).flatMap((component) => {
    const value = component.initializer || isDeferred(component) ? undefined : presetFor(component.type, values);
    return value ? { component, value } : [];
  });
  if (given.length === 0) return undefined;
  return { kind: "structure", symbol: type.symbol, values: given, type, rank: 0, ...NOWHERE };
}

/**
 * The scalar that each element of a variable starts as, where a flag gives it one. For a string whose length is no
 * constant, it is one character.
 */
export function presetOf(variable: Variable): Expr | undefined {
  const { role, scope, type, initializer, common, equivalenced } = variable;
  const { flags, initialValues } = scope.source.dialect;
  if (flags.length === 0 || (role !== "local" && role !== "result") || isModule(scope)) return undefined;
  if (initializer || common || equivalenced || isDeferred(variable)) return undefined;
  const preset = presetFor(type, initialValues);
  const hasData = (): boolean =>
    scope.data.some(({ objects }) => leavesOf(objects).some((object) => baseVariableOf(object) === variable));
  return preset && !hasData() ? preset : undefined;
}
