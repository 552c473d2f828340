// The files that make a folder of TypeScript an npm project.
import { devDependencies, version } from "../../../package.json";
import { MAIN_THREAD_FLAGS } from "../runner/engine-flags.js";
import { PRINT_WIDTH } from "./format.js";
import { MANIFEST } from "./manifest.js";

export const RUNTIME_FOLDER = "vendor/farport";

export interface ProjectKind {
  name: string;
  isProgram: boolean;
}

const json = (value: unknown): string => `${JSON.stringify(value, undefined, 2)}\n`;

function packageJson({ name, isProgram }: ProjectKind): string {
  const start = `node build.js && node --enable-source-maps ${MAIN_THREAD_FLAGS.join(" ")} dist/start.js`;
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
      : { build, prepare: "npm run build", start: "node build.js && node dist/index.js", typecheck: "tsc" },
    dependencies: { farport: `file:${RUNTIME_FOLDER}` },
    devDependencies: { esbuild: devDependencies.esbuild, typescript: devDependencies.typescript },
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
  return `// Builds dist/. Errors and debuggers show the Fortran for a file that is as it was migrated, and else the TypeScript.
import { build } from "esbuild";
import { createHash } from "node:crypto";
import { existsSync, readFileSync } from "node:fs";
import { basename } from "node:path";

const migrated = JSON.parse(readFileSync("${MANIFEST}", "utf8")).files;

function withFortranLines({ path }) {
  const name = basename(path);
  const text = readFileSync(path, "utf8").replaceAll("\\r\\n", "\\n");
  const isUnedited = createHash("sha256").update(text).digest("hex") === migrated[\`src/\${name}\`];
  if (!isUnedited || !existsSync(\`maps/\${name}.map\`)) return undefined;
  return { contents: \`\${text}//# sourceMappingURL=../maps/\${name}.map\`, loader: "ts" };
}

await build({
  entryPoints: ["src/${entry}"],
  outdir: "dist",
  bundle: true,
  packages: "external",
  format: "esm",
  target: "es2022",
  sourcemap: true,
  plugins: [{ name: "fortran-lines", setup: ({ onLoad }) => onLoad({ filter: /\\.ts$/ }, withFortranLines) }],
});
`;
}

const RUNTIME_PACKAGE = {
  name: "farport",
  version,
  description: "The runtime of code that Farport has translated from Fortran.",
  license: "MIT",
  type: "module",
  exports: {
    "./runtime": {
      types: "./dist/runtime/types/index.d.ts",
      node: "./dist/runtime/node.js",
      default: "./dist/runtime/index.js",
    },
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
