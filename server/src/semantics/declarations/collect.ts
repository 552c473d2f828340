// Gathers what the statements of a scope say about each name.
import { isOpenMpHeader } from "../../source/options.js";
import type * as ast from "../../syntax/ast/index.js";
import { entriesOf } from "../defined-names.js";
import { spanOf, triviaOf } from "../nodes.js";
import type { CheckedScope } from "../scope.js";
import { accessIn, declarationOf } from "./entity.js";
import { findUnit } from "./imports.js";
import { defineProcedure } from "./procedures.js";
import { repeatedInterface } from "./separate.js";
import { isStatementFunction } from "./statement-functions.js";
import type { Table } from "./table.js";
import { structureKey } from "../expressions/type-specs.js";

const SPECIFICATIONS = new Set<ast.Statement["kind"]>([
  "declaration",
  "procedure-declaration",
  "attribute",
  "parameter",
  "use",
  "import",
  "implicit-none",
  "implicit",
  "common",
  "namelist",
  "equivalence",
  "data",
  "format",
  "cray-pointer",
  "missing-include",
  "enum",
  "generic",
  "type-definition",
  "interface",
]);

export function isSpecification(statement: ast.Statement): statement is ast.Specification {
  return SPECIFICATIONS.has(statement.kind);
}

export function collect(table: Table): void {
  const { scope } = table;
  const unit = scope.syntax;
  table.host = scope.host ?? ancestorOf(table, unit)?.context;
  table.incomplete ||= unit.incomplete || Boolean(table.host?.scope.incomplete);
  const { savesLocals, modulesArePrivate } = scope.source.dialect;
  table.savesAll = savesLocals && keepsNoStack(scope.routine);
  if (modulesArePrivate && scope.kind === "module") table.defaultAccess = "private";
  const repeated = repeatedInterface(scope);
  if (scope.kind === "procedure" || scope.kind === "interface") collectSignatures(repeated ?? unit, table);
  for (const statement of repeated?.body.statements ?? []) collectStatement(statement, table, false);
  for (const statement of unit.body.statements) collectStatement(statement, table, true);
  separateStructures(table);
  for (const index of unit.procedures.keys()) table.contained.push(containedScope(scope, index));
  table.state = "collected";
  for (const inner of table.contained) defineContained(inner, table);
  collectSpecificationPart(unit.body.statements, table);
}

/** Whether `-fno-automatic` saves its local variables. */
function keepsNoStack({ kind, syntax }: CheckedScope): boolean {
  return kind === "procedure" && !syntax.prefixes.some((prefix) => prefix === "recursive" || prefix === "pure");
}

/** Gives a key of its own to each structure whose name is also a variable's. */
function separateStructures(table: Table): void {
  for (const entity of table.entities.values()) {
    const { typeDefinition, typeSpec, role, array, common } = entity;
    if (!typeDefinition?.layout || !(typeSpec ?? role ?? array ?? common)) continue;
    entity.typeDefinition = undefined;
    table.entity({ ...typeDefinition.name, key: structureKey(entity.name.key) }).typeDefinition = typeDefinition;
  }
}

function ancestorOf(table: Table, { ancestor, parent }: ast.ProgramUnit): CheckedScope | undefined {
  if (!ancestor) return undefined;
  const found = parent
    ? findUnit(table, "submodule", `${ancestor.key}:${parent.key}`, parent)
    : findUnit(table, "module", ancestor.key, ancestor);
  if (found) return found;
  const name = parent ?? ancestor;
  table.scope.file.report("missing", name, `${parent ? "Submodule" : "Module"} '${name.name}' was not found`);
  table.incomplete = true;
  return undefined;
}

function containedScope(host: CheckedScope, index: number): CheckedScope {
  return host.nested(() => host.syntax.procedures[index], host.context);
}

function defineContained(inner: CheckedScope, table: Table): void {
  const unit = inner.syntax;
  const names = [unit.name, ...entriesOf(unit).map(({ name }) => name)];
  defineProcedure(inner, table.scope, table.scope.isModule ? "module" : "internal");
  for (const [index, procedure] of [inner.procedure, ...inner.entries].entries()) {
    const name = names[index];
    if (!name || !procedure) continue;
    const entity = table.entity(name);
    if (entity.definition) table.context.error(name, `'${name.name}' is defined twice`);
    entity.definition ??= procedure;
  }
}

function collectSignatures(unit: ast.ProgramUnit, table: Table): void {
  const signatures = [unit, ...entriesOf(unit)];
  for (const { dummies } of signatures) {
    for (const dummy of dummies) if (dummy.kind === "name") table.entity(dummy).role = "dummy";
  }
  if (unit.kind !== "function") return;
  for (const signature of signatures) {
    const name = signature.result ?? signature.name;
    if (!name) continue;
    const entity = table.entity(name);
    entity.role = "result";
    if (signature === unit) entity.typeSpec = unit.typeSpec;
  }
}

/** Finds where the executable statements begin. Assignments before that define statement functions. */
function collectSpecificationPart(statements: ast.Statement[], table: Table): void {
  for (const [index, statement] of statements.entries()) {
    let keyword: string = statement.kind === "attribute" ? statement.attribute.keyword : statement.kind;
    if (statement.kind === "assignment" && isStatementFunction(statement, table)) keyword = "statement-function";
    else if (statement.kind === "error") table.incomplete = true;
    else if (statement.kind === "missing-include" && !isOpenMpHeader(statement.name)) table.incomplete = true;
    else if (!isSpecification(statement) && statement.kind !== "entry") {
      if (table.scope.isModule) continue;
      break;
    }
    // What cannot be read may be the first executable statement, and an entry belongs to the body.
    if (statement.kind === "error" || statement.kind === "entry") continue;
    table.specification.push({ ...spanOf(statement), ...triviaOf(statement), keyword: keyword.replace("-none", "") });
    table.firstExecutable = index + 1;
  }
}

function collectDeclaration(
  statement: ast.TypeDeclaration | ast.ProcedureDeclaration,
  table: Table,
  written: boolean,
): void {
  const head = statement.kind === "declaration" ? statement.typeSpec : statement.head;
  const declaration = written ? declarationOf(statement, head) : undefined;
  const access = accessIn(statement.attributes);
  for (const item of statement.entities) {
    const entity = table.entity(item.name);
    if (entity.declaration && entity.typeSpec && statement.typeSpec) {
      table.context.error(item.name, `'${item.name.name}' already has a type`);
    }
    entity.addDeclaration(statement, item, declaration);
    if (access) table.access.set(item.name.key, access);
  }
}

function collectAttribute(statement: ast.AttributeStatement, table: Table): void {
  const { attribute, entities, commons } = statement;
  const access = accessIn([attribute]);
  if (access) {
    if (entities.length === 0) table.defaultAccess = access;
    for (const { name } of entities) table.access.set(name.key, access);
    table.accessNames.push(...entities.map(({ name }) => name));
  } else if (attribute.keyword === "volatile" || attribute.keyword === "asynchronous") {
    // These can also be said of a variable of the host or of a module.
    table.postponed.push(statement);
  } else {
    table.savesAll ||= attribute.keyword === "save" && entities.length + commons.length === 0;
    for (const item of entities) {
      const entity = table.entity(item.name);
      entity.addAttribute(attribute);
      entity.addDetails(item);
    }
  }
}

function collectInterface({ name, bodies, procedures, abstract, incomplete }: ast.InterfaceBlock, table: Table): void {
  const specifics = name && (table.entity(name).specifics ??= []);
  table.incomplete ||= incomplete;
  for (const unit of bodies) {
    if (!unit.name) continue;
    table.entity(unit.name).interfaceBody = { unit, abstract };
    specifics?.push(unit.name);
  }
  specifics?.push(...procedures);
}

function collectCommon(statement: ast.Common, table: Table): void {
  table.postponed.push(statement);
  for (const { name, entities } of statement.groups) {
    const key = name?.key ?? "";
    const common = table.commons.get(key) ?? {
      name: name?.name ?? "",
      key,
      span: spanOf(name ?? statement),
      scope: table.scope,
      members: [],
    };
    table.commons.set(key, common);
    for (const item of entities) {
      const entity = table.entity(item.name);
      entity.addDetails(item);
      entity.common = common;
    }
  }
}

function collectEnumeration({ enumerators }: ast.Enumeration, table: Table): void {
  let previous: ast.Name | null = null;
  for (const enumerator of enumerators) {
    const declaration = declarationOf(enumerator, { start: enumerator.start, end: enumerator.start });
    for (const item of enumerator.entities) {
      const entity = table.entity(item.name);
      Object.assign(entity, { previous, declaration, initializer: item.initializer, attributes: ["parameter"] });
      previous = item.name;
    }
  }
}

/** `written` is false for a statement that is only repeated from an interface. */
function collectStatement(statement: ast.Statement, table: Table, written: boolean): void {
  switch (statement.kind) {
    case "declaration":
    case "procedure-declaration":
      return collectDeclaration(statement, table, written);
    case "attribute":
      return collectAttribute(statement, table);
    case "parameter":
      for (const { name, initializer } of statement.entities) {
        const entity = table.entity(name);
        entity.attributes.push("parameter");
        entity.initializer = initializer;
      }
      return;
    case "use":
      return table.imports.add(statement);
    case "missing-include":
      if (isOpenMpHeader(statement.name)) table.imports.addOpenMp();
      return;
    case "implicit-none":
      table.implicitNone ||= statement.type && written;
      return;
    case "implicit":
      for (const { typeSpec, letters } of statement.rules)
        for (const letter of letters) table.implicitRules.set(letter, typeSpec);
      return;
    case "common":
      return collectCommon(statement, table);
    case "equivalence":
      table.postponed.push(statement);
      return;
    case "namelist":
      for (const { name, members } of statement.groups) (table.entity(name).members ??= []).push(...members);
      return;
    case "cray-pointer":
      for (const { pointer, pointee } of statement.pairs) {
        table.entity(pointer).attributes.push("cray-pointer");
        const entity = table.entity(pointee.name);
        entity.addDetails(pointee);
        entity.crayPointer = pointer;
      }
      return;
    case "enum":
      return collectEnumeration(statement, table);
    case "interface":
      return collectInterface(statement, table);
    case "generic":
    case "type-definition": {
      const [entity, access] = [table.entity(statement.name), accessIn(statement.attributes)];
      if (statement.kind === "generic") (entity.specifics ??= []).push(...statement.specifics);
      else entity.typeDefinition = statement;
      if (access) table.access.set(statement.name.key, access);
      return;
    }
  }
}
