import { isBlank, skipBlanks } from "./line.js";

export const STANDARD_LINE_LENGTH = 72;
/** Columns 1 to 5 hold the label, and column 6 the continuation mark. */
export const MARGIN = 6;

export interface FixedLayout {
  labelEnd: number;
  /** The offset that counts as column 7. */
  codeStart: number;
  continues: boolean;
}

const PLAIN: FixedLayout = { labelEnd: 0, codeStart: MARGIN, continues: false };

/** The offset of the marker where the line is a comment, else -1. A `D` line, for debugging, is one too. */
export function fixedCommentStart(text: string): number {
  switch (text[0]) {
    case "c":
    case "C":
    case "*":
    case "d":
    case "D":
      return 0;
  }
  const first = skipBlanks(text, 0);
  return text[first] === "!" && (first !== MARGIN - 1 || text.lastIndexOf("\t", first) >= 0) ? first : -1;
}

/** For a line that is no comment. After a tab in the margin, a digit from 1 to 9 marks a continuation. */
export function fixedLayout(text: string): FixedLayout {
  if (text.startsWith("      ")) return PLAIN;
  for (let index = 0; index < MARGIN; index++) {
    if (text[index] === "!" && index < MARGIN - 1) return { labelEnd: index, codeStart: index, continues: false };
    if (text[index] !== "\t") continue;
    const continues = text[index + 1] >= "1" && text[index + 1] <= "9";
    return { labelEnd: index, codeStart: index + (continues ? 2 : 1), continues };
  }
  if (text.length < MARGIN) return { labelEnd: text.length, codeStart: text.length, continues: false };
  const continues = !isBlank(text.charCodeAt(MARGIN - 1)) && text[MARGIN - 1] !== "0";
  return { labelEnd: MARGIN - 1, codeStart: MARGIN, continues };
}

/** The offset just past the last column that holds code; it may lie past the end of the text. */
export function fixedCodeEnd(layout: FixedLayout, lineLength: number): number {
  return layout.codeStart + lineLength - MARGIN;
}
