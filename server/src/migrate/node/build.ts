// farport/build: the tool with which a migrated project builds itself. It optimises `src/` as it is now, so every edit counts.
import type { BuildOptions, Plugin } from "esbuild";
import { createHash } from "node:crypto";
import { existsSync, readFileSync, rmSync, statSync, writeFileSync } from "node:fs";
import { join, relative } from "node:path";
import { optimise, type Optimisation, type PlainLoop } from "../../optimise/index.js";
import type { Module } from "../../tree/nodes.js";
import { readModule, type TypeScriptApi } from "../../tree/read/index.js";
import { patchedFile } from "./patched-file.js";
import { filesIn, ProjectSources } from "./sources.js";

/** The parts of the runtime's source that the optimiser compiles in place, by their names. The bundler fills them in. */
declare const RUNTIME_SOURCES: Record<string, string>;

export interface ProjectBuild {
  /** The project's folder. */
  folder: string;
  /** The folders whose TypeScript is optimised together. By default only `src`. */
  sourceFolders?: readonly string[];
  /** The build's command line. */
  args: readonly string[];
  /** esbuild's `build`. */
  bundle(options: BuildOptions): Promise<unknown>;
  options: BuildOptions;
  /** TypeScript takes long to load, so it is loaded only when there is something to build. */
  loadTypeScript(): Promise<{ default: TypeScriptApi }>;
}

const FLAGS = ["--no-checks", "--no-kernels", "--explain-speed", "--if-changed"];
const STAMP = ".built-from";

/** A digest of all that the build reads. The manifest holds a digest of each file of `vendor/`. */
function digestOf(folder: string, sourceFolders: readonly string[], args: readonly string[]): string {
  const hash = createHash("sha256").update(args.filter((arg) => arg.startsWith("--no-")).join());
  for (const name of [
    ...filesIn(folder, sourceFolders),
    "package.json",
    "tsconfig.json",
    "build.js",
    "farport-migration.json",
  ]) {
    const path = join(folder, name);
    if (statSync(path, { throwIfNoEntry: false })?.isFile()) hash.update(`\0${name}\0`).update(readFileSync(path));
  }
  return hash.digest("hex");
}

function explanation(sources: ProjectSources, { compiledLoops, plainLoops }: Optimisation): string {
  const spell = ({ module, offset }: PlainLoop["loop"]): string =>
    `${module}:${sources.files.get(module)?.positionAt(offset).line}`;
  const lines = plainLoops.map(({ loop, reason, cause }) => {
    const fortran = sources.hasFortranLines(loop.module) ? sources.shownFor(loop.module, loop.offset) : undefined;
    const where = spell(cause) === spell(loop) ? "" : ` (at ${spell(cause)})`;
    return `${spell(loop)}${fortran ? ` (${fortran.path}:${fortran.line})` : ""}: the loop is not optimised, because ${reason}${where}.\n`;
  });
  return `${lines.join("")}Loops compiled to WebAssembly, with all that is in them: ${compiledLoops}. Left as JavaScript: ${plainLoops.length}.\n`;
}

function optimised(api: TypeScriptApi, sources: ProjectSources, checks: boolean): Optimisation {
  const read = (name: string, text: string): Module => readModule(api, name, text);
  const modules = [...sources.files].map(([path, { text }]) => read(path, text));
  const runtime = Object.entries(RUNTIME_SOURCES).map(([name, text]) => read(name, text));
  return optimise(modules, { runtime, checks, textOf: (module) => sources.files.get(module)?.text ?? "" });
}

function pluginOf(folder: string, sources: ProjectSources, patches: Optimisation["patches"] | undefined): Plugin {
  return {
    name: "farport",
    setup: ({ onLoad }) =>
      onLoad({ filter: /\.ts$/ }, ({ path: full }) => {
        const path = relative(folder, full).replaceAll("\\", "/");
        const own = patches?.get(path) ?? [];
        return own.length > 0 || sources.hasFortranLines(path)
          ? { contents: patchedFile(sources, path, own), loader: "ts" }
          : undefined;
      }),
  };
}

/** `farport.checks` and `farport.kernels` of package.json say what `--no-checks` and `--no-kernels` say. */
export async function buildProject(project: ProjectBuild): Promise<void> {
  const { folder, sourceFolders = ["src"], args, bundle, options, loadTypeScript } = project;
  const outdir = join(folder, options.outdir ?? "dist");
  const unknown = args.find((arg) => !FLAGS.includes(arg));
  if (unknown !== undefined) throw new Error(`The build has no option ${unknown}. It takes ${FLAGS.join(", ")}.`);
  const [stamp, digest] = [join(outdir, STAMP), digestOf(folder, sourceFolders, args)];
  if (args.includes("--if-changed") && existsSync(stamp) && readFileSync(stamp, "utf8") === digest) return;
  rmSync(stamp, { force: true });
  const { farport: settings = {} } = JSON.parse(readFileSync(join(folder, "package.json"), "utf8"));
  const isOn = (name: string): boolean => settings[name] !== false && !args.includes(`--no-${name}`);
  const sources = new ProjectSources(folder, sourceFolders);
  const result = isOn("kernels") ? optimised((await loadTypeScript()).default, sources, isOn("checks")) : undefined;
  const plugins = [pluginOf(folder, sources, result?.patches), ...(options.plugins ?? [])];
  await bundle({ ...options, absWorkingDir: folder, plugins });
  if (args.includes("--explain-speed"))
    process.stdout.write(result ? explanation(sources, result) : "No loop is optimised, because kernels are off.\n");
  if (existsSync(outdir)) writeFileSync(stamp, digest);
}
