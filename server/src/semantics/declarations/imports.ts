// Use association.
import type { Span } from "../../source/source.js";
import type * as ast from "../../syntax/ast/index.js";
import { isFromSource } from "../context.js";
import { builtInModule } from "../intrinsics/modules.js";
import type { DerivedTypeSymbol, FortranSymbol, GenericSymbol, Scope, Use } from "../model/index.js";
import { spanOf, triviaOf } from "../nodes.js";
import type { CheckedScope } from "../scope.js";
import { DepthBound } from "./deep-chains.js";
import type { Table } from "./table.js";

/** What all the `use` statements for one module add up to. */
interface Import {
  module: Scope | undefined;
  whole: boolean;
  /** The module's names for each local key. */
  listed: Map<string, ast.Name[]>;
  /** Its keys that are known here by another. */
  renamed: Set<string>;
}

const INTRINSIC_MODULE = /^(iso_fortran_env|iso_c_binding|ieee_(arithmetic|exceptions|features))$/;

const collecting = new DepthBound<CheckedScope>();
const searching = new DepthBound<Imports>();

function exportedBy(module: Scope, key: string): FortranSymbol | undefined {
  return isFromSource(module) ? module.table.exported(key) : module.lookup(key);
}

/** Generics of one name add up, and may share it with a type. Of other symbols the first counts. */
export function merged(first: FortranSymbol, second: FortranSymbol): FortranSymbol {
  if (first === second || second.kind === "unknown") return first;
  if (first.kind === "type" && second.kind === "generic") return second.type ? second : { ...second, type: first };
  if (first.kind !== "generic") return first.kind === "unknown" || second.kind === "generic" ? second : first;
  if (second.kind === "type") return first.type ? first : { ...first, type: second };
  if (second.kind !== "generic") return first;
  return {
    ...(first.scope.builtIn ? second : first),
    specifics: [...new Set([...first.specifics, ...second.specifics])],
    type: first.type ?? second.type,
  };
}

export class Imports {
  readonly uses: Use[] = [];
  private readonly byModule = new Map<string, Import>();
  private readonly found = new Map<string, FortranSymbol | null>();

  constructor(private readonly table: Table) {}

  add(statement: ast.Use): void {
    const { module: name, only, items } = statement;
    const { module, listed, renamed } = this.include(name.key, only, () => this.findModule(statement));
    for (const { local, remote } of items) {
      listed.set(local.key, [...(listed.get(local.key) ?? []), remote]);
      if (local.key !== remote.key) renamed.add(remote.key);
    }
    const keys = only ? items.map(({ local }) => local.key) : undefined;
    this.uses.push({ ...spanOf(statement), ...triviaOf(statement), moduleName: name.name, module, only: keys });
  }

  /** `include "omp_lib.h"` brings the names of the module. */
  addOpenMp(): void {
    this.include("omp_lib", false, () => builtInModule("omp_lib"));
  }

  find(key: string): FortranSymbol | undefined {
    if (this.byModule.size === 0) return undefined;
    const known = this.found.get(key);
    if (known !== undefined) return known ?? undefined;
    return searching.run(
      this,
      (imports) => imports.unsearchedBelow(key),
      (imports) => imports.searchAndKeep(key),
    );
  }

  /** A type of this scope can share its name with a generic that is used. */
  besideType(type: DerivedTypeSymbol): FortranSymbol {
    const used = this.find(type.key);
    return used?.kind === "generic" ? ({ ...used, type } satisfies GenericSymbol) : type;
  }

  keys(): string[] {
    return [...this.byModule.values()].flatMap(({ module, whole, listed }) => [
      ...listed.keys(),
      ...(whole && module ? module.exports().keys() : []),
    ]);
  }

  /** Reports the listed names that their modules lack. */
  verify(): void {
    for (const { module, listed } of this.byModule.values()) {
      if (!module || module.incomplete) continue;
      for (const remote of [...listed.values()].flat()) {
        if (exportedBy(module, remote.key) || !/^\w+$/.test(remote.key)) continue;
        // Other compilers' versions of the built-in modules have more names.
        const { file } = this.table.scope;
        file.report(
          module.builtIn ? "missing" : "semantic",
          remote,
          `Module '${module.name}' has no public '${remote.name}'`,
        );
      }
    }
  }

  unknown(key: string, span: Span): FortranSymbol {
    return { kind: "unknown", name: key, key, scope: this.table.scope, span: spanOf(span), access: "public" };
  }

  private include(key: string, only: boolean, find: () => Scope | undefined): Import {
    let entry = this.byModule.get(key);
    if (!entry)
      this.byModule.set(key, (entry = { module: find(), whole: false, listed: new Map(), renamed: new Set() }));
    if (!only) {
      const { module } = entry;
      entry.whole = true;
      const hidesNames = isFromSource(module) && module.incomplete && module.table.defaultAccess === "public";
      this.table.incomplete ||= !module || hidesNames;
    }
    return entry;
  }

  /** The imports of those modules from which a name could come, and that have not been searched for it. */
  private unsearchedBelow(key: string): Imports[] {
    return [...this.byModule.values()].flatMap(({ module, whole, listed }) => {
      if (!isFromSource(module) || !(whole || listed.has(key))) return [];
      const { imports, symbols, entities } = module.table;
      const endsHere = symbols.has(key) || entities.has(key) || module.table.accessOf(key) === "private";
      return endsHere || imports.found.has(key) ? [] : imports;
    });
  }

  private searchAndKeep(key: string): FortranSymbol | undefined {
    const symbol = this.search(key);
    this.found.set(key, symbol ?? null);
    return symbol;
  }

  private search(key: string): FortranSymbol | undefined {
    let result: FortranSymbol | undefined;
    for (const { module, whole, listed, renamed } of this.byModule.values()) {
      const remotes = listed.get(key);
      if (remotes) {
        for (const remote of remotes) {
          const symbol = (module && exportedBy(module, remote.key)) ?? this.unknown(key, remote);
          result = result ? merged(result, symbol) : symbol;
        }
      }
      const symbol = whole && module && !renamed.has(key) ? exportedBy(module, key) : undefined;
      if (symbol) result = result ? merged(result, symbol) : symbol;
    }
    return result;
  }

  private findModule({ module: name, nature }: ast.Use): Scope | undefined {
    const { file } = this.table.scope;
    const isIntrinsic =
      nature === "intrinsic" || (!nature && INTRINSIC_MODULE.test(name.key) && !file.unitNamed("module", name.key));
    const module = isIntrinsic ? builtInModule(name.key) : findUnit(this.table, "module", name.key, name);
    if (module) return module;
    const builtIn = builtInModule(name.key);
    if (!builtIn) file.report("missing", name, `Module '${name.name}' was not found`, `module ${name.key}`);
    return builtIn;
  }
}

function uncollectedBelow(module: CheckedScope): CheckedScope[] {
  if (module.isCollected) return [];
  return module.syntax.body.statements.flatMap((statement) => {
    if (statement.kind !== "use" || statement.nature === "intrinsic") return [];
    const { key } = statement.module;
    const used = module.file.program.fileDefining("module", key, module.source)?.unitNamed("module", key);
    return used && !used.isCollected ? used : [];
  });
}

/** A module or a submodule that a scope depends on. */
export function findUnit(table: Table, kind: "module" | "submodule", key: string, at: Span): CheckedScope | undefined {
  const { file, source } = table.scope;
  const unit = file.program.fileDefining(kind, key, source)?.unitNamed(kind, key);
  if (!unit) file.lacksModule = true;
  else if (collecting.run(unit, uncollectedBelow, ({ table }) => table).state === "collecting")
    file.report("semantic", at, `Module '${unit.name}' depends on itself`, `module ${key}`);
  else {
    file.dependencies.add(unit.file.path);
    return unit;
  }
  return undefined;
}
