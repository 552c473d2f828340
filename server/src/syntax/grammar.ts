// The only file that touches tree-sitter. It is given the shape of a statement, such as `_ ( _ ) = _ + _`, not its text: a large
// project has few shapes, and each is parsed once.
import { Language, Parser, type Tree } from "web-tree-sitter";
import { fromCodes } from "../source/encoding.js";
import { ATOM, CLOSE, HIDDEN, OPEN, OPEN_SQUARE, SPELLINGS, type Token } from "./tokens.js";

/** The bytes of dist/web-tree-sitter.wasm and dist/tree-sitter-fortran.wasm. */
export interface ParserBinaries {
  runtime: Uint8Array;
  grammar: Uint8Array;
}

/** What stands around some tokens to make them a whole statement or construct. Blanks part all its words. */
export interface Frame {
  readonly id: number;
  readonly before: string;
  readonly after: string;
}

let frameCount = 0;

export function frame(before: string, after = ""): Frame {
  return { id: frameCount++, before, after };
}

/** A node of a parse, over the tokens `from` to `to` of its frame. */
export interface ShapeNode {
  kind: ShapeKind;
  from: number;
  to: number;
  children: ShapeNode[];
}

/** For each token of a frame, the largest expression that starts there. */
export type Shape = (ShapeNode | undefined)[];

type ShapeKind = (typeof KINDS)[keyof typeof KINDS];

/**
 * Other nodes are looked through. A `chain` is a run of operators with their operands as its children: the grammar
 * does not group them as the standard does.
 */
const KINDS = {
  identifier: "atom",
  type_member: "atom",
  math_expression: "chain",
  logical_expression: "chain",
  relational_expression: "chain",
  concatenation_expression: "chain",
  unary_expression: "chain",
  call_expression: "apply",
  derived_type_member_expression: "member",
  parenthesized_expression: "parenthesised",
  complex_literal: "complex",
  array_literal: "array",
  implied_do_loop_expression: "implied-do",
  loop_control_expression: "loop-control",
  keyword_argument: "keyword",
  extent_specifier: "range",
} as const;

const PARTS: ReadonlySet<ShapeKind> = new Set(["loop-control", "keyword", "range"]);
const NO_CHILDREN: ShapeNode[] = [];
/** The remembered shapes are forgotten once they hold this many tokens. */
const REMEMBERED_TOKENS = 400_000;

export class Grammar {
  private readonly shapes = new Map<string, Shape | null>();
  private remembered = 0;
  private codes = new Uint8Array(256);
  private readonly kinds: (ShapeKind | undefined)[];

  private constructor(
    private readonly parser: Parser,
    language: Language,
  ) {
    this.kinds = language.types.map((type) =>
      Object.hasOwn(KINDS, type) ? KINDS[type as keyof typeof KINDS] : undefined,
    );
  }

  static async load({ runtime, grammar }: ParserBinaries): Promise<Grammar> {
    await Parser.init({ wasmBinary: runtime, locateFile: (name: string) => name });
    const language = await Language.load(grammar);
    return new Grammar(new Parser().setLanguage(language), language);
  }

  /** Null where the grammar rejects the tokens. */
  shapeOf(around: Frame, tokens: Token[], from: number, to: number): Shape | null {
    const key = this.keyOf(around, tokens, from, to);
    let shape = this.shapes.get(key);
    if (shape !== undefined) return shape;
    shape = this.parse(around, key);
    if ((this.remembered += key.length) > REMEMBERED_TOKENS) {
      this.shapes.clear();
      this.remembered = key.length;
    }
    this.shapes.set(key, shape);
    return shape;
  }

  /** One character for each token, and one for the frame. */
  private keyOf(around: Frame, tokens: Token[], from: number, to: number): string {
    const count = to - from;
    if (count >= this.codes.length) this.codes = new Uint8Array(2 * count);
    const { codes } = this;
    const selectorEnds: number[] = [];
    for (let index = from; index < to; index++) {
      const { type, typeEnd, close } = tokens[index];
      // The grammar binds an image selector more loosely than an operator, so it is shown one as subscripts.
      if (type === OPEN_SQUARE && index > from && endsVariable(tokens, index - 1, from)) {
        selectorEnds.push(close);
        codes[index - from] = OPEN;
      } else codes[index - from] = type;
      if (typeEnd === 0) continue;
      // The grammar lacks `[type :: ...]`, so it is not shown the type; nor may a constructor be empty.
      codes.fill(HIDDEN, index + 1 - from, typeEnd + 1 - from);
      if (close === typeEnd + 1) codes[typeEnd - from] = ATOM;
      index = typeEnd;
    }
    for (const close of selectorEnds) codes[close - from] = CLOSE;
    codes[count] = around.id;
    return fromCodes(codes.subarray(0, count + 1));
  }

  private parse(around: Frame, key: string): Shape | null {
    let text = `${around.before} `;
    // The token at each offset. What stands around the tokens counts as the first, or as one past the last.
    const tokenAt = new Array<number>(text.length).fill(0);
    for (let index = 0; index < key.length - 1; index++) {
      const spelling = SPELLINGS[key.charCodeAt(index)];
      text += `${spelling} `;
      while (tokenAt.length < text.length) tokenAt.push(index);
    }
    // Recovering from an error can take far longer than a parse, and nothing here needs it.
    const tree = this.parser.parse(`${text}${around.after} \n end \n`, null, {
      progressCallback: (state) => state.hasError,
    });
    if (!tree) {
      this.parser.reset();
      return null;
    }
    try {
      return tree.rootNode.hasError ? null : this.copy(tree, tokenAt, around.before.length);
    } finally {
      tree.delete();
    }
  }

  /** Without recursion, since a long sum is a deep tree. */
  private copy(tree: Tree, tokenAt: number[], first: number): Shape {
    const shape: Shape = [];
    const cursor = tree.walk();
    const parents: (ShapeNode | undefined)[] = [undefined];
    while (parents.length > 0) {
      const parent = parents[parents.length - 1];
      const kind = this.kinds[cursor.nodeTypeId];
      let node = parent;
      if (kind && (kind !== "chain" || parent?.kind !== "chain")) {
        const start = cursor.startIndex;
        const end = kind === "atom" ? start + 1 : cursor.endIndex;
        if (start > first && end <= tokenAt.length) {
          node = { kind, from: tokenAt[start], to: tokenAt[end - 1] + 1, children: kind === "atom" ? NO_CHILDREN : [] };
          parent?.children.push(node);
          if (kind !== "atom" && !PARTS.has(kind)) shape[node.from] ??= node;
        }
      }
      if (kind !== "atom" && cursor.gotoFirstChild()) parents.push(node);
      else while (!cursor.gotoNextSibling() && (parents.pop(), cursor.gotoParent()));
    }
    cursor.delete();
    return shape;
  }
}

/** The first parentheses are no subscripts: in `write (...) [1, 2]` they hold the control list. */
function endsVariable(tokens: Token[], index: number, first: number): boolean {
  return tokens[index].type === ATOM || (tokens[index].type === CLOSE && index !== tokens[first].close);
}
