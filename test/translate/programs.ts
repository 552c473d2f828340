import { readdirSync, readFileSync } from "node:fs";
import { fileURLToPath } from "node:url";
import { settingsOfFlags } from "../../server/src/workspace/configuration/flags.js";

/** Each program beside what gfortran's build of it prints. A first line such as "! flags: -fdec" gives its flags. */
function programsIn(relativeFolder: string) {
  const folder = fileURLToPath(new URL(relativeFolder, import.meta.url));
  return readdirSync(folder)
    .filter((name) => !name.endsWith(".out"))
    .map((name) => {
      const text = readFileSync(folder + name, "utf8");
      const compilerFlags = /^! flags:(.*)/.exec(text)?.[1].match(/\S+/g) ?? [];
      const { flags } = settingsOfFlags(compilerFlags, folder).settings;
      const expected = readFileSync(folder + name.replace(/\.\w+$/, ".out"), "utf8");
      return { name, path: folder + name, text, compilerFlags, flags, expected };
    });
}

export const programs = programsIn("fixtures/");
export const dialectPrograms = programsIn("../dialects/fixtures/");
export const allPrograms = [...programs, ...dialectPrograms];
