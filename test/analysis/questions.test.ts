import { expect, test } from "vitest";
import { mentionsOf } from "../../server/src/analysis/accesses.js";
import { mayAlias } from "../../server/src/analysis/aliasing.js";
import { dependenceOf } from "../../server/src/analysis/dependence/assignments.js";
import { pathOf } from "../../server/src/analysis/designators.js";
import { Linear } from "../../server/src/analysis/linear.js";
import { outlineOf } from "../../server/src/analysis/outline.js";
import { Program } from "../../server/src/semantics/index.js";
import { parse } from "../support/parse.js";

function statementOf(declarations: string, statement: string) {
  const parsed = parse(`subroutine s(a, b, n)\n${declarations}\n${statement}\nend\n`);
  const file = Program.of([parsed]).check(parsed);
  expect(file.problems).toEqual([]);
  return { text: parsed.source.text, statement: file.units[0].body.statements[0] };
}

test("linear expressions cancel, scale and compare whatever the order of their terms", () => {
  const [i, n] = [Linear.of("i"), Linear.of("n")];
  const value = i.times(2).plus(n).plus(3);
  expect([value.constant, value.factorOf("i"), value.factorOf("j"), value.known]).toEqual([3, 2, 0, undefined]);
  expect(value.minus(n).plus(i, -2).known).toBe(3);
  expect(value.times(0).known).toBe(0);
  expect(String(n.plus(i))).toBe(String(i.plus(n)));
});

const PAIR = "type t\nreal :: x, y\nend type\n";

test.each([
  ["real :: a, b", "a = b", false],
  ["real, pointer :: a\nreal, target :: b", "a = b", true],
  ["real, pointer :: a\nreal :: b", "a = b", false],
  ["real, pointer :: a\ninteger, target :: b", "a = b", false],
  ["real, pointer :: a\ncomplex, target :: b", "a = b%re", true],
  ["real, target :: a, b", "a = b", true],
  ["real, target :: x, y", "x = y", false],
  ["equivalence (x, y)", "x = y", true],
  [`${PAIR}type(t), pointer :: a, b`, "a%x = b%x", true],
  [`${PAIR}type(t), pointer :: a, b`, "a%x = b%y", false],
])("with %j, the sides of `%s` may be one storage: %s", (declarations, text, expected) => {
  const { target, value } = statementOf(declarations, text).statement;
  expect(mayAlias(pathOf(target), pathOf(value.operand ?? value))).toBe(expected);
});

test.each([
  ["a(1:n) = b(1:n)", "none"],
  ["a(1:n:2) = a(2:n+1:2)", "none"],
  ["a(1:n) = 2 * a(:n)", "same"],
  ["a(n:2*n) = a(n+1:2*n+1)", "forward"],
  ["a(2:n) = a(1:n-1)", "backward"],
  ["a(2:n) = a(1:n-1) + a(3:n+1)", "tangled"],
  ["a(next():9) = a(next():9)", "tangled"],
])("`%s` has the dependence %s", (text, expected) => {
  const { target, value } = statementOf("real :: a(99), b(99)", text).statement;
  const facts = { shareBytes: () => false, startsAtOne: () => true, isCaptured: () => false, isTemporary: () => false };
  expect(dependenceOf(facts, target, value)).toBe(expected);
});

test.each([
  ["read (*, *, iostat=n) a, b", ["a", "b", "n"]],
  ["wait (1, id=n)", []],
  ["inquire (1, id=n, number=k)", ["k"]],
  ["call random_number(a)", ["a"]],
  ["p => null()", ["p"]],
])("`%s` writes %j", (line, expected) => {
  const { text, statement } = statementOf("procedure(), pointer :: p", line);
  expect(mentionsOf(statement).writes.map(({ start, end }) => text.slice(start, end))).toEqual(expected);
});

test("a procedure that is released and checked again is analysed again", () => {
  const parsed = parse("module m\ncontains\nsubroutine s(a)\na = 1\nend subroutine\nend module\n");
  const program = Program.of([parsed]);
  const [scope] = program.check(parsed).units[0].procedures;
  const before = outlineOf(scope);
  expect(outlineOf(scope)).toBe(before);
  program.release();
  expect(scope.body.statements[0]).not.toBe(before.statements[0]);
  expect(outlineOf(scope).statements[0]).toBe(scope.body.statements[0]);
});
