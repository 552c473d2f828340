import { describe, expect, test } from "vitest";
import { parse, sourceOf, type TestOptions } from "../support/parse.js";
import { MACRO_CASES } from "./macro-cases.js";

function expanded(text: string, options?: TestOptions) {
  const source = sourceOf(text, { path: "test.F90", ...options });
  expect(source.problems.map(({ message }) => message)).toEqual([]);
  return source.statements.map(({ start, end }) => source.text.slice(start, end).replace(/\s+/g, " ")).join("; ");
}

const messages = (text: string, options?: TestOptions) =>
  parse(text, { path: "test.F90", ...options }).problems.map(({ kind, message }) => `${kind}: ${message}`);

test.each(MACRO_CASES)("expands %s", (_, text, expected) => expect(expanded(text)).toBe(expected));

test("takes macros from the options", () => {
  expect(expanded("x = F(N)", { macros: { N: "3", "F(a)": "a+a" } })).toBe("x = 3+3");
});

test("leaves a lower-case file without directives alone", () => {
  expect(expanded("x = N", { path: "test.f90", macros: { N: "3" } })).toBe("x = N");
});

test("cuts fixed form at its last column after expanding, as gfortran does", () => {
  const text = `#define a_long_name 1\n${"      x = a_long_name +".padEnd(81)}23`;
  expect(expanded(text, { path: "test.F" }).replace(/ +/g, " ")).toBe("x = 1 + 2");
});

test.each([
  ["#if 1\nend", "syntax: This #if has no #endif"],
  ["#endif", "syntax: This #endif has no #if"],
  ["#if 1 +\n#endif", "syntax: The condition of this #if is incomplete"],
  ["#frobnicate", "syntax: #frobnicate is not a preprocessor directive"],
  ["#error no MPI", "semantic: #error no MPI"],
  ["#define F(a) a\nx = F(1, 2)", "syntax: The macro F takes 1 arguments, not 2"],
  ["#define F(a) a\nx = F(1", "syntax: The arguments of a macro have no closing parenthesis"],
  [
    "#ifndef ARCH\n you must choose a machine\n#endif",
    "missing: The macro ARCH must be defined for this code to build",
  ],
])("reports %j", (text, message) => expect(messages(text)).toEqual([message]));

describe("includes", () => {
  test("share macros with their host, unless Fortran includes them", () => {
    const includes = { "a.h": "#define N 3\nx = M", "b.inc": "y = M" };
    expect(expanded('#define M 2\n#include <a.h>\ninclude "b.inc" ! note\nz = N', { includes })).toBe(
      "x = 2; y = M; z = 3",
    );
  });

  test("may lose their preamble, up to a directive or a suppression", () => {
    const includes = { "a.h": "! licence\n\n! farport: allow(missing-stat)\n! note\nx = 1" };
    const commentsOf = (skipsIncludedPreambles: boolean) =>
      sourceOf('! own\n#include "a.h"', { includes, skipsIncludedPreambles }).comments.map(({ text }) => text.trim());
    expect(commentsOf(true)).toEqual(["own", "farport: allow(missing-stat)", "note"]);
    expect(commentsOf(false)).toContain("licence");
  });

  test("may stand inside a statement", () => {
    expect(expanded('call f(a, &\n#include "a.h"\n c)', { includes: { "a.h": "b, &" } })).toBe("call f(a, b, c)");
  });

  test("that are missing give one note, and excuse what their macros would explain", () => {
    const text = 'subroutine s\n#include "types.h"\n#include "types.h"\nmy_real x\nend';
    expect(messages(text)).toEqual(["missing: The include file 'types.h' was not found"]);
    const kinds = parse(text).units[0].body.statements.map(({ kind }) => kind);
    expect(kinds).toEqual(["missing-include", "missing-include", "error"]);
  });

  test("that are missing excuse no plain mistake", () => {
    expect(messages('#include "types.h"\nx = 1 +\nend')).toHaveLength(2);
  });

  test.each(["my_real x\ncommon /c/ x", "a, b,", "case (1)\nx = 1\nend select"])("draw no error alone: %j", (text) => {
    expect(messages(text, { path: "part.inc" })).toEqual([]);
  });
});

describe("locations", () => {
  const text =
    '#define my_real real(8)\n#define GET(a) allocate(a); n = 1\nmy_real :: x\n#include "a.h"\n GET(y)\nz = 1 + &\n  two';
  const source = sourceOf(text, { includes: { "a.h": "  inner = 1" } });
  const locate = (part: string) => {
    const start = source.text.indexOf(part);
    const { file, inMacro, ...range } = source.locate({ start, end: start + part.length });
    return [file.path, file.text.slice(range.start, range.end), inMacro];
  };

  test.each([
    ["real(8)", ["test.f90", "my_real", true]],
    ["(8) :: x", ["test.f90", "my_real :: x", true]],
    ["real(8) :: x", ["test.f90", "my_real :: x", false]],
    ["inner", ["a.h", "inner", false]],
    ["allocate(y)", ["test.f90", "GET(y)", true]],
    ["two", ["test.f90", "two", false]],
    ["z = 1 +  two", ["test.f90", "z = 1 + &\n  two", false]],
  ])("of %s", (part, expected) => expect(locate(part)).toEqual(expected));
});
