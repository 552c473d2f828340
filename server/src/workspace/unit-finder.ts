import type { Resolver, UnitKind } from "../semantics/index.js";
import { isFragmentPath } from "../source/index.js";
import type { Source } from "../source/source.js";
import type { ParsedFile } from "../syntax/ast/index.js";
import type { Outline } from "../syntax/index.js";
import { unlessUnreadable } from "./file-system.js";
import type { Ambiguity } from "./includes.js";
import { remembered } from "./memo.js";
import { folderOf } from "./paths.js";
import { ProjectIndex } from "./project-index.js";
import { byClaim } from "./projects.js";
import { unitKey } from "./quick-scan.js";
import { unitKeysOf, type Reader } from "./reader.js";

/** Modules that Farport has itself. To translate, the user's own count only where they were named. */
export const FARLIB_MODULES = ["resizablearray", "memoryprofiler"];
/** No project is searched for these. */
const INTRINSIC_MODULE = /^(iso_(fortran_env|c_binding)|ieee_(arithmetic|exceptions|features)|omp_lib(_kinds)?)$/;

/** To parse more files than this for one question would take too long. */
const MOST_MENTIONS = 64;

/** A copy that lies deeper in the tree is usually an old version, or part of an example or a tool. */
function shallowest(paths: string[]): string[] {
  const depthOf = (path: string): number => path.split("/").length;
  const least = Math.min(...paths.map(depthOf));
  return paths.filter((path) => depthOf(path) === least);
}

function namesOf(outline: Outline, kind: UnitKind): string[] {
  return kind === "module" ? outline.modules : kind === "submodule" ? outline.submodules : outline.procedures;
}

/** Finds the file that defines a module, a submodule or an external procedure, where only one can be meant. */
export class UnitFinder implements Resolver {
  /** By the name of a module or a procedure. */
  readonly ambiguities = new Map<string, Ambiguity>();
  /** The files that have been handed out for another file's sake. */
  readonly wanted = new Set<string>();
  /** When false, only the files that have been scanned are searched, so that an answer comes at once. */
  waitsForIndex = true;
  private named = new Set<string>();
  private namedDirectly = new Set<string>();
  private namedIndex: ProjectIndex | undefined;
  private readonly answers = new Map<string, string | undefined>();

  constructor(
    private readonly reader: Reader,
    private readonly purpose: "check" | "translate",
  ) {}

  /** Files that the user has named, through a folder or directly. They come before those of the project. */
  name(paths: Iterable<string>, directly: Iterable<string> = []): void {
    this.named = new Set(paths);
    this.namedDirectly = new Set(directly);
    this.forget();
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
    const heading = new RegExp(
      `(?:subroutine|function|procedure)\\s+${procedure.replaceAll("$", "\\$")}(?![\\w$])`,
      "i",
    );
    const others: string[] = [];
    for (const path of this.submodulePaths(module, from.file.path)) {
      if (!unlessUnreadable(() => heading.test(this.reader.reading(path).source.text))) others.push(path);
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
    const candidates = [...this.namedCandidates(unit), ...this.projectCandidates(unit, from)];
    const keys = candidates.flatMap((path) => this.outline(path)?.submodules ?? []);
    const own = new Set(keys.filter((key) => key.startsWith(`${module}:`)));
    return [...new Set([...own].flatMap((key) => this.pathOf("submodule", key, from) ?? []))];
  }

  pathOf(kind: UnitKind, key: string, from: string): string | undefined {
    const outline = this.outline(from);
    if (outline && namesOf(outline, kind).includes(key)) return from;
    const isProgram = outline?.hasProgram ?? false;
    return remembered(this.answers, [kind, key, isProgram, folderOf(from)].join("\n"), () => {
      const unit = unitKey(kind, key);
      // What stands in one file with a main program is not meant for another main program.
      const defines = (path: string): boolean => {
        const other = this.outline(path);
        return other !== undefined && namesOf(other, kind).includes(key) && !(isProgram && other.hasProgram);
      };
      const isLinked = kind === "procedure" && this.purpose === "translate";
      const choose = (candidates: string[]): string[] | undefined => {
        const groups = isLinked
          ? byClaim(candidates, "", (path) => this.linkOrderOf(path))
          : byClaim(candidates, from, (path) => this.rankOf(path, from));
        for (const group of groups) {
          const paths = group.filter(defines);
          if (paths.length > 0) return this.purpose === "check" || isLinked ? shallowest(paths) : paths;
        }
        return undefined;
      };
      const searches = this.searchesProject(kind, key);
      const paths = choose(this.namedCandidates(unit)) ?? (searches && choose(this.projectCandidates(unit, from)));
      if (!paths) return undefined;
      if (paths.every((path) => path === paths[0] || this.textOf(path) === this.textOf(paths[0]))) return paths[0];
      if (kind === "module" || isLinked) this.ambiguities.set(key, { name: key, paths, isProcedure: isLinked });
      return undefined;
    });
  }

  private searchesProject(kind: UnitKind, key: string): boolean {
    if (kind === "module" && INTRINSIC_MODULE.test(key)) return false;
    // Nothing declares an external procedure, so to run a namesake from some other file could give a wrong answer.
    return this.purpose === "check" || (kind !== "procedure" && !FARLIB_MODULES.includes(key));
  }

  /** A file right in an include folder comes first, in the order of those folders. */
  private rankOf(path: string, from: string): number {
    const { includeDirs = [] } = this.reader.projects.settingsFor(from);
    const place = folderOf(path) === folderOf(from) ? 0 : includeDirs.indexOf(folderOf(path));
    return place < 0 ? includeDirs.length : place;
  }

  /** A folder is like a library to a linker: the program's own procedures take the place of those in it. */
  private linkOrderOf(path: string): number {
    if (this.outline(path)?.hasProgram) return 0;
    return this.namedDirectly.has(path) ? 1 : 2;
  }

  private namedCandidates(unit: string): string[] {
    const files = [...(this.namedIndex ? [] : this.named)].map((path) => ({ path, isSource: true }));
    this.namedIndex ??= new ProjectIndex(files, (path) =>
      this.purpose === "check" ? this.reader.scanOf(path) : this.exactScan(path),
    );
    this.namedIndex.scan();
    return this.namedIndex.mayDefine(unit);
  }

  private exactScan(path: string): { units: string[]; includes: []; unsure: false } {
    const outline = this.outline(path);
    return { units: outline ? unitKeysOf(outline) : [], includes: [], unsure: false };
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
