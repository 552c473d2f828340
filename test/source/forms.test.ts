import { describe, expect, test } from "vitest";
import { textFile } from "../../server/src/source/index.js";
import { readAtFittingLength } from "../../server/src/syntax/index.js";
import { parse, parser, sourceOf, type TestOptions } from "../support/parse.js";
import { show } from "../syntax/show.js";

const FIXED = { path: "test.f" };

function statements(lines: string[], options?: TestOptions) {
  const { units, problems } = parse(lines.join("\n"), options);
  expect(problems.map(({ message }) => message)).toEqual([]);
  return units[0].body.statements.map(show);
}

const card = (code: string, tail: string) => code.padEnd(72) + tail;

describe("free form", () => {
  test.each([
    ["a token", ["tot&", "  &al = 1&", "&2"], ["total = 12"]],
    ["a string", ["s = 'a! &", "  ! between", "", " & b''&", "&'''"], ["s = \"a!  b''\""]],
    ["a string without a second ampersand", ["s = 'a&", "   b'"], ['s = "ab"']],
    ["a statement with comments", ["x = 1 + & ! one", "! two", "  2 ! three"], ["x = (1 + 2)"]],
    ["nothing after a comment's ampersand", ["x = 1 ! and &", "y = 2"], ["x = 1", "y = 2"]],
  ])("continues %s", (_, lines, expected) => expect(statements(lines)).toEqual(expected));

  test("splits at semicolons outside strings", () => {
    expect(statements(["a = ';'; 10 b = 2;; c = 3; ! end"])).toEqual(['a = ";"', "10 b = 2", "c = 3"]);
  });
});

describe("fixed form", () => {
  test.each([
    ["comments", ["C one", "* two", "c", "D     x = 9", "  ! three", "      x = 1 ! four"], ["x = 1"]],
    [
      "any mark in column 6",
      ["      x = 1", "     ! + 2", "C", "     # + 3", "     0y = 4"],
      ["x = ((1 + 2) + 3)", "y = 4"],
    ],
    ["tab form", ["10\tx = 1", "\t1 + 2", "\ty = 3"], ["10 x = (1 + 2)", "y = 3"]],
    [
      "sequence numbers",
      [card("      x = 1 +", "MAIN0010"), card("", "MAIN0020"), card("     & 2", "MAIN0030")],
      ["x = (1 + 2)"],
    ],
    ["blanks inside tokens", [" 1 0  to tal = 1 2 . 5 e 1 * * 2 . e q . 3"], ["10 total = ((12.5e1 ** 2) == 3)"]],
    ["an assignment that looks like a loop", ["      DO 10 I = 1. 3"], ["do10i = 1.3"]],
    ["a string padded to column 72", [`      s = '${"a".repeat(58)}`, "     &b'"], [`s = "${"a".repeat(58)}   b"`]],
    ["Hollerith constants", ["      x = f(5H'!;) , 1 h )"], ['x = f("\'!;) ", " ")']],
    ["a Hollerith constant that ends in the padding", ["      x = 4Hab"], ['x = "ab  "']],
    ["a closing Ctrl-Z", ["      x = 1", "      END", "\x1a"], ["x = 1"]],
    ["an ampersand in column 73", [card("      x = 1 +", "&"), "     & 2"], ["x = (1 + 2)"]],
  ])("reads %s", (_, lines, expected) => expect(statements(lines, FIXED)).toEqual(expected));

  test.each([
    ["DO10I=1,3\n   10 CONTINUE", "do 10 i = 1, 3\n10 continue"],
    ["DO10E1=1,3\n   10 CONTINUE", "do 10 e1 = 1, 3\n10 continue"],
    ["DOUBLE=1,3\n      ENDDO", "do uble = 1, 3\nend do"],
    ["DOWHILE(X)\n      ENDDO", "do while (x)\nend do"],
    ["REAL*8D0,E1", "real*8 d0, e1"],
    ["CHARACTER*4HX", "character*4 hx"],
    ["IF(X)GOTO10", "if (x) go to 10"],
    ["IF(X)THEN=1", "if (x) then = 1"],
    ["ASSIGN10TOK", "assign 10 to k"],
    ["PRINT10,X", "print 10, x"],
    ["STOP1", "stop 1"],
    ["CALLF(A,*10)", "call f(a, *10)"],
    ["DATAX/1/", "data x /1/"],
    ["IMPLICITREAL*8(A-H),INTEGER(I)", "implicit real*8 (a-h), integer (i)"],
    ["ALLOCATE(REAL_LIST::X)", "allocate (real_list :: x)"],
    ["X=1\n      REALFUNCTIONS(N)", "x = 1\nreal functions(n)"],
  ])("needs no blanks in %j", (fixed, free) => {
    expect(statements([`      ${fixed}`], FIXED)).toEqual(statements([free]));
  });

  test("tells a function from a declaration by its place", () => {
    const { units } = parse("      REAL*8FUNCTIONF(X)\n      END\n      MODULEPROCEDURES\n      END", FIXED);
    expect(units.map(({ kind, name }) => `${kind} ${name?.key}`)).toEqual(["function f", "module procedures"]);
  });

  test("keeps the Hollerith text of a format", () => {
    expect(statements(["   10 FORMAT(1X4HIT'S,2H!;)"], FIXED)).toEqual(["format{text: (1X4HIT'S,2H!;), label: 10}"]);
  });

  test("reports code in the columns of the label", () => {
    const { problems } = parse("C comment\n      x = 1\n   y = 2\n      END", FIXED);
    expect(problems.map(({ message }) => message)).toEqual([expect.stringContaining("columns 1 to 5")]);
  });
});

describe("the line length", () => {
  const wide = card("      x = f(a,", "b)");

  test.each([
    ["a cut would break a statement", wide, 132],
    ["a list is whole without what lies past column 72", `${card("      x = f(a,", "b,")}\n     & c)`, 72],
    ["132 is not enough", `${"      x = f(a,".padEnd(140)}b)`, Infinity],
    ["only a comment is long", `${card("      x = 1", "! note)")}\n${card("C", "(")}`, 72],
    ["the statement is whole without its tail", card("      x = 1", "+ 100"), 72],
    ["a sequence number touches the code", card(`      x = ${"1".padStart(62)}`, "00000010"), 72],
    ["a short tag touches the code", card(`      a = ${"b".padStart(62)}`, "2"), 72],
    ["a word follows it", card("      n = 4", "MAIN"), 72],
    ["longer lines would not help", card("      x = f(a,", "b"), 72],
  ])("is chosen where %s, and announced unless it is 72", (_, text, expected) => {
    const { source } = readAtFittingLength(textFile("test.f", text), {}, parser);
    expect(source.lineLength).toBe(expected);
    const announcements = source.problems.filter(({ message }) => message.includes("-ffixed-line-length-"));
    expect(announcements.map(({ kind }) => kind)).toEqual(expected === 72 ? [] : ["warning"]);
  });

  test("is never chosen against a setting", () => {
    expect(readAtFittingLength(textFile("test.f", wide), { lineLength: 72 }, parser).source.lineLength).toBe(72);
    expect(parse(wide, { ...FIXED, lineLength: 72 }).problems).toHaveLength(1);
    expect(statements([card("      x = 1", "+ 100")], { ...FIXED, lineLength: 0 })).toEqual(["x = (1 + 100)"]);
  });
});

describe("the form", () => {
  const free = "program p\n  x = 1 + &\n    2\nend\n";
  const fixed = "C     Sums\n      x = 1 +\n     &  2\n      end\n";

  test.each([
    ["free", free, "p.f"],
    ["free", `${"      x = 0\n".repeat(9)}      x = 1 + &\n        2\n      end`, "p.f"],
    ["fixed", fixed, "p.f90"],
  ])("is said to be %s where the name is plainly wrong", (form, text, path) => {
    const { source, problems } = parse(text, { path });
    expect(source.form).toBe(form);
    expect(problems).toMatchObject([{ kind: "warning", message: expect.stringContaining(`in ${form} form`) }]);
  });

  test("is taken from the text where the name says nothing", () => {
    expect([free, fixed].map((text) => sourceOf(text, { path: "p.inc" }).form)).toEqual(["free", "fixed"]);
  });

  test("is not doubted where both would do", () => {
    expect(statements(["c = 1", "     1 continue"])).toEqual(["c = 1", "continue{label: 1}"]);
  });
});

describe("comments", () => {
  test("belong to their statements", () => {
    const text = "x = 0\n\n!> doc\nx = 1 + & ! first\n  2 !< last\n!$omp parallel &\n!$omp& do\ny = 2\n! closing\nend";
    const { body } = parse(text).units[0];
    expect(body.statements[1]).toMatchObject({
      blankBefore: true,
      leading: [
        { text: " doc", style: "doc" },
        { text: " first", style: "plain" },
      ],
      trailing: { text: " last", style: "postdoc" },
    });
    expect(body.statements[2].leading).toMatchObject([{ text: "$omp parallel do", style: "directive" }]);
    expect(body.closingComments).toMatchObject([{ text: " closing" }]);
  });

  test("go to the next statement in fixed form, unless a continuation follows", () => {
    const text = "      x = 1\nC inside\n     & + 2\nC$OMP DO\nC$OMP+ORDERED\n      y = 2";
    const leading = parse(text, FIXED).units[0].body.statements.map((statement) => statement.leading);
    expect(leading).toMatchObject([[{ text: " inside" }], [{ text: "$OMP DO ORDERED" }]]);
  });
});
