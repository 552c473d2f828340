import type { Memo } from "../../source/memo.js";
import type { Comment, Problem, Source, Span, Trivia } from "../../source/source.js";
import type { StructureItem } from "../../syntax/ast/index.js";
import type { Expr, ListItem } from "./expressions.js";
import type { Statement } from "./statements.js";
import type { ArraySpec, Constant, Dimension, Type } from "./types.js";

interface Named {
  /** As spelled where it is declared. */
  name: string;
  /** The name in lower case. */
  key: string;
  /** Where it is declared; `span` lies in this scope's source. */
  scope: Scope;
  /** The name in its declaration, or its first use where it is typed implicitly. */
  span: Span;
  access: "public" | "private";
}

/** The statement that gives one or more entities their type. They share this object. */
export interface Declaration extends Span, Trivia {
  /** `real(8)`, without the attributes. */
  typeSpec: Span;
  /** Each attribute, such as `dimension(:)`, with its keyword in lower case. */
  attributes: (Span & { keyword: string })[];
  /** Each entity with its bounds and initial value, such as `a(n) = 0`. */
  entities: (Span & { key: string })[];
}

/** A variable, a named constant, a dummy data object, a component or a procedure pointer component. */
export interface Variable extends Named {
  kind: "variable";
  type: Type;
  array?: ArraySpec;
  /** 0 for a scalar, -1 for assumed rank. */
  rank: number;
  /**
   * `local` also covers the variables of modules and programs. `associate` is a name of `associate`, `select type`
   * or `select rank`. `index` is the variable of `forall`, `do concurrent`, or an implied do of a constructor or of
   * `data`: each is a symbol of its own, listed in no scope.
   */
  role: "local" | "dummy" | "result" | "component" | "associate" | "index" | "parameter";
  intent?: "in" | "out" | "inout";
  allocatable?: boolean;
  pointer?: boolean;
  target?: boolean;
  optional?: boolean;
  value?: boolean;
  contiguous?: boolean;
  volatile?: boolean;
  protected?: boolean;
  threadprivate?: boolean;
  /** By `save`, an initial value or `data`. It is not set merely for standing in a module or a program. */
  saved?: boolean;
  /** Has no type declaration. */
  implicit?: boolean;
  corank?: number;
  /** As declared; absent for an allocatable coarray. */
  cobounds?: Dimension[];
  /** The initial value, the default of a component, or a constant's expression; converted to `type`. For a pointer, its target or `null()`. */
  initializer?: Expr;
  /** The value of a named constant, where it could be worked out. */
  constant?: Constant;
  common?: CommonBlock;
  /** Its bytes may have other names: through `equivalence`, in a union, or as the pointee of a Cray pointer. */
  equivalenced?: boolean;
  /** For a pointee: the integer that holds its address. It has no storage of its own. */
  crayPointer?: Variable;
  /** For a component: the type that declares it. */
  owner?: DerivedTypeSymbol;
  /** For the component named after the parent type. */
  isParent?: boolean;
  /** For a type parameter, which is also a component. */
  typeParameter?: "kind" | "len";
  /** For a procedure pointer component: the index of the passed-object dummy, absent with `nopass`. */
  passIndex?: number;
  /** For an associate name. */
  selector?: Expr;
  declaration?: Declaration;
}

/** The `*` of an alternate return, in a list of dummies. */
export interface AlternateReturn {
  kind: "alternate-return";
}

export type Dummy = Variable | ProcedureSymbol | AlternateReturn;

export interface ProcedureSymbol extends Named {
  kind: "procedure";
  /**
   * `external` is a definition outside any module, or a reference to one by `external`, an interface body or a
   * bare call: `Program.definitionOf` joins the two. `pointer` is a procedure pointer that is no dummy or component.
   * `intrinsic` is an intrinsic passed as an argument, or a procedure of a built-in module.
   */
  origin: "module" | "internal" | "external" | "dummy" | "pointer" | "abstract" | "statement-function" | "intrinsic";
  /** `unknown` for an `external` name that is only passed on. */
  form: "subroutine" | "function" | "unknown";
  /** The interface is known, so `dummies` is complete. */
  explicit: boolean;
  /** With `procedure(name)`, the very objects of that interface. */
  dummies: Dummy[];
  /** Present for every function, also one with an implicit interface. */
  result?: Variable;
  /** The interface named in `procedure(name)`. */
  interface?: ProcedureSymbol;
  /** The interface named in `procedure(name)` was not found, so the dummies may be allocatable, or anything else. */
  unseenInterface?: boolean;
  /** The scope that declares the dummies: the body of a definition or of an interface. An `entry` shares its host's. */
  inner?: Scope;
  /** `inner` has the executable statements. */
  defined: boolean;
  isEntry?: boolean;
  /** Declared with the `module` prefix: `Program.definitionOf` finds its body. */
  separate?: boolean;
  /** The expression of a statement function, converted to its type. */
  expression?: Expr;
  elemental?: boolean;
  pure?: boolean;
  recursive?: boolean;
  optional?: boolean;
  pointer?: boolean;
  saved?: boolean;
  intent?: "in" | "out" | "inout";
  /** The initial target of a procedure pointer. */
  initializer?: Expr;
  /** The binding label of `bind(c)`. */
  bindName?: string;
  declaration?: Declaration;
}

/** A generic name, `operator(+)`, `assignment(=)` or `write(formatted)`; `key` is spelled so, with `==` for `.eq.`. */
export interface GenericSymbol extends Named {
  kind: "generic";
  specifics: ProcedureSymbol[];
  /** The derived type that has the same name. */
  type?: DerivedTypeSymbol;
}

export interface Binding extends Trivia {
  name: string;
  key: string;
  span: Span;
  owner: DerivedTypeSymbol;
  /** The implementation, or the interface of a deferred binding. */
  procedure: ProcedureSymbol;
  deferred: boolean;
  /** The index of the passed-object dummy, absent with `nopass`. */
  passIndex?: number;
  overrides?: Binding;
}

export interface DerivedTypeSymbol extends Named, Trivia {
  kind: "type";
  /** The `type` statement, and the `end type` statement. */
  header: Span;
  footer: Span;
  /** The `contains` statement. */
  contains?: Span;
  parent?: DerivedTypeSymbol;
  /** The component that is named after the parent type. */
  parentComponent?: Variable;
  /** Part of its own definition was not found or not understood. `isIncompleteType` also asks its ancestors. */
  incomplete?: boolean;
  abstract: boolean;
  /** `sequence` or `bind(c)`: another definition with this name and these components is the same type. */
  sequence: boolean;
  /** Its own components in order, type parameters first; without inherited ones and the parent component. */
  components: Variable[];
  /** Only for a structure that has a union: how its components lie. */
  unionLayout?: StructureItem<Variable>[];
  /** Its own specific bindings. */
  bindings: Binding[];
  /** Its own generic bindings: the keys of the specific ones, by the generic's key. */
  generics: Map<string, string[]>;
  finals: ProcedureSymbol[];
  /** On a type with kind parameters, which is only a pattern: the instances made so far. */
  instances?: DerivedTypeSymbol[];
  /** On such a pattern: gives the instance for the values of the kind parameters. An undefined value takes its default. */
  instantiate?: (kinds: (number | undefined)[]) => DerivedTypeSymbol;
  /** On such an instance: the values of the kind parameters. */
  kindValues?: number[];
}

export interface NamelistSymbol extends Named {
  kind: "namelist";
  /** Each with the name by which the group's scope knows it. */
  members: { name: string; variable: Variable }[];
}

/** A name that comes from a module that was not found. */
export interface UnknownSymbol extends Named {
  kind: "unknown";
}

export type FortranSymbol =
  Variable | ProcedureSymbol | GenericSymbol | DerivedTypeSymbol | NamelistSymbol | UnknownSymbol;

/** One scope's view of a common block. Blank common has the key "". */
export interface CommonBlock {
  name: string;
  key: string;
  span: Span;
  scope: Scope;
  members: Variable[];
}

export interface DataSet extends Span, Trivia {
  objects: ListItem[];
  /** Not converted: the objects may differ in type. */
  values: { repeat: number; value: Expr }[];
}

export interface Use extends Span, Trivia {
  moduleName: string;
  /** Absent where the module was not found. */
  module?: Scope;
  /** The local keys of an `only` list. */
  only?: string[];
}

/** Statements in sequence. */
export interface Block {
  statements: Statement[];
  /** Comments between the last statement and whatever ends the block. */
  closingComments?: Comment[];
}

export interface Scope extends Span, Trivia {
  kind: "program" | "module" | "submodule" | "procedure" | "interface" | "block" | "block-data";
  /** Empty for a block, and for a program or block data that has none. */
  name: string;
  source: Source;
  /** The host; for a submodule, its parent module or submodule. */
  parent?: Scope;
  /** An intrinsic module, `omp_lib`, or Farport's own `ResizableArray` or `MemoryProfiler`. */
  builtIn?: boolean;
  /** For `procedure` and `interface`. */
  procedure?: ProcedureSymbol;
  entries: ProcedureSymbol[];
  /** The opening statement, absent in a program that has none; the `contains`; the `end` statement. */
  header?: Span;
  contains?: Span;
  footer: Span;
  /** Every statement of the specification part, in order. `keyword` is "use", "implicit", "declaration" and so on. */
  specification: (Span & Trivia & { keyword: string })[];
  uses: Use[];
  /** What this scope itself declares, implicitly too, in order of first appearance. */
  symbols: Map<string, FortranSymbol>;
  commons: CommonBlock[];
  /** Each set holds the designators that share storage. */
  equivalences: Expr[][];
  data: DataSet[];
  /** The text of each `format` statement, with its parentheses, by label. */
  readonly formats: Map<number, string>;
  /** The executable part, checked on first use. In a module it holds the statements that should not be there. */
  readonly body: Block;
  /** The procedures after `contains`. */
  procedures: Scope[];
  /** A module or an include that it or its host needs was not found, so it may have names that we cannot see. */
  incomplete: boolean;
  /** The results of analyses of this scope. They are dropped with its body, since a body that is checked again has new symbols. */
  readonly memo: Memo<Scope>;
  /** Finds a name as a statement here would: own, used, then the host's. */
  lookup(key: string): FortranSymbol | undefined;
  /** For a module: every name that a `use` of it brings. */
  exports(): ReadonlyMap<string, FortranSymbol>;
}

export interface CheckedFile {
  source: Source;
  /** Programs, modules, submodules, block data and external procedures, in order. */
  units: Scope[];
  /** Every comment, in order. */
  comments: Comment[];
  /** From reading, parsing and checking. Asking for them checks every body. */
  readonly problems: Problem[];
  /** What has been worked out from its text and its comments. */
  readonly memo: Memo<CheckedFile>;
}
