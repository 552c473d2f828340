import { readdirSync, readFileSync } from "node:fs";
import { fileURLToPath } from "node:url";

const folder = fileURLToPath(new URL("fixtures/", import.meta.url));

/** Each program beside what gfortran's build of it prints. */
export const programs = readdirSync(folder)
  .filter((name) => !name.endsWith(".out"))
  .map((name) => ({
    name,
    path: folder + name,
    text: readFileSync(folder + name, "utf8"),
    expected: readFileSync(folder + name.replace(/\.\w+$/, ".out"), "utf8"),
  }));
