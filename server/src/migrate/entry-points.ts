// The files through which a migrated program is started, and a migrated library is imported.
import type { Translation } from "../translate/translation.js";

interface PublicName {
  file: string;
  name: string;
  owner: string;
}

/** How a translated file is named in an import by a file beside it. */
export const importPathOf = (file: string): string => `./${file.replace(/\.ts$/, ".js")}`;

export const specifierOf = (file: string): string => JSON.stringify(importPathOf(file));

/** Block data and submodules act when they are loaded, and nothing else imports them. */
function importsForEffect({ files }: Translation): string[] {
  const acting = files.filter(({ units }) => units.some(({ kind }) => kind === "block-data" || kind === "submodule"));
  const linked = files.some(({ name }) => name === "linked.ts");
  return (linked ? files : acting).map(({ name }) => `import ${specifierOf(name)};`);
}

export function startFile(translation: Translation, main: string): string {
  const imports = ['import { runProgram } from "farport/runtime";', ...importsForEffect(translation)];
  return `${imports.join("\n")}\nimport { main } from ${specifierOf(main)};\n\nrunProgram(main);\n`;
}

function publicNames({ exports, files }: Translation): PublicName[] {
  const ofModules = [...exports].flatMap(([owner, { file, names }]) =>
    names.map(({ typescript }) => ({ file, name: typescript, owner })),
  );
  const external = files.flatMap(({ name: file, tree, units }) => {
    const keys = units
      .flatMap(({ procedure, entries }) => (procedure ? [procedure, ...entries] : []))
      .map(({ key }) => key);
    const names = tree.body.flatMap((statement) =>
      statement.kind === "function" && statement.exported ? statement.name : [],
    );
    const isProcedure = (name: string): boolean =>
      keys.some((key) => name.toLowerCase().replace(/_+$/, "") === key.replace(/_+$/, ""));
    return names.filter(isProcedure).map((name) => ({ file, name, owner: "external" }));
  });
  return [...new Map([...ofModules, ...external].map((each) => [`${each.file} ${each.name}`, each])).values()];
}

/** Every public name. One that several modules have is given the name of its module too. */
export function indexFile(translation: Translation): string {
  const names = publicNames(translation);
  const counts = new Map([["runtime", 1]]);
  for (const { name } of names) counts.set(name, (counts.get(name) ?? 0) + 1);
  const types = new Set(
    translation.files.flatMap(({ name, tree }) =>
      tree.body.flatMap((each) => (each.kind === "type" ? `${name} ${each.name}` : [])),
    ),
  );
  const byFile = new Map<string, string[]>();
  for (const { file, name, owner } of names) {
    const item = counts.get(name) === 1 ? name : `${name} as ${owner}_${name}`;
    const isType = types.has(`${file} ${name}`);
    byFile.set(file, [...(byFile.get(file) ?? []), isType ? `type ${item}` : item]);
  }
  return [
    ...importsForEffect(translation),
    "",
    "/** The arrays and references that the procedures take. */",
    'export * as runtime from "farport/runtime";',
    "",
    ...[...byFile].map(([file, items]) => `export { ${items.join(", ")} } from ${specifierOf(file)};`),
  ].join("\n");
}
