// The Fortran's own test programs, as tests of a migrated library. They call the library in `src/`, so they test its edits.
import type { TranslatedFile, Translation } from "../translate/translation.js";
import { printTypeScript } from "../tree/print/index.js";
import { importPathOf, specifierOf } from "./entry-points.js";
import { formatCode } from "./format.js";

export const TEST_LIST = "test/programs.json";

/** What one run of a test program gives now. */
export interface ExpectedRun {
  args: string[];
  /** The folder in which it runs, from the project's folder. */
  folder: string;
  status: number;
  output: string;
  /** By line of the output, from 1: the words, from 0, that differ from run to run, such as times. */
  varying: Record<number, number[] | "all">;
}

/** A number can come out alike in two runs by chance, so one that varies does so in all lines of the same wording. */
export function varyingWords(first: readonly string[], second: readonly string[]): ExpectedRun["varying"] {
  const wordsOf = (line: string): string[] => line.trim().split(/\s+/);
  const wordingOf = (line: string): string =>
    wordsOf(line)
      .map((word) => (/\d/.test(word) ? "#" : word))
      .join(" ");
  const byWording = new Map<string, Set<number>>();
  for (const [index, line] of first.entries()) {
    const [wording, again] = [wordingOf(line), wordsOf(second[index])];
    if (line === second[index] || wording !== wordingOf(second[index])) continue;
    const places = wordsOf(line).flatMap((word, place) => (word === again[place] ? [] : place));
    byWording.set(wording, new Set([...(byWording.get(wording) ?? []), ...places]));
  }
  const varying: ExpectedRun["varying"] = {};
  for (const [index, line] of first.entries()) {
    const places = byWording.get(wordingOf(line));
    if (wordingOf(line) !== wordingOf(second[index])) varying[index + 1] = "all";
    else if (places) varying[index + 1] = [...places];
  }
  return varying;
}

export interface TestProgram {
  name: string;
  /** Of the test together with the library. */
  translation: Translation;
  runs: ExpectedRun[];
}

/** The file of the library that a test would need in another form, such as with a variable that it can pass by reference. */
export function fileChangedBy(test: Translation, library: Translation): string | undefined {
  const own = new Map(library.files.map(({ name, code }) => [name, code]));
  return test.files.find(({ name, code }) => own.has(name) && own.get(name) !== code)?.name;
}

const RUNNER = `// Runs the test programs that came with the Fortran, and compares what each prints with what it printed then.
import { build } from "esbuild";
import { buildProject } from "farport/build";
import assert from "node:assert/strict";
import { spawnSync } from "node:child_process";
import { existsSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { test } from "node:test";
import { fileURLToPath } from "node:url";

const project = fileURLToPath(new URL("..", import.meta.url));
const runs = JSON.parse(readFileSync(join(project, "${TEST_LIST}"), "utf8"));

await buildProject({
  folder: project,
  sourceFolders: ["src", "test"],
  args: ["--if-changed"],
  bundle: build,
  loadTypeScript: () => import("typescript"),
  options: {
    entryPoints: Object.fromEntries(runs.map(({ program }) => [program, \`test/\${program}/start.ts\`])),
    outdir: "node_modules/.cache/tests",
    outExtension: { ".js": ".mjs" },
    bundle: true,
    packages: "external",
    format: "esm",
    target: "es2022",
    sourcemap: true,
  },
});

for (const { program, args, folder, status, output, varying } of runs) {
  test([program, ...args].join(" "), () => {
    const start = join(project, "node_modules/.cache/tests", \`\${program}.mjs\`);
    const run = spawnSync(process.execPath, ["--enable-source-maps", "--stack-size=7000", start, ...args], {
      // A test finds its data where the Fortran's build ran it, for as long as that folder is there.
      cwd: existsSync(join(project, folder)) ? join(project, folder) : project,
      encoding: "utf8",
      maxBuffer: Infinity,
    });
    const steadyPart = (line, words) =>
      words === "all" ? "" : words ? line.trim().split(/\\s+/).filter((_, place) => !words.includes(place)).join(" ") : line;
    const linesOf = (text) => text.split(/\\r?\\n/).map((line, index) => steadyPart(line, varying[index + 1]));
    assert.equal(run.status, status, run.stderr);
    assert.deepEqual(linesOf(run.stdout), linesOf(readFileSync(join(project, "test", output), "utf8")));
  });
}
`;

/** A test's own file, with its imports of the library leading to `src/`. */
function movedToTests({ tree }: TranslatedFile, movedPathOf: (from: string) => string): string {
  const body = tree.body.map((node) => (node.kind === "import" ? { ...node, from: movedPathOf(node.from) } : node));
  return printTypeScript({ body }).code;
}

/** Block data and submodules act when they are loaded, so every file is. */
function startOf(own: readonly TranslatedFile[], main: string): string {
  return [
    'import { runProgram } from "farport/runtime";',
    'import "../../src/index.js";',
    ...own.filter(({ name }) => name !== main).map(({ name }) => `import ${specifierOf(name)};`),
    `import { main } from ${specifierOf(main)};`,
    "",
    "runProgram(main);",
  ].join("\n");
}

/** The text of each file, by its path in the project. */
export async function testFiles(tests: readonly TestProgram[], library: Translation): Promise<Record<string, string>> {
  const inLibrary = new Set(library.files.map(({ name }) => importPathOf(name)));
  const movedPathOf = (from: string): string => (inLibrary.has(from) ? `../../src/${from.slice(2)}` : from);
  const texts: Record<string, string> = { "test/run.js": RUNNER };
  const list: object[] = [];
  const programs = new Set<string>();
  for (const { name, translation, runs } of tests) {
    let program = name.replace(/[^\w-]/g, "_");
    while (programs.has(program.toLowerCase())) program += "_";
    programs.add(program.toLowerCase());
    const own = translation.files.filter((file) => !library.files.some((other) => other.name === file.name));
    for (const file of own) texts[`test/${program}/${file.name}`] = await formatCode(movedToTests(file, movedPathOf));
    texts[`test/${program}/start.ts`] = await formatCode(startOf(own, translation.main as string));
    for (const [index, { output, ...run }] of runs.entries()) {
      const path = `${program}/output${runs.length > 1 ? index + 1 : ""}.txt`;
      texts[`test/${path}`] = output;
      list.push({ program, ...run, output: path });
    }
  }
  return { ...texts, [TEST_LIST]: `${JSON.stringify(list, undefined, 2)}\n` };
}
