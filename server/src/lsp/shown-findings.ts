// Which findings an editor shows, and how.
import { DiagnosticSeverity, type Diagnostic } from "vscode-languageserver";
import { PROBLEM_RULES, problemFindings, ruleNamed, type Finding } from "../rules/index.js";
import { standAlone } from "../runner/cells/wrap.js";
import { Baseline, lineTextAt } from "../workspace/baseline.js";
import { InputError } from "../workspace/file-system.js";
import { rulesFor } from "../workspace/findings.js";
import type { Context } from "./context.js";
import { rangeOf } from "./ranges.js";
import { isCell } from "./uris.js";

const SEVERITIES = {
  error: DiagnosticSeverity.Error,
  warning: DiagnosticSeverity.Warning,
  note: DiagnosticSeverity.Information,
  hint: DiagnosticSeverity.Hint,
};

export const SOURCE = "farport";

export function diagnosticOf(context: Context, { rule, severity, message, location, related }: Finding): Diagnostic {
  const page = ruleNamed(rule) && context.host.installed(`rules/${rule}.md`, context.client.options);
  return {
    range: rangeOf(location.file, location),
    severity: SEVERITIES[severity],
    source: SOURCE,
    code: rule,
    codeDescription: page ? { href: page } : undefined,
    message,
    relatedInformation: related.map(({ message: text, location: place }) => ({
      message: text,
      location: { uri: context.uriOf(place.file.path), range: rangeOf(place.file, place) },
    })),
  };
}

export function plainDiagnostic(message: string, { line, column } = { line: 1, column: 1 }): Diagnostic {
  const range = { start: { line: line - 1, character: column - 1 }, end: { line: line - 1, character: column } };
  return { range, severity: DiagnosticSeverity.Warning, source: SOURCE, message };
}

/** A cell is checked as a fragment, of which no syntax error is reported. So it is also parsed as it would be run. */
function syntaxErrorsOfCell({ checking }: Context, path: string): Finding[] {
  const { parser } = checking.reader.options;
  const file = checking.check(path);
  const { problems } = parser.parse(standAlone(file.source, parser));
  return problemFindings(
    file,
    rulesFor(checking, path),
    problems.filter(({ kind }) => kind === "syntax"),
  );
}

export class FindingFilter {
  private readonly baselines = new Map<string, Baseline | undefined>();
  private epoch = 0;

  constructor(private readonly context: Context) {}

  /** Of the document at `path`. While its project is being indexed, nothing is called missing. */
  shown(path: string, findings: readonly Finding[] | undefined, isIndexed: boolean): Finding[] {
    const inCell = isCell(this.context.uriOf(path));
    const accepts = this.baselineFor(path)?.acceptor();
    const notes = new Set<string>();
    const all = inCell && findings ? [...syntaxErrorsOfCell(this.context, path), ...findings] : findings;
    return (all ?? []).filter(({ rule, message, location }) => {
      if (rule === PROBLEM_RULES.missing.name && (inCell || !isIndexed || notes.has(message))) return false;
      notes.add(message);
      return !accepts?.({ path: location.file.path, rule, lineText: lineTextAt(location) });
    });
  }

  private baselineFor(document: string): Baseline | undefined {
    const { checking, host, badFiles, epoch } = this.context;
    const path = checking.reader.projects.configurationOf(document).own?.baseline;
    if (path === undefined) return undefined;
    if (epoch !== this.epoch) this.baselines.clear();
    this.epoch = epoch;
    if (this.baselines.has(path)) return this.baselines.get(path);
    this.baselines.set(path, undefined);
    badFiles.delete(path);
    try {
      this.baselines.set(path, Baseline.read(host.files, path));
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      badFiles.set(path, error);
    }
    return this.baselines.get(path);
  }
}
