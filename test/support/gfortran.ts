import { execFileSync } from "node:child_process";
import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { afterAll } from "vitest";
import { fortranModules } from "../../server/src/rules/index.js";

/** Builds and runs programs with gfortran in a folder that goes after the tests. Call it at the top of a test file. */
export function gfortranFolder() {
  const folder = mkdtempSync(join(tmpdir(), "farport-gfortran-"));
  afterAll(() => rmSync(folder, { recursive: true }));
  const execute = (command: string, args: string[]) =>
    execFileSync(command, args, { cwd: folder, encoding: "utf8", stdio: "pipe" });
  const built = new Set<string>();

  /** The objects of those of Farport's modules that a text uses. */
  const objectsFor = (text: string) =>
    fortranModules()
      .filter(({ name }) => new RegExp(`use ${name}`, "i").test(text) && !new RegExp(`module ${name}`, "i").test(text))
      .map(({ name, path, text: source }) => {
        if (!built.has(name)) {
          writeFileSync(join(folder, path), source);
          execute("gfortran", [
            "-std=f2018",
            "-Wall",
            "-Werror",
            "-Wno-maybe-uninitialized",
            "-fcheck=bounds",
            "-c",
            path,
          ]);
          built.add(name);
        }
        return `${name}.o`;
      });

  /** What a program prints. Throws where it does not build or does not end well. */
  const outputOf = (text: string, name = "program.f90", flags = ["-fcheck=bounds"]) => {
    const objects = objectsFor(text);
    writeFileSync(join(folder, name), text);
    execute("gfortran", [...flags, ...(/!\$omp/i.test(text) ? ["-fopenmp"] : []), name, ...objects, "-o", "program"]);
    return execute(join(folder, "program"), []);
  };
  return { folder, outputOf };
}
