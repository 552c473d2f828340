import type { Span } from "../../source/source.js";
import type { ArraySpec, Expr, LengthValue, ListItem, Name, TypeSpec } from "./expressions.js";
import type { Base } from "./statements.js";
import type { ProgramUnit } from "./units.js";

// Where a generic specification may stand, a `Name` also holds one. Its key is then spelled "operator(+)",
// "operator(==)" (also for `.eq.`), "operator(.dot.)", "assignment(=)" or "write(formatted)".

/** Any attribute of a declaration, a type, a binding or a procedure statement. */
export interface Attribute extends Span {
  /** In lower case: "allocatable", "dimension", "intent", "bind", "pass", "extends", "kind", "non_overridable"... */
  keyword: string;
  intent?: "in" | "out" | "inout";
  /** Of `dimension` and `codimension`. */
  array?: ArraySpec;
  /** Of `pass(name)` and `extends(name)`. */
  name?: Name;
  /** Of `bind(c, name=...)`. */
  bindName?: Expr;
}

/** The `3*0.0` of a `data` statement. */
export interface DataValue extends Span {
  repeat?: Expr;
  value: Expr;
}

/** The span covers the name, the bounds and the initial value. */
export interface Entity extends Span {
  name: Name;
  array?: ArraySpec;
  coarray?: ArraySpec;
  /** `name*10`. */
  length?: LengthValue;
  initializer?: Expr;
  /** The initializer follows `=>`. */
  pointerInitializer?: boolean;
  /** `integer a(2) /1, 2/`. */
  data?: DataValue[];
  /** A `record` statement can give its entities several types. */
  typeSpec?: TypeSpec;
}

export interface TypeDeclaration extends Base {
  kind: "declaration";
  typeSpec: TypeSpec;
  attributes: Attribute[];
  entities: Entity[];
}

/** `procedure(interface), attributes :: names`, also as a component. */
export interface ProcedureDeclaration extends Base {
  kind: "procedure-declaration";
  /** `procedure(...)`. */
  head: Span;
  interface?: Name;
  typeSpec?: TypeSpec;
  attributes: Attribute[];
  entities: Entity[];
}

/**
 * `dimension a(3)`, `save`, `public :: operator(+)`, `external f`, `intent(in) x` and their like. `entities` is empty
 * in a bare `save`, `public` or `private`. An enumeration and `parameter (...)` have kinds of their own.
 */
export interface AttributeStatement extends Base {
  kind: "attribute";
  attribute: Attribute;
  entities: Entity[];
  /** The `/name/` items of `save` and `bind`. */
  commons: Name[];
}

export interface ParameterStatement extends Base {
  kind: "parameter";
  /** Each has an initializer. */
  entities: Entity[];
}

export interface Use extends Base {
  kind: "use";
  module: Name;
  nature?: "intrinsic" | "non_intrinsic";
  only: boolean;
  /** `local => remote`; with no renaming both are the same object. */
  items: { local: Name; remote: Name }[];
}

export interface Import extends Base {
  kind: "import";
  mode?: "all" | "none" | "only";
  names: Name[];
}

export interface ImplicitNone extends Base {
  kind: "implicit-none";
  type: boolean;
  external: boolean;
}

export interface Implicit extends Base {
  kind: "implicit";
  /** `letters` has every letter of the ranges, in lower case. */
  rules: { typeSpec: TypeSpec; letters: string }[];
}

export interface Common extends Base {
  kind: "common";
  /** Blank common has no name. */
  groups: { name?: Name; entities: Entity[] }[];
}

export interface Namelist extends Base {
  kind: "namelist";
  groups: { name: Name; members: Name[] }[];
}

export interface Equivalence extends Base {
  kind: "equivalence";
  sets: Expr[][];
}

export interface Data extends Base {
  kind: "data";
  sets: (Span & { objects: ListItem[]; values: DataValue[] })[];
}

export interface Format extends Base {
  kind: "format";
  /** With its parentheses, and one code unit for each byte. */
  text: string;
}

/** `pointer (address, pointee(n))`. */
export interface CrayPointer extends Base {
  kind: "cray-pointer";
  pairs: { pointer: Name; pointee: Entity }[];
}

/** An `include` or `#include` whose file was not found. The `missing` problem has been reported. */
export interface MissingInclude extends Base {
  kind: "missing-include";
  name: string;
}

export interface Enumerator extends Base {
  kind: "enumerator";
  entities: Entity[];
}

export interface Enumeration extends Base {
  kind: "enum";
  header: Span;
  footer: Span;
  enumerators: Enumerator[];
}

/** `procedure(interface), attributes :: name => target, ...` after a type's `contains`. */
export interface SpecificBinding extends Base {
  kind: "binding";
  interface?: Name;
  attributes: Attribute[];
  bindings: { name: Name; target?: Name }[];
}

/** `generic :: name => specifics`, in a type or in a specification part. */
export interface GenericStatement extends Base {
  kind: "generic";
  attributes: Attribute[];
  name: Name;
  specifics: Name[];
}

export interface Final extends Base {
  kind: "final";
  names: Name[];
}

/** A component of one of DEC's structures, or a union: the items of each of its maps, which start at the same byte. */
export type StructureItem<Component> = Component | { maps: StructureItem<Component>[][] };

export interface TypeDefinition extends Base {
  kind: "type-definition";
  header: Span;
  contains?: Span;
  footer: Span;
  name: Name;
  attributes: Attribute[];
  parameters: Name[];
  sequence: boolean;
  /** A bare `private` stands before, or after, the `contains`. */
  privateComponents: boolean;
  privateBindings: boolean;
  components: (TypeDeclaration | ProcedureDeclaration)[];
  bindings: (SpecificBinding | GenericStatement | Final)[];
  /** Only for a `structure`. `components` has those of all its maps. */
  layout?: StructureItem<Name>[];
  /** A statement in it could not be read, or an include was not found. */
  incomplete: boolean;
}

export interface InterfaceBlock extends Base {
  kind: "interface";
  header: Span;
  footer: Span;
  abstract: boolean;
  /** The generic name or specification. */
  name?: Name;
  bodies: ProgramUnit[];
  /** From `module procedure` and `procedure` statements. */
  procedures: Name[];
  /** A statement in it could not be read, or an include was not found. */
  incomplete: boolean;
}

export type Specification =
  | TypeDeclaration
  | ProcedureDeclaration
  | AttributeStatement
  | ParameterStatement
  | Use
  | Import
  | ImplicitNone
  | Implicit
  | Common
  | Namelist
  | Equivalence
  | Data
  | Format
  | CrayPointer
  | MissingInclude
  | Enumeration
  | GenericStatement
  | TypeDefinition
  | InterfaceBlock;
