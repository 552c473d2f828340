import { readFileSync, rmSync } from "node:fs";
import { expect, test } from "vitest";
import { faulty, STORE, USER } from "../support/project.js";
import { placesOf, PULLING } from "./client.mjs";
import { start } from "./start.js";

test("pushes diagnostics as a document opens, changes and closes", async () => {
  const { editor } = await start();
  await editor.open("a.f90", faulty());
  const [diagnostic] = await editor.shows("a.f90", ["4 double-allocate"]);
  expect(diagnostic).toMatchObject({
    severity: 1,
    source: "farport",
    relatedInformation: [{ location: { uri: editor.uri("a.f90"), range: { start: { line: 2 } } } }],
  });
  expect(readFileSync(new URL(diagnostic.codeDescription.href), "utf8")).toMatch(/^# double-allocate/);

  await editor.replace("a.f90", "  allocate(a(2))", "\n  allocate(a(2))");
  await editor.shows("a.f90", ["5 double-allocate"]);
  await editor.close("a.f90");
  await editor.shows("a.f90", []);

  await editor.open("untitled:Untitled-1", `C comment\n${faulty().replace(/^(?=.)/gm, "      ")}`, "FortranFixedForm");
  await editor.shows("untitled:Untitled-1", ["5 double-allocate"]);
});

test("answers pulls, and asks for a new one when another document's edit matters", async () => {
  const { editor } = await start({}, PULLING);
  await editor.open("store.f90", STORE);
  await editor.open("user.f90", USER);
  expect(placesOf(await editor.pull("user.f90"))).toEqual(["6 use-unallocated"]);
  await editor.replace("store.f90", "deallocate(a)", "a = 0");
  await editor.next("workspace/diagnostic/refresh");
  expect(await editor.pull("user.f90")).toEqual([]);
  expect(editor.received.filter(({ params }) => params?.uri === editor.uri("user.f90"))).toEqual([]);
});

test("follows the disk by itself: modules, includes and farport.json", async () => {
  const { editor, project } = await start({ "inc/body.h": faulty() });
  await editor.open("user.f90", USER);
  await editor.open("b.F90", '#include "body.h"\n');
  await editor.shows("user.f90", ["2 missing-dependency"]);
  await editor.shows("inc/body.h", ["4 double-allocate"]);

  project.write({ "lib/store.f90": STORE, "inc/body.h": "\n" });
  await editor.shows("user.f90", ["6 use-unallocated"]);
  await editor.shows("inc/body.h", []);

  project.write({ "farport.json": '{\n "rule": {} }' });
  expect((await editor.shows("farport.json", ["2 undefined"]))[0].message).toContain('Did you mean "rules"?');
  project.write({ "farport.json": '{ "rules": { "use-unallocated": "off" } }' });
  await editor.shows("farport.json", []);
  await editor.shows("user.f90", []);
});

test("follows the client's watcher and settings, and shows progress while it indexes", async () => {
  const capabilities = {
    window: { workDoneProgress: true },
    workspace: { configuration: true, didChangeWatchedFiles: { dynamicRegistration: true } },
  };
  const { editor, project } = await start({ "lib/store.f90": STORE, "user.f90": USER }, capabilities);
  await editor.next("$/progress", ({ value }) => value.kind === "begin");
  await editor.next("$/progress", ({ value }) => value.kind === "end");
  await editor.open("user.f90", USER);
  await editor.shows("user.f90", ["6 use-unallocated"]);

  rmSync(project.path("lib"), { recursive: true });
  await editor.notify("workspace/didChangeWatchedFiles", { changes: [{ uri: editor.uri("lib"), type: 3 }] });
  await editor.shows("user.f90", ["2 missing-dependency"]);

  editor.answers["workspace/configuration"] = () => [{ rules: { "missing-dependency": "off" }, defines: 7 }];
  await editor.notify("workspace/didChangeConfiguration", { settings: null });
  await editor.shows("user.f90", []);
});

test("in a large document answers for the edited procedure first, and then for its callers", async () => {
  const filler = Array.from({ length: 300 }, (_, n) => `! ${"-".repeat(200)}\nsubroutine s${n}()\nend\n`).join("");
  const { editor } = await start({}, PULLING);
  await editor.open("big.f90", STORE + faulty() + USER + filler);
  expect(placesOf(await editor.pull("big.f90"))).toEqual(["11 double-allocate", "18 use-unallocated"]);

  await editor.replace("big.f90", "deallocate(a)", "deallocate(a)\n allocate(a(1))\n allocate(a(1))");
  expect(placesOf(await editor.pull("big.f90"))).toEqual(
    expect.arrayContaining(["7 double-allocate", "13 double-allocate"]),
  );
  expect(placesOf(await editor.pull("big.f90"))).toEqual(["13 double-allocate", "7 double-allocate"]);
});

test("checks and fixes notebook cells, which may use what earlier cells made", async () => {
  const { editor } = await start();
  const cell = (id: string) => `vscode-notebook-cell:/work/a.ipynb#${id}`;
  await editor.open(cell("A"), "use earlier\nallocate(grid(3))\ngrid(1, 2) = 0\nsum(grid) + &\n  1\n");
  await editor.open(cell("B"), "real, allocatable :: a(:)\nallocate(a(1))\nallocate(a(2))\n");
  await editor.open(cell("C"), "x = = 1\n");
  await editor.shows(cell("A"), []);
  await editor.shows(cell("B"), ["3 double-allocate"]);
  await editor.shows(cell("C"), ["1 syntax-error"]);

  await editor.apply(cell("B"), (await editor.actions(cell("B"), "allocate(a(2))", { only: ["quickfix"] }))[0].edit);
  await editor.shows(cell("B"), []);

  const resize =
    "real, allocatable :: a(:), t(:)\nallocate(a(2))\na = 1\nallocate(t(4))\nt(1:2) = a\ncall move_alloc(t, a)\n";
  await editor.open(cell("D"), resize);
  await editor.apply(cell("D"), (await editor.actions(cell("D"), "allocate(t", { only: ["quickfix"] }))[0].edit);
  expect(editor.text(cell("D"))).toMatch(/^use ResizableArray.*call reallocate\(a, 4\)\n$/s);
});
