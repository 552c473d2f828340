import { describe, expect, test } from "vitest";
import {
  activeRules,
  applyFixes,
  checkFile,
  checkScope,
  type Finding,
  scopesOf,
} from "../../server/src/rules/index.js";
import { check } from "../support/check.js";
import { findingsOf, lineOf } from "../support/rules.js";

const shown = (findings: Finding[]) => findings.map((finding) => `${lineOf(finding)} ${finding.rule}`);

describe("levels", () => {
  test("opt-in rules are off until a preset, a level or a selection turns them on", () => {
    expect(activeRules().has("missing-stat")).toBe(false);
    expect(activeRules({ preset: "explicit-memory" }).get("missing-stat")).toBe("warning");
    expect(activeRules({ levels: { "missing-stat": "error" } }).get("missing-stat")).toBe("error");
    expect(activeRules({ preset: "explicit-memory", levels: { "missing-stat": "off" } }).has("missing-stat")).toBe(
      false,
    );
  });

  test("a selection keeps its levels, and never hides that a file cannot be read", () => {
    const active = activeRules({ select: ["loop-order", "assumed-size"], levels: { "loop-order": "error" } });
    expect(Object.fromEntries(active)).toEqual({
      "loop-order": "error",
      "assumed-size": "warning",
      "syntax-error": "error",
      "limit-exceeded": "error",
    });
  });
});

test("a syntax error and a missing module are findings, and cost no others", () => {
  const text = "subroutine s(a)\n  use nowhere\n  real :: a(2, 2)\n  a(1, 1) = = 2\n  a(1) = 0\nend\n";
  expect(shown(findingsOf(text))).toEqual(["2 missing-dependency", "4 syntax-error", "5 rank-mismatch"]);
});

test("the findings of a file are those of its scopes", () => {
  const { program, file } = check(
    "module m\nreal :: a(2, 2)\ncontains\nsubroutine s\na(1) = 0\nend\nsubroutine t\na(2) = 0\nend\nend\n",
  );
  const byScope = scopesOf(file).map((scope) => shown(checkScope(program, file, scope, activeRules())));
  expect(byScope).toEqual([[], ["5 rank-mismatch"], ["8 rank-mismatch"]]);
  expect(shown(checkFile(program, file))).toEqual(byScope.flat());
});

describe("farport: allow", () => {
  const lines = (body: string, path = "test.f90") => findingsOf(body, { path, select: ["missing-stat"] }).map(lineOf);

  test("covers the statement on its line or below it, and a whole construct below it", () => {
    const text = `subroutine s(a, b)
  real, allocatable :: a(:), b(:)
  allocate(a(1))  ! farport: allow(missing-stat)
  allocate(a(1))  ! farport: allow(loop-order)
  ! farport: allow(loop-order, missing-stat) since it is small

  allocate(a(1), &
           b(1))
  allocate(a(1), &
           b(1))  ! farport: allow(missing-stat)
  ! farport: allow(missing-stat)
  do
    allocate(a(1))
  end do
  allocate(a(1))  ! allow(missing-stat)
  print *, '! farport: allow(missing-stat)'; allocate(b(1))
end
`;
    expect(lines(text)).toEqual([4, 15, 16]);
  });

  test("covers a whole procedure or module below it, also in fixed form", () => {
    const procedure = "      SUBROUTINE S(A)\n      REAL, ALLOCATABLE :: A(:)\n      ALLOCATE(A(1))\n      END\n";
    expect(lines(`C farport: allow(missing-stat)\n${procedure}${procedure.replace(" S(", " T(")}`, "test.f")).toEqual([
      8,
    ]);
    expect(lines(`! farport: allow(missing-stat)\nmodule m\ncontains\n${procedure}end\n`)).toEqual([]);
  });
});

test("a fix that breaks the syntax is dropped, and the others are applied", () => {
  const text = "x = 1\ny = 2\nend\n";
  const withFixes = (current: string) => {
    const { file } = check(current);
    const offer = (from: string, to: string): Finding[] => {
      const start = current.indexOf(from);
      const location = { file: file.source.file, start, end: start + 1, inMacro: false };
      const fixes = [{ title: "", safe: true, edits: [{ start, end: start + 1, text: to }] }];
      return start < 0 ? [] : [{ rule: "made-up", severity: "hint", message: from, location, related: [], fixes }];
    };
    return [...findingsOf(current), ...offer("1", "(("), ...offer("2", "3")];
  };
  const { text: result, applied, remaining } = applyFixes("test.f90", text, withFixes);
  expect(result).toBe("x = 1\ny = 3\nend\n");
  expect([applied, remaining].map((findings) => findings.map(({ message }) => message))).toEqual([["2"], ["1"]]);
});
