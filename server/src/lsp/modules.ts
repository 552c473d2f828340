import { fortranModules } from "../rules/index.js";
import { childPath } from "../workspace/paths.js";
import type { Context } from "./context.js";
import type { ModulesParams, ModulesResult } from "./protocol.js";

/** Farport's Fortran modules, without those that the document's project has already. */
export function lackingModules(context: Context, { uri }: ModulesParams): ModulesResult {
  const [folder] = context.folders;
  const from = uri === undefined ? folder && childPath(folder, "_") : context.pathOf(uri);
  const { units } = context.checking;
  const has = (key: string): boolean => !!from && (!!units.pathOf("module", key, from) || units.ambiguities.has(key));
  return { files: fortranModules().flatMap(({ name, path, text }) => (has(name.toLowerCase()) ? [] : { path, text })) };
}
