// Chooses the last column of a fixed-form file for which no build or setting gives one.
import { readSource, type SourceOptions } from "../source/index.js";
import type { Problem, Source, TextFile } from "../source/source.js";
import type { ParsedFile } from "./ast/index.js";
import type { Parser } from "./index.js";

/** What is tried after 72, in order. A length of 0 is no limit. */
const LONGER_LENGTHS = [132, 0];

const errorCount = ({ problems }: ParsedFile): number =>
  problems.some(({ kind }) => kind === "limit") ? Infinity : problems.filter(({ kind }) => kind === "syntax").length;

/**
 * Reads a file, in fixed form to column 72 as gfortran does. Only where it does not parse so, and parses better with
 * longer lines, is it read with those, and a warning says so. `parsed` is given where the choice needed a parse.
 */
export function readAtFittingLength(
  file: TextFile,
  options: SourceOptions,
  parser: Parser,
): { source: Source; parsed?: ParsedFile } {
  const source = readSource(file, options);
  if (options.lineLength !== undefined || !source.firstCut) return { source };
  let best = parser.parse(source);
  let last = best;
  for (const lineLength of LONGER_LENGTHS) {
    if (errorCount(best) === 0 || !last.source.firstCut) break;
    last = parser.parse(readSource(file, { ...options, lineLength }));
    if (errorCount(last) < errorCount(best)) best = last;
  }
  if (best.source === source) return { source, parsed: best };
  const warning: Problem = { kind: "warning", message: announcement(best.source), location: source.firstCut };
  const announced = { ...best.source, problems: [warning, ...best.source.problems] };
  return { source: announced, parsed: { ...best, source: announced, problems: [warning, ...best.problems] } };
}

function announcement({ lineLength }: Source): string {
  const [extent, length] = Number.isFinite(lineLength) ? [`to column ${lineLength}`, lineLength] : ["whole", "none"];
  return (
    `This file does not parse with its lines cut at column 72, so they are read ${extent}. ` +
    `If that is right, give the flag -ffixed-line-length-${length}`
  );
}
