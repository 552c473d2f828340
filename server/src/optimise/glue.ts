// The JavaScript that runs a compiled loop in place of its source, and that carries on from each of its exits.
import type { Node, Statement } from "../tree/nodes.js";
import type { Exit, Site } from "./loops/compilation.js";
import type { CompiledLoop } from "./loops/compile.js";
import type { Root } from "./loops/inputs.js";
import type { Patcher, Piece } from "./patches.js";
import type { Unit } from "./program.js";

/** The text of a module, by its name. */
export type TextOf = (module: string) => string;

function placeOf({ unit, node }: Pick<Site, "unit" | "node">): Piece["place"] {
  const { start, end } = node.span ?? { start: 0, end: 0 };
  return { module: unit.module.name, offset: node.kind === "member" ? end - node.name.length : start };
}

function base64(bytes: Uint8Array): string {
  return btoa(Array.from(bytes, (byte) => String.fromCharCode(byte)).join(""));
}

class Glue {
  /** A function that gives the loop's object. The module's functions can run before its variables are set. */
  private readonly name: string;
  private readonly loop: string;

  constructor(
    private readonly patcher: Patcher,
    private readonly textOf: TextOf,
    private readonly unit: Unit,
    private readonly anchor: Statement,
    private readonly compiled: CompiledLoop,
  ) {
    this.name = patcher.freshName("loop");
    this.loop = `${this.name}_`;
  }

  /** `if (...) { ... } else `, to stand before the loop. */
  pieces(): Piece[] {
    const { name, loop, compiled } = this;
    const roots = [...compiled.inputs.roots.values()];
    const methods = compiled.inputs.methods.map(({ spelling, method, Class }) => {
      const path = [this.spell(spelling.root), ...spelling.fields, method].join("?.");
      return `${path} === ${this.spell(Class)}.prototype.${method}`;
    });
    const run = `${loop}.run([${roots.map(({ root }) => this.spell(root)).join(", ")}])`;
    const tests = [`(${loop} ?? ${name}()).isReady()`, ...new Set(methods), run];
    const results = roots.flatMap(({ root, need }, index) =>
      need.kind !== "array" && need.kind !== "object" && need.written
        ? `${this.assign(root, `${loop}.result(${index})`)}; `
        : [],
    );
    this.define();
    return [
      {
        text: `if (${tests.join(" && ")}) { ${results.join("")}`,
        place: placeOf({ unit: this.unit, node: this.anchor }),
      },
      ...this.exits(),
      { text: "} else " },
    ];
  }

  private define(): void {
    const { patcher, unit, name, loop, compiled } = this;
    const needs = JSON.stringify([...compiled.inputs.roots.values()].map(({ need }) => need));
    const imports = compiled.imports.map(({ name: callee }) =>
      callee === "%"
        ? "(a, b) => a % b"
        : callee.startsWith("Math.")
          ? `globalThis.${callee}`
          : patcher.runtime(unit, callee),
    );
    const definition = `{ nesting: ${compiled.nesting}, mostPasses: ${compiled.mostPasses}, needs: ${needs}, imports: [${imports.join(", ")}], code: "${base64(compiled.code)}" }`;
    patcher.append(
      unit,
      `var ${loop}; function ${name}() { return ${loop} = new ${patcher.runtime(unit, "CompiledLoop")}(${definition}); }`,
    );
  }

  private isVisible({ unit, binding }: Exclude<Root, "this">): boolean {
    return unit === this.unit && unit.bindings.visibleAt(this.anchor, binding.name) === binding;
  }

  private spell(root: Root): string {
    if (root === "this" || this.isVisible(root)) return root === "this" ? root : root.binding.name;
    return `${this.patcher.accessors(this.unit, root.unit, root.binding.name).get}()`;
  }

  private assign(root: Root, value: string): string {
    if (root === "this" || this.isVisible(root)) return `${this.spell(root)} = ${value}`;
    return `${this.patcher.accessors(this.unit, root.unit, root.binding.name).set()}(${value})`;
  }

  private exits(): Piece[] {
    const { exits } = this.compiled;
    if (exits.length === 0) return [];
    const cases = exits.flatMap((exit, index): Piece[] => [
      { text: `if (${this.loop}.exit === ${index + 1}) { ` },
      ...this.inFrames(exit.sites, this.actionOf(exit)),
      { text: " } " },
    ]);
    return [{ text: `if (${this.loop}.exit !== 0) { ` }, ...cases, { text: "} " }];
  }

  /** Each call that was compiled in place gets a function of its name, so that an error's stack is as it would be. */
  private inFrames([site, ...callers]: Site[], action: Piece[]): Piece[] {
    const placed = action.map((piece) => ({ place: placeOf(site), ...piece }));
    if (callers.length === 0) return placed;
    const name = /^[\w$]+$/.test(site.name) ? site.name : "";
    const place = placeOf(callers[0]);
    return this.inFrames(callers, [
      { text: `(0, ({ "${name}"() { `, place },
      ...placed,
      { text: ` } })["${name}"])();`, place },
    ]);
  }

  private actionOf(exit: Exit): Piece[] {
    const { loop, patcher, unit } = this;
    const recorded = (value: unknown): string => `${loop}.recorded(${JSON.stringify(value)})`;
    switch (exit.kind) {
      case "array":
        return [{ text: `${loop}.fail(${JSON.stringify(exit.fault)});` }];
      case "call":
        return [
          {
            text: `${patcher.runtime(unit, exit.name)}(...${recorded(exit.args)}); ${loop}.giveUp("'${exit.name}' failed");`,
          },
        ];
      case "sizes": {
        const arrays = exit.sizes.map((size) => `new ${patcher.runtime(unit, "Real64Array")}([${recorded(size)}])`);
        return [{ text: `${patcher.runtime(unit, exit.name)}(${arrays.join(", ")});` }];
      }
      case "absent":
        return [{ text: `throw ${recorded({ absence: exit.absence })}[${JSON.stringify(exit.field)}];` }];
      case "limit":
        return [{ text: `${loop}.giveUp(${JSON.stringify(exit.what)});` }];
      case "statements": {
        const values = exit.supplied.map(([, value]) => {
          if ("recorded" in value) return recorded(value.recorded) + (value.isBoolean ? " !== 0" : "");
          return value.kind === "declared" ? this.spell(value) : patcher.runtime(unit, value.name);
        });
        // The values are read first, since a name that is supplied can hide one that they are read from.
        const names = exit.supplied.map(([name]) => name).join(", ");
        const text = `const ${loop}values = [${values.join(", ")}]; { let [${names}] = ${loop}values; `;
        return [
          { text },
          ...exit.statements.flatMap((statement) => this.copyOf(exit.sites[0].unit, statement)),
          { text: " }" },
        ];
      }
    }
  }

  private copyOf(unit: Unit, node: Node): Piece[] {
    const { start, end } = node.span ?? { start: 0, end: 0 };
    return [{ text: `${this.textOf(unit.module.name).slice(start, end)};`, place: placeOf({ unit, node }) }];
  }
}

export function insertGlue(
  patcher: Patcher,
  textOf: TextOf,
  unit: Unit,
  anchor: Statement,
  variants: readonly CompiledLoop[],
): void {
  const { start, end } = anchor.span ?? { start: 0, end: 0 };
  const pieces = variants.flatMap((compiled) => new Glue(patcher, textOf, unit, anchor, compiled).pieces());
  patcher.insert(unit, start, [{ text: "{ " }, ...pieces]);
  patcher.insert(unit, end, " }", true);
}
