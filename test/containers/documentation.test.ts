// The examples of the runtime's pages, as a user of the built package would compile and run them.
import { execFileSync } from "node:child_process";
import { mkdirSync, mkdtempSync, readdirSync, readFileSync, rmSync, symlinkSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import ts from "typescript";
import { afterAll, beforeAll, expect, test } from "vitest";

const root = fileURLToPath(new URL("../..", import.meta.url));
const folder = mkdtempSync(join(tmpdir(), "farport-examples-"));
afterAll(() => rmSync(folder, { recursive: true }));

const containerPages = readdirSync(join(root, "docs", "containers")).map((page) => `containers/${page}`);
const examples = ["runtime.md", "profiler.md", ...containerPages].flatMap((page) => {
  const blocks = [...readFileSync(join(root, "docs", page), "utf8").matchAll(/^```ts\n(.*?)^```/gms)];
  if (blocks.length === 0) throw new Error(`${page} has no example`);
  return blocks.map(([, code], n) => ({
    page,
    n: n + 1,
    code,
    file: join(folder, `${page.replace(/\W/g, "-")}-${n}`),
  }));
});

let problems: string[];

beforeAll(() => {
  mkdirSync(join(folder, "node_modules"));
  symlinkSync(root, join(folder, "node_modules", "farport"), "junction");
  for (const { file, code } of examples) writeFileSync(`${file}.mts`, code);
  const options = { strict: true, module: ts.ModuleKind.NodeNext, target: ts.ScriptTarget.ES2022, skipLibCheck: true };
  const program = ts.createProgram(
    examples.map(({ file }) => `${file}.mts`),
    { ...options, types: [] },
  );
  problems = ts
    .getPreEmitDiagnostics(program)
    .map(({ file, messageText }) => `${file?.fileName}: ${ts.flattenDiagnosticMessageText(messageText, "\n")}`);
  program.emit();
});

test("the examples pass a strict type check", () => {
  expect(problems).toEqual([]);
});

test.each(examples)("example $n of $page prints what it says", ({ code, file }) => {
  const promised = [...code.matchAll(/\/\/ => (.*)/g)].map(([, line]) => `${line}\n`);
  const env = { ...process.env, FORCE_COLOR: undefined };
  expect(execFileSync(process.execPath, [`${file}.mjs`], { encoding: "utf8", env })).toBe(promised.join(""));
});
