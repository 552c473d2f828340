// Which findings an editor shows, and how.
import { DiagnosticSeverity, type Diagnostic } from "vscode-languageserver";
import { PROBLEM_RULES, ruleNamed, type Finding } from "../rules/index.js";
import { readSource, textFile } from "../source/index.js";
import { Baseline, lineTextAt } from "../workspace/baseline.js";
import { InputError } from "../workspace/file-system.js";
import type { Context } from "./context.js";
import { rangeOf, wholeLines } from "./ranges.js";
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

/** A cell may end in an expression, whose value is then shown. */
function isClosingExpression({ checking }: Context, { location }: Finding): boolean {
  const { text } = location.file;
  const lines = wholeLines(location.file, location);
  const head = text.slice(0, lines.start).replace(/(?:^.*&\s*(?:!.*)?[\r\n]+)+$(?![^])/m, "");
  const source = readSource(textFile("cell.f90", `print *, ${text.slice(head.length)}\nend\n`));
  const { problems, units } = checking.reader.options.parser.parse(source);
  return problems.length === 0 && units.length === 1 && units[0].body.statements.length === 1;
}

export class FindingFilter {
  private readonly baselines = new Map<string, Baseline | undefined>();
  private epoch = 0;

  constructor(private readonly context: Context) {}

  /** Of the document at `path`. While its project is being indexed, nothing is called missing. */
  shown(path: string, findings: readonly Finding[], isIndexed: boolean): Finding[] {
    const inCell = isCell(this.context.uriOf(path));
    const accepts = this.baselineFor(path)?.acceptor();
    const notes = new Set<string>();
    return findings.filter((finding) => {
      const { rule, message, location } = finding;
      if (rule === PROBLEM_RULES.missing.name && (inCell || !isIndexed || notes.has(message))) return false;
      notes.add(message);
      if (rule === PROBLEM_RULES.syntax.name && inCell && isClosingExpression(this.context, finding)) return false;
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
