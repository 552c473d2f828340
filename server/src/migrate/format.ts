import * as babel from "prettier/plugins/babel";
import * as estree from "prettier/plugins/estree";
import { format } from "prettier/standalone";
import type { Printed } from "../tree/print/index.js";

export const PRINT_WIDTH = 120;
/** Names and the words of comments and strings. Formatting keeps their order, but may respell a number. */
const WORD = /(?<![\w$]|\d\.)[A-Za-z_$][\w$]*/g;
const MOST_SKIPPED = 3;

export function formatCode(code: string): Promise<string> {
  return format(code, { parser: "babel-ts", plugins: [babel, estree], printWidth: PRINT_WIDTH });
}

/** For each line of the formatted code, the line of the original that it starts in. */
function lineCorrespondence(original: string, formatted: string): (number | undefined)[] {
  const words = original.split("\n").flatMap((text, line) => (text.match(WORD) ?? []).map((word) => ({ word, line })));
  let next = 0;
  return formatted.split("\n").map((text) => {
    let first: number | undefined;
    for (const word of text.match(WORD) ?? []) {
      const skipped = words.slice(next, next + MOST_SKIPPED).findIndex((other) => other.word === word);
      if (skipped < 0) continue;
      first ??= words[next + skipped].line;
      next += skipped + 1;
    }
    return first ?? (/\d/.test(text) ? words[next - 1]?.line : undefined);
  });
}

/** The file as a person should read it, with `origins` for its new lines. */
export async function formatTranslatedFile<File extends Printed>(file: File): Promise<File> {
  const code = await formatCode(file.code);
  const origins = lineCorrespondence(file.code, code).map((line) =>
    line === undefined ? undefined : file.origins[line],
  );
  return { ...file, code, origins };
}
