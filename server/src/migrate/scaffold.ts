// The files that make a folder of TypeScript an npm project.
import { devDependencies, version } from "../../../package.json";
import { MAIN_THREAD_FLAGS } from "../runner/engine-flags.js";
import { PRINT_WIDTH } from "./format.js";

export const RUNTIME_FOLDER = "vendor/farport";

export interface ProjectKind {
  name: string;
  isProgram: boolean;
  /** Whether the compiled loops of its build check their subscripts. */
  checks: boolean;
  hasTests: boolean;
}

const json = (value: unknown): string => `${JSON.stringify(value, undefined, 2)}\n`;

function packageJson({ name, isProgram, checks, hasTests }: ProjectKind): string {
  const start = `node build.js --if-changed && node --enable-source-maps ${MAIN_THREAD_FLAGS.join(" ")} dist/start.js`;
  const library = { exports: { ".": { types: "./dist/index.d.ts", default: "./dist/index.js" } } };
  const build = "node build.js && tsc --noEmit false --declaration --emitDeclarationOnly --outDir dist";
  return json({
    name:
      name
        .toLowerCase()
        .replace(/[^a-z0-9_-]+/g, "-")
        .replace(/^[-_]+|^farport$/, "") || "migrated",
    version: "0.1.0",
    private: true,
    type: "module",
    ...(isProgram ? {} : library),
    scripts: isProgram
      ? { build: "node build.js", start, typecheck: "tsc" }
      : {
          build,
          prepare: "npm run build",
          start: "node build.js --if-changed && node dist/index.js",
          typecheck: "tsc",
          ...(hasTests && { test: "node test/run.js" }),
        },
    dependencies: { farport: `file:${RUNTIME_FOLDER}` },
    devDependencies: { esbuild: devDependencies.esbuild, typescript: devDependencies.typescript },
    farport: { checks, kernels: true },
    prettier: { printWidth: PRINT_WIDTH },
  });
}

const TSCONFIG = {
  compilerOptions: {
    target: "ES2022",
    module: "NodeNext",
    lib: ["ES2023", "DOM"],
    types: [],
    rootDir: "src",
    strict: true,
    skipLibCheck: true,
    noEmit: true,
  },
  include: ["src"],
};

function buildScript(entry: string): string {
  return `// Builds dist/ from src/ as it is now, with its loops compiled to WebAssembly. MIGRATION.md has the options.
import { build } from "esbuild";
import { buildProject } from "farport/build";
import { fileURLToPath } from "node:url";

await buildProject({
  folder: fileURLToPath(new URL(".", import.meta.url)),
  args: process.argv.slice(2),
  bundle: build,
  loadTypeScript: () => import("typescript"),
  options: {
    entryPoints: ["src/${entry}"],
    outdir: "dist",
    bundle: true,
    packages: "external",
    format: "esm",
    target: "es2022",
    sourcemap: true,
  },
});
`;
}

const RUNTIME_PACKAGE = {
  name: "farport",
  version,
  description: "The runtime and the optimiser of code that Farport has translated from Fortran.",
  license: "MIT",
  type: "module",
  exports: {
    "./runtime": {
      types: "./dist/runtime/types/index.d.ts",
      node: "./dist/runtime/node.js",
      default: "./dist/runtime/index.js",
    },
    "./build": "./dist/build.js",
  },
};

/** The text of each file, by its path in the project. */
export function scaffold(kind: ProjectKind): Record<string, string> {
  return {
    "package.json": packageJson(kind),
    "tsconfig.json": json(TSCONFIG),
    "build.js": buildScript(kind.isProgram ? "start.ts" : "index.ts"),
    ".gitignore": "/node_modules\n/dist\n",
    [`${RUNTIME_FOLDER}/package.json`]: json(RUNTIME_PACKAGE),
  };
}
