import * as babel from "prettier/plugins/babel";
import * as estree from "prettier/plugins/estree";
import { format } from "prettier/standalone";
import type { Printed } from "../tree/print/index.js";
import { lineCorrespondence } from "./formatted-lines.js";

export const PRINT_WIDTH = 120;

export function formatCode(code: string): Promise<string> {
  return format(code, { parser: "babel-ts", plugins: [babel, estree], printWidth: PRINT_WIDTH });
}

/** The file as a person should read it, with `origins` for its new lines. */
export async function formatTranslatedFile<File extends Printed>(file: File): Promise<File> {
  const code = await formatCode(file.code);
  const origins = (await lineCorrespondence(file.code, code)).map((line) =>
    line === undefined ? undefined : file.origins[line],
  );
  return { ...file, code, origins };
}
