import { applyEdits } from "./edit/lines.js";
import { PROBLEM_RULES } from "./levels.js";
import type { Finding, Fix, ModuleName, TextEdit } from "./rule.js";

export interface FixResult {
  text: string;
  /** The findings that were fixed, each placed in the text as it was at that time. */
  applied: Finding[];
  /** Farport's Fortran modules that the fixed text uses. */
  modules: ModuleName[];
  /** The findings of the fixed text. */
  remaining: Finding[];
}

interface Candidate {
  finding: Finding;
  fix: Fix;
}

/** Each pass applies every fix that is independent of the others, so real files need only a few. */
const MAX_PASSES = 100;

const sameEdit = (a: TextEdit, b: TextEdit): boolean => a.start === b.start && a.end === b.end && a.text === b.text;
const syntaxErrors = (findings: Finding[]): number =>
  findings.filter(({ rule }) => rule === PROBLEM_RULES.syntax.name).length;

/** Fixes that can be applied together, and their edits. An edit that several ask for, such as a `use`, is made once. */
function compatible(candidates: Candidate[]): { chosen: Candidate[]; edits: TextEdit[] } {
  const chosen: Candidate[] = [];
  const edits: TextEdit[] = [];
  const claims = new Set<string>();
  for (const candidate of candidates) {
    const { fix } = candidate;
    const added = fix.edits.filter((edit) => !edits.some((other) => sameEdit(edit, other)));
    const collides = added.some((edit) => edits.some((other) => edit.start < other.end && other.start < edit.end));
    if (collides || fix.claims?.some((claim) => claims.has(claim))) continue;
    chosen.push(candidate);
    edits.push(...added);
    fix.claims?.forEach((claim) => claims.add(claim));
  }
  return { chosen, edits };
}

/**
 * Applies the safe fixes of the file at `path` until none is left. `check` gives the findings of that file with other
 * text. A fix that adds a syntax error is dropped.
 */
export function applyFixes(path: string, text: string, check: (text: string) => Finding[]): FixResult {
  const applied: Candidate[] = [];
  const broken = new Set<string>();
  const keyOf = ({ finding, fix }: Candidate): string =>
    [finding.message, ...fix.edits.map((edit) => edit.text)].join();
  let findings = check(text);

  /** Applies the batch, or else as much of its first half as is sound. */
  const attempt = (batch: Candidate[]): void => {
    const { chosen, edits } = compatible(batch);
    const changed = applyEdits(text, edits);
    const after = changed === text ? undefined : check(changed);
    if (after && syntaxErrors(after) <= syntaxErrors(findings)) {
      [text, findings] = [changed, after];
      applied.push(...chosen);
    } else if (chosen.length === 1) broken.add(keyOf(chosen[0]));
    else attempt(chosen.slice(0, chosen.length >> 1));
  };

  for (let pass = 0; pass < MAX_PASSES; pass++) {
    const candidates = findings.flatMap((finding) => {
      const fix = finding.fixes.find(({ safe }) => safe);
      return fix && finding.location.file.path === path && !broken.has(keyOf({ finding, fix })) ? { finding, fix } : [];
    });
    if (candidates.length === 0) break;
    attempt(candidates);
  }
  const modules = [...new Set(applied.flatMap(({ fix }) => fix.modules ?? []))];
  return { text, applied: applied.map(({ finding }) => finding), modules, remaining: findings };
}
