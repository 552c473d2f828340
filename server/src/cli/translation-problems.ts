// How `run`, `migrate` and `verify` tell what keeps a program from being translated.
import { isWarning } from "../runner/refusals.js";
import type { Problem } from "../source/source.js";
import { formatProblems } from "./formats/text.js";

const MOST_SHOWN = 50;

/** Writes the problems to standard error, errors first, and returns whether there is an error among them. */
export function reportProblems(problems: readonly Problem[]): boolean {
  if (problems.length === 0) return false;
  const errors = problems.filter((problem) => !isWarning(problem));
  // A library can draw the same warning at thousands of declarations.
  const said = new Set<string>();
  const warnings = problems.filter(
    (problem) => isWarning(problem) && !said.has(problem.message) && said.add(problem.message),
  );
  const ordered = [...errors, ...warnings];
  // Whatever is missing is always named, since the user must supply each.
  const shown = ordered.filter(({ kind }, index) => index < MOST_SHOWN || kind === "missing");
  const more = shown.length < ordered.length ? `... and ${ordered.length - shown.length} more\n` : "";
  process.stderr.write(formatProblems(shown) + more);
  return errors.length > 0;
}
