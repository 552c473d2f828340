// Reads the commands of a build.ninja, as CMake and Meson write it.
import type { FileSystem } from "../../file-system.js";
import { childPath } from "../../paths.js";
import { commandsOfLine, pathIn, textIfAny, type BuildCommand } from "./command.js";

export const NINJA_FILE = "build.ninja";

type Variables = Map<string, string>;

interface Edge {
  /** The rest of the `build` line: outputs, a colon, the rule and inputs. */
  line: string;
  variables: Variables;
}

interface Manifest {
  globals: Variables;
  rules: Map<string, Variables>;
  edges: Edge[];
}

const REFERENCE = /\$(?:\{([\w.-]+)\}|([\w-]+)|(.))/g;
const PATH_OR_SEPARATOR = /(?:[^\s:|$]|\$.)+|\|[|@]?|:/g;
/** A variable that refers to itself must not hang the reader. */
const DEEPEST_REFERENCE = 8;

function readInto(manifest: Manifest, files: FileSystem, folder: string, path: string, seen: Set<string>): void {
  if (seen.has(path)) return;
  seen.add(path);
  const text = (textIfAny(files, path) ?? "").replace(/\$\$|\$\r?\n */g, (part) => (part === "$$" ? part : ""));
  let block = manifest.globals;
  for (const line of text.split(/\r?\n/)) {
    const [, keyword, rest] = /^(build|rule|include|subninja|pool) +(.*)/.exec(line) ?? [];
    if (keyword) block = new Map();
    if (keyword === "build") manifest.edges.push({ line: rest, variables: block });
    else if (keyword === "rule") manifest.rules.set(rest.trim(), block);
    else if (keyword === "include" || keyword === "subninja")
      readInto(manifest, files, folder, pathIn(folder, rest.trim()), seen);
    else {
      const [, indent, name, value] = /^( *)([\w.-]+) *= *(.*)/.exec(line) ?? [];
      if (name) (indent ? block : manifest.globals).set(name, value);
    }
  }
}

function commandLineOf({ line, variables }: Edge, { globals, rules }: Manifest): string {
  const parts: string[] = line.match(PATH_OR_SEPARATOR) ?? [];
  const colon = parts.indexOf(":");
  const rule = rules.get(parts[colon + 1]);
  if (!rule) return "";
  const explicit = (paths: string[]): string[] => {
    const end = paths.findIndex((part) => part.startsWith("|"));
    return paths.slice(0, end < 0 ? paths.length : end).map((path) => `'${path.replaceAll("'", "'\\''")}'`);
  };
  const inputs = explicit(parts.slice(colon + 2)).join(" ");
  const own = new Map([...variables, ["in", inputs], ["in_newline", inputs]]);
  own.set("out", explicit(parts.slice(0, colon)).join(" "));
  const valueOf = (name: string, depth: number): string =>
    (depth > DEEPEST_REFERENCE ? "" : (own.get(name) ?? rule.get(name) ?? globals.get(name) ?? "")).replace(
      REFERENCE,
      (_, braced?: string, bare?: string, escaped?: string) => escaped ?? valueOf(braced ?? bare ?? "", depth + 1),
    );
  // Ninja writes a response file only when it builds, so its content stands in for it.
  const responseFile = valueOf("rspfile", 0);
  const command = valueOf("command", 0);
  return responseFile ? command.replace(`@${responseFile}`, () => valueOf("rspfile_content", 0)) : command;
}

export function readNinja(files: FileSystem, folder: string, withCompilations: boolean): BuildCommand[] {
  const manifest: Manifest = { globals: new Map(), rules: new Map(), edges: [] };
  readInto(manifest, files, folder, childPath(folder, NINJA_FILE), new Set());
  return manifest.edges.flatMap((edge) => {
    if (!withCompilations && /: *\w+_(?:COMPILER|PREPROCESS|SCAN|DYNDEP)/.test(edge.line)) return [];
    const target = /([^/\\]+)\.dir$/.exec(edge.variables.get("OBJECT_DIR") ?? "")?.[1];
    return commandsOfLine(commandLineOf(edge, manifest), folder, target);
  });
}
