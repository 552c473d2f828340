// Turns what was collected about a name into its symbol.
import type * as ast from "../../syntax/ast/index.js";
import type { Context } from "../context.js";
import { variableNamed } from "../expressions/names.js";
import type { FortranSymbol, GenericSymbol, NamelistSymbol, ProcedureSymbol } from "../model/index.js";
import { defineType } from "./derived-types.js";
import type { Entity } from "./entity.js";
import { merged } from "./imports.js";
import { declareProcedure } from "./procedures.js";
import { defineStatementFunction } from "./statement-functions.js";
import type { Table } from "./table.js";
import { completeVariable, newVariable } from "./variables.js";

/** A symbol is entered in the table before its parts are resolved, since they may name it. */
export function resolve(entity: Entity, table: Table): FortranSymbol {
  const enter = <T extends FortranSymbol>(symbol: T): T => (table.symbols.set(entity.name.key, symbol), symbol);
  if (entity.specifics)
    return defineGeneric(entity, table, enter({ kind: "generic", ...table.named(entity.name), specifics: [] }));
  if (entity.typeDefinition) return defineType(entity.typeDefinition, table, enter);
  if (entity.members)
    return defineNamelist(entity.members, table, enter({ kind: "namelist", ...table.named(entity.name), members: [] }));
  if (entity.statementFunction) return defineStatementFunction(entity, entity.statementFunction, table);
  if (entity.crayPointer && isProcedure(entity)) table.context.refuse(entity.name, "Cray pointers to procedures");
  if (isProcedure(entity) && entity.role !== "result") return enter(specificOf(entity, table));
  const variable = enter(newVariable(entity, table.named(entity.name)));
  completeVariable(variable, entity, table.context);
  return variable;
}

function isProcedure(entity: Entity): boolean {
  return Boolean(entity.definition || entity.interfaceBody) || entity.has("external") || entity.has("intrinsic");
}

function specificOf(entity: Entity, table: Table): ProcedureSymbol {
  let procedure = table.specifics.get(entity.name.key);
  if (!procedure) {
    procedure = entity.interfaceBody || !entity.definition ? declareProcedure(entity, table) : entity.definition;
    table.specifics.set(entity.name.key, procedure);
  }
  return procedure;
}

/** The specific procedure of a name, also where a generic has the same name. */
export function procedureNamed(name: ast.Name, context: Context): ProcedureSymbol | undefined {
  const { table } = context.scope;
  const entity = table.entities.get(name.key);
  if (entity?.specifics && isProcedure(entity)) return specificOf(entity, table);
  const symbol = context.lookup(name.key);
  if (symbol?.kind === "procedure") return symbol;
  const hidden = symbol?.kind === "generic" ? symbol.specifics.find(({ key }) => key === symbol.key) : undefined;
  if (!hidden && symbol?.kind !== "unknown") context.error(name, `'${name.name}' is not a procedure`);
  return hidden;
}

function defineGeneric(entity: Entity, table: Table, generic: GenericSymbol): GenericSymbol {
  const used = table.imports.find(generic.key);
  if (used) Object.assign(generic, merged(generic, used));
  for (const name of entity.specifics ?? []) {
    const specific =
      name.key === generic.key && used?.kind === "procedure" ? used : procedureNamed(name, table.context);
    if (specific && !generic.specifics.includes(specific)) generic.specifics.push(specific);
  }
  if (entity.typeDefinition) defineType(entity.typeDefinition, table, (type) => (generic.type = type));
  return generic;
}

function defineNamelist(members: ast.Name[], table: Table, group: NamelistSymbol): NamelistSymbol {
  for (const name of members) {
    const variable = variableNamed(name, table.context);
    if (variable) group.members.push({ name: name.name, variable });
  }
  return group;
}
