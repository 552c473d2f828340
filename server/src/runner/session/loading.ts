// Which files of a translation are loaded afresh, and which stay as earlier cells left them.
import { withProcedures } from "../../semantics/walk.js";
import type { TranslatedFile, Translation } from "../../translate/translation.js";
import { isSameModule } from "../../tree/rewrite.js";
import type { ExecutableFile } from "../executable.js";
import { siblingsOf } from "../script.js";
import { referenceParameters } from "./plain-arguments.js";
import type { State } from "./state.js";

const COMMON_FILE = "common.ts";

function moduleKeyOf({ units: [unit] }: TranslatedFile): string | undefined {
  return unit?.kind === "module" ? unit.name.toLowerCase() : undefined;
}

/** A module that would lose something by being loaded again. */
function holdsState(file: TranslatedFile, { standIns }: State): boolean {
  const module = moduleKeyOf(file);
  if (module === undefined || standIns.has(module)) return module !== undefined;
  return withProcedures(file.units[0]).some((scope) =>
    [...scope.symbols.values()].some((symbol) => {
      const lasts = scope.kind === "module" || ("saved" in symbol && symbol.saved);
      const isVariable =
        symbol.kind === "variable" ? symbol.role !== "parameter" : symbol.kind === "procedure" && symbol.pointer;
      return symbol.kind === "type" || (lasts && isVariable);
    }),
  );
}

/** The procedures that must stay as they were loaded, and that this translation would call in another way. */
export function changedProcedures(state: State, { files }: Translation, retired: ReadonlySet<string>): string[] {
  return files.flatMap((file) => {
    const module = moduleKeyOf(file) ?? "";
    if (!state.instances.has(module) || retired.has(module) || !holdsState(file, state)) return [];
    const tree = state.loadedTrees.get(file.name);
    const loaded = tree && referenceParameters(tree);
    const differs = ([name, references]: [string, string]): boolean => (loaded?.get(name) ?? references) !== references;
    return [...referenceParameters(file.tree)].filter(differs).map(([name]) => name);
  });
}

function freshFiles(state: State, files: TranslatedFile[], isWholeProgram: boolean): TranslatedFile[] {
  const isChanged = ({ name, tree }: TranslatedFile): boolean => {
    const loaded = state.linker.evaluated(name) && state.loadedTrees.get(name);
    return !loaded || !isSameModule(loaded, tree);
  };
  const changed = new Set(files.filter(isChanged));
  const fresh = new Set<string>();
  const isFresh = (file: TranslatedFile): boolean => {
    const module = moduleKeyOf(file);
    if (module === undefined ? isWholeProgram : !state.instances.has(module)) return true;
    if (holdsState(file, state)) return false;
    return changed.has(file) || siblingsOf(file.tree).some((name) => fresh.has(name));
  };
  for (let count = -1; count < fresh.size;) {
    count = fresh.size;
    for (const file of files) if (isFresh(file)) fresh.add(file.name);
  }
  return files.filter(({ name }) => fresh.has(name));
}

/** Loads every file but the main program's. */
export function loadChanged(
  state: State,
  translation: Translation,
  executables: ExecutableFile[],
  isWholeProgram: boolean,
): void {
  const executableOf = (file: TranslatedFile): ExecutableFile => executables[translation.files.indexOf(file)];
  const { linker, instances, standIns } = state;
  const files = translation.files.filter(({ name }) => name !== translation.main);
  const earlierCommon = !isWholeProgram && linker.evaluated(COMMON_FILE) ? linker.load(COMMON_FILE) : {};
  for (const file of freshFiles(state, files, isWholeProgram)) {
    const module = moduleKeyOf(file) ?? "";
    const names = translation.exports.get(module)?.names ?? [];
    state.loadedTrees.set(file.name, file.tree);
    if (!standIns.has(module)) linker.define(executableOf(file));
    else
      linker.provide(
        executableOf(file),
        Object.fromEntries(names.map(({ typescript }) => [typescript, standIns.get(module)])),
      );
  }
  const common = files.find(({ name }) => name === COMMON_FILE);
  if (common) linker.provide(executableOf(common), { ...linker.load(COMMON_FILE), ...earlierCommon });
  for (const file of files) {
    linker.load(file.name);
    const module = moduleKeyOf(file);
    if (module !== undefined) instances.add(module);
  }
}
