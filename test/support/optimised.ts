// Runs modules of TypeScript in this process, as they are or as the optimiser patches them.
import { transformSync } from "esbuild";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import typescript from "typescript";
import * as runtime from "../../runtime/src/index.js";
import { describeFailure } from "../../runtime/src/io/program.js";
import { COMPILED_IN_PLACE } from "../../scripts/bundles/build-tool.mjs";
import { root } from "../../scripts/paths.mjs";
import { optimise } from "../../server/src/optimise/index.js";
import { readModule } from "../../server/src/tree/read/index.js";
import { translated } from "./run.js";

/** By their names. The module `main` exports the function `main`. */
export type Modules = { files: Record<string, string>; main: string };

const RUNTIME = COMPILED_IN_PLACE.map((name) =>
  readModule(typescript, name, readFileSync(join(root, "runtime/src", name), "utf8")),
);

export function migrated(fortran: string | Record<string, string>, flags?: readonly string[]): Modules {
  const { files, main } = translated(fortran, { kernels: false, flags });
  return { files: Object.fromEntries(files.map(({ name, code }) => [name, code])), main: main! };
}

/** A module that has the whole runtime in scope, with `show` to print a line. */
export function handWritten(code: string): Modules {
  const names = Object.keys(runtime).filter((name) => new RegExp(`(?<![.\\w])${name}\\b`).test(code));
  return { files: { "main.ts": `import { ${names.join(", ")} } from "farport/runtime";\n${code}` }, main: "main.ts" };
}

export function optimised({ files, main }: Modules, checks = true) {
  const modules = Object.entries(files).map(([name, text]) => readModule(typescript, name, text));
  const result = optimise(modules, { runtime: RUNTIME, checks, textOf: (name) => files[name] });
  const patched = Object.entries(files).map(([name, text]) => {
    let [code, done] = ["", 0];
    for (const { offset, pieces } of result.patches.get(name)!) {
      code += text.slice(done, offset) + pieces.map((piece) => piece.text).join("");
      done = offset;
    }
    return [name, code + text.slice(done)];
  });
  return { files: Object.fromEntries(patched), main, reasons: result.plainLoops.map(({ reason }) => reason) };
}

/** A compiled loop runs whenever it can, however short it is. `compiledRuns` tells how often one did. */
export function execute({ files, main }: Modules) {
  const outcome = { stdout: "", error: undefined as string | undefined };
  const show = (...values) =>
    (outcome.stdout += `${values.map((value) => (Object.is(value, -0) ? "-0" : String(value))).join(" ")}\n`);
  const loaded = new Map();
  const load = (specifier: string) => {
    if (specifier === "farport/runtime") return runtime;
    const name = specifier.replace(/^\.\//, "").replace(/\.js$/, ".ts");
    if (loaded.has(name)) return loaded.get(name).exports;
    const module = { exports: {} };
    loaded.set(name, module);
    const { code } = transformSync(files[name], { loader: "ts", format: "cjs", target: "es2022" });
    new Function("module", "require", "show", `"use strict";${code}`)(module, load, show);
    return module.exports;
  };
  runtime.setHost(
    new runtime.MemoryHost({ onOutput: (text, stream) => stream === "stdout" && (outcome.stdout += text) }),
  );
  Object.assign(runtime.loopEngine, { isStrict: true, runs: 0 });
  const status = runtime.runProgram(() => load(main).main(), {
    report: (error) => (outcome.error ??= describeFailure(error)),
  });
  return { outcome: { ...outcome, status }, compiledRuns: runtime.loopEngine.runs };
}
