import { describe, expect, test } from "vitest";
import { expressionsOf, someExpression } from "../../server/src/semantics/walk.js";
import { check } from "../support/check.js";

const problemsIn = (text: string) =>
  check(text).file.problems.map(({ kind, message, location: { file, start } }) => ({
    kind,
    message,
    line: file.positionAt(start).line,
  }));

const SUBROUTINE = "contains\nsubroutine s(x)\nreal :: x(:)\nend";

test.each([
  ["implicit none\nx = 1\nx = 2", 2, "'x' is not declared"],
  ["implicit none\nprint *, f(1)", 2, "'f' is not declared"],
  ["integer i\nreal i", 2, "already has a type"],
  ["real(3) x", 1, "no real kind 3"],
  ["type(t) x", 1, "The type 't' is not defined"],
  ["real a(2), b(2, 2)\na = b", 2, "rank 2 cannot be assigned"],
  ["real a(2)\na(1, 1) = 0", 2, "has rank 1, but 2 subscripts"],
  ["x = 'a'", 1, "Cannot convert character to real"],
  ["x = 1 + .true.", 1, "not defined for integer and logical"],
  ["print *, [1, 2.5]", 1, "in an array of integer"],
  ["if (1) stop", 1, "A logical scalar is needed"],
  ["parameter (n = 1)\nn = 2", 2, "is a constant"],
  ["x = sqrt(4)", 1, "'sqrt' does not take a scalar of integer"],
  [`call s([1])\n${SUBROUTINE}`, 1, "needs real for 'x', not integer"],
  [`call s(1.)\n${SUBROUTINE}`, 1, "needs rank 1 for 'x', not 0"],
  [`call s()\n${SUBROUTINE}`, 1, "needs an argument for 'x'"],
  [
    `interface g\nprocedure s\nend interface\ncall g(1)\n${SUBROUTINE}`,
    4,
    "No specific subroutine of 'g' takes (integer)",
  ],
  ["type t\ninteger i\nend type\ntype(t) x\nx = t()", 5, "needs a value for 'i'"],
  ["type t\ninteger i\nend type\ntype(t) x\nx%j = 1", 5, "has no component 'j'"],
  ["type, extends(t) :: t\nend type", 1, "extends itself"],
  ["procedure(p), pointer :: p", 1, "depends on itself"],
  ["goto 10", 1, "No statement has the label 10"],
  ["exit", 1, "not inside a loop"],
  ["module m\nend\nuse m, only: x", 3, "has no public 'x'"],
  ["module m\nuse m", 2, "depends on itself"],
])("%j is faulty", (text, line, message) => {
  expect(problemsIn(`${text}\nend`)).toEqual([{ kind: "semantic", line, message: expect.stringContaining(message) }]);
});

test("Cray pointers to procedures are refused by name, and wide kinds give a warning", () => {
  expect(problemsIn("real(16) q\nexternal x; pointer (p, x)\nend")).toMatchObject([
    { kind: "warning", line: 1 },
    { kind: "unsupported", line: 2, message: "Cray pointers to procedures are not supported" },
  ]);
});

describe("what is missing", () => {
  const body =
    "implicit none\ntype(comm) c\nreal(wp) a(n)\na = f(c%rank, a(1:n)) + size(g(1))\ncall send(a, tag=1)\nend";

  test.each(["use mpi", "use mpi, only: comm, wp, n, f, g, send", "include 'mpif.h'"])("%s is one problem", (start) => {
    expect(problemsIn(`program p\n${start}\n${body}`)).toMatchObject([{ kind: "missing", line: 2 }]);
  });

  test("makes what depends on it unknown, also through another module", () => {
    const { file } = check({ "m.f90": "module m\nuse mpi\nend", "p.f90": `use m\n${body}` });
    const [assignment, call] = file.units[0].body.statements;
    expect(file.problems).toEqual([]);
    expect(someExpression(expressionsOf(assignment)[1], ({ kind }) => kind === "unknown")).toBe(true);
    expect(call.kind).toBe("unknown");
  });

  test("hides no fault where the names are listed", () => {
    expect(problemsIn("use mpi, only: send\nimplicit none\ncall send(x)\nend")).toMatchObject([
      { kind: "missing" },
      { kind: "semantic", line: 3 },
    ]);
  });
});
