// Runs the grammar's own lexer, outside any parser, to learn what it makes of a word.
import { tableFunction } from "./wasm.mjs";

/** Offsets in tree-sitter's `TSLexer`. */
export const LEXER = { lookahead: 0, symbol: 4, advance: 8, markEnd: 12, eof: 24 };
/** Offsets in tree-sitter's `TSLanguage`, and the size of a `TSLexerMode`, for this version of its interface. */
const LANGUAGE = { version: 15, stateCount: 20, lexModes: 88, lex: 92, modeSize: 6 };
const PAGES = 256;
const STACK_TOP = (PAGES - 1) * 65536;
const LEXER_ADDRESS = STACK_TOP + 16;

export function probeLexer(grammar) {
  const module = new WebAssembly.Module(grammar);
  const memory = new WebAssembly.Memory({ initial: PAGES });
  const table = new WebAssembly.Table({ initial: 16, element: "anyfunc" });
  const env = {
    ...Object.fromEntries(WebAssembly.Module.imports(module).map(({ name }) => [name, () => 0])),
    ...{ memory, __indirect_function_table: table, __memory_base: 1024, __table_base: 1 },
    __stack_pointer: new WebAssembly.Global({ value: "i32", mutable: true }, STACK_TOP),
  };
  const { exports } = new WebAssembly.Instance(module, { env });
  exports.__wasm_apply_data_relocs();
  const view = new DataView(memory.buffer);
  const language = exports.tree_sitter_fortran();
  const field = (offset) => view.getUint32(language + offset, true);
  if (field(0) !== LANGUAGE.version) throw new Error(`The grammar has version ${field(0)}, not ${LANGUAGE.version}`);

  let text, position, end;
  const moveTo = (next) =>
    view.setInt32(LEXER_ADDRESS + LEXER.lookahead, text.charCodeAt((position = next)) || 0, true);
  const install = (offset, callback) => view.setUint32(LEXER_ADDRESS + offset, table.grow(1, callback), true);
  install(
    LEXER.advance,
    tableFunction(2, false, () => moveTo(Math.min(position + 1, text.length))),
  );
  install(
    LEXER.markEnd,
    tableFunction(1, false, () => (end = position)),
  );
  install(
    LEXER.eof,
    tableFunction(1, true, () => position >= text.length),
  );

  const modeOf = (state) => view.getUint16(field(LANGUAGE.lexModes) + state * LANGUAGE.modeSize, true);
  const modes = new Set(Array.from({ length: field(LANGUAGE.stateCount) }, (_, state) => modeOf(state)));
  // This one marks a state in which nothing is read.
  modes.delete(0xffff);
  return {
    /** The states in which the parser may start the lexer. */
    startStates: [...modes],
    /** Undefined unless the whole word is one token. The empty word is the end of the text. */
    symbolOf(state, word) {
      text = word ? ` ${word} _` : "";
      end = 0;
      moveTo(0);
      const found = table.get(field(LANGUAGE.lex))(LEXER_ADDRESS, state);
      return found && end === (word ? word.length + 1 : 0)
        ? view.getUint16(LEXER_ADDRESS + LEXER.symbol, true)
        : undefined;
    },
  };
}
