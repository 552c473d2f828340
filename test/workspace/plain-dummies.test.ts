import { expect, test } from "vitest";
import { proceduresWithPlainDummies } from "../../server/src/workspace/plain-dummies.js";

const isPlainIn = (text: string, isFixed: boolean) => proceduresWithPlainDummies(text, isFixed).includes("s");

test.each([
  ["real :: a(n), b(*)\nreal, allocatable :: t(:)\nb(1) = sum(a(:))\ncall f(a(:))", true],
  ["real a(:)", false],
  ["real :: n, &\n ! a comment\n & a(0:, 0: )", false],
  ["real, dimension(..) :: a", false],
  ["integer n; real, pointer :: b", false],
  ["allocatable a", false],
  ["class(*) b", false],
  ["include 'dummies.inc'", false],
])("free form: %j", (declarations, isPlain) => {
  expect(isPlainIn(`subroutine s(n, a, & ! (sizes)\n b)\n${declarations}\nend\n`, false)).toBe(isPlain);
});

test.each([
  ["      REAL A(N),\r\nC  B(:)\r\n     .  B(N)", true],
  ["      REAL, POINTER ::\r\nC\r\n\r\n     1  B", false],
])("fixed form: %j", (declarations, isPlain) => {
  expect(isPlainIn(`      SUBROUTINE S(N, A,\r\n     &  B)\r\n${declarations}\r\n      END`, true)).toBe(isPlain);
});

test("each procedure of a file is judged by its own declarations", () => {
  const text = `subroutine fixed(a)\nreal a(3)\nend
    subroutine shaped(f, a)\ninterface\nsubroutine f\nend subroutine\nend interface\nreal a(:)\nend subroutine shaped
    subroutine first(n)\nreal, pointer :: p\nentry second(p)\nend
    subroutine bare\nreal, allocatable :: a(:)\nend`;
  expect(proceduresWithPlainDummies(text, false)).toEqual(["fixed", "f", "first", "bare"]);
});
