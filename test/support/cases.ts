// Folders of inputs, each with a case.json that gives a command line and what it must print.
import { spawnSync } from "node:child_process";
import { cpSync, readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { expect } from "vitest";
import { root } from "../../scripts/paths.mjs";
import { FARPORT, Project } from "./project.js";

export function casesIn(folder: string) {
  return readdirSync(join(root, folder)).map((name) => {
    const path = join(root, folder, name);
    const wanted = JSON.parse(readFileSync(join(path, "case.json"), "utf8"));
    const needsTools = wanted.prepare !== undefined || readdirSync(path).some((file) => file.endsWith(".fypp"));
    return { ...wanted, name, path, needsTools };
  });
}

/** A function that runs a command line in a fresh copy of the case. */
export function prepared({ path, prepare, env }) {
  const { folder } = new Project();
  cpSync(path, folder, { recursive: true });
  const run = ([command, ...args]: string[]) =>
    spawnSync(command, args, { cwd: folder, encoding: "utf8", input: "", env: { ...process.env, ...env } });
  if (prepare) expect(run(["sh", "-c", prepare]).status).toBe(0);
  return run;
}

export function expectCaseToHold(wanted) {
  const { status, stdout, stderr } = prepared(wanted)([
    ...(wanted.launcher ?? []),
    process.execPath,
    FARPORT,
    ...wanted.args,
  ]);
  expect({ status, stdout }, stderr).toEqual({ status: wanted.status ?? 0, stdout: wanted.stdout ?? stdout });
  if (wanted.stdout === undefined) expect(stdout + stderr).toMatch(new RegExp(wanted.says, "i"));
}
