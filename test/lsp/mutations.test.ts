import fc from "fast-check";
import { expect, test } from "vitest";
import { faulty, RESIZE, STORE, USER } from "../support/project.js";
import { PULLING } from "./client.mjs";
import { start } from "./start.js";

const SOURCES = [STORE + USER, RESIZE, `#define N 3\n#if N > 2\n${faulty()}#endif\n`];
const INSERTS = [
  "",
  "\n",
  "&",
  "(",
  ")",
  "'",
  "end",
  "contains\n",
  "::",
  ",",
  "%",
  "\0",
  "\ud83d",
  "#if",
  "\r",
  "=>",
  "1",
];

test("truncated and mutated sources never crash the server", async () => {
  const { editor } = await start({}, PULLING);
  await editor.open("a.F90", "");
  await editor.open("a.F", "", "FortranFixedForm");
  const mutation = fc.tuple(fc.nat(400), fc.oneof(fc.nat(12), fc.constant(400)), fc.constantFrom(...INSERTS));
  const cases = fc.tuple(
    fc.constantFrom(...SOURCES),
    fc.array(mutation, { minLength: 1, maxLength: 3 }),
    fc.nat(12),
    fc.boolean(),
  );
  for (const [source, mutations, line, isFixed] of fc.sample(cases, { seed: 20, numRuns: 150 })) {
    const name = isFixed ? "a.F" : "a.F90";
    const mutate = (text: string, [at, length, insert]) =>
      text.slice(0, at % (text.length + 1)) + insert + text.slice((at % (text.length + 1)) + length);
    const text = mutations.reduce(mutate, isFixed ? source.replace(/^(?=[^#\n])/gm, "      ") : source);
    const position = { line, character: 8 };
    await editor.change(name, { text });
    const [diagnostics] = await Promise.all([
      editor.pull(name),
      editor.ask("textDocument/codeAction", name, {
        range: { start: position, end: position },
        context: { diagnostics: [] },
      }),
      editor.ask("textDocument/hover", name, { position }),
      editor.ask("textDocument/codeLens", name),
    ]);
    expect(
      diagnostics.filter(({ code }) => code === undefined),
      text,
    ).toEqual([]);
    expect(
      editor.received.filter(({ method }) => method === "window/logMessage"),
      text,
    ).toEqual([]);
  }
});
