import { isModule } from "../analysis/kinds.js";
import { readsOfPrivateValues } from "../analysis/openmp.js";
import type { Program } from "../semantics/index.js";
import type { CheckedFile, FortranSymbol, Scope } from "../semantics/model/index.js";
import type { Problem } from "../source/source.js";
import { Refusal } from "./emit/refusal.js";
import type { OutputFile } from "./plan/files.js";
import type { NamedSymbol } from "./plan/names.js";
import { liesIn, Plan } from "./plan/plan.js";
import { isUnknowable } from "./plan/unknowns.js";
import type { TranslateOptions, Translation } from "./translation.js";
import { type Draft, draftOf, finish, specialDrafts } from "./units/files.js";

export { scopesReachedFrom } from "./plan/reach.js";
export { translateExcerpt } from "./excerpt.js";

/** What a public name brings that has a name in TypeScript. */
function definitionsOf(plan: Plan, symbol: FortranSymbol): NamedSymbol[] {
  switch (symbol.kind) {
    case "generic":
      return [...symbol.specifics, ...(symbol.type ? [symbol.type] : [])].flatMap((part) => definitionsOf(plan, part));
    case "type":
      return symbol.instances ?? [symbol];
    case "procedure":
      return symbol.origin === "pointer" || symbol.origin === "abstract"
        ? [symbol]
        : [plan.conventions.definitionOf(symbol) ?? []].flat();
    case "variable":
      return plan.storage.placements.get(symbol)?.field || isUnknowable(symbol) ? [] : [symbol];
    default:
      return [];
  }
}

function exportPublicNames(plan: Plan): Translation["exports"] {
  const exports: Translation["exports"] = new Map();
  for (const unit of plan.units) {
    const file = plan.files.fileOf(unit);
    if (!file) continue;
    // A name that a module only passes on is exported by the module that declares it.
    const own = unit.kind === "module" ? [...unit.symbols.values()].filter(({ access }) => access === "public") : [];
    const symbols = unit.procedure ? [unit.procedure, ...unit.entries] : own;
    const definitions = [...new Set(symbols.flatMap((symbol) => definitionsOf(plan, symbol)))];
    for (const symbol of definitions)
      plan.files.homeOf(symbol)?.used.add((plan.files.homeOf(symbol) as OutputFile).names.of(symbol));
    const names = definitions
      .filter((symbol) => plan.files.homeOf(symbol) === file)
      .map((symbol) => ({ fortran: symbol.name, typescript: file.names.of(symbol) }));
    if (unit.kind === "module" || unit.procedure)
      exports.set(unit.name.toLowerCase(), { file: `${file.stem}.ts`, names });
  }
  return exports;
}

/** Files that nothing imports, but that give variables their first values or enter linked procedures. */
function loadedByMain(plan: Plan, main: OutputFile): OutputFile[] {
  const linking = new Set([...plan.linked.keys()].map((procedure) => plan.files.homeOf(procedure)));
  const initialises = (unit: Scope): boolean =>
    unit.kind === "block-data" ||
    [unit, ...plan.reach.proceduresOf(unit)].some(({ commons, data }) => commons.length > 0 && data.length > 0);
  return plan.files.all.filter((file) => file !== main && (linking.has(file) || file.units.some(initialises)));
}

/** A library is checked only as far as the program reaches it. The main program's own file is checked whole. */
function problemsIn(file: CheckedFile, { omitsProcedures, main, reach, program }: Plan): Problem[] {
  if (!omitsProcedures || file.units.includes(main as Scope)) return file.problems;
  const units = file.units.filter((unit) => reach.has(unit));
  const problems = program.problemsChecking(
    file,
    units.flatMap((unit) => reach.scopesOf(unit)),
  );
  if (problems.length === 0) return problems;
  const omitted = file.units
    .flatMap((unit) => (reach.has(unit) && isModule(unit) ? unit.procedures : unit))
    .flatMap((part) => (reach.has(part) ? [] : part.source.locate(part)));
  const isOmitted = ({ location: at }: Problem): boolean =>
    omitted.some(({ file: { path }, start, end }) => at.start >= start && at.start <= end && at.file.path === path);
  // An error can change what the rest of the file means, as when it is in a dummy of one specific of a generic.
  return problems.filter((problem) => problem.kind === "syntax" || problem.kind === "semantic" || !isOmitted(problem));
}

function problemsOf(program: Program, files: readonly CheckedFile[], plan: Plan): Problem[] {
  const used = new Set(plan.units.flatMap((unit) => program.fileOf(unit) ?? []));
  const relevant =
    plan.options.onlyReachable && plan.main
      ? [...used, ...files.filter(({ units }) => units.length === 0)]
      : [...new Set([...files, ...used])];
  const programs = files.flatMap(({ units }) => units.filter(({ kind }) => kind === "program"));
  const second = programs.slice(1).map((unit): Problem => ({
    kind: "semantic",
    message: "there is more than one main program",
    location: unit.source.locate(unit.header ?? unit),
  }));
  const unshared = plan.units.flatMap((unit) => plan.reach.scopesOf(unit)).flatMap(readsOfPrivateValues);
  return [...relevant.flatMap((file) => problemsIn(file, plan)), ...second, ...plan.storage.problems, ...unshared];
}

/** With `keepGoing`, a problem inside a procedure costs only that procedure. */
function isInsideProcedure(plan: Plan, problem: Problem): boolean {
  return plan.units
    .flatMap((unit) => (isModule(unit) ? unit.procedures : unit))
    .some((scope) => liesIn(problem, scope));
}

export function translate(program: Program, files: readonly CheckedFile[], options: TranslateOptions): Translation {
  const plan = new Plan(program, files, options);
  const found = problemsOf(program, files, plan);
  plan.faults.push(...found.filter(({ kind }) => kind !== "warning"));
  const problems = options.keepGoing
    ? found
        .filter((problem) => problem.kind === "warning" || !isInsideProcedure(plan, problem))
        .map((problem): Problem => (problem.kind === "missing" ? { ...problem, kind: "warning" } : problem))
    : found;
  const translation: Translation = { files: [], outside: [], exports: new Map(), skipped: [], problems };
  if (problems.some(({ kind }) => kind !== "warning")) return translation;
  let drafts: Draft[];
  try {
    drafts = plan.files.all.map((file) => draftOf(plan, file));
    drafts.push(...specialDrafts(plan, drafts));
  } catch (error) {
    if (!(error instanceof Refusal)) throw error;
    problems.push(error.problem);
    return translation;
  }
  if (options.keepGoing) translation.skipped = plan.refusals;
  else problems.push(...plan.refusals.map(({ problem }) => problem));
  const main = plan.main && plan.files.fileOf(plan.main);
  if (!plan.omitsProcedures) translation.exports = exportPublicNames(plan);
  translation.files = drafts.map((draft) => finish(draft, main === draft.ctx.file ? loadedByMain(plan, main) : []));
  translation.main = main && `${main.stem}.ts`;
  for (const { procedure, firstUse } of plan.outside.values()) {
    if (!plan.isStub(procedure)) translation.outside.push({ name: procedure.name, firstUse });
  }
  return translation;
}
