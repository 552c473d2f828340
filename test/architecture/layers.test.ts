import { ESLint } from "eslint";
import { expect, test } from "vitest";
import { root } from "../../scripts/paths.mjs";

const eslint = new ESLint({ cwd: root });

async function complaints(filePath: string, code: string) {
  const [{ messages }] = await eslint.lintText(code, { filePath });
  return messages.map(({ ruleId }) => ruleId);
}

test.each([
  ["server/src/translate/a.ts", 'export { x } from "../rules/index.js";'],
  ["server/src/optimise/loops/a.ts", 'export type { X } from "../../semantics/index.js";'],
  ["server/src/tree/a.ts", 'export { x } from "../source/index.js";'],
  ["server/src/semantics/a.ts", 'await import("../analysis/linear.js");'],
  ["server/src/unlisted/a.ts", 'import "../source/index.js";'],
  ["runtime/src/a.ts", 'export * from "../../server/src/source/index.js";'],
])("ESLint refuses in %s: %s", async (path, code) => {
  expect(await complaints(path, code)).toEqual(["farport/layers"]);
});

test.each([
  ["server/src/translate/a.ts", 'export { x } from "../analysis/linear.js";'],
  ["server/src/tree/a.ts", 'export type { Location } from "../source/source.js";'],
  ["server/src/optimise/loops/a.ts", 'export { x } from "../syntax/of-its-own.js";'],
])("ESLint allows in %s: %s", async (path, code) => {
  expect(await complaints(path, code)).toEqual([]);
});

test("ESLint refuses a weak table at the top of a module, and allows one that an object holds", async () => {
  const path = "server/src/analysis/a.ts";
  expect(await complaints(path, "export const known = new WeakMap();")).toEqual(["no-restricted-syntax"]);
  expect(await complaints(path, "export class Owner { known = new WeakMap(); }")).toEqual([]);
});
