// Which TypeScript file each program unit goes to, and which files may import one another.
import type { CheckedFile, ProcedureSymbol, Scope } from "../../semantics/model/index.js";
import { walkStatements, withProcedures } from "../../semantics/walk.js";
import type { Span } from "../../source/source.js";
import { definedProceduresOf } from "../io/defined.js";
import type { Conventions } from "./conventions.js";
import { blockScopesOf, isModule, typesOf, unitOf } from "./facts.js";
import { FileNames, type NamedSymbol } from "./names.js";
import { forEachExpression } from "./usage.js";

/** Kept for the files that a project adds. */
const SPECIAL_STEMS = ["common", "outside", "linked", "kernels", "index", "main", "start", "runtime"];

export class OutputFile {
  readonly units: Scope[] = [];
  readonly names = new FileNames();
  /** The top-level names that other files import. */
  readonly used = new Set<string>();

  constructor(readonly stem: string) {}
}

export interface ProcedureUse {
  procedure: ProcedureSymbol;
  scope: Scope;
  span: Span;
}

const knownUses = new WeakMap<Scope, ProcedureUse[]>();

/** The procedures that a unit calls, passes on or binds. */
export function proceduresUsedBy(unit: Scope): ProcedureUse[] {
  const known = knownUses.get(unit);
  if (known) return known;
  const uses: ProcedureUse[] = [];
  for (const scope of withProcedures(unit)) {
    walkStatements(scope.body, (statement) => {
      if (statement.kind === "io") {
        for (const procedure of definedProceduresOf(statement)) uses.push({ procedure, scope, span: statement });
      }
      if (statement.kind === "call" && !statement.binding && !statement.pointer)
        uses.push({ procedure: statement.procedure, scope, span: statement });
    });
    forEachExpression(scope, (expr) => {
      if (expr.kind === "call" && !expr.binding && !expr.pointer)
        uses.push({ procedure: expr.procedure, scope, span: expr });
      else if (expr.kind === "procedure") uses.push({ procedure: expr.symbol, scope, span: expr });
    });
    for (const { bindings, finals, header } of typesOf(scope)) {
      const bound = bindings.filter(({ deferred }) => !deferred).map(({ procedure }) => procedure);
      for (const procedure of [...bound, ...finals]) uses.push({ procedure, scope, span: header });
    }
  }
  knownUses.set(unit, uses);
  return uses;
}

function modulesUsedBy(unit: Scope): Scope[] {
  const scopes = withProcedures(unit).flatMap((scope) => [scope, ...blockScopesOf(scope)]);
  const used = scopes.flatMap((scope) => scope.uses.flatMap(({ module }) => (module && !module.builtIn ? module : [])));
  return unit.parent ? [unit.parent, ...used] : used;
}

/** The units that a unit needs directly. */
export function unitsNeededBy(unit: Scope, conventions: Conventions): Scope[] {
  const definitions = proceduresUsedBy(unit).flatMap(
    ({ procedure }) => conventions.definitionOf(procedure)?.inner ?? [],
  );
  return [...new Set([...modulesUsedBy(unit), ...definitions.map(unitOf)])].filter(
    (other) => other !== unit && !other.builtIn,
  );
}

export function reachableUnits(roots: readonly Scope[], conventions: Conventions): Set<Scope> {
  const reached = new Set(roots);
  for (const unit of reached) for (const needed of unitsNeededBy(unit, conventions)) reached.add(needed);
  return reached;
}

export class Files {
  readonly all: OutputFile[] = [];
  readonly common = new OutputFile("common");
  readonly outside = new OutputFile("outside");
  readonly linked = new OutputFile("linked");
  readonly kernels = new OutputFile("kernels");
  private readonly byUnit = new Map<Scope, OutputFile>();
  private readonly stems = new Set(SPECIAL_STEMS);
  private readonly reaches = new Map<OutputFile, Set<OutputFile>>();

  /** A module gets a file of its own; the other units of a source file stay together. */
  constructor(
    sources: readonly CheckedFile[],
    units: ReadonlySet<Scope>,
    private readonly conventions: Conventions,
  ) {
    for (const unit of units) if (isModule(unit)) this.add(unit.name, [unit]);
    for (const { source, units: own } of sources) {
      const loose = own.filter((unit) => units.has(unit) && !isModule(unit));
      const base = source.file.path.replace(/^.*[\\/]|\.[^.\\/]*$/g, "");
      if (loose.length > 0) this.add(loose.find((unit) => unit.kind === "program")?.name || base, loose);
    }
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
    return from !== to && from.units.some(isModule) && this.reachedFrom(to).has(from) && !this.uses(from, to);
  }

  private uses(from: OutputFile, to: OutputFile): boolean {
    const used = new Set(from.units);
    for (const unit of used) for (const module of modulesUsedBy(unit)) used.add(module);
    return to.units.some((unit) => used.has(unit));
  }

  private reachedFrom(start: OutputFile): Set<OutputFile> {
    let reached = this.reaches.get(start);
    if (!reached) {
      reached = new Set([start]);
      for (const file of reached) {
        for (const unit of file.units.flatMap((own) => unitsNeededBy(own, this.conventions)))
          reached.add(this.fileOf(unit) ?? start);
      }
      this.reaches.set(start, reached);
    }
    return reached;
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
