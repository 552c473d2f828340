// Names that stand alone, and those that their first use declares.
import type * as ast from "../../syntax/ast/index.js";
import type { Context } from "../context.js";
import type { Expr, Type, Variable } from "../model/index.js";
import { literal, procedureRef, unknownExpr, variableRef } from "../nodes.js";
import { variable } from "../symbols.js";
import { defaultType, UNKNOWN } from "../types.js";
import { convert } from "./conversions.js";

/** Unknown where the name may be declared out of sight, or under `implicit none`, which is reported. */
export function impliedType(name: ast.Name, context: Context): Type {
  const { scope } = context;
  const type = scope.incomplete ? UNKNOWN : scope.table.implicitType(name.key);
  if (type) return type;
  const message = `'${name.name}' is not declared, and 'implicit none' applies`;
  scope.file.report("semantic", name, message, `undeclared ${scope.routine.start} ${name.key}`);
  return UNKNOWN;
}

/** The type that a name has as a variable here, for a statement's own entity of that name. */
export function typeOfName(name: ast.Name, context: Context): Type {
  const symbol = context.lookup(name.key);
  return symbol?.kind === "variable" ? symbol.type : symbol?.kind === "unknown" ? UNKNOWN : impliedType(name, context);
}

function declareImplicitly(name: ast.Name, context: Context): Variable | undefined {
  const type = impliedType(name, context);
  if (type.category === "unknown") return undefined;
  const { table } = context.scope.routine;
  const symbol = variable(table.named(name), "local", type);
  symbol.implicit = true;
  if (table.savesAll) symbol.saved = true;
  table.symbols.set(name.key, symbol);
  return symbol;
}

/** Undefined where the name is no variable, which is reported, or is unknown. */
export function variableNamed(name: ast.Name, context: Context): Variable | undefined {
  const symbol = context.lookup(name.key) ?? declareImplicitly(name, context);
  if (symbol?.kind === "variable") return symbol;
  if (symbol && symbol.kind !== "unknown") context.error(name, `'${name.name}' is not a variable`);
  return undefined;
}

/** The variable of an implied loop, `forall` or `do concurrent`. */
export function indexVariable(name: ast.Name, context: Context, type = typeOfName(name, context)): Variable {
  return variable(context.scope.table.named(name), "index", type);
}

/** The constants of the standard's modules, such as `output_unit`, have the default kind of the file that uses them. */
function isDefaultIntegerOfCompiler({ scope, type }: Variable): boolean {
  return scope.builtIn === true && type.category === "integer" && scope.name.startsWith("iso_");
}

export function checkName(name: ast.Name, context: Context): Expr {
  const symbol = context.lookup(name.key) ?? declareImplicitly(name, context);
  if (!symbol || symbol.kind === "unknown") return unknownExpr(name);
  if (symbol.kind === "variable") {
    if (isDefaultIntegerOfCompiler(symbol))
      return convert(variableRef(symbol, name), defaultType("integer", context.dialect.kinds));
    if (symbol.typeParameter !== "kind") return variableRef(symbol, name);
    return symbol.constant === undefined ? unknownExpr(name) : literal(symbol.constant, symbol.type, name);
  }
  const procedure = symbol.kind === "generic" ? symbol.specifics.find(({ key }) => key === symbol.key) : symbol;
  if (procedure?.kind === "procedure") return procedureRef(procedure, name);
  return context.fail(
    name,
    `'${name.name}' is a ${symbol.kind === "generic" ? "generic name" : symbol.kind}, not a value`,
  );
}
