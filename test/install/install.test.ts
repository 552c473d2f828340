// These use the npm registry, as a user's installation does.
import { execFileSync } from "node:child_process";
import { cpSync, existsSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { expect, test, vi } from "vitest";
import { root } from "../../scripts/paths.mjs";
import { Project } from "../support/project.js";

const EXAMPLE = readFileSync(join(root, "examples/samples.f90"));
const OUTPUT = "111 steps in a buffer of 128\nhighest 9232.0, mean 913.631\n";
const INSTALL = ["install", "--prefer-offline", "--no-audit", "--no-fund"];

// Each test installs every development dependency, and builds.
vi.setConfig({ testTimeout: 900_000 });

function command(name: string, cwd: string, ...args: string[]): string {
  return execFileSync(name, args, { cwd, encoding: "utf8", stdio: "pipe" });
}

function installed(specifier: string): Project {
  const project = new Project({
    "package.json": '{ "private": true, "type": "module" }',
    "samples.f90": EXAMPLE,
    "use.ts": `import { allocatable, Real64Array, reallocate } from "farport/runtime";
      const a = new Real64Array(allocatable(1));
      reallocate(a, 3);
      const size: number = a.size;
      // @ts-expect-error The types are there, and are not any.
      a.fill("text");
      console.log(size);`,
  });
  const { folder } = project;
  command("npm", folder, ...INSTALL, specifier);
  expect(command("npx", folder, "--no-install", "farport", "run", "samples.f90")).toBe(OUTPUT);
  command(
    process.execPath,
    folder,
    join(root, "node_modules/typescript/bin/tsc"),
    "--strict",
    "--module",
    "nodenext",
    "use.ts",
  );
  expect(command(process.execPath, folder, "use.js")).toBe("3\n");
  return project;
}

/** The files of this checkout as a repository of their own: packing builds, which must not disturb dist/ here. */
function cleanCopy(): string {
  const { folder } = new Project();
  const files = command("git", root, "ls-files", "-z", "--cached", "--others", "--exclude-standard").split("\0");
  for (const file of files.filter((name) => name && existsSync(join(root, name))))
    cpSync(join(root, file), join(folder, file));
  command("git", folder, "init", "--quiet");
  command("git", folder, "add", ".");
  command(
    "git",
    folder,
    "-c",
    "user.name=test",
    "-c",
    "user.email=test@localhost",
    "commit",
    "--quiet",
    "--message=Copy",
  );
  return folder;
}

test("from a git URL, the command runs and the runtime imports with its types", () => {
  installed(`git+${pathToFileURL(cleanCopy()).href}`);
});

test("in a fresh clone npm start works, and what npm pack makes there migrates a program that stands alone", () => {
  const clone = cleanCopy();
  const started = command("npm", clone, "start");
  expect(started).toMatch(/manual-resize[^]*Translated 2 program units[^]*code --install-extension farport-.*\.vsix/);
  expect(started).toContain(OUTPUT);

  const project = installed(join(clone, command("npm", clone, "pack", "--silent").trim()));
  const migrated = new Project().folder;
  command("npx", project.folder, "--no-install", "farport", "migrate", "samples.f90", "--out", migrated);
  command("npm", migrated, ...INSTALL);
  command("npm", migrated, "run", "typecheck");
  expect(command("npm", migrated, "start", "--silent")).toBe(OUTPUT);
});
