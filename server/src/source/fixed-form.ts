import { asBytes } from "./encoding.js";
import { fixedCodeEnd, fixedCommentStart, fixedLayout } from "./fixed-layout.js";
import type { FormReader } from "./free-form.js";
import { skipBlanks, trimmedEnd, type Line } from "./line.js";
import type { StatementJoiner } from "./statement-joiner.js";

/** No Hollerith constant is padded by more, whatever count it claims. */
const MOST_PADDING = 132;

/** The end of the characters that fit in so many columns, and how many they fill. For gfortran a column is a byte. */
function fittingIn({ text, file }: Line, columns: number): { to: number; bytes: number } {
  const length = Math.min(text.length, columns);
  if (!/[\x80-\uffff]/.test(text)) return { to: length, bytes: length };
  let [to, bytes] = [0, 0];
  for (const character of text) {
    const width = asBytes(character, file.encoding).length;
    if (bytes + width > columns) break;
    to += character.length;
    bytes += width;
  }
  return { to, bytes };
}

export class FixedFormReader implements FormReader {
  firstCut?: Line;
  /** The blanks between the end of the last line and its last column. */
  private padding = 0;

  constructor(
    private readonly joiner: StatementJoiner,
    private readonly lineLength: number,
    private readonly padsLines: boolean,
    private readonly complain: (line: Line, message: string) => void,
  ) {}

  read(line: Line): void {
    const { joiner } = this;
    const { text } = line;
    const comment = fixedCommentStart(text);
    if (comment >= 0) return joiner.commentLine(line, comment);
    const layout = fixedLayout(text);
    const lastColumn = fixedCodeEnd(layout, this.lineLength);
    const { to, bytes } = fittingIn(line, lastColumn);
    if (skipBlanks(text, 0, to) === to) {
      this.noteCut(line, to);
      return joiner.blankLine();
    }

    let from = layout.codeStart;
    if (layout.labelEnd > 0 && /[^\d\s]/.test(text.slice(0, layout.labelEnd))) {
      this.complain(line, "In fixed form, columns 1 to 5 hold only a label, and a statement starts in column 7");
      this.interrupt();
      from = 0;
    } else if (!layout.continues) {
      this.interrupt();
      joiner.append(line, 0, trimmedEnd(text, 0, layout.labelEnd));
      joiner.pad(1);
    } else if (joiner.inLiteral) joiner.pad(this.padding);
    else from = Math.max(from, skipBlanks(text, from, to) - 1);

    for (;;) {
      const stop = joiner.scan(line, from, to);
      joiner.append(line, from, joiner.codeEnd(line, from, stop));
      if (stop >= to) break;
      if (text[stop] === "!") return joiner.trailingComment(line, stop);
      joiner.endStatement();
      from = stop + 1;
    }
    this.noteCut(line, to);
    this.padding = this.padsLines && Number.isFinite(lastColumn) ? lastColumn - bytes : 0;
  }

  interrupt(): boolean {
    this.joiner.pad(Math.min(this.joiner.owedBlanks, MOST_PADDING));
    this.joiner.endStatement();
    return true;
  }

  private noteCut(line: Line, at: number): void {
    if (skipBlanks(line.text, at) < line.text.length) this.firstCut ??= line;
  }
}
