// Runs the rules on the files of a workspace, each with its own settings.
import {
  activeRules,
  applyFixes,
  checkScope,
  PRESETS,
  problemFindings,
  RULE_NAMES,
  scopesOf,
  type ActiveRules,
  type Finding,
  type FixResult,
} from "../rules/index.js";
import type { RuleNames } from "./configuration/farport-json.js";
import type { Workspace } from "./workspace.js";

export const KNOWN_RULES: RuleNames = { rules: RULE_NAMES, presets: Object.keys(PRESETS) };

export function rulesFor(workspace: Workspace, path: string, select?: readonly string[]): ActiveRules {
  const { preset, rules: levels } = workspace.reader.projects.settingsFor(path);
  return activeRules({ preset, levels, select });
}

export function findingsOf(workspace: Workspace, path: string, active: ActiveRules): Finding[] {
  const file = workspace.check(path);
  return [
    ...problemFindings(file, active, workspace.explain([file], file.problems)),
    ...scopesOf(file).flatMap((scope) => checkScope(workspace.program, file, scope, active)),
  ];
}

/** What the safe fixes make of a file. The workspace is left as it was. */
export function fixedText(workspace: Workspace, path: string, active: ActiveRules): FixResult {
  const { texts } = workspace.reader;
  const { file, form } = workspace.reader.reading(path).source;
  const overlay = texts.overlayOf(path);
  let current = file.text;
  try {
    return applyFixes(path, file.text, (text) => {
      if (text !== current) workspace.setOverlay(path, { ...overlay, text: (current = text), form });
      return findingsOf(workspace, path, active);
    });
  } finally {
    if (texts.overlayOf(path) !== overlay) workspace.setOverlay(path, overlay);
  }
}
