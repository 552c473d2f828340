// The variables that hold what a statement assigns or refers to.
import { writesItsUnit } from "../../analysis/accesses.js";
import { writesArgument } from "../../semantics/index.js";
import type { Expr, InputOutput, IntrinsicInvocation, ProcedureSymbol, Variable } from "../../semantics/model/index.js";

export type Holder = Variable | ProcedureSymbol;

export function reference(symbol: Variable): Expr {
  return { kind: "variable", symbol, type: symbol.type, rank: symbol.rank, ...symbol.span };
}

/** The variables whose own value changes when a designator is assigned: not the owner of an element or a component. */
export function holdersOf(expr: Expr): Holder[] {
  if (expr.kind === "substring" || expr.kind === "complex-part") return holdersOf(expr.base);
  if (expr.kind === "procedure") return [expr.symbol];
  if (expr.kind !== "variable") return [];
  return [expr.symbol, ...(expr.symbol.selector ? holdersOf(expr.symbol.selector) : [])];
}

export function writtenArguments({ name, args }: IntrinsicInvocation): Expr[] {
  return [...args].filter(([keyword]) => writesArgument(name, keyword)).map(([, value]) => value);
}

/** What an input or output statement holds by reference while it runs. */
export function referencedByIo(io: InputOutput): Expr[] {
  const members = io.operation === "read" ? (io.namelist?.members ?? []) : [];
  return [...(writesItsUnit(io) ? [io.unit!] : []), ...members.map(({ variable }) => reference(variable))];
}

/** The expressions in a variable's declaration. */
export function specificationOf({ array, type, initializer }: Variable): Expr[] {
  const lengths =
    type.category === "character"
      ? [type.length]
      : type.category === "derived"
        ? [...(type.lengths?.values() ?? [])]
        : [];
  const bounds = array?.dimensions.flatMap(({ lower, upper }) => [lower, upper]) ?? [];
  return [...bounds, ...lengths, initializer].filter((expr) => typeof expr === "object");
}
