import { Program } from "../../server/src/semantics/index.js";
import { parse, type TestOptions } from "./parse.js";

/** Checks one text, or several by their paths, as one program. `file` is the last of them. */
export function check(texts: string | Record<string, string>, options: TestOptions = {}) {
  const parsed =
    typeof texts === "string"
      ? [parse(texts, options)]
      : Object.entries(texts).map(([path, text]) => parse(text, { ...options, path }));
  const program = Program.of(parsed);
  const files = parsed.map((each) => program.check(each));
  return { program, files, file: files[files.length - 1] };
}
