import type { SourceForm } from "./source.js";

/** Enough lines to tell, however long the file is. */
const SAMPLED_CHARACTERS = 200_000;
/** Code in the columns of the label. */
const CODE_IN_MARGIN = /^(?:[abe-z]|[ \d]{1,4}[a-z])/i;
/** So many lines with code in the margin are no slip; one free-form continuation counts for as much. */
const CONVINCING = 3;
const ENDS_WITH_AMPERSAND = /^[^!'"]*(?:(?:'[^']*'|"[^"]*")[^!'"]*){0,20}&\s*(?:!.*)?$/;
const FIXED_COMMENT = /^(?:\*|c\s*$|c\s+[^\s=(%[:&]|c[-*.$#>]|c==)/i;
const FIXED_CONTINUATION = /^(?: {5}[^\s\w!#]| {5}[1-9](?!\d*\s+[a-z]))/i;

interface Evidence {
  free: number;
  fixed: number;
  lines: number;
}

/** Counts the lines that only one of the forms allows. It stops at the first free one if `anyFree` is enough. */
function weigh(text: string, anyFree: boolean): Evidence {
  const evidence = { free: 0, fixed: 0, lines: 0 };
  let promised = false;
  let inDirective = false;
  for (const [line] of text.slice(0, SAMPLED_CHARACTERS).matchAll(/[^\r\n]+/g)) {
    if (inDirective || line[0] === "#") {
      inDirective = line.endsWith("\\");
      continue;
    }
    if (/^\s*(!|$)/.test(line)) continue;
    evidence.lines++;
    const continues = FIXED_CONTINUATION.test(line);
    if (promised) evidence.free += /^ {5}\S/.test(line) ? 0 : CONVINCING;
    else if (continues || FIXED_COMMENT.test(line)) evidence.fixed++;
    else if (CODE_IN_MARGIN.test(line) && !/^\s*include\b/i.test(line)) evidence.free++;
    promised = line.includes("&", 6) && !/^[cd*]/i.test(line) && ENDS_WITH_AMPERSAND.test(line);
    if (anyFree && evidence.free > 0) break;
  }
  return evidence;
}

/** For a file whose name does not tell. */
export function guessForm(text: string): SourceForm {
  const { free, fixed } = weigh(text, false);
  return fixed > free ? "fixed" : "free";
}

/** The text cannot be in `form`, and looks like the other throughout. One misplaced line is not enough. */
export function isPlainlyNot(form: SourceForm, text: string): boolean {
  if (form === "free") {
    const { free, fixed } = weigh(text, true);
    return free === 0 && fixed > 0;
  }
  if (!/^(?:[abe-z]|[ \d]{1,4}[a-z])|&[ \t]*$/im.test(text)) return false;
  const { free, fixed, lines } = weigh(text, false);
  return free > 4 * fixed && (free >= CONVINCING || 4 * free >= lines);
}
