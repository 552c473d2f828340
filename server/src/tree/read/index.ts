// Reads TypeScript into the tree. What lies outside the subset is kept as foreign code, in the smallest node around it.
import type { Module } from "../nodes.js";
import type { TypeScriptApi } from "./context.js";
import { readStatements } from "./statements.js";

export type { TypeScriptApi } from "./context.js";

export function readModule(api: TypeScriptApi, name: string, text: string): Module {
  const file = api.createSourceFile(name, text, api.ScriptTarget.Latest, true, api.ScriptKind.TS);
  return { name, body: readStatements({ api, file }, file.statements) };
}
