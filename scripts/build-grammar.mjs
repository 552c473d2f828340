// Compiles grammars/tree-sitter/grammar.js to the WebAssembly file beside it, which the repository keeps so that a build
// needs only Node. With `--check` it writes nothing, and fails unless the kept file has exactly the bytes of a new one.
// The tools come from conda-forge, in fixed versions, because other versions give other bytes.
import { execFileSync } from "node:child_process";
import { createHash } from "node:crypto";
import { mkdirSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join, relative } from "node:path";
import { grammarSource, parserBinaries, root } from "./paths.mjs";

const TOOLS = ["tree-sitter-cli=0.26.7", "clang=23.1.3", "lld=22.1.6"];
/** The generated parser includes these headers but calls no function of theirs, so no C library is needed. */
const UNUSED_HEADERS = ["stdlib.h"];

function compile(folder) {
  const run = (command, ...args) =>
    execFileSync(command, args, { cwd: folder, stdio: ["ignore", "ignore", "inherit"] });
  const tool = (name) => join(folder, "tools", "bin", name);
  run(
    "micromamba",
    "create",
    "-q",
    "-y",
    "-p",
    join(folder, "tools"),
    "--override-channels",
    "-c",
    "conda-forge",
    ...TOOLS,
  );
  writeFileSync(join(folder, "package.json"), JSON.stringify({ type: "module" }));
  writeFileSync(join(folder, "grammar.js"), readFileSync(grammarSource));
  run(tool("tree-sitter"), "generate", "--abi=14", "--js-runtime", process.execPath, "grammar.js");
  mkdirSync(join(folder, "include"));
  for (const header of UNUSED_HEADERS) writeFileSync(join(folder, "include", header), "");
  run(
    tool("clang"),
    ...["--no-default-config", "--target=wasm32-unknown-unknown", "-mcpu=mvp", "-mmutable-globals", "-ffreestanding"],
    ...["-fPIC", "-Os", "-Isrc", "-Iinclude", "-c", "src/parser.c", "-o", "parser.o"],
  );
  run(
    tool("wasm-ld"),
    ...[
      "--shared",
      "--experimental-pic",
      "--strip-all",
      "--export=tree_sitter_fortran",
      "parser.o",
      "-o",
      "parser.wasm",
    ],
  );
  return Buffer.concat([readFileSync(join(folder, "parser.wasm")), digestSection()]);
}

/** A custom section with the SHA-256 of the grammar. With it, `npm test` notices a stale file without any of the tools. */
function digestSection() {
  const name = Buffer.from("grammar-sha256");
  const digest = createHash("sha256").update(readFileSync(grammarSource)).digest();
  return Buffer.concat([Buffer.of(0, 1 + name.length + digest.length, name.length), name, digest]);
}

const folder = mkdtempSync(join(tmpdir(), "farport-grammar-"));
try {
  const built = compile(folder);
  const kept = relative(root, parserBinaries.grammar);
  if (!process.argv.includes("--check")) writeFileSync(parserBinaries.grammar, built);
  else if (!built.equals(readFileSync(parserBinaries.grammar))) {
    throw new Error(`${kept} is not what its grammar compiles to. Run \`npm run grammar\`, and commit the result.`);
  }
  console.log(`${kept} is current (${built.length} bytes).`);
} catch (error) {
  const lacksInstaller = error.code === "ENOENT" && error.path === "micromamba";
  console.error(
    lacksInstaller ? `Compiling the grammar needs micromamba, to install ${TOOLS.join(", ")}.` : error.message,
  );
  process.exitCode = 1;
} finally {
  rmSync(folder, { recursive: true, force: true });
}
