// The subset of TypeScript that Farport writes and reads, as plain data. A tree means what JavaScript makes of its
// printed text: types help a reader and guide the optimiser, but prove nothing.
import type { Location } from "../source/source.js";

/** Where a node came from. No pass or optimisation may let its result depend on these. */
export interface Placed {
  /** The text that the node was translated from. */
  origin?: Location;
  /** The node's offsets in the TypeScript that it was read from. */
  span?: { start: number; end: number };
}

/** Each comment is whole, with its own marks. An empty string in `leading` is a blank line after a comment. */
export interface Commented {
  blankBefore?: boolean;
  leading?: string[];
  /** The comment at the end of the node's first line. */
  trailing?: string;
}

export type Type =
  /** A keyword such as `number`, or a name with any type arguments. */
  | { kind: "named"; name: string; args?: Type[] }
  | { kind: "union"; members: Type[] }
  | { kind: "list"; element: Type; readonly?: boolean }
  | { kind: "tuple"; elements: Type[] }
  | { kind: "typeof"; name: string }
  | { kind: "record"; fields: { name: string; type: Type; optional?: boolean }[] }
  | { kind: "callable"; parameters: Parameter[]; result: Type }
  /** Any other type, as it is spelled. */
  | { kind: "spelled"; text: string };

export type UnaryOperator = "-" | "+" | "!" | "~" | "typeof" | "void";
export type ArithmeticOperator = "+" | "-" | "*" | "/" | "%" | "**";
export type BitOperator = "&" | "|" | "^" | "<<" | ">>" | ">>>";
export type ComparisonOperator = "===" | "!==" | "==" | "!=" | "<" | "<=" | ">" | ">=";
export type LogicalOperator = "&&" | "||" | "??";
export type BinaryOperator =
  ArithmeticOperator | BitOperator | ComparisonOperator | LogicalOperator | "instanceof" | "in" | ",";

/** Code outside the subset. `names` holds every identifier in it, since it may read, assign or keep any of them. */
export interface Foreign {
  kind: "foreign";
  text: string;
  names: string[];
}

export interface Signature {
  /** As spelled between the angle brackets. */
  typeParameters?: string;
  parameters: Parameter[];
  result?: Type;
}

export type Expression = Placed &
  (
    | { kind: "name"; name: string }
    /** `text` is the spelling, where it is not JavaScript's own for the value. A number is never negative. */
    | { kind: "number"; value: number; text?: string }
    | { kind: "bigint"; value: bigint }
    /** `text` is the spelling, where it is not the printer's own, which holds only ASCII. */
    | { kind: "string"; value: string; text?: string }
    | { kind: "boolean"; value: boolean }
    | { kind: "null" | "this" | "super" }
    | { kind: "unary"; operator: UnaryOperator; operand: Expression }
    | { kind: "binary"; operator: BinaryOperator; left: Expression; right: Expression }
    | { kind: "conditional"; test: Expression; yes: Expression; no: Expression }
    /** `operator` is the `+` of `+=`. */
    | {
        kind: "assign";
        operator?: ArithmeticOperator | BitOperator | LogicalOperator;
        target: Expression;
        value: Expression;
      }
    | { kind: "update"; operator: "++" | "--"; target: Expression; prefix?: boolean }
    /** `optional` marks the link of a chain that is written with `?.`. */
    | { kind: "member"; object: Expression; name: string; optional?: boolean }
    | { kind: "index"; object: Expression; index: Expression; optional?: boolean }
    | { kind: "call"; callee: Expression; args: Expression[]; typeArgs?: Type[]; optional?: boolean }
    | { kind: "new"; callee: Expression; args: Expression[]; typeArgs?: Type[] }
    | { kind: "list"; items: Expression[] }
    /** A field whose value is a `spread` has an empty name. */
    | { kind: "record"; fields: { name: string; value: Expression }[] }
    | { kind: "spread"; operand: Expression }
    | (Signature & { kind: "arrow"; body: Expression | Statement[] })
    | { kind: "cast"; operand: Expression; type: Type }
    | { kind: "non-null"; operand: Expression }
    | Foreign
  );

/** What a variable was in the program that was translated. Debuggers and profilers show it; no optimisation reads it. */
export interface Original {
  name: string;
  type: string;
}

export type Pattern =
  | { kind: "name"; name: string; original?: Original }
  | { kind: "list"; items: Pattern[] }
  | { kind: "record"; fields: { name: string; target: Pattern }[] };

export interface Parameter {
  target: Pattern;
  type?: Type;
  optional?: boolean;
  rest?: boolean;
  /** The default. */
  value?: Expression;
}

export interface Declarator {
  target: Pattern;
  type?: Type;
  /** It is written with `!`, which tells TypeScript that it is assigned before it is read. */
  definite?: boolean;
  value?: Expression;
}

export type Modifier = "static" | "readonly" | "override" | "abstract" | "declare" | "private" | "protected" | "public";

export type Name = Placed & { kind: "name"; name: string };

export type Clause = Placed & Commented & { test?: Expression; body: Statement[] };

export type Member = Placed &
  Commented &
  (
    | {
        kind: "field";
        name: string;
        modifiers?: Modifier[];
        type?: Type;
        optional?: boolean;
        value?: Expression;
        original?: Original;
      }
    /** A constructor is the method of that name. An overload or an abstract method has no body. */
    | (Signature & { kind: "method" | "get" | "set"; name: string; modifiers?: Modifier[]; body?: Statement[] })
    | Foreign
  );

export interface ImportedName {
  name: string;
  local: string;
  typeOnly?: boolean;
}

export type Statement = Placed &
  Commented & { exported?: boolean } & (
    | { kind: "expression"; expression: Expression }
    | { kind: "declaration"; keyword: "const" | "let"; declarators: Declarator[] }
    | { kind: "block"; body: Statement[] }
    /** `no` holds a lone `if` for `else if`. `compact` writes a lone statement with no braces. */
    | { kind: "if"; test: Expression; yes: Statement[]; no?: Statement[]; compact?: boolean }
    /** `start` is a declaration or an expression statement. */
    | { kind: "for"; start?: Statement; test?: Expression; step?: Expression; body: Statement[]; compact?: boolean }
    | {
        kind: "for-of";
        keyword: "const" | "let";
        target: Pattern;
        values: Expression;
        body: Statement[];
        compact?: boolean;
      }
    | { kind: "while" | "do-while"; test: Expression; body: Statement[]; compact?: boolean }
    /** The default clause has no test. */
    | {
        kind: "switch";
        subject: Expression;
        clauses: Clause[];
      }
    | { kind: "labelled"; label: string; statement: Statement }
    | { kind: "break" | "continue"; label?: string }
    | { kind: "return"; value?: Expression }
    | { kind: "throw"; value: Expression }
    | { kind: "try"; body: Statement[]; caught?: { name?: string; body: Statement[] }; finally?: Statement[] }
    /** An overload has no body. */
    | (Signature & { kind: "function"; name: string; body?: Statement[] })
    | { kind: "class"; name: string; abstract?: boolean; parent?: Expression; members: Member[] }
    | { kind: "type"; name: string; type: Type }
    /** With no names and no namespace, the module is only loaded. */
    | { kind: "import"; from: string; names: ImportedName[]; namespace?: string }
    /** `local` is the name here, or in the module `from`. With `from` and no names, it is `export *`. */
    | { kind: "export"; from?: string; names: ImportedName[] }
    /** It holds the comments that stand before no statement. */
    | { kind: "empty" }
    | Foreign
  );

export interface Module {
  /** The file's path, as the project spells it. */
  name: string;
  body: Statement[];
}

export type Node = Expression | Statement | Member;

export type ExpressionOf<Kind extends Expression["kind"]> = Expression & { kind: Kind };
export type StatementOf<Kind extends Statement["kind"]> = Statement & { kind: Kind };
