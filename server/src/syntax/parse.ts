import { LIMITS } from "../source/limits.js";
import type { Problem, Source } from "../source/source.js";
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
    throw new Fault(`The file has more syntax errors than the limit of ${LIMITS.syntaxErrors}`, fault.span, "limit");
  };
  const reader = new PartReader(source, grammar);
  const nester = new Nester(report);
  let macrosMissing = false;
  try {
    for (const statement of source.statements) {
      const part = reader.read(statement, nester.place);
      if (part.kind === "missing-include")
        macrosMissing ||= source.locate(part).file.text[source.locate(part).start] === "#";
      const failure = part.kind === "error" ? reader.failure : undefined;
      if (failure && !(macrosMissing && failure.fault.kind === "syntax")) report(failure.fault);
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
