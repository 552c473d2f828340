// Runs the fypp that is installed.
import { spawnSync } from "node:child_process";
import { folderOf } from "../paths.js";
import { NO_FYPP, type TemplateRequest, type TemplateResult } from "../templates.js";

const LONGEST_OUTPUT = 256 * 2 ** 20;
const LONGEST_RUN_MS = 300_000;

let installedVersion: string | null | undefined;

/** What `fypp --version` prints, or null where there is no fypp. */
export function fyppVersion(): string | null {
  if (installedVersion !== undefined) return installedVersion;
  const { error, stdout } = spawnSync("fypp", ["--version"], { encoding: "utf8" });
  return (installedVersion = error ? null : stdout.trim());
}

export function runFypp({ template, isUnsaved, options }: TemplateRequest): TemplateResult {
  // Folded lines would only make the places in messages less exact, but fixed form needs them.
  const folding = options.includes("--fixed-format") ? [] : ["--no-folding"];
  const input = isUnsaved ? [`-I${folderOf(template.path)}`, "-"] : [template.path];
  const { error, status, stdout, stderr } = spawnSync("fypp", [...options, ...folding, "--line-numbering", ...input], {
    input: isUnsaved ? template.text : "",
    encoding: "utf8",
    env: { ...process.env, PYTHONIOENCODING: "utf-8", PYTHONDONTWRITEBYTECODE: "1" },
    maxBuffer: LONGEST_OUTPUT,
    timeout: LONGEST_RUN_MS,
  });
  if ((error as NodeJS.ErrnoException | undefined)?.code === "ENOENT") return { unavailable: NO_FYPP };
  return status === 0 ? { text: stdout } : { errors: error?.message ?? stderr };
}
