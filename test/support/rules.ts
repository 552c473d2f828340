import { readdirSync, readFileSync } from "node:fs";
import { basename, join } from "node:path";
import { activeRules, applyEdits, applyFixes, checkFile, RULES } from "../../server/src/rules/index.js";
import { check } from "./check.js";
import type { TestOptions } from "./parse.js";

export interface RuleOptions extends TestOptions {
  select?: string[];
  /** The project's other files, by path. */
  others?: Record<string, string>;
}

export function findingsOf(text: string, { select, others, path = "test.f90", ...options }: RuleOptions = {}) {
  const { program, file } = check({ ...others, [path]: text }, options);
  return checkFile(program, file, activeRules({ select }));
}

export const lineOf = ({ location }: ReturnType<typeof findingsOf>[number]) =>
  location.file.positionAt(location.start).line;

/** The text after all safe fixes. */
export function fixed(text: string, options: RuleOptions = {}) {
  return applyFixes(options.path ?? "test.f90", text, (changed) => findingsOf(changed, options)).text;
}

/** The text after every fix on offer, safe or not, each applied by itself as in an editor. */
export function fixedOneByOne(text: string, options: RuleOptions = {}) {
  for (let round = 0; round < 100; round++) {
    const [fix] = findingsOf(text, options).flatMap(({ fixes }) => fixes);
    if (!fix) return text;
    text = applyEdits(text, fix.edits);
  }
  throw new Error("the fixes never end");
}

export const FIXTURES = join(import.meta.dirname, "../rules/fixtures");

/** The sources in a folder of the rules' fixtures. The name of each starts with that of its rule, if it has one. */
export function fixturesIn(folder: string) {
  return readdirSync(join(FIXTURES, folder), { recursive: true, encoding: "utf8" })
    .filter((name) => /\.(f90|f)$/i.test(name) && !name.includes(".fixed."))
    .sort()
    .map((name) => {
      const path = join(FIXTURES, folder, name);
      const rule = RULES.find((each) => basename(name).startsWith(each.name))?.name;
      return { name, path, text: readFileSync(path, "utf8"), select: rule === undefined ? undefined : [rule] };
    });
}
