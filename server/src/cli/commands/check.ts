import type { Severity } from "../../rules/index.js";
import { Baseline } from "../../workspace/baseline.js";
import { remembered } from "../../workspace/memo.js";
import { disk, workspacePath } from "../../workspace/node/disk.js";
import { writeFileAtomically } from "../../workspace/node/write-file.js";
import { isRefusal } from "../checking/job.js";
import type { FindingRecord } from "../checking/records.js";
import { survey, SURVEY_OPTIONS, type Survey } from "../checking/survey.js";
import { defineCommand } from "../command.js";
import { displayPath } from "../display-path.js";
import { EXIT, UsageError } from "../exit.js";
import { formatGithub } from "../formats/github.js";
import { formatJson } from "../formats/json.js";
import { formatSarif } from "../formats/sarif.js";
import { formatText } from "../formats/text.js";
import { counted } from "../wording.js";

const FORMATS = { text: formatText, json: formatJson, sarif: formatSarif, github: formatGithub };
const SEVERITIES: Severity[] = ["error", "warning", "note", "hint"];

/** The findings that are in no baseline: the one that was named, or else that of each file's farport.json. */
function unaccepted({ findings, workspace }: Survey, named: string | undefined): FindingRecord[] {
  const acceptors = new Map<string, ReturnType<Baseline["acceptor"]>>();
  return findings.filter((finding) => {
    const path = named ?? workspace.reader.projects.configurationOf(finding.path).own?.baseline;
    return path === undefined || !remembered(acceptors, path, () => Baseline.read(disk, path).acceptor())(finding);
  });
}

function summary({ results, findings: all }: Survey, shown: FindingRecord[]): string {
  const counts = SEVERITIES.flatMap((level) => {
    const { length } = shown.filter(({ severity }) => severity === level);
    return length > 0 ? counted(length, level) : [];
  });
  const accepted = all.length > shown.length ? ` (${all.length - shown.length} more in the baseline)` : "";
  const fixable = shown.filter((finding) => finding.fixable).length;
  return [
    `Checked ${counted(results.length, "file")}: ${counts.join(", ") || "nothing found"}${accepted}.\n`,
    fixable > 0 ? `"farport fix" can mend ${fixable} safely. ` : "",
    shown.length > 0 ? `"farport explain ${shown[0].rule}" describes a rule.\n` : "",
  ].join("");
}

function writeBaseline(path: string, { findings }: Survey): void {
  writeFileAtomically(path, Baseline.format(path, findings));
  process.stderr.write(`Wrote ${counted(findings.length, "finding")} to ${displayPath(path)}.\n`);
}

export default defineCommand({
  usage: "check PATH... [OPTION...]",
  description: "Reports allocation faults and patterns. A PATH is a file or a folder.",
  options: {
    format: { choices: ["text", "json", "sarif", "github"], help: "How to print the findings (text)" },
    ...SURVEY_OPTIONS,
    baseline: { value: "FILE", help: "Leave out the findings that FILE accepts" },
    "no-baseline": { help: "Report also what the baseline of farport.json accepts" },
    "write-baseline": { value: "FILE", help: "Accept the present findings: write them to FILE instead of printing" },
  },
  async run({ positionals, values }) {
    const [baseline, newBaseline] = [values.baseline, values["write-baseline"]].map(
      (path) => path && workspacePath(path),
    );
    if ([baseline, newBaseline, values["no-baseline"]].filter(Boolean).length > 1) {
      throw new UsageError("give only one of --baseline, --no-baseline and --write-baseline.");
    }
    // Before the long part, and so that no other kind of file is overwritten.
    if (baseline) Baseline.read(disk, baseline);
    if (newBaseline && disk.status(newBaseline)?.isFile) Baseline.read(disk, newBaseline);

    const surveyed = await survey(positionals, values, false);
    if (newBaseline) {
      if (!surveyed.failed) writeBaseline(newBaseline, surveyed);
      return surveyed.failed ? EXIT.failure : EXIT.success;
    }
    const findings = values["no-baseline"] ? surveyed.findings : unaccepted(surveyed, baseline);
    const format = values.format ?? "text";
    process.stdout.write(FORMATS[format](findings));
    if (format === "text" && surveyed.results.length > 0) process.stdout.write(summary(surveyed, findings));

    const serious = findings.filter(({ severity }) => severity === "error" || severity === "warning");
    if (surveyed.failed) return EXIT.failure;
    if (serious.some(isRefusal)) return EXIT.refused;
    return serious.length > 0 ? EXIT.findings : EXIT.success;
  },
});
