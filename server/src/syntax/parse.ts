import { LIMITS, TOO_MANY_ERRORS } from "../source/limits.js";
import type { Location, Problem, Source } from "../source/source.js";
import type { ParsedFile } from "./ast/index.js";
import type { Grammar } from "./grammar.js";
import { Nester } from "./nesting/nester.js";
import { PartReader } from "./part-reader.js";
import { Fault } from "./tokens.js";

export function parseSource(source: Source, grammar: Grammar): ParsedFile {
  const { fragment } = source;
  // A fragment may lean on its host's macros and constructs, so its syntax is judged only where it is included.
  const problems = source.problems.filter(({ kind }) => !fragment || (kind !== "syntax" && kind !== "semantic"));
  const comments = [...source.comments];
  const problemOf = ({ kind, message, span }: Fault): Problem => ({ kind, message, location: source.locate(span) });
  const report = (fault: Fault): void => {
    if (fragment && fault.kind === "syntax") return;
    if (problems.push(problemOf(fault)) <= LIMITS.syntaxErrors) return;
    throw new Fault(TOO_MANY_ERRORS, fault.span, "limit");
  };
  const reader = new PartReader(source, grammar);
  const nester = new Nester(report);
  let macrosMissing = false;
  try {
    for (const statement of source.statements) {
      const part = reader.read(statement, nester.place);
      if (part.kind === "missing-include") macrosMissing ||= isDirective(source.locate(part));
      const failure = part.kind === "error" ? reader.failure : undefined;
      if (failure && !(macrosMissing && mayBeMacro(source, failure.fault))) report(failure.fault);
      nester.add(part, failure?.opens);
    }
    nester.finish();
  } catch (fault) {
    if (!(fault instanceof Fault)) throw fault;
    return { source, units: [], comments, problems: [...problems, problemOf(fault)] };
  }
  if (fragment) for (const unit of nester.units) unit.incomplete = true;
  return { source, units: nester.units, comments, problems };
}

function isDirective({ file, start, end }: Location): boolean {
  return /^\s*#/.test(file.text.slice(start, end));
}

/** The fault lies at a name, which a header that was not found may define. */
function mayBeMacro({ text }: Source, { kind, span }: Fault): boolean {
  return kind === "syntax" && /[a-z_]/i.test(text[span.start]);
}
