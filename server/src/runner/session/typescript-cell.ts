// A TypeScript cell: it sees the runtime and the names of earlier cells, and leaves its own top-level names behind.
import { type ImportDeclaration, type Node, parse, type Pattern, type Program } from "acorn";
import * as runtime from "../../../../runtime/src/index.js";
import { evaluateScript } from "../failures.js";
import type { RunMessage, SourceText } from "../session-protocol.js";
import { stripTypes } from "../strip-types.js";
import type { Binding } from "./bindings.js";
import { textOf } from "./inspect.js";
import type { State } from "./state.js";

const RUNTIME = "farport/runtime";
const RESERVED = /^(?:arguments|await|eval|let|static|yield|implements|interface|package|private|protected|public)$/;

type Body = (live: object, constants: object, declare: (holders: runtime.Ref<unknown>[]) => void) => () => unknown;

class CellError extends Error {
  constructor(
    message: string,
    readonly loc: { line: number; column: number } | undefined,
  ) {
    super(message);
  }
}

function namesOf(pattern: Pattern | null): string[] {
  switch (pattern?.type) {
    case "Identifier":
      return [pattern.name];
    case "ArrayPattern":
      return pattern.elements.flatMap(namesOf);
    case "ObjectPattern":
      return pattern.properties.flatMap((property) =>
        namesOf(property.type === "Property" ? property.value : property),
      );
    case "AssignmentPattern":
      return namesOf(pattern.left);
    case "RestElement":
      return namesOf(pattern.argument);
    default:
      return [];
  }
}

function importAsConstants({ source, specifiers, loc }: ImportDeclaration): string {
  if (source.value !== RUNTIME) throw new CellError(`a cell can import only "${RUNTIME}"`, loc?.start);
  const declarators = specifiers.map((specifier) => {
    if (specifier.type !== "ImportSpecifier") return `const ${specifier.local.name} = $runtime;`;
    const name = specifier.imported.type === "Identifier" ? specifier.imported.name : String(specifier.imported.value);
    if (!(name in runtime)) throw new CellError(`"${RUNTIME}" has no export '${name}'`, loc?.start);
    return `const ${specifier.local.name} = $runtime.${name};`;
  });
  return declarators.join(" ");
}

function cellConsole(): Partial<Console> {
  const to =
    (stream: runtime.OutputStream) =>
    (...values: unknown[]): void => {
      const text = values.map((value) => (typeof value === "string" ? value : textOf(value))).join(" ");
      runtime.host().writeOutput(stream, runtime.utf8(`${text}\n`));
    };
  const [log, error] = [to("stdout"), to("stderr")];
  return { ...console, log, info: log, debug: log, dir: log, table: log, warn: error, error };
}

function valueFor({ holder, type }: Binding): unknown {
  const value = holder?.value;
  return typeof value === "string" && type?.kind === 1 ? runtime.fromUtf8(value) : value;
}

/** Keeps a Fortran scalar within its type. */
function assignChecked({ name, holder, type }: Binding, value: unknown): void {
  if (!holder) return;
  const current = holder.value;
  if (!type || current === null) return void (holder.value = value);
  const fits =
    typeof value === typeof current &&
    (type.category !== "integer" || typeof value === "bigint" || Number.isInteger(value));
  if (!fits) throw new TypeError(`'${name}' is of type ${type.name}, and cannot hold ${textOf(value)}`);
  if (typeof value === "string") holder.value = runtime.fit(runtime.utf8(value), (current as string).length);
  else holder.value = type === runtime.REAL32 ? Math.fround(value as number) : value;
}

export class TypeScriptCell {
  /** Why it cannot run. */
  refusal: RunMessage | undefined;
  private code = "";
  private holders: runtime.Ref<unknown>[] = [];
  private readonly declared = new Map<string, { isAssignable: boolean }>();
  private readonly mentioned = new Set<string>();

  constructor(
    private readonly state: State,
    private readonly cell: SourceText,
  ) {
    try {
      const script = stripTypes(cell.text);
      const onToken = (token: { type: { label: string } }): void => {
        if (token.type.label === "name") this.mentioned.add((token as unknown as { value: string }).value);
      };
      this.code = this.rewrite(
        script,
        parse(script, { ecmaVersion: "latest", sourceType: "module", locations: true, onToken }),
      );
    } catch (error) {
      const { message, loc } = error as CellError;
      this.refusal = {
        severity: "error",
        message: message.replace(/ \(\d+:\d+\)$/, ""),
        at: { path: cell.path, line: loc?.line ?? 1 },
      };
    }
  }

  /** Gives the value of a closing expression; with `await` in the cell, a promise of it. */
  run(): unknown {
    const { bindings } = this.state;
    const constants: Record<string, unknown> = { $runtime: runtime, Math };
    const live = Object.create(null) as object;
    for (const name of this.mentioned) {
      const binding = bindings.named(name);
      const holder = binding?.holder;
      if (RESERVED.test(name) || this.declared.has(name)) continue;
      if (holder && binding.isAssignable)
        Object.defineProperty(live, name, {
          get: () => valueFor(binding),
          set: (value) => assignChecked(binding, value),
        });
      else if (holder) constants[name] = holder.value;
      else if (name === "console") constants[name] = cellConsole();
      else if (Object.hasOwn(runtime, name)) constants[name] = (runtime as Record<string, unknown>)[name];
    }
    const holders = [...this.declared.keys()].map(
      (name) => `{ get value() { return ${name}; }, set value($new) { ${name} = $new; } }`,
    );
    const inner = `${this.mentioned.has("await") ? "async " : ""}function () { "use strict"; $declare([${holders}]); ${this.code}\n}`;
    const outer = `(function ($live, $constants, $declare) { with ($live) { const { ${Object.keys(constants)} } = $constants; return ${inner} } })`;
    const body = evaluateScript(outer, (line) => ({ path: this.cell.path, line })) as Body;
    return body(live, constants, (all) => (this.holders = all))();
  }

  /** Binds the names whose declarations the cell reached, also after an error. */
  keepDeclared(): void {
    [...this.declared].forEach(([name, { isAssignable }], index) => {
      try {
        const holder = this.holders[index];
        const isData = typeof holder.value !== "function";
        this.state.bindings.add({ name, holder, isData, isAssignable, language: "typescript" });
      } catch {
        // Reading a variable throws until its declaration has run.
      }
    });
  }

  private rewrite(script: string, { body }: Program): string {
    const edits: [Pick<Node, "start" | "end">, string][] = [];
    const statements = body.filter(({ type }) => type !== "EmptyStatement");
    for (const statement of statements) {
      if (statement.type === "ImportDeclaration") edits.push([statement, importAsConstants(statement)]);
      if (statement.type === "ExportDefaultDeclaration" || statement.type === "ExportAllDeclaration") {
        throw new CellError("a cell shares its top-level names, and needs no such export", statement.loc?.start);
      }
      const isExport = statement.type === "ExportNamedDeclaration";
      const node = isExport ? statement.declaration : statement;
      if (isExport) edits.push([{ start: statement.start, end: node?.start ?? statement.end }, ""]);
      if (node?.type === "VariableDeclaration") {
        for (const name of node.declarations.flatMap(({ id }) => namesOf(id)))
          this.declared.set(name, { isAssignable: node.kind !== "const" });
      } else if (node?.type === "FunctionDeclaration" || node?.type === "ClassDeclaration")
        this.declared.set(node.id.name, { isAssignable: false });
    }
    const last = statements.at(-1);
    if (last?.type === "ExpressionStatement") edits.push([{ start: last.start, end: last.start }, ";return "]);
    // Line breaks stay, so that errors keep their lines.
    const apply = (text: string, [{ start, end }, replacement]: (typeof edits)[number]): string =>
      text.slice(0, start) + replacement + text.slice(start, end).replace(/.+/g, "") + text.slice(end);
    return edits.reduceRight(apply, script);
  }
}
