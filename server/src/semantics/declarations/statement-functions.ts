import type * as ast from "../../syntax/ast/index.js";
import { convertForAssignment } from "../expressions/conversions.js";
import { checkExpression } from "../expressions/expressions.js";
import { typeOfName } from "../expressions/names.js";
import type { ProcedureSymbol } from "../model/index.js";
import { implicitProcedure, variable } from "../symbols.js";
import type { Entity } from "./entity.js";
import type { Table } from "./table.js";
import { typeOfEntity } from "./variables.js";

function headOf({ target }: ast.Assignment): { name: ast.Name; dummies: ast.Name[] } | undefined {
  if (target.kind !== "apply" || target.base.kind !== "name") return undefined;
  const dummies = target.args.map(({ value }) => value).filter((value) => value.kind === "name");
  return dummies.length === target.args.length ? { name: target.base, dummies } : undefined;
}

/** If an assignment before the executable statements defines a function, records that. */
export function isStatementFunction(statement: ast.Assignment, table: Table): boolean {
  const name = headOf(statement)?.name;
  if (!name || table.scope.isModule || table.scope.kind === "block") return false;
  const entity = table.entities.get(name.key);
  if (entity) {
    if (entity.array || entity.role || entity.definition || entity.interfaceBody || entity.attributes.length > 0)
      return false;
  } else {
    const outer = table.imports.find(name.key) ?? table.host?.lookup(name.key);
    if (table.incomplete || (outer && (outer.kind !== "variable" || outer.rank !== 0))) return false;
  }
  table.entity(name).statementFunction = statement;
  return true;
}

export function defineStatementFunction(entity: Entity, statement: ast.Assignment, table: Table): ProcedureSymbol {
  const { context } = table;
  const type = typeOfEntity(entity, context);
  const procedure = implicitProcedure(table.named(entity.name), "statement-function", type);
  table.symbols.set(procedure.key, procedure);
  const dummies = (headOf(statement)?.dummies ?? []).map((name) =>
    variable(table.named(name), "dummy", typeOfName(name, context)),
  );
  procedure.explicit = true;
  procedure.dummies = dummies;
  procedure.declaration = entity.declaration;
  procedure.expression = convertForAssignment(checkExpression(statement.value, context.with(dummies)), type, context);
  return procedure;
}
