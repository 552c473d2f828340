// What one line of a source can be. Those that are no whole statement are put together in nesting/.
import type { Span } from "../source/source.js";
import type * as ast from "./ast/index.js";
import type { StatementReader } from "./statement-reader.js";

/** Where a statement stands, as far as that decides how it is read. */
export type Section = "file" | "procedures" | "interface" | "type" | "bindings" | "select-type" | "body";

export type Construct = Extract<ast.Executable, { header: Span }>;
export type Container = Construct | ast.TypeDefinition | ast.InterfaceBlock | ast.Enumeration;

/** The first statement of something that an `end` statement closes, or for a `do` perhaps a label. */
export interface Opening extends ast.Base {
  kind: "opening";
  node: Container;
  endLabel?: number;
}

/** DEC's `structure`. Inside another it also declares fields of its own type. */
export interface StructureOpening extends ast.Base {
  kind: "structure";
  node: ast.TypeDefinition;
  fields?: ast.TypeDeclaration;
}

export interface UnitOpening extends ast.Base {
  kind: "unit";
  unit: ast.ProgramUnit;
}

export type Clause = Extract<Construct, { clauses: unknown }>["clauses"][number];

/** `else`, `case`, `type is` and their like. */
export interface ClauseOpening extends ast.Base {
  kind: "clause";
  of: "if" | "where" | "select-case" | "select-type" | "select-rank";
  clause: Clause;
  name?: ast.Name;
}

export interface End extends ast.Base {
  kind: "end";
  /** What follows `end`, such as "do" or "block data". */
  of?: string;
  name?: ast.Name;
}

export interface Marker extends ast.Base {
  kind: "contains" | "sequence" | "union" | "map";
}

/** `module procedure a, b` in an interface. */
export interface ProcedureList extends ast.Base {
  kind: "procedure-list";
  names: ast.Name[];
}

export type Part =
  | ast.Statement
  | ast.Enumerator
  | ast.SpecificBinding
  | ast.Final
  | Opening
  | StructureOpening
  | UnitOpening
  | ClauseOpening
  | End
  | Marker
  | ProcedureList;

/** Its span is set once it has been read. */
export type Unplaced<Placed = Part> = Placed extends Span ? Omit<Placed, keyof Span> : never;

/** Each reads what follows a keyword, which is written without its blanks. */
export type Readers = Record<string, (reader: StatementReader) => Unplaced>;

/** The place of a node whose statements have not all been read. */
export function openSpans({ statement: { start, end } }: StatementReader): Span & { header: Span; footer: Span } {
  return { start, end, header: { start, end }, footer: { start: end, end } };
}
