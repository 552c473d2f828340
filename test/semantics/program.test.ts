import { expect, test } from "vitest";
import { definedNames, Program } from "../../server/src/semantics/index.js";
import type { CallStatement, CheckedFile } from "../../server/src/semantics/model/index.js";
import { check } from "../support/check.js";
import { parse } from "../support/parse.js";

const firstCall = ({ units }: CheckedFile) => units[units.length - 1].body.statements[0] as CallStatement;

/** A program whose resolver parses anew each time, and records what it was asked to load. */
function project(texts: Record<string, string>) {
  const loaded: string[] = [];
  const parsed = (path: string) => parse(texts[path], { path });
  const program = new Program({
    find(kind, key) {
      const defines = (path: string) =>
        definedNames(parsed(path)).some((name) => name.kind === kind && name.key === key);
      const path = Object.keys(texts).find(defines);
      if (path) loaded.push(path);
      return path ? parsed(path) : undefined;
    },
  });
  return { program, loaded, open: (path: string) => program.check(parsed(path)) };
}

const TEXTS = {
  "m.f90": "module m\ncontains\nsubroutine s(x)\nx = 1\nend\nend",
  "e.f90": "subroutine e(f)\ncall f\nentry other\nend",
  "p.f90": "use m\ncall s(x)\nend",
  "q.f90": "call e(e)\nend",
};

test("only what is needed is loaded", () => {
  const { program, loaded, open } = project(TEXTS);
  const { procedure } = firstCall(open("q.f90"));
  expect(loaded).toEqual([]);
  expect(program.definitionOf(procedure)?.dummies).toMatchObject([{ kind: "procedure", origin: "dummy" }]);
  expect(loaded).toEqual(["e.f90"]);
});

test("a changed module takes its users with it, and nothing else", () => {
  const texts = { ...TEXTS };
  const { program, open } = project(texts);
  expect([...open("p.f90").problems, ...open("q.f90").problems]).toEqual([]);
  texts["m.f90"] = texts["m.f90"].replace("(x)", "(x, y)");
  expect(program.forget("m.f90")).toEqual(["m.f90", "p.f90"]);
  expect(open("p.f90").problems).toMatchObject([{ message: "'s' needs an argument for 'y'" }]);
});

test("a file that missed a module is forgotten when another appears", () => {
  const { program, open } = project({ "p.f90": TEXTS["p.f90"] });
  expect(open("p.f90").problems).toMatchObject([{ kind: "missing" }]);
  expect(program.forget("m.f90")).toEqual(["p.f90"]);
});

test("a released module serves calls with no parse, and its bodies come back on demand", () => {
  const { program, loaded, open } = project(TEXTS);
  expect(open("m.f90").problems).toEqual([]);
  const { procedure } = firstCall(open("p.f90"));
  program.release();
  loaded.length = 0;
  expect(open("p.f90").problems).toEqual([]);
  expect(loaded).toEqual([]);
  const { inner, dummies } = program.definitionOf(procedure)!;
  expect(inner!.body.statements[0]).toHaveProperty("target.symbol.key", "x");
  expect(inner!.lookup("x")).toBe(dummies[0]);
  expect(loaded).toEqual(["m.f90"]);
});

test("a binding label, not the name, finds a bind(c) procedure", () => {
  const caller = (label: string) =>
    `interface\nsubroutine a() bind(c, name='${label}')\nend\nend interface\ncall a\nend`;
  const found = (label: string) => {
    const { program, file } = check({
      "c.f90": "subroutine a\nend\nsubroutine b() bind(c, name='B')\nend",
      "p.f90": caller(label),
    });
    return program.definitionOf(firstCall(file).procedure)?.name;
  };
  expect([found("B"), found("a")]).toEqual(["b", undefined]);
});

test("the user's ResizableArray replaces the built-in one, and a generic of the user's adds to it", () => {
  const own = "subroutine own(a)\ncharacter a\nend";
  const start = "use ResizableArray\nreal, allocatable :: a(:)";
  const kinds = (text: string) =>
    check(text)
      .file.units.at(-1)!
      .body.statements.map(({ kind }) => kind);
  const generic = "interface reallocate\nprocedure own\nend interface";
  expect(kinds(`${start}\n${generic}\ncall reallocate(a, 2)\ncall reallocate('a')\ncontains\n${own}\nend`)).toEqual([
    "intrinsic-call",
    "call",
  ]);
  expect(
    kinds(`module ResizableArray\n${generic}\ncontains\n${own}\nend\n${start}\ncall reallocate(a, 2)\nend`),
  ).toEqual(["unknown"]);
});
