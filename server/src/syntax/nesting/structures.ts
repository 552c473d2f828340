// Puts together DEC's structures, with their unions and maps.
import type * as ast from "../ast/index.js";
import type { Part, StructureOpening } from "../parts.js";
import { copyTrivia, type Level } from "./levels.js";

/** The level of a structure. Its definition goes to `block`, also where it stands inside another. */
export function openStructure(part: StructureOpening, block: ast.Block | undefined): Level {
  const { node } = part;
  copyTrivia(part, node);
  block?.statements.push(node);
  return { closer: "structure", header: node.header, node, items: node.layout };
}

function addFields({ node, items }: Level, fields: ast.TypeDeclaration): void {
  const { components } = node as ast.TypeDefinition;
  for (const [index, { name }] of fields.entities.entries()) {
    // The number is the same in each scope that repeats the structure.
    if (name.key === "%fill") name.name = name.key = `%fill${components.length}_${index}`;
  }
  components.push(fields);
  items?.push(...fields.entities.map(({ name }) => name));
}

/**
 * Adds a statement to the structure, union or map that is open, and gives the level that the statement opens. False
 * where it has no place there. `block` holds the statements of the scope.
 */
export function addToStructure(level: Level, part: Part, block: ast.Block | undefined): Level | boolean {
  const { node, items, maps } = level;
  if (part.kind === "map" && maps) {
    maps.push([]);
    return { closer: "map", header: part, node, items: maps.at(-1) };
  }
  if (!items) return false;
  switch (part.kind) {
    case "union": {
      const union = { maps: [] };
      items.push(union);
      return { closer: "union", header: part, node, maps: union.maps };
    }
    case "structure":
      if (part.fields) addFields(level, part.fields);
      return openStructure(part, block);
    case "declaration":
      addFields(level, part);
      return true;
    case "parameter":
      block?.statements.push(part);
      return true;
    default:
      return false;
  }
}
