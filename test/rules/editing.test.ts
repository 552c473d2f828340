import { describe, expect, test } from "vitest";
import { findingsOf, fixed, fixturesIn } from "../support/rules.js";
import { run } from "../support/run.js";

const grow = (body: string, declarations = "real, allocatable :: a(:), t(:)") =>
  `subroutine s(n)\n  ${declarations}\n  a = [1.0]\n${body}\n  print *, a(1)\nend\n`;
const RESIZE = "  allocate(t(n))\n  t(1:1) = a\n  call move_alloc(t, a)";
const options = { select: ["manual-resize"] };

describe("the text around a fix", () => {
  test.each(["\r\n", "\r"])("keeps line ends of %j, and the lack of a last one", (end) => {
    const spelled = (text: string) => text.trimEnd().replaceAll("\n", end);
    expect(fixed(spelled(grow(RESIZE)), options)).toBe(spelled(fixed(grow(RESIZE), options)));
  });

  test("gives its case and its tabs to new code", () => {
    const text = "SUBROUTINE S(A)\n\tREAL, ALLOCATABLE :: A(:)\n\tIF (.NOT. ALLOCATED(A)) ALLOCATE(A(1))\nEND\n";
    expect(
      fixed(text, { select: ["missing-stat"] })
        .split("\n")
        .slice(2, 7),
    ).toEqual([
      "\tINTEGER :: ALLOC_STAT",
      "\tIF (.NOT. ALLOCATED(A)) THEN",
      "\t\tALLOCATE(A(1), STAT=ALLOC_STAT)",
      "\t\tIF (ALLOC_STAT /= 0) ERROR STOP 'cannot allocate A'",
      "\tEND IF",
    ]);
  });

  test("keeps every comment", () => {
    const result = fixed(
      grow("  ! one\n  allocate(t( & ! two\n    ! three\n    n)) ! four\n  t(1:1) = a ! five\n  call move_alloc(t, a)"),
      options,
    );
    expect(result).toContain("call reallocate(a, n)");
    expect(result.match(/! \w+/g)).toEqual(["! one", "! two", "! three", "! four", "! five"]);
  });

  test("never loses a name to a new variable", () => {
    const text =
      "program p\n  real, allocatable :: a(:)\n  alloc_stat = 2.5\n  allocate(a(1))\n  print *, alloc_stat\nend\n";
    expect(run(fixed(text, { select: ["missing-stat"] }))).toEqual(run(text));
  });

  test.each(fixturesIn("resize"))("in $name, as fixed form with CRLF, stays within 72 columns", ({ text }) => {
    const longNames = text.replace(/ *!.*/g, "").replace(/\b(squares|divisors|values|marks)\b/g, "$1_so_far");
    const legacy = longNames
      .replace(/^(?=.)/gm, "      ")
      .replace(/^(.{72})(.+)$/gm, "$1\n     1$2")
      .replaceAll("\n", "\r\n");
    const result = fixed(legacy, { path: "test.f" });
    expect(result).toContain("call reallocate(");
    expect(result.split("\r\n").filter((line) => line.length > 72 || line.includes("\n"))).toEqual([]);
    expect(run({ "test.f": result }).stdout).toBe(run(text).stdout);
  });
});

describe("preprocessed code", () => {
  const preprocessed = { ...options, path: "test.F90" };
  const fixesOf = (text: string, includes = {}) =>
    findingsOf(text, { ...preprocessed, includes }).map(({ fixes }) => fixes.length);

  test("keeps the macros in what a fix copies", () => {
    const text = `#define my_real real\n#define ROOM 8\n${grow(RESIZE.replace("t(n)", "t(ROOM)"), "my_real, allocatable :: a(:), t(:)")}`;
    expect(fixed(text, preprocessed)).toContain(
      "my_real, allocatable :: a(:)\n  a = [1.0]\n  call reallocate(a, ROOM)\n",
    );
  });

  test("gets no fix inside a macro's expansion, in an included file, or across a conditional", () => {
    expect(
      fixesOf(`#define MAKE(X, N) allocate(X(N))\n${grow(RESIZE.replace("allocate(t(n))", "MAKE(t, n)"))}`),
    ).toEqual([0]);
    expect(fixesOf(grow('#include "grow.inc"'), { "grow.inc": `${RESIZE}\n` })).toEqual([0]);
    expect(fixesOf(grow(RESIZE.replace("  call", "#ifdef DEBUG\n  print *, t\n#endif\n  call")))).toEqual([0]);
  });

  test("keeps a temporary that code under another setting names, and declares under no conditional", () => {
    const text = `subroutine s(n)\n#ifndef SERIAL\n  use iso_fortran_env\n#endif\n${grow(`${RESIZE}\n#ifdef DEBUG\n  t = a\n#endif`).replace(/.*\n/, "")}`;
    const result = fixed(text, preprocessed);
    expect(result).toContain("subroutine s(n)\n  use ResizableArray\n#ifndef SERIAL\n");
    expect(result).toContain(":: a(:), t(:)");
  });
});

describe("a project of several files", () => {
  const library = `module lists
contains
  subroutine lengthen(a)
    real, allocatable, intent(inout) :: a(:)
    real, allocatable :: t(:)
    allocate(t(size(a) + 1))
    t(:size(a)) = a
    call move_alloc(t, a)
  end subroutine
end module
`;
  const caller = (bounds: string) => ({
    "main.f90": `use lists\nreal, allocatable :: x(:)\nallocate(x(${bounds}))\ncall lengthen(x)\nend\n`,
  });

  test("has a resize replaced only if every caller's array starts at 1", () => {
    expect(fixed(library, { ...options, others: caller("3") })).toContain("call reallocate(a, size(a) + 1)");
    expect(fixed(library, { ...options, others: caller("0:3") })).toBe(library);
  });

  test("keeps its own procedure named reallocate", () => {
    const text = library.replace("end module", "  subroutine reallocate()\n  end subroutine\nend module");
    expect(fixed(text, options)).toBe(text);
  });
});

test("a resize whose only copy is the source of its allocation is a fault of shape, and is left alone", () => {
  const text = `subroutine grow(values)
      integer, allocatable :: values(:), larger(:)
      allocate(larger(size(values) + 2), source=values)
      do i = size(values) + 1, size(larger)
        larger(i) = i
      end do
      call move_alloc(larger, values)
    end`;
  expect(findingsOf(text, { select: ["shape-mismatch", "manual-resize"] }).map(({ rule }) => rule)).toContain(
    "shape-mismatch",
  );
});
