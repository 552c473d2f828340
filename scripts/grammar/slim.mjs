// `node slim.mjs IN OUT` copies the grammar with a smaller lexer. Its own is one function of 450 KB, which V8 takes 80 ms
// to compile at each start and 20 s to optimise. The parser is only ever shown these words, with blanks between
// (server/src/syntax/grammar.ts), so a table of what that function makes of them does the same work.
import { readFileSync, renameSync, writeFileSync } from "node:fs";
import { LEXER, probeLexer } from "./probe.mjs";
import { Reader, SECTION, join, readSections, sized, unsigned, writeModule } from "./wasm.mjs";

const SIGNS = "_ ( ) [ ] , : :: = => % + * ** // == .and. .not.";
const KEYWORDS =
  "allocate associate call case deallocate default do end forall if nullify parameter print real select then where while write";
const WORDS = ["", ...SIGNS.split(" "), ...KEYWORDS.split(" ")];
const MULTIPLIER = 31;

const hashOf = (word) => [...word].reduce((hash, character) => (hash * MULTIPLIER + character.charCodeAt(0)) >>> 0, 0);

/** A row for each state, with each word's symbol plus one at its hash. */
function symbolTable(grammar) {
  let width = WORDS.length;
  while (new Set(WORDS.map((word) => hashOf(word) % width)).size < WORDS.length) width++;
  const { startStates, symbolOf } = probeLexer(grammar);
  const bytes = Buffer.alloc(2 * width * (Math.max(...startStates) + 1));
  for (const state of startStates) {
    for (const word of WORDS)
      bytes.writeUInt16LE((symbolOf(state, word) ?? -1) + 1, 2 * (state * width + (hashOf(word) % width)));
  }
  return { width, bytes };
}

/** The body of `bool lex(TSLexer *lexer, TSStateId state)`, with the table at `address` in the module's data. */
function lexerBody(address, width) {
  const [lexer, state, value] = [0, 1, 2].map((local) => [0x20, local]);
  const keep = [0x22, 2];
  const [loop, when, repeat, end, leave, drop] = [[0x03, 0x40], [0x04, 0x40], [0x0c, 1], [0x0b], [0x0f], [0x1a]];
  const [isZero, below, above, add, subtract, multiply, remainder] = [0x45, 0x49, 0x4b, 0x6a, 0x6b, 0x6c, 0x70].map(
    (code) => [code],
  );
  const constant = (number) => [0x41, (number & 0x7f) | 0x80, number >> 7];
  const load = (offset) => [...lexer, 0x28, 2, offset];
  const memoryBase = [0x23, 1];
  // The module's first two types are those of `mark_end` and `advance`.
  const markEnd = [...lexer, ...load(LEXER.markEnd), 0x11, 0, 0];
  const advance = (skip) => [...lexer, ...constant(skip), ...load(LEXER.advance), 0x11, 1, 0];
  const lookahead = load(LEXER.lookahead);
  return join(
    [1, 1, 0x7f],
    // Skip blanks and line ends.
    ...[loop, lookahead, constant(1), subtract, constant(32), below, when, advance(1), repeat, end, end],
    // Hash the word.
    ...[loop, lookahead, constant(32), above, when],
    ...[value, constant(MULTIPLIER), multiply, lookahead, add, keep, drop, advance(0), repeat, end, end],
    // Look it up.
    ...[state, constant(width), multiply, value, constant(width), remainder, add, constant(2), multiply],
    ...[memoryBase, add, [0x2f, 0, ...unsigned(address)], keep, isZero, when, constant(0), leave, end],
    ...[lexer, value, constant(1), subtract, [0x3b, 1, LEXER.symbol], markEnd, constant(1), end],
  );
}

function slim(grammar) {
  const sections = readSections(grammar);
  const [linking, code, data] = [SECTION.custom, SECTION.code, SECTION.data].map((wanted) =>
    sections.find(({ id }) => id === wanted),
  );
  const table = symbolTable(grammar);

  // There is one segment, placed by `global.get __memory_base`. The linking section gives its size first.
  const segment = new Reader(data.bytes);
  const [placement, contents] = [segment.take(5), segment.sized()];
  data.bytes = join(placement, sized(contents, table.bytes));
  const link = new Reader(linking.bytes);
  const [name, subsection, needs] = [link.sized(), link.take(1), new Reader(link.sized())];
  if (needs.unsigned() !== contents.length || !segment.done) throw new Error("The grammar's memory is not one segment");
  linking.bytes = join(
    sized(name),
    subsection,
    sized(unsigned(contents.length + table.bytes.length), needs.take()),
    link.take(),
  );

  const functions = new Reader(code.bytes);
  const bodies = Array.from({ length: functions.unsigned() }, () => functions.sized());
  const longest = Math.max(...bodies.map(({ length }) => length));
  const replaced = bodies.map((body) => (body.length === longest ? lexerBody(contents.length, table.width) : body));
  code.bytes = join(unsigned(bodies.length), ...replaced.map((body) => sized(body)));
  return writeModule(sections);
}

const [input, output] = process.argv.slice(2);
writeFileSync(`${output}.${process.pid}`, slim(readFileSync(input)));
renameSync(`${output}.${process.pid}`, output);
