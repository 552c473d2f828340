import type { Problem } from "../source/source.js";
import type { OutsideProcedure, Translation } from "../translate/translation.js";

export const isWarning = ({ kind }: Problem): boolean => kind === "warning";

export interface RunPolicy {
  /** A procedure that no file defines keeps the program from starting, and not only from going on past its call. */
  strict?: boolean;
  /** Rewords the problems of names that several files define. Those stay errors, since the user must choose. */
  explain?(problems: readonly Problem[]): Problem[];
}

const MOST_NAMED = 8;

function missingWarning(missing: readonly OutsideProcedure[]): Problem[] {
  if (missing.length === 0) return [];
  const names = missing.slice(0, MOST_NAMED).map(({ name }) => `'${name}'`);
  const more = missing.length > MOST_NAMED ? ` and ${missing.length - MOST_NAMED} more` : "";
  const message =
    missing.length === 1
      ? `the procedure ${names[0]} is defined in none of the files, so a call of it ends the run`
      : `${missing.length} procedures are defined in none of the files, so a call of one ends the run: ${names.join(", ")}${more}`;
  return [{ kind: "warning", message, location: missing[0].firstUse }];
}

/** What a translation has to report before it runs. Any but a warning keeps it from running. */
export function problemsOfRun({ problems, outside }: Translation, { strict, explain }: RunPolicy = {}): Problem[] {
  const missing = new Map(
    outside.map((procedure): [Problem, OutsideProcedure] => {
      const message = `the procedure '${procedure.name}' is called, but is defined in none of the files`;
      return [{ kind: "missing", message, location: procedure.firstUse }, procedure];
    }),
  );
  const found = [...problems, ...missing.keys()];
  const all = explain?.(found) ?? found;
  if (strict) return all;
  const deferred = all.flatMap((problem) => missing.get(problem) ?? []);
  return [...all.filter((problem) => !missing.has(problem)), ...missingWarning(deferred)];
}
