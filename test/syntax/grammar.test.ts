import { readFileSync } from "node:fs";
import { setFlagsFromString } from "node:v8";
import { expect, test, vi } from "vitest";
import { shippedGrammar } from "../../scripts/bundles/grammar.mjs";
import { parserBinaries } from "../../scripts/paths.mjs";
import { Grammar } from "../../server/src/syntax/grammar.js";
import { parseSource } from "../../server/src/syntax/parse.js";
import { sourceOf } from "../support/parse.js";

// The published lexer would take V8 20 seconds to optimise.
setFlagsFromString("--liftoff-only");

const source = sourceOf(readFileSync(new URL("fixtures/every-statement.f90", import.meta.url), "utf8"));

async function shapesFrom(path: string) {
  const grammar = await Grammar.load({ runtime: readFileSync(parserBinaries.runtime), grammar: readFileSync(path) });
  const shapeOf = vi.spyOn(grammar, "shapeOf");
  parseSource(source, grammar);
  return shapeOf.mock.results.map(({ value }) => value);
}

test("the shipped grammar takes whole statements, and parses them as the published one does", async () => {
  const shipped = await shapesFrom(shippedGrammar);
  expect(shipped.length).toBeGreaterThan(25);
  expect(shipped).not.toContain(null);
  expect(shipped).toEqual(await shapesFrom(parserBinaries.grammar));
});
