import { existsSync } from "node:fs";
import { expect, onTestFinished, test, vi } from "vitest";
import { installFypp } from "../support/fypp.js";
import { Project, STORE, USER } from "../support/project.js";
import { start } from "./start.js";

async function startWithTemplate(options: object) {
  const tools = new Project();
  vi.stubEnv("PATH", installFypp(tools));
  onTestFinished(() => void vi.unstubAllEnvs());
  const { editor } = await start({ "store.fypp": STORE, "user.f90": USER }, {}, options);
  await editor.open("user.f90", USER);
  return { editor, hasFyppRun: () => existsSync(tools.path(".tools/expansions")) };
}

test("fypp runs only once the workspace is trusted", async () => {
  const { editor, hasFyppRun } = await startWithTemplate({});
  await editor.open("store.fypp", STORE);
  const [note] = await editor.shows("store.fypp", ["1 missing-dependency"]);
  expect(note.message).toContain("only in a workspace that you trust");
  await editor.request("farport/sources", { uri: editor.uri("user.f90") }).catch(() => {});
  expect(hasFyppRun()).toBe(false);

  await editor.notify("farport/trusted", {});
  await editor.shows("user.f90", ["6 use-unallocated"]);
  expect(hasFyppRun()).toBe(true);
});

test("a workspace that is trusted from the start gives a runner the expansion of a template", async () => {
  const { editor } = await startWithTemplate({ trusted: true });
  const { context } = await editor.request("farport/sources", { uri: editor.uri("user.f90") });
  expect(context.map(({ text }) => text)).toEqual([STORE]);
});

test("a program's sources hold its external procedures and block data, each with its build's macros", async () => {
  const { editor } = await start({
    "fpm.toml": 'name = "top"\ndependencies.low.path = "low"\npreprocess.cpp.macros = ["WHO=1"]\n',
    "app/main.f90": "call show()\nend\n",
    "src/values.f90": "block data\ncommon /state/ n\ndata n /42/\nend\n",
    "src/unused.f90": "subroutine unused()\nend\n",
    "low/fpm.toml": 'name = "low"\npreprocess.cpp.macros = ["WHO=2"]\n',
    "low/src/show.f90": "subroutine show()\ncommon /state/ n\nprint *, n, WHO\nend\n",
  });
  const { file, context, uris } = await editor.request("farport/sources", { uri: editor.uri("app/main.f90") });
  expect(uris[file.path]).toBe(editor.uri("app/main.f90"));
  expect(Object.fromEntries([file, ...context].map(({ path, defines }) => [uris[path], defines.WHO]))).toEqual({
    [editor.uri("app/main.f90")]: "1",
    [editor.uri("src/values.f90")]: "1",
    [editor.uri("low/src/show.f90")]: "2",
  });
});
