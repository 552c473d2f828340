// The statements that DEC's compilers added to Fortran 77.
import type * as ast from "../ast/index.js";
import { nameAt } from "../atoms.js";
import { openSpans, type Readers, type Unplaced } from "../parts.js";
import type { StatementReader } from "../statement-reader.js";
import { DECLARATIONS, entity } from "./declarations.js";
import { emptyTypeDefinition } from "./definitions.js";
import { encodeOrDecode, withFormat } from "./input-output.js";

function slashedName(reader: StatementReader): ast.Name {
  reader.expect("/");
  const name = reader.name();
  reader.expect("/");
  return name;
}

function typeNamed(name: ast.Name): ast.TypeSpec {
  return { kind: "derived", name, polymorphic: false, parameters: [], start: name.start, end: name.end };
}

/** `structure /name/`, or inside another structure `structure /name/ fields`, where the name may be left out. */
function structure(reader: StatementReader): Unplaced {
  reader.opens = "structure";
  const isNested = reader.place === "type";
  const given = !isNested || reader.at("/") ? slashedName(reader) : undefined;
  const entities = isNested ? reader.list(() => entity(reader)) : [];
  const { start, end } = reader.statement;
  // No statement can spell this key, so a structure with no name clashes with nothing.
  const name = given ?? { ...nameAt(`${entities[0].name.name}_type`, start, end), key: `structure at ${start}` };
  const node: ast.TypeDefinition = { ...emptyTypeDefinition(name, openSpans(reader)), sequence: true, layout: [] };
  const fields: ast.TypeDeclaration = {
    kind: "declaration",
    typeSpec: typeNamed(name),
    attributes: [],
    entities,
    start,
    end,
  };
  return { kind: "structure", node, fields: isNested ? fields : undefined };
}

/** `record /a/ x, y, /b/ z`. */
function record(reader: StatementReader): Unplaced {
  const first = typeNamed(slashedName(reader));
  let typeSpec = first;
  const entities = reader.list(() => {
    if (reader.at("/")) typeSpec = typeNamed(slashedName(reader));
    return { ...entity(reader), typeSpec };
  });
  return { kind: "declaration", typeSpec: first, attributes: [], entities };
}

export const DEC_DECLARATIONS: Readers = {
  structure,
  record,
  union: () => ({ kind: "union" }),
  map: () => ({ kind: "map" }),
  virtual: (reader) => DECLARATIONS.dimension(reader),
};

export const DEC_ACTIONS: Readers = {
  accept: (reader) => withFormat(reader, "read"),
  encode: (reader) => encodeOrDecode(reader, "write"),
  decode: (reader) => encodeOrDecode(reader, "read"),
};
