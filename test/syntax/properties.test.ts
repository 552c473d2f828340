import fc from "fast-check";
import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { outlineOf } from "../../server/src/syntax/index.js";
import { parse, sourceOf } from "../support/parse.js";
import { mutations, spellings } from "./respell.js";
import { show } from "./show.js";

const program = readFileSync(new URL("fixtures/every-statement.f90", import.meta.url), "utf8");

test("re-spelling changes neither the tree nor the outline", () => {
  const { units, source, problems } = parse(program);
  expect(problems).toEqual([]);
  const same = fc.property(spellings(program), ({ path, text }) => {
    const respelled = parse(text, { path });
    expect(respelled.problems.map(({ message }) => message)).toEqual([]);
    expect(show(respelled.units)).toBe(show(units));
    expect(outlineOf(respelled.source)).toEqual(outlineOf(source));
  });
  fc.assert(same, { seed: 3, numRuns: 60 });
});

function namesIn(node): { key: string; start: number; end: number }[] {
  if (typeof node !== "object") return [];
  return node.kind === "name" ? [node] : Object.values(node).flatMap(namesIn);
}

test("every name is located where it was written", () => {
  const located = fc.property(spellings(program), ({ path, text }) => {
    const { source, units } = parse(text, { path });
    const misplaced = namesIn(units).filter(({ key, ...span }) => {
      const { start, end } = source.locate(span);
      return text[start].toLowerCase() !== key[0] || text[end - 1].toLowerCase() !== key.at(-1);
    });
    expect(misplaced).toEqual([]);
  });
  fc.assert(located, { seed: 4, numRuns: 10 });
});

const withMacros = `#define REAL real(8)\n#define GET(a, n) allocate(a(n)) /* once */\n#if defined(n) || 1\n#include "a.h"\n#endif\n${program}`;
const [fixed] = fc.sample(
  spellings(program).filter(({ path }) => path === "test.f"),
  { seed: 5, numRuns: 1 },
);

test.each([
  ["test.F90", withMacros],
  ["test.F", fixed.text],
])("a mutated %s always gives a tree, with its problems inside the file", (path, original) => {
  const includes = { "a.h": "REAL x\nGET(x, 3)\nend" };
  const survives = fc.property(mutations(original), (text) => {
    for (const { location, message } of parse(text, { path, includes }).problems) {
      expect(message).not.toMatch(/undefined|NaN/);
      expect(location.start >= 0 && location.start <= location.end && location.end <= location.file.text.length).toBe(
        true,
      );
    }
    outlineOf(sourceOf(text, { path, includes }));
  });
  fc.assert(survives, { seed: 6, numRuns: 250 });
});
