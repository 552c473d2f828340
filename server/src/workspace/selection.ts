// The source files that a user's paths stand for.
import type { Program } from "../semantics/index.js";
import type { CheckedFile, Scope } from "../semantics/model/index.js";
import type { Problem } from "../source/source.js";
import type { InputError } from "./file-system.js";
import { Linker } from "./linker.js";
import { isWithin } from "./paths.js";
import { namedFiles } from "./targets/folder-targets.js";
import { noteOn } from "./targets/naming.js";
import type { Target } from "./targets/target.js";
import { adviceToConfigure } from "./targets/unread-build.js";
import { scopesOf, UnnamedFiles } from "./unnamed-files.js";
import type { Workspace } from "./workspace.js";

/** Each file once. A folder that cannot be read goes to `onUnreadable`; a file fails when it is read. */
export function selectFiles(
  { reader, units }: Workspace,
  paths: readonly string[],
  onUnreadable: (error: InputError) => void,
): string[] {
  const selected = paths.flatMap((path) =>
    reader.options.files.status(path)?.isFolder ? reader.projects.walker.sourcesBelow(path, { onUnreadable }) : path,
  );
  const files = [...new Set(selected)];
  units.name(files);
  return files;
}

export interface LoadOptions {
  /** What the user has named. A file among them comes before the files of a build, and a folder after them. */
  paths: readonly string[];
  /** Takes all of the target's product that lies in `paths`, and not only what its main program reaches. */
  whole?: boolean;
  /** Further files to take, whether or not the main program reaches them. */
  also?: readonly string[];
  /** The procedures, in lower case, that the user has supplied in TypeScript. Only a named file can replace one. */
  supplied?: readonly string[];
  /** Gives the scopes that a run needs. With it, no other procedure is checked, and no other submodule is parsed. */
  reach?(program: Program, roots: readonly CheckedFile[]): Scope[];
}

export interface LoadedTarget {
  files: CheckedFile[];
  /** Adds what was noticed in finding the files, and rewords the problems that come from a file that was not found. */
  explain(problems: readonly Problem[]): Problem[];
}

function groupsOf({ reader }: Workspace, { build, groups, main }: Target, paths: readonly string[]): string[][] {
  if (!build) return groups;
  const { direct, inFolders } = namedFiles(
    reader,
    paths.filter((path) => !isWithin(build.root, path)),
  );
  return [[...new Set([...(main === undefined ? [] : [main]), ...direct])], ...groups, inFolders];
}

function neededFrom(
  workspace: Workspace,
  roots: Set<string>,
  reach: LoadOptions["reach"],
): { files: CheckedFile[]; scopes: Scope[] } {
  if (!reach) {
    const files = workspace.withDependencies(roots);
    return { files, scopes: files.flatMap(scopesOf) };
  }
  const { program, units } = workspace;
  const files = new Set([...roots].map((path) => workspace.check(path)));
  for (;;) {
    const scopes = reach(program, [...files]);
    const added = [...new Set(scopes.flatMap((scope) => program.fileOf(scope) ?? []))].filter(
      (file) => !files.has(file),
    );
    for (const file of added) files.add(file);
    // Block data comes along with the rest of its file, and can need more.
    if (added.some((file) => file.units.some(({ kind }) => kind === "block-data"))) continue;
    const unreadable = [...units.wanted]
      .flatMap((path) => program.checked(path) ?? [])
      .filter((file) => file.units.length === 0);
    return { files: [...new Set([...files, ...unreadable])], scopes };
  }
}

/** Each reason once. All other problems may follow from these. */
function unreadTemplates({ reader }: Workspace, files: readonly CheckedFile[]): Problem[] | undefined {
  const templates = files.map(({ source }) => source.file.path).filter((path) => reader.isTemplate(path));
  const refusals = templates.flatMap((path) => reader.reading(path).refusal ?? []);
  return refusals.length > 0
    ? [...new Map(refusals.toReversed().map((each) => [each.message, each])).values()]
    : undefined;
}

/** Where the build knows why a module is missing, each module is named once, with that reason. */
function withHint(problems: Problem[], { hint }: Target): Problem[] {
  const seen = new Set<string>();
  return problems.flatMap((problem) => {
    if (hint === undefined || problem.kind !== "missing" || !/^module\b/i.test(problem.message)) return problem;
    if (seen.has(problem.message)) return [];
    seen.add(problem.message);
    return { ...problem, message: `${problem.message.replace(/\.?$/, ".")} ${hint}` };
  });
}

function lacksProcedure({ kind, message }: Problem): boolean {
  return kind === "missing" && /^the procedure\b/i.test(message);
}

/** Tells where procedures that no file defines may come from. */
function foreignNotes(problems: readonly Problem[], { build, foreignLibraries }: Target): Problem[] {
  const libraries = (problems.some(lacksProcedure) && foreignLibraries?.()) || [];
  if (!build || libraries.length === 0) return [];
  const advice =
    "Configure the build to use Fortran sources in its place, or name a folder of those beside the project";
  return [noteOn(build.origin, `the build links ${libraries.join(", ")}, which Farport does not load. ${advice}`)];
}

/** Makes the workspace see what a target sees, and checks the files that the target needs. Throws an `InputError`. */
export function loadTarget(workspace: Workspace, target: Target, options: LoadOptions): LoadedTarget {
  const { paths, whole, also = [], supplied = [] } = options;
  const { main, searches, build } = target;
  workspace.reader.useSettingsOf(target);
  const groups = groupsOf(workspace, target, paths);
  const isInPaths = (path: string): boolean => paths.some((place) => isWithin(path, place));
  const isNamed = (path: string): boolean => isInPaths(path) && (!build || target.product.includes(path));
  const staysOutside = (key: string, path: string): boolean => supplied.includes(key) && !isNamed(path);
  const linker = new Linker(workspace.reader, { main, groups, searches, build, staysOutside });
  workspace.link(linker);

  const direct = groups.flat().filter((path) => paths.includes(path));
  const product = main === undefined ? target.product : whole ? target.product.filter(isInPaths) : [];
  const roots = new Set([
    ...also,
    ...(main === undefined || product.includes(main) ? [] : [main]),
    ...product,
    ...direct,
  ]);
  const unnamed = new UnnamedFiles(workspace, linker);
  for (;;) {
    const { files, scopes } = neededFrom(workspace, roots, main === undefined ? undefined : options.reach);
    const more = unnamed.neededBy(scopes).filter((path) => !files.some(({ source }) => source.file.path === path));
    for (const path of more) roots.add(path);
    if (more.length > 0) continue;
    const explain = (problems: readonly Problem[]): Problem[] => {
      const explained = [...withHint(workspace.explain(files, problems), target), ...unnamed.problems];
      const lacksFile = explained.some((problem) => problem.kind === "missing" && !lacksProcedure(problem));
      return [
        ...(unreadTemplates(workspace, files) ?? explained),
        ...[...target.notes, ...linker.notes.values(), ...foreignNotes(problems, target)],
        ...(lacksFile && !build ? adviceToConfigure(workspace.reader, main ?? target.product[0]) : []),
      ];
    };
    return { files, explain };
  }
}

/** The files that a build gives a target, or for a target of a plain folder those that its main program reaches. */
export function filesOfTarget(workspace: Workspace, target: Target, paths: readonly string[]): string[] {
  if (target.main === undefined) return target.product;
  if (target.build) return [...new Set(target.groups.flat())];
  return loadTarget(workspace, target, { paths }).files.map(({ source }) => source.file.path);
}
