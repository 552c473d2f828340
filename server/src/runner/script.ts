// A module as a script that the linker can evaluate: its imports and exports become calls.
import { Bindings } from "../tree/bindings.js";
import { call, member, named, quote } from "../tree/build/expressions.js";
import { declaration } from "../tree/build/statements.js";
import type { Expression, Module, Statement, StatementOf } from "../tree/nodes.js";
import { type Printed, printJavaScript } from "../tree/print/index.js";
import { rewriter } from "../tree/rewrite.js";
import { namesIn } from "../tree/walk.js";

const RUNTIME = "farport/runtime";

type Import = StatementOf<"import">;
/** Tells whether an export of a file must be read anew at each use. */
type IsLive = (file: string, name: string) => boolean;

function fileNameOf(from: string): string {
  return `${from.slice("./".length, -".js".length)}.ts`;
}

function importsOf({ body }: Module): Import[] {
  const loads = ({ names }: Import): boolean => names.length === 0 || names.some(({ typeOnly }) => !typeOnly);
  return body.filter((statement) => statement.kind === "import").filter(loads);
}

/** The names of the files that a module loads. */
export function siblingsOf(module: Module): string[] {
  return importsOf(module).flatMap(({ from }) => (from === RUNTIME ? [] : fileNameOf(from)));
}

/** The keyword that declares each exported value. */
export function exportsOf({ body }: Module): Map<string, string> {
  const keywords = new Map<string, string>();
  for (const statement of body.filter(({ exported }) => exported)) {
    if (statement.kind === "function" || statement.kind === "class") keywords.set(statement.name, statement.kind);
    if (statement.kind !== "declaration") continue;
    for (const name of statement.declarators.flatMap(({ target }) => namesIn(target)))
      keywords.set(name, statement.keyword);
  }
  return keywords;
}

/** `live` receives the code that stands for each name that must be read at each use. */
function requiring({ from, names }: Import, index: number, isLive: IsLive, live: Map<string, Expression>): Statement[] {
  const file = from === RUNTIME ? undefined : fileNameOf(from);
  const exports = named(`$import${index}`);
  const values = names.filter(({ typeOnly }) => !typeOnly);
  for (const { name, local } of values) if (file && isLive(file, name)) live.set(local, member(exports, name));
  const fields = values
    .filter(({ local }) => !live.has(local))
    .map(({ name, local }) => ({ name, target: named(local) }));
  return [
    declaration("const", exports, call(named("require"), file === undefined ? undefined : quote(file))),
    declaration("const", { kind: "record", fields }, exports),
  ];
}

function withLiveImports(module: Module, live: ReadonlyMap<string, Expression>): Statement[] {
  if (live.size === 0) return module.body;
  const bindings = new Bindings(module);
  const expression = (copy: Expression, original: Expression): Expression =>
    (copy.kind === "name" && bindings.of(original)?.declaration.kind === "import" && live.get(copy.name)) || copy;
  return rewriter({ expression }).statements(module.body);
}

/** JavaScript whose value is a generator function, which publishes the exports, yields, and then runs the module. */
export function scriptOf(module: Module, isLive: IsLive): Printed {
  const live = new Map<string, Expression>();
  const imports = importsOf(module).flatMap((statement, index) => requiring(statement, index, isLive, live));
  const rest = withLiveImports(module, live)
    .filter(({ kind }) => kind !== "import" && kind !== "export")
    .map((statement) => ({ ...statement, exported: false }));
  const { code, origins } = printJavaScript({ body: [...imports, ...rest] });
  const getters = [...exportsOf(module).keys()].map((name) => `get ${name}() { return ${name}; }`);
  return { code: `(function* (require, $publish) { "use strict"; $publish({ ${getters} }); yield; ${code}})`, origins };
}
