// Which procedures the owner of a migrated project has written in TypeScript.
import type { ReadProjectFile } from "./manifest.js";

const DECLARATION = /^export\s+(?:async\s+)?(?:function|const|let)\s+([\w$]+)|^export\s*\{([^}]*)\}/gm;
/** Release 0.1.0 wrote the second form. */
const UNTOUCHED_BODY =
  /\{\s*throw new (?:MissingProcedureError\([^;]*|Error\(\s*"'[^']*' is not defined in any of the Fortran sources",?\s*)\);\s*\}\s*$/;

/** The Fortran names, in lower case, of what `src/outside.ts` exports with a body of the owner's. */
export async function suppliedProcedures(read: ReadProjectFile): Promise<string[]> {
  const text = (await read("src/outside.ts")) ?? "";
  const declarations = [...text.matchAll(DECLARATION)];
  return declarations.flatMap(({ 1: name, 2: list, index }, place) => {
    const whole = text.slice(index, declarations.at(place + 1)?.index);
    if (UNTOUCHED_BODY.test(whole.replace(/(?<=^\}\r?\n)[^]*/m, ""))) return [];
    const names = name === undefined ? list.split(",").map((each) => /([\w$]+)\s*$/.exec(each)?.[1] ?? "") : [name];
    // A name that TypeScript reserves has an underscore added.
    return names.flatMap((each) => [each, each.replace(/_$/, "")]).map((each) => each.toLowerCase());
  });
}
