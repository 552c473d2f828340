// From the paths of a command line to a workspace, and to a checked program.
import { runFyppCached } from "../cache/node/cached-fypp.js";
import type { Program } from "../semantics/index.js";
import type { RuleNames } from "../workspace/configuration/farport-json.js";
import type { Settings } from "../workspace/configuration/settings.js";
import type { FileSystem } from "../workspace/file-system.js";
import { spellerFor } from "../workspace/given-names.js";
import { disk, isCommonGround, workspacePath } from "../workspace/node/disk.js";
import { runFypp } from "../workspace/node/fypp.js";
import { loadTarget, type LoadedTarget, type LoadOptions } from "../workspace/selection.js";
import { chooseTarget, targetsIn } from "../workspace/targets/choice.js";
import type { BuildChoices, Target } from "../workspace/targets/target.js";
import { Workspace } from "../workspace/workspace.js";
import { buildChoicesFrom } from "./build-options.js";
import { describeInputError } from "./display-path.js";
import { CommandError, UsageError } from "./exit.js";
import { loadParser } from "./installation.js";
import { readingProgress } from "./progress.js";
import { settingsFrom, warnOfUnknownFlags, type SourceValues } from "./source-options.js";

export { SOURCE_OPTIONS } from "./source-options.js";

/** Plain data, so that a worker thread can open the same workspace. */
export interface WorkspaceRequest {
  paths: string[];
  /** The same paths as the user spelled them. */
  typedPaths: string[];
  settings: Settings;
  build: BuildChoices;
  usesCache: boolean;
  purpose: "check" | "translate";
  ruleNames?: RuleNames;
}

export function workspaceRequest(
  paths: string[],
  values: SourceValues,
  purpose: WorkspaceRequest["purpose"],
): WorkspaceRequest {
  if (paths.length === 0 || paths.includes("")) throw new UsageError("name a Fortran file or a folder.");
  return {
    paths: paths.map(workspacePath),
    typedPaths: paths,
    settings: settingsFrom(values),
    build: buildChoicesFrom(values),
    usesCache: !values["no-cache"],
    purpose,
  };
}

export async function openWorkspace(
  request: WorkspaceRequest,
  quiet = false,
  files: FileSystem = disk,
  onParse?: () => void,
): Promise<Workspace> {
  const parser = await loadParser();
  const { paths, typedPaths, settings, purpose, ruleNames } = request;
  const currentFolder = workspacePath(".");
  const spell = spellerFor(typedPaths, currentFolder);
  return new Workspace({
    files,
    parser: { parse: (source) => (onParse?.(), parser.parse(source)) },
    purpose,
    ruleNames,
    settings: (path) => ({ ...settings, givenPath: spell(path) }),
    build: request.build,
    expandTemplate: request.usesCache ? runFyppCached : runFypp,
    folders: paths,
    currentFolder,
    isCommonGround,
    onBadConfiguration(error, isOwn) {
      if (isOwn) throw error;
      if (!quiet) process.stderr.write(`farport: warning: ${describeInputError(error)} It is not used.\n`);
    },
  });
}

export interface LoadedProgram extends LoadedTarget {
  program: Program;
  target: Target;
  /** The options of the command line, merged with the configuration files and the build's flags. */
  settingsFor(path: string): Settings;
}

/** How much of a target a command wants: `run` gives `reach`, and `migrate` the rest. */
type Extent = Omit<LoadOptions, "paths">;

export function loadInto(
  workspace: Workspace,
  target: Target,
  { paths }: WorkspaceRequest,
  extent?: Extent,
): LoadedProgram {
  const loaded = loadTarget(workspace, target, { paths, ...extent });
  const settingsFor = (path: string): Settings => workspace.reader.projects.settingsFor(path);
  for (const { source } of loaded.files) warnOfUnknownFlags(settingsFor(source.file.path));
  return { ...loaded, program: workspace.program, target, settingsFor };
}

/** For `run`, `migrate` and `verify`. What it throws, `defineCommand` reports. */
export async function loadProgram(
  paths: string[],
  values: SourceValues & { target?: string },
  fileSystem: FileSystem = disk,
  extent?: Extent,
): Promise<LoadedProgram> {
  const request = workspaceRequest(paths, values, "translate");
  const workspace = await openWorkspace(request, false, fileSystem, readingProgress());
  const targets = targetsIn(workspace.reader, request.paths);
  const chosen = chooseTarget(workspace.reader, targets, {
    name: values.target,
    paths: request.paths,
    takesLibrary: extent !== undefined && !extent.reach,
  });
  // Files with no main program are still read, since a syntax error can be the reason why none was seen.
  const target = chosen ?? targets.find(({ build }) => !build);
  if (!target) throw new CommandError("there is no main program in these files.");
  return loadInto(workspace, target, request, extent);
}
