// `--stub`, for the subroutines of a library that is not there and whose work does not matter, such as plotting.
import type { Options } from "./command.js";
import { UsageError } from "./exit.js";

export const STUB_OPTION = {
  stub: {
    value: "NAME,...",
    repeatable: true,
    help: "Let these subroutines do nothing, if no file defines them; * matches any letters",
  },
} as const satisfies Options;

export function stubPatternOf(given: readonly string[] | undefined): RegExp | undefined {
  const names = given?.flatMap((list) => list.split(",")).map((name) => name.trim());
  const bad = names?.find((name) => !/^[\w$*]+$/.test(name));
  if (bad !== undefined) throw new UsageError(`--stub takes names such as plot or "gw*", not "${bad}".`);
  return names && new RegExp(`^(?:${names.join("|").replaceAll("$", "\\$").replace(/\*+/g, ".*")})$`, "i");
}
