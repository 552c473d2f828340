import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { LIMITS, decodeFile, encodeText, readSource, textFile } from "../../server/src/source/index.js";
import { parse, parser, type TestOptions } from "../support/parse.js";
import { show } from "../syntax/show.js";

const read = (bytes: Uint8Array) => parser.parse(readSource(decodeFile("test.f90", bytes)));

describe("encodings", () => {
  const program = "program p ! café\n  s = 'a' // &\n    'b'\nend";
  const encodings = [
    "utf-8",
    "utf-8-bom",
    "utf-16le",
    "utf-16be",
    "utf-16le-no-bom",
    "utf-16be-no-bom",
    "windows-1252",
  ] as const;

  test.each(encodings)("%s reads as a clean file does, with any line ends", (encoding) => {
    for (const lineEnd of ["\n", "\r\n", "\r"]) {
      const { source, units, problems, comments } = read(encodeText(program.replaceAll("\n", lineEnd), encoding));
      expect(source.file).toMatchObject({ encoding, lineEnd });
      expect([show(units), problems, comments[0].text]).toEqual([show(parse(program).units), [], " café"]);
      expect(source.file.positionAt(source.locate(units[0].footer).start)).toEqual({ line: 4, column: 1 });
    }
  });

  test("any bytes survive decoding and encoding", () => {
    const marks = fc.constantFrom(
      [],
      [0xff, 0xfe],
      [0xfe, 0xff],
      [0xef, 0xbb, 0xbf],
      [0xef, 0xbb, 0xbf, 0xef, 0xbb, 0xbf],
    );
    const survives = fc.property(marks, fc.uint8Array(), (mark, rest) => {
      const bytes = Uint8Array.from([...mark, ...rest]);
      const { text, encoding } = decodeFile("a.f", bytes);
      expect(encodeText(text, encoding)).toEqual(bytes);
    });
    fc.assert(survives, { seed: 1, numRuns: 500 });
  });

  test.each([
    ["utf-8", "\xe2\x82\xac"],
    ["utf-16le", "\xe2\x82\xac"],
    ["windows-1252", "\x80"],
  ] as const)("a literal in %s holds bytes", (encoding, value) => {
    expect(read(encodeText("s = '€'", encoding)).units[0].body.statements).toMatchObject([{ value: { value } }]);
  });

  test("positions are clamped to their line", () => {
    const file = textFile("a.f", "ab\r\nc");
    const offsets = [
      { line: 1, column: 9 },
      { line: 2, column: 1 },
      { line: 7, column: 1 },
    ].map(file.offsetAt);
    expect(offsets).toEqual([2, 4, 5]);
  });
});

describe("limits", () => {
  const doubling = (count: number, line: (level: number) => string) =>
    Array.from({ length: count }, (_, level) => line(level));
  const chain = (count: number, body: (next: string) => string) =>
    `${doubling(count, (level) => `#define M${level} ${body(`M${level + 1}`)}`).join("\n")}\nx = M0`;
  const twice = doubling(40, (level) => `include '${level + 1}'\n`.repeat(2));

  test.each<[string, () => string, string, TestOptions?]>([
    ["a large file", () => " ".repeat(LIMITS.fileBytes + 1), "larger than the limit"],
    ["a binary file", () => "\x7fELF\x02\x01\x01\0\0\0\0\0\0\0\0\0\x03\0>", "binary"],
    ["a circle of includes", () => "include 'a'", "'a' includes itself", { includes: { a: "include 'a'" } }],
    ["includes that double", () => "include '0'", "more includes", { includes: { ...twice, 40: "" } as never }],
    ["macros that double", () => chain(60, (next) => `${next} ${next}`), "The macro M0 expands past"],
    ["nested macros", () => chain(200, (next) => next), "Macros are nested"],
    ["nested brackets", () => `x = ${"(".repeat(5000)}1${")".repeat(5000)}`, "Brackets are nested"],
    ["a long sum", () => `x = 1${"+1".repeat(5000)}`, "expression is nested"],
    ["a tower of powers", () => `x = 1${"**1".repeat(5000)}`, "expression is nested"],
    ["a run of signs", () => `x = ${"- ".repeat(5000)}1`, "expression is nested"],
    ["a run of components", () => `x = a${"%b(1)".repeat(5000)}`, "limit"],
    ["a long statement", () => `call f(1${",1".repeat(LIMITS.statementTokens)})`, "tokens"],
    ["many lines", () => "!\n".repeat(LIMITS.lines + 1), "more statements and comments"],
    ["many branches", () => `if (a) then\n${"else if (a) then\n".repeat(LIMITS.ifBranches)}`, "more branches"],
    ["nested constructs", () => "do\n".repeat(5000), "Constructs are nested"],
    ["a file that is no Fortran", () => "lorem ipsum\n".repeat(5000), "more syntax errors"],
  ])("%s is refused by name", (_, text, message, options) => {
    const last = parse(text(), options).problems.at(-1);
    expect(last).toMatchObject({ kind: "limit", message: expect.stringContaining(message) });
    expect(last?.location.file.path).toBe("test.f90");
  });

  test("a long list is no deep expression", () => {
    expect(parse(`x = [1${",-1".repeat(5000)}]\ndata y/1${",2".repeat(5000)}/`).problems).toEqual([]);
  });
});
