import type { Program } from "../semantics/index.js";
import type { CheckedFile, Scope } from "../semantics/model/index.js";
import { withProcedures } from "../semantics/walk.js";
import type { Span } from "../source/source.js";
import { outlineOf } from "../analysis/outline.js";
import { Editor } from "./edit/editor.js";
import { type ActiveRules, activeRules, PROBLEM_RULES } from "./levels.js";
import { projectOf } from "./project.js";
import { RULES } from "./registry.js";
import type { Finding, Report, RuleContext, Severity } from "./rule.js";
import { isAllowed, isAllowedAt } from "./suppression.js";

/** The units in which a file is checked: programs, modules and procedures, each without those that it contains. */
export function scopesOf(file: CheckedFile): Scope[] {
  return file.units.flatMap(withProcedures);
}

/** A construct stands for its opening statement. */
function shown(span: Span): Span {
  return (span as { header?: Span }).header ?? span;
}

function findingOf({ source }: Scope, rule: string, severity: Severity, report: Report): Finding {
  return {
    rule,
    severity,
    message: report.message,
    location: source.locate(shown(report.at)),
    related: (report.related ?? []).map(({ message, at }) => ({
      message,
      location: "file" in at ? at : source.locate(shown(at)),
    })),
    fixes: (report.fixes ?? []).filter((fix) => fix !== undefined),
  };
}

function inReadingOrder(findings: Finding[]): Finding[] {
  return findings.sort(
    ({ location: a }, { location: b }) =>
      (a.file === b.file ? 0 : a.file.path < b.file.path ? -1 : 1) || a.start - b.start,
  );
}

/** The findings of one of `scopesOf(file)`. No other body is checked unless a rule follows a call into it. */
export function checkScope(program: Program, file: CheckedFile, scope: Scope, active: ActiveRules): Finding[] {
  const findings = new Map<string, Finding>();
  const shared = {
    ...projectOf(program, file.source),
    file,
    scope,
    outline: outlineOf(scope),
    edit: () => new Editor(file, scope),
  };
  for (const rule of RULES) {
    const severity = active.get(rule.name);
    if (!severity) continue;
    const report: RuleContext["report"] = (found) => {
      if (isAllowed(file, scope, rule.name, shown(found.at))) return;
      const finding = findingOf(scope, rule.name, severity, found);
      const key = [rule.name, finding.location.file.path, finding.location.start, finding.message].join("\n");
      if (!findings.has(key)) findings.set(key, finding);
    };
    rule.check({ ...shared, report });
  }
  return inReadingOrder([...findings.values()]);
}

/** What went wrong in reading, parsing and checking a file. */
export function problemFindings(file: CheckedFile, active: ActiveRules, problems = file.problems): Finding[] {
  return problems.flatMap(({ kind, message, location }) => {
    const rule = PROBLEM_RULES[kind].name;
    const severity = active.get(rule);
    if (!severity || isAllowedAt(file, rule, location)) return [];
    return { rule, severity, message, location, related: [], fixes: [] };
  });
}

/** All findings of a file, those in the files that it includes too. */
export function checkFile(program: Program, file: CheckedFile, active: ActiveRules = activeRules()): Finding[] {
  const findings = scopesOf(file).flatMap((scope) => checkScope(program, file, scope, active));
  return inReadingOrder([...problemFindings(file, active), ...findings]);
}
