// A notebook has no field for standard input, so a cell holds it in comments, which every viewer shows and keeps.
import type { CellLanguage } from "../../../server/src/runner/session-protocol.js";

export function stdinOf(text: string): string {
  return [...text.matchAll(/^[ \t]*(?:!|\/\/) ?stdin: ?(.*)$/gm)].map((match) => `${match[1]}\n`).join("");
}

/** The comments go last, so that the lines of the code keep their numbers. */
export function withStdin(text: string, stdin: string, language: CellLanguage): string {
  if (stdin === "") return text;
  const marker = language === "fortran" ? "!" : "//";
  const lines = stdin.replace(/\r?\n$/, "").split(/\r?\n/);
  return [text.trimEnd(), ...lines.map((line) => `${marker} stdin: ${line}`)].join("\n");
}
