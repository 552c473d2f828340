import type * as ast from "../syntax/ast/index.js";

export type UnitKind = "module" | "submodule" | "procedure";

/** A name by which other files reach a program unit. */
export interface DefinedName {
  kind: UnitKind;
  key: string;
}

export function entriesOf(unit: ast.ProgramUnit): ast.Entry[] {
  return unit.body.statements.filter((statement) => statement.kind === "entry");
}

export function namesOfUnit(unit: ast.ProgramUnit): DefinedName[] {
  const { kind, name, ancestor } = unit;
  if (!name) return [];
  if (kind === "module") return [{ kind, key: name.key }];
  if (kind === "submodule") return [{ kind, key: `${ancestor?.key}:${name.key}` }];
  if (kind !== "function" && kind !== "subroutine") return [];
  return [name, ...entriesOf(unit).map((entry) => entry.name)].map(({ key }) => ({ kind: "procedure", key }));
}

export function definedNames(file: ast.ParsedFile): DefinedName[] {
  return file.units.flatMap(namesOfUnit);
}
