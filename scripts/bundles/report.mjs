// farport/report, with the script and the styles of its page inside it.
import { build } from "esbuild";
import { createHash } from "node:crypto";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { dist, root } from "../paths.mjs";

const folder = join(root, "runtime", "src", "report");
const CHART_LIBRARIES = ["uplot", "d3-hierarchy"];

async function bundled(file) {
  const entryPoints = [join(folder, "page", file)];
  const { outputFiles } = await build({ entryPoints, bundle: true, minify: true, target: "es2022", write: false });
  return outputFiles[0].text;
}

/** Each report is a copy of these libraries, so it carries their licences. */
function licences() {
  const text = (name) => readFileSync(join(root, "node_modules", name, "LICENSE"), "utf8").replaceAll("\r", "");
  return CHART_LIBRARIES.map((name) => `/* ${name}\n${text(name)}*/\n`).join("");
}

export default async function buildReport() {
  const script = licences() + (await bundled("main.ts"));
  const scriptHash = `sha256-${createHash("sha256").update(script).digest("base64")}`;
  const options = {
    entryPoints: [join(folder, "index.ts")],
    bundle: true,
    platform: "neutral",
    define: { REPORT_PAGE: JSON.stringify({ script, scriptHash, style: await bundled("page.css") }) },
  };
  await build({ ...options, outfile: join(dist, "report.js"), format: "esm" });
  // For the command line, whose cached bytecode cannot import a module.
  await build({ ...options, outfile: join(dist, "report.cjs"), format: "cjs" });
}
