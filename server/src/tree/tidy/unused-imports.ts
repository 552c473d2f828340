// Drops the imports that nothing mentions: code is sometimes made and then dropped, and other passes remove calls.
import { namesMentionedIn } from "../mentions.js";
import type { Module } from "../nodes.js";
import { Edits } from "./edits.js";

export function withoutUnusedImports(module: Module): Module {
  const { body: list } = module;
  const { values, types } = namesMentionedIn(list);
  const edits = new Edits();
  list.forEach((statement, index) => {
    if (statement.kind !== "import" || statement.names.length === 0) return;
    statement.names = statement.names.filter(({ local }) => values.has(local) || types.has(local));
    if (statement.names.length === 0) edits.remove({ statement, list, index, parent: undefined, isInClause: false });
  });
  return edits.applyTo(module);
}
