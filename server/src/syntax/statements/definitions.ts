// The statements of derived types and interface blocks.
import type * as ast from "../ast/index.js";
import { openSpans, type Readers, type Unplaced } from "../parts.js";
import type { StatementReader } from "../statement-reader.js";
import { attributeList, genericName } from "./attributes.js";
import { initialisedEntity } from "./declarations.js";
import { declaredType } from "./type-spec.js";

const TYPE_WORD = /^(integer|real|complex|logical|character|double(precision|complex)?|type|class)$/;

export function typeDefinition(reader: StatementReader): Unplaced {
  reader.opens = "type";
  const attributes = attributeList(reader);
  const name = reader.name();
  const parameters = reader.at("(") ? reader.parenthesisedList(() => reader.name()) : [];
  return { kind: "opening", node: { ...emptyTypeDefinition(name, openSpans(reader)), attributes, parameters } };
}

export function emptyTypeDefinition(name: ast.Name, spans: ReturnType<typeof openSpans>): ast.TypeDefinition {
  return {
    ...{ kind: "type-definition", name, attributes: [], parameters: [], components: [], bindings: [] },
    ...{ sequence: false, privateComponents: false, privateBindings: false, incomplete: false, ...spans },
  };
}

function interfaceBlock(reader: StatementReader, abstract: boolean): Unplaced {
  reader.opens = "interface";
  const name = reader.done ? undefined : genericName(reader);
  const contents = { bodies: [], procedures: [], incomplete: false };
  return { kind: "opening", node: { kind: "interface", abstract, name, ...contents, ...openSpans(reader) } };
}

/** What follows `procedure` or `module procedure` in an interface block. */
export function procedureList(reader: StatementReader): Unplaced {
  reader.accept("::");
  return { kind: "procedure-list", names: reader.list(() => reader.name()) };
}

function procedure(reader: StatementReader): Unplaced {
  if (reader.place === "interface") return procedureList(reader);
  if (reader.place === "bindings" || (reader.source.fragment && !reader.at("("))) return binding(reader);
  reader.expect("(");
  const typeSpec = TYPE_WORD.test(reader.peek().key) ? declaredType(reader) : undefined;
  const name = typeSpec ? undefined : reader.optionalName();
  reader.expect(")");
  const head = { start: reader.statement.start, end: reader.previousEnd };
  const attributes = attributeList(reader);
  const entities = reader.list(() => initialisedEntity(reader));
  return { kind: "procedure-declaration", head, interface: name, typeSpec, attributes, entities };
}

function binding(reader: StatementReader): Unplaced {
  const name = reader.at("(") ? reader.parenthesised(() => reader.name()) : undefined;
  const attributes = attributeList(reader);
  const bindings = reader.list(() => ({
    name: reader.name(),
    target: reader.accept("=>") ? reader.name() : undefined,
  }));
  return { kind: "binding", interface: name, attributes, bindings };
}

function generic(reader: StatementReader): Unplaced {
  const attributes = attributeList(reader);
  const name = genericName(reader);
  reader.expect("=>");
  return { kind: "generic", attributes, name, specifics: reader.list(() => reader.name()) };
}

function final(reader: StatementReader): Unplaced {
  reader.accept("::");
  return { kind: "final", names: reader.list(() => reader.name()) };
}

export const DEFINITIONS: Readers = {
  interface: (reader) => interfaceBlock(reader, false),
  abstractinterface: (reader) => interfaceBlock(reader, true),
  procedure,
  generic,
  final,
  sequence: () => ({ kind: "sequence" }),
};
