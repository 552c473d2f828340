import { fileURLToPath } from "node:url";
import ts from "typescript";
import { expect, test } from "vitest";
import { translated } from "../support/run.js";
import { allPrograms } from "./programs.js";

const inRepository = (path: string) => fileURLToPath(new URL(`../../${path}`, import.meta.url)).replaceAll("\\", "/");

const options: ts.CompilerOptions = {
  strict: true,
  noImplicitOverride: true,
  verbatimModuleSyntax: true,
  target: ts.ScriptTarget.ES2022,
  module: ts.ModuleKind.ESNext,
  moduleResolution: ts.ModuleResolutionKind.Bundler,
  lib: ["lib.es2023.d.ts"],
  types: [],
  paths: { "farport/runtime": [inRepository("runtime/src/index.ts")] },
};

/** The type errors of files that exist only in memory. */
function typeErrors(files: Map<string, string>) {
  const host = ts.createCompilerHost(options);
  const { fileExists, readFile } = host;
  host.fileExists = (path) => files.has(path) || fileExists(path);
  host.readFile = (path) => files.get(path) ?? readFile(path);
  host.directoryExists = undefined;
  const program = ts.createProgram([...files.keys()], options, host);
  return [...files.keys()]
    .flatMap((path) => program.getSemanticDiagnostics(program.getSourceFile(path)))
    .map((diagnostic) => ts.formatDiagnostic(diagnostic, host));
}

test("translations pass a strict type check, with checks and without", { timeout: 120_000 }, () => {
  const files = new Map([[inRepository("translated/faulty.ts"), "export const n: number = '';"]]);
  for (const { name, text, flags } of allPrograms) {
    for (const checks of [true, false]) {
      for (const file of translated({ [name]: text }, { checks, flags }).files) {
        files.set(inRepository(`translated/${name}-${checks}/${file.name}`), file.code);
      }
    }
  }
  expect(typeErrors(files)).toEqual([expect.stringContaining("faulty.ts")]);
});
