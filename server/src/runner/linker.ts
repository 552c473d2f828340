// Loads translated modules without a module loader, which a browser's worker lacks and Node's is slow to start.
import * as runtime from "../../../runtime/src/index.js";
import { originOf, type ExecutableFile } from "./executable.js";
import { evaluateScript } from "./failures.js";
import { stripTypes } from "./strip-types.js";

export type Exports = Record<string, unknown>;

const RUNTIME = "farport/runtime";
const IMPORT = /^import (?:\{ (.*) \} from )?"(.*)";$/gm;
const EXPORT = /^export ((?:abstract )?(function|class|const|let) ([\w$]+))/gm;

/** Runs up to its `yield` to publish its exports, and then to its end. */
type Body = (require: (from: string) => Exports, publish: (exports: Exports) => void) => Generator;

interface Module {
  file: ExecutableFile;
  /** The keyword that declares each export. */
  keywords: Map<string, string>;
  exports?: Exports;
  script?: string;
  evaluated: boolean;
}

const fileNameOf = (from: string): string => from.replace(/^\.\/(.*)\.js$/, "$1.ts");

/** The sibling files that a file imports. */
export function importsOf({ code }: { code: string }): string[] {
  return [...code.matchAll(IMPORT)].flatMap(([, , from]) => (from === RUNTIME ? [] : fileNameOf(from)));
}

export class Linker {
  private readonly modules = new Map<string, Module>();

  /** Adds a file, in place of any of that name. Those that have already imported the old one keep it. */
  define(file: ExecutableFile): void {
    const declarations = file.isLinked ? [] : [...file.code.matchAll(EXPORT)];
    const keywords = new Map(declarations.map(([, , keyword, name]) => [name, keyword]));
    this.modules.set(file.name, { file, keywords, evaluated: false });
  }

  /** Lets existing values stand for a file. */
  provide(file: ExecutableFile, exports: Exports): void {
    this.modules.set(file.name, { file, keywords: new Map(), exports, evaluated: true });
  }

  /** The file of that name, if it has been evaluated. */
  evaluated(name: string): ExecutableFile | undefined {
    const module = this.modules.get(name);
    return module?.evaluated ? module.file : undefined;
  }

  /** Evaluates a file once, after those that it imports. */
  load(name: string): Exports {
    const module = this.modules.get(name);
    if (!module) throw new Error(`the translation has no file "${name}"`);
    return module.exports ?? this.evaluate(module);
  }

  /** The JavaScript of a file that has been loaded. It can stand for the file where all are loaded in the same order. */
  scriptOf(name: string): string {
    return this.modules.get(name)?.script as string;
  }

  private link({ file, keywords }: Module): string {
    if (file.isLinked) return file.code;
    const getters = [...keywords.keys()].map((name) => `get ${name}() { return ${name}; }`);
    return `(function* (require, $publish) { "use strict"; $publish({ ${getters} }); yield; ${this.bodyOf(file)}\n})`;
  }

  private evaluate(module: Module): Exports {
    module.script = this.link(module);
    const body = evaluateScript(module.script, (line) => originOf(module.file, line)) as Body;
    const steps = body(
      (from) => (from === RUNTIME ? runtime : this.load(fileNameOf(from))),
      (exports) => (module.exports = exports),
    );
    try {
      while (!steps.next().done);
    } catch (error) {
      module.exports = undefined;
      throw error;
    }
    module.evaluated = true;
    return module.exports as Exports;
  }

  /** An import becomes a constant, which the engine inlines, unless its value can change or does not exist yet. */
  private bodyOf({ code }: ExecutableFile): string {
    let hasLiveImports = false;
    const linked = code.replace(EXPORT, "$1").replace(IMPORT, (_, list: string | undefined, from: string) => {
      const items = list?.split(", ").filter((item) => !/^type (?!as )/.test(item)) ?? [];
      const source = this.modules.get(fileNameOf(from));
      const live = items.filter((item) => source && isLive(source, item.split(" ")[0]));
      const constant = items.filter((item) => !live.includes(item)).map((item) => item.replace(" as ", ": "));
      hasLiveImports ||= live.length > 0;
      return `const { ${constant} } = require("${from}");${live.length > 0 ? ` import { ${live} } from "${from}";` : ""}`;
    });
    return stripTypes(linked, hasLiveImports).replace(/^\s*export \{\};?/m, "");
  }
}

function isLive({ keywords, exports, evaluated }: Module, name: string): boolean {
  const inCycle = exports !== undefined && !evaluated;
  return keywords.get(name) === "let" || (inCycle && keywords.get(name) !== "function");
}
