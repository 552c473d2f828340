// Which targets a user's paths stand for, and which of them a command is to take.
import { folderOf, isWithin, nameOf, stemOf } from "../paths.js";
import type { Reader } from "../reader.js";
import { didYouMean } from "../spelling.js";
import { folderTargets } from "./folder-targets.js";
import { noteOn } from "./naming.js";
import { Programs } from "./programs.js";
import { ChoiceNeeded, type Build, type Target } from "./target.js";

function buildOf({ projects, options }: Reader, paths: readonly string[]): Build | undefined {
  const folders = paths.map((path) => (options.files.status(path)?.isFolder ? path : folderOf(path)));
  // A user who lists `sources` has said by hand what the project is made of.
  const isByHand = projects.configurations.of(folders[0]).own?.sources && !options.build?.compileCommands;
  return isByHand ? undefined : folders.map((folder) => projects.builds.of(folder)).find(Boolean);
}

/** Some may turn out to have no main program in Fortran: see `isUsable`. Throws an `InputError`. */
export function targetsIn(reader: Reader, paths: readonly string[]): Target[] {
  const programs = new Programs(reader);
  const build = buildOf(reader, paths);
  const mains = paths.filter((path) => reader.options.files.status(path)?.isFile && programs.hasProgram(path));
  const all = build?.targets(programs) ?? [];
  const isWhole = mains.length === 0 && build && paths.some((path) => isWithin(build.root, path));
  const places = mains.length > 0 ? mains : paths;
  const named = isWhole ? all : all.filter(({ main }) => main && places.some((place) => isWithin(main, place)));
  const isEnough = named.length > 0 && mains.every((path) => named.some(({ main }) => main === path));
  return isEnough ? named : folderTargets(reader, programs, paths);
}

export function isUsable({ kind, main }: Target): boolean {
  return kind === "library" || main !== undefined;
}

function targetNamed(reader: Reader, targets: Target[], name: string, takesLibrary: boolean): Target {
  const programs = new Programs(reader);
  const lower = name.toLowerCase();
  const namesOfMain = (main: string): string[] => [programs.programName(main), stemOf(main), nameOf(main)];
  const tests: ((target: Target) => boolean)[] = [
    (target) => target.name === name,
    (target) => [target.name, ...target.aliases].some((each) => each.toLowerCase() === lower),
    ({ main }) =>
      !!main && (namesOfMain(main).some((each) => each.toLowerCase() === lower) || main.endsWith(`/${name}`)),
  ];
  // A library often has the name of the program that is built on it, and then the program is meant.
  const kinds = [targets.filter(({ kind }) => kind !== "library"), targets.filter(({ kind }) => kind === "library")];
  const exact = takesLibrary ? targets.filter(tests[0]) : [];
  const groups = [
    exact.length === 1 ? exact : [],
    ...kinds.flatMap((some) => tests.map((test) => () => some.filter(test))),
  ];
  for (const group of groups) {
    const found = typeof group === "function" ? group() : group;
    if (found.length > 1) throw new ChoiceNeeded(`${found.length} targets answer to the name "${name}".`, found);
    if (found.length === 0) continue;
    const offered = (): Target[] => targets.filter(({ main }) => main !== undefined);
    if (!isUsable(found[0])) throw new ChoiceNeeded(`the main program of "${name}" is not in Fortran.`, offered());
    if (found[0].kind === "library" && !takesLibrary) throw new ChoiceNeeded(`"${name}" is a library.`, offered());
    return found[0];
  }
  const usable = targets.filter((target) => isUsable(target) && (takesLibrary || target.kind !== "library"));
  throw new ChoiceNeeded(
    `there is no target "${name}".${didYouMean(
      name,
      usable.map((each) => each.name),
    )}`,
    usable,
  );
}

/** A file that the user names is a choice already, even where the build makes several programs of it. */
function firstOfNamedFile(runnable: Target[], paths: readonly string[]): Target | undefined {
  const [first, second] = runnable;
  const main = first?.main as string;
  if (!second || !paths.includes(main) || runnable.some((other) => other.main !== main)) return undefined;
  const message = `this file is taken as the build's target ${first.name}. --target chooses another, such as ${second.name}`;
  first.build?.notes?.push(noteOn(main, message));
  return first;
}

/**
 * The target of that name, or else the one that can only be meant. It is undefined where there is nothing to run.
 * Throws a `ChoiceNeeded`.
 */
export function chooseTarget(
  reader: Reader,
  targets: Target[],
  { name, takesLibrary = false, paths = [] }: { name?: string; takesLibrary?: boolean; paths?: readonly string[] },
): Target | undefined {
  if (name !== undefined) return targetNamed(reader, targets, name, takesLibrary);
  const runnable = targets.filter(({ main }) => main !== undefined);
  const programs = runnable.filter(({ kind }) => kind === "program");
  const libraries = takesLibrary ? targets.filter(({ kind }) => kind === "library") : [];
  // With no program, a build's product is its library. A folder's one main program is meant wherever it lies.
  const fallbacks = targets[0]?.build ? [libraries, runnable] : [runnable, libraries];
  const only = (programs.length > 0 ? [programs] : fallbacks).find(({ length }) => length === 1);
  const choices = [...runnable, ...libraries];
  if (only || choices.length === 0) return only?.[0];
  const first = firstOfNamedFile(runnable, paths);
  if (first) return first;
  throw new ChoiceNeeded(`there are ${choices.length} ${takesLibrary ? "targets" : "programs"} here.`, choices);
}
