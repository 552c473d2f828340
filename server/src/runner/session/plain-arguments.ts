import { ref } from "../../../../runtime/src/values/ref.js";
import type { Module, Parameter, StatementOf, Type } from "../../tree/nodes.js";
import { isRef } from "./fortran-values.js";

function functionsOf({ body }: Module): StatementOf<"function">[] {
  return body.filter((statement) => statement.kind === "function");
}

/** The runtime's name gets underscores where a name of the user's is in its way. */
function isRefType(type: Type | undefined): boolean {
  if (type?.kind === "union") return isRefType(type.members[0]);
  return type?.kind === "named" && type.args !== undefined && /^Ref_*$/.test(type.name);
}

function referencesAmong(parameters: readonly Parameter[]): string {
  const mark = (type: Type | undefined): string => {
    const held = type?.kind === "union" ? type.members[0] : type;
    return held?.kind === "callable"
      ? `(${referencesAmong(held.parameters)})`
      : isRefType(held)
        ? "reference"
        : "value";
  };
  return parameters.map(({ type }) => mark(type)).join();
}

/** For each top-level function, a text that tells which parameters are a `Ref`, also those of the procedures it takes. */
export function referenceParameters(module: Module): Map<string, string> {
  return new Map(functionsOf(module).map(({ name, parameters }) => [name, referencesAmong(parameters)]));
}

/** A translated procedure that also takes a plain value where it wants a `Ref`, since a cell's types are not checked. */
export function withPlainArguments(value: unknown, module: Module | undefined): unknown {
  if (typeof value !== "function" || !module) return value;
  const { parameters = [] } = functionsOf(module).find(({ name }) => name === value.name) ?? {};
  const takesRef = parameters.map(({ type }) => isRefType(type));
  if (!takesRef.includes(true)) return value;
  return (...args: unknown[]): unknown =>
    value(...args.map((arg, index) => (takesRef[index] && arg !== undefined && !isRef(arg) ? ref(arg) : arg)));
}
