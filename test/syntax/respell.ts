import fc from "fast-check";
import { sourceOf } from "../support/parse.js";

export interface Spelling {
  path: string;
  text: string;
}

type Random = (below: number) => number;

/** The statements of a free-form program, each as its label and its characters, marked where they are in a string. */
function statementsOf(program: string) {
  const source = sourceOf(program);
  return source.statements.map(({ start, end }) => {
    const [, label, code] = /^(\d*)\s*(.*)/.exec(source.text.slice(start, end)) as RegExpExecArray;
    const parts = code.split(/('[^']*'|"[^"]*")/);
    return {
      label,
      characters: parts.flatMap((part, index) => [...part].map((text) => ({ text, quoted: index % 2 === 1 }))),
    };
  });
}

function recase(text: string, random: Random) {
  return random(2) ? text.toUpperCase() : text.toLowerCase();
}

function freeForm(program: string, random: Random) {
  let result = "";
  for (const { label, characters } of statementsOf(program)) {
    if (label) result += `${label} `;
    for (const [index, { text, quoted }] of characters.entries()) {
      const comment = quoted || random(2) ? "" : " ! it's; a &";
      if (index > 0 && random(12) === 0) result += `&${comment}\n${random(3) ? "" : "! between\n\n"} &`;
      result += quoted ? text : recase(text, random);
    }
    result += ["\n", "\n", "; ", " ! done\n"][random(4)];
  }
  return result;
}

function fixedForm(program: string, random: Random) {
  const numbered = random(2) === 0;
  const cards: string[] = [];
  const punch = (card: string) =>
    cards.push(numbered ? card.padEnd(72) + String(10 * cards.length).padStart(8, "0") : card);
  for (const { label, characters } of statementsOf(program)) {
    let card = label.padEnd(6);
    for (const [index, { text, quoted }] of characters.entries()) {
      // A string is padded to column 72, so only there can it be broken.
      const insideString = quoted && characters[index - 1]?.quoted;
      if (card.length === 72 || (!insideString && index > 0 && random(15) === 0)) {
        punch(card);
        if (random(3) === 0) cards.push(["C it's", "*", "", "   ! note"][random(4)]);
        card = `     ${"&1x$*!"[random(6)]}`;
      }
      if (!insideString && card.length < 70 && random(10) === 0) card += " ";
      card += quoted ? text : text === " " && random(2) ? "" : recase(text, random);
    }
    punch(card);
  }
  return cards.join("\n");
}

/** The same program in either form, with other case, continuation points, blanks, comments and line ends. */
export function spellings(program: string): fc.Arbitrary<Spelling> {
  return fc.noShrink(fc.infiniteStream(fc.noBias(fc.nat(9999)))).map((stream) => {
    const random: Random = (below) => stream.next().value % below;
    const [path, text] = random(2) ? ["test.f90", freeForm(program, random)] : ["test.f", fixedForm(program, random)];
    return { path, text: text.replaceAll("\n", ["\n", "\r\n", "\r"][random(3)]) };
  });
}

const SHARDS = [
  "(",
  ")",
  "'",
  "&",
  "\n",
  "\t",
  ";",
  "!",
  ",",
  "=",
  "::",
  "*",
  "/",
  "/*",
  "%",
  "[",
  "5h",
  ".",
  "_",
  "\\",
  "\0",
  "é",
];
const LINES = [
  "#if",
  "#else",
  "#endif",
  "#define x(a) x(a,",
  "#define n n n",
  "end",
  "contains",
  "else",
  "do",
  "type t",
  "interface",
  "     1",
];

/** The text cut short, or with pieces dropped, moved or put in. */
export function mutations(text: string): fc.Arbitrary<string> {
  const place = fc.noBias(fc.nat(text.length));
  const insertion = fc.oneof(
    fc.constantFrom("", ...SHARDS, ...LINES.map((line) => `\n${line}\n`)),
    fc.tuple(place, fc.nat(40)).map(([start, length]) => text.slice(start, start + length)),
  );
  const edits = fc.array(fc.tuple(place, fc.nat(12), insertion), { minLength: 1, maxLength: 12 });
  return fc.oneof(
    place.map((end) => text.slice(0, end)),
    ...[1, 2, 3].map(() =>
      edits.map((all) =>
        all.reduce((result, [at, dropped, added]) => result.slice(0, at) + added + result.slice(at + dropped), text),
      ),
    ),
  );
}
