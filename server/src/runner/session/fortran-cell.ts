// Translates a prepared Fortran cell, and runs it against the session's state.
import { constantShapeOf } from "../../semantics/index.js";
import type { CheckedFile, Scope } from "../../semantics/model/index.js";
import type { Problem } from "../../source/source.js";
import { translate } from "../../translate/index.js";
import { identifier } from "../../translate/plan/names.js";
import type { Translation } from "../../translate/translation.js";
import { Inputs } from "../cells/inputs.js";
import { OWN_PREFIX } from "../cells/wrap.js";
import { executablesOf } from "../executable.js";
import type { Exports } from "../linker.js";
import { problemsOfRun } from "../refusals.js";
import type { RunRequest } from "../session-protocol.js";
import type { Binding } from "./bindings.js";
import { bindingOfVariable } from "./fortran-values.js";
import { keepingLocals } from "./keep-locals.js";
import { changedProcedures, loadChanged } from "./loading.js";
import { withPlainArguments } from "./plain-arguments.js";
import { type PreparedCell, VALUE_NAME } from "./prepare-fortran.js";
import type { State } from "./state.js";

/** Fortran would take an unknown name for a new variable, and give whatever that happens to hold. */
function unknownNames(main: Scope): Problem[] {
  const { unset, written } = new Inputs(main.body.statements);
  return [...unset]
    .filter(([variable]) => variable.implicit && variable.scope === main && !written.has(variable))
    .map(([{ name }, span]) => ({
      kind: "semantic",
      message: `'${name}' is not declared, and has no value`,
      location: main.source.locate(span),
    }));
}

/** A cell's declarations take effect before its statements, wherever they stand. */
function varyingBounds({ symbols, source }: Scope): Problem[] {
  return [...symbols.values()].flatMap((symbol): Problem[] => {
    if (symbol.kind !== "variable" || symbol.array?.form !== "explicit") return [];
    if (constantShapeOf({ ...symbol.span, kind: "variable", symbol, type: symbol.type, rank: symbol.rank })) return [];
    const message = `the bounds of '${symbol.name}' must be constant in a cell: declare it allocatable, and allocate it`;
    return [{ kind: "semantic", message, location: source.locate(symbol.span) }];
  });
}

export class FortranCell {
  readonly problems: Problem[];
  /** The value of a closing expression. */
  value: Binding | undefined;
  /** The names that went with a module which this cell replaced. */
  lost: Binding[] = [];
  private readonly translation: Translation;
  private readonly main: Scope | undefined;

  constructor(
    private readonly state: State,
    private readonly cell: PreparedCell,
    { checks = true, profile }: RunRequest,
  ) {
    const { program, main, others, isWholeProgram } = cell;
    this.main = main.units.find(({ kind }) => kind === "program");
    const sources = [main, ...others.map(withoutProgram), ...this.externalFiles()];
    this.translation = translate(program, sources, {
      checks,
      history: checks,
      trace: profile,
      openEnded: true,
      onlyReachable: true,
    });
    this.problems = [...cell.problems, ...this.unsharedNames(), ...problemsOfRun(this.translation)];
    for (const name of changedProcedures(state, this.translation, cell.retired)) {
      const message = `this passes the arguments of '${name}' otherwise than an earlier cell did: give dummy procedures an interface, or put both in one cell`;
      this.problems.push({ kind: "unsupported", message, location: main.source.locate({ start: 0, end: 0 }) });
    }
    if (!isWholeProgram && this.main && this.problems.every(({ kind }) => kind === "warning")) {
      this.problems.push(...unknownNames(this.main), ...others[0].units.flatMap(varyingBounds));
    }
  }

  run(): void {
    const { state, cell, translation, main } = this;
    const mainFile = translation.files.find(({ name }) => name === translation.main);
    state.library = cell.library;
    for (const [module, held] of cell.standIns) state.standIns.set(module, held);
    this.lost = state.retire(cell.retired);
    if (!main || !mainFile) return;
    const variables = [...main.symbols.values()].filter((symbol) => symbol.kind === "variable");
    const kept = keepingLocals(
      mainFile.tree,
      variables.map(({ name }) => identifier(name)),
    );
    const executables = executablesOf(translation.files.map((file) => (file === mainFile ? kept : file.tree)));
    state.linker.define(executables[translation.files.indexOf(mainFile)]);
    loadChanged(state, translation, executables, cell.isWholeProgram);
    this.bindModules();
    (state.linker.load(mainFile.name).main as (keep: (values: unknown[]) => void) => void)((values) => {
      variables.forEach((variable, index) => {
        if (values[index] === undefined) return;
        const binding = bindingOfVariable(variable.name, variable, values[index]);
        if (variable.key === VALUE_NAME) this.value = binding;
        else state.bindings.add(binding);
      });
    });
  }

  /** The TypeScript values that the cell names, and that Fortran has no type for. */
  private unsharedNames(): Problem[] {
    const { main, state, cell } = this;
    if (!main || cell.isWholeProgram) return [];
    const values = state.bindings.all().filter(({ language, isData }) => language === "typescript" && isData);
    return values.flatMap(({ name }): Problem[] => {
      const symbol = main.symbols.get(name.toLowerCase());
      if (!symbol || (symbol.kind === "variable" && new Inputs(main.body.statements).written.has(symbol))) return [];
      const message = `Fortran has no type for the TypeScript value '${name}': share a number, a string, a typed array or a runtime array`;
      return [{ kind: "semantic", message, location: main.source.locate(symbol.span) }];
    });
  }

  /** The external procedures of earlier cells. Their faults were reported when they came. */
  private externalFiles(): CheckedFile[] {
    const { library, program, main, others } = this.cell;
    const given = new Set([main, ...others].map(({ source }) => source));
    return library
      .filesWithProcedures()
      .filter(({ source }) => !given.has(source))
      .map((file) => {
        const { source, comments, memo, units } = program.check(file);
        const isLatest = ({ procedure }: Scope): boolean => library.find("procedure", procedure?.key ?? "") === file;
        return { source, comments, memo, units: units.filter(isLatest), problems: [] };
      });
  }

  /** Makes the names of the cell's modules known, and gives values to those of modules that have started afresh. */
  private bindModules(): void {
    const { bindings } = this.state;
    const { program, main, modules, imported } = this.cell;
    const emptied = bindings
      .all()
      .filter(({ holder, module }) => !holder && this.translation.exports.has(module ?? ""));
    for (const key of new Set([...emptied.flatMap(({ module }) => module ?? []), ...modules])) {
      const isOurs = key.startsWith(OWN_PREFIX);
      const isWanted = (name: string): boolean =>
        modules.includes(key)
          ? !(isOurs && imported.has(name) && !name.includes("("))
          : emptied.some((binding) => binding.module === key && binding.name.toLowerCase() === name);
      const scope = program.moduleNamed(key, main.source);
      bindings.remove(({ module, holder }) => module === key && !holder);
      for (const name of scope?.exports().keys() ?? [])
        if (scope && isWanted(name)) bindings.add(this.bindingOf(scope, name));
    }
  }

  private bindingOf(scope: Scope, key: string): Binding {
    const symbol = scope.exports().get(key);
    const home = symbol?.scope.name.toLowerCase() ?? "";
    const exported = this.translation.exports.get(home);
    const typescript = exported?.names.find(({ fortran }) => fortran.toLowerCase() === symbol?.key)?.typescript;
    const values: Exports = exported ? this.state.linker.load(exported.file) : {};
    const held = typescript === undefined ? undefined : values[typescript];
    const name = symbol?.key === key ? symbol.name : key;
    // A name that a cell merely uses stays with its own module, and so outlives the cell.
    const isBorrowed =
      exported && symbol?.key === key && symbol.kind !== "generic" && scope.name.startsWith(OWN_PREFIX);
    const module = isBorrowed ? home : scope.name.toLowerCase();
    if (symbol?.kind === "variable" && held !== undefined) return { ...bindingOfVariable(name, symbol, held), module };
    return {
      name,
      module,
      holder:
        held === undefined
          ? undefined
          : { value: withPlainArguments(held, this.state.loadedTrees.get(exported?.file ?? "")) },
      isData: false,
      isAssignable: false,
      language: "fortran",
    };
  }
}

function withoutProgram({ source, comments, memo, units, problems }: CheckedFile): CheckedFile {
  return { source, comments, memo, units: units.filter(({ kind }) => kind !== "program"), problems };
}
