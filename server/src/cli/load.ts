// From the paths of a command line to a workspace, and to a checked program.
import type { Program } from "../semantics/index.js";
import type { CheckedFile } from "../semantics/model/index.js";
import type { Problem } from "../source/source.js";
import type { RuleNames } from "../workspace/configuration/farport-json.js";
import type { Settings } from "../workspace/configuration/settings.js";
import type { FileSystem } from "../workspace/file-system.js";
import { spellerFor } from "../workspace/given-names.js";
import { disk, isCommonGround, workspacePath } from "../workspace/node/disk.js";
import { selectProgram } from "../workspace/selection.js";
import { Workspace } from "../workspace/workspace.js";
import { describeInputError } from "./display-path.js";
import { UsageError } from "./exit.js";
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
  purpose: "check" | "translate";
  ruleNames?: RuleNames;
}

export function workspaceRequest(
  paths: string[],
  values: SourceValues,
  purpose: WorkspaceRequest["purpose"],
): WorkspaceRequest {
  if (paths.length === 0 || paths.includes("")) throw new UsageError("name a Fortran file or a folder.");
  return { paths: paths.map(workspacePath), typedPaths: paths, settings: settingsFrom(values), purpose };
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
    folders: paths,
    currentFolder,
    isCommonGround,
    onBadConfiguration(error, isOwn) {
      if (isOwn) throw error;
      if (!quiet) process.stderr.write(`farport: warning: ${describeInputError(error)} It is not used.\n`);
    },
  });
}

export interface LoadedProgram {
  program: Program;
  /** The files that were named, and then the project's files with the modules that those need. */
  files: CheckedFile[];
  /** Rewords the problems that come from a name which several files could answer to. */
  explain(problems: readonly Problem[]): Problem[];
  /** The options of the command line, merged with the configuration files. */
  settingsFor(path: string): Settings;
}

/** For `run`, `migrate` and `verify`. What it throws, `defineCommand` reports. */
export async function loadProgram(
  paths: string[],
  values: SourceValues,
  fileSystem: FileSystem = disk,
): Promise<LoadedProgram> {
  const request = workspaceRequest(paths, values, "translate");
  const workspace = await openWorkspace(request, false, fileSystem, readingProgress());
  const files = workspace.withDependencies(selectProgram(workspace, request.paths));
  for (const { source } of files) warnOfUnknownFlags(workspace.reader.projects.settingsFor(source.file.path));
  return {
    program: workspace.program,
    files,
    explain: (problems) => workspace.explain(files, problems),
    settingsFor: (path) => workspace.reader.projects.settingsFor(path),
  };
}
