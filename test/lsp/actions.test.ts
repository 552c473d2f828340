import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { RESIZE, STORE, USER } from "../support/project.js";
import { start } from "./start.js";

const titled = (actions, title: string) => actions.find((action) => action.title.startsWith(title));

test("a client with no resolve gets whole edits, and the server carries out its commands", async () => {
  const { editor, project } = await start({ "a.f90": RESIZE }, { window: { showDocument: { support: true } } });
  const execute = ({ command }) => editor.request("workspace/executeCommand", command);
  await editor.open("a.f90", RESIZE.replace("a = 7", "a = 8"));
  const actions = await editor.actions("a.f90", "allocate(larger");
  expect(titled(actions, "Track with the memory profiler").edit).toBeDefined();
  expect(titled(actions, "Apply all").edit).toBeDefined();

  await execute(titled(actions, "Translate to TypeScript"));
  const { uri } = await editor.next("window/showDocument");
  expect(readFileSync(new URL(uri), "utf8")).toMatch(/allocate\(/);

  await editor.apply("a.f90", titled(actions, "Replace with reallocate").edit);
  expect(editor.text("a.f90")).toContain("call reallocate(a, 4)");
  await editor.shows("a.f90", []);

  const [lens] = await editor.ask("textDocument/codeLens", "a.f90");
  expect(lens).toMatchObject({ range: { start: { line: 0 } }, command: { title: "Run in Farport" } });
  expect(await execute(lens)).toEqual({ status: "done", output: "  8  4\n" });

  const written = await execute(titled(await editor.actions("a.f90", "use Res"), "Write the Fortran modules"));
  expect(readFileSync(new URL(written[0]), "utf8")).toMatch(/^module ResizableArray/im);
  expect(await editor.request("farport/modules", { uri: editor.uri("a.f90") })).toEqual({ files: [] });
  expect(project.text("a.f90")).toBe(RESIZE);
});

test("source.fixAll.farport gives what `farport fix` writes, against the document's version", async () => {
  const text = RESIZE.replaceAll("\n", "\r\n");
  const capabilities = {
    workspace: { workspaceEdit: { documentChanges: true } },
    textDocument: { codeAction: { dataSupport: true, resolveSupport: { properties: ["edit"] } } },
  };
  const { editor, project } = await start({ "a.f90": text }, capabilities);
  await editor.open("a.f90", text);
  const lazy = titled(await editor.actions("a.f90", "allocate(larger"), "Apply all");
  const [onSave, ...others] = await editor.actions("a.f90", "program", { only: ["source.fixAll"] });
  expect(lazy.edit).toBeUndefined();
  expect(others).toEqual([]);
  expect(await editor.request("codeAction/resolve", lazy)).toEqual(onSave);
  expect(onSave.edit.documentChanges[0].textDocument.version).toBe(1);

  await editor.apply("a.f90", onSave.edit);
  project.farport("fix", "a.f90");
  expect(editor.text("a.f90")).toBe(project.text("a.f90"));
  expect(await editor.actions("a.f90", "program", { only: ["source.fixAll.farport"] })).toEqual([]);
});

test("serves the extension: hover, translation, sources and migration, and runs nothing itself", async () => {
  const files = { "lib/store.f90": STORE, "user.f90": USER };
  const { editor } = await start(files, {}, { clientCommands: true });
  const uri = editor.uri("user.f90");
  await editor.open("user.f90", USER);
  expect(editor.initialized.capabilities.executeCommandProvider).toBeUndefined();
  await expect(
    editor.request("workspace/executeCommand", { command: "farport.run", arguments: [uri] }),
  ).rejects.toThrow();
  expect(await editor.actions("user.f90", "real", { triggerKind: 2 })).toEqual([]);

  const hoverAt = (part: string) =>
    editor.ask("textDocument/hover", "user.f90", { position: editor.rangeOf("user.f90", part).start });
  expect((await hoverAt("a(3)")).contents.value).toMatch(/```typescript\nallocate\(a, 3\);\n```/);
  expect(await hoverAt("call")).toBeNull();

  const { code, lineMap, problems } = await editor.request("farport/translate", { uri });
  expect(problems).toEqual([]);
  expect(lineMap[code.split("\n").findIndex((line) => line.includes("release(a)"))]).toBe(4);
  const part = await editor.request("farport/translate", {
    uri,
    range: editor.rangeOf("user.f90", "call release(a)\n"),
  });
  expect(part.code).toContain("release(a)");
  expect(part.code).not.toContain("a.set");

  const sources = await editor.request("farport/sources", { uri, text: "use store\nprint *, 1\n" });
  expect(sources.context.map(({ path, text }) => [sources.uris[path], text])).toEqual([
    [editor.uri("lib/store.f90"), STORE],
  ]);

  const migration = await editor.request("farport/migrate", { folderUri: editor.uri("."), workDoneToken: "m" });
  expect(migration.files.map(({ path }) => path)).toEqual(expect.arrayContaining(["package.json", "src/store.ts"]));
  await editor.next("$/progress", ({ token, value }) => token === "m" && value.kind === "end");

  await editor.replace("user.f90", "a(1) = 1", "a(1) = = 1");
  expect(await editor.request("farport/translate", { uri })).toMatchObject({
    code: "",
    problems: [{ range: { start: { line: 5 } } }],
  });
  expect(await editor.request("farport/migrate", { folderUri: editor.uri("."), keepGoing: false })).toMatchObject({
    files: [],
    report: expect.stringContaining("user.f90:6"),
  });
});

test("of several main programs, migrates the one that is chosen, or none", async () => {
  const { editor } = await start(
    { "store.f90": STORE, "user.f90": USER, "test/grow.f90": RESIZE },
    {},
    { clientCommands: true },
  );
  const migrate = (program?: string | null) =>
    editor.request("farport/migrate", { folderUri: editor.uri("."), program });
  const sourcesOf = ({ files }) =>
    files
      .map(({ path }) => path)
      .filter((path) => path.startsWith("src/"))
      .sort();
  expect(await migrate()).toMatchObject({ files: [], programs: [editor.uri("test/grow.f90"), editor.uri("user.f90")] });

  const chosen = await migrate(editor.uri("user.f90"));
  expect(sourcesOf(chosen)).toEqual(["src/start.ts", "src/store.ts", "src/user.ts"]);
  expect(chosen.report).toMatch(/## Left out.*test\/grow\.f90/s);
  expect(sourcesOf(await migrate(null))).toEqual(["src/index.ts", "src/store.ts"]);
});

test("a quick fix in a fixed-form CRLF document stays fixed form", async () => {
  const name = "samples_of_the_whole_pressure_field";
  const lines = RESIZE.replace("a(:), ", "a(:)\ninteger, allocatable :: ").replace(/\ba\b/g, name).trim().split("\n");
  const inFixedForm = (line) => `      ${line.trim().match(/.{1,66}/g).join("\r\n     &")}\r\n`;
  const { editor, project } = await start();
  await editor.open("a.f90", lines.map(inFixedForm).join(""), "FortranFixedForm");
  await editor.apply("a.f90", (await editor.actions("a.f90", "allocate(larger", { only: ["quickfix"] }))[0].edit);
  expect(editor.text("a.f90")).toMatch(/^( {5}.{1,67}\r\n)+$/);
  expect(editor.text("a.f90")).toContain("reallocate");
  project.write({ "fixed.f": editor.text("a.f90") });
  expect(project.farport("run", "fixed.f", "--line-length", "72").stdout).toBe("  7  4\n");
});
