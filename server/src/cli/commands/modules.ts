import { fortranModules } from "../../rules/index.js";
import { decodeFile } from "../../source/index.js";
import { disk, workspacePath } from "../../workspace/node/disk.js";
import { writeFileAtomically } from "../../workspace/node/write-file.js";
import { childPath } from "../../workspace/paths.js";
import { defineCommand } from "../command.js";
import { displayPath } from "../display-path.js";
import { CommandError, EXIT, UsageError } from "../exit.js";
import { IGNORED_SOURCE_OPTIONS } from "../source-options.js";

function holds(path: string, text: string): boolean {
  return decodeFile(path, disk.read(path)).text.replaceAll("\r\n", "\n") === text;
}

export default defineCommand({
  usage: "modules --out DIR [--force]",
  description: "Writes the Fortran modules that fixed code uses, so that it builds with any compiler.",
  options: {
    out: { short: "o", value: "DIR", help: "The folder to write them to" },
    force: { help: "Replace files of the same names that differ" },
    ...IGNORED_SOURCE_OPTIONS,
  },
  run({ positionals, values }) {
    if (positionals.length > 0) throw new UsageError(`unexpected argument "${positionals[0]}".`);
    if (values.out === undefined) throw new UsageError("--out DIR is needed.");
    const folder = workspacePath(values.out);
    const modules = fortranModules().map(({ path: name, text }) => {
      const path = childPath(folder, name);
      const exists = disk.status(path) !== undefined;
      return { path, text, exists, isCurrent: exists && holds(path, text) };
    });
    const others = modules.filter(({ exists, isCurrent }) => exists && !isCurrent).map(({ path }) => displayPath(path));
    if (others.length > 0 && !values.force) {
      throw new CommandError(`would overwrite ${others.join(" and ")}. Nothing was written; --force replaces them.`);
    }
    for (const { path, text, isCurrent } of modules) {
      if (!isCurrent) writeFileAtomically(path, text);
      process.stdout.write(`${isCurrent ? "Up to date:" : "Wrote"} ${displayPath(path)}\n`);
    }
    return EXIT.success;
  },
});
