// The command line with which one command starts `farport run`.
import { resolve } from "node:path";
import { distFile } from "./installation.js";

type OptionValues = Record<string, string | boolean | string[] | undefined>;

export function runCommand(paths: readonly string[], values: OptionValues): string[] {
  const options = Object.entries(values).flatMap(([name, given]) =>
    [given ?? []]
      .flat()
      .flatMap((value) => (value === false ? [] : value === true ? `--${name}` : `--${name}=${value}`)),
  );
  // A path keeps its spelling, which `__FILE__` gives, unless it would be taken for an option.
  const spelled = paths.map((path) => (path.startsWith("-") ? resolve(path) : path));
  return [process.execPath, distFile("farport.cjs"), "run", ...spelled, ...options];
}
