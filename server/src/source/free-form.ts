import { skipBlanks, trimmedEnd, type Line } from "./line.js";
import type { StatementJoiner } from "./statement-joiner.js";

/** Takes the lines of one source form. */
export interface FormReader {
  /** The first line that has lost code at its last column. */
  readonly firstCut?: Line;
  read(line: Line): void;
  /** Ends the current statement, and tells whether it could be: not after a line that promised to continue. */
  interrupt(): boolean;
}

export class FreeFormReader implements FormReader {
  private continued = false;

  constructor(private readonly joiner: StatementJoiner) {}

  read(line: Line): void {
    const { joiner } = this;
    const { text } = line;
    let from = skipBlanks(text, 0);
    if (from === text.length) return joiner.blankLine();
    if (text[from] === "!") return joiner.commentLine(line, from);
    if (this.continued) {
      if (text[from] === "&") from++;
      else if (!joiner.inLiteral) joiner.pad(1);
    }
    const end = trimmedEnd(text, from);
    const to = end > from && text[end - 1] === "&" ? end - 1 : end;
    let stop = joiner.scan(line, from, to);
    while (stop < to && text[stop] === ";") {
      joiner.append(line, from, trimmedEnd(text, from, stop));
      joiner.endStatement();
      from = stop + 1;
      stop = joiner.scan(line, from, to);
    }
    const codeEnd = stop < to ? trimmedEnd(text, from, stop) : end;
    this.continued = codeEnd > from && text[codeEnd - 1] === "&";
    joiner.append(line, from, this.continued ? codeEnd - 1 : codeEnd);
    if (stop < to) joiner.trailingComment(line, stop);
    if (!this.continued) joiner.endStatement();
  }

  interrupt(): boolean {
    return !this.continued;
  }
}
