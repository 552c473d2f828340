// The kind and the name of a target whose build does not give them.
import { textFile } from "../../source/index.js";
import type { Problem } from "../../source/source.js";
import { folderOf, relativePath, stemOf } from "../paths.js";
import type { Target, TargetKind } from "./target.js";

const TEST_FOLDER = /(?:^|\/|[-_])(?:unit_?)?test(?:s|ing|suite)?(?:$|\/|[-_])/i;
const EXAMPLE_FOLDER = /(?:^|\/|[-_])(?:example|demo|sample|tutorial)s?(?:$|\/|[-_])/i;

/** Judges by the folders between the project and the main program. */
export function kindByPlace(root: string, main: string): TargetKind {
  const folders = relativePath(root, folderOf(main));
  return TEST_FOLDER.test(folders) ? "test" : EXAMPLE_FOLDER.test(folders) ? "example" : "program";
}

/** Programs that share a name are named after their files, failing that after their paths, and at last by number. */
export function makeNamesUnique(root: string, targets: Target[]): Target[] {
  const renamings: ((main: string, target: Target) => string)[] = [
    stemOf,
    (main) => relativePath(root, main),
    (main, target) => `${stemOf(main)}-${targets.filter((other) => other.main === main).indexOf(target) + 1}`,
  ];
  for (const rename of renamings) {
    const counts = new Map<string, number>();
    const programs = targets.filter(({ kind }) => kind !== "library");
    for (const { name } of programs) counts.set(name.toLowerCase(), (counts.get(name.toLowerCase()) ?? 0) + 1);
    for (const target of programs) {
      if (counts.get(target.name.toLowerCase()) === 1 || target.main === undefined) continue;
      target.aliases.push(target.name);
      target.name = rename(target.main, target);
    }
  }
  return targets;
}

/** A warning about a file as a whole. */
export function noteOn(path: string, message: string): Problem {
  return { kind: "warning", message, location: { file: textFile(path, ""), start: 0, end: 0, inMacro: false } };
}
