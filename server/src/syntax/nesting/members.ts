import type * as ast from "../ast/index.js";
import type { Part } from "../parts.js";
import type { Level } from "./levels.js";

/** Adds a statement to the type, interface or enumeration that is open. False where it has no place there. */
export function addMember(level: Level, part: Part): boolean {
  const { node } = level;
  if (part.kind === "error" || part.kind === "missing-include") {
    if (node && "incomplete" in node) node.incomplete = true;
    return true;
  }
  if (node?.kind === "type-definition") return addToType(node, level, part);
  if (node?.kind === "interface" && part.kind === "procedure-list")
    node.procedures = node.procedures.concat(part.names);
  else if (node?.kind === "enum" && part.kind === "enumerator") node.enumerators.push(part);
  else return false;
  return true;
}

function addToType(type: ast.TypeDefinition, level: Level, part: Part): boolean {
  switch (part.kind) {
    case "declaration":
    case "procedure-declaration":
      if (!level.inLastPart) type.components.push(part);
      return !level.inLastPart;
    case "binding":
    case "generic":
    case "final":
      type.bindings.push(part);
      return true;
    case "sequence":
      type.sequence = true;
      return true;
    case "contains":
      type.contains = { start: part.start, end: part.end };
      level.inLastPart = true;
      return true;
    case "attribute":
      if (part.attribute.keyword !== "private" || part.entities.length > 0) return false;
      type[level.inLastPart ? "privateBindings" : "privateComponents"] = true;
      return true;
    default:
      return false;
  }
}
