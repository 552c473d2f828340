import { readdirSync, readFileSync } from "node:fs";
import { dirname, join, relative, sep } from "node:path";
import ts from "typescript";
import { expect, test } from "vitest";
import { root } from "../../scripts/paths.mjs";

type Imports = Map<string, string[]>;

/** What each file under a folder imports. `import type` is left out, since it is erased. */
function importsUnder(folder: string, isWanted: (path: string) => boolean): Imports {
  const nameOf = (path: string) => relative(folder, path).replaceAll(sep, "/").replace(/\.js$/, ".ts");
  const paths = readdirSync(folder, { recursive: true, encoding: "utf8" }).map((path) => join(folder, path));
  return new Map(
    paths
      .filter((path) => path.endsWith(".ts") && isWanted(nameOf(path)))
      .map((path) => {
        const { statements } = ts.createSourceFile(path, readFileSync(path, "utf8"), ts.ScriptTarget.Latest);
        const specifiers = statements.flatMap((node) => {
          const isLoaded = ts.isImportDeclaration(node)
            ? !node.importClause?.isTypeOnly
            : ts.isExportDeclaration(node) && !node.isTypeOnly;
          return isLoaded
            ? (((node as ts.ImportDeclaration).moduleSpecifier as ts.StringLiteral | undefined)?.text ?? [])
            : [];
        });
        return [
          nameOf(path),
          specifiers.filter((text) => text.startsWith(".")).map((text) => nameOf(join(dirname(path), text))),
        ];
      }),
  );
}

/** The shortest chain of imports from one file to another, if there is one. */
function chainBetween(imports: Imports, from: string, to: string) {
  const chains = new Map([[from, [from]]]);
  for (const [file, chain] of chains) {
    if (file === to) return chain;
    for (const next of imports.get(file) ?? []) if (!chains.has(next)) chains.set(next, [...chain, next]);
  }
  return undefined;
}

/** One cycle for each import that leaves a folder and leads back to its own file. */
function cyclesAcrossFolders(imports: Imports) {
  return [...imports].flatMap(([file, targets]) =>
    targets.flatMap((target) => {
      const back = dirname(target) === dirname(file) ? undefined : chainBetween(imports, target, file);
      return back ? [file, ...back].join(" -> ") : [];
    }),
  );
}

test("a cycle is found if it spans folders, and only then", () => {
  const imports: Imports = new Map([
    ["a/one.ts", ["a/two.ts"]],
    ["a/two.ts", ["a/one.ts", "b/three.ts"]],
  ]);
  expect(cyclesAcrossFolders(imports)).toEqual([]);
  imports.set("b/three.ts", ["a/one.ts"]);
  expect(cyclesAcrossFolders(imports)).toContain("a/two.ts -> b/three.ts -> a/one.ts -> a/two.ts");
});

test.each(["server", "runtime", "client"])("no import cycle of %s/ spans folders", (part) => {
  // The kernels are a second lowering, which calls back into the first, so they are left out.
  const imports = importsUnder(join(root, part, "src"), (path) => !path.startsWith("translate/kernels/"));
  expect(imports.size).toBeGreaterThan(20);
  expect(cyclesAcrossFolders(imports)).toEqual([]);
});
