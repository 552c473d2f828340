import { describe, expect, test } from "vitest";
import { outlineOf } from "../../server/src/syntax/index.js";
import { parse, sourceOf } from "../support/parse.js";
import { show } from "./show.js";

function tree(text: string) {
  const { units, problems } = parse(text);
  expect(problems.map(({ message }) => message)).toEqual([]);
  return units[0].body.statements.map(show).join("; ");
}

test.each([
  ["a - b - c * d / e", "((a - b) - ((c * d) / e))"],
  ["-a ** b ** c * d + e", "((- ((a ** (b ** c)) * d)) + e)"],
  ["a ** -b * c", "((a ** (- b)) * c)"],
  ["a * -b ** c", "(a * (- (b ** c)))"],
  ["a // b + c .le. d", "((a // (b + c)) <= d)"],
  [".not. a == b .and. c .or. d .eqv. e", "((((.not. (a == b)) .and. c) .or. d) .eqv. e)"],
  [".inv. a ** b .DOT. c .or. d", "(((.inv. a) ** b) .dot. (c .or. d))"],
  ["1.eq.2.or.1.e1.gt..5_dp", "((1 == 2) .or. (1.e1 > .5_dp))"],
  ["a%b%c(1)%d(2:)(:3)", "a%b%c(1)%d(2::)(:3:)"],
  ["a(::2, 1::3, :)", "a(::2, 1::3, ::)"],
  ["-a[1] + b(2)[1]%c", "((- coindexed{base: a, args: [1]}) + coindexed{base: b(2), args: [1]}%c)"],
  ["ucs4_'a''b'(1:1) // 4_\"c\"", '("a\'b"_ucs4(1:1:) // "c"_4)'],
  ["f(z'fF', '17'o, .TRUE._1, %val(x))", "f(boz{value: 255}, boz{value: 15}, .true._1, %val(x))"],
  ["(/ a/b, (1, -2) /)", "array{items: [(a / b), complex{re: 1, im: (- 2)}]}"],
  [
    "[(a(i), i = 1, n + 1)]",
    "array{items: [implied-do{items: [a(i)], control: {variable: i, first: 1, last: (n + 1)}}]}",
  ],
])("groups %s", (text, expected) => expect(tree(`x = ${text}`)).toBe(`x = ${expected}`));

describe("what the grammar lacks", () => {
  test.each([
    ["close = 1; if(1) = end; real(do)%type = data", "close = 1; if(1) = end; real(do)%type = data"],
    ["10 format(1) = 2", "10 format(1) = 2"],
    [
      "common /a/ x, /b/ y(2) // z",
      "common{groups: [{name: a, entities: [x]}, {name: b, entities: [{name: y, array: {bounds: [{upper: 2}]}}]}, {entities: [z]}]}",
    ],
    ["namelist /a/ x, /b/ y", "namelist{groups: [{name: a, members: [x]}, {name: b, members: [y]}]}"],
    ["x = [point :: p, q]", "x = array{typeSpec: derived{name: point}, items: [p, q]}"],
    ["x = [character(len=n+1) ::]", "x = array{typeSpec: intrinsic{category: character, length: (n + 1)}}"],
    ["10 format(-1p, e9.2, $)", "format{text: (-1p, e9.2, $), label: 10}"],
    ["entry e(a, *)", "entry{name: e, dummies: [a, star{}]}"],
    [
      "integer a /2*-1/",
      "declaration{typeSpec: intrinsic{category: integer}, entities: [{name: a, data: [{repeat: 2, value: (- 1)}]}]}",
    ],
  ])("%s", (text, expected) => expect(tree(text)).toBe(expected));
});

test.each([
  [
    "allocate(t :: a%b(1)%c(0:n)[*], stat=i)",
    "allocate{typeSpec: derived{name: t}, allocations: [{object: a%b(1)%c, bounds: [{lower: 0, upper: n}]}], stat: i}",
  ],
  ["p(0:) => a(1:2)", "pointer-assignment{pointer: p, bounds: [{lower: 0}], target: a(1:2:)}"],
  ["call a(1)%f(k=x, &10)", "call{callee: a(1)%f, args: [{keyword: k, value: x}, label{label: 10}]}"],
  [
    "read (*, 10, end=20, iostat=i) a",
    "io{operation: read, format: 10, specifiers: {iostat: i}, branches: {end: 20}, items: [a]}",
  ],
  ["rewind (n + 1) * 2", "io{operation: rewind, unit: (parenthesised{operand: (n + 1)} * 2)}"],
  ["go to (1, 2), k", "computed-goto{targets: [1, 2], selector: k}"],
  ["if (x) 1, 2, 3", "arithmetic-if{value: x, targets: [1, 2, 3]}"],
  [
    "use m, only: operator(.EQ.), a => b",
    "use{module: m, only: true, items: [{local: operator(==), remote: operator(==)}, {local: a, remote: b}]}",
  ],
  [
    "implicit real(8) (a-c, z)",
    "implicit{rules: [{typeSpec: intrinsic{category: real, kindValue: 8}, letters: abcz}]}",
  ],
  [
    "character*(*), a*3",
    "declaration{typeSpec: intrinsic{category: character, length: assumed}, entities: [{name: a, length: 3}]}",
  ],
])("reads %s", (text, expected) => expect(tree(text)).toBe(expected));

describe("labels", () => {
  const loop = (variable: string, body: string) =>
    `do{control: {variable: ${variable}, first: 1, last: 2}, body: [${body}]}`;

  test("a shared one ends both loops", () => {
    expect(tree("do 1 i = 1, 2\ndo 1 j = 1, 2\n1 x = 0\ny = 0")).toBe(`${loop("i", loop("j", "1 x = 0"))}; y = 0`);
  });

  test("that of an end statement becomes a continue", () => {
    expect(tree("do 1 i = 1, 2\n1 end do\nif (a) then\n2 end if\n3 end")).toBe(
      `${loop("i", "continue{label: 1}")}; if{clauses: [{condition: a}]}; continue{label: 2}; continue{label: 3}`,
    );
  });
});

describe("a syntax error", () => {
  /** The faulty lines, in a procedure that goes on, before another. */
  test.each([
    ["x = 1 +", "2:7 Expected an expression, but the statement ends"],
    ["x = a b", "2:7 Expected an operator or a comma, not 'b'"],
    ["x = f(1,)", "2:9 Expected an expression, not ')'"],
    ["x = 2(3)", "2:5 An operator is missing after this"],
    ["x = 'open", "2:5 This string has no closing quote"],
    ["x = “a”", "2:5 The character U+201C has no meaning here"],
    ["prnt *, x", "2:1 No statement starts with 'prnt'"],
    ["real, allocatble :: a", "2:7 Expected an attribute, not 'allocatble'"],
    ["allocate(a, status=i)", "2:13 Expected 'source=' or 'mold=' or 'stat=' or 'errmsg=', not 'status'"],
    ["if (a then\nx = 1\nelse\nend if", "2:4 This bracket is never closed"],
    ["if (a) than\nx = 1\nelse\nend if", "2:8 Expected a simple statement, not 'than'"],
    ["do i = 1\nexit\nend do", "2:8 Expected ',', but the statement ends"],
    ["select case (1 +)\ncase (1)\nend select", "2:17 Expected an expression, not ')'"],
    ["type :: 1\nreal x\nend type", "2:9 Expected a name, not '1'"],
    ["do\nif (a) then\nend do", "3:1 This has no 'end if'"],
    ["a: do\nend do b", "3:8 Expected the name 'a'"],
    ["end do", "2:1 This 'end do' has nothing to end"],
    ["else", "2:1 This statement cannot stand here"],
    ["record /point p", "2:15 Expected '/', not 'p'"],
  ])("in %j costs nothing else", (lines, expected) => {
    const { units, problems } = parse(`subroutine s\n${lines}\nlast = 1\nend subroutine\nsubroutine t\nend`);
    const shown = problems.map(({ message, location: { file, start } }) => {
      const { line, column } = file.positionAt(start);
      return `${line}:${column} ${message}`;
    });
    expect(shown).toEqual([expected]);
    expect(units.map(({ name }) => name?.key)).toEqual(["s", "t"]);
    expect(show(units[0].body.statements.at(-1))).toBe("last = 1");
  });

  test("in a procedure's head keeps its body, and its neighbours", () => {
    const { units, problems } = parse(
      "module m\ncontains\nsubroutine s(a,\nx = 1\nend subroutine s\nsubroutine t\nend\nend",
    );
    expect(problems).toHaveLength(1);
    expect(units[0].procedures.map(({ incomplete, body }) => [incomplete, show(body)])).toEqual([
      [true, "[x = 1]"],
      [false, "{}"],
    ]);
  });

  test("that leaves a procedure open ends it at the next", () => {
    const { units, problems } = parse("subroutine s\nsubroutine t\nend");
    expect([units.length, problems[0].message]).toEqual([2, "This has no 'end subroutine'"]);
  });
});

test("the outline names what a file defines and uses", () => {
  const text = `module m
      use a, only: b
      type t
      contains
      end type
      interface
        subroutine declared(); end
      end interface
    contains
      real(8) function inner(x); use, intrinsic :: iso_c_binding; end function
    end
    submodule (m:p) s; end
    pure character(len=2) function f(x) result(y)
      entry g(x)
    end
    use c
    end`;
  expect(outlineOf(sourceOf(text))).toEqual({
    modules: ["m"],
    submodules: ["m:s"],
    procedures: ["f", "g"],
    uses: ["a", "m", "c"],
    hasProgram: true,
  });
});
