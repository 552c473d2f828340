import { STANDARD_LINE_LENGTH, fixedCodeEnd, fixedCommentStart, fixedLayout } from "./fixed-layout.js";

const WIDE_LINE_LENGTH = 132;
/** Such as "DGEM0010" or "  120". */
const SEQUENCE_FIELD = /^[\w .$#-]{0,8}$/;

/** The code of each line of a statement, from column 7. */
type Fields = string[];

/**
 * The line length that a fixed-form file was written for: 72, unless cutting there breaks more statements than it
 * mends. Text past column 72 that a compiler could drop without complaint is dropped, as it would be.
 */
export function inferLineLength(text: string): number {
  if (!/^[^cC*!#\r\n].{66,}\S/m.test(text)) return STANDARD_LINE_LENGTH;
  const statements = longStatements(text);
  if (!needsMore(statements, STANDARD_LINE_LENGTH)) return STANDARD_LINE_LENGTH;
  return needsMore(statements, WIDE_LINE_LENGTH) ? Infinity : WIDE_LINE_LENGTH;
}

function longStatements(text: string): Fields[] {
  const width = widthOf(STANDARD_LINE_LENGTH);
  const statements: Fields[] = [];
  let fields: Fields = [];
  const close = (): void => {
    if (fields.some((field) => field.length > width)) statements.push(fields);
    fields = [];
  };
  for (const line of text.split(/\r\n?|\n/)) {
    if (line[0] === "#" || fixedCommentStart(line) >= 0 || line.trim() === "") continue;
    const { codeStart, continues } = fixedLayout(line);
    if (!continues) close();
    fields.push(line.slice(codeStart).trimEnd());
  }
  close();
  return statements;
}

function widthOf(lineLength: number): number {
  return fixedCodeEnd({ labelEnd: 0, codeStart: 0, continues: false }, lineLength);
}

function needsMore(statements: Fields[], lineLength: number): boolean {
  const width = widthOf(lineLength);
  let votes = 0;
  for (const fields of statements) {
    const cut = skeleton(fields.map((field) => field.slice(0, width)));
    const whole = skeleton(fields);
    if (cut === whole) continue;
    const tails = fields.map((field) => field.slice(width).replace(/!.*/, "").trimEnd()).filter((tail) => tail !== "");
    if (isBroken(cut) !== isBroken(whole)) votes += isBroken(cut) ? 1 : -1;
    else if (tails.every((tail) => SEQUENCE_FIELD.test(tail) && /\d$/.test(tail) && tail.length >= 5)) votes--;
    else if (!isBroken(whole) && fields.some((field) => runsOn(field, width))) votes++;
  }
  return votes > 0;
}

/** The code passes the last column without a gap, or what lies past it leads on to the next line. */
function runsOn(field: string, width: number): boolean {
  const code = field.replace(/!.*/, "").trimEnd();
  if (code.length <= width) return false;
  return /[,+*/(-]$/.test(code) || /^\s*,/.test(code.slice(width)) || /\S ?\S/.test(code.slice(width - 2, width + 2));
}

/** A statement without blanks and comments, and with each finished string as one letter. */
function skeleton(fields: Fields): string {
  let result = "";
  let quote = "";
  for (const field of fields) {
    for (const character of field) {
      if (quote) quote = character === quote ? "" : quote;
      else if (character === "!") break;
      else if (character === "'" || character === '"') [quote, result] = [character, `${result}s`];
      else if (character > " ") result += character;
    }
  }
  return result + quote;
}

function isBroken(code: string): boolean {
  let depth = 0;
  for (const character of code) {
    if (character === "(") depth++;
    else if (character === ")" && --depth < 0) return true;
  }
  return depth !== 0 || /[-+*,=&'"]$|,,|[-+,(],|[-+,]\)|^(else)?if\(.*\)(t|th|the)$/i.test(code);
}
