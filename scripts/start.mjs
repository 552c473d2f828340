// `npm start [-- FILE...]`: checks, migrates and runs a program, and packages the extension.
import { spawnSync } from "node:child_process";
import { join, parse, relative, resolve } from "node:path";
import { dist, root } from "./paths.mjs";

const FINDINGS = 1;
// npm runs a script in the package's folder, and tells it where the user was.
const cwd = process.env.INIT_CWD ?? process.cwd();
const given = process.argv.slice(2);
const sources = given.length > 0 ? given : [relative(cwd, join(root, "examples", "samples.f90"))];
const project = relative(cwd, join(root, "out", "migrated", parse(resolve(cwd, sources[0])).name));

function node(script, ...args) {
  return spawnSync(process.execPath, [script, ...args], { cwd, stdio: "inherit" }).status ?? 1;
}

function farport(...args) {
  console.log(`\n$ farport ${args.join(" ")}`);
  return node(join(dist, "farport.cjs"), ...args);
}

function tour() {
  const checked = farport("check", ...sources);
  if (checked > FINDINGS) return checked;
  return farport("migrate", ...sources, "--out", project) || farport("run", ...sources);
}

const status = tour();
console.log("\nPackaging the extension");
process.exitCode = node(join(root, "scripts", "package-extension.mjs")) || status;
