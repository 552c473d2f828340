// Which TypeScript file each program unit goes to, and which files may import one another.
import { isModule } from "../../analysis/kinds.js";
import type { CheckedFile, Scope } from "../../semantics/model/index.js";
import { componentsOf } from "./components.js";
import { unitOf } from "./facts.js";
import { FileNames, type NamedSymbol } from "./names.js";
import type { Reach } from "./reach.js";

/** Kept for the files that a project adds. */
const SPECIAL_STEMS = ["common", "outside", "linked", "kernels", "index", "main", "start", "runtime"];

export class OutputFile {
  readonly units: Scope[] = [];
  readonly names = new FileNames();
  /** The top-level names that other files import. */
  readonly used = new Set<string>();

  constructor(readonly stem: string) {}
}

export class Files {
  readonly all: OutputFile[] = [];
  readonly common = new OutputFile("common");
  readonly outside = new OutputFile("outside");
  readonly linked = new OutputFile("linked");
  readonly kernels = new OutputFile("kernels");
  private readonly byUnit = new Map<Scope, OutputFile>();
  private readonly stems = new Set(SPECIAL_STEMS);
  /** Files that need one another, directly or not, have the same value here. */
  private readonly cycles: Map<OutputFile, OutputFile>;
  private readonly usedModules = new Map<OutputFile, Set<Scope>>();

  /** A module gets a file of its own; the other units of a source file stay together. */
  constructor(
    sources: readonly CheckedFile[],
    units: ReadonlySet<Scope>,
    private readonly reach: Reach,
  ) {
    for (const unit of units) if (isModule(unit)) this.add(unit.name, [unit]);
    for (const { source, units: own } of sources) {
      const loose = own.filter((unit) => units.has(unit) && !this.byUnit.has(unit));
      const base = source.file.path.replace(/^.*[\\/]|\.[^.\\/]*$/g, "");
      if (loose.length > 0) this.add(loose.find((unit) => unit.kind === "program")?.name || base, loose);
    }
    this.cycles = componentsOf(this.all, (file) =>
      file.units.flatMap((unit) => [...reach.unitsNeededBy(unit)]).flatMap((unit) => this.fileOf(unit) ?? []),
    );
  }

  fileOf(scope: Scope): OutputFile | undefined {
    return this.byUnit.get(unitOf(scope));
  }

  homeOf(symbol: NamedSymbol): OutputFile | undefined {
    return this.fileOf(symbol.kind === "procedure" && symbol.defined && symbol.inner ? symbol.inner : symbol.scope);
  }

  /**
   * Whether a module must call into a file through "linked.ts". An import would close a cycle, and the files in it
   * could then be evaluated before the modules that they use.
   */
  mustLink(from: OutputFile, to: OutputFile): boolean {
    const isCycle = from !== to && this.cycles.get(from) === this.cycles.get(to);
    return isCycle && from.units.some(isModule) && !this.uses(from, to);
  }

  private uses(from: OutputFile, to: OutputFile): boolean {
    let used = this.usedModules.get(from);
    if (!used) {
      this.usedModules.set(from, (used = new Set(from.units)));
      for (const unit of used) for (const module of this.reach.modulesUsedBy(unit)) used.add(module);
    }
    return to.units.some((unit) => used.has(unit));
  }

  private add(name: string, units: Scope[]): void {
    let stem = name.replace(/[^\w-]/g, "_") || "program";
    while (this.stems.has(stem.toLowerCase())) stem += "_";
    this.stems.add(stem.toLowerCase());
    const file = new OutputFile(stem);
    file.units.push(...units);
    for (const unit of units) this.byUnit.set(unit, file);
    this.all.push(file);
  }
}
