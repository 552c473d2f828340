// SARIF 2.1.0, for code-scanning services.
import { pathToFileURL } from "node:url";
import { version } from "../../../../package.json";
import { explainRule, PROBLEM_RULES, RULES } from "../../rules/index.js";
import { isAbsolute } from "../../workspace/paths.js";
import type { FindingRecord, FileRegion, Region } from "../checking/records.js";
import { displayPath } from "../display-path.js";

const LEVELS = { error: "error", warning: "warning", note: "note", hint: "note" };
const BASE = "%SRCROOT%";

function artifact(path: string): object {
  const shown = displayPath(path);
  if (isAbsolute(shown)) return { uri: pathToFileURL(path).href };
  return { uri: shown.split("/").map(encodeURIComponent).join("/"), uriBaseId: BASE };
}

function region({ line, column, endLine, endColumn }: Region): object {
  return { startLine: line, startColumn: column, endLine, endColumn };
}

function location(place: FileRegion): object {
  return { physicalLocation: { artifactLocation: artifact(place.path), region: region(place) } };
}

function result(finding: FindingRecord, ruleIndex: number): object {
  const { path, rule, severity, message, related, fixes } = finding;
  return {
    ruleId: rule,
    ruleIndex,
    level: LEVELS[severity],
    message: { text: message },
    locations: [location(finding)],
    relatedLocations: related.map((other, id) => ({ id, ...location(other), message: { text: other.message } })),
    fixes: fixes.map(({ title, edits }) => {
      const replacements = edits.map((edit) => ({ deletedRegion: region(edit), insertedContent: { text: edit.text } }));
      return { description: { text: title }, artifactChanges: [{ artifactLocation: artifact(path), replacements }] };
    }),
  };
}

export function formatSarif(findings: readonly FindingRecord[]): string {
  const reported = new Set(findings.map(({ rule }) => rule));
  const rules = [...RULES, ...Object.values(PROBLEM_RULES)]
    .filter(({ name }) => reported.has(name))
    .map(({ name, summary, level }) => ({
      id: name,
      shortDescription: { text: summary },
      help: { text: summary, markdown: explainRule(name) },
      defaultConfiguration: level === "off" ? { enabled: false } : { level: LEVELS[level] },
    }));
  const indexes = new Map(rules.map(({ id }, index) => [id, index]));
  const run = {
    tool: { driver: { name: "Farport", version, semanticVersion: version, rules } },
    originalUriBaseIds: { [BASE]: { uri: pathToFileURL("./").href } },
    columnKind: "utf16CodeUnits",
    results: findings.map((finding) => result(finding, indexes.get(finding.rule) ?? -1)),
  };
  const log = { $schema: "https://json.schemastore.org/sarif-2.1.0.json", version: "2.1.0", runs: [run] };
  return `${JSON.stringify(log, undefined, 2)}\n`;
}
