import { remembered } from "./memo.js";
import { nameOf } from "./paths.js";
import type { Scan } from "./quick-scan.js";
import type { FoundFile } from "./walk.js";

/** Past this many files, a folder is surely not one project, and the rest is not searched. */
const MOST_FILES = 500_000;

/** Which files of a project have a name, and which may define a unit. Each is worked out when it is first asked. */
export class ProjectIndex {
  private readonly byName = new Map<string, string[]>();
  private readonly byUnit = new Map<string, Set<string>>();
  private readonly included = new Set<string>();
  private readonly sources = new Set<string>();
  private readonly unscanned = new Set<string>();

  constructor(
    found: Iterable<FoundFile>,
    private readonly scanOf: (path: string) => Scan,
  ) {
    let count = 0;
    for (const file of found) {
      if (++count > MOST_FILES) break;
      this.add(file);
    }
  }

  get progress(): { done: number; total: number } {
    return { done: this.sources.size - this.unscanned.size, total: this.sources.size };
  }

  get sourceFiles(): string[] {
    return [...this.sources];
  }

  add({ path, isSource }: FoundFile): void {
    const namesakes = remembered(this.byName, nameOf(path).toLowerCase(), () => []);
    if (!namesakes.includes(path)) namesakes.push(path);
    if (!isSource) return;
    this.sources.add(path);
    this.unscanned.add(path);
  }

  has(path: string): boolean {
    return this.filesNamed(nameOf(path)).includes(path);
  }

  /** The text of a file has changed. What it no longer defines stays listed, which does no harm. */
  touch(path: string): void {
    if (this.sources.has(path)) this.unscanned.add(path);
  }

  /** Scans files while `goOn` says so, and tells whether all are done. */
  scan(goOn: () => boolean = () => true): boolean {
    for (const path of this.unscanned) {
      if (!goOn()) return false;
      this.unscanned.delete(path);
      const { units, includes } = this.scanOf(path);
      for (const unit of units) remembered(this.byUnit, unit, () => new Set()).add(path);
      for (const name of includes) this.included.add(name);
    }
    return true;
  }

  /** In any case of letters. */
  filesNamed(name: string): readonly string[] {
    return this.byName.get(name.toLowerCase()) ?? [];
  }

  /** Of the files scanned so far. */
  mayDefine(unit: string): string[] {
    return [...(this.byUnit.get(unit) ?? [])];
  }

  /** The source files, and the other files that those include. Of the files scanned so far. */
  codeFiles(): string[] {
    return [...this.sources, ...[...this.included].flatMap((name) => this.filesNamed(name))];
  }

  isIncluded(path: string): boolean {
    return this.included.has(nameOf(path).toLowerCase());
  }
}
