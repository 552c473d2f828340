import type { Problem } from "../source/source.js";
import type { Translation } from "../translate/translation.js";

export const isWarning = ({ kind }: Problem): boolean => kind === "warning";

/** What a translation has to report before it runs. Any but a warning keeps it from running. */
export function problemsOfRun({ problems, outside }: Translation): Problem[] {
  const missing = outside.map(({ name, firstUse }): Problem => {
    const message = `the procedure '${name}' is called, but is defined in none of the files`;
    return { kind: "missing", message, location: firstUse };
  });
  return [...problems, ...missing];
}
