import type { Resolver, UnitKind } from "../semantics/index.js";
import { isFragmentPath } from "../source/index.js";
import type { Source } from "../source/source.js";
import type { ParsedFile } from "../syntax/ast/index.js";
import type { Outline } from "../syntax/index.js";
import { unlessUnreadable } from "./file-system.js";
import type { Ambiguity } from "./includes.js";
import { namesOf, type Linker } from "./linker.js";
import { remembered } from "./memo.js";
import { folderOf } from "./paths.js";
import { ProjectIndex } from "./project-index.js";
import { byClaim, shallowest } from "./projects.js";
import { unitKey } from "./quick-scan.js";
import type { Reader } from "./reader.js";

/** Modules that Farport has itself. To translate, the user's own count only where they were named. */
export const FARLIB_MODULES = ["resizablearray", "memoryprofiler"];
/** No project is searched for these. */
const INTRINSIC_MODULE = /^(iso_(fortran_env|c_binding)|ieee_(arithmetic|exceptions|features)|omp_lib(_kinds)?)$/;

const HEADING = /(?:subroutine|function|procedure)[ \t]+([\w$]+)/gi;

/** To parse more files than this for one question would take too long. */
const MOST_MENTIONS = 64;

/** Finds the file that defines a module, a submodule or an external procedure, where only one can be meant. */
export class UnitFinder implements Resolver {
  /** By the name of a module or a procedure. */
  readonly ambiguities = new Map<string, Ambiguity>();
  /** The files that have been handed out for another file's sake. */
  readonly wanted = new Set<string>();
  /** When false, only the files that have been scanned are searched, so that an answer comes at once. */
  waitsForIndex = true;
  private named = new Set<string>();
  private linker: Linker | undefined;
  private namedIndex: ProjectIndex | undefined;
  private readonly headings = new WeakMap<Source, Set<string>>();
  private readonly answers = new Map<string, string | undefined>();

  constructor(
    private readonly reader: Reader,
    private readonly purpose: "check" | "translate",
  ) {}

  /** Files that the user has named, through a folder or directly. They come before those of the project. */
  name(paths: Iterable<string>): void {
    this.named = new Set(paths);
    this.forget();
  }

  /** From now on, units are found as one target's build would find them. */
  link(linker: Linker): void {
    this.linker = linker;
    this.name(linker.order.groups.flat());
  }

  forget(): void {
    this.namedIndex = undefined;
    this.answers.clear();
    this.ambiguities.clear();
  }

  find(kind: UnitKind, key: string, from: Source): ParsedFile | undefined {
    const path = this.locate(kind, key, from);
    if (path === undefined) return undefined;
    this.wanted.add(path);
    return unlessUnreadable(() => this.reader.parse(path));
  }

  locate(kind: UnitKind, key: string, from: Source): string | undefined {
    return this.pathOf(kind, key, from.file.path);
  }

  /** A library's submodules can hold a million lines, so each is parsed only when the search comes to it. */
  *submodulesOf(module: string, from: Source, procedure: string): Generator<ParsedFile> {
    const others: string[] = [];
    for (const path of this.submodulePaths(module, from.file.path)) {
      if (!unlessUnreadable(() => this.headingsOf(this.reader.reading(path).source).has(procedure))) others.push(path);
      else yield this.reader.parse(path);
    }
    for (const path of others) yield* unlessUnreadable(() => [this.reader.parse(path)]) ?? [];
  }

  /** No file that may define this external procedure gives it a dummy that needs an explicit interface. */
  hasPlainDummies(key: string, from: Source): boolean {
    const unit = unitKey("procedure", key);
    const candidates = [...this.namedCandidates(unit), ...this.projectCandidates(unit, from.file.path)];
    return candidates.every((path) => this.reader.hasPlainDummies(path, key));
  }

  /** Every file that has a word, or nothing where they cannot all be known. */
  mentioning(word: string, from: Source): ParsedFile[] | undefined {
    const { reader } = this;
    const { path: own } = from.file;
    const indexes = reader.projects.indexesFor(own);
    if (!indexes.every((index) => index.scan(() => this.waitsForIndex))) return undefined;
    const isProgram = this.outline(own)?.hasProgram;
    const paths: string[] = [];
    for (const path of new Set([own, ...this.named, ...indexes.flatMap((index) => index.codeFiles())])) {
      if (path !== own && (!reader.mentions(path, word) || (isProgram && this.outline(path)?.hasProgram))) continue;
      if (paths.push(path) > MOST_MENTIONS || (path !== own && isFragmentPath(path))) return undefined;
    }
    return paths.flatMap((path) => unlessUnreadable(() => reader.parse(path)) ?? []);
  }

  submodulePaths(module: string, from: string): string[] {
    const unit = unitKey("submodule", module);
    const candidates = this.linker
      ? [...this.linker.candidates("submodule", module, from, true)].flat()
      : [...this.namedCandidates(unit), ...this.projectCandidates(unit, from)];
    const keys = candidates.flatMap((path) => this.outline(path)?.submodules ?? []);
    const own = new Set(keys.filter((key) => key.startsWith(`${module}:`)));
    return [...new Set([...own].flatMap((key) => this.pathOf("submodule", key, from) ?? []))];
  }

  pathOf(kind: UnitKind, key: string, from: string): string | undefined {
    const outline = this.outline(from);
    if (outline && namesOf(outline, kind).includes(key)) return from;
    const isProgram = outline?.hasProgram ?? false;
    return remembered(this.answers, [kind, key, isProgram, folderOf(from)].join("\n"), () => {
      const found = this.linker
        ? this.linker.resolve(kind, key, from, this.searchesProject(kind, key))
        : this.nearest(kind, key, from, isProgram);
      if (typeof found !== "object") return found;
      if (kind === "module" || found.isProcedure) this.ambiguities.set(key, found);
      return undefined;
    });
  }

  /** Without a target, a file gets the definition that lies nearest to it. */
  private nearest(kind: UnitKind, key: string, from: string, isProgram: boolean): string | Ambiguity | undefined {
    const unit = unitKey(kind, key);
    // What stands in one file with a main program is not meant for another main program.
    const defines = (path: string): boolean => {
      const other = this.outline(path);
      return other !== undefined && namesOf(other, kind).includes(key) && !(isProgram && other.hasProgram);
    };
    const choose = (candidates: string[]): string[] | undefined => {
      for (const group of byClaim(candidates, from, (path) => this.reader.projects.rankOf(path, from))) {
        const paths = group.filter(defines);
        if (paths.length > 0) return this.purpose === "check" ? shallowest(paths) : paths;
      }
      return undefined;
    };
    const searches = this.searchesProject(kind, key);
    const paths = choose(this.namedCandidates(unit)) ?? (searches && choose(this.projectCandidates(unit, from)));
    if (!paths) return undefined;
    const areAlike = paths.every((path) => path === paths[0] || this.textOf(path) === this.textOf(paths[0]));
    return areAlike ? paths[0] : { name: key, paths };
  }

  /** The names that follow "subroutine", "function" or "procedure" in a file. */
  private headingsOf(source: Source): Set<string> {
    let names = this.headings.get(source);
    if (!names) {
      names = new Set(Array.from(source.text.matchAll(HEADING), ([, name]) => name.toLowerCase()));
      this.headings.set(source, names);
    }
    return names;
  }

  private searchesProject(kind: UnitKind, key: string): boolean {
    if (kind === "module" && INTRINSIC_MODULE.test(key)) return false;
    if (this.purpose === "check") return true;
    // Which of several external procedures is meant depends on the main program, and so only a target can tell.
    return kind === "procedure" ? this.linker !== undefined : !FARLIB_MODULES.includes(key);
  }

  private namedCandidates(unit: string): string[] {
    const files = [...(this.namedIndex ? [] : this.named)].map((path) => ({ path, isSource: true }));
    this.namedIndex ??= new ProjectIndex(files, (path) => this.reader.scanOf(path));
    this.namedIndex.scan();
    return this.namedIndex.mayDefine(unit);
  }

  private projectCandidates(unit: string, from: string): string[] {
    return this.reader.projects.indexesFor(from).flatMap((index) => {
      if (this.waitsForIndex) index.scan();
      return index.mayDefine(unit);
    });
  }

  private outline(path: string): Outline | undefined {
    return unlessUnreadable(() => this.reader.outline(path));
  }

  private textOf(path: string): string {
    return this.reader.reading(path).source.file.text;
  }
}
