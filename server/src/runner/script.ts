// A module as a script that the linker can evaluate: its imports and exports become calls.
import { call, member, named, quote } from "../tree/build/expressions.js";
import { declaration } from "../tree/build/statements.js";
import type { Expression, Module, Node, Statement, StatementOf } from "../tree/nodes.js";
import { type Printed, printJavaScript } from "../tree/print/index.js";
import { Survey } from "../tree/survey.js";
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

function liveUses(module: Module, live: ReadonlyMap<string, Expression>): Map<Node, Expression> | undefined {
  if (live.size === 0) return undefined;
  const substitutes = new Map<Node, Expression>();
  for (const { name, site, uses } of new Survey(module).all) {
    const code = site.statement.kind === "import" && live.get(name);
    if (code) for (const { node } of uses) substitutes.set(node, code);
  }
  return substitutes;
}

/** JavaScript whose value is a generator function, which publishes the exports, yields, and then runs the module. */
export function scriptOf(module: Module, isLive: IsLive): Printed {
  const live = new Map<string, Expression>();
  const imports = importsOf(module).flatMap((statement, index) => requiring(statement, index, isLive, live));
  const rest = module.body
    .filter(({ kind }) => kind !== "import" && kind !== "export")
    .map((statement) => ({ ...statement, exported: false }));
  const { code, origins } = printJavaScript({ body: [...imports, ...rest] }, liveUses(module, live));
  const getters = [...exportsOf(module).keys()].map((name) => `get ${name}() { return ${name}; }`);
  return { code: `(function* (require, $publish) { "use strict"; $publish({ ${getters} }); yield; ${code}})`, origins };
}
