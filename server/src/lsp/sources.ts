// What a runner needs to run a document without a disk: its text, its settings and the files that it depends on.
import { LSPErrorCodes, ResponseError } from "vscode-languageserver";
import { isWarning } from "../runner/refusals.js";
import type { SourceText } from "../runner/session-protocol.js";
import { childPath, folderOf } from "../workspace/paths.js";
import { loadTarget } from "../workspace/selection.js";
import { targetsIn } from "../workspace/targets/choice.js";
import { settingsOfExpansion } from "../workspace/templates.js";
import { FARLIB_MODULES } from "../workspace/unit-finder.js";
import type { Workspace } from "../workspace/workspace.js";
import type { Context } from "./context.js";
import type { SourcesParams, SourcesResult } from "./protocol.js";

function sourceText({ reader }: Workspace, path: string): SourceText {
  const { source, includes, ambiguities } = reader.reading(path);
  const { preprocess, defines, flags } = settingsOfExpansion(reader.projects.settingsFor(path));
  // A guess is good enough to check a file, but not to run it.
  const certain = [...includes].filter(([name]) => !ambiguities.some((each) => each.name === name));
  const included = certain.map(([name, file]) => [name, { path: file.path, text: file.text }] as const);
  const { form, file } = source;
  // The length may have been chosen by a trial, which a runner does not repeat.
  const lineLength = form === "fixed" ? (Number.isFinite(source.lineLength) ? source.lineLength : 0) : undefined;
  return {
    path,
    text: source.expansion ?? file.text,
    form,
    lineLength,
    preprocess,
    defines,
    flags,
    includes: Object.fromEntries(included),
  };
}

/** A main program gets the files that `farport run` would give it. Other code gets what it names. */
function neededBy(context: Context, path: string): SourceText[] {
  const { checking } = context;
  const workspace = checking.reader.outline(path).hasProgram ? context.snapshot() : checking;
  const target =
    workspace === checking ? undefined : targetsIn(workspace.reader, [path]).find(({ main }) => main === path);
  const loaded = target && loadTarget(workspace, target, { paths: [path] });
  const files = loaded?.files ?? workspace.withDependencies([path], FARLIB_MODULES);
  const [error] = loaded?.explain([]).filter((problem) => !isWarning(problem)) ?? [];
  if (error) throw new ResponseError(LSPErrorCodes.RequestFailed, error.message);
  return files.map(({ source }) => sourceText(workspace, source.file.path));
}

function gather(context: Context, path: string): SourcesResult {
  const [file, ...others] = neededBy(context, path);
  const paths = [file, ...others].flatMap((each) =>
    [each, ...Object.values(each.includes ?? {})].map((one) => one.path),
  );
  return { file, context: others, uris: Object.fromEntries(paths.map((each) => [each, context.uriOf(each)])) };
}

export function sourcesOf(context: Context, { uri, text }: SourcesParams): SourcesResult {
  if (text === undefined) return gather(context, context.pathOf(uri));
  const place = uri === undefined ? (context.folders[0] ?? "/untitled:") : context.pathOf(uri);
  const isFolder = uri === undefined || context.host.files.status(place)?.isFolder;
  const path = childPath(isFolder ? place : folderOf(place), "#cell.f90");
  context.checking.setOverlay(path, { text, form: "free", fragment: true, isPrivate: true });
  try {
    const result = gather(context, path);
    delete result.uris[path];
    return result;
  } finally {
    context.checking.setOverlay(path, undefined);
  }
}
