import {
  CodeActionKind,
  CodeActionTriggerKind,
  type CodeAction,
  type CodeActionParams,
  type Command,
  type Range,
} from "vscode-languageserver";
import { checkScope, trackWithProfiler, type Finding } from "../rules/index.js";
import type { CheckedFile, Scope } from "../semantics/model/index.js";
import type { Span } from "../source/source.js";
import { fixedText, rulesFor } from "../workspace/findings.js";
import { FARLIB_MODULES } from "../workspace/unit-finder.js";
import type { Context } from "./context.js";
import { editsBetween, workspaceEdit } from "./edits.js";
import { isAllocation, ownPlace, scopeAround, scopesAt, sharesLine, statementsAt } from "./places.js";
import { COMMANDS, FIX_ALL_KIND } from "./protocol.js";
import { offsetsOf, rangeOf, touches, wholeLines } from "./ranges.js";
import { diagnosticOf } from "./shown-findings.js";
import { isCell } from "./uris.js";

// Not below "source": a client may apply all of those on saving.
const RUN_KIND = "run.farport";
const TRANSLATE_KIND = "refactor.translate.farport";
export const ACTION_KINDS = [
  CodeActionKind.QuickFix,
  CodeActionKind.RefactorRewrite,
  TRANSLATE_KIND,
  RUN_KIND,
  FIX_ALL_KIND,
];

/** One request for actions. */
interface Site {
  context: Context;
  uri: string;
  path: string;
  file: CheckedFile;
  place: Span;
  scope: Scope | undefined;
  /** The allocation statement at the place. */
  allocation: Span | undefined;
  /** The user asked. Otherwise only the light bulb does, which should not be lit on every line. */
  isAsked: boolean;
}

function commandAction(kind: string, title: string, command: string, ...args: unknown[]): CodeAction {
  return { title, kind, command: { title, command, arguments: args } };
}

function findingsAt({ context: { checking }, path, file, place }: Site): Finding[] {
  const active = rulesFor(checking, path);
  const own = file.source.file;
  return scopesAt(file, place)
    .flatMap((scope) => checkScope(checking.program, file, scope, active))
    .filter(({ location }) => location.file === own && touches(wholeLines(own, location), place));
}

function quickFixes({ context }: Site, findings: Finding[]): CodeAction[] {
  return findings.flatMap((finding) =>
    finding.fixes.map(({ title, safe, edits }) => ({
      title,
      kind: CodeActionKind.QuickFix,
      diagnostics: [diagnosticOf(context, finding)],
      isPreferred: safe,
      edit: workspaceEdit(context, finding.location.file, edits),
    })),
  );
}

function writeModules({ uri, file, place, scope, allocation, isAsked }: Site): CodeAction[] {
  const scopes: Scope[] = [];
  for (let around = scope; around?.source === file.source; around = around.parent) scopes.push(around);
  const uses = scopes
    .flatMap((each) => each.uses)
    .filter(({ module, moduleName }) => module?.builtIn && FARLIB_MODULES.includes(moduleName.toLowerCase()));
  if (isCell(uri) || !uses.some((use) => isAsked || allocation || sharesLine(file, use, place))) return [];
  return [
    commandAction(CodeActionKind.Refactor, "Write the Fortran modules for a compiler", COMMANDS.writeModules, uri),
  ];
}

function track({ context, file, place, scope, allocation, isAsked }: Site): CodeAction[] {
  if (!scope || !(isAsked || allocation || sharesLine(file, scope.header, place))) return [];
  const inside = Math.max(place.start, ownPlace(file, scope)?.start ?? 0);
  const fix = trackWithProfiler(context.checking.program, file, inside);
  const edit = fix && workspaceEdit(context, file.source.file, fix.edits);
  return fix ? [{ title: fix.title, kind: CodeActionKind.RefactorRewrite, edit }] : [];
}

function translate({ uri, file, place, scope, allocation, isAsked }: Site): CodeAction[] {
  const atHeader = sharesLine(file, scope?.header, place);
  if (!(isAsked || allocation || atHeader || place.end > place.start)) return [];
  const procedure = scope?.kind === "procedure" ? ownPlace(file, scope) : undefined;
  const part = place.end > place.start ? place : ((allocation && ownPlace(file, allocation)) ?? procedure);
  const action = (title: string, ...range: Range[]): CodeAction =>
    commandAction(TRANSLATE_KIND, title, COMMANDS.translate, uri, ...range);
  if (!part) return [action("Translate to TypeScript")];
  return [
    action("Translate to TypeScript", rangeOf(file.source.file, part)),
    action("Translate the file to TypeScript"),
  ];
}

function run({ context, uri, file, place, isAsked }: Site): CodeAction[] {
  if (isCell(uri)) return [];
  const main = file.units.find(({ kind }) => kind === "program");
  const whole = main && (isAsked || sharesLine(file, main.header, place));
  const selection =
    context.client.options.clientCommands && place.end > place.start && rangeOf(file.source.file, place);
  return [
    ...(whole ? [commandAction(RUN_KIND, "Run in Farport", COMMANDS.run, uri)] : []),
    ...(selection
      ? [commandAction(RUN_KIND, "Run the selection in Farport", COMMANDS.runSelection, uri, selection)]
      : []),
  ];
}

/** Adds the edit to an action that was sent without it. */
export function resolveAction(context: Context, action: CodeAction): CodeAction {
  if (action.kind !== FIX_ALL_KIND || action.edit) return action;
  const { checking } = context;
  const path = context.pathOf((action.data as { uri?: string } | undefined)?.uri);
  const { file } = checking.reader.reading(path).source;
  // A statement that was not understood may use what a fix would take away.
  const isWhole = checking.reader.parse(path).problems.every(({ kind }) => kind !== "syntax");
  const text = isWhole ? fixedText(checking, path, rulesFor(checking, path)).text : file.text;
  if (text !== file.text) context.disturbed();
  return text === file.text ? action : { ...action, edit: workspaceEdit(context, file, editsBetween(file.text, text)) };
}

function fixAll({ context, uri }: Site, now: boolean): CodeAction[] {
  const action = { title: "Apply all safe Farport fixes", kind: FIX_ALL_KIND, data: { uri } };
  const { resolveSupport, dataSupport } = context.client.capabilities.textDocument?.codeAction ?? {};
  if (!now && dataSupport && resolveSupport?.properties.includes("edit")) return [action];
  return [resolveAction(context, action)].filter(({ edit }) => edit);
}

export function codeActions(context: Context, params: CodeActionParams): (CodeAction | Command)[] {
  const { uri } = params.textDocument;
  const { only, triggerKind } = params.context;
  const path = context.pathOf(uri);
  const file = context.checking.check(path);
  const place = offsetsOf(file.source.file, params.range);
  const scope = scopeAround(file, place);
  const allocation = scope && statementsAt(file, scope, place).find(isAllocation);
  const site = {
    context,
    uri,
    path,
    file,
    place,
    scope,
    allocation,
    isAsked: triggerKind !== CodeActionTriggerKind.Automatic,
  };
  const wants = (kind: string): boolean =>
    !only?.length || only.some((wanted) => wanted === "" || `${kind}.`.startsWith(`${wanted}.`));

  const findings = wants(CodeActionKind.QuickFix) ? findingsAt(site) : [];
  const hasSafeFix = findings.some(({ fixes }) => fixes.some(({ safe }) => safe));
  const canCommand = context.client.options.clientCommands || context.host.desktop;
  const actions = [
    ...quickFixes(site, findings),
    ...(wants(CodeActionKind.RefactorRewrite) ? track(site) : []),
    ...(canCommand ? [...translate(site), ...run(site), ...writeModules(site)] : []),
  ].filter(({ kind = "" }) => wants(kind));
  // Last, since trying the fixes makes the checked file stale.
  const offersAll = only?.length ? wants(FIX_ALL_KIND) : hasSafeFix;
  return offersAll ? [...actions, ...fixAll(site, !!only?.length)] : actions;
}
