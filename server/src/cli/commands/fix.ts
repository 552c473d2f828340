import { createTwoFilesPatch } from "diff";
import { encodeText } from "../../source/index.js";
import { InputError } from "../../workspace/file-system.js";
import { disk } from "../../workspace/node/disk.js";
import { writeFileAtomically } from "../../workspace/node/write-file.js";
import { isRefusal, type Change } from "../checking/job.js";
import { survey, SURVEY_OPTIONS } from "../checking/survey.js";
import { defineCommand } from "../command.js";
import { describeInputError, displayPath } from "../display-path.js";
import { EXIT } from "../exit.js";
import { formatText } from "../formats/text.js";
import { counted, printable } from "../wording.js";

/** In the file's own bytes where `git apply` can take those. */
function printDiff(path: string, { before, after, encoding }: Change): void {
  const name = displayPath(path).replace(/^\//, "");
  const mark = encoding === "utf-8-bom" ? "\ufeff" : "";
  const patch = createTwoFilesPatch("", "", mark + before, mark + after, undefined, undefined, { context: 3 });
  const end = name.includes(" ") ? "\t" : "";
  process.stdout.write(`--- a/${name}${end}\n+++ b/${name}${end}\n`);
  process.stdout.write(encodeText(patch.slice(patch.indexOf("@@")), encoding === "windows-1252" ? encoding : "utf-8"));
}

function write(path: string, { before, after, encoding, count }: Change): void {
  if (Buffer.compare(disk.read(path), encodeText(before, encoding)) !== 0) {
    throw new InputError(path, "was not fixed: it changed while it was being checked");
  }
  writeFileAtomically(path, encodeText(after, encoding));
  process.stdout.write(`${printable(displayPath(path))}: ${counted(count, "fix", "fixes")}\n`);
}

function summary(changes: Change[], left: number, onlyShown: boolean): string {
  const fixes = changes.reduce((sum, { count }) => sum + count, 0);
  const modules = [...new Set(changes.flatMap(({ lackingModules }) => lackingModules))].join(" and ");
  const done = `${onlyShown ? "Would apply" : "Applied"} ${counted(fixes, "fix", "fixes")} in ${counted(changes.length, "file")}.`;
  return [
    fixes > 0 ? done : "Nothing to fix safely.",
    left > 0 && `No safe fix for ${counted(left, "finding")}: "farport check" lists them.`,
    modules &&
      `The fixed code uses ${modules}. To build it with a compiler, add what "farport modules --out DIR" writes.`,
  ]
    .filter(Boolean)
    .map((line) => `${line}\n`)
    .join("");
}

export default defineCommand({
  usage: "fix PATH... [OPTION...]",
  description: "Applies the fixes that keep a correct program's behaviour. A PATH is a file or a folder.",
  options: { diff: { help: "Print the changes as a unified diff, and write nothing" }, ...SURVEY_OPTIONS },
  async run({ positionals, values }) {
    const { results, findings, failed } = await survey(positionals, values, true);
    let status: number = failed ? EXIT.failure : EXIT.success;
    const changes: Change[] = [];
    for (const { path, change } of results) {
      if (!change) continue;
      try {
        (values.diff ? printDiff : write)(path, change);
        changes.push(change);
      } catch (error) {
        if (!(error instanceof InputError)) throw error;
        process.stderr.write(`farport: ${describeInputError(error)}\n`);
        status = EXIT.failure;
      }
    }
    const refused = results.filter((result) => result.findings.some(isRefusal)).length;
    if (refused > 0) {
      process.stderr.write(formatText(findings.filter(isRefusal), process.stderr));
      process.stderr.write(`farport: left ${counted(refused, "file")} unchanged that could not be parsed.\n`);
    }
    const left = findings.filter((finding) => finding.severity !== "note" && !finding.fixable && !isRefusal(finding));
    const stream = values.diff ? process.stderr : process.stdout;
    if (changes.length > 0 || (status === EXIT.success && refused === 0)) {
      stream.write(summary(changes, left.length, values.diff ?? false));
    }
    return status === EXIT.success && refused > 0 ? EXIT.refused : status;
  },
});
