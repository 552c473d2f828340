import { Memo } from "../source/memo.js";
import type { Problem, Source } from "../source/source.js";
import type * as ast from "../syntax/ast/index.js";
import { type DefinedName, definedNames, type UnitKind } from "./defined-names.js";
import { FileCheck } from "./file.js";
import { builtInModule } from "./intrinsics/modules.js";
import type { CheckedFile, ProcedureSymbol, Scope } from "./model/index.js";
import { CheckedScope } from "./scope.js";

/** Finds the files of a project. Keys are in lower case, and that of a submodule is "ancestor:name". */
export interface Resolver {
  /** The file that defines a module, a submodule, or an external procedure or entry, as seen from `from`. */
  find(kind: UnitKind, key: string, from: Source): ast.ParsedFile | undefined;
  /** The path of the file that `find` would give, which spares a parse where its declarations are already known. */
  locate?(kind: UnitKind, key: string, from: Source): string | undefined;
  /** The files that hold the submodules of a module, at any depth. Those that seem to define `procedureKey` come first. */
  submodulesOf?(moduleKey: string, from: Source, procedureKey: string): Iterable<ast.ParsedFile>;
  /** The files in whose text a name, in lower case, stands as a word; undefined where they cannot all be known. */
  mentioning?(word: string, from: Source): ast.ParsedFile[] | undefined;
  /** True only if it is sure, without a parse, that no dummy of an external procedure needs an explicit interface. */
  hasPlainDummies?(key: string, from: Source): boolean;
}

const idOf = ({ kind, key }: DefinedName): string => `${kind} ${key}`;

/** All the Fortran that belongs together. Files, scopes and bodies are checked when they are first needed. */
export class Program {
  /** The results of analyses that span files. Each analysis must itself notice when a file has changed. */
  readonly memo: Memo<Program> = new Memo<Program>(() => this);
  private readonly files = new Map<string, FileCheck>();
  /** The resolver's answers as paths, by the name and the folder that asked: it may have to parse in order to answer. */
  private readonly answers = new Map<string, string>();

  constructor(private readonly resolver: Resolver = { find: () => undefined }) {}

  /** A program of these files. What they do not define is asked of `fallback`. */
  static of(files: readonly ast.ParsedFile[], fallback?: Resolver): Program {
    const defined = files.flatMap((file) => definedNames(file).map((name) => ({ file, name })));
    const index = new Map(defined.toReversed().map(({ file, name }) => [idOf(name), file]));
    return new Program({
      find: (kind, key, from) => index.get(idOf({ kind, key })) ?? fallback?.find(kind, key, from),
      submodulesOf: (moduleKey, from, procedureKey) => [
        ...defined.filter(({ name }) => name.key.startsWith(`${moduleKey}:`)).map(({ file }) => file),
        ...(fallback?.submodulesOf?.(moduleKey, from, procedureKey) ?? []),
      ],
      mentioning: (word, from) => {
        const pattern = new RegExp(`(?<![\\w$])${word.replaceAll("$", "\\$")}(?![\\w$])`, "i");
        const others = fallback ? fallback.mentioning?.(word, from) : [];
        return others && [...files.filter(({ source }) => pattern.test(source.text)), ...others];
      },
    });
  }

  /** Gives the same object for the same text of a file. Another text replaces it, and what depends on it is forgotten. */
  check(parsed: ast.ParsedFile): CheckedFile {
    const known = this.files.get(parsed.source.file.path);
    const { text, file } = parsed.source;
    if (known && (known.source.text !== text || known.source.file.text !== file.text)) this.forget(known.path);
    return this.open(parsed);
  }

  checked(path: string): CheckedFile | undefined {
    return this.files.get(path);
  }

  /** Undefined for a built-in module. */
  fileOf(scope: Scope): CheckedFile | undefined {
    return scope instanceof CheckedScope ? scope.file : undefined;
  }

  /** The problems of a file that are known once the bodies of these scopes, and no others, have been checked. */
  problemsChecking(file: CheckedFile, scopes: readonly Scope[]): Problem[] {
    return file instanceof FileCheck ? file.problemsChecking(scopes) : file.problems;
  }

  /** The files that may refer to a name; undefined where they cannot all be known. */
  filesMentioning(word: string, from: Source): CheckedFile[] | undefined {
    const found = this.resolver.mentioning?.(word, from);
    return found && [...new Set(found.map((parsed) => this.open(parsed)))];
  }

  moduleNamed(key: string, from: Source): Scope | undefined {
    return this.fileDefining("module", key, from)?.unitNamed("module", key) ?? builtInModule(key);
  }

  /** The procedure that holds the body behind a name. Undefined for a dummy, a pointer, and one that is not in Fortran. */
  definitionOf(procedure: ProcedureSymbol): ProcedureSymbol | undefined {
    const definition = procedure.defined ? procedure : this.searchDefinition(procedure);
    // Only its statements show which of its dummies are procedures.
    if (definition?.inner instanceof CheckedScope) definition.inner.checkBody();
    return definition;
  }

  /** Whether an external procedure of another file is known to need no explicit interface. It loads nothing. */
  hasPlainDummies({ origin, defined, key, scope }: ProcedureSymbol): boolean {
    if (origin !== "external" || defined || this.files.get(scope.source.file.path)?.unitNamed("procedure", key))
      return false;
    return this.resolver.hasPlainDummies?.(key, scope.source) ?? false;
  }

  /** Drops a file that changed, appeared or went, and the files that it may affect. Returns the paths of those dropped. */
  forget(path: string): string[] {
    const dropped = new Set([path]);
    for (const file of this.files.values()) if (file.lacksModule) dropped.add(file.path);
    for (const changed of dropped) {
      for (const file of this.files.values()) if (file.dependencies.has(changed)) dropped.add(file.path);
    }
    this.answers.clear();
    return [...dropped].filter((each) => this.files.delete(each));
  }

  /**
   * Frees the syntax tree and the procedures of a file, or of all files. They are found again through the resolver
   * when needed, and then have new symbols. What modules declare is kept.
   */
  release(path?: string): void {
    const files = path === undefined ? [...this.files.values()] : [this.files.get(path)];
    for (const file of files) {
      if (!file) continue;
      const anchor = file.names.find(({ kind }) => kind !== "procedure");
      if (anchor) file.release(() => this.resolver.find(anchor.kind, anchor.key, file.source));
      else this.files.delete(file.path);
    }
  }

  /** A file's own definitions come first. */
  fileDefining(kind: UnitKind, key: string, from: Source): FileCheck | undefined {
    const own = this.files.get(from.file.path);
    if (own?.names.some((name) => name.key === key && name.kind === kind)) return own;
    const question = `${idOf({ kind, key })} ${folderOf(from)}`;
    let file = this.files.get(this.answers.get(question) ?? this.resolver.locate?.(kind, key, from) ?? "");
    if (!file) {
      const parsed = this.resolver.find(kind, key, from);
      file = parsed && this.open(parsed);
    }
    if (file) this.answers.set(question, file.path);
    return file;
  }

  private open(parsed: ast.ParsedFile): FileCheck {
    let file = this.files.get(parsed.source.file.path);
    if (!file) this.files.set(parsed.source.file.path, (file = new FileCheck(this, parsed)));
    else file.restore(parsed);
    return file;
  }

  private searchDefinition(procedure: ProcedureSymbol): ProcedureSymbol | undefined {
    const { key, scope, bindName } = procedure;
    if (procedure.separate) return this.separateBody(procedure);
    if (procedure.origin !== "external") return undefined;
    const named = (name: string): ProcedureSymbol | undefined =>
      this.fileDefining("procedure", name, scope.source)?.externalNamed(name);
    if (bindName === undefined) return named(key);
    // A binding label, not the name, is what the linker sees.
    for (const file of this.files.values()) {
      const bound = file.boundProcedures().find((each) => each.bindName === bindName);
      if (bound) return bound;
    }
    const found = named(key) ?? named(bindName.toLowerCase().replace(/_$/, ""));
    return found && (found.bindName ?? `${found.key}_`) === bindName ? found : undefined;
  }

  private separateBody({ key, scope }: ProcedureSymbol): ProcedureSymbol | undefined {
    let module = scope;
    while (module.parent) module = module.parent;
    const bodyIn = (unit: Scope): ProcedureSymbol | undefined =>
      unit.procedures.find(({ procedure }) => procedure?.key === key)?.procedure;
    const descends = (unit: Scope | undefined): boolean =>
      unit !== undefined && (unit === scope || descends(unit.parent));
    const search = (units: Scope[]): ProcedureSymbol | undefined => units.filter(descends).map(bodyIn).find(Boolean);
    const own = search(this.fileOf(scope)?.units ?? []);
    if (own) return own;
    for (const parsed of this.resolver.submodulesOf?.(module.name.toLowerCase(), scope.source, key) ?? []) {
      const body = search(this.open(parsed).units);
      if (body) return body;
    }
    return undefined;
  }
}

function folderOf({ file }: Source): string {
  return file.path.replace(/[^/\\]*$/, "");
}
