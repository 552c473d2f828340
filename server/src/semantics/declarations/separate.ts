// A body that starts with `module procedure name` takes its signature from the interface of that name.
import type { Span } from "../../source/source.js";
import type * as ast from "../../syntax/ast/index.js";
import { isFromSource } from "../context.js";
import type { CheckedScope } from "../scope.js";

export function separateInterface(scope: CheckedScope): ast.ProgramUnit | undefined {
  const { kind, name } = scope.syntax;
  if (kind !== "module-procedure" || !name) return undefined;
  for (let host = scope.host?.scope; host; host = host.table.host?.scope) {
    const known = host.table.specifics.get(name.key)?.inner;
    const unit = isFromSource(known) && known.kind === "interface" ? known.syntax : undefined;
    const found = unit ?? host.table.entities.get(name.key)?.interfaceBody?.unit;
    if (found) return found;
  }
  return undefined;
}

/** A copy that lies at `place` and has no comments, since the original may be in another file. */
function relocated<T>(node: T, place: Span): T {
  if (Array.isArray(node)) return node.map((each) => relocated(each, place)) as T;
  if (typeof node !== "object" || node === null) return node;
  const copy: Record<string, unknown> = {};
  for (const [key, value] of Object.entries(node)) {
    if (key === "start" || key === "end") copy[key] = place[key];
    else if (key !== "leading" && key !== "trailing") copy[key] = relocated(value, place);
  }
  return copy as T;
}

export function repeatedInterface(scope: CheckedScope): ast.ProgramUnit | undefined {
  const { kind, name } = scope.syntax;
  if (kind !== "module-procedure" || !name) return undefined;
  const unit = separateInterface(scope);
  if (unit) return relocated(unit, name);
  scope.host?.error(name, `'${name.name}' has no interface in the module`);
  scope.table.incomplete = true;
  return undefined;
}
