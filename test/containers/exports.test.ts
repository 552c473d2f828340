import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import ts from "typescript";
import { expect, test } from "vitest";
import { dist, root } from "../../scripts/paths.mjs";

const docs = join(root, "docs");
const PAGES = [
  "runtime.md",
  "profiler.md",
  "migrating.md",
  ...readdirSync(join(docs, "containers")).map((page) => `containers/${page}`),
];

/** The names that the examples import, and those that stand in backquotes, other than as a member after a dot. */
function documentedNames() {
  const text = PAGES.map((page) => readFileSync(join(docs, page), "utf8")).join("\n");
  const imports = text.match(/import \{[^}]*\} from "farport\/runtime"/g) ?? [];
  const quoted = text.replace(/^```[^]*?^```/gm, "").match(/`[^`]*`/g) ?? [];
  return new Set([...imports, ...quoted].join(" ").match(/(?<![\w.%-])\w+/g));
}

/** For each export of an entry point, whether its doc comment has the tag `@internal`. */
function exportsOf(entry: string) {
  const program = ts.createProgram([entry], {
    moduleResolution: ts.ModuleResolutionKind.Bundler,
    noLib: true,
    types: [],
  });
  const checker = program.getTypeChecker();
  const symbols = checker.getExportsOfModule(checker.getSymbolAtLocation(program.getSourceFile(entry)!)!);
  return new Map(
    symbols.map((symbol) => {
      const declared = symbol.flags & ts.SymbolFlags.Alias ? checker.getAliasedSymbol(symbol) : symbol;
      return [symbol.name, declared.getJsDocTags().some(({ name }) => name === "internal")];
    }),
  );
}

const exported = exportsOf(join(root, "runtime", "src", "index.ts"));

test("each export of farport/runtime is documented, or has `@internal` in its doc comment", () => {
  const documented = documentedNames();
  expect(exported.size).toBeGreaterThan(400);
  expect(
    [...exported].filter(([name, isInternal]) => !isInternal && !documented.has(name)).map(([name]) => name),
  ).toEqual([]);
});

test("the published declarations keep the internal exports and their tags, since migrated projects import them", () => {
  expect(exportsOf(join(dist, "runtime", "types", "index.d.ts"))).toEqual(exported);
});
