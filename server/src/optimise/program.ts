// The modules that are optimised together, and what each of their names refers to.
import { Bindings, type Binding } from "../tree/bindings.js";
import type { Expression, Module, Node, Signature, Statement } from "../tree/nodes.js";
import { withoutTypes } from "../tree/walk.js";

export const RUNTIME = "farport/runtime";

export interface Unit {
  module: Module;
  bindings: Bindings;
  /** It is a part of the runtime's own source. */
  isRuntime: boolean;
}

export interface Declared {
  kind: "declared";
  unit: Unit;
  binding: Binding;
}

/** An export of the runtime, or a global such as `Math`. Whatever other packages export is unknown. */
export type Meaning = Declared | { kind: "runtime" | "global" | "unknown"; name: string };

export type Callable = Node & Signature & { body: Expression | Statement[] };

function withoutExtension(path: string): string {
  return path.replace(/\.[cm]?[jt]s$/, "");
}

function joined(from: string, relative: string): string {
  const parts = from.split("/").slice(0, -1);
  for (const part of relative.split("/")) {
    if (part === ".." && parts.length > 0 && parts.at(-1) !== "..") parts.pop();
    else if (part !== ".") parts.push(part);
  }
  return parts.join("/");
}

export class Program {
  readonly units: Unit[];
  private readonly runtimeUnits: Unit[];
  private readonly byPath: Map<string, Unit>;
  private readonly ids = new Map<object, number>();

  constructor(modules: readonly Module[], runtime: readonly Module[]) {
    const unitOf = (module: Module, isRuntime: boolean): Unit => ({
      module,
      bindings: new Bindings(module),
      isRuntime,
    });
    this.units = modules.map((module) => unitOf(module, false));
    this.runtimeUnits = runtime.map((module) => unitOf(module, true));
    this.byPath = new Map(this.units.map((unit) => [withoutExtension(unit.module.name), unit]));
  }

  /** A small number that stands for a node or a binding, the same each time. */
  idOf(thing: object): number {
    if (!this.ids.has(thing)) this.ids.set(thing, this.ids.size);
    return this.ids.get(thing) as number;
  }

  meaningOf(unit: Unit, node: Node & { kind: "name" }): Meaning {
    const binding = unit.bindings.of(node);
    return binding ? this.follow(unit, binding, new Set()) : { kind: "global", name: node.name };
  }

  /** What a name means at the top of a module, as in a type. */
  topLevelMeaning(unit: Unit, name: string): Meaning {
    const binding = unit.bindings.topLevel.get(name);
    return binding ? this.follow(unit, binding, new Set()) : { kind: "global", name };
  }

  /** The declaration of an export of the runtime, if it is in the part of its source that the optimiser has. */
  runtimeSource(name: string): Declared | undefined {
    for (const unit of this.runtimeUnits) {
      const binding = unit.bindings.topLevel.get(name);
      if (binding && binding.declaration.kind !== "import") return { kind: "declared", unit, binding };
    }
    return undefined;
  }

  private follow(unit: Unit, binding: Binding, seen: Set<object>): Meaning {
    const { declaration } = binding;
    if (declaration.kind !== "import") return { kind: "declared", unit, binding };
    const { from, name } = declaration;
    return unit.isRuntime
      ? { kind: "runtime", name }
      : (this.exported(unit, from, name, seen) ?? { kind: "unknown", name });
  }

  private exported(importer: Unit, from: string, name: string, seen: Set<object>): Meaning | undefined {
    if (from === RUNTIME) return { kind: "runtime", name };
    const unit = from.startsWith(".")
      ? this.byPath.get(withoutExtension(joined(importer.module.name, from)))
      : undefined;
    if (!unit || seen.has(unit)) return undefined;
    const onward = new Set([...seen, unit]);
    const lists = unit.module.body.filter((statement) => statement.kind === "export");
    for (const { from: source, names } of lists) {
      const local = names.find((each) => each.name === name)?.local;
      if (local === undefined) continue;
      if (source !== undefined) return this.exported(unit, source, local, onward);
      const binding = unit.bindings.topLevel.get(local);
      return binding && this.follow(unit, binding, onward);
    }
    const own = unit.bindings.topLevel.get(name);
    const stars = lists.filter(({ from: source, names }) => source !== undefined && names.length === 0);
    // Beside an `export *`, a declaration of the same name may be a private one.
    if (own && own.declaration.kind !== "import")
      return stars.length === 0 ? { kind: "declared", unit, binding: own } : undefined;
    return stars.map((star) => this.exported(unit, star.from as string, name, onward)).find(Boolean);
  }
}

/** The function that a binding always holds, if it does. */
export function callableOf({ declaration, isReassigned }: Binding): Callable | undefined {
  if (isReassigned) return undefined;
  if (declaration.kind === "function") return declaration.node as Callable;
  if (declaration.kind !== "variable" || declaration.declarator.target.kind !== "name") return undefined;
  const value = declaration.declarator.value && withoutTypes(declaration.declarator.value);
  return value?.kind === "arrow" ? value : undefined;
}
