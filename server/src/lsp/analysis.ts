// The findings of one open document: all of them in slices, or at once those of the procedure that was edited.
import { checkScope, PROBLEM_RULES, problemFindings, scopesOf, type Finding } from "../rules/index.js";
import type { CheckedFile } from "../semantics/model/index.js";
import { withProcedures } from "../semantics/walk.js";
import type { Location, Span, TextFile } from "../source/source.js";
import { rulesFor } from "../workspace/findings.js";
import type { Workspace } from "../workspace/workspace.js";
import { ownPlace } from "./places.js";
import { changedPart, touches } from "./ranges.js";

export interface Analysis {
  /** The text that it is of. */
  file: TextFile;
  findings: Finding[];
}

/** Yields between scopes. Nothing may change in the workspace until it returns. */
export function* analyse(workspace: Workspace, path: string): Generator<void, Analysis> {
  const active = rulesFor(workspace, path);
  const checked = workspace.check(path);
  const findings: Finding[] = [];
  for (const scope of scopesOf(checked)) {
    findings.push(...checkScope(workspace.program, checked, scope, active));
    yield;
  }
  const problems = problemFindings(checked, active, workspace.explain([checked], checked.problems));
  return { file: checked.source.file, findings: [...problems, ...findings] };
}

function encloses(checked: CheckedFile, scope: Span, edit: Span): boolean {
  const place = ownPlace(checked, scope);
  return place !== undefined && place.start <= edit.start && edit.end <= place.end;
}

/**
 * Checks only the procedure that an edit lies in, and moves the other findings along; those lose their fixes. What
 * the edit means for other procedures is left to the next `analyse`.
 */
export function reanalyse(workspace: Workspace, path: string, previous: Analysis): Analysis {
  const active = rulesFor(workspace, path);
  const checked = workspace.check(path);
  const { file } = checked.source;
  const { start, oldEnd, newEnd } = changedPart(previous.file.text, file.text);
  const edit = { start, end: newEnd };
  const edited = scopesOf(checked).findLast(
    (scope) => (scope.kind === "procedure" || scope.kind === "program") && encloses(checked, scope, edit),
  );
  const stale = (edited && ownPlace(checked, edited)) ?? edit;

  const shift = (offset: number): number => (offset >= oldEnd ? offset + newEnd - oldEnd : Math.min(offset, newEnd));
  const move = (location: Location): Location =>
    location.file.path === path
      ? { ...location, file, start: shift(location.start), end: shift(location.end) }
      : location;
  const kept = previous.findings.flatMap((finding) => {
    const { rule } = finding;
    const location = move(finding.location);
    if (rule === PROBLEM_RULES.syntax.name || rule === PROBLEM_RULES.limit.name) return [];
    if (location.file === file && touches(location, rule === PROBLEM_RULES.missing.name ? edit : stale)) return [];
    const related = finding.related.map((other) => ({ ...other, location: move(other.location) }));
    return { ...finding, location, related, fixes: [] };
  });

  const unread = workspace.reader.parse(path).problems.filter(({ kind }) => kind === "syntax" || kind === "limit");
  const fresh = (edited ? withProcedures(edited) : []).flatMap((scope) =>
    checkScope(workspace.program, checked, scope, active),
  );
  return { file, findings: [...problemFindings(checked, active, unread), ...kept, ...fresh] };
}
