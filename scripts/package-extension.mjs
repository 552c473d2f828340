// Stages the extension in out/extension, which VS Code can also load for development, and packs it as a .vsix.
import { createVSIX } from "@vscode/vsce";
import { build } from "esbuild";
import { cpSync, readdirSync, readFileSync, rmSync, statSync, writeFileSync } from "node:fs";
import { join, relative } from "node:path";
import { dist, root, stamp } from "./paths.mjs";

const LARGEST_PACKAGE = 5_000_000;
/** What only the command line and the library need. */
const UNUSED = new Set([
  stamp,
  ...["runtime", "report.js", "report.cjs"].map((name) => join(dist, name)),
  ...["check", "check-worker", "explain", "fix", "migrate", "modules"].map((name) => join(dist, "cli", `${name}.cjs`)),
]);
const stage = join(root, "out", "extension");
const client = join(root, "client");
const readJson = (path) => JSON.parse(readFileSync(path, "utf8"));

function isNeeded(path) {
  // The bytecode in a cache suits only the Node that built it.
  return !UNUSED.has(path) && !path.endsWith(".cache");
}

function bundle(entry, output, options) {
  return build({
    entryPoints: [join(client, "src", entry)],
    outfile: join(stage, "dist", output),
    bundle: true,
    minify: true,
    external: ["vscode"],
    target: ["chrome114", "firefox115", "safari16.4"],
    ...options,
  });
}

function bundleClient() {
  return Promise.all([
    bundle("node/extension.ts", "extension-node.cjs", { platform: "node", target: "node20" }),
    bundle("browser/extension.ts", "extension-browser.js", { format: "cjs" }),
    bundle("views/main.ts", "views/panel.js"),
    bundle("views/renderer.ts", "views/renderer.js", { format: "esm" }),
    bundle("views/styles/panel.css", "views/panel.css", { loader: { ".ttf": "file" } }),
    bundle("views/styles/outputs.css", "views/outputs.css"),
  ]);
}

function copyFiles(version) {
  const copy = (from, names, to = "") =>
    names.forEach((n) => cpSync(join(from, n), join(stage, to, n), { recursive: true }));
  const editorGrammars = readdirSync(join(root, "grammars")).filter((name) => name.endsWith(".json"));
  copy(root, ["LICENSE", "NOTICES.md", "schemas"]);
  copy(client, ["README.md", "media/icon.png", "walkthrough"]);
  copy(join(root, "grammars"), editorGrammars, "grammars");
  cpSync(dist, join(stage, "dist"), { recursive: true, filter: isNeeded });
  const manifest = { ...readJson(join(client, "package.json")), version };
  writeFileSync(join(stage, "package.json"), JSON.stringify(manifest, null, 2));
  writeFileSync(join(stage, ".vscodeignore"), "**/*.map\n");
}

const { version } = readJson(join(root, "package.json"));
const packagePath = join(root, `farport-${version}.vsix`);
rmSync(stage, { recursive: true, force: true });
copyFiles(version);
await bundleClient();
await createVSIX({ cwd: stage, packagePath, dependencies: false, allowMissingRepository: true });

const { size } = statSync(packagePath);
if (size > LARGEST_PACKAGE) throw new Error(`The extension takes ${size} bytes; the limit is ${LARGEST_PACKAGE}.`);
console.log(`\nTo install the extension:\n  code --install-extension ${relative(process.cwd(), packagePath)}`);
