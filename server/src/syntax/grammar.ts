// The only file that touches tree-sitter, whose grammar is grammars/tree-sitter/grammar.js. The parser is given the shape
// of some tokens, such as `_ ( _ ) + _`, and not their text. A large project has few shapes, and each is parsed once.
import { Language, Parser, type Tree } from "web-tree-sitter";
import { fromCodes } from "../source/encoding.js";
import * as T from "./tokens.js";

/** The bytes of dist/web-tree-sitter.wasm and dist/tree-sitter-fortran.wasm. */
export interface ParserBinaries {
  runtime: Uint8Array;
  grammar: Uint8Array;
}

/** The names of the grammar's visible rules. */
export type ShapeKind =
  | "allocate_statement"
  | "allocation"
  | "bounds"
  | "cobounds"
  | "bound"
  | "star"
  | "deallocate_statement"
  | "move_alloc_statement"
  | "option"
  | "type_spec"
  | "implied_do"
  | "loop_control"
  | "operation"
  | "apply"
  | "coindexed"
  | "member"
  | "parenthesised"
  | "complex"
  | "array"
  | "keyword_argument"
  | "range"
  | "atom";

/** A node of a parse. It covers the tokens from `from` up to `to`, counted from the first token that was parsed. */
export interface ShapeNode {
  kind: ShapeKind;
  from: number;
  to: number;
  children: ShapeNode[];
}

/** The words before the tokens, which select a statement of the grammar. An expression has none. */
const KEYWORDS = ["", "allocate", "deallocate", "call move_alloc"] as const;
export type Keyword = (typeof KEYWORDS)[number];

/** The remembered shapes are forgotten once they hold this many tokens. */
const REMEMBERED_TOKENS = 400_000;

export class Grammar {
  private readonly shapes = new Map<string, ShapeNode | null>();
  private remembered = 0;
  private codes = new Uint8Array(256);
  /** The name of each visible rule, by its number. Punctuation has none. */
  private readonly kinds: (ShapeKind | undefined)[];

  private constructor(
    private readonly parser: Parser,
    language: Language,
  ) {
    this.kinds = language.types.map((type, id) => (language.nodeTypeIsNamed(id) ? (type as ShapeKind) : undefined));
  }

  static async load({ runtime, grammar }: ParserBinaries): Promise<Grammar> {
    await Parser.init({ wasmBinary: runtime, locateFile: (name: string) => name });
    const language = await Language.load(grammar);
    return new Grammar(new Parser().setLanguage(language), language);
  }

  /** Parses the tokens from `from` up to `to`, after the keyword. The result is null if the grammar rejects them. */
  shapeOf(keyword: Keyword, tokens: T.Token[], from: number, to: number): ShapeNode | null {
    const key = this.keyOf(keyword, tokens, from, to);
    let shape = this.shapes.get(key);
    if (shape !== undefined) return shape;
    shape = this.parse(keyword, key);
    if ((this.remembered += key.length) > REMEMBERED_TOKENS) {
      this.shapes.clear();
      this.remembered = key.length;
    }
    this.shapes.set(key, shape);
    return shape;
  }

  /** A key has one character for the class of each token, and a last one for the keyword. */
  private keyOf(keyword: Keyword, tokens: T.Token[], from: number, to: number): string {
    const count = to - from;
    if (count >= this.codes.length) this.codes = new Uint8Array(2 * count);
    const { codes } = this;
    for (let index = from; index < to; index++) {
      const { type, typeEnd } = tokens[index];
      codes[index - from] = type;
      if (typeEnd <= index + 1 || (index > from && endsOperand(tokens[index - 1]))) continue;
      // The grammar is shown the type before a `::` as one atom.
      codes[index + 1 - from] = T.ATOM;
      codes.fill(T.HIDDEN, index + 2 - from, typeEnd - from);
      index = typeEnd - 1;
    }
    codes[count] = KEYWORDS.indexOf(keyword);
    return fromCodes(codes.subarray(0, count + 1));
  }

  private parse(keyword: Keyword, key: string): ShapeNode | null {
    let text: string = keyword;
    // The index of the token at each offset of the text. The keyword counts as part of the first token.
    const tokenAt: number[] = [];
    for (let index = 0; index < key.length - 1; index++) {
      text += ` ${T.SPELLINGS[key.charCodeAt(index)]}`;
      while (tokenAt.length < text.length) tokenAt.push(index);
    }
    // Recovering from an error can take far longer than a parse, and nothing here needs it.
    const tree = this.parser.parse(text, null, { progressCallback: (state) => state.hasError });
    if (!tree) {
      this.parser.reset();
      return null;
    }
    try {
      return tree.rootNode.hasError ? null : this.copy(tree, tokenAt);
    } finally {
      tree.delete();
    }
  }

  /** Copies the tree out of WebAssembly's memory. It does not recurse, because `a%b%c%...` can be very deep. */
  private copy(tree: Tree, tokenAt: number[]): ShapeNode {
    const cursor = tree.walk();
    const top: ShapeNode[] = [];
    // For each level down to the cursor, the list that its nodes are added to.
    const levels = [top];
    cursor.gotoFirstChild();
    while (levels.length > 0) {
      const kind = this.kinds[cursor.nodeTypeId];
      if (kind) {
        const from = tokenAt[cursor.startIndex];
        const to = kind === "atom" ? from + 1 : tokenAt[cursor.endIndex - 1] + 1;
        const children: ShapeNode[] = [];
        levels[levels.length - 1].push({ kind, from, to, children });
        if (kind !== "atom" && cursor.gotoFirstChild()) {
          levels.push(children);
          continue;
        }
      }
      while (levels.length > 0 && !cursor.gotoNextSibling()) {
        levels.pop();
        cursor.gotoParent();
      }
    }
    cursor.delete();
    return top[0];
  }
}

/** A square bracket after such a token holds cosubscripts, and is no array constructor. */
function endsOperand({ type }: T.Token): boolean {
  return type === T.ATOM || type === T.CLOSE || type === T.CLOSE_SQUARE;
}
