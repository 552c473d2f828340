import { readFileSync } from "node:fs";
import { createRequire } from "node:module";
import oniguruma from "vscode-oniguruma";
import textmate from "vscode-textmate";
import { describe, expect, it } from "vitest";

const readGrammarFile = (name) => JSON.parse(readFileSync(new URL(`../../grammars/${name}`, import.meta.url), "utf8"));

await oniguruma.loadWASM(readFileSync(createRequire(import.meta.url).resolve("vscode-oniguruma/release/onig.wasm")));
const registry = new textmate.Registry({
  onigLib: Promise.resolve(oniguruma),
  loadGrammar: async (scope) => readGrammarFile(`fortran-${scope.split(".")[2]}.tmLanguage.json`),
});

/** Each highlighted piece of the text, as "text → innermost scope". */
async function highlight(form, text) {
  const grammar = await registry.loadGrammar(`source.fortran.${form}.farport`);
  let state = textmate.INITIAL;
  return text.split("\n").flatMap((line) => {
    const { tokens, ruleStack } = grammar.tokenizeLine(line, state);
    state = ruleStack;
    return tokens
      .filter(({ scopes }) => scopes.length > 1)
      .map((t) => `${line.slice(t.startIndex, t.endIndex).trim()} → ${t.scopes.at(-1).replace(/\.fortran$/, "")}`);
  });
}

describe("free form", () => {
  it.each([
    ["real(8), allocatable :: a(:)", ["real → storage.type", "allocatable → storage.modifier"]],
    ["PURE FUNCTION Area(r)", ["PURE → storage.modifier", "Area → entity.name.function"]],
    ["module subroutine step", ["step → entity.name.function"]],
    ["use grids, only: cell", ["grids → entity.name.namespace", "only → keyword.other"]],
    ["class(shape), intent(in out) :: s", ["shape → entity.name.type", "in out → storage.modifier"]],
    ["call mp%reset()", ["call → keyword.control", "reset → entity.name.function"]],
    ["if (1.eq.n) x = 1.5d-3_dp", ["1 → constant.numeric", ".eq. → keyword.operator.word"]],
    ["x = 1.5e-3_dp + size(a)", ["1.5e-3_dp → constant.numeric", "size → support.function"]],
    ["10 enddo", ["10 → entity.name.label", "enddo → keyword.control"]],
    ["s = 'it''s ! text' ! note", ["s ! text → string.quoted.single", "! note → comment.line.exclamation"]],
    ["s = 'one &\n ! note\n  &two'\nstop", ["two → string.quoted.single", "stop → keyword.control"]],
    ["s = 'never closed\nstop", ["stop → keyword.control"]],
    ["#define A \\\n  more\nstop", ["more → meta.preprocessor", "stop → keyword.control"]],
    ["!$omp parallel do", ["!$omp → keyword.control.directive"]],
  ])("highlights %j", async (text, expected) => {
    expect(await highlight("free", text)).toEqual(expect.arrayContaining(expected));
  });

  it("leaves a keyword alone where it names a variable", async () => {
    expect(await highlight("free", "close = grid%data")).toEqual(["= → keyword.operator", "% → keyword.operator"]);
    expect(await highlight("free", "integer :: pass, data")).toEqual([
      "integer → storage.type",
      ":: → keyword.operator",
    ]);
    expect(await highlight("free", "x = f(pass, result)")).toEqual(["= → keyword.operator"]);
  });
});

describe("fixed form", () => {
  it.each([
    ["CALL IT A DAY", ["CALL IT A DAY → comment.line"]],
    ["   10 CONTINUE", ["10 → entity.name.label", "CONTINUE → keyword.control"]],
    ["     !  + 1", ["! → keyword.operator.continuation", "1 → constant.numeric"]],
    ["\t1 + X", ["1 → keyword.operator.continuation"]],
    ["      STOP".padEnd(72) + "MAIN0010", ["STOP → keyword.control", "MAIN0010 → comment.line.sequence-number"]],
    ["      S = 'ONE\nC NOTE\n     &TWO'\n      STOP", ["TWO → string.quoted.single", "STOP → keyword.control"]],
    ["      CALL F(4HIT'S, 2)", ["4HIT'S → string.unquoted.hollerith", "2 → constant.numeric"]],
    ["C$OMP PARALLEL", ["C$OMP → keyword.control.directive"]],
    ['#include "sizes.h"', ["#include → keyword.control.directive"]],
  ])("highlights %j", async (text, expected) => {
    expect(await highlight("fixed", text)).toEqual(expect.arrayContaining(expected));
  });
});

describe("indentation", () => {
  const rules = readGrammarFile("fortran-free.language-configuration.json").indentationRules;
  const matches = ({ pattern, flags }, line) => new RegExp(pattern, flags).test(line);

  it.each([
    ["outer: do i = 1, n", true, false],
    ["real function f(x)", true, false],
    ["type, public :: point", true, false],
    ["else if (a) then", true, true],
    ["end subroutine step", false, true],
    ["if (a) b = 1", false, false],
    ["type(point) :: p", false, false],
    ["module procedure add", false, false],
    ["done = .true.", false, false],
    ["! this function adds", false, false],
  ])("treats %j rightly", (line, opens, closes) => {
    expect(matches(rules.increaseIndentPattern, line)).toBe(opens);
    expect(matches(rules.decreaseIndentPattern, line)).toBe(closes);
  });
});
