// Resolves all the names of a scope, and applies the statements that relate them.
import type * as ast from "../../syntax/ast/index.js";
import { baseVariableOf } from "../designators.js";
import { checkExpression } from "../expressions/expressions.js";
import type { FortranSymbol, Variable } from "../model/index.js";
import type { Table } from "./table.js";

export function finish(table: Table): void {
  if (table.state === "finished") return;
  table.state = "finished";
  for (const key of table.entities.keys()) table.own(key);
  const ordered = new Map<string, FortranSymbol>();
  for (const key of [...table.entities.keys(), ...table.symbols.keys()]) {
    const symbol = table.symbols.get(key);
    if (symbol) ordered.set(key, symbol);
  }
  table.symbols = ordered;
  table.entities.clear();
  for (const statement of table.postponed.splice(0)) apply(statement, table);
  if (!table.implicitNone) declareRemaining(table);
  markThreadPrivate(table);
  table.imports.verify();
}

/** A module's variable may be named only in `public` or `private`. */
function declareRemaining(table: Table): void {
  for (const name of table.accessNames.splice(0))
    if (/^\w+$/.test(name.key) && !table.local(name.key)) checkExpression(name, table.context);
}

function ownVariable(key: string, table: Table): Variable[] {
  const symbol = table.symbols.get(key);
  return symbol?.kind === "variable" ? [symbol] : [];
}

function leadingName(node: ast.Expr): ast.Name | undefined {
  return node.kind === "name" ? node : "base" in node ? leadingName(node.base) : undefined;
}

function apply(statement: ast.Common | ast.Equivalence | ast.AttributeStatement, table: Table): void {
  if (statement.kind === "common") {
    for (const { name, entities } of statement.groups) {
      table.commons
        .get(name?.key ?? "")
        ?.members.push(...entities.flatMap((item) => ownVariable(item.name.key, table)));
    }
  } else if (statement.kind === "equivalence") {
    for (const set of statement.sets) {
      // The statement declares its names, so they hide those of the host.
      for (const name of set.map(leadingName))
        if (name && table.scope.host && !table.local(name.key)) table.entity(name);
      const designators = set.map((object) => checkExpression(object, table.context));
      for (const variable of designators.map(baseVariableOf)) if (variable) variable.equivalenced = true;
      table.equivalences.push(designators);
    }
  } else if (statement.attribute.keyword === "volatile") {
    for (const variable of statement.entities.flatMap(({ name }) => ownVariable(name.key, table)))
      variable.volatile = true;
  }
}

function markThreadPrivate(table: Table): void {
  const { scope } = table;
  for (const { start, text } of scope.file.directives) {
    if (start < scope.start || start > (scope.contains ?? scope.footer).start) continue;
    const [, list = ""] = /^\$omp\s*threadprivate\s*\((.*)\)/is.exec(text) ?? [];
    for (const [, slash, name] of list.toLowerCase().matchAll(/(\/)?\s*(\w+)\s*\/?/g)) {
      const variables = slash ? (table.commons.get(name)?.members ?? []) : ownVariable(name, table);
      for (const variable of variables) variable.threadprivate = true;
    }
  }
}
