import { mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { Editor, PULLING } from "../../lsp/client.mjs";
import { moduleText, PROCEDURE_LINES } from "../sources.mjs";

const TIMED_EDITS = 21;
const FAULT = "deallocate(work)\n    ";
/** Loaded into the server: on a signal, it notes what it holds after a full collection. */
const PROBE = `process.on("SIGUSR2", () => {
  gc();
  const { heapUsed, external } = process.memoryUsage();
  require("fs").writeFileSync(__dirname + "/held", String(heapUsed + external));
});`;

/** Adds a fault to a procedure or takes it out again, and waits for the diagnostics that show so. */
async function edit(editor, id, adds) {
  const end = `deallocate(work)\n  end subroutine smooth_${id}\n`;
  const { start } = editor.rangeOf("a.f90", adds ? end : FAULT + end);
  const range = { start, end: adds ? start : { line: start.line + 1, character: start.character } };
  const started = performance.now();
  await editor.change("a.f90", { range, text: adds ? FAULT : "" });
  const errors = (await editor.pull("a.f90")).filter(({ severity }) => severity === 1);
  if (errors.length !== Number(adds)) throw new Error(`unexpected diagnostics: ${JSON.stringify(errors)}`);
  return performance.now() - started;
}

async function latency(editor) {
  const count = Math.ceil(10_000 / PROCEDURE_LINES);
  const started = performance.now();
  await editor.open("a.f90", moduleText("big", count));
  await editor.pull("a.f90");
  const first = performance.now() - started;
  const times = [];
  for (let n = 0; n < TIMED_EDITS; n++) times.push(await edit(editor, ((n >> 1) * 37) % count, n % 2 === 0));
  const ratio = times.sort((a, b) => a - b)[TIMED_EDITS >> 1] / first;
  return { work: "from an edit to its diagnostics, in 10,000 lines", beside: "a first analysis", ratio, target: 0.15 };
}

async function memory(editor) {
  const probed = join(editor.folder, "held");
  const heldAfter = async (edits) => {
    for (let n = 0; n < edits; n++) await edit(editor, (n >> 1) % 10, n % 2 === 0);
    writeFileSync(probed, "");
    editor.server.kill("SIGUSR2");
    while (readFileSync(probed, "utf8") === "") await sleep(50);
    return Number(readFileSync(probed, "utf8"));
  };
  await editor.open("a.f90", moduleText("small", 10));
  const before = await heldAfter(200);
  const ratio = (await heldAfter(1000)) / before;
  return { work: "the server's memory after 1,000 more edits", beside: "that after 200", ratio, target: 1.1 };
}

export default async function editingRows() {
  const folder = mkdtempSync(join(tmpdir(), "farport-bench-"));
  const probe = join(folder, "probe.cjs");
  const rows = [];
  try {
    writeFileSync(probe, PROBE);
    for (const measure of [latency, memory]) {
      const editor = await new Editor(folder, ["--expose-gc", "--require", probe]).start(PULLING);
      rows.push(await measure(editor).finally(() => editor.stop()));
    }
    return rows;
  } finally {
    rmSync(folder, { recursive: true });
  }
}
