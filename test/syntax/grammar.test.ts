import { createHash } from "node:crypto";
import { readdirSync, readFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { describe, expect, test, vi } from "vitest";
import { grammarSource, parserBinaries } from "../../scripts/paths.mjs";
import { Grammar, type ShapeNode } from "../../server/src/syntax/grammar.js";
import { parseSource } from "../../server/src/syntax/parse.js";
import { sourceOf } from "../support/parse.js";

const corpus = join(dirname(grammarSource), "corpus");
const wasm = readFileSync(parserBinaries.grammar);
const grammar = await Grammar.load({ runtime: readFileSync(parserBinaries.runtime), grammar: wasm });

/** A case is a title between lines of `=`, a statement, a line of `-`, and the tree or the error that it must give. */
function casesIn(file: string) {
  const [, ...parts] = readFileSync(join(corpus, file), "utf8").split(/^=+\n(.*)\n=+\n/m);
  return Array.from({ length: parts.length / 2 }, (_, index) => {
    const [statement, expected] = parts[2 * index + 1].split(/^-+\n/m);
    return { title: parts[2 * index], statement, expected: expected.trim().replace(/\s+/g, " ") };
  });
}

/** The last tree that the grammar gave while the statement was read, with each atom as its text. */
function treeOf(statement: string) {
  const shapeOf = vi.spyOn(grammar, "shapeOf");
  const source = sourceOf(`${statement}\nend\n`);
  const [problem] = parseSource(source, grammar).problems;
  const [call, result] = [shapeOf.mock.lastCall, shapeOf.mock.results.at(-1)];
  shapeOf.mockRestore();
  if (problem) return `ERROR ${problem.message}`;
  const tokens = call![1].slice(call![2]);
  const show = ({ kind, from, children }: ShapeNode): string =>
    kind === "atom"
      ? source.text.slice(tokens[from].start, tokens[from].end)
      : `(${[kind, ...children.map(show)].join(" ")})`;
  return show(result!.value);
}

describe.each(readdirSync(corpus))("%s", (file) => {
  test.each(casesIn(file))("$title", ({ statement, expected }) => expect(treeOf(statement)).toBe(expected));
});

test("the corpus shows every visible rule of the grammar", () => {
  const rules = [...readFileSync(grammarSource, "utf8").matchAll(/^ {4}([a-z]\w*): /gm)].map(([, name]) => name);
  const trees = readdirSync(corpus)
    .flatMap(casesIn)
    .map(({ expected }) => expected)
    .join(" ");
  expect(rules.filter((rule) => !new RegExp(`\\(${rule}\\b`).test(trees))).toEqual(["source", "atom"]);
});

test("the kept WebAssembly was compiled from this grammar; if not, run `npm run grammar`", () => {
  const [digest] = WebAssembly.Module.customSections(new WebAssembly.Module(wasm), "grammar-sha256");
  expect(Buffer.from(digest).toString("hex")).toBe(
    createHash("sha256").update(readFileSync(grammarSource)).digest("hex"),
  );
});
