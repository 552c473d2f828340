// From a Fortran cell to a checked program. Nothing here changes the session, so a refused cell leaves no trace.
import { describeType, type Program } from "../../semantics/index.js";
import type { CheckedFile, Expr, Scope } from "../../semantics/model/index.js";
import { readSource, textFile } from "../../source/index.js";
import type { Problem, Source, Span } from "../../source/source.js";
import type { ParsedFile } from "../../syntax/ast/index.js";
import type { Parser } from "../../syntax/index.js";
import { assemble, type Line } from "../cells/assemble.js";
import { namesIn } from "../cells/outline.js";
import { sourceOf } from "../cells/read-text.js";
import { type Cell, moduleLines, OWN_PREFIX, programLines, readCell } from "../cells/wrap.js";
import { isWarning } from "../refusals.js";
import type { Binding } from "./bindings.js";
import type { RunRequest, SourceText } from "../session-protocol.js";
import { standInFor } from "./fortran-values.js";
import { type Library, modulesOf, renamed } from "./library.js";
import { fateOf, type State } from "./state.js";

export const VALUE_NAME = `${OWN_PREFIX}value`;
const LOOP_VARIABLE = /\bdo\s+(?:\d+\s*,?\s*)?(\w+)\s*=/gi;

export interface PreparedCell {
  library: Library;
  program: Program;
  /** The file with the main program. */
  main: CheckedFile;
  /** The other files that came with this cell. */
  others: CheckedFile[];
  isWholeProgram: boolean;
  /** The modules whose names later cells can use: the user's own, then that of the cell's declarations. */
  modules: string[];
  /** The names that it has from earlier cells. */
  imported: Set<string>;
  /** The modules that start afresh. */
  retired: Set<string>;
  standIns: Map<string, unknown>;
  problems: Problem[];
}

export class FortranPreparation {
  private library: Library;
  private readonly standIns = new Map<string, unknown>();
  private readonly imported = new Set<string>();

  constructor(
    private readonly state: State,
    private readonly parser: Parser,
  ) {
    this.library = state.library;
  }

  prepare(request: RunRequest): PreparedCell {
    const cell = readCell(sourceOf(request.cell), this.parser);
    const context = (request.context ?? []).map((text) => this.contextFile(text));
    const own = cell.hasProgram ? this.parse(cell.source) : this.parseLines(cell, cell.modules);
    const isNew = (file: ParsedFile): boolean =>
      modulesOf(file).some((key) => this.library.find("module", key) !== file);
    const renewed = [...context.filter((file) => cell.hasProgram || isNew(file)), own].flatMap(modulesOf);
    const retired = this.library.withUsers(renewed);
    this.library = this.library.with(...context, own);

    const modules = modulesOf(own);
    const files = cell.hasProgram ? [own, ...context] : [...this.wrap(cell, modules, retired), own, ...context];
    const program = this.library.newProgram();
    const [main, ...others] = files.map((file) => program.check(file));
    const problems = cell.hasProgram ? [] : [...cell.source.problems];
    const { library, imported, standIns } = this;
    return {
      library,
      program,
      main,
      others,
      isWholeProgram: cell.hasProgram,
      modules,
      imported,
      retired,
      standIns,
      problems,
    };
  }

  /** The main program and the module for a cell that is no program. The module's name is added to `modules`. */
  private wrap(cell: Cell, modules: string[], retired: ReadonlySet<string>): ParsedFile[] {
    const name = this.state.newName("cell");
    const imports = this.importsFor(cell, retired, modules);
    const module = this.parseLines(cell, moduleLines(cell, name, imports));
    this.library = this.library.with(module);
    this.addProceduresAsExternal(cell);
    const uses = modules.map((key) => `use ${key}, only:`);
    modules.push(name);
    const { expression } = cell;
    const parseMain = (declarations: Line[], prefix: string, typeUse: string[] = []): ParsedFile =>
      this.parseLines(
        cell,
        programLines(
          cell,
          name,
          { uses: [...uses, ...typeUse], declarations },
          expression ? [{ ...expression, prefix }] : [],
        ),
      );
    const printing = parseMain([], "print *, ");
    const last = expression && this.library.newProgram().check(printing).units[0]?.body.statements.at(-1);
    const value = last?.kind === "io" && last.items[0]?.kind !== "implied-do" ? declareValue(last.items[0]) : undefined;
    return [value ? parseMain([value.declaration], `${VALUE_NAME} = `, value.uses) : printing, module];
  }

  /** So that a later whole program, which uses none of our modules, can call them too. */
  private addProceduresAsExternal(cell: Cell): void {
    if (cell.procedures.length === 0 || cell.procedures.length + cell.modules.length < cell.source.statements.length)
      return;
    const file = this.parseLines(cell, cell.procedures);
    if (this.library.newProgram().check(file).problems.every(isWarning)) this.library = this.library.with(file);
  }

  /** `use` statements for the names that the cell mentions, but neither declares nor uses itself. */
  private importsFor(cell: Cell, retired: ReadonlySet<string>, ownModules: readonly string[]): string[] {
    const textOf = (spans: Span[]): string =>
      spans.map(({ start, end }) => cell.source.text.slice(start, end)).join("\n");
    const outside = namesIn(
      textOf([...cell.declarations, ...cell.statements, ...(cell.expression ? [cell.expression] : [])]),
    );
    const mentioned = new Set([...outside, ...namesIn(textOf(cell.procedures))]);
    const counters = [...textOf(cell.procedures).matchAll(LOOP_VARIABLE)].map(([, name]) => name.toLowerCase());
    // What a procedure leaves undeclared is its own, unless the name was declared on purpose.
    const isLocal = (key: string, { isImplicit }: Binding): boolean =>
      !outside.has(key) && (isImplicit || counters.includes(key));
    const probe = this.parseLines(cell, moduleLines(cell, `${OWN_PREFIX}probe`));
    const program = this.library.newProgram();
    const scope: Scope | undefined = program.check(probe).units[0];
    const isOwn = (key: string): boolean => {
      const symbol = scope?.lookup(key);
      return (
        symbol !== undefined &&
        symbol.kind !== "generic" &&
        !(symbol.kind === "variable" && symbol.implicit && !symbol.array && !symbol.initializer)
      );
    };
    const isWanted = (key: string): boolean =>
      (mentioned.has(key) || key.includes("(")) && !isOwn(key) && !this.imported.has(key);
    const imports: string[] = [];
    const add = (key: string, module: string): void =>
      void (this.imported.add(key), imports.push(`use ${module}, only: ${key}`));
    for (const module of ownModules) {
      for (const key of program.moduleNamed(module, probe.source)?.exports().keys() ?? [])
        if (isWanted(key)) add(key, module);
    }
    for (const binding of this.state.bindings.forFortran()) {
      const key = binding.name.toLowerCase();
      const fate = fateOf(binding, retired);
      if (!isWanted(key) || isLocal(key, binding) || fate === "lost" || ownModules.includes(binding.module ?? ""))
        continue;
      const module = (fate === "detached" ? undefined : binding.module) ?? this.addStandIn(binding);
      if (module) add(key, module);
    }
    return imports;
  }

  private addStandIn(binding: Binding): string | undefined {
    const standIn = standInFor(binding);
    if (!standIn) return undefined;
    const name = this.state.newName("shared");
    const text = [`module ${name}`, ...standIn.lines, "end module"].join("\n");
    this.library = this.library.with(this.parser.parse(readSource(textFile(name, text), { form: "free" })));
    this.standIns.set(name, standIn.held);
    return name;
  }

  private contextFile(text: SourceText): ParsedFile {
    const identity = JSON.stringify(text);
    const known = this.state.context.get(text.path);
    if (known?.identity === identity) return known.file;
    const file = this.parse(sourceOf(text));
    this.state.context.set(text.path, { identity, file });
    return file;
  }

  private parse(source: Source): ParsedFile {
    return this.parser.parse(renamed(source, this.state.newName("file")));
  }

  private parseLines(cell: Cell, lines: readonly Line[]): ParsedFile {
    return this.parser.parse(assemble(this.state.newName("file"), cell.source, lines));
  }
}

/** A variable that can take the value of an expression. */
function declareValue(value: Expr | undefined): { declaration: string; uses: string[] } | undefined {
  if (!value) return undefined;
  const { type, rank } = value;
  const entity = rank > 0 ? `, allocatable :: ${VALUE_NAME}(${Array(rank).fill(":")})` : ` :: ${VALUE_NAME}`;
  if (type.category === "character") {
    return { declaration: `character(len=:, kind=${type.kind})${rank > 0 ? "" : ", allocatable"}${entity}`, uses: [] };
  }
  if (type.category !== "derived")
    return "kind" in type ? { declaration: describeType(type) + entity, uses: [] } : undefined;
  const { name, scope } = type.symbol;
  return {
    declaration: `type(${OWN_PREFIX}type)${entity}`,
    uses: [`use ${scope.name}, only: ${OWN_PREFIX}type => ${name}`],
  };
}
