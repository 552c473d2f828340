import type { Span, Trivia } from "../../source/source.js";
import type * as ast from "../../syntax/ast/index.js";
import type { CommonBlock, Declaration, ProcedureSymbol } from "../model/index.js";
import { spanOf } from "../nodes.js";

/** The attributes that are flags of the same name on a variable. */
export const FLAGS = [
  "allocatable",
  "pointer",
  "target",
  "optional",
  "value",
  "contiguous",
  "volatile",
  "protected",
] as const;

/** All that the statements of a scope say about one name, before any of it is resolved. */
export class Entity {
  /** By keyword. */
  attributes: string[] = [];
  role: "dummy" | "result" | undefined;
  intent: ast.Attribute["intent"];
  bind: ast.Attribute | undefined;
  typeSpec: ast.TypeSpec | undefined;
  length: ast.LengthValue | undefined;
  array: ast.ArraySpec | undefined;
  coarray: ast.ArraySpec | undefined;
  initializer: ast.Expr | undefined;
  /** The values between slashes after its name. */
  data: ast.DataValue[] | undefined;
  declaration: Declaration | undefined;
  common: CommonBlock | undefined;
  /** For a pointee: the name of its Cray pointer. */
  crayPointer: ast.Name | undefined;
  /** For an enumerator: the one before it, or null for the first. */
  previous: ast.Name | null | undefined;
  /** The name in `procedure(name)`. */
  interfaceName: ast.Name | undefined;
  interfaceBody: { unit: ast.ProgramUnit; abstract: boolean } | undefined;
  /** A contained procedure or an entry. */
  definition: ProcedureSymbol | undefined;
  statementFunction: ast.Assignment | undefined;
  typeDefinition: ast.TypeDefinition | undefined;
  /** For a generic. */
  specifics: ast.Name[] | undefined;
  /** For a namelist group. */
  members: ast.Name[] | undefined;

  constructor(public name: ast.Name) {}

  has(attribute: string): boolean {
    return this.attributes.includes(attribute);
  }

  addAttribute(attribute: ast.Attribute): void {
    this.attributes.push(attribute.keyword === "static" ? "save" : attribute.keyword);
    if (attribute.keyword === "dimension") this.array = attribute.array ?? this.array;
    else if (attribute.keyword === "codimension") this.coarray = attribute.array ?? this.coarray;
    else if (attribute.keyword === "bind") this.bind = attribute;
    this.intent ??= attribute.intent;
  }

  /** Takes what stands after the name in a list of entities. */
  addDetails({ array, coarray, length, initializer }: ast.Entity): void {
    this.array = array ?? this.array;
    this.coarray = coarray ?? this.coarray;
    this.length = length ?? this.length;
    this.initializer = initializer ?? this.initializer;
  }

  addDeclaration(
    statement: ast.TypeDeclaration | ast.ProcedureDeclaration,
    item: ast.Entity,
    declaration: Declaration | undefined,
  ): void {
    this.name = item.name;
    this.typeSpec = item.typeSpec ?? statement.typeSpec ?? this.typeSpec;
    this.declaration = declaration;
    this.data = item.data;
    for (const attribute of statement.attributes) this.addAttribute(attribute);
    this.addDetails(item);
    if (statement.kind === "procedure-declaration") {
      this.attributes.push("external");
      this.interfaceName = statement.interface;
    }
  }
}

export function declarationOf(
  statement: Span & Trivia & { entities: ast.Entity[]; attributes?: ast.Attribute[] },
  typeSpec: Span,
): Declaration {
  const { start, end, leading, trailing, blankBefore } = statement;
  return {
    start,
    end,
    leading,
    trailing,
    blankBefore,
    typeSpec: spanOf(typeSpec),
    attributes: (statement.attributes ?? []).map(({ start, end, keyword }) => ({ start, end, keyword })),
    entities: statement.entities.map(({ start, end, name }) => ({ start, end, key: name.key })),
  };
}

export function accessIn(attributes: ast.Attribute[]): "public" | "private" | undefined {
  for (const { keyword } of attributes) if (keyword === "public" || keyword === "private") return keyword;
  return undefined;
}
